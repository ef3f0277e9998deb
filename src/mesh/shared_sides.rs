//! Which sides of triangles and quadrilaterals are one, by their coordinates.

use std::collections::HashMap;

use crate::bernstein::Turn;
use crate::complex::{ElementSide, Grid, Link, Topology};
use crate::element::{Net, Point};

impl Topology {
    /// Joins the elements inside each grid, and then the other sides that coincide and that `may_join` admits.
    pub fn of_nets(nets: &[Net], grids: &[Grid], mut may_join: impl FnMut(ElementSide, ElementSide) -> bool) -> Self {
        let mut links: Vec<[Option<Link>; 6]> = vec![[None; 6]; nets.len()];
        let (mut edges, mut touching) = (0, Vec::new());
        for grid in grids {
            for (axis, [before, after]) in
                grid.knots().flat_map(|(axis, line)| grid.across_knot(axis, line).map(move |both| (axis, both)))
            {
                let link = Some(Link::edge(edges, false));
                (links[before][2 + axis], links[after][axis]) = (link, link);
                edges += 1;
            }
        }
        let (mut numbers, mut first_ends) = (HashMap::<Point, usize>::new(), Vec::<Option<usize>>::new());
        let mut between = HashMap::<[usize; 2], Vec<(usize, ElementSide, Turn)>>::new();
        for (element, net) in nets.iter().enumerate() {
            let mut known = [None; 4];
            for (side, &turn) in Turn::sides(net.shape()).iter().enumerate() {
                if links[element][side].is_some() {
                    continue;
                }
                let ends = [turn.from, turn.to].map(|corner| {
                    let next = numbers.len();
                    *known[corner].get_or_insert_with(|| *numbers.entry(net.corner(corner)).or_insert(next))
                });
                let is_reversed = ends[0] > ends[1];
                let turn = if is_reversed { turn.reversed() } else { turn };
                let candidates = between.entry([ends[0].min(ends[1]), ends[0].max(ends[1])]).or_default();
                let is_segment = |net: &Net| net.degree() == 1 && net.weight().is_none();
                let matching = candidates.iter().find(|&&(_, other, its_turn)| {
                    let its_net = &nets[other.0];
                    ((is_segment(net) && is_segment(its_net)) || net.side(turn).coincides(&its_net.side(its_turn)))
                        && may_join(other, (element, side))
                });
                let edge = matching.map(|found| found.0).unwrap_or_else(|| {
                    candidates.push((edges, (element, side), turn));
                    edges += 1;
                    edges - 1
                });
                let link = Link::edge(edge, is_reversed);
                links[element][side] = Some(link);
                first_ends.resize(numbers.len(), None);
                touching.extend([0, 1].map(|end| [*first_ends[ends[end]].get_or_insert(link.end(end)), link.end(end)]));
            }
        }
        let links = links.into_iter().map(|sides| sides.map(Option::unwrap_or_default)).collect();
        Self { links, facets: edges, touching, divided: HashMap::new() }
    }
}

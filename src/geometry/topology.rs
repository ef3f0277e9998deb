//! Who is whose neighbour. Sides are joined once, and everything else follows from that.

use std::collections::HashMap;

use super::hanging::{Part, reversed, whole};
use super::mesh::{Edge, Element, Vertex};
use super::{Grid, Mesh, Net, Point, Side, Turn};
use crate::algebra::Partition;

/// The edge that a side belongs to, and whether it runs against it. Edges may have any distinct numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub edge: usize,
    pub is_reversed: bool,
}

impl Link {
    /// A number for the end of the edge at which the side starts (0) or ends (1).
    pub fn end(self, end: usize) -> usize {
        2 * self.edge + (end ^ usize::from(self.is_reversed))
    }
}

#[derive(Default)]
pub(super) struct Topology {
    /// For each element, in the order of [`Turn::sides`].
    pub links: Vec<[Link; 4]>,
    /// A bound on the numbers of the edges.
    pub edges: usize,
    /// Ends of edges that lie at one point, although no chain of shared sides may join them.
    pub touching: Vec<[usize; 2]>,
    /// The sides that have other edges in place of their link, in the side's direction.
    pub divided: HashMap<ElementSide, Vec<(Link, Part)>>,
}

/// An element, and the number of one of its sides in [`Turn::sides`].
pub(super) type ElementSide = (usize, usize);

impl Topology {
    /// Joins the elements inside each grid, and then the other sides that coincide and that `may_join` admits.
    pub fn new(nets: &[Net], grids: &[Grid], mut may_join: impl FnMut(ElementSide, ElementSide) -> bool) -> Self {
        let mut links: Vec<[Option<Link>; 4]> = vec![[None; 4]; nets.len()];
        let (mut edges, mut touching) = (0, Vec::new());
        for grid in grids {
            for (axis, [before, after]) in
                grid.lines().flat_map(|(axis, line)| grid.along_line(axis, line).map(move |both| (axis, both)))
            {
                let link = Some(Link { edge: edges, is_reversed: false });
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
                let link = Link { edge, is_reversed };
                links[element][side] = Some(link);
                first_ends.resize(numbers.len(), None);
                touching.extend([0, 1].map(|end| [*first_ends[ends[end]].get_or_insert(link.end(end)), link.end(end)]));
            }
        }
        let links = links.into_iter().map(|sides| sides.map(Option::unwrap_or_default)).collect();
        Self { links, edges, touching, divided: HashMap::new() }
    }

    /// The mesh, with its vertices and edges numbered as the elements first meet them. `elements` lack only those.
    pub fn assemble(self, nets: Vec<Net>, mut elements: Vec<Element>, grids: Vec<Grid>) -> Mesh {
        let mut classes = Partition::new(2 * self.edges);
        self.touching.iter().for_each(|&[a, b]| classes.join(a, b));
        let mut at_corners = vec![[None; 4]; nets.len()];
        for ((net, links), at_corner) in nets.iter().zip(&self.links).zip(&mut at_corners) {
            for (turn, link) in Turn::sides(net.shape()).iter().zip(links) {
                for (corner, end) in [(turn.from, link.end(0)), (turn.to, link.end(1))] {
                    classes.join(*at_corner[corner].get_or_insert(end), end);
                }
            }
        }
        let (roots, mut vertices) = (classes.into_roots(), Vec::<Vertex>::new());
        let mut vertex_numbers = vec![None; 2 * self.edges];
        for (number, (net, element)) in nets.iter().zip(&mut elements).enumerate() {
            for (corner, &end) in at_corners[number].iter().flatten().enumerate() {
                let vertex = *vertex_numbers[roots[end]].get_or_insert_with(|| {
                    vertices.push(Vertex {
                        point: net.corner(corner),
                        edges: Vec::new(),
                        corners: Vec::new(),
                        is_added: false,
                    });
                    vertices.len() - 1
                });
                vertices[vertex].corners.push((number, corner));
                element.vertices.push(vertex);
            }
        }
        let (mut edges, mut edge_numbers, mut divided) = (Vec::<Edge>::new(), vec![None; self.edges], HashMap::new());
        let mut attach = |side: Side, link: Link, part: Option<&Part>| {
            let (edge, is_reversed) = *edge_numbers[link.edge].get_or_insert_with(|| {
                let ends = [0, 1].map(|end| vertex_numbers[roots[link.end(end)]].expect("every end is a corner"));
                ends.iter().for_each(|&end| vertices[end].edges.push(edges.len()));
                edges.push(Edge { vertices: ends, ..Edge::default() });
                (edges.len() - 1, link.is_reversed)
            });
            let is_along = is_reversed == link.is_reversed;
            edges[edge].sides.push(Side { turn: if is_along { side.turn } else { side.turn.reversed() }, ..side });
            edges[edge].parts.extend(part.map(|part| if is_along { part.clone() } else { reversed(part) }));
            edge
        };
        for (number, (net, element)) in nets.iter().zip(&mut elements).enumerate() {
            element.edges = vec![0; element.vertices.len()];
            for (k, &turn) in Turn::sides(net.shape()).iter().enumerate() {
                let side = Side { element: number, turn };
                element.edges[turn.slot(net.shape())] = match self.divided.get(&(number, k)) {
                    None => attach(side, self.links[number][k], None),
                    Some(segments) => {
                        let along: Vec<_> = segments
                            .iter()
                            .map(|(link, part)| (attach(side, *link, Some(part)), part.clone()))
                            .collect();
                        let first = along[0].0;
                        divided.extend((along.len() > 1).then_some(((number, k), along)));
                        first
                    }
                };
            }
        }
        edges
            .iter_mut()
            .filter(|edge| edge.parts.iter().all(|part| *part == whole()))
            .for_each(|edge| edge.parts.clear());
        Mesh {
            nets,
            elements,
            edges,
            vertices,
            grids,
            divided,
            polygons: Vec::new(),
            rules: Default::default(),
            is_inherited: false,
            readings: Default::default(),
        }
    }
}

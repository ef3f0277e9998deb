//! From a source to its mesh: the topology that the file states, held against its coordinates.

use std::collections::HashSet;

use super::{BlockSide, Geometry, Joints};
use crate::algebra::ratio;
use crate::bernstein::Turn;
use crate::complex::{ElementSide, Grid, Topology};
use crate::element::{Gap, Net, describe_length};
use crate::error::{Error, Result, counted};
use crate::mesh::{Element, Mesh, conformity};
use crate::notice::Notice;

const AS_TRIANGLES: &str = "with the polygons cut into triangles, which are the first elements";

impl Geometry {
    /// The patches with inner knots.
    pub(super) fn patches(&self) -> Vec<Grid> {
        let of_block = |(block, first): (&super::Block, usize)| {
            let (breaks, [rows, columns]) = (block.breaks()?, block.spans());
            let elements = (0..rows).flat_map(|a| (0..columns).map(move |b| first + b * rows + a));
            (rows * columns > 1).then(|| Grid::new(breaks.into(), elements.collect()))
        };
        self.blocks.iter().zip(self.first_elements()).filter_map(of_block).chain(self.grids.clone()).collect()
    }

    /// The elements along a side of a block, in its direction.
    pub(super) fn elements_along(&self, firsts: &[usize], BlockSide { block, side }: BlockSide) -> Vec<usize> {
        let [rows, columns] = self.blocks[block].spans();
        let (start, step, count) =
            [(0, rows, columns), (0, 1, rows), (rows - 1, rows, columns), ((columns - 1) * rows, 1, rows)][side];
        (0..count).map(|k| firsts[block] + start + k * step).collect()
    }

    fn listed(&self) -> &[[BlockSide; 2]] {
        match &self.joints {
            Joints::Listed(list) | Joints::Binding(list) => list,
            Joints::Unstated | Joints::Numbered(_) => &[],
        }
    }

    /// Whether the file says that two sides are joined; `None` if it says nothing of them.
    pub(super) fn statement(&self) -> impl Fn([BlockSide; 2]) -> Option<bool> {
        let listed: HashSet<[BlockSide; 2]> = self.listed().iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        let owners = self.owners();
        move |both| match self.joints {
            _ if owners.get(both[0].block).is_some_and(|owner| owners.get(both[1].block) == Some(owner)) => Some(true),
            Joints::Unstated => None,
            Joints::Numbered(count) => both.iter().all(|side| side.block < count).then(|| {
                let [a, b] = both.map(|side| self.blocks[side.block].side_points(side.side));
                a == b || a.iter().eq(b.iter().rev())
            }),
            Joints::Listed(_) | Joints::Binding(_) => Some(listed.contains(&both)),
        }
    }

    /// Whether the file keeps apart two sides that overlap in part. Numbers do so only by giving a common end two.
    fn parts_overlapping(&self, both: [BlockSide; 2], statement: Option<bool>) -> bool {
        if statement != Some(false) || !matches!(self.joints, Joints::Numbered(_)) {
            return statement == Some(false);
        }
        let [a, b] =
            both.map(|side| self.blocks[side.block].side_points(side.side)).map(|all| [all[0], all[all.len() - 1]]);
        a.iter().any(|&p| b.iter().any(|&q| p != q && self.points[p] == self.points[q]))
    }

    /// The validated mesh, with what to tell about its topology. With `slits`, only the file's word joins sides.
    pub fn mesh(&self, slits: bool) -> Result<(Mesh, Vec<Notice>)> {
        self.check()?;
        let (nets, firsts) = (self.nets(), self.first_elements());
        if nets.is_empty() {
            return Err(Error::new("there are no elements", "give at least one control net"));
        }
        let block_of = |element: usize| firsts.partition_point(|&first| first <= element) - 1;
        // A patch may jump at a knot that is repeated more often than its degree. A stated grid may not.
        let is_stated = !self.grids.is_empty();
        let parts = |grid: Grid| if is_stated { vec![grid] } else { grid.continuous_parts(&nets) };
        let grids =
            self.patches().into_iter().flat_map(parts).map(|grid| grid.measured(&nets)).collect::<Result<Vec<_>>>()?;
        let place = |element: usize| self.blocks[block_of(element)].place(element);
        let elements = Element::all_proved(&nets, place)?;
        let slits = slits || matches!(self.joints, Joints::Binding(_));
        let (statement, mut kept_apart) = (self.statement(), Vec::new());
        let may_join = |a: ElementSide, b: ElementSide| {
            let is_apart = statement([a, b].map(|(element, side)| BlockSide { block: block_of(element), side }));
            kept_apart.extend((is_apart == Some(false)).then_some([a, b]));
            !slits || is_apart != Some(false)
        };
        let mut topology = Topology::of_nets(&nets, &grids, may_join);
        let by_coordinates = topology.touching.len();
        topology.join_overlaps(&nets, |a, b| {
            let both = [a, b].map(|(element, side)| BlockSide { block: block_of(element), side });
            let is_apart = self.parts_overlapping(both, statement(both));
            kept_apart.extend(is_apart.then_some([a, b]));
            !slits || !is_apart
        });
        let is_inherited = slits && !matches!(self.joints, Joints::Unstated | Joints::Numbered(0));
        if is_inherited {
            topology.touching.drain(..by_coordinates);
        }
        let mesh = self.with_polygons(Mesh {
            is_inherited,
            is_listed: is_inherited,
            ..Mesh::assembled(&topology, nets, elements, grids)
        });
        self.listed().iter().try_for_each(|&both| self.check_joint(&mesh, &firsts, both))?;
        mesh.check_flat_corners(place)?;
        let has_polygons = self.polygons.iter().any(|polygon| polygon.len() > 3);
        conformity::check(&mesh).map_err(|error| if has_polygons { error.at(AS_TRIANGLES) } else { error })?;
        let about_slits = match kept_apart.first() {
            Some(&[a, b]) if !slits => Some(format!(
                "the file keeps {} and {} apart, but they coincide and are joined ({} in all); --slits keeps them apart",
                describe(mesh.nets(), a),
                describe(mesh.nets(), b),
                counted(kept_apart.len(), "such pair")
            )),
            _ if slits && !is_inherited => {
                Some("--slits changes nothing, because the file does not say which sides are joined".into())
            }
            _ => None,
        };
        let warnings = [about_slits, mesh.gap_warning(), mesh.flat_corner_warning()].into_iter().flatten();
        let warnings = warnings.map(|text| if has_polygons { format!("{AS_TRIANGLES}: {text}") } else { text });
        Ok((mesh, warnings.map(Notice::Warning).collect()))
    }

    /// A listed interface must be one. Where several patches lie along a side, the whole of one of the two will do.
    fn check_joint(&self, mesh: &Mesh, firsts: &[usize], both: [BlockSide; 2]) -> Result<()> {
        let elements = both.map(|side| self.elements_along(firsts, side));
        let edges = [0, 1].map(|l| {
            elements[l]
                .iter()
                .flat_map(|&k| mesh.edges_along(k, both[l].side))
                .map(|found| found.0)
                .collect::<HashSet<_>>()
        });
        let is_closed = |edges: &HashSet<usize>| edges.iter().all(|&edge| mesh.edges()[edge].is_interface());
        let is_partial =
            |edge: &usize| !mesh.edges()[*edge].parts.is_empty() && matches!(self.joints, Joints::Binding(_));
        if !edges[0].is_disjoint(&edges[1]) && (edges.iter().any(is_closed) || edges[0].iter().any(is_partial)) {
            return Ok(());
        }
        const SAMPLES: usize = 24;
        let samples =
            both.map(|side| (0..=SAMPLES).map(|k| self.point_on(side, &ratio(k, SAMPLES))).collect::<Vec<_>>());
        let [along, against] = [samples[1].clone(), samples[1].iter().rev().cloned().collect()]
            .map(|other| Gap::widest(samples[0].iter().cloned().zip(other)));
        let Gap { points: [p, q], distance_squared } =
            if along.distance_squared <= against.distance_squared { along } else { against };
        let [first, second] = both.map(|side| {
            let (block, element) = (&self.blocks[side.block], firsts[side.block]);
            let name = block.name.clone().unwrap_or_else(|| block.place(element));
            format!("the {} of {name}", Turn::sides(block.form.shape())[side.side].describe(block.form.shape()))
        });
        Err(Error::new(
            format!(
                "the file lists {first} and {second} as an interface, but they do not coincide: there is a gap of {} between {} and {}",
                describe_length(&distance_squared),
                p.approximately(),
                q.approximately()
            ),
            "both sides must be one curve with one parameterization; --snap TOL closes gaps of up to TOL times an element's size",
        ))
    }
}

fn describe(nets: &[Net], (element, side): ElementSide) -> String {
    let shape = nets[element].shape();
    format!("the {} of element {element}", Turn::sides(shape)[side].describe(shape))
}

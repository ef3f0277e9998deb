//! Hanging vertices: straight, uniformly parameterized sides that share only a part.

use std::collections::HashMap;

use super::Mesh;
use crate::algebra::{Partition, Rational, Ring};
use crate::bernstein::{Shape, Turn};
use crate::complex::{ElementSide, Link, Part, Side, Topology, whole};
use crate::element::{Curve, Net, Point, Vector};

/// A side on a line, by a coordinate that changes along it.
struct Stretch {
    side: ElementSide,
    ends: [Rational; 2],
}

impl Stretch {
    fn low(&self) -> &Rational {
        (&self.ends[0]).min(&self.ends[1])
    }

    fn high(&self) -> &Rational {
        (&self.ends[0]).max(&self.ends[1])
    }
}

impl Topology {
    /// With all sides joined that coincide or overlap.
    pub fn by_coordinates(nets: &[Net], grids: &[crate::complex::Grid]) -> Self {
        let mut topology = Self::of_nets(nets, grids, |_, _| true);
        topology.join_overlaps(nets, |_, _| true);
        topology
    }

    /// The straight and uniform sides without a neighbour, by their line: its direction and a point of it.
    fn lone_stretches(&self, nets: &[Net]) -> HashMap<(Vector, Point), Vec<Stretch>> {
        let sides =
            || nets.iter().enumerate().flat_map(|(k, net)| (0..net.shape().corners().len()).map(move |side| (k, side)));
        let mut uses = vec![0u8; self.facets];
        for edge in sides().map(|(element, side)| self.links[element][side].facet) {
            uses[edge] = uses[edge].saturating_add(1);
        }
        let mut lines = HashMap::<_, Vec<Stretch>>::new();
        for side @ (element, number) in sides().filter(|&(element, side)| uses[self.links[element][side].facet] == 1) {
            let curve = nets[element].side(Turn::sides(nets[element].shape())[number]);
            let along = curve.start().to(curve.end());
            let is_uniform = |_: &usize| curve.coincides(&Curve::segment(curve.start(), curve.end()));
            if let Some(axis) = along.0.iter().position(|x| !x.is_zero()).filter(is_uniform) {
                let direction = along.scaled(&(Rational::one() / &along.0[axis]));
                let foot = curve.start().moved(&direction.scaled(&curve.start().0[axis].negated()));
                let ends = [curve.start(), curve.end()].map(|end| end.0[axis].clone());
                lines.entry((direction, foot)).or_default().push(Stretch { side, ends });
            }
        }
        lines
    }

    /// Joins such sides where they overlap and `may_join` admits it, and divides them at each other's ends.
    pub fn join_overlaps(&mut self, nets: &[Net], mut may_join: impl FnMut(ElementSide, ElementSide) -> bool) {
        for mut line in self.lone_stretches(nets).into_values() {
            line.sort_by(|a, b| a.low().cmp(b.low()));
            let mut groups = Partition::new(line.len());
            for (k, stretch) in line.iter().enumerate() {
                let overlapping = (k + 1..line.len()).take_while(|&other| line[other].low() < stretch.high());
                overlapping
                    .filter(|&other| may_join(stretch.side, line[other].side))
                    .for_each(|other| groups.join(k, other));
            }
            let mut grouped: Vec<(usize, Stretch)> = groups.into_roots().into_iter().zip(line).collect();
            grouped.sort_by_key(|entry| entry.0);
            grouped.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).for_each(|group| self.divide(group));
        }
    }

    fn divide(&mut self, group: &[(usize, Stretch)]) {
        let mut stops: Vec<&Rational> = group.iter().flat_map(|entry| &entry.1.ends).collect();
        stops.sort();
        stops.dedup();
        for (_, stretch @ Stretch { side, ends: [start, end] }) in group {
            let [first, last] = [stretch.low(), stretch.high()].map(|x| stops.partition_point(|&stop| stop < x));
            let segment = |k: usize| {
                let mut part = [k, k + 1].map(|k| (stops[k] - start) / (end - start));
                part.sort();
                (Link::edge(self.facets + k, start > end), part)
            };
            let mut segments: Vec<(Link, Part)> = (first..last).map(segment).collect();
            segments.sort_by(|a, b| a.1.cmp(&b.1));
            let old = self.links[side.0][side.1];
            self.touching
                .extend([[old.end(0), segments[0].0.end(0)], [old.end(1), segments[segments.len() - 1].0.end(1)]]);
            self.touching.extend(segments.windows(2).map(|two| [two[0].0.end(1), two[1].0.end(0)]));
            self.divided.insert(*side, segments);
        }
        self.facets += stops.len();
    }
}

impl Mesh {
    /// Whether an edge is only a part of some element's side.
    pub(crate) fn has_hanging_vertices(&self) -> bool {
        !self.complex.divided.is_empty()
    }

    /// The edges along the side of an element with this number, each with its part of the side's own parameter.
    pub(crate) fn edges_along(&self, element: usize, side: usize) -> Vec<(usize, Part)> {
        self.complex
            .divided
            .get(&(element, side))
            .cloned()
            .unwrap_or_else(|| vec![(self.edge_at(element, side), whole())])
    }

    /// The edge as a curve.
    pub(crate) fn edge_curve(&self, edge: usize) -> Curve {
        let [start, end] = self.edges()[edge].ends().map(|vertex| &self.points[vertex]);
        if self.edges()[edge].part(0).is_some() {
            Curve::segment(start, end)
        } else {
            self.curve(self.edges()[edge].sides[0])
        }
    }

    /// The parameters, in an element of an edge, of one of the edge's ends.
    pub(crate) fn parameters_of_end(&self, edge: usize, l: usize, end: usize) -> [Rational; 2] {
        let (Side { element, turn }, edge) = (self.edges()[edge].sides[l], &self.edges()[edge]);
        let t = edge.part(l).map_or_else(|| Rational::from(end as i64), |part| part[end].clone());
        let [from, to] = [turn.from, turn.to].map(|corner| self.shape(element).corners()[corner].map(|x| x as i64));
        [0, 1].map(|c| Rational::from(from[c]) + &t * Rational::from(to[c] - from[c]))
    }
}

/// The corners of the piece of a turned domain that has a part of the side u = 0 as that side.
pub(crate) fn cell_on(shape: Shape, [start, end]: &Part) -> Vec<[Rational; 2]> {
    let at = |u: i64, v: &Rational| [u.into(), v.clone()];
    match shape {
        Shape::Triangle => vec![at(0, start), at(1, &Rational::zero()), at(0, end)],
        Shape::Quad => vec![at(0, start), at(1, start), at(1, end), at(0, end)],
    }
}

//! Cutting elements into parts, which inherit their proofs and their neighbours.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Cut, Domain, Element, Mesh};
use crate::algebra::{Rational, Ring};
use crate::bernstein::{Shape, Turn};
use crate::complex::{ElementSide, Grid, Link, Region, Topology, quarters, squares};
use crate::element::Net;
use crate::error::{Error, Result};
use crate::limits;
use crate::smoothness::Rules;

/// Where a side of a part lies in the whole.
#[derive(Clone, Copy)]
enum Place {
    /// On the inner edge with this number.
    Inside(usize),
    /// On a side of the whole, with this many of its equal segments before it.
    Segment { side: usize, before: usize },
}

/// A way to cut one shape.
#[derive(Default)]
struct Pattern {
    cells: Vec<Region>,
    /// For each side of each cell, its place and whether it runs against that.
    sides: Vec<Vec<(Place, bool)>>,
    inner_edges: usize,
    segments: usize,
}

impl Pattern {
    fn new(shape: Shape, cells: Vec<Region>) -> Self {
        let along = |side: usize, [u, v]: &[Rational; 2]| match (side, shape) {
            (0, _) => u.is_zero().then(|| v.clone()),
            (1, _) => v.is_zero().then(|| u.clone()),
            (2, Shape::Triangle) => (u + v == Rational::one()).then(|| v.clone()),
            (2, Shape::Quad) => (*u == Rational::one()).then(|| v.clone()),
            _ => (*v == Rational::one()).then(|| u.clone()),
        };
        let whole = |x: Rational| x.to_i64().expect("the segments are equal") as usize;
        let (mut inner, mut segments, turns) = (HashMap::new(), 0, Turn::sides(shape));
        let mut place = |a: &[Rational; 2], b: &[Rational; 2]| {
            if let Some((side, s, t)) = (0..turns.len()).find_map(|side| Some((side, along(side, a)?, along(side, b)?)))
            {
                let length = (&t - &s).abs();
                segments = whole(Rational::one() / &length);
                return (Place::Segment { side, before: whole((&s).min(&t) / length) }, s > t);
            }
            let next = inner.len();
            (Place::Inside(*inner.entry([a.min(b).clone(), a.max(b).clone()]).or_insert(next)), a > b)
        };
        let mut sides_of =
            |cell: &Region| turns.iter().map(|turn| place(&cell.corners[turn.from], &cell.corners[turn.to])).collect();
        let sides = cells.iter().map(&mut sides_of).collect();
        Self { cells, sides, inner_edges: inner.len(), segments }
    }
}

impl Mesh {
    /// The mesh after each element is cut into four, `levels` times, exactly.
    ///
    /// # Errors
    /// If the result would have more elements than the limit.
    pub fn refined(&self, levels: usize) -> Result<Self> {
        self.check_refinement(levels)?;
        let once = |mesh: &Self| mesh.split(quarters).with_grids(mesh.subdivided_grids(2));
        Ok(match (0..levels).fold(None, |mesh, _| Some(once(mesh.as_ref().unwrap_or(self)))) {
            Some(finer) => Self { readings: self.as_either().readings_after(Cut::Refine(levels)), ..finer },
            None => self.clone(),
        })
    }

    pub(crate) fn check_refinement(&self, levels: usize) -> Result<()> {
        if levels > 0 {
            self.check_no_polygons()?;
        }
        let factor = 4u64.saturating_pow(levels.min(64) as u32);
        limits::ELEMENTS
            .check(factor.saturating_mul(self.nets.len() as u64))
            .map_err(|error| error.at(format!("after {levels} refinements")))
    }

    /// The mesh with this many equidistant new knots in each span and direction of each patch. A quadrilateral
    /// outside any patch is a patch of its own.
    ///
    /// # Errors
    /// If there are triangles, or the result would have more elements than the limit.
    pub fn with_knots(&self, knots: usize) -> Result<Self> {
        if knots == 0 {
            return Ok(self.clone());
        }
        self.check_no_polygons()?;
        if let Some(k) = (0..self.nets.len()).find(|&k| self.shape(k) == Shape::Triangle) {
            return Err(Error::new("it is a triangle, which has no knots", "cut a mesh with triangles by --refine")
                .at(format!("element {k}")));
        }
        let parts = knots.saturating_add(1);
        limits::ELEMENTS
            .check(parts.saturating_pow(2).saturating_mul(self.nets.len()))
            .map_err(|error| error.at(format!("with {knots} knots")))?;
        let grids = self.subdivided_grids(parts).into_iter().map(|grid| Grid { has_knots: true, ..grid }).collect();
        Ok(Self {
            readings: self.as_either().readings_after(Cut::Knots(knots)),
            ..self.split(|_| squares(parts)).with_grids(grids)
        })
    }

    /// The same mesh, in which every quadrilateral is in a patch or else none is.
    pub(crate) fn with_patches(&self, is_wanted: bool) -> Self {
        self.clone().with_grids(if is_wanted { self.subdivided_grids(1) } else { Vec::new() })
    }

    fn with_grids(mut self, grids: Vec<Grid>) -> Self {
        self.complex.grids = grids;
        self
    }

    fn subdivided_grids(&self, parts: usize) -> Vec<Grid> {
        let mut grids = self.complex.subdivided_grids(parts);
        grids.sort_by_key(|grid| grid.elements[0]);
        grids
    }

    /// The mesh of these parts of every element, in order, and without patches. The parts must keep the orientation,
    /// and cut every side into the same number of equal segments.
    pub(crate) fn split(&self, cells: impl Fn(Shape) -> Vec<Region>) -> Self {
        self.split_unevenly(cells, |_| None)
    }

    /// The same, where `moved` may give an element other parts that are joined in the same way.
    pub(super) fn split_unevenly(
        &self,
        cells: impl Fn(Shape) -> Vec<Region>,
        moved: impl Fn(usize) -> Option<Vec<Region>> + Sync,
    ) -> Self {
        let patterns = [Shape::Triangle, Shape::Quad].map(|shape| {
            if self.count_shape(shape) > 0 { Pattern::new(shape, cells(shape)) } else { Pattern::default() }
        });
        let cutting = Cutting::new(self, &patterns);
        let nets = self.nets.par_iter().enumerate().flat_map(|(element, net)| {
            let cells = moved(element).unwrap_or_else(|| patterns[net.shape().sigma()].cells.clone());
            cells.into_par_iter().with_min_len(64).map(|cell| net.restricted(&cell.corners))
        });
        let nets: Vec<Net> = nets.collect();
        let mut topology = cutting.topology();
        if self.has_hanging_vertices() {
            topology.join_overlaps(&nets, |a, b| cutting.were_joined(a, b));
        }
        let elements = (0..nets.len()).map(|part| cutting.element(part)).collect();
        let mesh = Self::assembled(&topology, nets, elements, Vec::new());
        Self { is_inherited: true, is_listed: self.is_listed, rules: cutting.rules(&mesh), ..mesh }
    }
}

/// How the parts lie in the elements of a mesh.
struct Cutting<'a> {
    mesh: &'a Mesh,
    patterns: &'a [Pattern; 2],
    /// For each part, its element and its number there.
    origins: Vec<(usize, usize)>,
    segments: usize,
}

impl<'a> Cutting<'a> {
    fn new(mesh: &'a Mesh, patterns: &'a [Pattern; 2]) -> Self {
        let parts = |element: usize| (0..patterns[mesh.shape(element).sigma()].cells.len()).map(move |k| (element, k));
        let origins = (0..mesh.nets.len()).flat_map(parts).collect();
        Self { mesh, patterns, origins, segments: patterns[0].segments.max(patterns[1].segments) }
    }

    fn pattern(&self, element: usize) -> &Pattern {
        &self.patterns[self.mesh.shape(element).sigma()]
    }

    /// The corner of a part that is this corner of its element.
    fn corner(&self, part: usize, corner: usize) -> Option<usize> {
        let (element, k) = self.origins[part];
        let at = self.mesh.shape(element).corners()[corner].map(|x| Rational::from(x as i64));
        self.pattern(element).cells[k].corners.iter().position(|own| *own == at)
    }

    fn element(&self, part: usize) -> Element {
        let parent = &self.mesh.elements[self.origins[part].0];
        let flat_corners = parent.flat_corners.iter().filter_map(|&corner| self.corner(part, corner)).collect();
        Element { flat_corners, ..*parent }
    }

    fn topology(&self) -> Topology {
        let (mesh, segments) = (self.mesh, self.segments);
        let mut topology = Topology { facets: segments * mesh.edges().len(), ..Topology::default() };
        for (element, parent) in mesh.complex.cells.iter().enumerate() {
            let (shape, pattern, first) = (mesh.shape(element), self.pattern(element), topology.facets);
            topology.facets += pattern.inner_edges;
            let mut link = |&(place, is_reversed): &(Place, bool)| match place {
                Place::Inside(number) => Link::edge(first + number, is_reversed),
                // Beside a hanging vertex the segments of the two sides differ, and are joined afterwards.
                Place::Segment { side, .. } if !mesh.edges()[mesh.edge_at(element, side)].parts.is_empty() => {
                    topology.facets += 1;
                    Link::edge(topology.facets - 1, is_reversed)
                }
                Place::Segment { side, before } => {
                    let edge = mesh.edge_at(element, side);
                    let is_against = mesh.edges()[edge].vertices[0] != parent.vertices[Turn::sides(shape)[side].from];
                    let before = if is_against { segments - 1 - before } else { before };
                    Link::edge(edge * segments + before, is_reversed != is_against)
                }
            };
            for sides in &pattern.sides {
                topology.links.push(std::array::from_fn(|side| sides.get(side).map(&mut link).unwrap_or_default()));
            }
        }
        topology
    }

    /// The edges of the mesh along the side of its element on which a side of a part lies, each with the parameters
    /// that its ends have on the part's side.
    fn edges_under(&self, (part, side): ElementSide) -> Vec<(usize, [Rational; 2])> {
        let (element, k) = self.origins[part];
        let (Place::Segment { side, before }, is_reversed) = self.pattern(element).sides[k][side] else {
            return Vec::new();
        };
        let on_part = |t: Rational| {
            let t = t * Rational::from(self.segments as i64) - Rational::from(before as i64);
            if is_reversed { Rational::one() - t } else { t }
        };
        self.mesh.edges_along(element, side).into_iter().map(|(edge, ends)| (edge, ends.map(on_part))).collect()
    }

    fn were_joined(&self, a: ElementSide, b: ElementSide) -> bool {
        let others = self.edges_under(b);
        self.edges_under(a).iter().any(|own| others.iter().any(|other| other.0 == own.0))
    }

    /// The rules of the mesh, for the edges and vertices of its parts.
    fn rules(&self, finer: &Mesh) -> Rules {
        let old = &self.mesh.rules;
        let mut rules = Rules { facets: Default::default(), vertices: Default::default(), ..*old };
        let parts = || {
            self.origins.iter().enumerate().flat_map(|(part, &(element, _))| {
                (0..self.mesh.complex.cells[element].vertices.len()).map(move |k| (part, element, k))
            })
        };
        for (part, _, side) in parts().take_while(|_| !old.facets.is_empty()) {
            let under = self.edges_under((part, side));
            for (edge, [start, end]) in finer.edges_along(part, side) {
                let middle = start.midpoint(&end);
                let parent = under.iter().find(|(_, [a, b])| a.min(b) < &middle && &middle < a.max(b));
                rules.facets.extend(parent.and_then(|found| old.facets.get(&found.0)).map(|&order| (edge, order)));
            }
        }
        for (part, element, corner) in parts().take_while(|_| !old.vertices.is_empty()) {
            if let Some(&order) = old.vertices.get(&self.mesh.complex.cells[element].vertices[corner]) {
                rules
                    .vertices
                    .extend(self.corner(part, corner).map(|own| (finer.complex.cells[part].vertices[own], order)));
            }
        }
        rules
    }
}

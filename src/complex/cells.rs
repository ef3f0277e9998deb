//! Cells, the facets at which they meet, and the stars of their corners. Nothing here knows coordinates.

use std::collections::HashMap;

use super::Grid;
use crate::algebra::{Rational, Ring};
use crate::bernstein::{Reference, Triple, Turn};

/// An element, and the number of one of its [`Reference::facets`].
pub(crate) type ElementSide = (usize, usize);

/// An element, and the position of one of its Bernstein coefficients.
pub(crate) type Place = (usize, usize);

/// An increasing interval of a side's parameter.
pub(crate) type Part = [Rational; 2];

pub(crate) fn whole() -> Part {
    [Rational::zero(), Rational::one()]
}

/// The topology of a mesh or a volume. Its parts are numbered as the cells first meet them. A cell may meet itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Complex {
    pub cells: Vec<Cell>,
    /// The edges of a mesh, or the faces of a volume.
    pub facets: Vec<Facet>,
    /// The edges of a volume.
    pub ridges: Vec<Ridge>,
    pub vertices: Vec<Star>,
    /// The patches. Those of one element may be left out.
    pub grids: Vec<Grid>,
    /// The sides that hanging vertices divide, with their edges.
    pub divided: HashMap<ElementSide, Vec<(usize, Part)>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    pub reference: Reference,
    /// At each of [`Reference::corners`].
    pub vertices: Vec<usize>,
    /// At each of [`Reference::facets`]. On a divided side it is the first.
    pub facets: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Facet {
    /// At the corners of its parameter domain, in order.
    pub vertices: Vec<usize>,
    /// One on the boundary, two at an interface.
    pub sides: Vec<Side>,
    /// Beside a hanging vertex, the part of each turned side that it is. Otherwise none.
    pub parts: Vec<Part>,
    /// Whether it lies inside a polygon, so that both its pieces are one polynomial.
    pub is_diagonal: bool,
    /// Whether a split put it inside an element.
    pub is_added: bool,
}

/// An element, with the turn that brings a facet to u = 0, with that facet's own parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub element: usize,
    pub turn: Turn,
}

#[derive(Clone, Debug)]
pub(crate) struct Ridge {
    pub vertices: [usize; 2],
    pub facets: Vec<usize>,
}

/// What meets at a vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Star {
    pub facets: Vec<usize>,
    /// Each element with its corner there. One element may have several.
    pub corners: Vec<(usize, usize)>,
    /// Whether a split made it.
    pub is_added: bool,
}

impl Cell {
    /// The edges of a triangle or a quadrilateral: entry k is that between the corners k and k + 1.
    pub fn edges(&self) -> impl Iterator<Item = usize> {
        self.facets[1..].iter().chain(&self.facets[..1]).copied()
    }

    pub fn edge_after(&self, corner: usize) -> usize {
        self.facets[(corner + 1) % self.facets.len()]
    }
}

impl Facet {
    pub fn is_interface(&self) -> bool {
        self.sides.len() > 1
    }

    /// The part of side l that it is, unless that is the whole.
    pub fn part(&self, l: usize) -> Option<&Part> {
        self.parts.get(l).filter(|&part| *part != whole())
    }

    /// The vertices of an edge at v = 0 and at v = 1.
    pub fn ends(&self) -> [usize; 2] {
        [self.vertices[0], self.vertices[1]]
    }

    pub fn other_end(&self, vertex: usize) -> usize {
        self.vertices[usize::from(self.vertices[0] == vertex)]
    }

    pub fn elements(&self) -> Vec<usize> {
        self.sides.iter().map(|side| side.element).collect()
    }
}

impl Complex {
    pub fn dimension(&self) -> usize {
        self.cells[0].reference.dimension()
    }

    /// What its facets are called.
    pub fn facet_name(&self) -> &'static str {
        if self.dimension() == 2 { "edge" } else { "face" }
    }

    pub fn reference(&self, element: usize) -> Reference {
        self.cells[element].reference
    }

    /// The numbers of the facets that two elements share.
    pub fn interfaces(&self) -> impl Iterator<Item = usize> {
        (0..self.facets.len()).filter(|&facet| self.facets[facet].is_interface())
    }

    /// Whether one of these facets is on the boundary.
    pub fn has_boundary(&self, facets: &[usize]) -> bool {
        facets.iter().any(|&facet| !self.facets[facet].is_interface())
    }

    pub fn is_boundary_vertex(&self, vertex: usize) -> bool {
        self.has_boundary(&self.vertices[vertex].facets)
    }

    /// All facets of an element, each part of a divided side among them.
    pub fn facets_around(&self, element: usize) -> impl Iterator<Item = usize> {
        let own = &self.cells[element].facets;
        let more = (0..own.len()).filter_map(move |side| self.divided.get(&(element, side)));
        own.iter().copied().chain(more.flat_map(|edges| &edges[1..]).map(|entry| entry.0))
    }

    /// The ends of each edge.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        match self.dimension() {
            2 => self.facets.iter().map(Facet::ends).collect(),
            _ => self.ridges.iter().map(|ridge| ridge.vertices).collect(),
        }
    }

    /// Rounds of sets of facets whose conditions depend on each other: those around each ridge, then each vertex.
    pub fn stars(&self) -> Vec<Vec<Vec<usize>>> {
        let around_ridges: Vec<_> = self.ridges.iter().map(|ridge| ridge.facets.clone()).collect();
        let around_vertices = self.vertices.iter().map(|vertex| vertex.facets.clone()).collect();
        let mut rounds: Vec<_> =
            [around_ridges, around_vertices].into_iter().filter(|round| !round.is_empty()).collect();
        // A facet that meets itself is listed once for each time, and its rows would depend on their own copies.
        rounds.iter_mut().flatten().for_each(Vec::dedup);
        rounds
    }

    /// The coefficient that has an index in the frame of a side.
    pub fn place(&self, Side { element, turn }: Side, degree: usize, index: Triple) -> Place {
        let reference = self.reference(element);
        (element, reference.position(degree, turn.frame(reference).original(degree, index)))
    }

    /// The number of coefficients before each cell, and at the end that of all.
    pub fn offsets(&self, degree: usize) -> Vec<usize> {
        let mut offsets = vec![0];
        self.cells.iter().for_each(|cell| offsets.push(offsets[offsets.len() - 1] + cell.reference.size(degree)));
        offsets
    }

    /// The most coefficients that a cell can have.
    pub fn stride(&self, degree: usize) -> usize {
        Reference::cube(self.dimension()).size(degree)
    }

    /// The index of a coefficient, with an entry for each parameter.
    pub fn index_at(&self, (element, position): Place, degree: usize) -> Vec<usize> {
        let index = self.reference(element).indices(degree).nth(position).expect("the element has this position");
        index[..self.dimension()].to_vec()
    }

    /// The coefficient at a domain point, which is an element and then an index.
    pub fn find_point(&self, point: &[usize], degree: usize) -> Option<Place> {
        let (&element, index) = point.split_first().filter(|found| *found.0 < self.cells.len())?;
        Some((element, self.reference(element).indices(degree).position(|own| own[..self.dimension()] == *index)?))
    }

    /// The facets on an inner knot of a grid.
    pub fn facets_on(&self, grid: &Grid, axis: usize, knot: usize) -> impl Iterator<Item = usize> {
        grid.across_knot(axis, knot).map(move |[_, after]| self.cells[after].facets[axis])
    }

    /// The patches on which the unknowns are B-spline coefficients. In a volume they are Bernstein's everywhere.
    pub fn spline_patches(&self) -> &[Grid] {
        if self.dimension() == 2 { &self.grids } else { &[] }
    }

    /// The patches once every square or cube is cut into so many parts along each edge. One in no patch becomes one.
    pub fn subdivided_grids(&self, parts: usize) -> Vec<Grid> {
        let mut is_lone: Vec<bool> = self.cells.iter().map(|cell| !cell.reference.is_simplex()).collect();
        self.grids.iter().flat_map(|grid| &grid.elements).for_each(|&element| is_lone[element] = false);
        let lone = (0..is_lone.len()).filter(|&k| is_lone[k]).map(|k| Grid::single(self.dimension(), k));
        self.grids.iter().cloned().chain(lone).map(|grid| grid.subdivided(parts)).collect()
    }

    /// Whether the same cells meet in the same way.
    pub fn is_like(&self, other: &Self) -> bool {
        self.facets.len() == other.facets.len() && self.cells == other.cells
    }
}

//! A mesh: regular elements, and the vertices and edges at which they meet.

use std::collections::HashMap;

use rayon::prelude::*;

use super::hanging::{Part, cell_on, whole};
use super::regularity::Regular;
use super::rules::Rules;
use super::topology::{ElementSide, Topology};
use super::{Curve, Grid, Net, Orientation, Pair, Point, Readings, Turn, conformity};
use crate::algebra::Shape;
use crate::error::{Error, Result};
use crate::limits;

/// Bézier triangles and quadrilaterals that are proved regular and that meet without local overlap, with any
/// [`Rule`](crate::Rule)s for their edges and vertices.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub(super) nets: Vec<Net>,
    pub(crate) elements: Vec<Element>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) vertices: Vec<Vertex>,
    /// The patches. Those of one element may be left out.
    pub(crate) grids: Vec<Grid>,
    /// The sides that hanging vertices divide, with their edges.
    pub(super) divided: HashMap<ElementSide, Vec<(usize, Part)>>,
    /// The corners of each polygon. Their triangles are the first elements.
    pub(crate) polygons: Vec<Vec<Point>>,
    pub(super) rules: Rules,
    /// Whether the topology comes from a list or a coarser mesh, so that the coordinates alone may give another.
    pub(super) is_inherited: bool,
    pub(crate) readings: Readings<Self>,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    /// The vertex at each corner of the shape.
    pub vertices: Vec<usize>,
    /// Entry k is the edge between the corners k and k + 1, or the first of them.
    pub edges: Vec<usize>,
    pub orientation: Orientation,
    /// The degree that the map has, which may be below that of its net.
    pub degree: usize,
    /// The corners at which det J vanishes. No interface touches them.
    pub flat_corners: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Edge {
    /// The vertices at v = 0 and at v = 1.
    pub vertices: [usize; 2],
    /// One side on the boundary, two at an interface.
    pub sides: Vec<Side>,
    /// Beside a hanging vertex, the part of each turned side that it is. Otherwise none.
    pub parts: Vec<Part>,
    /// Whether it lies inside a polygon, so that both its pieces are one polynomial.
    pub is_diagonal: bool,
    /// Whether a split put it inside an element.
    pub is_added: bool,
}

/// An element, with the turn that brings an edge to its side u = 0 in the edge's direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub element: usize,
    pub turn: Turn,
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub point: Point,
    pub edges: Vec<usize>,
    /// Each element around the vertex, with its corner there.
    pub corners: Vec<(usize, usize)>,
    /// Whether a split made it.
    pub is_added: bool,
}

impl Element {
    /// The elements of these nets without their vertices and edges. The search ends at the first that is not regular.
    pub(super) fn all_proved(nets: &[Net], place: impl Fn(usize) -> String) -> Result<Vec<Self>> {
        let mut elements = vec![None; nets.len()];
        let fault = nets.par_iter().zip(&mut elements).enumerate().by_exponential_blocks().find_map_first(
            |(k, (net, slot))| {
                let element = |Regular { orientation, flat_corners }| Self {
                    vertices: Vec::new(),
                    edges: Vec::new(),
                    orientation,
                    degree: net.true_degree(),
                    flat_corners,
                };
                net.prove_regular().map(|proof| *slot = Some(element(proof))).err().map(|error| (k, error))
            },
        );
        fault.map_or_else(|| Ok(elements.into_iter().flatten().collect()), |(k, error)| Err(error.at(place(k))))
    }
}

impl Edge {
    pub fn is_interface(&self) -> bool {
        self.sides.len() > 1
    }

    /// The part of side l that it is, unless that is the whole.
    pub fn part(&self, l: usize) -> Option<&Part> {
        self.parts.get(l).filter(|&part| *part != whole())
    }

    pub fn other_end(&self, vertex: usize) -> usize {
        self.vertices[usize::from(self.vertices[0] == vertex)]
    }
}

impl Mesh {
    /// Finds the shared sides, however the nets are turned, mirrored or ordered, and validates the mesh.
    ///
    /// # Errors
    /// For a fold, a local overlap, a hanging vertex on a curved side, an edge with three elements, elements that touch at a vertex
    /// only, sides that nearly agree, or exactly two elements without a shared side. det J may vanish at a corner
    /// that no interface touches.
    pub fn new(nets: Vec<Net>) -> Result<Self> {
        limits::ELEMENTS.check(nets.len())?;
        let first = nets.first().ok_or_else(|| Error::new("there are no elements", "give at least one control net"))?;
        if let Some(k) = nets.iter().position(|net| net.is_planar() != first.is_planar()) {
            let cause = "it has another number of coordinates than element 0";
            return Err(
                Error::new(cause, "give every point two coordinates, or every point three").at(format!("element {k}"))
            );
        }
        let elements = Element::all_proved(&nets, |k| format!("element {k}"))?;
        let mut topology = Topology::new(&nets, &[], |_, _| true);
        topology.join_overlaps(&nets, |_, _| true);
        let mesh = topology.assemble(nets, elements, Vec::new());
        mesh.check_flat_corners(|k| format!("element {k}"))?;
        conformity::check(&mesh)?;
        Ok(mesh)
    }

    /// The control nets, as they were given.
    pub fn nets(&self) -> &[Net] {
        &self.nets
    }

    /// The highest degree that an element has. A straight element stored with nine points has degree 1.
    pub fn geometry_degree(&self) -> usize {
        self.elements.iter().map(|element| element.degree).max().unwrap_or(1)
    }

    pub(crate) fn is_planar(&self) -> bool {
        self.nets[0].is_planar()
    }

    /// Whether any element has weights.
    pub fn is_rational(&self) -> bool {
        self.nets.iter().any(|net| net.weight().is_some())
    }

    /// Whether a file or [`Mesh::with_knots`] gave a patch inner knots.
    pub(crate) fn has_knots(&self) -> bool {
        self.grids.iter().any(|grid| grid.has_knots)
    }

    /// The edge at the side of an element that has this number in [`Turn::sides`].
    pub(crate) fn edge_at(&self, element: usize, side: usize) -> usize {
        let shape = self.shape(element);
        self.elements[element].edges[Turn::sides(shape)[side].slot(shape)]
    }

    /// The edges on an inner knot line of a grid.
    pub(crate) fn edges_on(&self, grid: &Grid, axis: usize, line: usize) -> impl Iterator<Item = usize> {
        grid.along_line(axis, line).map(move |[_, after]| self.edge_at(after, axis))
    }

    /// Each interface as an element, its side, the other element and its side, if the coordinates do not tell them.
    pub(crate) fn interface_list(&self) -> Option<Vec<[usize; 4]>> {
        let has_twins = || {
            let mut seen = std::collections::HashSet::new();
            !self.vertices.iter().all(|vertex| seen.insert(&vertex.point))
        };
        let entry = |&edge: &usize| {
            let [a, b] = [0, 1].map(|l| self.edges[edge].sides[l]);
            [a.element, a.turn.number(self.shape(a.element)), b.element, b.turn.number(self.shape(b.element))]
        };
        (self.is_inherited && (has_twins() || conformity::check_gaps(self).is_err()))
            .then(|| self.interfaces().iter().map(entry).collect())
    }

    pub(crate) fn shape(&self, element: usize) -> Shape {
        self.nets[element].shape()
    }

    /// The papers' mesh size h: the greatest distance between the two ends of an edge.
    pub fn longest_edge(&self) -> f64 {
        let squared = |edge: &Edge| {
            self.vertices[edge.vertices[0]].point.distance_squared(&self.vertices[edge.vertices[1]].point)
        };
        self.edges.par_iter().map(squared).max().unwrap_or_default().to_f64().sqrt()
    }

    pub(crate) fn count_shape(&self, shape: Shape) -> usize {
        self.nets.iter().filter(|net| net.shape() == shape).count()
    }

    /// For each edge of an element, the turn that follows the edge's direction.
    pub(crate) fn turns(&self, element: usize) -> Vec<Turn> {
        let sides = self.elements[element].edges.iter().flat_map(|&edge| &self.edges[edge].sides);
        sides.filter(|side| side.element == element).map(|side| side.turn).collect()
    }

    pub(crate) fn curve(&self, side: Side) -> Curve {
        self.nets[side.element].side(side.turn)
    }

    /// The numbers of the edges that two elements share.
    pub(crate) fn interfaces(&self) -> Vec<usize> {
        (0..self.edges.len()).filter(|&edge| self.edges[edge].is_interface()).collect()
    }

    /// The same without the diagonals of polygons: the interfaces that a user knows of.
    pub(crate) fn visible_interfaces(&self) -> Vec<usize> {
        self.interfaces().into_iter().filter(|&edge| !self.edges[edge].is_diagonal).collect()
    }

    pub(crate) fn is_boundary_vertex(&self, vertex: usize) -> bool {
        self.vertices[vertex].edges.iter().any(|&edge| !self.edges[edge].is_interface())
    }

    /// The two elements of an interface, turned and restricted so that it is the side u = 0 of both.
    pub(crate) fn pair(&self, interface: usize) -> Pair {
        let sides = [0, 1].map(|l| self.edges[interface].sides[l]);
        let nets = [0, 1].map(|l| {
            let net = self.nets[sides[l].element].turned(sides[l].turn);
            self.edges[interface].part(l).into_iter().fold(net, |net, part| net.restricted(&cell_on(net.shape(), part)))
        });
        Pair {
            elements: sides.map(|side| side.element),
            nets: if nets.iter().any(|net| net.weight().is_some()) { nets.map(Net::into_rational) } else { nets },
            degrees: sides.map(|side| self.elements[side.element].degree),
        }
    }

    /// Whether continuity across an interface means equal coefficients: it is a whole side of both, with equal weights.
    pub(crate) fn shares_coefficients(&self, interface: usize) -> bool {
        let is_polynomial = |side: &Side| self.nets[side.element].weight().is_none();
        self.edges[interface].parts.is_empty()
            && (self.edges[interface].sides.iter().all(is_polynomial)
                || self.pair(interface).unequal_weights().is_none())
    }

    /// The one interface of a planar mesh of two polynomial elements.
    pub(crate) fn only_interface(&self) -> Option<usize> {
        if self.nets.len() != 2 || self.has_hanging_vertices() {
            return None;
        }
        match self.visible_interfaces()[..] {
            [only] if self.is_planar() && !self.is_rational() => Some(only),
            _ => None,
        }
    }

    /// Refuses a degree at which the space does not hold the coordinates, or that is beyond the limits.
    pub(crate) fn check_degree(&self, degree: usize) -> Result<()> {
        self.check_size(degree)?;
        super::Domain::check_isoparametric(self, degree)
    }

    pub(crate) fn check_size(&self, degree: usize) -> Result<()> {
        limits::DEGREE.check(degree)?;
        limits::COEFFICIENTS.check(self.nets.iter().map(|net| net.shape().size(degree)).sum::<usize>())
    }
}

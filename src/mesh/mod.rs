//! Meshes and volumes: regular elements on a complex, the checks that they meet properly, and their cuts.

pub(crate) mod conformity;
mod domain;
mod hanging;
mod knots;
mod naming;
mod one_field;
mod readings;
mod refinement;
mod rounding;
mod shared_sides;
mod split;
mod surface;
mod volume;

pub(crate) use domain::View;
pub use domain::{Domain, Either};
pub(crate) use hanging::cell_on;
pub(crate) use naming::with_rules;
pub(crate) use readings::{Cut, Jitter, Nets, Readings};
pub(crate) use rounding::{Digits, ROUNDED_DIGITS, Rounding};
pub use split::Split;
pub use volume::Volume;
pub(crate) use volume::{VolumeCensus, no_mesh, pinched};

use rayon::prelude::*;

use crate::bernstein::{Shape, Turn};
use crate::complex::{Complex, Facet, Grid, Side, Star, Topology};
use crate::element::{Curve, Net, Orientation, Pair, Point, Regular};
use crate::error::{Error, Result};
use crate::limits;
use crate::smoothness::Rules;

/// Bézier triangles and quadrilaterals that are proved regular and that meet without local overlap, with any
/// [`Rule`](crate::Rule)s for their edges and vertices.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub(super) nets: Vec<Net>,
    pub(crate) elements: Vec<Element>,
    pub(crate) complex: Complex,
    /// That of each vertex.
    pub(crate) points: Vec<Point>,
    /// The corners of each polygon. Their triangles are the first elements.
    pub(crate) polygons: Vec<Vec<Point>>,
    pub(crate) rules: Rules,
    /// Whether the topology comes from a list or a coarser mesh, so that the coordinates alone may give another.
    pub(super) is_inherited: bool,
    /// Whether it goes back to a list, which may keep sides apart that coincide.
    pub(super) is_listed: bool,
    pub(crate) readings: Readings,
}

/// What is proved of the map of an element.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub orientation: Orientation,
    /// The degree that the map has, which may be below that of its net.
    pub degree: usize,
    /// The corners at which det J vanishes. No interface touches them.
    pub flat_corners: Vec<usize>,
}

impl Element {
    /// The elements of these nets. The search ends at the first that is not regular.
    pub(super) fn all_proved(nets: &[Net], place: impl Fn(usize) -> String) -> Result<Vec<Self>> {
        let mut elements = vec![None; nets.len()];
        let fault = nets.par_iter().zip(&mut elements).enumerate().by_exponential_blocks().find_map_first(
            |(k, (net, slot))| {
                let element = |Regular { orientation, flat_corners }| Self {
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

impl Mesh {
    /// Finds the shared sides, however the nets are turned, mirrored or ordered, and validates the mesh.
    ///
    /// # Errors
    /// For a fold, a local overlap, a hanging vertex on a curved side, an edge with three elements, elements that touch at a vertex
    /// only, sides that nearly agree, or exactly two elements without a shared side. det J may vanish at a corner
    /// that no interface touches.
    pub fn new(nets: Vec<Net>) -> Result<Self> {
        limits::ELEMENTS.check(nets.len())?;
        let nets = one_field::nets_in_one_field(nets)?;
        let first = nets.first().ok_or_else(|| Error::new("there are no elements", "give at least one control net"))?;
        if let Some(k) = nets.iter().position(|net| net.is_planar() != first.is_planar()) {
            let cause = "it has another number of coordinates than element 0";
            return Err(
                Error::new(cause, "give every point two coordinates, or every point three").at(format!("element {k}"))
            );
        }
        let elements = Element::all_proved(&nets, |k| format!("element {k}"))?;
        let mesh = Self::assembled(&Topology::by_coordinates(&nets, &[]), nets, elements, Vec::new());
        mesh.check_flat_corners(|k| format!("element {k}"))?;
        conformity::check(&mesh)?;
        Ok(mesh)
    }

    /// The mesh of proved elements, whose meeting nothing checks.
    pub(super) fn assembled(topology: &Topology, nets: Vec<Net>, elements: Vec<Element>, grids: Vec<Grid>) -> Self {
        let complex = Complex { grids, ..topology.assemble(nets.iter().map(|net| net.shape().into())) };
        Self {
            points: complex.vertices.iter().map(|star| nets[star.corners[0].0].corner(star.corners[0].1)).collect(),
            nets,
            elements,
            complex,
            polygons: Vec::new(),
            rules: Rules::default(),
            is_inherited: false,
            is_listed: false,
            readings: Readings::default(),
        }
    }

    pub(crate) fn edges(&self) -> &[Facet] {
        &self.complex.facets
    }

    pub(crate) fn vertices(&self) -> &[Star] {
        &self.complex.vertices
    }

    /// The points at the two ends of an edge.
    pub(crate) fn ends(&self, edge: usize) -> [&Point; 2] {
        self.edges()[edge].ends().map(|vertex| &self.points[vertex])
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
        self.complex.grids.iter().any(|grid| grid.has_knots)
    }

    /// The edge at the side of an element that has this number in [`Turn::sides`].
    pub(crate) fn edge_at(&self, element: usize, side: usize) -> usize {
        self.complex.cells[element].facets[side]
    }

    /// Each interface as an element, its side, the other element and its side, if the coordinates do not tell them.
    pub(crate) fn interface_list(&self) -> Option<Vec<[usize; 4]>> {
        let has_twins = || {
            let mut seen = std::collections::HashSet::new();
            !self.points.iter().all(|point| seen.insert(point))
        };
        let has_cracks = || {
            let joined = Topology::by_coordinates(&self.nets, &self.complex.grids);
            !joined.assemble(self.complex.cells.iter().map(|cell| cell.reference)).is_like(&self.complex)
        };
        let entry = |&edge: &usize| {
            let [a, b] = [0, 1].map(|l| self.edges()[edge].sides[l]);
            [a.element, a.turn.number(self.shape(a.element)), b.element, b.turn.number(self.shape(b.element))]
        };
        (self.is_inherited
            && (has_twins() || conformity::check_gaps(self).is_err() || (self.is_listed && has_cracks())))
        .then(|| self.interfaces().iter().map(entry).collect())
    }

    pub(crate) fn shape(&self, element: usize) -> Shape {
        self.nets[element].shape()
    }

    /// The papers' mesh size h: the greatest distance between the two ends of an edge.
    pub fn longest_edge(&self) -> f64 {
        let squared = |[from, to]: [&Point; 2]| from.distance_squared(to);
        (0..self.edges().len())
            .into_par_iter()
            .map(|edge| squared(self.ends(edge)))
            .max()
            .unwrap_or_default()
            .to_f64()
            .sqrt()
    }

    pub(crate) fn count_shape(&self, shape: Shape) -> usize {
        self.nets.iter().filter(|net| net.shape() == shape).count()
    }

    /// For each edge of an element, the turn that follows the edge's direction.
    pub(crate) fn turns(&self, element: usize) -> Vec<Turn> {
        let sides = self.complex.cells[element].edges().flat_map(|edge| &self.edges()[edge].sides);
        sides.filter(|side| side.element == element).map(|side| side.turn).collect()
    }

    pub(crate) fn curve(&self, side: Side) -> Curve {
        self.nets[side.element].side(side.turn)
    }

    /// The numbers of the edges that two elements share.
    pub(crate) fn interfaces(&self) -> Vec<usize> {
        self.complex.interfaces().collect()
    }

    /// The same without the diagonals of polygons: the interfaces that a user knows of.
    pub(crate) fn visible_interfaces(&self) -> Vec<usize> {
        self.interfaces().into_iter().filter(|&edge| !self.edges()[edge].is_diagonal).collect()
    }

    /// The two elements of an interface, turned and restricted so that it is the side u = 0 of both.
    pub(crate) fn pair(&self, interface: usize) -> Pair {
        let sides = [0, 1].map(|l| self.edges()[interface].sides[l]);
        let nets = [0, 1].map(|l| {
            let net = self.nets[sides[l].element].turned(sides[l].turn);
            self.edges()[interface]
                .part(l)
                .into_iter()
                .fold(net, |net, part| net.restricted(&cell_on(net.shape(), part)))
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
        self.edges()[interface].parts.is_empty()
            && (self.edges()[interface].sides.iter().all(is_polynomial)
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

    pub(crate) fn has_rules(&self) -> bool {
        self.rules != Rules::default()
    }

    /// The number of the first elements that are triangles of polygons.
    pub(crate) fn polygon_pieces(&self) -> usize {
        self.polygons.iter().map(|polygon| polygon.len() - 2).sum()
    }

    /// For each element, the number of its cell, if polygons count once.
    pub(super) fn cells(&self) -> Vec<usize> {
        let pieces = self.polygons.iter().enumerate().flat_map(|(k, polygon)| vec![k; polygon.len() - 2]);
        pieces.chain(self.polygons.len()..).take(self.nets().len()).collect()
    }

    /// Refuses to cut polygons, whose triangles are a choice that must not show.
    pub(crate) fn check_no_polygons(&self) -> Result<()> {
        match self.polygons.iter().position(|polygon| polygon.len() > 3) {
            Some(k) => Err(Error::new("there is no one way to cut a polygon", "list the smaller cells in the case")
                .at(format!("polygon {k}"))),
            None => Ok(()),
        }
    }
}

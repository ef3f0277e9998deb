//! A mesh: regular elements, and the vertices and edges at which they meet.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Cell, Curve, Net, Orientation, Pair, Point, Turn, conformity, quarters};
use crate::algebra::Shape;
use crate::error::{Error, Result};
use crate::limits;

/// Bézier triangles and quadrilaterals that are proved regular and that meet edge to edge without local overlap.
#[derive(Clone, Debug)]
pub struct Mesh {
    nets: Vec<Net>,
    pub(crate) elements: Vec<Element>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) vertices: Vec<Vertex>,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    /// The vertex at each corner of the shape.
    pub vertices: Vec<usize>,
    /// Entry k is the edge between the corners k and k + 1.
    pub edges: Vec<usize>,
    pub orientation: Orientation,
    /// The degree that the map has, which may be below that of its net.
    pub degree: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The vertices at v = 0 and at v = 1.
    pub vertices: [usize; 2],
    /// One side on the boundary, two at an interface.
    pub sides: Vec<Side>,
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
}

impl Edge {
    pub fn is_interface(&self) -> bool {
        self.sides.len() > 1
    }

    pub fn other_end(&self, vertex: usize) -> usize {
        self.vertices[usize::from(self.vertices[0] == vertex)]
    }
}

impl Mesh {
    /// Finds the shared sides, however the nets are turned, mirrored or ordered, and validates the mesh.
    ///
    /// # Errors
    /// For a fold, a local overlap, a hanging vertex, an edge with three elements, elements that touch at a vertex
    /// only, sides that nearly agree, or exactly two elements without a shared side.
    pub fn new(nets: Vec<Net>) -> Result<Self> {
        limits::ELEMENTS.check(nets.len())?;
        let first = nets.first().ok_or_else(|| Error::new("there are no elements", "give at least one control net"))?;
        if let Some(k) = nets.iter().position(|net| net.is_planar() != first.is_planar()) {
            let cause = "it has another number of coordinates than element 0";
            return Err(
                Error::new(cause, "give every point two coordinates, or every point three").at(format!("element {k}"))
            );
        }
        let proofs: Vec<Result<Orientation>> = nets.par_iter().map(|net| net.prove_regular()).collect();
        let located =
            proofs.into_iter().enumerate().map(|(k, proof)| proof.map_err(|error| error.at(format!("element {k}"))));
        let mesh = Self::connect(nets, located.collect::<Result<_>>()?);
        conformity::check(&mesh)?;
        Ok(mesh)
    }

    fn connect(nets: Vec<Net>, orientations: Vec<Orientation>) -> Self {
        let degrees: Vec<usize> = nets.par_iter().map(Net::true_degree).collect();
        let mut mesh = Self { nets, elements: Vec::new(), edges: Vec::new(), vertices: Vec::new() };
        let mut numbers: HashMap<Point, usize> = HashMap::new();
        for (element, (orientation, degree)) in orientations.into_iter().zip(degrees).enumerate() {
            let shape = mesh.shape(element);
            let vertex_at = |corner: usize| {
                let number = *numbers.entry(mesh.nets[element].corner(corner)).or_insert_with_key(|point| {
                    mesh.vertices.push(Vertex { point: point.clone(), edges: Vec::new(), corners: Vec::new() });
                    mesh.vertices.len() - 1
                });
                mesh.vertices[number].corners.push((element, corner));
                number
            };
            let vertices: Vec<usize> = (0..shape.corners().len()).map(vertex_at).collect();
            let mut edges = vec![0; vertices.len()];
            for &turn in Turn::sides(shape) {
                let slot = if turn.is_mirror(shape) { turn.from } else { turn.to };
                edges[slot] = mesh.attach(Side { element, turn }, [vertices[turn.from], vertices[turn.to]]);
            }
            mesh.elements.push(Element { vertices, edges, orientation, degree });
        }
        mesh
    }

    /// Adds a side to the edge that is the same parameterized curve, or to a new edge.
    fn attach(&mut self, side: Side, ends: [usize; 2]) -> usize {
        let fewer = ends.map(|end| &self.vertices[end].edges).into_iter().min_by_key(|edges| edges.len());
        let matching = fewer.into_iter().flatten().find_map(|&number| {
            let edge = &self.edges[number];
            let turn = match edge.vertices {
                same if same == ends => side.turn,
                [a, b] if [b, a] == ends => side.turn.reversed(),
                _ => return None,
            };
            let side = Side { turn, ..side };
            let segments = [side, edge.sides[0]].iter().all(|side| self.nets[side.element].degree() == 1);
            (segments || self.curve(side).coincides(&self.curve(edge.sides[0]))).then_some((number, side))
        });
        if let Some((number, side)) = matching {
            self.edges[number].sides.push(side);
            return number;
        }
        let number = self.edges.len();
        self.edges.push(Edge { vertices: ends, sides: vec![side] });
        ends.iter().for_each(|&end| self.vertices[end].edges.push(number));
        number
    }

    /// The control nets, as they were given.
    pub fn nets(&self) -> &[Net] {
        &self.nets
    }

    /// The highest degree that an element has. A straight element stored with nine points has degree 1.
    pub fn geometry_degree(&self) -> usize {
        self.elements.iter().map(|element| element.degree).max().unwrap_or(1)
    }

    /// The mesh after each element is cut into four, `levels` times, exactly.
    ///
    /// # Errors
    /// If the result would have more elements than the limit.
    pub fn refined(&self, levels: usize) -> Result<Self> {
        self.check_refinement(levels)?;
        let mut parts = self.with_orientations();
        for _ in 0..levels {
            parts = split_all(&parts, quarters);
        }
        Ok(Self::from_parts(parts))
    }

    pub(crate) fn check_refinement(&self, levels: usize) -> Result<()> {
        let factor = 4u64.saturating_pow(levels.min(64) as u32);
        limits::ELEMENTS
            .check(factor.saturating_mul(self.nets.len() as u64))
            .map_err(|error| error.at(format!("after {levels} refinements")))
    }

    /// The mesh of these parts of every element, in order. The parts must keep the orientation and conform.
    pub(crate) fn split(&self, cells: impl Fn(Shape) -> Vec<Cell>) -> Self {
        Self::from_parts(split_all(&self.with_orientations(), cells))
    }

    fn with_orientations(&self) -> Vec<(Net, Orientation)> {
        self.nets.iter().cloned().zip(self.elements.iter().map(|element| element.orientation)).collect()
    }

    /// Parts of a valid mesh inherit its proofs.
    fn from_parts(parts: Vec<(Net, Orientation)>) -> Self {
        let (nets, orientations) = parts.into_iter().unzip();
        Self::connect(nets, orientations)
    }

    pub(crate) fn is_planar(&self) -> bool {
        self.nets[0].is_planar()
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

    pub(crate) fn is_boundary_vertex(&self, vertex: usize) -> bool {
        self.vertices[vertex].edges.iter().any(|&edge| !self.edges[edge].is_interface())
    }

    /// The two elements of an interface, turned so that it is the side u = 0 of both.
    pub(crate) fn pair(&self, interface: usize) -> Pair {
        let sides = [0, 1].map(|l| self.edges[interface].sides[l]);
        Pair {
            elements: sides.map(|side| side.element),
            nets: sides.map(|side| self.nets[side.element].turned(side.turn)),
            degrees: sides.map(|side| self.elements[side.element].degree),
        }
    }

    /// The one interface of a planar mesh of two elements.
    pub(crate) fn only_interface(&self) -> Option<usize> {
        match self.interfaces()[..] {
            [only] if self.nets.len() == 2 && self.is_planar() => Some(only),
            _ => None,
        }
    }

    /// Refuses a degree that the isogeometric space cannot have, or that is beyond the limits.
    pub(crate) fn check_degree(&self, degree: usize) -> Result<()> {
        limits::DEGREE.check(degree)?;
        if let Some(k) = self.elements.iter().position(|element| element.degree > degree) {
            let cause = format!("the degree {degree} is below its geometry degree {}", self.elements[k].degree);
            return Err(Error::new(cause, format!("choose a degree of at least {}", self.geometry_degree()))
                .at(format!("element {k}")));
        }
        limits::COEFFICIENTS.check(self.nets.iter().map(|net| net.shape().size(degree)).sum::<usize>())
    }
}

fn split_all(parts: &[(Net, Orientation)], cells: impl Fn(Shape) -> Vec<Cell>) -> Vec<(Net, Orientation)> {
    let cells = [Shape::Triangle, Shape::Quad].map(cells);
    let split = parts.par_iter().flat_map_iter(|(net, orientation)| {
        cells[net.shape().sigma()].iter().map(move |cell| (net.restricted(&cell.corners), *orientation))
    });
    split.collect()
}

//! Meshes of Bézier tetrahedra and hexahedra.

mod contact;
mod cuts;
mod demands;
mod jet;
mod net;
mod patches;
mod regularity;
mod source;
mod topology;

use rayon::prelude::*;

pub(crate) use self::net::{Frame, Jacobian, Map, SolidNet};
pub(crate) use self::patches::SolidGrid;
pub(crate) use self::source::{CellBlock, CellForm};
use super::{Domain, Placed, Point, Readings};
use crate::algebra::{Integer, Solid, Triple};
use crate::error::Result;
use crate::limits;

/// A mesh of Bézier tetrahedra or hexahedra. Every cell is regular, and neighbours share a whole face and lie on
/// opposite sides of it. [`Case::volume_model`](crate::Case::volume_model) makes one.
#[derive(Clone, Debug)]
pub struct Volume {
    pub(crate) nets: Vec<SolidNet>,
    pub(crate) cells: Vec<Cell>,
    pub(crate) faces: Vec<Face>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) vertices: Vec<Vertex>,
    /// The patches that have knots.
    pub(crate) grids: Vec<SolidGrid>,
    /// The faces of each knot of each patch.
    knots: Vec<Vec<usize>>,
    /// They are about vertices or the whole boundary.
    pub(crate) rules: Vec<Placed>,
    pub(crate) readings: Readings<Self>,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// In the order of [`Solid::corners`].
    pub vertices: Vec<usize>,
    /// In the order of [`Solid::faces`].
    pub faces: Vec<usize>,
    /// The degree that the map has, which may be below that of its net.
    pub degree: usize,
    pub is_affine: bool,
    /// Whether det J is negative.
    pub is_mirrored: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// At the corners of its parameter domain, in order around it.
    pub vertices: Vec<usize>,
    /// One on the boundary, two at an interface.
    pub sides: Vec<FaceSide>,
    /// At a knot, the widths of the spans on both sides, up to a factor.
    widths: Option<[Integer; 2]>,
}

/// A cell, with the frame in which a face is its face u = 0, with that face's own parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FaceSide {
    pub element: usize,
    pub frame: Frame,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub vertices: [usize; 2],
    pub faces: Vec<usize>,
}

/// Cells that meet at a point have one vertex there only if faces join them around it.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub point: Point,
    pub faces: Vec<usize>,
}

/// What can be counted on a volume without any space.
pub(crate) struct VolumeCensus {
    /// The tetrahedra and the hexahedra.
    pub cells: [usize; 2],
    pub geometry_degree: usize,
    /// The faces, edges and vertices: the name, how many are interior, and how many on the boundary.
    pub parts: [(&'static str, usize, usize); 3],
}

impl Face {
    pub fn is_interface(&self) -> bool {
        self.sides.len() == 2
    }
}

impl Volume {
    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.nets.len()
    }

    pub(crate) fn new(nets: Vec<SolidNet>) -> Result<Self> {
        limits::CELLS.check(nets.len())?;
        let cell = |(number, net): (usize, &SolidNet)| {
            let [map] = net::integer_maps([(net, Frame::IDENTITY)]);
            let is_mirrored =
                regularity::is_mirrored(net, &map).map_err(|error| error.at(format!("element {number}")))?;
            let degree = |solid: Solid| map.iter().flat_map(|x| x.powers()).map(|term| solid.degree_of(term.0)).max();
            let (degree, is_affine) = (degree(net.solid).unwrap_or(0), degree(Solid::Tetrahedron) == Some(1));
            Ok(Cell { vertices: Vec::new(), faces: Vec::new(), degree, is_affine, is_mirrored })
        };
        let cells = nets.par_iter().enumerate().map(cell).collect::<Vec<_>>().into_iter().collect::<Result<_>>()?;
        let mut volume = Self {
            nets,
            cells,
            faces: Vec::new(),
            edges: Vec::new(),
            vertices: Vec::new(),
            grids: Vec::new(),
            knots: Vec::new(),
            rules: Vec::new(),
            readings: Readings::default(),
        };
        volume.connect()?;
        volume.check_contacts()?;
        Ok(volume)
    }

    pub(super) fn with_unchecked_nets(&self, nets: Vec<SolidNet>) -> Self {
        Self { nets, readings: Readings::default(), ..self.clone() }
    }

    /// Whether one of these faces is on the boundary.
    pub(crate) fn has_boundary(&self, faces: &[usize]) -> bool {
        faces.iter().any(|&face| !self.faces[face].is_interface())
    }

    pub(crate) fn census(&self) -> VolumeCensus {
        let part = |name, all: usize, outer: usize| (name, all - outer, outer);
        let Self { faces, edges, vertices, .. } = self;
        VolumeCensus {
            cells: Solid::ALL.map(|solid| self.nets.iter().filter(|net| net.solid == solid).count()),
            geometry_degree: self.highest_degree(),
            parts: [
                part("faces", faces.len(), faces.iter().filter(|face| !face.is_interface()).count()),
                part("edges", edges.len(), edges.iter().filter(|edge| self.has_boundary(&edge.faces)).count()),
                part("vertices", vertices.len(), vertices.iter().filter(|at| self.has_boundary(&at.faces)).count()),
            ],
        }
    }

    pub(crate) fn solid_at(&self, face: usize) -> Solid {
        self.nets[self.faces[face].sides[0].element].solid
    }

    /// The maps of the two cells of an interface, in their frames and with one factor.
    pub(crate) fn pair(&self, face: usize) -> [Map; 2] {
        net::integer_maps([0, 1].map(|l| self.faces[face].sides[l]).map(|side| (&self.nets[side.element], side.frame)))
    }

    /// The element and the position of the coefficient that has an index in the frame of a side.
    pub(crate) fn place(&self, FaceSide { element, frame }: FaceSide, degree: usize, index: Triple) -> (usize, usize) {
        (element, self.nets[element].solid.position(degree, frame.original(degree, index)))
    }

    /// The number of coefficients before each cell, and at the end that of all.
    pub(crate) fn offsets(&self, degree: usize) -> Vec<usize> {
        let mut offsets = vec![0];
        self.nets.iter().for_each(|net| offsets.push(offsets[offsets.len() - 1] + net.solid.size(degree)));
        offsets
    }

    /// Sets of faces whose conditions depend on each other: those around each edge, and then around each vertex.
    pub(crate) fn stars(&self) -> [Vec<Vec<usize>>; 2] {
        [
            self.edges.iter().map(|edge| edge.faces.clone()).collect(),
            self.vertices.iter().map(|vertex| vertex.faces.clone()).collect(),
        ]
    }

    /// For a message.
    pub(crate) fn describe_face(&self, face: usize) -> String {
        let corners = self.faces[face].vertices.iter().map(|&vertex| self.vertices[vertex].point.approximately());
        format!("the face with the corners {}", corners.collect::<Vec<_>>().join(", "))
    }
}

impl Domain for Volume {
    type DomainPoint = [usize; 4];
    const AXES: &[&str] = &["i", "j", "k"];

    fn element_degrees(&self) -> impl ExactSizeIterator<Item = usize> {
        self.cells.iter().map(|cell| cell.degree)
    }

    fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    fn stride(degree: usize) -> usize {
        Solid::Hexahedron.size(degree)
    }

    fn domain_points(&self, element: usize, degree: usize) -> impl Iterator<Item = [usize; 4]> {
        self.nets[element].solid.indices(degree).map(move |[i, j, k]| [element, i, j, k])
    }
}

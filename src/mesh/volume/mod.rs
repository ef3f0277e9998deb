//! Meshes of Bézier tetrahedra and hexahedra.

mod contact;
mod cuts;
mod knots;
mod shared_faces;

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::Readings;
use crate::algebra::Integer;
use crate::bernstein::{Frame, Reference};
use crate::complex::{Complex, Facet};
use crate::element::{Map, Point, SolidNet, integer_maps, is_mirrored};
use crate::error::{Error, Result};
use crate::limits;
use crate::smoothness::{Description, Rules};

/// A mesh of Bézier tetrahedra or hexahedra. Every cell is regular, and neighbours share a whole face and lie on
/// opposite sides of it. [`Case::volume_model`](crate::Case::volume_model) makes one, from a file or from a
/// [`CaseBuilder`](crate::CaseBuilder).
#[derive(Clone, Debug)]
pub struct Volume {
    pub(crate) nets: Vec<SolidNet>,
    pub(crate) elements: Vec<Solid>,
    /// Cells that meet at a point have one vertex there only if faces join them around it.
    pub(crate) complex: Complex,
    /// That of each vertex.
    pub(crate) points: Vec<Point>,
    /// For each face at a knot, the widths of the spans on both sides, up to a factor.
    pub(super) widths: HashMap<usize, [Integer; 2]>,
    /// They are about vertices or the whole boundary.
    pub(crate) rules: Rules,
    pub(crate) readings: Readings,
}

/// What is proved of the map of a cell.
#[derive(Clone, Debug)]
pub(crate) struct Solid {
    /// The degree that the map has, which may be below that of its net.
    pub degree: usize,
    pub is_affine: bool,
    /// Whether det J is negative.
    pub is_mirrored: bool,
}

/// What can be counted on a volume without any space.
pub(crate) struct VolumeCensus {
    /// The tetrahedra and the hexahedra.
    pub cells: [usize; 2],
    pub geometry_degree: usize,
    /// The faces, edges and vertices: the name, how many are interior, and how many on the boundary.
    pub parts: [(&'static str, usize, usize); 3],
}

pub(crate) fn no_mesh() -> Error {
    Error::new(
        "it is a volume, and this takes triangles and quadrilaterals only",
        "on a volume, use classify, dim, basis, check, eval, plot, verify or convert",
    )
}

pub(crate) fn pinched(point: &Point) -> Error {
    let cause = format!("cells that no faces join meet at the vertex {point}, so it can have no order of smoothness");
    Error::new(cause, "name the other vertices in a [[smooth]] table")
}

impl Volume {
    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.nets.len()
    }

    pub(crate) fn new(nets: Vec<SolidNet>) -> Result<Self> {
        limits::CELLS.check(nets.len())?;
        let cell = |(number, net): (usize, &SolidNet)| {
            let [map] = integer_maps([(net, Frame::IDENTITY)]);
            let is_mirrored = is_mirrored(net, &map).map_err(|error| error.at(format!("element {number}")))?;
            let degree =
                |solid: Reference| map.iter().flat_map(|x| x.powers()).map(|term| solid.degree_of(term.0)).max();
            let (degree, is_affine) = (degree(net.solid).unwrap_or(0), degree(Reference::Tetrahedron) == Some(1));
            Ok(Solid { degree, is_affine, is_mirrored })
        };
        let elements = nets.par_iter().enumerate().map(cell).collect::<Vec<_>>().into_iter().collect::<Result<_>>()?;
        let complex = shared_faces::of_cells(&nets).assemble(nets.iter().map(|net| net.solid));
        let points =
            complex.vertices.iter().map(|star| nets[star.corners[0].0].corner(star.corners[0].1).clone()).collect();
        let (widths, rules, readings) = Default::default();
        let volume = Self { nets, elements, complex, points, widths, rules, readings };
        (0..volume.faces().len()).try_for_each(|face| volume.check_face(face))?;
        (0..volume.nets.len()).try_for_each(|element| volume.check_seam(element))?;
        volume.check_contacts().map(|()| volume)
    }

    pub(crate) fn faces(&self) -> &[Facet] {
        &self.complex.facets
    }

    pub(crate) fn census(&self) -> VolumeCensus {
        let part = |name, all: usize, outer: usize| (name, all - outer, outer);
        let complex @ Complex { facets, ridges, vertices, .. } = &self.complex;
        VolumeCensus {
            cells: Reference::SOLIDS.map(|solid| self.nets.iter().filter(|net| net.solid == solid).count()),
            geometry_degree: self.elements.iter().map(|element| element.degree).max().unwrap_or(1),
            parts: [
                part("faces", facets.len(), facets.len() - complex.interfaces().count()),
                part("edges", ridges.len(), ridges.iter().filter(|edge| complex.has_boundary(&edge.facets)).count()),
                part(
                    "vertices",
                    vertices.len(),
                    (0..vertices.len()).filter(|&k| complex.is_boundary_vertex(k)).count(),
                ),
            ],
        }
    }

    pub(crate) fn solid_at(&self, face: usize) -> Reference {
        self.complex.reference(self.faces()[face].sides[0].element)
    }

    /// The maps of the two cells of an interface, in their frames and with one factor.
    pub(crate) fn pair(&self, face: usize) -> [Map; 2] {
        let sides = [0, 1].map(|l| self.faces()[face].sides[l]);
        integer_maps(sides.map(|side| (&self.nets[side.element], side.turn.frame(self.solid_at(face)))))
    }

    /// Refuses a C^r space with these further demands if it is not defined here, or is beyond the limits.
    pub(super) fn admit(&self, description: &Description, order: usize) -> Result<()> {
        let mut seen = HashSet::new();
        let mut ruled = self.points.iter().zip(&description.vertices).filter(|found| found.1.is_some());
        if let Some((point, _)) = ruled.find(|found| !seen.insert(found.0)) {
            return Err(pinched(point));
        }
        let highest = description.vertices.iter().flatten().fold(order, |a, &b| a.max(b));
        limits::VOLUME_SMOOTHNESS.check(description.facets.iter().flatten().fold(highest, |a, &b| a.max(b)))?;
        if self.elements.iter().all(|element| element.is_affine) {
            Ok(())
        } else {
            limits::CURVED_SMOOTHNESS.check(highest)
        }
    }

    /// For a message.
    pub(crate) fn describe_face(&self, face: usize) -> String {
        let corners = self.faces()[face].vertices.iter().map(|&vertex| self.points[vertex].approximately());
        format!("the face with the corners {}", corners.collect::<Vec<_>>().join(", "))
    }
}

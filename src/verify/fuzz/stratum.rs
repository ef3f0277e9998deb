//! The stratum of a star or a patch. It is read from the mesh, and not from the way in which that was drawn.

use std::fmt;

use super::filter::{Filter, Meshes};
use crate::algebra::Ring;
use crate::bernstein::Shape;
use crate::element::Vector;
use crate::interface::{Branch, Interface, Stratum};
use crate::mesh::Mesh;

/// It prints like `tt-degree1-edges5-slopes3` for a star, and like `tq-degree2-singular-gcd` for a patch.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct MeshStratum(String);

impl fmt::Display for MeshStratum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl MeshStratum {
    /// `None` unless the filter admits the mesh.
    pub fn admitted(mesh: &Mesh, filter: &Filter) -> Option<Self> {
        let (elements, quads) = (mesh.nets().len(), mesh.count_shape(Shape::Quad));
        let (kind, degree) = (usize::from(quads > 0) + usize::from(quads == elements), mesh.geometry_degree());
        let interior: Vec<usize> =
            (0..mesh.vertices().len()).filter(|&at| !mesh.complex.is_boundary_vertex(at)).collect();
        let mut parts = vec![Stratum::KINDS[kind].to_string(), format!("degree{degree}")];
        let mut features = Vec::new();
        if filter.meshes == Meshes::Stars {
            let centre = (0..mesh.vertices().len()).find(|&at| mesh.vertices()[at].corners.len() == elements)?;
            parts.push(match interior[..] {
                [] => "open".into(),
                _ => format!("edges{elements}-slopes{}", mesh.slopes(centre)),
            });
        } else {
            let is_singular = |&at: &usize| mesh.is_singular_vertex(at);
            let repeats_slope = |at: &usize| !is_singular(at) && mesh.slopes(*at) < mesh.vertices()[*at].facets.len();
            features.extend([
                ("collinear", interior.iter().any(repeats_slope)),
                ("singular", interior.iter().any(is_singular)),
                ("morgan-scott", degree == 1 && (0..elements).any(|element| is_morgan_scott(mesh, element))),
                ("tohaneanu", mesh.interfaces().into_iter().any(|edge| is_tohaneanu(mesh, edge))),
            ]);
        }
        // Straight triangles have one kind of interface.
        let examined = if (kind, degree) == (0, 1) { 1 } else { usize::MAX };
        let interfaces: Vec<Interface> =
            mesh.interfaces().into_iter().take(examined).map(|edge| Interface::new(&mesh.pair(edge))).collect();
        features.extend([
            ("gcd", interfaces.iter().any(|interface| interface.gamma().deg() > 0)),
            ("lemma9", interfaces.iter().any(|interface| interface.branch() == Some(Branch::Lemma9))),
        ]);
        parts.extend(features.into_iter().filter(|feature| feature.1).map(|feature| feature.0.to_string()));
        let has_interface = interfaces.iter().any(|interface| filter.admits(interface.branch()));
        (filter.admits_kind(kind) && has_interface).then(|| Self(parts.join("-")))
    }
}

fn is_among_triangles(mesh: &Mesh, vertex: usize) -> bool {
    let corners = &mesh.vertices()[vertex].corners;
    !mesh.complex.is_boundary_vertex(vertex) && corners.iter().all(|corner| mesh.shape(corner.0) == Shape::Triangle)
}

/// Whether each corner of a triangle has four edges, and the lines from the corners to the tips of the opposite
/// neighbours are concurrent.
fn is_morgan_scott(mesh: &Mesh, element: usize) -> bool {
    let own = &mesh.complex.cells[element];
    if !own.vertices.iter().all(|&at| is_among_triangles(mesh, at) && mesh.vertices()[at].facets.len() == 4) {
        return false;
    }
    // Each line as its direction and its moment.
    let line = |k: usize| {
        let neighbours = mesh.edges()[own.edge_after((k + 1) % 3)].sides.iter();
        let tip = neighbours
            .flat_map(|side| &mesh.complex.cells[side.element].vertices)
            .find(|at| !own.vertices.contains(at));
        let corner = &mesh.points[own.vertices[k]];
        let direction = corner.to(&mesh.points[*tip?]);
        Some((direction.cross(&Vector(corner.0.clone())), direction))
    };
    let [Some(a), Some(b), Some(c)] = [0, 1, 2].map(line) else { return false };
    (&a.0 * b.1.cross(&c.1) + &b.0 * c.1.cross(&a.1) + &c.0 * a.1.cross(&b.1)).is_zero()
}

/// Whether both ends of an edge have five edges on three lines, and it is alone on its own.
fn is_tohaneanu(mesh: &Mesh, edge: usize) -> bool {
    mesh.edges()[edge].vertices.iter().all(|&end| {
        let is_alone = || {
            let own = mesh.direction(edge, end);
            mesh.directions(end).iter().filter(|other| other.cross(&own).is_zero()).count() == 1
        };
        is_among_triangles(mesh, end) && mesh.vertices()[end].facets.len() == 5 && mesh.slopes(end) == 3 && is_alone()
    })
}

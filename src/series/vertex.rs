//! What a vertex adds to the dimension at high degrees, from the jets of the pieces there.

use super::transfer::{conditions, divisor, power_rows};
use crate::algebra::{Ring, sparse};
use crate::bernstein::Shape;
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::smoothness::{Description, Order};

/// m_v: two conditions at the vertex share no derivative of a higher order.
pub(super) fn jet_order(mesh: &Mesh, description: &Description, vertex: usize) -> Order {
    let across = mesh.vertices()[vertex].facets.iter().filter_map(|&edge| description.facets[edge]).max();
    across.map(|order| 2 * order).max(description.vertices[vertex])
}

/// h_v: the number of conditions that the edges put on the jets, less their rank together with the vertex's own.
pub(super) fn contribution(mesh: &Mesh, description: &Description, vertex: usize) -> Result<i64> {
    let Some(order) = jet_order(mesh, description, vertex) else { return Ok(0) };
    let (at, mut rows, mut of_edges) = (&mesh.vertices()[vertex], Vec::new(), 0);
    // Around an open fan, each edge determines the rows of one more piece, so nothing is dependent.
    let boundary = at.facets.iter().filter(|&&edge| !mesh.edges()[edge].is_interface());
    if description.vertices[vertex].is_none() && boundary.map(|&edge| description.facets[edge]).max() == Some(None) {
        return Ok(0);
    }
    // An edge that is a loop is listed twice.
    let mut ends: Vec<(usize, usize)> = at.facets.iter().flat_map(|&edge| [(edge, 0), (edge, 1)]).collect();
    ends.retain(|&(edge, end)| mesh.edges()[edge].vertices[end] == vertex);
    ends.sort_unstable();
    ends.dedup();
    for (edge, end) in ends {
        let (across, sides) = (description.facets[edge], &mesh.edges()[edge].sides);
        let own = description.vertices[vertex].filter(|_| mesh.edges()[edge].is_interface());
        let Some(highest) = across.max(own) else { continue };
        // The two edges at a corner have the same parameters there, with u and v exchanged.
        let columns = |l: usize, a: usize| {
            let (element, turn) = (sides[l].element, if end == 0 { sides[l].turn } else { sides[l].turn.reversed() });
            let corner = at.corners.iter().position(|&corner| corner == (element, turn.from));
            let start = corner.expect("an edge ends at corners of its elements") * Shape::Triangle.size(order);
            let is_mirror = turn.is_mirror(mesh.shape(element));
            let index = move |b| if is_mirror { (b, a) } else { (a, b) };
            (0..=order - a).map(index).map(move |(i, j)| start + Shape::Triangle.position(order, i, j))
        };
        for (k, condition) in conditions(mesh, edge, end, highest).iter().enumerate() {
            if divisor(condition).coefficient(0).is_zero() {
                let cause = "the elements there have no common tangent plane, so their derivatives cannot be compared";
                return Err(Error::new(cause, "smooth the surface, or demand only continuity there")
                    .at(format!("vertex {}", mesh.points[vertex].approximately())));
            }
            let is_of_edge = Some(k) <= across;
            let taken = if is_of_edge { order } else { highest } - k + 1;
            of_edges += if is_of_edge { taken } else { 0 };
            rows.extend(power_rows(condition, columns).into_iter().take(taken));
        }
    }
    Ok(of_edges as i64 - sparse::rank(vec![rows], &[], &()) as i64)
}

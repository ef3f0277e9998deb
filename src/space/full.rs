//! The full C^r space on any mesh: its dimension by a proved rank, and a local basis by peeling.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Basis, BasisFunction, Coefficients, Numbering, Piece, Space, Splines, sorted_set};
use crate::algebra::sparse::{self, Peeling, Sparse};
use crate::algebra::{Integer, Ring};
use crate::geometry::{Mesh, Pair};
use crate::interface::smoothness_conditions;
use crate::progress::Progress;

/// The conditions of one interface on the C^0 coefficients.
pub(crate) fn edge_rows<R: Ring>(
    mesh: &Mesh,
    numbering: &Numbering,
    edge: usize,
    conditions: &[crate::algebra::EdgeOperator<R>],
    degree: usize,
) -> Vec<Sparse<R>> {
    let sides = &mesh.edges[edge].sides;
    let shapes = [0, 1].map(|l| mesh.shape(sides[l].element));
    conditions
        .iter()
        .flat_map(|condition| condition.rows(shapes, degree, |l, index| numbering.at(sides[l], index)))
        .filter(|row| !row.is_empty())
        .collect()
}

/// The rows of every edge; none for a boundary edge.
fn all_rows(
    mesh: &Mesh,
    numbering: &Numbering,
    degree: usize,
    smoothness: usize,
    progress: &dyn Progress,
) -> Vec<Vec<Sparse>> {
    progress.begin("writing the conditions", mesh.edges.len());
    let rows = |edge: usize| {
        progress.advance(1);
        let pair: Option<Pair<Integer>> = mesh.edges[edge].is_interface().then(|| mesh.pair(edge).with_integers());
        let conditions = pair.map(|pair| smoothness_conditions(&pair, smoothness)).unwrap_or_default();
        if conditions.is_empty() { Vec::new() } else { edge_rows(mesh, numbering, edge, &conditions, degree) }
    };
    (0..mesh.edges.len()).into_par_iter().map(rows).collect()
}

pub(crate) fn dimension(mesh: &Mesh, degree: usize, smoothness: usize, progress: &dyn Progress) -> usize {
    let numbering = Numbering::new(mesh, degree);
    let blocks = all_rows(mesh, &numbering, degree, smoothness, progress);
    numbering.count
        - sparse::rank(blocks, &[mesh.vertices.iter().map(|vertex| vertex.edges.clone()).collect()], progress)
}

/// Sets of vertices around which functions are sought, from the smallest up.
#[derive(Clone, Copy)]
enum Reach {
    Vertex,
    EdgeEnds,
    Corners,
    /// The vertices at most this many edges from one.
    Ring(usize),
}

impl Reach {
    const ALL: [Self; 5] = [Self::Vertex, Self::EdgeEnds, Self::Corners, Self::Ring(1), Self::Ring(2)];

    fn vertex_sets(self, mesh: &Mesh) -> Vec<Vec<usize>> {
        let grow = |set: Vec<usize>, _| {
            sorted_set(
                set.iter().flat_map(|&vertex| &mesh.vertices[vertex].edges).flat_map(|&edge| mesh.edges[edge].vertices),
            )
        };
        match self {
            Self::Vertex => Self::Ring(0).vertex_sets(mesh),
            Self::EdgeEnds => mesh.edges.iter().map(|edge| edge.vertices.to_vec()).collect(),
            Self::Corners => mesh.elements.iter().map(|element| element.vertices.clone()).collect(),
            Self::Ring(radius) => (0..mesh.vertices.len()).map(|vertex| (0..radius).fold(vec![vertex], grow)).collect(),
        }
    }

    fn label(self, number: usize) -> String {
        match self {
            Self::Vertex => format!("around vertex {number}"),
            Self::EdgeEnds => format!("around the ends of edge {number}"),
            Self::Corners => format!("around the corners of element {number}"),
            Self::Ring(radius) => format!("within {radius} of vertex {number}"),
        }
    }
}

/// Turns kernel vectors into labelled functions.
struct Table {
    places: Vec<Vec<(usize, usize)>>,
    functions: Vec<BasisFunction>,
}

impl Table {
    /// Adds vectors that come sorted by their group, each scaled so that its largest coefficient is 1.
    fn extend(&mut self, found: Vec<(usize, Sparse)>, label: impl Fn(usize) -> String + Sync) {
        let ranks: Vec<usize> = found.chunk_by(|a, b| a.0 == b.0).flat_map(|group| 0..group.len()).collect();
        let function = |((group, vector), rank): ((usize, Sparse), usize)| {
            let largest = vector
                .iter()
                .map(|term| &term.1)
                .rev()
                .max_by_key(|value| value.unsigned_abs_ref())
                .cloned()
                .unwrap_or_default();
            let mut terms: Vec<_> = vector
                .iter()
                .flat_map(|(number, value)| self.places[*number].iter().map(move |&place| (place, value)))
                .collect();
            terms.sort_unstable_by_key(|term| term.0);
            let piece = |terms: &[((usize, usize), &Integer)]| {
                let numerators = terms.iter().map(|((_, position), value)| (*position, (*value).clone())).collect();
                Piece {
                    element: terms[0].0.0,
                    coefficients: Arc::new(Coefficients { numerators, denominator: largest.clone() }),
                }
            };
            BasisFunction::new(
                format!("{}, no. {rank}", label(group)),
                terms.chunk_by(|a, b| a.0.0 == b.0.0).map(piece).collect(),
            )
        };
        let functions: Vec<BasisFunction> = found.into_par_iter().zip(ranks).map(function).collect();
        self.functions.extend(functions);
    }
}

pub(super) fn basis(splines: &Splines) -> Basis {
    let Splines { mesh, degree, smoothness, progress, .. } = *splines;
    let numbering = Numbering::new(mesh, degree);
    let mut columns: Vec<Sparse> = vec![Vec::new(); numbering.count];
    for (k, row) in all_rows(mesh, &numbering, degree, smoothness, progress).into_iter().flatten().enumerate() {
        row.into_iter().for_each(|(column, value)| columns[column].push((k, value)));
    }
    columns.iter_mut().for_each(Vec::shrink_to_fit);
    // A coefficient belongs to the interfaces that it lies near, even where its factor happens to be zero.
    let near: Vec<Vec<usize>> =
        mesh.edges
            .iter()
            .map(|edge| {
                if edge.is_interface() && smoothness > 0 { numbering.near(&edge.sides, smoothness) } else { Vec::new() }
            })
            .collect();
    let mut touching = vec![Vec::new(); numbering.count];
    near.iter().enumerate().for_each(|(edge, numbers)| numbers.iter().for_each(|&number| touching[number].push(edge)));

    let mut table = Table { places: numbering.places(), functions: Vec::new() };
    let mut peeling = Peeling::new(&columns);
    let mut omitted = 0;
    for number in (0..numbering.count).filter(|&number| touching[number].is_empty()) {
        peeling.remove(number);
        let places = &table.places[number];
        if splines.interior || places.len() > 1 {
            let (element, position) = places[0];
            let (i, j) = mesh.shape(element).indices(degree).nth(position).unwrap_or_default();
            let pieces = places.iter().map(|&(element, position)| Piece::unit(element, position)).collect();
            table.functions.push(BasisFunction::new(format!("b({i},{j}), element {element}"), pieces));
        } else {
            omitted += 1;
        }
    }

    let private =
        |numbers: &Vec<usize>| numbers.iter().copied().filter(|&number| touching[number].len() == 1).collect();
    progress.begin("functions along edges", 0);
    table.extend(peeling.round(&near.iter().map(private).collect::<Vec<_>>(), |_| true, progress), |edge| {
        format!("along edge {edge}")
    });
    progress.begin("counting the other functions", 0);
    let mut missing = peeling.most_dependencies();
    progress.begin("functions around vertices", missing);
    for reach in Reach::ALL {
        if missing == 0 {
            break;
        }
        let group = |vertices: &Vec<usize>| {
            let is_incident = |&edge: &usize| mesh.edges[edge].vertices.iter().any(|end| vertices.contains(end));
            let numbers = vertices
                .iter()
                .flat_map(|&vertex| &mesh.vertices[vertex].edges)
                .flat_map(|&edge| near[edge].iter().copied());
            sorted_set(numbers.filter(|&number| touching[number].iter().all(is_incident)))
        };
        // Removing a coefficient that one edge has alone would block that edge for the functions at its other end.
        let found = peeling.round(
            &reach.vertex_sets(mesh).par_iter().map(group).collect::<Vec<_>>(),
            |number| touching[number].len() > 1,
            progress,
        );
        missing -= found.len();
        table.extend(found, |number| reach.label(number));
    }
    if missing > 0 {
        table.extend(peeling.finish(progress).into_iter().map(|vector| (0, vector)).collect(), |_| "global".into());
    }
    let notes = vec!["Each function is scaled so that its largest coefficient is 1.".into()];
    Basis { omitted, notes, ..Basis::new(mesh.clone(), Some(Space::Full), degree, smoothness, table.functions) }
}

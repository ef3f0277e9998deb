//! The full C^r space on any mesh: its dimension by a proved rank, and a local basis by peeling.

use super::global::Unwanted;
use super::rows::{Conditions, Jumps};
use super::{Basis, BasisFunction, Numbering, Space, Splines, sorted_set};
use crate::error::Result;
use crate::geometry::{Description, Mesh};
use crate::progress::Progress;

pub(super) fn dimension(
    mesh: &Mesh,
    description: &Description,
    known: Option<&Jumps>,
    progress: &dyn Progress,
) -> usize {
    let numbering = &Numbering::new(mesh, description);
    numbering.count - Conditions { mesh, description, numbering }.rank(known, progress)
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

    /// Rings grow along the edges that `leads` admits.
    fn vertex_sets(self, mesh: &Mesh, leads: &impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let grow = |set: Vec<usize>, _| {
            let edges = set.iter().flat_map(|&vertex| &mesh.vertices[vertex].edges).filter(|&&edge| leads(edge));
            sorted_set(edges.flat_map(|&edge| mesh.edges[edge].vertices))
        };
        match self {
            Self::Vertex => Self::Ring(0).vertex_sets(mesh, leads),
            Self::EdgeEnds => mesh.edges.iter().map(|edge| edge.vertices.to_vec()).collect(),
            Self::Corners => mesh.elements.iter().map(|element| element.vertices.clone()).collect(),
            Self::Ring(radius) => (0..mesh.vertices.len()).map(|vertex| (0..radius).fold(vec![vertex], grow)).collect(),
        }
    }

    fn name(self) -> String {
        match self {
            Self::Vertex => "around vertex".into(),
            Self::EdgeEnds => "around the ends of edge".into(),
            Self::Corners => "around the corners of element".into(),
            Self::Ring(radius) => format!("within {radius} of vertex"),
        }
    }
}

impl Splines<'_> {
    /// A table of the full space without functions. Its mesh has the rules that were options.
    pub(super) fn empty_table(&self) -> Basis {
        let Self { mesh, degree, smoothness, regularity, .. } = *self;
        // A quadrilateral that was merely refined keeps the Bernstein coefficients of its parts.
        let mesh = mesh.with_patches(mesh.has_knots() || (regularity.is_some() && !mesh.grids.is_empty()));
        let mesh =
            mesh.with_rules(&self.demands().rules()).expect("these rules name no edge, and their orders were checked");
        let regularity = regularity.filter(|_| !mesh.grids.is_empty());
        Basis { regularity, ..Basis::new(mesh, Some(Space::Full), degree, smoothness, Vec::new()) }
    }
}

pub(super) fn basis(splines: &Splines) -> Result<Basis> {
    let is_local = |degree: usize| {
        let higher = Splines { degree, interior: false, progress: &(), ..*splines };
        higher.validate().is_ok() && search(&higher, 0).is_ok()
    };
    search(splines, usize::MAX).map_err(|unwanted| unwanted.refusal(splines.degree, is_local, splines.progress))
}

/// The basis, unless more than `most_global` of its functions are global.
pub(crate) fn local_basis(splines: &Splines, most_global: usize) -> Option<Basis> {
    search(splines, most_global).ok()
}

fn search(splines: &Splines, most_global: usize) -> Result<Basis, Unwanted> {
    let table = splines.empty_table();
    let (functions, omitted) =
        functions(&table.mesh, &splines.description(), splines.interior, most_global, splines.progress)?;
    let kind = if table.mesh.grids.is_empty() { "" } else { "B-spline " };
    let notes = vec![format!("Each function is scaled so that its largest {kind}coefficient is 1.")];
    Ok(Basis { functions, omitted, notes, ..table })
}

/// The functions, and the number of interior ones that are left out.
fn functions(
    mesh: &Mesh,
    description: &Description,
    with_interior: bool,
    most_global: usize,
    progress: &dyn Progress,
) -> Result<(Vec<BasisFunction>, usize), Unwanted> {
    let numbering = Numbering::new(mesh, description);
    let conditions = Conditions { mesh, description, numbering: &numbering };
    let search = conditions.search(progress);
    // A B-spline lives on up to d + 1 spans, and a function along an interface on a few more.
    let wider = (3..=description.degree + 2).filter(|_| !mesh.grids.is_empty()).map(Reach::Ring);
    let leads: Vec<bool> = search.near.iter().map(|numbers| mesh.grids.is_empty() || !numbers.is_empty()).collect();
    let reaches =
        Reach::ALL.into_iter().chain(wider).map(|reach| (reach.name(), reach.vertex_sets(mesh, &|edge| leads[edge])));
    search.local_functions(
        "edge",
        |edge| &mesh.edges[edge].vertices,
        |at| &mesh.vertices[at].edges,
        reaches,
        with_interior,
        most_global,
    )
}

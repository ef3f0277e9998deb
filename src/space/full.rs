//! The full C^r space on any mesh or volume: a local basis by peeling.

use super::global::Unwanted;
use super::rows::Conditions;
use super::{AnySplines, Basis, Space, Splines, sorted_set};
use crate::complex::Complex;
use crate::error::Result;
use crate::mesh::{Domain, Either};

/// Sets of vertices around which functions are sought, from the smallest up.
#[derive(Clone, Copy)]
enum Reach {
    Vertex,
    EdgeEnds,
    Corners,
    /// The vertices at most this many facets from one.
    Ring(usize),
}

impl Reach {
    const ALL: [Self; 5] = [Self::Vertex, Self::EdgeEnds, Self::Corners, Self::Ring(1), Self::Ring(2)];

    /// Rings grow across the facets that `leads` admits.
    fn vertex_sets(self, complex: &Complex, leads: &[bool]) -> Vec<Vec<usize>> {
        let grow = |set: Vec<usize>, _| {
            let facets = set.iter().flat_map(|&vertex| &complex.vertices[vertex].facets).filter(|&&facet| leads[facet]);
            sorted_set(facets.flat_map(|&facet| &complex.facets[facet].vertices).copied())
        };
        match self {
            Self::Vertex => Self::Ring(0).vertex_sets(complex, leads),
            Self::EdgeEnds => complex.edges().into_iter().map(Vec::from).collect(),
            Self::Corners => complex.cells.iter().map(|cell| cell.vertices.clone()).collect(),
            Self::Ring(radius) => {
                (0..complex.vertices.len()).map(|vertex| (0..radius).fold(vec![vertex], grow)).collect()
            }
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

impl AnySplines<'_> {
    /// A table of the full space without functions. Its mesh has the rules that were options.
    pub(super) fn empty_table(&self) -> Basis<Either> {
        let has_patches = !self.mesh.complex().grids.is_empty();
        let regularity = self.regularity.filter(|_| has_patches);
        let pieces = match self.mesh {
            // A quadrilateral that was merely refined keeps the Bernstein coefficients of its parts.
            Either::Mesh(mesh) => Either::Mesh(mesh.with_patches(mesh.has_knots() || regularity.is_some())),
            volume => volume.to_owned(),
        };
        let pieces = pieces.ruled(self.demands().added_to(self.mesh.rules()));
        Basis { regularity, ..Basis::new(pieces, Some(Space::Full), self.degree, self.smoothness, Vec::new()) }
    }

    pub(super) fn local_basis(&self) -> Result<Basis<Either>> {
        let is_local = |degree: usize| {
            let higher = Self { degree, interior: false, progress: &(), ..*self };
            higher.validate().is_ok() && higher.search(0).is_ok()
        };
        self.search(usize::MAX).map_err(|unwanted| unwanted.refusal(self.degree, is_local, self.progress))
    }

    fn search(&self, most_global: usize) -> Result<Basis<Either>, Unwanted> {
        let (table, description) = (self.empty_table(), self.description());
        let (complex, conditions) = (table.complex(), Conditions::new(table.mesh.as_either(), &description));
        let (search, has_splines) = (conditions.search(self.progress), !complex.spline_patches().is_empty());
        // A B-spline lives on up to d + 1 spans, and a function along an interface on a few more.
        let wider = (3..=self.degree + 2).filter(|_| has_splines || table.regularity.is_some()).map(Reach::Ring);
        let leads: Vec<bool> = search.near.iter().map(|numbers| !has_splines || !numbers.is_empty()).collect();
        let reaches =
            Reach::ALL.into_iter().chain(wider).map(|reach| (reach.name(), reach.vertex_sets(complex, &leads)));
        let (functions, omitted) = search.local_functions(reaches, self.interior, most_global)?;
        let kind = if has_splines { "B-spline " } else { "" };
        let notes = vec![format!("Each function is scaled so that its largest {kind}coefficient is 1.")];
        Ok(Basis { functions, omitted, notes, ..table })
    }
}

/// The basis, unless more than `most_global` of its functions are global.
pub(crate) fn local_basis(splines: &Splines, most_global: usize) -> Option<Basis> {
    splines.any().search(most_global).ok()?.into_basis().ok()
}

//! What a user chooses of a space, whatever the mesh and the degree.

use super::{Space, Splines};
use crate::mesh::Mesh;
use crate::smoothness::KnotRegularity;

/// A space apart from its mesh and degree: by default the full C^1 space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct SpaceChoice {
    /// The family.
    pub space: Space,
    /// The order r.
    pub smoothness: usize,
    /// The smoothness across the knots inside a patch; `None` for r.
    pub regularity: Option<KnotRegularity>,
    /// As for [`Splines::vertex_smoothness`].
    pub vertex_smoothness: Option<usize>,
    /// As for [`Splines::vanish`].
    pub vanish: Option<usize>,
    /// The pieces along each edge of a Brenner-Sung element; `None` for the fewest.
    pub pieces: Option<usize>,
}

impl Default for SpaceChoice {
    fn default() -> Self {
        Self {
            space: Space::Full,
            smoothness: 1,
            regularity: None,
            vertex_smoothness: None,
            vanish: None,
            pieces: None,
        }
    }
}

impl SpaceChoice {
    /// This space on a mesh, at a degree.
    pub fn on(self, mesh: &Mesh, degree: usize) -> Splines<'_> {
        self.on_any(mesh, degree)
    }

    pub(crate) fn on_any<'a, Pieces>(self, mesh: Pieces, degree: usize) -> Splines<'a, Pieces> {
        let Self { space, smoothness, regularity, vertex_smoothness, vanish, pieces } = self;
        Splines {
            mesh,
            degree,
            space,
            smoothness,
            regularity,
            vertex_smoothness,
            vanish,
            functionals: &[],
            pieces,
            kind: None,
            interior: true,
            progress: &(),
            jumps: None,
            is_settled: false,
        }
    }
}

impl std::fmt::Display for SpaceChoice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.space, self.pieces) {
            (Space::Full, _) => {
                write!(f, "C^{}", self.smoothness)?;
                self.regularity.iter().try_for_each(|regularity| write!(f, " (regularity {regularity})"))?;
                self.vertex_smoothness.iter().try_for_each(|order| write!(f, " (C^{order} at the vertices)"))?;
                self.vanish.iter().try_for_each(|order| write!(f, " (zero to order {order} on the boundary)"))
            }
            (space, Some(k)) => write!(f, "{space} {k} x {k}"),
            (space, None) => write!(f, "{space}"),
        }
    }
}

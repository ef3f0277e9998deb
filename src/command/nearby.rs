//! What every command that counts says of rounded input.

use super::Model;
use crate::error::{Error, Result};
use crate::mesh::{Domain, View};
use crate::nearby::{Estimates, Nearby};
use crate::progress::{Progress, check_stop};
use crate::space::{Space, SpaceChoice};

/// A space whose dimension is proved.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub choice: SpaceChoice,
    pub degree: usize,
    pub dimension: usize,
}

impl<M: Domain> Model<M> {
    /// Estimates these spaces on a mesh of this model, and tells where the rounding decides. Exact input pays nothing.
    pub(super) fn estimate_on(&self, mesh: View, spaces: &[Counted], progress: &dyn Progress) -> Result<Estimates> {
        let mut estimates = Estimates::default();
        // The dimension of a named space rests on no rank.
        let full: Vec<&Counted> = spaces.iter().filter(|space| space.choice.space == Space::Full).collect();
        let Some(nearby) = (!full.is_empty()).then(|| Nearby::new(mesh)).flatten() else { return Ok(estimates) };
        for &Counted { choice, degree, dimension } in full {
            check_stop(progress)?;
            let estimate = nearby.estimate(&choice.on_any(mesh, degree).description(), Some(dimension), progress);
            estimates.push(choice, degree, dimension, estimate);
        }
        for notice in mesh.rounding().into_iter().flat_map(|rounding| estimates.notices(rounding)) {
            notice.tell(self.name.as_deref().unwrap_or("the mesh"), progress);
        }
        Ok(estimates)
    }

    pub(super) fn estimate(&self, spaces: &[Counted], progress: &dyn Progress) -> Result<Estimates> {
        self.estimate_on(self.mesh.as_either(), spaces, progress)
    }

    /// Refuses a rounded surface on which one of these spaces is not defined. If it is smooth to within its rounding,
    /// the refusal has the estimates.
    pub(super) fn admit_surface(&self, spaces: &[(SpaceChoice, usize)], progress: &dyn Progress) -> Result<()> {
        let mesh = self.mesh.as_either();
        if mesh.mesh().is_none_or(|mesh| mesh.is_planar()) || mesh.rounding().is_none() {
            return Ok(());
        }
        let refused = spaces.iter().try_for_each(|&(choice, degree)| choice.on_any(mesh, degree).validate_either());
        self.named(refused.map_err(|refusal| self.with_estimates(refusal, spaces, progress)))
    }

    fn with_estimates(&self, refusal: Error, spaces: &[(SpaceChoice, usize)], progress: &dyn Progress) -> Error {
        let mesh = self.mesh.as_either();
        let all = spaces.iter().map(|&(choice, degree)| (choice, choice.on_any(mesh, degree)));
        if all.clone().any(|(_, splines)| splines.check_options().is_err()) {
            return refusal;
        }
        let (Some(nearby), mut estimates) = (Nearby::new(mesh), Estimates::default()) else { return refusal };
        for (choice, splines) in all {
            estimates.push(choice, splines.degree, 0, nearby.estimate(&splines.description(), None, progress));
        }
        estimates.added_to(refusal)
    }
}

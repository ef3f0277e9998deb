//! What every command that counts says of rounded input.

use super::Model;
use crate::error::{Error, Result};
use crate::geometry::{Mesh, Read, Volume};
use crate::nearby::{Estimates, Nearby};
use crate::progress::{Progress, check_stop};
use crate::space::{Space, SpaceChoice, VolumeSplines};

/// A space whose dimension is proved.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub choice: SpaceChoice,
    pub degree: usize,
    pub dimension: usize,
}

#[expect(private_bounds, reason = "the pieces are a mesh or a volume, and nothing else")]
impl<M: Read> Model<M> {
    fn tell_estimates(&self, estimates: &Estimates, mesh: &M, progress: &dyn Progress) {
        for notice in mesh.readings().rounding().into_iter().flat_map(|rounding| estimates.notices(rounding)) {
            notice.tell(self.name.as_deref().unwrap_or("the mesh"), progress);
        }
    }
}

impl Model {
    /// Estimates these spaces on a mesh of this model, and tells where the rounding decides. Exact input pays nothing.
    pub(super) fn estimate_on(&self, mesh: &Mesh, spaces: &[Counted], progress: &dyn Progress) -> Result<Estimates> {
        let mut estimates = Estimates::default();
        // The dimension of a named space rests on no rank.
        let full: Vec<&Counted> = spaces.iter().filter(|space| space.choice.space == Space::Full).collect();
        let Some(nearby) = (!full.is_empty()).then(|| Nearby::new(mesh)).flatten() else { return Ok(estimates) };
        for &Counted { choice, degree, dimension } in full {
            check_stop(progress)?;
            let estimate = nearby.estimate(&choice.on(mesh, degree).description(), Some(dimension), progress);
            estimates.push(choice, degree, dimension, estimate);
        }
        self.tell_estimates(&estimates, mesh, progress);
        Ok(estimates)
    }

    pub(super) fn estimate(&self, spaces: &[Counted], progress: &dyn Progress) -> Result<Estimates> {
        self.estimate_on(&self.mesh, spaces, progress)
    }

    /// Refuses a rounded surface on which one of these spaces is not defined. If it is smooth to within its rounding,
    /// the refusal has the estimates.
    pub(super) fn admit_surface(&self, spaces: &[(SpaceChoice, usize)], progress: &dyn Progress) -> Result<()> {
        if self.mesh.is_planar() || self.mesh.readings.rounding().is_none() {
            return Ok(());
        }
        let refused = spaces.iter().try_for_each(|&(choice, degree)| choice.on(&self.mesh, degree).validate_either());
        self.named(refused.map_err(|refusal| self.with_estimates(refusal, spaces, progress)))
    }

    fn with_estimates(&self, refusal: Error, spaces: &[(SpaceChoice, usize)], progress: &dyn Progress) -> Error {
        let all = spaces.iter().map(|&(choice, degree)| (choice, choice.on(&self.mesh, degree)));
        if all.clone().any(|(_, splines)| splines.check_options().is_err()) {
            return refusal;
        }
        let (Some(nearby), mut estimates) = (Nearby::new(&self.mesh), Estimates::default()) else { return refusal };
        for (choice, splines) in all {
            estimates.push(choice, splines.degree, 0, nearby.estimate(&splines.description(), None, progress));
        }
        estimates.added_to(refusal)
    }
}

impl Model<Volume> {
    pub(super) fn estimate(&self, spaces: &[Counted], progress: &dyn Progress) -> Result<Estimates> {
        let mut estimates = Estimates::default();
        let Some(nearby) = Nearby::new(&self.mesh) else { return Ok(estimates) };
        for &Counted { choice, degree, dimension } in spaces {
            check_stop(progress)?;
            let splines = VolumeSplines::new(&self.mesh, choice, degree)?;
            estimates.push(choice, degree, dimension, nearby.estimate(&splines, dimension, progress));
        }
        self.tell_estimates(&estimates, &self.mesh, progress);
        Ok(estimates)
    }
}

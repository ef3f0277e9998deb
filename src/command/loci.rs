//! `loci`

use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Notation, Polynomial};
use crate::error::{Error, Result};
use crate::family::{self, Family};
use crate::input::Case;
use crate::interface::Branch;
use crate::progress::Progress;

/// Where a pair with free parameters becomes special.
///
/// ```
/// let loci = isoglue::Case::builtin("paper/example1-generic")?.loci(&["x2", "y2"], &())?;
/// assert_eq!(loci.special()[2].equations, ["225*x2 + 300*y2 - 154"]);
/// # Ok::<(), isoglue::Error>(())
/// ```
pub struct Loci {
    pub(crate) title: Option<String>,
    pub(crate) family: Family,
    pub(crate) found: family::Loci,
    pub(crate) window: Option<[[f64; 2]; 2]>,
}

/// What holds for the regular pairs at which the equations vanish and the assumptions do not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Locus {
    /// What is special there, in words.
    pub condition: String,
    /// Polynomials in the free parameters, written with `+ - * ^`.
    pub equations: Vec<String>,
    /// Likewise.
    pub assumptions: Vec<String>,
    /// The branch; `None` where the topology changes.
    pub branch: Option<Branch>,
    /// The C^1 dimension as a polynomial in d, from d = 2 on; `None` where the topology changes.
    pub dimension: Option<Polynomial>,
    /// Whether it is proved to have no real point. One without that proof may have none either.
    pub no_real_point: bool,
}

impl Case {
    /// The special situations of a quadratic pair whose parameters of these names are free.
    ///
    /// # Errors
    /// Unless the case is such a pair at its own values, or if the family is beyond the limits.
    pub fn loci(&self, free: &[impl AsRef<str>], progress: &dyn Progress) -> Result<Loci> {
        self.notices.iter().for_each(|notice| notice.tell(&self.name, progress));
        progress.begin("finding the loci", 0);
        let names: Vec<&str> = free.iter().map(AsRef::as_ref).collect();
        let family = self.named(Family::around_file_values(&self.design, &names))?;
        let found = self.named(family::loci(&family))?;
        Ok(Loci { title: self.title.clone(), family, found, window: None })
    }
}

pub(super) fn check_window(window: [[f64; 2]; 2]) -> Result<()> {
    if window.iter().all(|[low, high]| (high - low).is_normal() && low < high) {
        return Ok(());
    }
    Err(Error::new("it is not two increasing ranges", "write it like -1,1,0,2"))
}

impl Loci {
    /// What holds off all special loci.
    pub fn generic(&self) -> Locus {
        self.describe(&self.found.generic)
    }

    /// The special loci, and last those on which a second side closes, where no other statement holds.
    pub fn special(&self) -> Vec<Locus> {
        let closing = |closing: &family::Closing| Locus {
            condition: closing.words.clone(),
            equations: self.infix(&closing.equations),
            assumptions: Vec::new(),
            branch: None,
            dimension: None,
            no_real_point: false,
        };
        self.found
            .special
            .iter()
            .map(|locus| self.describe(locus))
            .chain(self.found.closings.iter().map(closing))
            .collect()
    }

    /// Chooses the ranges of the two parameters in the picture.
    ///
    /// # Errors
    /// Unless both are increasing.
    pub fn set_window(&mut self, window: [[f64; 2]; 2]) -> Result<()> {
        check_window(window).map_err(|error| error.at("--window"))?;
        self.window = Some(window);
        Ok(())
    }

    fn describe(&self, locus: &family::Locus) -> Locus {
        Locus {
            condition: locus.words(),
            equations: self.infix(&locus.equations),
            assumptions: self.infix(&locus.assumptions),
            branch: Some(locus.branch),
            dimension: Some(self.dimension(locus)),
            no_real_point: locus.unreal.is_some(),
        }
    }

    pub(crate) fn infix(&self, all: &[Multivariate]) -> Vec<String> {
        all.iter().map(|p| p.written(&self.family.names, Notation::Infix)).collect()
    }

    pub(crate) fn dimension(&self, locus: &family::Locus) -> Polynomial {
        &self.found.interior + Polynomial::from_integers(&[locus.excess, 2])
    }
}

//! `sweep`

use crate::algebra::{Polynomial, Rational};
use crate::error::{Error, Result};
use crate::family::{self, Regularity};
use crate::input::Case;
use crate::interface::Branch;
use crate::progress::Progress;
use crate::smoothness::Smoothness;
use crate::space::{Space, SpaceChoice};

/// Every value of one parameter at which the branch or the dimension is not the generic one.
///
/// ```
/// use isoglue::{Case, SpaceChoice};
/// let case = Case::builtin("meshes/morgan-scott-family")?;
/// let sweep = case.sweep("t", (-1).into()..=1.into(), 2, &SpaceChoice::default(), &())?;
/// assert_eq!((sweep.dimension(), sweep.special()[0].dimension), (6, 7));
/// # Ok::<(), isoglue::Error>(())
/// ```
pub struct Sweep {
    pub(crate) title: Option<String>,
    pub(crate) parameter: String,
    pub(crate) found: family::Sweep,
}

/// A real algebraic value of the parameter, and what holds there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpecialValue {
    /// Its minimal polynomial.
    pub polynomial: Polynomial,
    /// An interval in which it is the only root.
    pub interval: [Rational; 2],
    /// The value as a float.
    pub approx: f64,
    /// The branch, for a quadratic pair.
    pub branch: Option<Branch>,
    /// The dimension.
    pub dimension: usize,
    /// Whether the geometry is regular there; `None` if neither was proved.
    pub is_regular: Option<bool>,
}

impl Case {
    /// Moves one parameter over an interval.
    ///
    /// # Errors
    /// If the space is not the full one, the topology changes in the interval, or the family is beyond the limits.
    pub fn sweep(
        &self,
        parameter: &str,
        interval: std::ops::RangeInclusive<Rational>,
        degree: usize,
        space: &SpaceChoice,
        progress: &dyn Progress,
    ) -> Result<Sweep> {
        let SpaceChoice {
            space: Space::Full,
            smoothness: order,
            vertex_smoothness,
            vanish,
            regularity: None,
            pieces: None,
        } = *space
        else {
            return Err(Error::new("a sweep is for the full space", "leave out --space, --pieces and --regularity"));
        };
        let smoothness = Smoothness { order, regularity: None, at_vertices: vertex_smoothness, vanishing: vanish };
        self.notices.iter().for_each(|notice| notice.tell(&self.name, progress));
        progress.begin("sweeping", 0);
        let ends = [interval.start(), interval.end()];
        let found = self.named(family::sweep(&self.design, parameter, ends, degree, smoothness))?;
        Ok(Sweep { title: self.title.clone(), parameter: parameter.into(), found })
    }
}

impl Sweep {
    /// The generic dimension.
    pub fn dimension(&self) -> usize {
        self.found.dimension
    }

    /// The generic branch, for a quadratic pair.
    pub fn branch(&self) -> Option<Branch> {
        self.found.branch
    }

    /// The special values, in increasing order.
    pub fn special(&self) -> Vec<SpecialValue> {
        let describe = |special: &family::Special| SpecialValue {
            polynomial: special.value.polynomial.clone(),
            interval: special.value.short_interval(),
            approx: special.value.to_f64(),
            branch: special.branch,
            dimension: special.dimension,
            is_regular: match special.regularity {
                Regularity::Regular => Some(true),
                Regularity::Undecided => None,
                Regularity::Irregular => Some(false),
            },
        };
        self.found.special.iter().map(describe).collect()
    }
}

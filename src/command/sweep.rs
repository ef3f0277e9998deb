//! `sweep`

use super::{MeshOptions, Model};
use crate::algebra::{Polynomial, Rational};
use crate::error::{Error, Result, excerpt};
use crate::family::{self, Regularity};
use crate::input::Case;
use crate::interface::Branch;
use crate::progress::Progress;
use crate::smoothness::Smoothness;
use crate::space::{Space, SpaceChoice};
use crate::verify::Expectation;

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
    case: Case,
    degree: usize,
    space: SpaceChoice,
}

/// A real algebraic value of the parameter, and what holds there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpecialValue {
    /// The value itself.
    pub value: Rational,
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
        Ok(Sweep {
            title: self.title.clone(),
            parameter: parameter.into(),
            found,
            case: self.clone(),
            degree,
            space: *space,
        })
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
            value: special.value.value(),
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

    /// The mesh at one of [`Sweep::special`], exactly. It expects the dimension that was found there, unless the space
    /// had orders at the vertices or on the boundary that a case's expectation cannot state.
    ///
    /// # Errors
    /// If the geometry is not valid there, or the degree of the value is beyond the limit of a case.
    pub fn model_at(&self, special: &SpecialValue) -> Result<Model> {
        let (name, value) = (&self.parameter, special.value.to_string());
        let options = MeshOptions { set: vec![(name.clone(), value.clone())], ..MeshOptions::default() };
        let mut model = self
            .case
            .clone()
            .model(&options, &())
            .map_err(|error| error.at(format!("at {name} = {}", excerpt(&value))))?;
        model.title = Some(format!("{} at {name} = {value}", self.title.as_deref().unwrap_or("The family")));
        if self.space.vertex_smoothness.is_none() && self.space.vanish.is_none() {
            model.expectations.push(Expectation {
                setting: self.space,
                branch: special.branch,
                dimensions: [(self.degree, special.dimension)].into(),
                ..Expectation::default()
            });
        }
        Ok(model)
    }
}

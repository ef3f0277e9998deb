//! `verify`

use rayon::prelude::*;

use super::MeshOptions;
use super::hilbert::telling_degrees;
use super::nearby::Counted;
use crate::error::{Error, Result};
use crate::input::Origin;
use crate::limits;
use crate::mesh::Domain;
use crate::progress::{Progress, check_stop};
use crate::space::{Space, SpaceChoice};
use crate::verify::{Formula, FormulaFn, Plan, Verdict, verify};

/// What [`Verification::run`] compares beyond each case's own expectations.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// What is done to every case first.
    pub mesh: MeshOptions,
    /// The space whose constructions are held against the definition.
    pub space: SpaceChoice,
    /// `None` for a range that suits each case.
    pub degrees: Option<Vec<usize>>,
    /// A dimension formula over d, D0, kappa, vertices and the other names of `docs/verify.md`, or a relation such as
    /// `dim >= schumaker`.
    pub formula: Option<String>,
    /// A formula that is code, in place of that text. It is held against single degrees only.
    pub formula_fn: Option<FormulaFn>,
    /// Proves the formula for every degree from this one on, or finds the least at which it fails.
    pub all_degrees_from: Option<usize>,
}

impl VerifyOptions {
    fn chosen_formula(&self) -> Result<Option<Formula>> {
        match (&self.formula, &self.formula_fn) {
            (text, None) => text.as_deref().map(Formula::parse).transpose(),
            (Some(_), Some(_)) => Err(Error::new("there is a text and a function", "give one of them")),
            (None, Some(_)) if self.all_degrees_from.is_some() => {
                Err(Error::new("a function cannot be proved for every degree", "write it as text, or end the range"))
            }
            (None, Some(function)) => Ok(Some(function.clone().into())),
        }
    }
}

/// The verdicts on a catalog of cases.
///
/// ```
/// use isoglue::{Origin, Verification, VerifyOptions};
/// let mut options = VerifyOptions::default();
/// options.degrees = Some(vec![3]);
/// options.formula = Some("D0 + 2*d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa".into());
/// let verification = Verification::run(&Origin::gather(&["paper"])?, &options, &())?;
/// assert_eq!((verification.cases().len(), verification.mismatched()), (12, 0));
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) plan: Plan,
    cases: Vec<(String, Result<Verdict>)>,
}

/// Passes on the notices of one case, while the progress line counts all cases.
struct Unstaged<'a>(&'a dyn Progress);

impl Progress for Unstaged<'_> {
    fn note(&self, text: &str) {
        self.0.note(text);
    }

    fn warn(&self, text: &str) {
        self.0.warn(text);
    }

    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

/// The spaces on whose dimensions a verdict rests.
fn counted(verdict: &Verdict, plan: &Plan) -> Vec<Counted> {
    let single = verdict.dimensions.iter().map(|(&(choice, degree), &dimension)| Counted { choice, degree, dimension });
    let onwards = verdict.series.iter().flat_map(|series| telling_degrees(series, plan.setting));
    let is_new = |space: &Counted| {
        Some(space.degree) >= plan.onwards && !verdict.dimensions.contains_key(&(space.choice, space.degree))
    };
    single.chain(onwards.filter(is_new)).collect()
}

impl Verification {
    /// Holds each case's expectations, every construction and the formula against the definition.
    /// A case that cannot be read is recorded, and the others go on.
    ///
    /// # Errors
    /// If the formula is malformed, or it or the space applies to none of the cases.
    pub fn run(origins: &[Origin], options: &VerifyOptions, progress: &dyn Progress) -> Result<Self> {
        let formula = options.chosen_formula().map_err(|error| error.at("--formula"))?;
        if let Some(first) = options.all_degrees_from {
            limits::LATE_DEGREE.check(first)?;
            options.space.check_all_degrees()?;
            if formula.is_none() {
                let remedy = "pass one with --formula, or end the range; hilbert gives the dimension at every degree";
                return Err(Error::new("a range without an end needs a formula to prove", remedy).at("-d"));
            }
        }
        let (degrees, onwards) = (options.degrees.clone(), options.all_degrees_from);
        let plan = Plan { setting: options.space, degrees, formula, onwards };
        let verdict = |origin: &Origin| {
            check_stop(progress)?;
            let case = origin.read()?;
            let stated = case.expectations.len();
            let note = |kept: usize| {
                if kept < stated {
                    let name = origin.name();
                    progress.note(&format!("{name}: the options change the case, so its expectations are not used"));
                }
            };
            let model = case.any_model(&options.mesh, progress)?;
            note(model.expectations.len());
            let asked = plan.degrees.iter().flatten().map(|&degree| (plan.setting, degree));
            let stated = model.expectations.iter().flat_map(|each| each.dimensions.keys().map(|&d| (each.setting, d)));
            let full = asked.chain(stated).filter(|task| task.0.space == Space::Full);
            model.admit_surface(&full.collect::<Vec<_>>(), &Unstaged(progress))?;
            let verdict = model.named(verify(model.mesh.as_either(), &model.expectations, &plan, progress))?;
            model.estimate(&counted(&verdict, &plan), &Unstaged(progress)).map(|_| verdict)
        };
        progress.begin("cases", origins.len());
        let cases = origins
            .par_iter()
            .map(|origin| (origin.name(), verdict(origin)))
            .inspect(|_| progress.advance(1))
            .collect();
        check_stop(progress)?;
        let verification = Self { plan, cases };
        verification.check_not_vacuous().map(|()| verification)
    }

    /// A run without failures must have tested what was asked for.
    fn check_not_vacuous(&self) -> Result<()> {
        if self.mismatched() + self.unreadable() > 0 {
            return Ok(());
        }
        let is_asked = self.plan.degrees.is_some() || self.plan.setting != SpaceChoice::default();
        if is_asked && self.count(|verdict| verdict.planned > 0) == 0 {
            return Err(Error::new(
                format!("no case admits the {} space at these degrees", self.plan.setting),
                "choose degrees from the geometry degree up, and a space that fits the elements",
            ));
        }
        if self.formula_cases() == Some(0) {
            let remedy = "the invariants of an interface exist for two planar elements only, kappa up to geometry degree 2, \
                          schumaker for straight triangles, cells and faces for volumes, holes and components for all but volumes, \
                          and knots where all patches have equally many";
            let example = self.cases.iter().find_map(|(name, verdict)| {
                Some(format!("; in {name}, {}", verdict.as_ref().ok()?.undefined.as_ref()?))
            });
            let cause =
                format!("the formula's invariants are defined for none of the cases{}", example.unwrap_or_default());
            return Err(Error::new(cause, remedy).at("--formula"));
        }
        Ok(())
    }

    /// Each case's name, with its verdict or the reason why it has none.
    pub fn cases(&self) -> &[(String, Result<Verdict>)] {
        &self.cases
    }

    fn count(&self, holds: impl Fn(&Verdict) -> bool) -> usize {
        self.cases.iter().filter(|(_, result)| result.as_ref().is_ok_and(&holds)).count()
    }

    /// How many cases have a mismatch.
    pub fn mismatched(&self) -> usize {
        self.count(|verdict| !verdict.mismatches.is_empty())
    }

    /// How many are bad input.
    pub fn unreadable(&self) -> usize {
        self.cases.len() - self.count(|_| true)
    }

    /// How many values were compared.
    pub fn comparisons(&self) -> usize {
        self.cases.iter().flat_map(|(_, result)| result).map(|verdict| verdict.comparisons).sum()
    }

    /// On how many cases the formula is proved for every degree, if that was asked for.
    pub fn proved(&self) -> Option<usize> {
        self.plan.onwards.map(|_| self.count(|verdict| verdict.proved_from.is_some()))
    }

    /// To how many cases the formula applied, if there is one.
    pub fn formula_cases(&self) -> Option<usize> {
        self.plan.formula.as_ref().map(|_| self.count(|verdict| verdict.formula_applied))
    }
}

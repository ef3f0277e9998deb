//! A formula that is code.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::{DIMENSION, check_name};
use crate::algebra::Rational;
use crate::error::{Error, Result};

type Objection = dyn Fn(&[Rational], &Rational) -> Result<Option<String>> + Send + Sync + RefUnwindSafe;

/// A dimension formula as a function of named invariants, for [`VerifyOptions::formula_fn`](crate::VerifyOptions) and
/// [`Campaign::formula_fn`](crate::Campaign::formula_fn). The names are those of `docs/verify.md`.
///
/// ```
/// use isoglue::{Campaign, FormulaFn};
/// let bound = FormulaFn::claiming("a lower bound", &["dim", "D0"], |values| Ok(values[0] > values[1]))?;
/// assert_eq!(Campaign::new(1, 10).degrees([3]).formula_fn(bound).run()?.failures(), 0);
/// let wrong = FormulaFn::giving("the interior alone", &["D0"], |values| Ok(values[0].clone()))?;
/// assert_eq!(Campaign::new(1, 10).degrees([3]).formula_fn(wrong).run()?.failures(), 10);
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone)]
pub struct FormulaFn {
    pub(super) title: String,
    pub(super) names: Vec<String>,
    /// From the values of the names and the dimension, what the formula says instead.
    pub(super) objection: Arc<Objection>,
}

impl FormulaFn {
    /// `function` gives the dimension from the values of `names`, in their order. Reports call it `title`, and shards
    /// are merged only if that is the same.
    ///
    /// # Errors
    /// If a name is unknown, or is `dim`.
    pub fn giving(
        title: &str,
        names: &[impl AsRef<str>],
        function: impl Fn(&[Rational]) -> Result<Rational> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        let objection = move |values: &[Rational], dimension: &Rational| {
            function(values).map(|given| (given != *dimension).then(|| format!("the formula gives {given}")))
        };
        Self::new(title, names, false, Arc::new(objection))
    }

    /// The same for a function that says whether a claim about `dim` holds.
    ///
    /// # Errors
    /// If a name is unknown, or none is `dim`.
    pub fn claiming(
        title: &str,
        names: &[impl AsRef<str>],
        function: impl Fn(&[Rational]) -> Result<bool> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        let objection = move |values: &[Rational], dimension: &Rational| {
            function(values).map(|holds| (!holds).then(|| format!("the formula demands dim != {dimension}")))
        };
        Self::new(title, names, true, Arc::new(objection))
    }

    fn new(title: &str, names: &[impl AsRef<str>], is_claim: bool, objection: Arc<Objection>) -> Result<Self> {
        let names: Vec<String> = names.iter().map(|name| name.as_ref().into()).collect();
        names.iter().try_for_each(|name| check_name(name))?;
        if names.iter().any(|name| name == DIMENSION) != is_claim {
            let cause = "the function says nothing about the dimension";
            return Err(Error::new(cause, "let it give the dimension without `dim`, or test `dim`"));
        }
        Ok(Self { title: title.into(), names, objection })
    }
}

impl fmt::Debug for FormulaFn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormulaFn").field("title", &self.title).field("names", &self.names).finish_non_exhaustive()
    }
}

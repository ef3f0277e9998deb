//! Whether a claim holds at every degree from one on.

use std::collections::BTreeMap;

use super::run::{OnRun, Run};
use super::{DIMENSION, Statement};
use crate::algebra::{Rational, Ring, Sequence, count};
use crate::error::{Error, Result};
use crate::progress::{Progress, check_stop};

/// The runs that one decision may make.
const MOST_RUNS: usize = 100_000;

/// The least degree at which a claim fails.
#[derive(Clone, Debug)]
pub(crate) struct Refutation {
    pub degree: Rational,
    pub dimension: Rational,
    /// As from [`Statement::objection`].
    pub objection: String,
}

impl Statement<'_> {
    /// `None` if the claim holds at every degree from `first` on.
    ///
    /// The degrees are parted into runs on which the differences of the sides keep their signs, so that the first degree
    /// of a run speaks for all of it. Runs are taken by their first degrees, and so the first failure is the least.
    pub fn refute(&self, dimensions: &Sequence, first: usize, progress: &dyn Progress) -> Result<Option<Refutation>> {
        let mut names = self.invariants.clone();
        names.insert(DIMENSION, dimensions.clone());
        let all = Run { first: count(first), step: Rational::one(), length: None };
        let (mut open, mut made) = (BTreeMap::from([(all.first.clone(), all)]), 0);
        while let Some((degree, run)) = open.pop_first() {
            check_stop(progress)?;
            let dimension = dimensions.at(&degree);
            let objection = self.objection_at(&degree, &dimension);
            if let Some(objection) = objection.map_err(|error| error.at(format!("--formula at d = {degree}")))? {
                return Ok(Some(Refutation { degree, dimension, objection }));
            }
            let parts = self.undecided_parts(&run, &names).map_err(|error| error.at("--formula"))?;
            made += parts.len();
            if made > MOST_RUNS {
                let cause = format!(
                    "the formula holds up to d = {degree}, but cannot be decided for every degree in {MOST_RUNS} cases"
                );
                return Err(Error::new(cause, "use floors with shorter periods").at("--formula"));
            }
            open.extend(parts.into_iter().map(|part| (part.first.clone(), part)));
        }
        Ok(None)
    }

    /// The parts of a run for which its first degree does not speak.
    fn undecided_parts(&self, run: &Run, names: &BTreeMap<&str, Sequence>) -> Result<Vec<Run>> {
        let meaning = OnRun::new(run.clone(), names);
        let sides = self.formula.sides.iter().map(|side| side.evaluate(&meaning)).collect::<Result<Vec<_>>>()?;
        for both in sides.windows(2) {
            meaning.sign(&both[0].minus(&both[1]));
        }
        let (front, classes) = match meaning.periodic.into_inner() {
            Some((front, period)) => {
                // One more than the limit shows that it is passed.
                let residues = (0..=MOST_RUNS).map(count::<Rational>).take_while(|residue| *residue < period);
                let classes = residues.filter_map(|residue| front.part(&residue, &period)).collect();
                (front, classes)
            }
            None => (meaning.run.into_inner(), Vec::new()),
        };
        Ok(classes.into_iter().chain(front.length.and_then(|length| run.part(&length, &Rational::one()))).collect())
    }
}

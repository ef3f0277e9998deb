//! Fuzzing: regular pairs from every stratum and meshes in special positions, each held against the definition.

mod curving;
mod draw;
mod filter;
mod layout;
mod mesh;
mod nets;
mod pair;
mod recipe;
mod report;
mod run;
mod sample;
mod shrink;
mod sketch;
mod stratum;
mod table;
mod trial;

use std::collections::BTreeMap;

use filter::Filter;
pub use filter::Meshes;
pub(crate) use report::Tally;
pub use report::{Counterexample, Report};
pub use table::Observation;
pub(crate) use table::Table;
use trial::Tamper;

use super::{Formula, FormulaFn};
use crate::bernstein::Shape;
use crate::error::{Error, Result};
use crate::interface::{Branch, EdgeCase, Stratum};
use crate::limits;
use crate::progress::Progress;
use crate::space::sorted_set;

/// Raised whenever the same seed starts to give other samples, so that such shards are not merged.
const GENERATOR: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Check {
    Dimension,
    Basis,
    EveryBasis,
}

impl Check {
    fn name(self) -> &'static str {
        match self {
            Self::Dimension => "dimension",
            Self::Basis => "basis",
            Self::EveryBasis => "every-basis",
        }
    }
}

/// A fuzzing campaign, by default of C^1 on quadratic pairs. Sample number k depends on the settings and k alone.
///
/// ```
/// let report = isoglue::Campaign::new(1, 50).degrees([3, 4]).formula("D0 + 2*d - 1")?.run()?;
/// assert_eq!(report.counterexample().map(|found| found.degree), Some(3));
///
/// let stars = isoglue::Campaign::new(1, 10).meshes(isoglue::Meshes::Stars).straight().smoothness([2]);
/// assert_eq!(stars.degrees([3, 4]).formula("schumaker")?.run()?.failures(), 0);
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Campaign {
    seed: u64,
    count: u64,
    degrees: Vec<usize>,
    orders: Vec<usize>,
    check: Check,
    tabulates: bool,
    formula: Option<Formula>,
    filter: Filter,
    /// I and N of `--shard I/N`.
    shard: (u64, u64),
    tamper: Tamper,
}

impl Campaign {
    /// `count` pairs at the degrees 2 to 8, with counts and bases checked.
    pub fn new(seed: u64, count: u64) -> Self {
        Self {
            seed,
            count,
            degrees: (2..=8).collect(),
            orders: vec![1],
            check: Check::Basis,
            tabulates: false,
            formula: None,
            filter: Filter::default(),
            shard: (1, 1),
            tamper: |_, _| {},
        }
    }

    /// Chooses the spline degrees.
    pub fn degrees(self, degrees: impl IntoIterator<Item = usize>) -> Self {
        Self { degrees: sorted_set(degrees), ..self }
    }

    /// Chooses the orders r, instead of 1. Each sample is checked at all of them.
    pub fn smoothness(self, orders: impl IntoIterator<Item = usize>) -> Self {
        Self { orders: sorted_set(orders), ..self }
    }

    /// Chooses what is drawn, instead of pairs.
    pub fn meshes(mut self, meshes: Meshes) -> Self {
        self.filter.meshes = meshes;
        self
    }

    /// Draws elements of geometry degree 1: triangles, unless [`Campaign::kinds`] names others.
    pub fn straight(mut self) -> Self {
        self.filter.geometry_degrees = vec![1];
        self.filter.prefers_triangles = true;
        self
    }

    /// Compares the counts only, which is much faster than verifying the bases.
    pub fn dimensions_only(self) -> Self {
        Self { check: Check::Dimension, ..self }
    }

    /// Verifies each sample's bases at every degree, instead of at one of them in turn.
    pub fn every_basis(self) -> Self {
        Self { check: Check::EveryBasis, ..self }
    }

    /// Also proves the dimension polynomial of each sample, for [`Report::observations`].
    pub fn tabulated(self) -> Self {
        Self { tabulates: true, ..self }
    }

    /// Also holds a dimension formula, or an inequality such as `dim >= schumaker`, against the definition.
    ///
    /// # Errors
    /// If the formula is malformed or uses an unknown name.
    pub fn formula(self, formula: &str) -> Result<Self> {
        Ok(Self { formula: Some(Formula::parse(formula)?), ..self })
    }

    /// As [`Campaign::formula`], for one that is code.
    pub fn formula_fn(self, formula: FormulaFn) -> Self {
        Self { formula: Some(formula.into()), ..self }
    }

    /// Draws only pairs of these shapes, in either order, or meshes with exactly these shapes. None admits all.
    pub fn kinds(mut self, kinds: impl IntoIterator<Item = [Shape; 2]>) -> Self {
        self.filter.kinds = sorted_set(kinds.into_iter().map(|[a, b]| a.sigma() + b.sigma()));
        self
    }

    /// Draws only pairs of these cases, or meshes with such an interface. None admits all.
    pub fn cases(mut self, cases: impl IntoIterator<Item = EdgeCase>) -> Self {
        self.filter.cases = cases.into_iter().collect();
        self
    }

    /// Draws only pairs of these branches, or meshes with such an interface. None admits all.
    pub fn branches(mut self, branches: impl IntoIterator<Item = Branch>) -> Self {
        self.filter.branches = branches.into_iter().collect();
        self
    }

    /// Draws elements of these geometry degrees, instead of quadratic ones.
    ///
    /// # Errors
    /// Unless there are some, and all are from 1 to 4.
    pub fn geometry_degrees(mut self, degrees: impl IntoIterator<Item = usize>) -> Result<Self> {
        let degrees = sorted_set(degrees);
        if degrees.first().is_none_or(|&lowest| lowest == 0) {
            return Err(Error::new("there is no geometry degree 0", "choose from 1 to 4"));
        }
        limits::FUZZ_GEOMETRY_DEGREE.check(degrees[degrees.len() - 1])?;
        self.filter.geometry_degrees = degrees;
        Ok(self)
    }

    /// Runs only every `count`-th sample, from the `number`-th on. [`Report::merge`] joins the shards.
    ///
    /// # Errors
    /// Unless `number` is from 1 to `count`.
    pub fn shard(self, number: u64, count: u64) -> Result<Self> {
        if !(1..=count).contains(&number) {
            return Err(Error::new(
                format!("`{number}/{count}` is no shard"),
                "write I/N with I from 1 to N, as in 2/4",
            ));
        }
        Ok(Self { shard: (number, count), ..self })
    }

    /// Runs the campaign on rayon's threads.
    ///
    /// # Errors
    /// If no degree suits the samples, none satisfies the filters, an order is above the limit, or the formula
    /// cannot be evaluated on a sample.
    pub fn run(&self) -> Result<Report> {
        self.run_with(&())
    }

    /// Runs until the samples are done or `progress` says to stop, and then reports what it has.
    ///
    /// # Errors
    /// As for [`Campaign::run`].
    pub fn run_with(&self, progress: &dyn Progress) -> Result<Report> {
        let highest = self.filter.geometry_degrees.iter().copied().max().unwrap_or(1);
        let top = self.degrees.last().copied().unwrap_or(0);
        limits::DEGREE.check(top)?;
        if top < highest {
            return Err(Error::new(
                format!("every degree is below the geometry degree {highest}"),
                format!("choose a degree of at least {highest}"),
            ));
        }
        let order = self.orders.last().ok_or_else(|| Error::new("there is no smoothness", "choose at least one"))?;
        limits::SMOOTHNESS.check(*order)?;
        run::run(self, progress)
    }

    /// Those that format 1 lacks are left out at their defaults.
    fn settings(&self) -> BTreeMap<String, String> {
        fn list<T: Ord + ToString>(items: impl IntoIterator<Item = T>) -> String {
            items
                .into_iter()
                .collect::<std::collections::BTreeSet<T>>()
                .iter()
                .map(T::to_string)
                .collect::<Vec<_>>()
                .join(",")
        }
        let settings = [
            ("generator", GENERATOR.to_string()),
            ("seed", self.seed.to_string()),
            ("count", self.count.to_string()),
            ("degrees", list(&self.degrees)),
            ("smoothness", if self.orders == [1] { String::new() } else { list(&self.orders) }),
            ("meshes", list(Some(self.filter.meshes.to_string()).filter(|_| self.filter.meshes != Meshes::Pairs))),
            ("tabulate", if self.tabulates { "yes".into() } else { String::new() }),
            ("check", self.check.name().into()),
            ("formula", self.formula.as_ref().map(|formula| formula.text.clone()).unwrap_or_default()),
            ("kinds", list(self.filter.named_kinds().iter().map(|&quads| Stratum::KINDS[quads]))),
            ("case", list(&self.filter.cases)),
            ("branch", list(&self.filter.branches)),
            ("geometry-degree", list(&self.filter.geometry_degrees)),
        ];
        settings.into_iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| (name.into(), value)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Ring;

    #[test]
    fn a_wrong_sign_in_one_branch_is_caught() {
        let tamper: Tamper = |stratum, functions| {
            if stratum.to_string().contains("eq28") {
                let function = &mut functions[functions.len() - 1].function;
                function.eta[1] = function.eta[1].negated();
            }
        };
        let report = Campaign { tamper, ..Campaign::new(1, 150).degrees([3, 4]) }.run().unwrap();
        assert!(report.failures() > 0);
        for (name, tally) in &report.strata {
            assert_eq!(tally.failures, if name.contains("eq28") { tally.pairs } else { 0 }, "{name}");
        }
        let found = report.counterexample().unwrap();
        assert!(found.degree == 3 && found.reason.contains("is not C^1"), "{found:?}");
    }

    #[test]
    fn a_fault_at_one_degree_is_caught_in_every_sample_only_if_every_basis_is_checked() {
        // A pair has at most 2d + 2 interface functions, and at least 2d - 4.
        let tamper: Tamper = |_, functions| {
            if functions.len() > 6 {
                functions[1] = functions[0].clone();
            }
        };
        let campaign = Campaign { tamper, ..Campaign::new(1, 40).degrees([2, 6]) };
        assert_eq!((campaign.run().unwrap().failures(), campaign.every_basis().run().unwrap().failures()), (20, 40));
    }

    #[test]
    fn large_numbers_stay_in_the_gluing_functions() {
        let sampler = sample::Sampler::new(Filter::default(), &[1]).unwrap();
        let large = (0..400).map(|k| sampler.sample(1, k)).filter(|it| it.blueprint.flavour == sample::Flavour::Large);
        let height = |sample: sample::Sample| {
            let sample::Subject::Pair { interface, .. } = sample.subject else { unreachable!() };
            let coefficients = interface.gluing.alpha.iter().flat_map(|alpha| alpha.coefficients());
            crate::algebra::primitive_integers(coefficients).iter().map(|c| c.to_string().len()).max().unwrap()
        };
        let digits: Vec<usize> = large.map(height).collect();
        assert!(digits.len() > 10 && digits.iter().all(|&digits| digits > 18), "{digits:?}");
    }

    #[test]
    fn a_stopped_campaign_says_so() {
        struct Stop;
        impl Progress for Stop {
            fn should_stop(&self) -> bool {
                true
            }
        }
        let report = Campaign::new(1, u64::MAX).run_with(&Stop).unwrap();
        assert!(report.interrupted && report.pairs() == 0);
    }
}

//! The special situations of a quadratic pair, and their equations.

use std::collections::VecDeque;

use super::criteria::Criteria;
use super::walk::Verdict;
use crate::algebra::multivariate::Multivariate;
use crate::interface::{Branch, EdgeCase};

/// What makes a pair special. It prints as the words after "where".
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Condition {
    Straight,
    Uniform,
    CommonFactor(usize),
    BetaDivides,
    DegreesDrop(i64),
    /// A determinant vanishes, so that this branch applies.
    Determinant(Branch),
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Straight => write!(f, "the edge becomes straight"),
            Self::Uniform => write!(f, "the edge becomes uniform"),
            Self::CommonFactor(degree) => write!(f, "alpha~_1 and alpha~_2 share a factor of degree {degree}"),
            Self::BetaDivides => write!(f, "beta divides both alpha~_l"),
            Self::DegreesDrop(by) => write!(f, "the degrees of the alpha~_l drop by {by}"),
            Self::Determinant(Branch::Proposition3Part2) => write!(f, "the determinant of Proposition 3 vanishes"),
            Self::Determinant(Branch::Proposition5Part2) => write!(f, "the determinant of Proposition 5 vanishes"),
            Self::Determinant(_) => write!(f, "Lemma 9 replaces Lemma 8"),
        }
    }
}

/// Conditions that hold together, with their equations and what must not vanish for them to hold.
pub(super) struct Situation {
    pub conditions: Vec<Condition>,
    pub equations: Vec<Multivariate>,
    pub nonzero: Vec<Multivariate>,
}

/// The ways in which a part (1), or Lemma 8, gives way.
pub(super) fn determinants(criteria: &Criteria, verdict: &Verdict) -> Vec<(Condition, Vec<Multivariate>)> {
    match verdict.branch {
        Branch::Proposition3Part1 => {
            vec![(Condition::Determinant(Branch::Proposition3Part2), vec![criteria.proposition3(verdict.top.0)])]
        }
        Branch::Proposition5Part1 => {
            vec![(Condition::Determinant(Branch::Proposition5Part2), criteria.proposition5(&verdict.gamma))]
        }
        Branch::Lemma8 => {
            criteria.lemma9(&verdict.gamma).map(|p| (Condition::Determinant(Branch::Lemma9), vec![p])).into()
        }
        _ => Vec::new(),
    }
}

/// Together they hold every regular pair that is not generic.
pub(super) fn situations(criteria: &Criteria, generic: &Verdict) -> VecDeque<Situation> {
    let (case, (excess, leader)) = (generic.branch.case(), generic.top);
    let mut all = VecDeque::new();
    let mut add =
        |condition, equations, nonzero| all.push_back(Situation { conditions: vec![condition], equations, nonzero });
    if case == EdgeCase::Parabola {
        add(Condition::Straight, vec![criteria.curvature()], Vec::new());
    }
    if case != EdgeCase::Uniform {
        add(Condition::Uniform, criteria.acceleration().into(), Vec::new());
    }
    let [m, n] = criteria.degrees(excess);
    for degree in generic.gamma_degree + 1..=m.min(n) {
        // The subresultant below is a multiple of the generic gamma, so its top coefficients decide.
        let below = criteria.subresultant(excess, degree - 1, leader);
        let equations = (generic.gamma_degree..degree).map(|power| below.coefficient(power)).collect();
        let exactly = (degree < m.max(n)).then(|| criteria.subresultant(excess, degree, leader).coefficient(degree));
        add(Condition::CommonFactor(degree), equations, exactly.into_iter().collect());
    }
    if case != EdgeCase::Uniform {
        add(Condition::BetaDivides, criteria.remainders().concat(), vec![criteria.products.beta.coefficient(2)]);
    }
    for lower in criteria.excesses().filter(|&lower| lower < excess) {
        add(
            Condition::DegreesDrop(excess - lower),
            (lower + 1..=excess).flat_map(|higher| criteria.tops(higher)).collect(),
            Vec::new(),
        );
    }
    determinants(criteria, generic)
        .into_iter()
        .for_each(|(condition, equations)| add(condition, equations, Vec::new()));
    all
}

impl Condition {
    /// Whether a part of the condition's equations is what the words say. Any other part lies on another locus.
    pub(super) fn describes(self, verdict: &Verdict, generic: &Verdict) -> bool {
        match self {
            Self::CommonFactor(degree) => verdict.gamma_degree == degree && verdict.top.0 == generic.top.0,
            Self::DegreesDrop(by) => verdict.top.0 == generic.top.0 - by,
            Self::Determinant(branch) => verdict.branch == branch,
            Self::Straight => verdict.branch.case() == EdgeCase::NonUniform,
            Self::BetaDivides => verdict.gamma_degree >= 2,
            Self::Uniform => true,
        }
    }
}

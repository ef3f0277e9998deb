//! Which case and branch of the two-element paper apply, and the count of Corollary 11.

use std::fmt;

use super::{Gluing, Proposition3, Proposition5, Proposition10};
use crate::algebra::{Field, Polynomial, Ring};

/// What kind of curve a quadratic interface is. It prints as `a`, `b` or `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum EdgeCase {
    /// Case (a): a uniformly parameterized line.
    Uniform,
    /// Case (b): a line that is not parameterized uniformly.
    NonUniform,
    /// Case (c): a parabola.
    Parabola,
}

/// The statement of the paper that describes the interface. It prints as in case files, such as `prop3-1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Branch {
    /// Proposition 3 (1).
    Proposition3Part1,
    /// Proposition 3 (2).
    Proposition3Part2,
    /// Proposition 5 (1).
    Proposition5Part1,
    /// Proposition 5 (2).
    Proposition5Part2,
    /// Proposition 10 with Lemma 8.
    Lemma8,
    /// Proposition 10 with Lemma 9.
    Lemma9,
}

impl EdgeCase {
    /// Every case.
    pub const ALL: &[Self] = &[Self::Uniform, Self::NonUniform, Self::Parabola];

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Uniform => "a uniformly parameterized line",
            Self::NonUniform => "a non-uniformly parameterized line",
            Self::Parabola => "a parabola",
        }
    }
}

impl Branch {
    /// Every branch.
    pub const ALL: &[Self] = &[
        Self::Proposition3Part1,
        Self::Proposition3Part2,
        Self::Proposition5Part1,
        Self::Proposition5Part2,
        Self::Lemma8,
        Self::Lemma9,
    ];

    /// The case that the branch belongs to.
    pub fn case(self) -> EdgeCase {
        match self {
            Self::Proposition3Part1 | Self::Proposition3Part2 => EdgeCase::Uniform,
            Self::Proposition5Part1 | Self::Proposition5Part2 => EdgeCase::NonUniform,
            Self::Lemma8 | Self::Lemma9 => EdgeCase::Parabola,
        }
    }

    /// kappa of Corollary 11.
    pub fn kappa(self) -> usize {
        usize::from(!matches!(self, Self::Proposition3Part1 | Self::Proposition5Part1))
    }

    pub(crate) fn citation(self) -> &'static str {
        match self {
            Self::Proposition3Part1 => "Proposition 3 (1)",
            Self::Proposition3Part2 => "Proposition 3 (2)",
            Self::Proposition5Part1 => "Proposition 5 (1)",
            Self::Proposition5Part2 => "Proposition 5 (2)",
            Self::Lemma8 => "Lemma 8",
            Self::Lemma9 => "Lemma 9",
        }
    }
}

impl fmt::Display for EdgeCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uniform => "a",
            Self::NonUniform => "b",
            Self::Parabola => "c",
        })
    }
}

impl fmt::Display for Branch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proposition3Part1 => "prop3-1",
            Self::Proposition3Part2 => "prop3-2",
            Self::Proposition5Part1 => "prop5-1",
            Self::Proposition5Part2 => "prop5-2",
            Self::Lemma8 => "lemma8",
            Self::Lemma9 => "lemma9",
        })
    }
}

/// The tau-hat and omega-hat that one free parameter mu multiplies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remainders<F> {
    pub tau: Polynomial<F>,
    pub omega: Polynomial<F>,
}

/// A case of Section 4.2, with the data of its test.
#[derive(Clone, Debug)]
pub(crate) enum Classification<F> {
    Uniform(Proposition3<F>),
    NonUniform(Proposition5<F>),
    Parabola(Proposition10<F>),
}

impl<F: Field> Classification<F> {
    /// The elements must be planar and at most quadratic.
    pub fn new(gluing: &Gluing<F>) -> Self {
        let tangent = &gluing.products.tangent;
        let [start, change] = [0, 1].map(|power| [0, 1].map(|c| tangent[c].coefficient(power)));
        if change.iter().all(F::is_zero) {
            Self::Uniform(Proposition3::new(gluing))
        } else if crate::element::cross(&start, &change).is_zero() {
            Self::NonUniform(Proposition5::new(gluing))
        } else {
            Self::Parabola(Proposition10::new(gluing))
        }
    }

    pub fn branch(&self) -> Branch {
        match self {
            Self::Uniform(test) if test.determinant.is_zero() => Branch::Proposition3Part2,
            Self::Uniform(_) => Branch::Proposition3Part1,
            Self::NonUniform(test) if test.determinant.is_zero() => Branch::Proposition5Part2,
            Self::NonUniform(_) => Branch::Proposition5Part1,
            Self::Parabola(Proposition10::Lemma8 { .. }) => Branch::Lemma8,
            Self::Parabola(Proposition10::Lemma9(_)) => Branch::Lemma9,
        }
    }

    /// The finer label: a sub-case of Lemma 9, or `uncoupled` where theta and omega are independent in a part (2).
    pub fn subcase(&self) -> Option<&'static str> {
        match self {
            Self::Uniform(Proposition3 { b, .. }) | Self::NonUniform(Proposition5 { b, .. }) => {
                b.iter().all(Ring::is_zero).then_some("uncoupled")
            }
            Self::Parabola(Proposition10::Lemma8 { .. }) => None,
            Self::Parabola(Proposition10::Lemma9(lemma)) => Some(lemma.name()),
        }
    }

    /// What mu_1 and mu_2 multiply. In Case (a) beta is a constant, and there are no remainders.
    pub fn remainders(&self, gluing: &Gluing<F>) -> Vec<Remainders<F>> {
        match self {
            Self::Uniform(_) => Vec::new(),
            Self::NonUniform(proposition) => proposition.remainders(),
            Self::Parabola(proposition) => proposition.remainders(gluing),
        }
    }

    /// Corollary 11: the dimension is `D_0 + 2d` plus this, for d >= 2.
    pub fn corollary11(&self, gluing: &Gluing<F>) -> i64 {
        let side = |l: usize| gluing.sigma(l) - gluing.alpha[l].deg();
        side(0).min(side(1)) + self.branch().kappa() as i64
    }
}

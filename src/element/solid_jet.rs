//! The exact value, gradient and Hessian in space of a polynomial on a cell.

use super::{Jacobian, Parameters, SolidNet};
use crate::algebra::{Rational, Ring, dot};

/// A function of three variables to second order at a point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SolidJet {
    pub value: Rational,
    pub gradient: [Rational; 3],
    pub hessian: [[Rational; 3]; 3],
}

impl SolidJet {
    fn from_fn(value: Rational, first: impl Fn(usize) -> Rational, second: impl Fn(usize, usize) -> Rational) -> Self {
        Self { value, gradient: [0, 1, 2].map(first), hessian: [0, 1, 2].map(|a| [0, 1, 2].map(|b| second(a, b))) }
    }

    /// Applies a linear form to each entry of some jets.
    fn combination<'a>(weights: impl Iterator<Item = &'a Rational> + Clone, jets: &'a [Self]) -> Self {
        Self::from_fn(
            dot(weights.clone(), jets.iter().map(|jet| &jet.value)),
            |a| dot(weights.clone(), jets.iter().map(|jet| &jet.gradient[a])),
            |a, b| dot(weights.clone(), jets.iter().map(|jet| &jet.hessian[a][b])),
        )
    }

    fn zip(&self, other: &Self, entry: fn(&Rational, &Rational) -> Rational) -> Self {
        Self::from_fn(
            entry(&self.value, &other.value),
            |a| entry(&self.gradient[a], &other.gradient[a]),
            |a, b| entry(&self.hessian[a][b], &other.hessian[a][b]),
        )
    }
}

impl Ring for SolidJet {
    fn from_i64(value: i64) -> Self {
        Self::from_fn(value.into(), |_| Rational::zero(), |_, _| Rational::zero())
    }
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.zip(other, Rational::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.zip(other, Rational::minus)
    }
    fn times(&self, other: &Self) -> Self {
        let (f, g) = (self, other);
        Self::from_fn(
            &f.value * &g.value,
            |a| dot([&f.gradient[a], &f.value], [&g.value, &g.gradient[a]]),
            |a, b| {
                dot(
                    [&f.hessian[a][b], &f.gradient[a], &f.gradient[b], &f.value],
                    [&g.value, &g.gradient[b], &g.gradient[a], &g.hessian[a][b]],
                )
            },
        )
    }
}

impl SolidNet {
    /// The jet by x, y and z of the function with these Bernstein coefficients.
    pub fn jet(&self, degree: usize, coefficients: &[Rational], at: &Parameters) -> SolidJet {
        let variables =
            [0, 1, 2].map(|k| SolidJet::from_fn(at[k].clone(), |a| i64::from(a == k).into(), |_, _| Rational::zero()));
        let own = SolidJet::combination(coefficients.iter(), &self.solid.bernstein(degree, &variables));
        let bernstein = self.solid.bernstein(self.degree, &variables);
        let map = [0, 1, 2].map(|c| SolidJet::combination(self.points.iter().map(|point| &point.0[c]), &bernstein));
        let Jacobian { determinant, adjugate } =
            Jacobian::new(&[0, 1, 2].map(|a| map.each_ref().map(|x| x.gradient[a].clone())));
        // Row c has the derivatives of the parameters by coordinate c.
        let inverse = [0, 1, 2].map(|c| adjugate.each_ref().map(|row| &row[c] / &determinant));
        let gradient = inverse.each_ref().map(|row| dot(row, &own.gradient));
        // What the curvature of the map adds to the second derivatives is taken away first.
        let flat = own.minus(&SolidJet::combination(gradient.iter(), &map)).hessian;
        let second = |a: usize, b: usize| dot(&inverse[a], &flat.each_ref().map(|row| dot(row, &inverse[b])));
        SolidJet::from_fn(own.value, |c| gradient[c].clone(), second)
    }
}

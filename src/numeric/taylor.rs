//! Truncated Taylor series in two variables: automatic differentiation.

use std::ops::{Add, Mul, Neg};

use crate::space::Jet;

/// The coefficients of 1; x, y; x^2, xy, y^2; ... `LEN` is 1, 6 or 15 for the orders 0, 2 and 4.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taylor<const LEN: usize>(pub [f64; LEN]);

impl<const LEN: usize> Taylor<LEN> {
    pub const ORDER: usize = (8 * LEN + 1).isqrt() / 2 - 1;

    pub fn constant(value: f64) -> Self {
        let mut series = [0.0; LEN];
        series[0] = value;
        Self(series)
    }

    pub fn variable(axis: usize, value: f64) -> Self {
        let mut series = Self::constant(value);
        series.0.get_mut(1 + axis).into_iter().for_each(|slope| *slope = 1.0);
        series
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|c| c * factor))
    }

    pub fn is_finite(&self) -> bool {
        self.0.iter().all(|c| c.is_finite())
    }

    /// `g(self)`, given the Taylor coefficients of g at this series' value.
    pub fn compose(self, outer: [f64; 5]) -> Self {
        if Self::ORDER == 0 {
            return Self::constant(outer[0]);
        }
        let mut step = self;
        step.0[0] = 0.0;
        let top = step.scaled(outer[Self::ORDER]) + Self::constant(outer[Self::ORDER - 1]);
        outer[..Self::ORDER - 1].iter().rev().fold(top, |sum, &c| sum * step + Self::constant(c))
    }

    pub fn whole_power(self, exponent: usize) -> Self {
        match exponent {
            0 => Self::constant(1.0),
            1 => self,
            _ if exponent % 2 == 1 => self.whole_power(exponent - 1) * self,
            _ => (self * self).whole_power(exponent / 2),
        }
    }

    pub fn power(self, exponent: f64) -> Self {
        let (base, mut binomial) = (self.0[0], 1.0);
        self.compose(std::array::from_fn(|k| {
            let coefficient = if k <= Self::ORDER { binomial * base.powf(exponent - k as f64) } else { 0.0 };
            binomial *= (exponent - k as f64) / (k + 1) as f64;
            coefficient
        }))
    }
}

impl Taylor<6> {
    pub fn jet(&self) -> Jet<f64> {
        let [value, x, y, xx, xy, yy] = self.0;
        Jet::from_entries([value, x, y, 2.0 * xx, xy, 2.0 * yy])
    }
}

impl Taylor<15> {
    /// `f_xxxx + 2 f_xxyy + f_yyyy`.
    pub fn bilaplacian(&self) -> f64 {
        24.0 * (self.0[10] + self.0[14]) + 8.0 * self.0[12]
    }
}

impl<const LEN: usize> Add for Taylor<LEN> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl<const LEN: usize> Neg for Taylor<LEN> {
    type Output = Self;
    fn neg(self) -> Self {
        self.scaled(-1.0)
    }
}

impl<const LEN: usize> Mul for Taylor<LEN> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let start = |order: usize| order * (order + 1) / 2;
        let mut product = [0.0; LEN];
        for m in 0..Self::ORDER + 1 {
            for n in 0..Self::ORDER + 1 - m {
                for i in 0..m + 1 {
                    for j in 0..n + 1 {
                        product[start(m + n) + i + j] += self.0[start(m) + i] * other.0[start(n) + j];
                    }
                }
            }
        }
        Self(product)
    }
}

//! Signs and digits of irrational numbers, from intervals that are narrowed until they decide.

use std::cmp::Ordering;

use super::generator::places;
use crate::algebra::{Integer, Rational, Ring};

/// The number, times a power of two, lies within `radius` of `centre`.
struct Ball {
    centre: Integer,
    radius: Integer,
}

impl Ball {
    /// By Horner's rule in fixed point, with the places of a level.
    fn around(number: &Integer, level: usize) -> Self {
        let places = places(level);
        let Some(element) = number.element() else { return Self { centre: number << places, radius: Integer::zero() } };
        let digits = element.generator.digits(level);
        let most = digits.abs() + Integer::one();
        let (leading, lower) = element.coefficients.split_last().expect("an irrational number has coefficients");
        let mut ball = Self::around(leading, level);
        for coefficient in lower.iter().rev() {
            // The generator's digits are off by less than 1, and each of the two shifts loses less than 1.
            let (next, spread) = (Self::around(coefficient, level), ball.centre.abs() + &ball.radius * &most);
            ball.radius = (&spread >> places) + Integer::from(2) + next.radius;
            ball.centre = (&(&ball.centre * digits) >> places) + next.centre;
        }
        ball
    }
}

/// The sign of an irrational number. It is not zero, so some level shows it.
pub fn sign(number: &Integer) -> Ordering {
    let mut balls = (0..).map(|level| Ball::around(number, level));
    balls.find(|ball| ball.centre.abs() > ball.radius).expect("there is no last level").centre.sign()
}

/// The value of a monotone step function at `numerator / denominator`, which must be irrational and so is at no step.
/// The function takes a numerator and a positive denominator, both ordinary.
pub fn rounded<T: PartialEq>(numerator: &Integer, denominator: &Integer, round: impl Fn(&Integer, &Integer) -> T) -> T {
    let at_level = |level: usize| {
        let (Ball { centre, radius }, below) = (Ball::around(numerator, level), denominator << places(level));
        Some(round(&(&centre - &radius), &below)).filter(|low| *low == round(&(&centre + &radius), &below))
    };
    (0..).find_map(at_level).expect("there is no last level")
}

/// The greatest ordinary integer up to a quotient by a positive ordinary integer.
pub fn floor(numerator: &Integer, denominator: &Integer) -> Integer {
    if numerator.is_irrational() {
        return rounded(numerator, denominator, floor);
    }
    (numerator - numerator.modulo(denominator)).exact_quotient(denominator)
}

impl Rational {
    /// A rational number that agrees with this one to so many significant bits or more: itself, if it is rational.
    pub(crate) fn approximation(&self, bits: u64) -> Self {
        if self.is_rational() {
            return self.clone();
        }
        let mut balls = (0..).map(|level| (Ball::around(self.above(), level), places(level)));
        let (ball, places) =
            balls.find(|(ball, _)| ball.centre.abs() > &ball.radius << (bits + 1)).expect("there is no last level");
        Self::from_integers(ball.centre, self.denominator() << places)
    }
}

//! A rational point of a conic, by Lagrange's descent, or the proof that it has none.

use malachite_base::num::arithmetic::traits::{Crt, ModSqrt};
use malachite_base::num::factorization::traits::Factor;
use malachite_nz::natural::Natural;

use super::dense;
use crate::algebra::number::{Integer, Rational, Ring, dot};

/// Why no point is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoPoint {
    /// There is none, over the reals or modulo some prime.
    Proved,
    /// A number was too long to be factored.
    Undecided,
}

/// A rational vector other than zero at which the quadratic form with this symmetric matrix vanishes.
pub(crate) fn isotropic_vector(matrix: &[[Rational; 3]; 3]) -> Result<Vec<Rational>, NoPoint> {
    let form = |a: &[Rational], b: &[Rational]| dot(a, &matrix.each_ref().map(|row| dot(row, b)));
    let (mut axes, mut diagonal) = (Vec::<Vec<Rational>>::new(), Vec::<Rational>::new());
    for k in 0..3 {
        let mut axis = dense::unit(3, k);
        for (earlier, value) in axes.iter().zip(&diagonal) {
            let share = form(&axis, earlier) / value;
            axis = axis.iter().zip(earlier).map(|(x, y)| x - &share * y).collect();
        }
        let value = form(&axis, &axis);
        if value.is_zero() {
            return Ok(axis);
        }
        axes.push(axis);
        diagonal.push(value);
    }
    if diagonal.iter().all(|value| value.sign() == diagonal[0].sign()) {
        return Err(NoPoint::Proved);
    }
    let [(a, root_a), (b, root_b)] = [split(&-(&diagonal[1] / &diagonal[0]))?, split(&-(&diagonal[2] / &diagonal[0]))?];
    let [z, x, y] = descend(&a, &b)?;
    Ok(dense::combination(&[z, x / root_a, y / root_b], &axes))
}

/// An integer without a square factor, and its primes.
struct SquareFree {
    value: Integer,
    primes: Vec<u64>,
}

/// A number other than zero as a square-free integer times the square of a fraction.
fn split(number: &Rational) -> Result<(SquareFree, Rational), NoPoint> {
    const TRIED: u64 = 1 << 16;
    let word = |number: &Integer| u64::try_from(number.to_i128()?).ok();
    let (mut primes, mut value) = (Vec::new(), Integer::from(if number.is_negative() { -1 } else { 1 }));
    for mut rest in [number.numerator().abs(), number.denominator().clone()] {
        // Only an odd power of a prime counts.
        let mut toggle = |prime: u64| match primes.iter().position(|&known| known == prime) {
            Some(k) => drop(primes.remove(k)),
            None => primes.push(prime),
        };
        for divisor in 2..if word(&rest).is_some() { 2 } else { TRIED } {
            while let Some(quotient) = rest.checked_quotient(&divisor.into()) {
                rest = quotient;
                toggle(divisor);
            }
        }
        if rest.floor_sqrt().power(2) != rest {
            let factors = word(&rest).ok_or(NoPoint::Undecided)?.factor();
            factors.into_iter().filter(|(_, power)| power % 2 == 1).for_each(|(prime, _)| toggle(prime));
        }
    }
    primes.iter().for_each(|&prime| value *= Integer::from(prime));
    let square = number / Rational::from_integer(value.clone());
    // Every prime is left with an even power.
    let [above, below] = [&square.numerator(), square.denominator()].map(Integer::floor_sqrt);
    Ok((SquareFree { value, primes }, Rational::from_integers(above, below)))
}

/// A solution (z, x, y) of `z^2 = a x^2 + b y^2`.
fn descend(a: &SquareFree, b: &SquareFree) -> Result<[Rational; 3], NoPoint> {
    if a.value.is_one() {
        return Ok([1, 1, 0].map(Rational::from));
    }
    if b.value.is_one() || a.value.abs() > b.value.abs() {
        return descend(b, a).map(|[z, y, x]| [z, x, y]);
    }
    if a.value.is_negative() && b.value.is_negative() {
        return Err(NoPoint::Proved);
    }
    // A solution makes a a square modulo b.
    let (mut root, mut modulus) = (Natural::from(0u32), Natural::from(1u32));
    for prime in b.primes.iter().map(|&prime| Natural::from(prime)) {
        let residue = a.value.modulo(&prime.clone().into()).long().unsigned_abs_ref().clone();
        let here = residue.mod_sqrt(&prime).ok_or(NoPoint::Proved)?;
        root = root.crt(&modulus, here, &prime).expect("the primes differ");
        modulus *= prime;
    }
    let t = Rational::from_integer((&modulus - &root).min(root).into());
    // With t^2 - a = b c k^2, c is smaller than b, and the norms from Q(sqrt a) multiply.
    let [factor, divisor] = [a, b].map(|each| Rational::from_integer(each.value.clone()));
    let (c, k) = split(&((&t * &t - &factor) / divisor))?;
    let [z, x, y] = descend(a, &c)?;
    Ok([&t * &z + factor * &x, z + t * x, Rational::from_integer(c.value) * k * y])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By Holzer's theorem, a solution of a x^2 + b y^2 + c z^2 = 0 with such small coefficients is found by trial.
    #[test]
    fn agrees_with_a_search() {
        let range = || (-11..=11i64).filter(|&k| k != 0);
        for [a, b, c] in (1..=7).flat_map(|a| range().flat_map(move |b| range().map(move |c| [a, b, c]))) {
            let mut trials = (1..24 * 24 * 24).map(|k| [k / 576, k / 24 % 24, k % 24]);
            let exists = trials.any(|[x, y, z]| a * x * x + b * y * y + c * z * z == 0);
            // The same form in x + y, y - 2z and z.
            let matrix = [[a, a, 0], [a, a + b, -2 * b], [0, -2 * b, 4 * b + c]].map(|row| row.map(Rational::from));
            match isotropic_vector(&matrix) {
                Ok(v) => {
                    assert!(dot(&v, &matrix.each_ref().map(|row| dot(row, &v))).is_zero());
                    assert!(v.iter().any(|x| !x.is_zero()));
                }
                Err(reason) => assert_eq!((reason, exists), (NoPoint::Proved, false), "{a} {b} {c}"),
            }
        }
    }
}

//! Whether a locus has a real point, where that is easy to prove: by one variable, or by a sum of squares.

use super::system::System;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Rational, Ring};

/// A proof that a locus holds for no real values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unreal {
    /// Its equations have no real solution.
    NoPoint,
    /// Their real solutions also solve these, and each makes an assumption vanish.
    Excluded(Vec<Multivariate>),
}

/// `None` says nothing: there may be a real point, or the proof is not easy.
pub(super) fn unreal(equations: &[Multivariate], assumptions: &[Multivariate]) -> Option<Unreal> {
    let mut system = System { equations: equations.to_vec(), nonzero: Vec::new() };
    // Each round replaces an equation by linear ones, which remove a variable from the others.
    while let Some((k, parts)) = system.equations.iter().enumerate().find_map(|(k, p)| Some((k, real_zeros(p)?))) {
        system.equations.remove(k);
        match system.with_equations(parts).simplified() {
            Some(simpler) => system = simpler,
            None => return Some(Unreal::NoPoint),
        }
    }
    if system.equations == equations {
        return None;
    }
    if system.is_empty() {
        return Some(Unreal::NoPoint);
    }
    System { nonzero: assumptions.to_vec(), ..system.clone() }.is_empty().then_some(Unreal::Excluded(system.equations))
}

/// Equations of degree at most 1 with the real zeros of a polynomial of a higher degree, if it is easy to find them.
fn real_zeros(p: &Multivariate) -> Option<Vec<Multivariate>> {
    match (p.total_degree(), &p.variables().collect::<Vec<_>>()[..]) {
        (0 | 1, _) => None,
        (2, _) => squares(p).or_else(|| squares(&p.negated())),
        (_, &[variable]) => {
            let p = p.in_powers_of(variable).map(|c| Rational::from_integer(constant(c))).square_free();
            // Cauchy's bound on the roots.
            let bound = p.monic().coefficients().iter().map(Rational::abs).max()? + Rational::one();
            p.roots_between(&bound.negated(), &bound).is_empty().then(|| vec![Multivariate::one()])
        }
        _ => None,
    }
}

fn constant(p: &Multivariate) -> Integer {
    p.coefficients().next().cloned().unwrap_or_default()
}

/// Completes the squares of a polynomial of degree at most 2. If it is never negative, it is a combination of the
/// squares of the result with positive weights.
fn squares(p: &Multivariate) -> Option<Vec<Multivariate>> {
    let Some(variable) = p.variables().next() else { return (constant(p).sign().is_ge()).then(|| vec![p.clone()]) };
    let powers = p.in_powers_of(variable);
    let [c, b, a] = [0, 1, 2].map(|power| powers.coefficient(power));
    if constant(&a).sign().is_le() {
        return None;
    }
    // 4a (a x^2 + b x + c) = (2a x + b)^2 + 4ac - b^2
    let mut parts = squares(&Multivariate::from_i64(4).times(&a).times(&c).minus(&b.times(&b)))?;
    parts.push(p.derivative(variable));
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conics_and_polynomials_in_one_variable() {
        let [x, y] = [0, 1].map(Multivariate::variable);
        let (number, square) = (Multivariate::from_i64, |p: &Multivariate| p.times(p));
        let point = square(&x.minus(&y)).plus(&square(&y.minus(&number(1))));
        let alone = |p: Multivariate| unreal(&[p], &[]);
        assert_eq!(alone(point.plus(&number(1))), Some(Unreal::NoPoint));
        assert_eq!(alone(point.plus(&number(1)).negated()), Some(Unreal::NoPoint));
        assert_eq!(alone(square(&square(&y)).minus(&y).plus(&number(1))), Some(Unreal::NoPoint));
        assert_eq!(unreal(&[point.clone(), x.times(&y).times(&y)], &[]), Some(Unreal::NoPoint));
        let real = [point.clone(), point.minus(&number(1)), square(&x).minus(&y), x.times(&y).plus(&number(1))];
        assert!(real.into_iter().chain([square(&square(&y)).minus(&number(2))]).all(|p| alone(p).is_none()));
        assert_eq!(unreal(std::slice::from_ref(&point), &[x.plus(&y)]), None);
        assert!(matches!(unreal(&[point], &[x.minus(&number(1))]), Some(Unreal::Excluded(_))));
    }
}

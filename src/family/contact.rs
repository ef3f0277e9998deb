//! Where boundary sides come to meet in a sweep. There the mesh has an interface that the family lacks.

use std::cmp::Ordering;

use super::Family;
use super::parametric::gaps;
use super::regularity::{self, Regularity, Stretch};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Rational, RealRoot, Ring, dot, sorted_roots};
use crate::complex::Side;
use crate::element::{Net, cross};
use crate::error::{Error, Result};

/// A net that is turned so that the side in question is u = 0.
type Turned = Net<Polynomial>;

pub(super) fn check_no_slit_closes(family: &Family, interval: [&Rational; 2], stretches: &[Stretch]) -> Result<()> {
    let both_ways = |side: Side| {
        let net = family.nets[side.element].map(Multivariate::to_univariate);
        (side.element, [side.turn, side.turn.reversed()].map(|turn| net.turned(turn)))
    };
    let boundary = family.mesh.edges().iter().filter(|edge| !edge.is_interface());
    let sides: Vec<_> = boundary.map(|edge| both_ways(edge.sides[0])).collect();
    for (k, (first, [side, _])) in sides.iter().enumerate() {
        for (second, others) in &sides[..k] {
            let whole = others.iter().flat_map(|other| coincidences([side, other], interval));
            let mut values = whole.chain(overlaps([side, &others[0]], interval));
            if let Some(root) = values.find(|root| regularity::at(stretches, root) != Regularity::Irregular) {
                let equation = root.polynomial.in_variable(&family.names[0]);
                let cause = format!(
                    "they share a side, or part of one, where {equation} = 0 and not in general, so the topology changes in the interval"
                );
                return Err(Error::new(cause, "sweep each side of that value, and use `isoglue dim --set` at it")
                    .at(format!("elements {second} and {first}")));
            }
        }
    }
    Ok(())
}

fn common_factor(all: impl IntoIterator<Item = Polynomial>) -> Polynomial {
    all.into_iter().fold(Polynomial::zero(), |common, each| common.gcd(&each))
}

/// The values at which two sides are one curve.
fn coincidences(both: [&Turned; 2], [from, to]: [&Rational; 2]) -> Vec<RealRoot> {
    let meeting = common_factor(gaps(both).into_iter().flat_map(|gap| gap.coefficients().to_vec()));
    if meeting.deg() > 0 { sorted_roots([&meeting], from, to) } else { Vec::new() }
}

/// Values at which two sides without weights lie on one line and overlap: at least one in each stretch of them.
fn overlaps(both: [&Turned; 2], [from, to]: [&Rational; 2]) -> Vec<RealRoot> {
    let weights = both.map(Net::side_weight);
    let [a, b] = [0, 1].map(|l| {
        let point =
            |j: usize| both[l].coordinates().iter().map(|x| &x[(0, j)] * &weights[1 - l].coefficient(0)).collect();
        (0..=both[l].degree()).map(point).collect::<Vec<Vec<Polynomial>>>()
    });
    let offset = |point: &Vec<Polynomial>| point.iter().zip(&a[0]).map(|(x, origin)| x - origin).collect::<Vec<_>>();
    let chord = offset(&a[a.len() - 1]);
    let off_line = common_factor(a.iter().chain(&b).map(|point| cross(&chord, &offset(point))));
    if off_line.deg() == 0 || !weights.iter().all(Polynomial::is_constant) {
        return Vec::new();
    }
    // They overlap where one of b's ends is past the start of a, and one is short of its end.
    let past = [&b[0], &b[b.len() - 1]].map(|end| dot(&chord, &offset(end)));
    let short = past.each_ref().map(|along| dot(&chord, &chord) - along);
    let is_positive = |p: &Polynomial, t: &Rational| p.evaluate(t).sign() == Ordering::Greater;
    let exactly = |t: &Rational| Polynomial::new(vec![t.negated(), Rational::one()]);
    let ends = [from, to].map(exactly);
    let roots = sorted_roots(past.iter().chain(&short).chain([&off_line]).chain(&ends), from, to);
    let mut found = Vec::new();
    for (k, root) in roots.iter().enumerate() {
        // A polynomial that does not vanish at a root has the sign that it has just beside it.
        let beside = roots.get(k + 1).map_or(root.low.clone(), |next| root.high.midpoint(&next.low));
        let vanishes = |p: &Polynomial| p.rem(&root.polynomial).is_zero();
        let overlap = |holds: &dyn Fn(&Polynomial) -> bool| past.iter().any(holds) && short.iter().any(holds);
        if vanishes(&off_line) && overlap(&|p| !vanishes(p) && is_positive(p, &beside)) {
            found.push(root.clone());
        } else if off_line.is_zero() && overlap(&|p| is_positive(p, &beside)) {
            found.extend(sorted_roots([&exactly(&beside)], from, to));
        }
    }
    found
}

//! The conditions of C^r across one edge, as equal derivatives along a fixed direction of the plane.
//!
//! With `D = y_v d/du - y_u d/dv` and `J = det J`, the k-th derivative by x is `N_k / J^(2k - 1)`, where
//! `N_1 = D f` and `N_(k+1) = J D(N_k) - (2k - 1) D(J) N_k`. No reparameterization is used, so the definition
//! route, which uses one, checks this independently.

use std::collections::BTreeMap;

use crate::algebra::{EdgeOperator, Integer, Polynomial, Rational, Ring, Term, count, primitive_integers};
use crate::geometry::{Net, Pair};

/// A polynomial in u whose coefficients are polynomials in v.
type Series = Polynomial<Polynomial<Integer>>;

/// The factor of `(d/du)^a (d/dv)^b f` for each (a, b).
type Operator = BTreeMap<(usize, usize), Series>;

/// The conditions of order 1 to `smoothness` on two pieces that agree on the edge.
pub(crate) fn smoothness_conditions(pair: &Pair<Integer>, smoothness: usize) -> Vec<EdgeOperator<Integer>> {
    if smoothness == 0 {
        return Vec::new();
    }
    // The direction of x must cross the edge almost everywhere, so y must vary along it.
    let [mut x, mut y] = pair.chart();
    if pair.nets[0].coordinates()[y].across(0).is_constant() {
        (x, y) = (y, x);
    }
    let sides = pair.nets.each_ref().map(|net| derivatives_by_x(net, [x, y], smoothness));
    let condition = |k: usize| {
        let mut weights: BTreeMap<(usize, usize, usize), Polynomial<Integer>> = BTreeMap::new();
        for (l, (_, numerators)) in sides.iter().enumerate() {
            let cleared = sides[1 - l].0.power(2 * k - 1).scaled(&Integer::from(if l == 0 { 1 } else { -1 }));
            for (&(a, b), factor) in &numerators[k - 1] {
                let factorials = (1..=a).chain(1..=b).product::<usize>();
                // Derivatives along the edge are the same on both sides.
                let weight = weights.entry((if a == 0 { 0 } else { l }, a, b)).or_insert_with(Polynomial::zero);
                weight.add_product(&factor.coefficient(0).scaled(&count(factorials)), &cleared);
            }
        }
        let keys: Vec<_> = weights.keys().copied().collect();
        let terms = keys.into_iter().zip(without_common_factor(weights.into_values().collect()));
        EdgeOperator {
            terms: terms.map(|((patch, across, along), weight)| Term { patch, across, along, weight }).collect(),
        }
    };
    (1..=smoothness).map(condition).collect()
}

/// J on the edge, and `N_1` to `N_order`, each to the power of u that the later ones need.
fn derivatives_by_x(net: &Net<Integer>, axes: [usize; 2], order: usize) -> (Polynomial<Integer>, Vec<Operator>) {
    let [x, y] = axes.map(|c| Series::new((0..=order).map(|k| net.coordinates()[c].across(k)).collect()));
    let by_v = |series: &Series| series.map(Polynomial::derivative);
    let (y_v, minus_y_u) = (by_v(&y), y.derivative().negated());
    let d = |series: &Series, top: usize| {
        y_v.times_truncated(&series.derivative(), top) + minus_y_u.times_truncated(&by_v(series), top)
    };
    let jacobian = d(&x, order - 1);
    let mut numerators = vec![Operator::from([((1, 0), y_v.clone()), ((0, 1), minus_y_u.clone())])];
    for k in 1..order {
        let top = order - 1 - k;
        let correction = d(&jacobian, top).scaled(&count(2 * k - 1));
        let mut next = Operator::new();
        let mut add =
            |key, term: Series| next.entry(key).and_modify(|sum| *sum = &*sum + &term).or_insert(term).is_zero();
        for (&(a, b), factor) in &numerators[k - 1] {
            let raised = jacobian.times_truncated(factor, top);
            add((a, b), jacobian.times_truncated(&d(factor, top), top) - correction.times_truncated(factor, top));
            add((a + 1, b), raised.times_truncated(&y_v, top));
            add((a, b + 1), raised.times_truncated(&minus_y_u, top));
        }
        numerators.push(next);
    }
    (jacobian.coefficient(0), numerators)
}

/// A common factor only adds dependent rows.
fn without_common_factor(weights: Vec<Polynomial<Integer>>) -> Vec<Polynomial<Integer>> {
    let weights: Vec<Polynomial> =
        weights.iter().map(|weight| weight.map(|c| Rational::from_integer(c.clone()))).collect();
    let common = weights.iter().fold(Polynomial::zero(), |common, weight| weight.gcd(&common));
    let reduced: Vec<Polynomial> = weights.iter().map(|weight| weight.exact_quotient(&common)).collect();
    let mut integers = primitive_integers(reduced.iter().flat_map(Polynomial::coefficients)).into_iter();
    reduced.iter().map(|weight| weight.map(|_| integers.next().unwrap_or_default())).collect()
}

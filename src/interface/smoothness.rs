//! The conditions of C^r across one edge, as equal derivatives along a fixed direction of the plane.
//!
//! With `D = y_v d/du - y_u d/dv` and `J = det J`, the k-th derivative by x is `N_k / J^(2k - 1)`, where
//! `N_1 = D f` and `N_(k+1) = J D(N_k) - (2k - 1) D(J) N_k`. No reparameterization is used, so the definition
//! route, which uses one, checks this independently.
//!
//! With weights, p is taken as homogeneous of degree 1 in (X, Y, w), and differentiated by X. J is then
//! `det[H_u, H_v, H]`, D gains a term for the degree, and the k-th derivative by x is `w^(k - 1) N_k / J^(2k - 1)`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::algebra::{EdgeOperator, Integer, Patch, Polynomial, Ring, Term, count, without_common_factor};
use crate::geometry::{Net, Pair};

/// A polynomial in u whose coefficients are polynomials in v.
type Series = Polynomial<Polynomial<Integer>>;

/// The factor of `(d/du)^a (d/dv)^b f` for each (a, b).
type Operator = BTreeMap<(usize, usize), Series>;

/// The conditions of these orders, each on two pieces that meet those of all lower orders.
pub(crate) fn smoothness_conditions(pair: &Pair<Integer>, orders: RangeInclusive<usize>) -> Vec<EdgeOperator<Integer>> {
    // The direction of x must cross the edge almost everywhere, so y must vary along it.
    let [mut x, mut y] = pair.chart();
    if pair.nets[0].frame()[1][y].is_zero() {
        (x, y) = (y, x);
    }
    let sides = pair.nets.each_ref().map(|net| derivatives_by_x(net, [x, y], *orders.end()));
    let weights_on_edge = pair.unequal_weights();
    let condition = |k: usize| {
        let mut weights: BTreeMap<(usize, usize, usize), Polynomial<Integer>> = BTreeMap::new();
        for (l, (_, numerators)) in sides.iter().enumerate() {
            let other = sides[1 - l].0.power((2 * k).saturating_sub(1));
            let cleared = weights_on_edge
                .iter()
                .fold(other, |p, w| if k == 0 { w[1 - l].clone() } else { p * w[l].power(k - 1) });
            for (&(a, b), factor) in &numerators[k] {
                let sign = Integer::from(if l == 0 { 1 } else { -1 });
                let factorials = (1..=a).chain(1..=b).fold(sign, |product, n| product * Integer::from(n));
                // With equal weights, derivatives along the edge are the same on both sides.
                let patch = if a == 0 && k > 0 && weights_on_edge.is_none() { 0 } else { l };
                let weight = weights.entry((patch, a, b)).or_insert_with(Polynomial::zero);
                weight.add_product(&factor.coefficient(0).scaled(&factorials), &cleared);
            }
        }
        // A common factor only adds dependent rows.
        let keys: Vec<_> = weights.keys().copied().collect();
        let terms = keys.into_iter().zip(without_common_factor(weights.into_values().collect()));
        EdgeOperator {
            terms: terms.map(|((patch, across, along), weight)| Term { patch, across, along, weight }).collect(),
        }
    };
    orders.map(condition).collect()
}

/// J on the edge, and `N_0` to `N_order`, each to the power of u that the later ones need.
fn derivatives_by_x(net: &Net<Integer>, axes: [usize; 2], order: usize) -> (Polynomial<Integer>, Vec<Operator>) {
    let series = |patch: &Patch<Integer>| Series::new((0..=order).map(|k| patch.across(k)).collect());
    let ([x, y], highest) = (axes.map(|c| series(&net.coordinates()[c])), order.saturating_sub(1));
    let by_v = |series: &Series| series.map(Polynomial::derivative);
    // The factors of d/du, of d/dv and of the degree in D.
    let [across, along, radial] = match net.weight().map(series) {
        None => [by_v(&y), y.derivative().negated(), Series::zero()],
        Some(w) => {
            let minor = |a: [&Series; 2], b: [&Series; 2]| {
                a[0].times_truncated(b[1], highest) - a[1].times_truncated(b[0], highest)
            };
            let (by_u, by_v) = ([&y.derivative(), &w.derivative()], [&by_v(&y), &by_v(&w)]);
            [minor(by_v, [&y, &w]), minor([&y, &w], by_u), minor(by_u, by_v)]
        }
    };
    let d = |series: &Series, degree: i64, top: usize| {
        let inside = across.times_truncated(&series.derivative(), top) + along.times_truncated(&by_v(series), top);
        if radial.is_zero() {
            inside
        } else {
            inside + radial.times_truncated(series, top).scaled(&Ring::from_i64(degree))
        }
    };
    let jacobian = d(&x, 1, highest);
    let first = [((1, 0), &across), ((0, 1), &along), ((0, 0), &radial)].into_iter().filter(|term| !term.1.is_zero());
    let mut numerators =
        vec![Operator::from([((0, 0), Series::one())]), first.map(|(key, factor)| (key, factor.clone())).collect()];
    for k in 1..order {
        let top = order - 1 - k;
        let correction = d(&jacobian, 0, top).scaled(&count(2 * k - 1));
        let mut next = Operator::new();
        let mut add =
            |key, term: Series| next.entry(key).and_modify(|sum| *sum = &*sum + &term).or_insert(term).is_zero();
        for (&(a, b), factor) in &numerators[k] {
            let (raised, own) = (jacobian.times_truncated(factor, top), d(factor, 1 - k as i64, top));
            add((a, b), jacobian.times_truncated(&own, top) - correction.times_truncated(factor, top));
            add((a + 1, b), raised.times_truncated(&across, top));
            add((a, b + 1), raised.times_truncated(&along, top));
        }
        next.retain(|_, factor| !factor.is_zero());
        numerators.push(next);
    }
    (jacobian.coefficient(0), numerators)
}

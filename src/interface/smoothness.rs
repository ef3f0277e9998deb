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

use crate::algebra::{Integer, Polynomial, Ring};
use crate::bernstein::{EdgeOperator, Patch, Term};
use crate::element::{Net, Pair};

type Poly = Polynomial<Integer>;

/// A polynomial in u whose coefficients are polynomials in v.
type Series = Polynomial<Poly>;

/// The factor of `(d/du)^a (d/dv)^b f` for each (a, b).
type Operator = BTreeMap<(usize, usize), Series>;

/// The condition of one order, on two pieces that meet those of all lower orders.
#[derive(Clone)]
pub(crate) struct Jump {
    pub order: usize,
    pub operator: EdgeOperator<Integer>,
    /// So many rows in the middle of its matrix follow from the others and the lower orders.
    pub implied: usize,
}

/// Which rows are written. Both kinds have the same solutions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rows {
    /// For ranks: few, and with the dependencies at a vertex among the first and last.
    Fewest,
    /// For tables. The rows decide which basis elimination finds, and a table that is cited must not change.
    All,
}

pub(crate) fn smoothness_conditions(pair: &Pair<Integer>, orders: RangeInclusive<usize>, rows: Rows) -> Vec<Jump> {
    // The direction of x must cross the edge almost everywhere, so y must vary along it. If it crosses at both ends, the
    // first and last rows are the lowest conditions there.
    let ([mut x, mut y], [_, tangent]) = (pair.chart(), pair.nets[0].frame());
    let varies_at_ends = |c: usize| [0, 1].iter().all(|&end| !tangent[c].evaluate(&end.into()).is_zero());
    if tangent[y].is_zero() || rows == Rows::Fewest && !varies_at_ends(y) && varies_at_ends(x) {
        (x, y) = (y, x);
    }
    let sides = pair.nets.each_ref().map(|net| derivatives_by_x(net, [x, y], *orders.end()));
    let weights_on_edge = pair.unequal_weights();
    let condition = |k: usize| {
        let mut weights: BTreeMap<(usize, usize, usize), Poly> = BTreeMap::new();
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
        let terms = weights.into_iter().map(|((patch, across, along), weight)| Term { patch, across, along, weight });
        // A common factor only adds dependent rows.
        let operator = EdgeOperator { terms: terms.collect() }.in_lowest_terms();
        let implied = if k < 2 || rows == Rows::All {
            0
        } else {
            known_factor_degree(&operator, k, [&sides[0].0, &sides[1].0], &weights_on_edge)
        };
        Jump { order: k, operator, implied }
    };
    orders.map(condition).collect()
}

/// The degree of a polynomial G that divides the image of all pieces that meet the lower orders, and has no zero at
/// v = 0 or 1. The first and last rows of the image then determine those of its quotient by G, and so all others.
///
/// Near a complex v with `J_2(v) != 0`, the second piece is an analytic function of the plane. Subtracting that from
/// both leaves `u^k a(v)` on the first piece and nothing on the second, so the image is a multiple of `T_1`, the weight
/// of `(d/du)^k f_1`. Likewise with `J_1` and `T_2`, and `T_1 / T_2 = (J_2 / J_1)^k` up to sign and weights. So away
/// from the common zeros of the `J_l` and the zeros of the weights, `T_1 / J_2^k` divides the image.
fn known_factor_degree(
    operator: &EdgeOperator<Integer>,
    k: usize,
    jacobians: [&Poly; 2],
    weights: &Option<[Poly; 2]>,
) -> usize {
    let Some(top) = operator.terms.iter().find(|term| (term.patch, term.across) == (0, k) && !term.weight.is_zero())
    else {
        return 0;
    };
    let at_ends = jacobians[0].common_factor(jacobians[1]) * Poly::from_integers(&[0, 1, -1]);
    let excepted = weights.iter().flatten().fold(at_ends, |product, weight| product * weight);
    let other_zeros = |p: &Poly| {
        let without_excepted = |p: &Poly| {
            let common = p.common_factor(&excepted);
            p.checked_quotient(&common).filter(|_| !common.is_constant())
        };
        std::iter::successors(Some(p.clone()), without_excepted).last().map_or(0, |rest| rest.deg())
    };
    (other_zeros(&top.weight) - k as i64 * other_zeros(jacobians[1])) as usize
}

/// J on the edge, and `N_0` to `N_order`, each to the power of u that the later ones need.
fn derivatives_by_x(net: &Net<Integer>, axes: [usize; 2], order: usize) -> (Poly, Vec<Operator>) {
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
        let correction = d(&jacobian, 0, top).scaled(&Ring::from_i64(1 - 2 * k as i64));
        let raised = [&across, &along].map(|factor| jacobian.times_truncated(factor, top));
        let mut next = Operator::new();
        let mut add =
            |key, a: &Series, b: &Series| next.entry(key).or_insert_with(Series::zero).add_truncated(a, b, top);
        for (&(a, b), factor) in &numerators[k] {
            add((a, b), &jacobian, &d(factor, 1 - k as i64, top));
            add((a, b), &correction, factor);
            add((a + 1, b), &raised[0], factor);
            add((a, b + 1), &raised[1], factor);
        }
        next.retain(|_, factor| !factor.is_zero());
        numerators.push(next);
    }
    (jacobian.coefficient(0), numerators)
}

//! The same definition on a volume: `f1 = f2 o rho` to order r along each face, where `F1 = F2 o rho`.

use std::collections::BTreeMap;

use super::face_rows::{self, Terms};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::Sparse;
use crate::algebra::{Ring, dot};
use crate::bernstein::{Reference, Triple};
use crate::complex::Place;
use crate::element::{Jacobian, Map};
use crate::mesh::Volume;
use crate::smoothness::Description;

/// The rows that make the derivatives of one order agree across a face, or vanish on it.
pub(crate) struct FaceCondition {
    pub order: usize,
    /// Whether they must only at some of its corners.
    pub is_at_corners: bool,
    pub rows: Vec<Sparse>,
}

fn unit(axis: usize) -> Triple {
    [0, 1, 2].map(|k| usize::from(k == axis))
}

/// For each order k up to `highest`, the coefficient of `u^k` in `f1 - f2 o rho`.
///
/// Let J be the second map's determinant on the face, and `u = J^2 z`. Then `rho(u, v, w) - (0, v, w)` is a series in z
/// whose coefficients are polynomials, and Taylor's formula for `F2 o rho = F1` gives each from those before it.
fn defects([first, second]: &[Map; 2], highest: usize) -> Vec<Terms> {
    let Jacobian { determinant, adjugate } = Jacobian::of_map(second, 0);
    let taylor = |map: &Map, order: Triple| map.each_ref().map(|x| x.taylor_on_face(order));
    let one = Multivariate::one();
    // Entry k has the coefficient of z^k in each product of powers of the three components of that series.
    let mut products = vec![BTreeMap::from([([0; 3], one.clone())])];
    for k in 1..=highest {
        let mut next = BTreeMap::new();
        for order in Reference::Tetrahedron.indices(k).filter(|order| order.iter().sum::<usize>() > 1) {
            let axis = order.iter().position(|&power| power > 0).unwrap_or(0);
            let (lower, mut sum) = ([0, 1, 2].map(|c| order[c] - unit(axis)[c]), Multivariate::zero());
            let pairs = (1..k).filter_map(|m| products[k - m].get(&lower).zip(products[m].get(&unit(axis))));
            pairs.for_each(|(a, b)| sum.add_product(a, b));
            next.extend((!sum.is_zero()).then_some((order, sum)));
        }
        let mut residual = taylor(first, [k, 0, 0]).map(|x| x.times(&determinant.power(2 * k)));
        for (&order, product) in &next {
            residual.iter_mut().zip(taylor(second, order)).for_each(|(sum, x)| sum.add_product(&x.negated(), product));
        }
        let residual = residual.map(|x| x.exact_quotient(&determinant));
        next.extend((0..3).map(|axis| (unit(axis), dot(&adjugate[axis], &residual))));
        products.push(next);
    }
    let factor = determinant.primitive();
    let defect = |(k, products): (usize, BTreeMap<Triple, Multivariate>)| {
        let composed = products.into_iter().map(|(order, product)| ((1, order), product.negated()));
        let mut terms: Terms = composed.chain([((0, [k, 0, 0]), determinant.power(2 * k))]).collect();
        // J has no zero on the face, so a common factor J only makes the rows longer.
        let lower =
            |terms: &Terms| terms.iter().map(|(key, weight)| Some((*key, weight.checked_quotient(&factor)?))).collect();
        while let Some(divided) = (!factor.is_constant()).then(|| lower(&terms)).flatten() {
            terms = divided;
        }
        terms
    };
    products.into_iter().enumerate().map(defect).collect()
}

/// Every condition at a face, by increasing order. `column` numbers a coefficient by its element and position.
pub(crate) fn face_conditions(
    volume: &Volume,
    face: usize,
    description: &Description,
    column: impl Fn(Place) -> usize,
) -> Vec<FaceCondition> {
    let (complex, degree, own) = (&volume.complex, description.degree, &volume.faces()[face]);
    let Some(highest) = description.highest(complex, face) else { return Vec::new() };
    let vanishes = |k: usize| Terms::from([((0, [k, 0, 0]), Multivariate::one())]);
    let operators =
        if own.is_interface() { defects(&volume.pair(face), highest) } else { (0..=highest).map(vanishes).collect() };
    let condition = |(order, terms): (usize, &Terms)| {
        let at_corners = description.multiplicities(complex, face, order);
        let column = |l: usize, index| column(complex.place(own.sides[l], degree, index));
        let rows = face_rows::rows(volume.solid_at(face), degree, terms, at_corners.as_deref(), column);
        FaceCondition { order, is_at_corners: at_corners.is_some(), rows }
    };
    operators.iter().enumerate().map(condition).collect()
}

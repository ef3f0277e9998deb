//! The same definition on a volume: `f1 = f2 o rho` to order r along each face, where `F1 = F2 o rho`.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::Sparse;
use crate::algebra::{FaceOperator, FaceTerms, Partition, Ring, Solid, Triple, dot};
use crate::geometry::{Description, Jacobian, Map, Volume};
use crate::progress::Progress;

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
fn defects(solid: Solid, [first, second]: &[Map; 2], highest: usize) -> Vec<FaceOperator> {
    let Jacobian { determinant, adjugate } = Jacobian::of_map(second, 0);
    let taylor = |map: &Map, order: Triple| map.each_ref().map(|x| x.taylor_on_face(order));
    let one = Multivariate::one();
    // Entry k has the coefficient of z^k in each product of powers of the three components of that series.
    let mut products = vec![BTreeMap::from([([0; 3], one.clone())])];
    for k in 1..=highest {
        let mut next = BTreeMap::new();
        for order in Solid::Tetrahedron.indices(k).filter(|order| order.iter().sum::<usize>() > 1) {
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
    let defect = |(k, products): (usize, BTreeMap<Triple, Multivariate>)| {
        let composed = products.into_iter().map(|(order, product)| ((1, order), product.negated()));
        FaceOperator::new(
            solid,
            composed.chain([((0, [k, 0, 0]), determinant.power(2 * k))]).collect(),
            &[&determinant],
        )
    };
    products.into_iter().enumerate().map(defect).collect()
}

/// Every condition at a face, by increasing order. `column` numbers a coefficient by its element and position.
pub(crate) fn face_conditions(
    volume: &Volume,
    face: usize,
    description: &Description,
    column: impl Fn((usize, usize)) -> usize,
) -> Vec<FaceCondition> {
    let Some(highest) = description.highest_at_face(volume, face) else { return Vec::new() };
    let (solid, degree, own) = (volume.solid_at(face), description.degree, &volume.faces[face]);
    let vanishes = |k: usize| FaceOperator::new(solid, FaceTerms::from([((0, [k, 0, 0]), Multivariate::one())]), &[]);
    let operators = if own.is_interface() {
        defects(solid, &volume.pair(face), highest)
    } else {
        (0..=highest).map(vanishes).collect()
    };
    let condition = |(order, operator): (usize, &FaceOperator)| {
        let at_corners = description.multiplicities(volume, face, order);
        let rows =
            operator.rows(degree, at_corners.as_deref(), |l, index| column(volume.place(own.sides[l], degree, index)));
        FaceCondition { order, is_at_corners: at_corners.is_some(), rows }
    };
    operators.iter().enumerate().map(condition).collect()
}

/// The dimension of the subspace whose coefficients vanish at these elements and positions.
pub(crate) fn volume_dimension(
    volume: &Volume,
    description: &Description,
    zeros: &[(usize, usize)],
    progress: &dyn Progress,
) -> usize {
    let (degree, offsets) = (description.degree, volume.offsets(description.degree));
    // The column 0 stands for zero, and coefficients that continuity makes equal have one column.
    let column = |(element, position): (usize, usize)| 1 + offsets[element] + position;
    let mut classes = Partition::new(1 + offsets[volume.nets.len()]);
    for (number, face) in volume.faces.iter().enumerate().filter(|(_, face)| face.is_interface()) {
        for (j, k) in volume.solid_at(number).face().indices(degree) {
            let [a, b] = [0, 1].map(|l| column(volume.place(face.sides[l], degree, [0, j, k])));
            classes.join(a, b);
        }
    }
    zeros.iter().for_each(|&place| classes.join(0, column(place)));
    let roots = classes.into_roots();
    let block = |face: usize| {
        let conditions = face_conditions(volume, face, description, |place| roots[column(place)]);
        let mut rows: Vec<Sparse> = conditions.into_iter().flat_map(|condition| condition.rows).collect();
        rows.iter_mut().for_each(|row| row.retain(|term| term.0 != 0));
        rows.retain(|row| !row.is_empty());
        rows
    };
    let unknowns = (1..roots.len()).filter(|&k| roots[k] == k).count();
    unknowns
        - super::rank::rank_of_conditions(
            (0..volume.faces.len()).into_par_iter().map(block).collect(),
            &volume.stars(),
            progress,
        )
}

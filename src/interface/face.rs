//! The conditions of smoothness across a face: both pieces have the same derivatives along one fixed direction of space.

use std::collections::BTreeMap;

use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Ring, count, dot, make_primitive};
use crate::bernstein::{FaceOperator, FaceTerms, Reference, Triple};
use crate::element::{Jacobian, Map};

/// A power of the derivative along the direction, in the parameters of one cell.
struct Derivative {
    determinant: Multivariate,
    /// The direction in the parameters, times the determinant.
    field: [Multivariate; 3],
    /// The factor of each derivative over its order's factorial.
    numerator: BTreeMap<Triple, Multivariate>,
    /// The power of the determinant that divides them.
    exponent: usize,
}

impl Derivative {
    fn of_order_zero(Jacobian { determinant, adjugate }: Jacobian, direction: &[Multivariate; 3]) -> Self {
        let field = adjugate.map(|row| dot(&row, direction));
        Self { determinant, field, numerator: BTreeMap::from([([0; 3], Multivariate::one())]), exponent: 0 }
    }

    /// Differentiates once more, and keeps the powers of u that so many further steps bring down to the face.
    fn advance(&mut self, further: usize) {
        let along = |p: &Multivariate| dot(&self.field, &[0, 1, 2].map(|axis| p.derivative(axis))).truncated(further);
        let slope = along(&self.determinant).times(&count(self.exponent));
        let mut next = BTreeMap::<Triple, Multivariate>::new();
        let mut add = |order: Triple, a: &Multivariate, b: &Multivariate| {
            next.entry(order).or_insert_with(Multivariate::zero).add_product(a, b);
        };
        // The quotient rule needs a second factor of the determinant only if that varies.
        let (factor, steps) =
            if slope.is_zero() { (Multivariate::one(), 1) } else { (self.determinant.truncated(further), 2) };
        for (&order, weight) in &self.numerator {
            add(order, &factor, &along(weight));
            add(order, &slope.negated(), weight);
            let scaled = weight.times(&factor).truncated(further);
            for (axis, component) in self.field.iter().enumerate() {
                let mut higher = order;
                higher[axis] += 1;
                add(higher, &scaled, &component.truncated(further).times(&count(higher[axis])));
            }
        }
        let kept = next.into_iter().map(|(order, weight)| (order, weight.truncated(further)));
        (self.numerator, self.exponent) = (kept.filter(|term| !term.1.is_zero()).collect(), self.exponent + steps);
    }
}

/// A direction that crosses the face at all its corners. The first cell's own is tried first, since it gives short rows.
fn crossing_direction(solid: Reference, map: &Map, normal: &[Multivariate; 3]) -> [Multivariate; 3] {
    let at = |p: &Multivariate, [v, w]: [usize; 2]| p.evaluate::<Integer>(&[0, v, w].map(count), Integer::clone);
    let own = map.each_ref().map(|x| at(&x.derivative(0), [0, 0]));
    let candidate = |m: usize| [0, 1, 2].map(|c| Multivariate::constant(&own[c] + count::<Integer>(m).power(c + 1)));
    let crosses = |direction: &[Multivariate; 3]| {
        let product = dot(normal, direction);
        solid.shape().corners().iter().all(|&corner| !at(&product, corner).is_zero())
    };
    (0..usize::MAX).map(candidate).find(crosses).expect("a twisted cubic meets each tangent plane at most three times")
}

/// For each order from 1 to `highest`, the jump of that derivative of a continuous function, times a factor that does
/// not vanish at the corners.
pub(crate) fn face_conditions(solid: Reference, maps: &[Map; 2], highest: usize) -> Vec<FaceOperator> {
    let jacobians = maps.each_ref().map(|map| Jacobian::of_map(map, highest.saturating_sub(1)));
    let direction = crossing_direction(solid, &maps[0], &jacobians[0].adjugate[0]);
    let mut sides = jacobians.map(|jacobian| Derivative::of_order_zero(jacobian, &direction));
    let (determinants, across) =
        (sides.each_ref().map(|side| side.determinant.truncated(0)), sides[0].field[0].truncated(0));
    let condition = |order: usize| {
        sides.iter_mut().for_each(|side| side.advance(highest - order));
        let mut terms = FaceTerms::new();
        for (l, sign) in [(0, 1), (1, -1)] {
            let factor = determinants[1 - l].power(sides[1 - l].exponent).times(&Multivariate::from_i64(sign));
            for (&order, weight) in &sides[l].numerator {
                // Both pieces have the same derivatives within the face.
                let cell = if order[0] == 0 { 0 } else { l };
                terms
                    .entry((cell, order))
                    .or_insert_with(Multivariate::zero)
                    .add_product(&weight.truncated(0), &factor);
            }
        }
        FaceOperator::new(solid, terms, &[&across, &determinants[0], &determinants[1]])
    };
    (1..=highest).map(condition).collect()
}

/// The gluing functions of a face, in v and w: `alpha_2 dF1/du - alpha_1 dF2/du + beta_1 dF/dv + beta_2 dF/dw = 0` there.
pub(crate) struct FaceGluing {
    /// alpha_1, alpha_2, beta_1 and beta_2, with one factor that makes their coefficients coprime integers.
    pub functions: [Multivariate; 4],
    pub gcd: Multivariate,
}

impl FaceGluing {
    pub fn new([first, second]: &[Map; 2]) -> Self {
        let Jacobian { determinant, adjugate } = Jacobian::of_map(first, 0);
        // Cramer's rule writes the second cell's derivative across the face in the first cell's three.
        let across = second.each_ref().map(|x| x.taylor_on_face([1, 0, 0]));
        let [in_u, in_v, in_w] = adjugate.map(|row| dot(&row, &across));
        let all = [determinant, in_u, in_v, in_w];
        let mut coefficients: Vec<Integer> = all.iter().flat_map(Multivariate::coefficients).cloned().collect();
        make_primitive(&mut coefficients);
        let mut coefficients = coefficients.into_iter();
        let functions = all.map(|p| Multivariate::of_powers(p.powers().map(|term| term.0).zip(&mut coefficients)));
        let others = functions[1..].iter().filter(|p| !p.is_zero());
        Self { gcd: others.fold(functions[0].clone(), |gcd, p| gcd.gcd(p)).primitive(), functions }
    }
}

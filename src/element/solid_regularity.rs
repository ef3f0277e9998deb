//! Proves that det J has one sign on a closed cell, by subdividing its Bernstein form, or finds where it has not.

use std::collections::VecDeque;

use super::{Jacobian, Map, Parameters, Point, SolidNet};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Rational, Ring, restrict_curve};
use crate::bernstein::Reference;
use crate::error::{Error, Result};
use crate::workers::checkpoint;

const CUBE: Reference = Reference::Hexahedron;

/// A determinant that touches zero without changing its sign would be subdivided for ever.
const MOST_BOXES: usize = 4_000;

/// The determinant on a box of the unit cube.
struct Part {
    bounds: [[Rational; 2]; 3],
    coefficients: Vec<Rational>,
    /// The direction in which it is halved next.
    axis: usize,
}

/// The cube collapses onto the tetrahedron, so one kind of subdivision serves both.
fn collapsed<R: Ring>(solid: Reference, [u, v, w]: [R; 3]) -> [R; 3] {
    if solid == CUBE {
        return [u, v, w];
    }
    let rest = R::one().minus(&u);
    [u, v.times(&rest), w.times(&rest).times(&R::one().minus(&v))]
}

/// Changes the coefficients of a cube line by line.
fn along(
    values: &[Rational],
    degree: usize,
    axis: usize,
    image: impl Fn(Vec<Rational>) -> Vec<Rational>,
) -> Vec<Rational> {
    let (mut result, step) = (values.to_vec(), (degree + 1).pow(2 - axis as u32));
    for (start, _) in CUBE.indices(degree).enumerate().filter(|(_, index)| index[axis] == 0) {
        let line = image((0..=degree).map(|k| values[start + k * step].clone()).collect());
        line.into_iter().enumerate().for_each(|(k, value)| result[start + k * step] = value);
    }
    result
}

/// Whether det J is negative on the cell that has this net and this map.
pub(crate) fn is_mirrored(net: &SolidNet, map: &Map) -> Result<bool> {
    checkpoint();
    let determinant = Jacobian::of_map(map, usize::MAX).determinant;
    let on_cube = determinant
        .evaluate(&collapsed(net.solid, [0, 1, 2].map(Multivariate::variable)), |c| Multivariate::constant(c.clone()));
    let degree = (0..3).map(|axis| on_cube.degree_in(axis)).max().unwrap_or(0);
    let mut powers = vec![Rational::zero(); CUBE.size(degree)];
    on_cube.powers().for_each(|(power, c)| powers[CUBE.position(degree, power)] = Rational::from_integer(c.clone()));
    let coefficients = (0..3)
        .fold(powers, |values, axis| along(&values, degree, axis, |line| Polynomial::new(line).to_bernstein(degree)));
    let sign = coefficients[0].sign();
    let place = |part: &Part, corner: [usize; 3]| {
        let at: Parameters = collapsed(net.solid, [0, 1, 2].map(|axis| part.bounds[axis][corner[axis]].clone()));
        format!("at (u, v, w) = {}, the point {}", Point(at.to_vec()), net.evaluate(&at).approximately())
    };
    let remedy = "move its points, or check their order: a hexahedron's corners go around one face, and then alike around the opposite one";
    let whole = Part { bounds: [0; 3].map(|_| [0.into(), 1.into()]), coefficients, axis: 0 };
    let (mut open, mut seen) = (VecDeque::from([whole]), 0);
    while let Some(part) = open.pop_front() {
        for &corner in CUBE.corners() {
            let value = &part.coefficients[CUBE.position(degree, corner.map(|c| c * degree))];
            if value.is_zero() {
                return Err(Error::new(format!("it is degenerate: det J is zero {}", place(&part, corner)), remedy));
            } else if value.sign() != sign {
                let cause =
                    format!("it folds: det J has one sign at its first corner, and the other {}", place(&part, corner));
                return Err(Error::new(cause, remedy));
            }
        }
        if part.coefficients.iter().all(|c| c.sign() == sign) {
            continue;
        }
        seen += 1;
        if seen > MOST_BOXES {
            let cause = format!("it cannot be proved regular: det J is zero or nearly so {}", place(&part, [0; 3]));
            return Err(Error::new(cause, remedy));
        }
        let (axis, half) = (part.axis, Rational::new(1, 2));
        for (end, [from, to]) in [(1, [&0.into(), &half]), (0, [&half, &1.into()])] {
            let mut bounds = part.bounds.clone();
            bounds[axis][end] = bounds[axis][0].midpoint(&bounds[axis][1]);
            let coefficients = along(&part.coefficients, degree, axis, |line| restrict_curve(&line, from, to));
            open.push_back(Part { bounds, coefficients, axis: (axis + 1) % 3 });
        }
    }
    Ok(sign.is_lt())
}

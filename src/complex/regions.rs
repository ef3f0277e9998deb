//! Parts of the parameter domain: dyadic refinement, and the splits of the macro-elements.

use crate::algebra::{Rational, Ring, count, ratio};
use crate::bernstein::Shape;

/// A triangle or rectangle in the parameter domain, by the images of the domain's corners.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub corners: Vec<[Rational; 2]>,
}

impl Region {
    fn from_grid(corners: &[[usize; 2]], steps: usize) -> Self {
        Self { corners: corners.iter().map(|corner| corner.map(|k| ratio(k, steps))).collect() }
    }

    pub fn whole(shape: Shape) -> Self {
        Self { corners: shape.corners().iter().map(|corner| corner.map(count)).collect() }
    }

    /// The point of the whole domain that has these parameters in the cell.
    pub fn image(&self, [u, v]: &[Rational; 2]) -> [Rational; 2] {
        let (origin, along_u, along_v) = (&self.corners[0], &self.corners[1], &self.corners[self.corners.len() - 1]);
        [0, 1].map(|c| &origin[c] + u * (&along_u[c] - &origin[c]) + v * (&along_v[c] - &origin[c]))
    }

    /// The whole domain, in the parameters of this cell.
    pub fn inverse(&self) -> Region {
        let (origin, last) = (&self.corners[0], self.corners.len() - 1);
        let offset = |point: &[Rational; 2]| [0, 1].map(|c| &point[c] - &origin[c]);
        let (along_u, along_v) = (offset(&self.corners[1]), offset(&self.corners[last]));
        let cross = |a: &[Rational; 2], b: &[Rational; 2]| &a[0] * &b[1] - &a[1] * &b[0];
        let area = cross(&along_u, &along_v);
        let parameters =
            |point: &[Rational; 2]| [cross(&offset(point), &along_v) / &area, cross(&along_u, &offset(point)) / &area];
        Self {
            corners: Self::whole(if last == 2 { Shape::Triangle } else { Shape::Quad })
                .corners
                .iter()
                .map(parameters)
                .collect(),
        }
    }

    pub fn part(&self, part: &Region) -> Region {
        Self { corners: part.corners.iter().map(|corner| self.image(corner)).collect() }
    }

    /// A point of the domain with small denominators in the cell's bounding box: where a typed net has its zeros.
    pub fn simplest_point(&self) -> Option<[Rational; 2]> {
        let simplest = |c: usize| {
            let values = || self.corners.iter().map(|corner| &corner[c]);
            Some(Rational::simplest_between(values().min()?, values().max()?))
        };
        let (u, v) = (simplest(0)?, simplest(1)?);
        (self.corners.len() == 4 || &u + &v <= Rational::one()).then_some([u, v])
    }
}

/// The four halves of a domain, each with the orientation of the whole.
pub(crate) fn quarters(shape: Shape) -> Vec<Region> {
    match shape {
        Shape::Quad => squares(2),
        Shape::Triangle => {
            [[[0, 0], [1, 0], [0, 1]], [[1, 0], [2, 0], [1, 1]], [[0, 1], [1, 1], [0, 2]], [[1, 1], [0, 1], [1, 0]]]
                .iter()
                .map(|corners| Region::from_grid(corners, 2))
                .collect()
        }
    }
}

/// The k x k squares of the unit square; number `a * k + b` is the a-th along u and the b-th along v.
pub(crate) fn squares(k: usize) -> Vec<Region> {
    let square = |a: usize, b: usize| Region::from_grid(&[[a, b], [a + 1, b], [a + 1, b + 1], [a, b + 1]], k);
    (0..k * k).map(|number| square(number / k, number % k)).collect()
}

/// The three triangles around the centroid. Number m has side m of the triangle, from corner m + 1 back to
/// corner m, as its first row.
pub(crate) fn thirds() -> Vec<Region> {
    let corner = |m: usize| Shape::Triangle.corners()[m % 3].map(|k| 3 * k);
    (0..3).map(|m| Region::from_grid(&[corner(m + 1), [1, 1], corner(m)], 3)).collect()
}

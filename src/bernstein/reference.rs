//! The reference cells as data, and the Bernstein polynomials on them.

use super::{Shape, difference_weights};
use crate::algebra::{Integer, Ring, binomials};

/// The index of a Bernstein coefficient or of a derivative, with an entry for each of u, v and w. On a triangle or a
/// square the last is 0.
pub(crate) type Triple = [usize; 3];

/// The parameter domain of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reference {
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Hexahedron,
}

struct Data {
    name: &'static str,
    dimension: usize,
    /// Whether its polynomials have a total degree, or else a degree in each variable.
    is_simplex: bool,
    corners: &'static [Triple],
    facets: &'static [&'static [usize]],
}

const DATA: [Data; 4] = [
    Data {
        name: "triangle",
        dimension: 2,
        is_simplex: true,
        corners: &[[0, 0, 0], [1, 0, 0], [0, 1, 0]],
        facets: &[&[0, 2], &[0, 1], &[1, 2]],
    },
    Data {
        name: "quadrilateral",
        dimension: 2,
        is_simplex: false,
        corners: &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]],
        facets: &[&[0, 3], &[0, 1], &[1, 2], &[3, 2]],
    },
    Data {
        name: "tetrahedron",
        dimension: 3,
        is_simplex: true,
        corners: &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
        facets: &[&[1, 2, 3], &[0, 2, 3], &[0, 1, 3], &[0, 1, 2]],
    },
    Data {
        name: "hexahedron",
        dimension: 3,
        is_simplex: false,
        corners: &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
        facets: &[&[0, 3, 7, 4], &[0, 1, 5, 4], &[0, 1, 2, 3], &[1, 2, 6, 5], &[3, 2, 6, 7], &[4, 5, 6, 7]],
    },
];

impl From<Shape> for Reference {
    fn from(shape: Shape) -> Self {
        if shape == Shape::Triangle { Self::Triangle } else { Self::Quadrilateral }
    }
}

impl Reference {
    pub const SOLIDS: [Self; 2] = [Self::Tetrahedron, Self::Hexahedron];

    /// The unit triangle or the unit tetrahedron.
    pub fn simplex(dimension: usize) -> Self {
        if dimension == 2 { Self::Triangle } else { Self::Tetrahedron }
    }

    /// The unit square or the unit cube.
    pub fn cube(dimension: usize) -> Self {
        if dimension == 2 { Self::Quadrilateral } else { Self::Hexahedron }
    }

    pub fn name(self) -> &'static str {
        DATA[self as usize].name
    }

    pub fn dimension(self) -> usize {
        DATA[self as usize].dimension
    }

    pub fn is_simplex(self) -> bool {
        DATA[self as usize].is_simplex
    }

    /// In Gmsh's order.
    pub fn corners(self) -> &'static [Triple] {
        DATA[self as usize].corners
    }

    /// The corners of each side in the direction of its parameter, or of each face in order around it. On a square or
    /// a cube, the facets at 0 of all parameters come first, and then those at 1.
    pub const fn facets(self) -> &'static [&'static [usize]] {
        DATA[self as usize].facets
    }

    /// That of the cell or, in a solid, of its faces and of each layer of coefficients.
    pub fn shape(self) -> Shape {
        if self.is_simplex() { Shape::Triangle } else { Shape::Quad }
    }

    /// The degree of the layer i.
    pub fn layer(self, degree: usize, i: usize) -> usize {
        if self.is_simplex() { degree - i } else { degree }
    }

    /// The number of coefficients.
    pub fn size(self, degree: usize) -> usize {
        let in_layer = self.shape().size(degree);
        match (self.dimension(), self.is_simplex()) {
            (2, _) => in_layer,
            (_, true) => in_layer * (degree + 3) / 3,
            (_, false) => in_layer * (degree + 1),
        }
    }

    /// Where a coefficient stands among [`Reference::indices`].
    pub fn position(self, degree: usize, [i, j, k]: Triple) -> usize {
        if self.dimension() == 2 {
            return self.shape().position(degree, i, j);
        }
        let before =
            if self.is_simplex() { self.size(degree) - self.size(degree - i) } else { i * (degree + 1).pow(2) };
        before + self.shape().position(self.layer(degree, i), j, k)
    }

    /// In the order in which coefficients are stored: the last index runs fastest.
    pub fn indices(self, degree: usize) -> impl Iterator<Item = Triple> + Clone {
        let room = move |taken: usize| self.layer(degree, taken);
        let last = move |taken: usize| if self.dimension() == 2 { 0 } else { room(taken) };
        (0..=degree).flat_map(move |i| (0..=room(i)).flat_map(move |j| (0..=last(i + j)).map(move |k| [i, j, k])))
    }

    /// Those in the layers up to `depth` beside the facet u = 0.
    pub fn indices_beside(self, degree: usize, depth: usize) -> impl Iterator<Item = Triple> + Clone {
        self.indices(degree).take_while(move |index| index[0] <= depth)
    }

    /// The indices at the corners of that facet, in order.
    pub fn facet_corners(self, degree: usize) -> impl Iterator<Item = Triple> + Clone {
        let corners = self.shape().corners().iter().take(self.facets()[0].len());
        corners.map(move |&[v, w]| [0, v * degree, w * degree])
    }

    /// The coefficients of a solid as layers of rows.
    pub fn layers<T>(self, degree: usize, values: impl IntoIterator<Item = T>) -> Vec<Vec<Vec<T>>> {
        let mut values = values.into_iter();
        let mut layer =
            |own: usize| (0..=own).map(|j| values.by_ref().take(self.shape().row_length(own, j)).collect()).collect();
        (0..=degree).map(|i| layer(self.layer(degree, i))).collect()
    }

    /// The coefficients in a list for each index, where `list` makes one of some items.
    pub fn nested<T>(self, degree: usize, values: impl IntoIterator<Item = T>, list: impl Fn(Vec<T>) -> T) -> T {
        let mut values = values.into_iter();
        let mut rows = |own: usize| {
            list((0..=own).map(|j| list(values.by_ref().take(self.shape().row_length(own, j)).collect())).collect())
        };
        if self.dimension() == 2 {
            rows(degree)
        } else {
            list((0..=degree).map(|i| rows(self.layer(degree, i))).collect())
        }
    }

    /// The least degree whose polynomials include this power.
    pub fn degree_of(self, [a, b, c]: Triple) -> usize {
        if self.is_simplex() { a + b + c } else { a.max(b).max(c) }
    }

    /// The lowest order of the derivatives at a corner that depend on a coefficient. The corner is given by its own
    /// index, so that the degrees of a cube may differ.
    pub fn distance(self, corner: Triple, index: Triple) -> usize {
        let steps = [0, 1, 2].map(|axis| corner[axis].abs_diff(index[axis]));
        match (0..3).find(|&axis| corner[axis] > 0).filter(|_| self.is_simplex()) {
            Some(axis) => steps[axis],
            None => steps.iter().sum(),
        }
    }

    /// The factor of a Bernstein polynomial before its powers of the parameters and their complements.
    fn weight<R: Ring>(self, degree: usize, [i, j, k]: Triple) -> R {
        let choose = |taken: usize, count: usize| binomials::<R>(self.layer(degree, taken)).swap_remove(count);
        choose(0, i).times(&choose(i, j)).times(&choose(i + j, k))
    }

    /// The values of all Bernstein polynomials at a point.
    pub fn bernstein<R: Ring>(self, degree: usize, [u, v, w]: &[R; 3]) -> Vec<R> {
        let rest = R::one().minus(u);
        let value = |index @ [i, j, k]: Triple| {
            let complements = match self.is_simplex() {
                true => rest.minus(v).minus(w).power(degree - i - j - k),
                false => (rest.power(degree - i))
                    .times(&R::one().minus(v).power(degree - j))
                    .times(&R::one().minus(w).power(degree - k)),
            };
            self.weight::<R>(degree, index).times(&u.power(i)).times(&v.power(j)).times(&w.power(k)).times(&complements)
        };
        self.indices(degree).map(value).collect()
    }

    /// The coefficient of a power, as a combination of Bernstein coefficients. With its indices shifted, it gives each
    /// Bernstein coefficient of the derivative of that order over the order's factorial.
    pub fn taylor(self, degree: usize, order: Triple) -> Vec<(Triple, Integer)> {
        let (factor, [in_u, in_v, in_w]) =
            (self.weight::<Integer>(degree, order), order.map(difference_weights::<Integer>));
        let below =
            (0..=order[0]).flat_map(|i| (0..=order[1]).flat_map(move |j| (0..=order[2]).map(move |k| [i, j, k])));
        below.map(|[i, j, k]| ([i, j, k], &factor * &in_u[i] * &in_v[j] * &in_w[k])).collect()
    }
}

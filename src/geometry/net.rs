//! Control nets and their symmetries.

use super::{Curve, Point};
use crate::algebra::{Field, Patch, Polynomial, Rational, Ring, Shape};
use crate::error::{Error, Result};
use crate::limits;

/// The control net of a Bézier triangle or quadrilateral, in the plane or in space.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Net<R = Rational> {
    coordinates: Vec<Patch<R>>,
}

/// A symmetry of a net: the one that brings the side between two neighbouring corners to u = 0, with v = 0 at `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    pub from: usize,
    pub to: usize,
}

impl Turn {
    /// Each side of a shape once, in the direction in which its parameter grows. The first is the first row.
    pub fn sides(shape: Shape) -> &'static [Turn] {
        match shape {
            Shape::Triangle => &[Turn { from: 0, to: 2 }, Turn { from: 0, to: 1 }, Turn { from: 1, to: 2 }],
            Shape::Quad => {
                &[Turn { from: 0, to: 3 }, Turn { from: 0, to: 1 }, Turn { from: 1, to: 2 }, Turn { from: 3, to: 2 }]
            }
        }
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// Whether the turn reverses the orientation.
    pub fn is_mirror(self, shape: Shape) -> bool {
        self.to == (self.from + 1) % shape.corners().len()
    }

    /// The index, before the turn, of the coefficient that is (i, j) after it.
    pub fn original(self, shape: Shape, degree: usize, (i, j): (usize, usize)) -> (usize, usize) {
        let corners = shape.corners();
        let other = (2 * self.from + corners.len() - self.to) % corners.len();
        let [from, to, other] = [self.from, self.to, other].map(|corner| corners[corner]);
        let index = |axis: usize| degree * from[axis] + i * other[axis] + j * to[axis] - (i + j) * from[axis];
        (index(0), index(1))
    }

    pub fn apply<T: Clone>(self, patch: &Patch<T>) -> Patch<T> {
        let (shape, degree) = (patch.shape(), patch.degree());
        Patch::from_fn(shape, degree, |i, j| patch[self.original(shape, degree, (i, j))].clone())
    }

    /// Names the side for a message, by its place in the net as it was typed.
    pub fn describe(self, shape: Shape) -> &'static str {
        let place = Self::sides(shape).iter().position(|&side| side == self || side == self.reversed());
        match (place, shape) {
            (Some(0), _) => "first row",
            (Some(1), _) => "first column",
            (Some(2), Shape::Triangle) => "diagonal",
            (Some(2), Shape::Quad) => "last row",
            _ => "last column",
        }
    }
}

/// The shape that rows of these lengths make, and its degrees in u and v.
pub(crate) fn shape_of_rows(lengths: &[usize]) -> Result<(Shape, [usize; 2])> {
    let (rows, first) = (lengths.len(), lengths.first().copied().unwrap_or(0));
    limits::GEOMETRY_DEGREE.check(rows.max(first).saturating_sub(1))?;
    if rows >= 2 && lengths.iter().copied().eq((1..=rows).rev()) {
        return Ok((Shape::Triangle, [rows - 1; 2]));
    }
    if rows >= 2 && first >= 2 && lengths.iter().all(|&length| length == first) {
        return Ok((Shape::Quad, [rows - 1, first - 1]));
    }
    let listed: Vec<String> = lengths.iter().map(usize::to_string).collect();
    Err(Error::new(
        format!("the rows have [{}] points, which is neither a triangle nor a quadrilateral", listed.join(", ")),
        "rows must shrink by one down to a single point (3, 2, 1) or all be equally long (3, 3, 3)",
    ))
}

impl<R> Net<R> {
    pub(crate) fn from_coordinates(coordinates: Vec<Patch<R>>) -> Self {
        Self { coordinates }
    }

    /// Triangle or quadrilateral.
    pub fn shape(&self) -> Shape {
        self.coordinates[0].shape()
    }

    /// The degree in which the net is stored.
    pub fn degree(&self) -> usize {
        self.coordinates[0].degree()
    }

    /// The polynomials x(u, v), y(u, v) and, on a surface, z(u, v).
    pub fn coordinates(&self) -> &[Patch<R>] {
        &self.coordinates
    }

    pub(crate) fn coordinates_mut(&mut self) -> &mut [Patch<R>] {
        &mut self.coordinates
    }

    pub(crate) fn is_planar(&self) -> bool {
        self.coordinates.len() == 2
    }

    pub(crate) fn map_patches<S>(&self, image: impl FnMut(&Patch<R>) -> Patch<S>) -> Net<S> {
        Net { coordinates: self.coordinates.iter().map(image).collect() }
    }

    pub(crate) fn map<S>(&self, mut image: impl FnMut(&R) -> S) -> Net<S> {
        self.map_patches(|patch| patch.map(&mut image))
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &R> + Clone {
        self.coordinates.iter().flat_map(Patch::values)
    }
}

impl<R: Ring> Net<R> {
    pub(crate) fn turned(&self, turn: Turn) -> Self {
        self.map_patches(|patch| turn.apply(patch))
    }

    /// The coefficient of `u^order` in each coordinate.
    pub(crate) fn across(&self, order: usize) -> Vec<Polynomial<R>> {
        self.coordinates.iter().map(|patch| patch.across(order)).collect()
    }

    /// dF/dv on the side u = 0.
    pub(crate) fn tangent(&self) -> Vec<Polynomial<R>> {
        self.across(0).iter().map(Polynomial::derivative).collect()
    }

    pub(crate) fn true_degree(&self) -> usize {
        if self.degree() == 1 { 1 } else { self.coordinates.iter().map(Patch::true_degree).max().unwrap_or(1).max(1) }
    }

    pub(crate) fn restricted(&self, corners: &[[R; 2]]) -> Self {
        self.map_patches(|patch| patch.restricted(corners))
    }
}

impl<F: Field> Net<F> {
    /// The net whose control point `C_ij` is `rows[i][j]`. Rows that shrink by one make a triangle, and equal
    /// rows a quadrilateral, which is raised to the higher of its two degrees.
    ///
    /// # Errors
    /// If the rows are ragged, or the points do not all have two, or all three, coordinates.
    pub fn from_rows<P: AsRef<[F]>>(rows: &[Vec<P>]) -> Result<Self> {
        let (shape, [in_u, in_v]) = shape_of_rows(&rows.iter().map(Vec::len).collect::<Vec<_>>())?;
        let dimension = rows[0][0].as_ref().len();
        for (i, row) in rows.iter().enumerate() {
            if let Some(j) = row.iter().position(|p| p.as_ref().len() != dimension || !(2..=3).contains(&dimension)) {
                let cause = format!("the point has {} coordinates", row[j].as_ref().len());
                return Err(Error::new(cause, "give every point two coordinates, or every point three")
                    .at(format!("points[{i}][{j}]")));
            }
        }
        let coordinate = |c: usize| {
            if in_u == in_v {
                return Patch::from_fn(shape, in_u, |i, j| rows[i][j].as_ref()[c].clone());
            }
            let along = |row: &Vec<P>| {
                Polynomial::from_bernstein(&row.iter().map(|p| p.as_ref()[c].clone()).collect::<Vec<F>>())
            };
            Patch::from_powers(
                shape,
                in_u.max(in_v),
                &Polynomial::from_bernstein(&rows.iter().map(along).collect::<Vec<_>>()),
            )
        };
        Ok(Self { coordinates: (0..dimension).map(coordinate).collect() })
    }

    pub(crate) fn with_degree(&self, degree: usize) -> Self {
        self.map_patches(|patch| patch.with_degree(degree))
    }
}

impl Net {
    pub(crate) fn from_points(points: &Patch<Point>) -> Self {
        Self { coordinates: (0..points[(0, 0)].0.len()).map(|c| points.map(|point| point.0[c].clone())).collect() }
    }

    /// The straight element with these three or four corners, in order around it.
    pub(crate) fn straight(corners: &[&Point]) -> Self {
        let shape = if corners.len() == 3 { Shape::Triangle } else { Shape::Quad };
        let order: &[usize] = if corners.len() == 3 { &[0, 2, 1] } else { &[0, 3, 1, 2] };
        Self::from_points(&Patch::new(shape, 1, order.iter().map(|&k| corners[k].clone()).collect()))
    }

    pub(crate) fn point(&self, index: (usize, usize)) -> Point {
        Point(self.coordinates.iter().map(|patch| patch[index].clone()).collect())
    }

    pub(crate) fn points(&self) -> Patch<Point> {
        Patch::from_fn(self.shape(), self.degree(), |i, j| self.point((i, j)))
    }

    pub(crate) fn corner(&self, corner: usize) -> Point {
        let [i, j] = self.shape().corners()[corner];
        self.point((i * self.degree(), j * self.degree()))
    }

    pub(crate) fn evaluate(&self, at: &[Rational; 2]) -> Point {
        Point(self.coordinates.iter().map(|patch| patch.evaluate(at)).collect())
    }

    pub(crate) fn side(&self, turn: Turn) -> Curve {
        Curve((0..=self.degree()).map(|j| self.point(turn.original(self.shape(), self.degree(), (0, j)))).collect())
    }

    /// The net moved so that `C_00` is the origin.
    pub(crate) fn at_origin(&self) -> Self {
        self.map_patches(|patch| patch.map(|x| x - &patch[(0, 0)]))
    }
}

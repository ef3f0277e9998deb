//! Control nets of triangles and quadrilaterals.

use super::{Curve, Point};
use crate::algebra::{Field, Polynomial, Rational, Ring};
use crate::bernstein::{Patch, Shape, Turn};
use crate::error::{Error, Result};
use crate::limits;

/// The control net of a Bézier triangle or quadrilateral, polynomial or rational, in the plane or in space.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Net<R = Rational> {
    /// Times the weights, so that subdivision and raising the degree treat all patches alike.
    coordinates: Vec<Patch<R>>,
    weight: Option<Patch<R>>,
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

pub(crate) fn check_layout_of_weights<P, W>(points: &[Vec<P>], weights: &[Vec<W>]) -> Result<()> {
    if points.iter().map(Vec::len).eq(weights.iter().map(Vec::len)) {
        return Ok(());
    }
    Err(Error::new("the rows of the weights are not as long as those of the points", "give one weight for each point"))
}

impl<R> Net<R> {
    pub(crate) fn from_coordinates(coordinates: Vec<Patch<R>>) -> Self {
        Self { coordinates, weight: None }
    }

    /// The inverse of [`Net::homogeneous`].
    pub(crate) fn from_homogeneous(mut coordinates: Vec<Patch<R>>, is_rational: bool) -> Self {
        Self { weight: coordinates.pop_if(|_| is_rational), coordinates }
    }

    /// Triangle or quadrilateral.
    pub fn shape(&self) -> Shape {
        self.coordinates[0].shape()
    }

    /// The degree in which the net is stored.
    pub fn degree(&self) -> usize {
        self.coordinates[0].degree()
    }

    /// The polynomials x(u, v), y(u, v) and, on a surface, z(u, v). On a rational element they are the numerators
    /// over [`Net::weight`], whose coefficients are the control points times their weights.
    pub fn coordinates(&self) -> &[Patch<R>] {
        &self.coordinates
    }

    /// The weight function of a rational element.
    pub fn weight(&self) -> Option<&Patch<R>> {
        self.weight.as_ref()
    }

    /// The coordinates, and then the weight if there is one.
    pub(crate) fn homogeneous(&self) -> impl Iterator<Item = &Patch<R>> + Clone {
        self.coordinates.iter().chain(&self.weight)
    }

    pub(crate) fn coordinates_mut(&mut self) -> &mut [Patch<R>] {
        &mut self.coordinates
    }

    pub(crate) fn is_planar(&self) -> bool {
        self.coordinates.len() == 2
    }

    pub(crate) fn map_patches<S>(&self, image: impl FnMut(&Patch<R>) -> Patch<S>) -> Net<S> {
        Net::from_homogeneous(self.homogeneous().map(image).collect(), self.weight.is_some())
    }

    pub(crate) fn map<S>(&self, mut image: impl FnMut(&R) -> S) -> Net<S> {
        self.map_patches(|patch| patch.map(&mut image))
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &R> + Clone {
        self.homogeneous().flat_map(Patch::values)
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

    /// The weight function on the side u = 0.
    pub(crate) fn side_weight(&self) -> Polynomial<R> {
        self.weight.as_ref().map_or_else(Polynomial::one, |weight| weight.across(0))
    }

    /// The same element with a weight function, which is 1 if it had none.
    pub(crate) fn into_rational(self) -> Self {
        let ones = || self.coordinates[0].map(|_| R::one());
        Self { weight: Some(self.weight.clone().unwrap_or_else(ones)), ..self }
    }

    /// A positive multiple of the vector from `C_00` to another control point.
    pub(crate) fn step(&self, index: (usize, usize)) -> Vec<R> {
        let along = |x: &Patch<R>| match &self.weight {
            Some(w) => x[index].times(&w[(0, 0)]).minus(&x[(0, 0)].times(&w[index])),
            None => x[index].minus(&x[(0, 0)]),
        };
        self.coordinates.iter().map(along).collect()
    }

    /// dF/du and dF/dv on the side u = 0, times the square of the weight.
    pub(crate) fn frame(&self) -> [Vec<Polynomial<R>>; 2] {
        let Some(weight) = &self.weight else { return [self.across(1), self.tangent()] };
        let (side, w) = (self.across(0), weight.across(0));
        [(self.across(1), weight.across(1)), (self.tangent(), w.derivative())]
            .map(|(slopes, slope)| slopes.iter().zip(&side).map(|(dx, x)| dx * &w - x * &slope).collect())
    }

    /// dF/dv on the side u = 0 of a polynomial element.
    pub(crate) fn tangent(&self) -> Vec<Polynomial<R>> {
        self.across(0).iter().map(Polynomial::derivative).collect()
    }

    pub(crate) fn true_degree(&self) -> usize {
        self.homogeneous()
            .fold(1, |most, patch| if most == self.degree() { most } else { most.max(patch.true_degree()) })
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
                Polynomial::from_bernstein(row.iter().map(|p| p.as_ref()[c].clone()).collect::<Vec<F>>())
            };
            Patch::from_powers(
                shape,
                in_u.max(in_v),
                &Polynomial::from_bernstein(rows.iter().map(along).collect::<Vec<_>>()),
            )
        };
        Ok(Self::from_coordinates((0..dimension).map(coordinate).collect()))
    }

    pub(crate) fn with_degree(&self, degree: usize) -> Self {
        self.map_patches(|patch| patch.with_degree(degree))
    }
}

impl Net {
    /// The control points, not multiplied by any weight.
    pub fn control_points(&self) -> Patch<Vec<Rational>> {
        Patch::from_fn(self.shape(), self.degree(), |i, j| self.point((i, j)).0)
    }

    pub(crate) fn point(&self, index: (usize, usize)) -> Point {
        self.projected(|patch| patch[index].clone())
    }

    /// The point whose homogeneous coordinates a functional gives.
    fn projected(&self, value: impl Fn(&Patch) -> Rational) -> Point {
        let values = self.coordinates.iter().map(&value);
        match self.weight.as_ref().map(&value) {
            Some(weight) => Point(values.map(|x| x / &weight).collect()),
            None => Point(values.collect()),
        }
    }

    pub(crate) fn points(&self) -> Patch<Point> {
        Patch::from_fn(self.shape(), self.degree(), |i, j| self.point((i, j)))
    }

    pub(crate) fn corner(&self, corner: usize) -> Point {
        self.projected(|patch| patch.corner(corner).clone())
    }

    pub(crate) fn evaluate(&self, at: &[Rational; 2]) -> Point {
        self.projected(|patch| patch.evaluate(at))
    }

    pub(crate) fn side(&self, turn: Turn) -> Curve {
        let indices = (0..=self.degree()).map(|j| turn.original(self.shape(), self.degree(), (0, j)));
        Curve {
            points: indices.clone().map(|index| self.point(index)).collect(),
            weights: self.weight.as_ref().map(|weight| indices.map(|index| weight[index].clone()).collect()),
        }
    }

    /// The net moved so that `C_00` is the origin.
    pub(crate) fn at_origin(&self) -> Self {
        let Some(weight) = &self.weight else { return self.map_patches(|patch| patch.map(|x| x - &patch[(0, 0)])) };
        let moved = |(x, origin): (&Patch, Rational)| {
            Patch::from_fn(x.shape(), x.degree(), |i, j| &x[(i, j)] - &origin * &weight[(i, j)])
        };
        Self { coordinates: self.coordinates.iter().zip(self.corner(0).0).map(moved).collect(), ..self.clone() }
    }
}

//! Degrees of freedom: those of the named spaces, and a user's own.

use std::fmt;

use crate::algebra::{NumberField, Rational, Ring, dot};
use crate::element::{Point, Vector};
use crate::error::Result;

/// A value with its first and second derivatives by x and y.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Jet<T> {
    /// The value.
    pub value: T,
    /// `[d/dx, d/dy]`.
    pub gradient: [T; 2],
    /// `[d2/dx2, d2/dxdy, d2/dy2]`.
    pub hessian: [T; 3],
}

impl<T> Jet<T> {
    pub(crate) fn from_entries([value, x, y, xx, xy, yy]: [T; 6]) -> Self {
        Self { value, gradient: [x, y], hessian: [xx, xy, yy] }
    }

    pub(crate) fn entries(&self) -> [&T; 6] {
        let Self { value, gradient: [x, y], hessian: [xx, xy, yy] } = self;
        [value, x, y, xx, xy, yy]
    }
}

impl Jet<Rational> {
    /// The jet whose entry with this number is 1.
    pub(crate) fn unit(entry: usize) -> Self {
        Self::from_entries(std::array::from_fn(|k| Rational::from(i64::from(k == entry))))
    }

    pub(crate) fn along(&self, direction: &Vector) -> Rational {
        dot(&self.gradient, &direction.0)
    }

    pub(crate) fn along_both(&self, first: &Vector, second: &Vector) -> Rational {
        let [xx, xy, yy] = &self.hessian;
        dot(&first.0, &[dot([xx, xy], &second.0), dot([xy, yy], &second.0)])
    }
}

/// The part of the input mesh that a degree of freedom belongs to, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Vertex(usize),
    Edge(usize),
    Element(usize),
    /// The place in a user's list.
    List(usize),
}

impl Owner {
    pub fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Vertex(number) => ("vertex", number),
            Self::Edge(number) => ("edge", number),
            Self::Element(number) => ("element", number),
            Self::List(number) => ("functional", number),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Derivative {
    /// An entry of the jet, in the order of [`Jet::entries`].
    Partial(usize),
    /// Along this normal, (dF/dv)^perp.
    Normal(Vector),
    /// Along this sum of the normal and the tangent dF/dv.
    Oblique(Vector),
    /// Along each of these in turn.
    Along(Vec<Vector>),
}

/// A value or a derivative at a point. It prints like `dxy at (0, 1), vertex 2`.
#[derive(Clone, Debug, PartialEq)]
pub struct Functional(Box<(Owner, [Rational; 2], Derivative)>);

impl Functional {
    /// From its point and then its vectors, each with two coordinates.
    pub(crate) fn of_vectors(vectors: &[Vec<Rational>]) -> Self {
        let vectors: Vec<[Rational; 2]> = vectors.iter().map(|each| [each[0].clone(), each[1].clone()]).collect();
        Self::at(vectors[0].clone(), &vectors[1..])
    }

    pub(crate) fn new(owner: Owner, point: &Point, derivative: Derivative) -> Self {
        Self(Box::new((owner, [point.0[0].clone(), point.0[1].clone()], derivative)))
    }

    /// The value at a point, after the derivative along each of these vectors in turn.
    pub fn at(point: [Rational; 2], along: &[[Rational; 2]]) -> Self {
        Self(Box::new((
            Owner::List(0),
            point,
            Derivative::Along(along.iter().map(|each| Vector(each.to_vec())).collect()),
        )))
    }

    /// The same functional as the one with this number in a list.
    pub(crate) fn numbered(&self, number: usize) -> Self {
        Self(Box::new((Owner::List(number), self.point().clone(), self.0.2.clone())))
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.point().iter().chain(self.directions().iter().flat_map(|along| &along.0)).all(Rational::is_rational)
    }

    /// The same functional with its numbers in a tower, which grows if it must.
    pub(crate) fn adopted(&self, field: &mut NumberField) -> Result<Self> {
        let mut adopted = self.clone();
        let (_, point, derivative) = &mut *adopted.0;
        let vectors = match derivative {
            Derivative::Partial(_) => &mut [],
            Derivative::Normal(along) | Derivative::Oblique(along) => std::slice::from_mut(along),
            Derivative::Along(all) => &mut all[..],
        };
        field.adopt_all(point.iter_mut().chain(vectors.iter_mut().flat_map(|along| &mut along.0)))?;
        Ok(adopted)
    }

    /// The vectors along which it differentiates in turn.
    pub(crate) fn directions(&self) -> Vec<Vector> {
        let axis = |c: &usize| Vector(crate::algebra::dense::unit(2, *c));
        match &self.0.2 {
            Derivative::Partial(entry) => {
                [&[][..], &[0], &[1], &[0, 0], &[0, 1], &[1, 1]][*entry].iter().map(axis).collect()
            }
            Derivative::Normal(along) | Derivative::Oblique(along) => vec![along.clone()],
            Derivative::Along(all) => all.clone(),
        }
    }

    pub(crate) fn owner(&self) -> Owner {
        self.0.0
    }

    /// The point `[x, y]`.
    pub fn point(&self) -> &[Rational; 2] {
        &self.0.1
    }

    /// The functional of the quadratic polynomial that has this jet at the point.
    pub fn apply(&self, jet: &Jet<Rational>) -> Rational {
        dot(self.weights().entries(), jet.entries())
    }

    /// The factor of each entry of the jet.
    pub(crate) fn weights(&self) -> Jet<Rational> {
        let directions = self.directions();
        let of_entry = |jet: Jet<Rational>| match &directions[..] {
            [] => jet.value,
            [only] => jet.along(only),
            [first, second] => jet.along_both(first, second),
            _ => Rational::zero(),
        };
        Jet::from_entries(std::array::from_fn(|entry| of_entry(Jet::unit(entry))))
    }

    /// The vectors that its kind does not tell.
    pub(crate) fn named_directions(&self) -> &[Vector] {
        match &self.0.2 {
            Derivative::Partial(_) => &[],
            Derivative::Normal(along) | Derivative::Oblique(along) => std::slice::from_ref(along),
            Derivative::Along(all) => all,
        }
    }

    pub(crate) fn kind(&self) -> &'static str {
        match &self.0.2 {
            Derivative::Partial(entry) => ["value", "dx", "dy", "dxx", "dxy", "dyy"][*entry],
            Derivative::Along(all) if all.is_empty() => "value",
            Derivative::Along(_) => "derivative",
            Derivative::Normal(_) => "dn",
            Derivative::Oblique(_) => "dn+dt",
        }
    }
}

impl fmt::Display for Functional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([x, y], (part, number)) = (self.point(), self.owner().parts());
        write!(f, "{}", self.kind())?;
        for (k, along) in self.named_directions().iter().enumerate() {
            write!(f, " {} ({}, {})", if k == 0 { "along" } else { "and" }, along.0[0], along.0[1])?;
        }
        write!(f, " at ({x}, {y}), {part} {number}")
    }
}

//! The degrees of freedom of the named spaces.

use std::fmt;

use crate::algebra::{Rational, Ring, dot};
use crate::geometry::{Point, Vector};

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
}

impl Owner {
    pub fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Vertex(number) => ("vertex", number),
            Self::Edge(number) => ("edge", number),
            Self::Element(number) => ("element", number),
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
}

/// A value or a derivative at a point. It prints like `dxy at (0, 1), vertex 2`.
#[derive(Clone, Debug, PartialEq)]
pub struct Functional(Box<(Owner, [Rational; 2], Derivative)>);

impl Functional {
    pub(crate) fn new(owner: Owner, point: &Point, derivative: Derivative) -> Self {
        Self(Box::new((owner, [point.0[0].clone(), point.0[1].clone()], derivative)))
    }

    pub(crate) fn owner(&self) -> Owner {
        self.0.0
    }

    /// The point `[x, y]`.
    pub fn point(&self) -> &[Rational; 2] {
        &self.0.1
    }

    /// The functional of a function that has this jet at the point.
    pub fn apply(&self, jet: &Jet<Rational>) -> Rational {
        dot(self.weights().entries(), jet.entries())
    }

    /// The factor of each entry of the jet.
    pub(crate) fn weights(&self) -> Jet<Rational> {
        match &self.0.2 {
            Derivative::Partial(entry) => Jet::unit(*entry),
            Derivative::Normal(along) | Derivative::Oblique(along) => Jet {
                value: Rational::zero(),
                gradient: [along.0[0].clone(), along.0[1].clone()],
                hessian: Default::default(),
            },
        }
    }

    pub(crate) fn direction(&self) -> Option<&Vector> {
        match &self.0.2 {
            Derivative::Partial(_) => None,
            Derivative::Normal(along) | Derivative::Oblique(along) => Some(along),
        }
    }

    pub(crate) fn kind(&self) -> &'static str {
        match self.0.2 {
            Derivative::Partial(entry) => ["value", "dx", "dy", "dxx", "dxy", "dyy"][entry],
            Derivative::Normal(_) => "dn",
            Derivative::Oblique(_) => "dn+dt",
        }
    }
}

impl fmt::Display for Functional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([x, y], (part, number)) = (self.point(), self.owner().parts());
        write!(f, "{}", self.kind())?;
        self.direction().iter().try_for_each(|along| write!(f, " along ({}, {})", along.0[0], along.0[1]))?;
        write!(f, " at ({x}, {y}), {part} {number}")
    }
}

//! Points of the plane or of space, and the vectors between them.

use std::fmt;

use crate::algebra::{Field, Rational, Ring, dot};

/// A point with two or three coordinates.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Point(pub Vec<Rational>);

/// A difference of points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Vector(pub Vec<Rational>);

impl Point {
    pub fn to(&self, other: &Point) -> Vector {
        Vector(other.0.iter().zip(&self.0).map(|(a, b)| a - b).collect())
    }

    pub fn moved(&self, by: &Vector) -> Point {
        Point(self.0.iter().zip(&by.0).map(|(a, b)| a + b).collect())
    }

    /// The point at the fraction `t` of the way to `other`.
    pub fn towards(&self, other: &Point, t: &Rational) -> Point {
        self.moved(&self.to(other).scaled(t))
    }

    /// For a message, where the digits of a generated mesh would hide the place.
    pub fn approximately(&self) -> String {
        format!("({})", self.0.iter().map(Self::short).collect::<Vec<_>>().join(", "))
    }

    /// One coordinate, in that way.
    pub fn short(x: &Rational) -> String {
        match x.height() {
            ..=12 => x.to_string(),
            _ => format!("{:.9e}", x.to_f64()).parse::<f64>().map_or_else(|_| x.to_string(), |x| format!("{x:?}")),
        }
    }

    pub fn distance_squared(&self, other: &Point) -> Rational {
        self.to(other).norm_squared()
    }
}

impl Vector {
    pub fn scaled(&self, factor: &Rational) -> Vector {
        Vector(self.0.iter().map(|x| x * factor).collect())
    }

    pub fn dot(&self, other: &Vector) -> Rational {
        dot(&self.0, &other.0)
    }

    pub fn norm_squared(&self) -> Rational {
        self.dot(self)
    }

    /// The largest size of a coordinate.
    pub fn extent(&self) -> Rational {
        self.0.iter().map(Rational::abs).max().unwrap_or_default()
    }

    /// The square of the sine of the angle to another vector; zero if either is.
    pub fn squared_sine(&self, other: &Vector) -> Rational {
        let product = self.norm_squared() * other.norm_squared();
        if product.is_zero() { product } else { (&product - self.dot(other).power(2)) / product }
    }

    /// The papers' `(x, y)^perp = (y, -x)`.
    pub fn perp(&self) -> Vector {
        Vector(vec![self.0[1].clone(), self.0[0].negated()])
    }

    /// The determinant of two planar vectors.
    pub fn cross(&self, other: &Vector) -> Rational {
        cross(&self.0, &other.0)
    }
}

/// The determinant of the first two coordinates of two vectors.
pub(crate) fn cross<R: Ring>(a: &[R], b: &[R]) -> R {
    let mut determinant = a[0].times(&b[1]);
    determinant.decrease(&a[1].times(&b[0]));
    determinant
}

/// A length, given by its square, to three digits at any size.
pub(crate) fn describe_length(squared: &Rational) -> String {
    if squared.is_zero() {
        return "0".into();
    }
    let squared = &squared.approximation(f64::MANTISSA_DIGITS.into());
    // Scaling by an even power of ten first keeps the float within its range.
    let digits = |n: String| n.len() as i64;
    let shift = (digits(squared.numerator().to_string()) - digits(squared.denominator().to_string())) / 2;
    let root = squared.over(&Rational::power_of_ten(2 * shift)).to_f64().sqrt();
    let text = format!("{root:.2e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{mantissa}e{}", exponent.parse::<i64>().unwrap_or(0) + shift)
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.iter().map(Rational::to_string).collect::<Vec<_>>().join(", "))
    }
}

//! The rational points of plane curves: those that stand alone, and those along a curve that lines sweep out.
//!
//! Each point comes from a rational root of an exact polynomial, so it lies on its curve exactly.

use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, NoPoint, Polynomial, Rational, Ring, dense, isotropic_vector};
use crate::workers::checkpoint;

pub(crate) type Xy = [Rational; 2];

pub(crate) fn value(p: &Multivariate, at: &Xy) -> Rational {
    p.evaluate(at, |c| Rational::from_integer(c.clone()))
}

pub(crate) fn distance_squared(a: &Xy, b: &Xy) -> Rational {
    (&a[0] - &b[0]).power(2) + (&a[1] - &b[1]).power(2)
}

fn height([x, y]: &Xy) -> u64 {
    x.height() + y.height()
}

fn along(p: &Multivariate, path: &[Polynomial; 2]) -> Polynomial {
    p.evaluate(path, |c| Polynomial::constant(Rational::from_integer(c.clone())))
}

fn rational_roots(p: &Polynomial) -> Vec<Rational> {
    checkpoint();
    let factors = if p.deg() > 1 { p.irreducible_factors() } else { vec![p.clone()] };
    factors.iter().filter(|factor| factor.deg() == 1).map(|line| -(line.coefficient(0) / line.leading())).collect()
}

/// The rational points at which a curve crosses the line `a x + b y + c = 0`.
fn crossings(p: &Multivariate, [a, b, c]: &[Rational; 3]) -> Vec<Xy> {
    let path = match b.is_zero() {
        true => [Polynomial::constant(-(c / a)), Polynomial::monomial(1)],
        false => [Polynomial::monomial(1), Polynomial::new(vec![-(c / b), -(a / b)])],
    };
    rational_roots(&along(p, &path)).iter().map(|s| path.each_ref().map(|x| x.evaluate(s))).collect()
}

/// A polynomial whose roots include this coordinate of every common zero, if two or more equations have few.
pub(crate) fn eliminant(equations: &[Multivariate], axis: usize) -> Polynomial {
    if let Some(alone) = equations.iter().find(|p| p.degree_in(1 - axis) == 0) {
        return along(alone, &[0, 1].map(|_| Polynomial::monomial(1)));
    }
    let eliminated = |weight: i64| {
        let rest = Polynomial::new(equations[1..].to_vec()).evaluate(&Multivariate::from_i64(weight));
        let both = [&equations[0], &rest].map(|p| p.in_powers_of(1 - axis));
        let degrees = both.each_ref().map(|p| p.degree().unwrap_or(0));
        let in_axis =
            |c: &Multivariate| c.in_powers_of(axis).map(|c| Rational::from_integer(c.evaluate(&[], Integer::clone)));
        dense::resultant(both.each_ref().map(|p| p.map(in_axis)), degrees)
    };
    (1..=16).map(eliminated).find(|p| !p.is_zero()).unwrap_or_else(Polynomial::one)
}

/// The rational common zeros of two or more equations without a common factor.
pub(crate) fn common_zeros(equations: &[Multivariate]) -> Vec<Xy> {
    let above = |x: Rational| {
        let path = [Polynomial::constant(x.clone()), Polynomial::monomial(1)];
        let common = equations.iter().fold(Polynomial::zero(), |common, p| common.gcd(&along(p, &path)));
        rational_roots(&common).into_iter().map(move |y| [x.clone(), y])
    };
    rational_roots(&eliminant(equations, 0)).into_iter().flat_map(above).collect()
}

/// The lines `a(t) x + b(t) y + c(t) = 0` through one point. The coefficients are linear in t.
#[derive(Clone, Debug)]
struct Lines([Polynomial; 3]);

impl Lines {
    /// The lines through a point with these homogeneous coordinates, which may lie at infinity.
    fn through([x, y, w]: [Rational; 3]) -> Vec<Self> {
        let (constant, linear) = (Polynomial::constant, |c: Rational, t: Rational| Polynomial::new(vec![c, t]));
        if w.is_zero() {
            let size = x.abs().max(y.abs());
            return vec![Self([constant(y / &size), constant(-(x / size)), Polynomial::monomial(1)])];
        }
        // By their slope, and by its reciprocal for the steep ones.
        let (x, y, t) = (x / &w, y / w, Polynomial::monomial(1));
        vec![
            Self([t.clone(), Polynomial::from_i64(-1), linear(y.clone(), -x.clone())]),
            Self([Polynomial::from_i64(-1), t, linear(x, -y)]),
        ]
    }

    /// The lines through a point of a conic with short coordinates, found from any point. Those that they give are short too.
    fn through_simple_point(p: &Multivariate, centre: [Rational; 3]) -> Vec<Self> {
        let (mut all, mut least) = (Self::through(centre), u64::MAX);
        loop {
            let slopes = || (1..=6).flat_map(|below| (-below..=below).map(move |above| Rational::new(above, below)));
            let points = all.iter().flat_map(|lines| slopes().flat_map(|t| lines.crossings(p, &t)));
            let Some(best) = points.min_by_key(height).filter(|best| height(best) < least) else { return all };
            least = height(&best);
            all = Self::through([best[0].clone(), best[1].clone(), Rational::one()]);
        }
    }

    fn crossings(&self, p: &Multivariate, t: &Rational) -> Vec<Xy> {
        crossings(p, &self.0.each_ref().map(|c| c.evaluate(t)))
    }

    /// Whether lines in no special position each have a rational point of their own on a curve.
    fn sweep(&self, p: &Multivariate) -> bool {
        let at = |above, below| self.crossings(p, &Rational::new(above, below));
        let differ = |a: &[Xy], b: &[Xy]| a.iter().any(|point| !b.contains(point));
        let first = at(101, 37);
        !first.is_empty() && [(-59, 83), (17, 131)].iter().all(|&(above, below)| differ(&at(above, below), &first))
    }

    /// The parameter of the line through another point.
    fn parameter(&self, [x, y]: &Xy) -> Option<Rational> {
        rational_roots(&(self.0[0].scaled(x) + self.0[1].scaled(y) + &self.0[2])).pop()
    }
}

/// What is known of the rational points of a curve, apart from its singular points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RationalPoints {
    /// They lie densely along it.
    Dense,
    /// It is proved to have none: it is a conic without one, or it consists of irrational lines.
    Absent,
    /// No rational parameterization of it was found.
    Unknown,
}

/// A curve in the plane of two parameters that is irreducible over Q.
#[derive(Clone, Debug)]
pub(crate) struct PlaneCurve {
    pub equation: Multivariate,
    /// The rational ones.
    pub singular_points: Vec<Xy>,
    pub rational_points: RationalPoints,
    sweeps: Vec<Lines>,
}

impl PlaneCurve {
    /// The equation must be irreducible over Q.
    pub fn new(equation: Multivariate) -> Self {
        let (p, degree) = (&equation, equation.total_degree());
        let [px, py] = [0, 1].map(|axis| p.derivative(axis));
        let singular_points = if degree > 1 { common_zeros(&[px.clone(), py.clone(), p.clone()]) } else { Vec::new() };
        let coefficient = |i: usize, j: usize| {
            let term = p.powers().find(|term| term.0 == [i, j, 0]);
            Rational::from_integer(term.map(|term| term.1.clone()).unwrap_or_default())
        };
        // A line through a point of multiplicity degree - 1 meets the curve in one more, which is then rational.
        let at_infinity = Polynomial::new((0..=degree).map(|j| coefficient(degree - j, j)).collect());
        let slopes = rational_roots(&at_infinity).into_iter().filter(|slope| degree > 1 && !slope.is_zero());
        let centres = [[0, 1, 0], [1, 0, 0]].map(|axis| axis.map(Rational::from)).into_iter();
        let centres = centres
            .chain(slopes.map(|slope| [Rational::one(), slope, Rational::zero()]))
            .chain(singular_points.iter().cloned().map(|[x, y]| [x, y, Rational::one()]));
        let mut sweeps: Vec<Lines> = centres.flat_map(Lines::through).filter(|all| all.sweep(p)).collect();
        let curvature = || {
            let [xx, xy, yy] = [px.derivative(0), px.derivative(1), py.derivative(1)];
            xx.times(&py.power(2)).plus(&yy.times(&px.power(2))).minus(&xy.plus(&xy).times(&px).times(&py))
        };
        let rational_points = if !sweeps.is_empty() {
            RationalPoints::Dense
        } else if curvature().checked_quotient(p).is_some() {
            // A rational point of an irrational line lies on its conjugates too, and so is singular.
            RationalPoints::Absent
        } else if degree == 2 {
            let entry = |a: usize, b: usize| {
                let [i, j] = [0, 1].map(|axis| usize::from(a == axis) + usize::from(b == axis));
                coefficient(i, j) * Rational::from(1 + i64::from(a == b))
            };
            match isotropic_vector(&[0, 1, 2].map(|a| [0, 1, 2].map(|b| entry(a, b)))) {
                Ok(centre) => {
                    sweeps = Lines::through_simple_point(p, [0, 1, 2].map(|k| centre[k].clone()));
                    RationalPoints::Dense
                }
                Err(NoPoint::Proved) => RationalPoints::Absent,
                Err(NoPoint::Undecided) => RationalPoints::Unknown,
            }
        } else {
            RationalPoints::Unknown
        };
        Self { equation, singular_points, rational_points, sweeps }
    }

    /// A point very near the curve and within `reach` of `start`, by Newton's method.
    fn foot(&self, start: &Xy, reach: &Rational) -> Option<Xy> {
        const STEPS: usize = 12;
        let (gradient, fine) = ([0, 1].map(|axis| self.equation.derivative(axis)), reach / Rational::from(1 << 16));
        let mut point = start.clone();
        for _ in 0..STEPS {
            let slope = gradient.each_ref().map(|p| value(p, &point));
            let size = Some(slope[0].power(2) + slope[1].power(2)).filter(Rational::is_positive)?;
            let share = value(&self.equation, &point) / size;
            let next = [0, 1].map(|c| &point[c] - &share * &slope[c]);
            if distance_squared(&next, start) > reach.power(2) {
                return None;
            }
            if distance_squared(&next, &point) <= (&fine * Rational::from(16)).power(2) {
                return Some(point);
            }
            point = next.map(|x| Rational::simplest_between(&(&x - &fine), &(&x + &fine)));
        }
        None
    }

    /// A rational point with short coordinates, near the nearest point, if that is within `reach`.
    pub fn point_near(&self, start: &Xy, reach: &Rational) -> Option<Xy> {
        const HALVINGS: usize = 64;
        let foot = self.foot(start, reach).filter(|_| !self.sweeps.is_empty())?;
        let leeway = (reach / Rational::from(4)).power(2);
        let on_line_near = |lines: &Lines, t: Rational| {
            let widths = std::iter::successors(Some(t.abs().max(reach.clone())), |x| Some(x / Rational::from(2)));
            let mut simple: Vec<_> =
                widths.take(HALVINGS).map(|width| Rational::simplest_between(&(&t - &width), &(&t + &width))).collect();
            simple.dedup();
            let mut points = simple.iter().flat_map(|t| lines.crossings(&self.equation, t));
            points.find(|point| distance_squared(point, &foot) <= leeway)
        };
        let candidates = self.sweeps.iter().filter_map(|lines| on_line_near(lines, lines.parameter(&foot)?));
        candidates.min_by_key(height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(terms: &[(usize, usize, i64)]) -> Multivariate {
        Multivariate::of_powers(terms.iter().map(|&(i, j, c)| ([i, j, 0], c.into())))
    }

    #[test]
    fn circles_cubics_and_lines() {
        let circle = |square: i64| curve(&[(2, 0, 1), (0, 2, 1), (0, 0, -square)]);
        let (folium, fermat) = (curve(&[(3, 0, 1), (0, 3, 1), (1, 1, -3)]), curve(&[(3, 0, 1), (0, 3, 1), (0, 0, -1)]));
        let (conjugate, line) = (curve(&[(2, 0, 1), (0, 2, -2)]), curve(&[(1, 0, 2), (0, 1, 3), (0, 0, -1)]));
        let kinds = |p: &Multivariate| -> Vec<_> {
            p.factors_in_the_plane()
                .into_iter()
                .map(PlaneCurve::new)
                .map(|part| (part.equation.total_degree(), part.rational_points))
                .collect()
        };
        // 3 is no sum of two squares, and Fermat's cubic is elliptic.
        let mut mixed = kinds(&circle(3).times(&line).times(&folium).times(&line));
        mixed.sort_by_key(|kind| kind.0);
        assert_eq!(mixed, [(1, RationalPoints::Dense), (2, RationalPoints::Absent), (3, RationalPoints::Dense)]);
        assert_eq!(kinds(&curve(&[(1, 1, 1)])), [(1, RationalPoints::Dense); 2]);
        assert_eq!(kinds(&conjugate), [(2, RationalPoints::Absent)]);
        assert_eq!(kinds(&fermat), [(3, RationalPoints::Unknown)]);
        let reach = Rational::new(1, 20);
        for (p, near) in [(circle(13), [100, 346]), (circle(1), [-99, 2]), (folium, [68, 135]), (line, [20, 21])] {
            let (near, curve) = (near.map(|x| Rational::new(x, 100)), PlaneCurve::new(p.clone()));
            let found = curve.point_near(&near, &reach).unwrap();
            assert!(value(&p, &found).is_zero() && distance_squared(&found, &near) < reach.power(2));
            assert_eq!(curve.point_near(&[9, 9].map(Rational::from), &reach), None);
        }
    }
}

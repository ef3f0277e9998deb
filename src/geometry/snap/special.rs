//! Where rounding may decide the dimension: a vertex that is nearly singular, or an interface that is nearly special.
//!
//! Floats measure how near. They only word a warning.

use num_complex::Complex64;
use rayon::prelude::*;

use super::numbers::few_digits;
use super::skeleton::Skeleton;
use super::{local_size, magnitude, shapes};
use crate::algebra::{Integer, Polynomial, Rational, Ring};
use crate::error::counted;
use crate::geometry::{Block, Curve, Geometry, Mesh, Pair, Reparameterization, Turn, describe_length};

/// The factors of df1/du, df2/du and df/dv in an interface's C^1 condition, without their common factor. The interface
/// is the more special the more zeros they would share, at infinity too.
pub(super) struct Gluing {
    factors: Vec<Polynomial>,
    /// How much higher than that of df/dv the degree of each derivative is.
    shifts: [i64; 3],
}

impl Gluing {
    pub fn new(pair: &Pair<Integer>) -> Self {
        let terms = Reparameterization::new(pair, 1).defects.remove(1).terms;
        let mut factors: Vec<Polynomial> =
            terms[..3].iter().map(|term| term.weight.map(|c| Rational::from_integer(c.clone()))).collect();
        if !terms[1..3].iter().any(|other| terms[0].weight.is_surely_coprime_to(&other.weight)) {
            let common = factors.iter().fold(Polynomial::zero(), |common, factor| factor.gcd(&common));
            factors
                .iter_mut()
                .filter(|_| !common.is_zero())
                .for_each(|factor| *factor = factor.exact_quotient(&common));
        }
        let [first, second] = pair.shapes().map(|shape| shape.sigma() as i64);
        Self { factors, shifts: [first, second, 0] }
    }

    /// The number of conditions exceeds the degree by this, less a constant.
    pub fn weight(&self) -> i64 {
        self.factors.iter().zip(self.shifts).map(|(factor, shift)| factor.deg() + shift).max().unwrap_or(0)
    }

    /// The least relative change of the coefficients that would give the factors a common zero.
    fn distance(&self) -> f64 {
        if self.weight() <= self.shifts[0].max(self.shifts[1]) && self.factors[..2].iter().all(Polynomial::is_constant)
        {
            return f64::INFINITY;
        }
        let largest = |factor: &Polynomial| factor.coefficients().iter().map(Rational::abs).max().unwrap_or_default();
        let rounded = |(k, factor): (usize, &Polynomial)| {
            // The last factor is small where the elements line up, and is then measured against the first.
            let scale = largest(factor).max(if k == 2 { largest(&self.factors[0]) } else { Rational::zero() });
            let coefficient =
                |power: i64| if scale.is_zero() { 0.0 } else { (factor.coefficient(power as usize) / &scale).to_f64() };
            (0..=self.weight() - self.shifts[k]).map(coefficient).collect()
        };
        let factors: Vec<Vec<f64>> = self.factors.iter().enumerate().map(rounded).collect();
        let at_infinity = factors.iter().filter_map(|factor| factor.last()).fold(0.0, |most: f64, c| most.max(c.abs()));
        let at = |z: Complex64| {
            let size = |factor: &Vec<f64>| evaluate(factor, z).norm() / z.norm().max(1.0).powi(factor.len() as i32 - 1);
            factors.iter().map(size).fold(0.0, f64::max)
        };
        let zeros = factors.iter().flat_map(|factor| zeros(factor)).filter(|z| z.is_finite());
        zeros.map(at).fold(at_infinity, f64::min)
    }
}

fn evaluate(coefficients: &[f64], z: Complex64) -> Complex64 {
    coefficients.iter().rev().fold(Complex64::ZERO, |value, c| value * z + c)
}

/// The zeros that are not near infinity, by the iteration of Weierstrass, Durand and Kerner.
fn zeros(coefficients: &[f64]) -> Vec<Complex64> {
    const STEPS: usize = 80;
    let degree = coefficients.iter().rposition(|c| c.abs() > 1e-10).unwrap_or(0);
    let coefficients = &coefficients[..coefficients.len().min(degree + 1)];
    let radius = || (coefficients[0].abs().max(1e-3) / coefficients[degree].abs()).powf(1.0 / degree as f64);
    let mut zeros: Vec<Complex64> =
        (0..degree).map(|k| Complex64::from_polar(radius(), 0.4 + 2.4 * k as f64)).collect();
    for _ in 0..STEPS {
        let mut has_settled = true;
        for k in 0..degree {
            let others: Complex64 = (0..degree).filter(|&l| l != k).map(|l| zeros[k] - zeros[l]).product();
            let step = evaluate(coefficients, zeros[k]) / (others * coefficients[degree]);
            zeros[k] -= if step.is_finite() { step } else { Complex64::ZERO };
            has_settled &= step.norm_sqr() <= 1e-29 * zeros[k].norm_sqr();
        }
        if has_settled {
            break;
        }
    }
    zeros
}

/// Something that is nearly special, and how nearly in relation to its size.
struct Finding {
    text: String,
    distance: f64,
}

struct Inspector<'a> {
    mesh: &'a Mesh,
    /// For each element, the distance that rounding may explain; `None` if its numbers are too short to be rounded.
    thresholds: Vec<Option<f64>>,
}

impl Inspector<'_> {
    /// Closer than this, nothing is typed on purpose.
    const NEAR: f64 = 1e-9;

    fn threshold(&self, elements: impl Iterator<Item = usize>) -> Option<f64> {
        elements.filter_map(|element| self.thresholds[element]).reduce(f64::max)
    }

    /// A corner at which an interface ends must not be flat.
    fn corner(&self, element: usize) -> Option<Finding> {
        let (mesh, net, threshold) = (self.mesh, &self.mesh.nets()[element], self.thresholds[element]?);
        let corners = net.shape().corners().len();
        (0..corners).find_map(|from| {
            let (vertex, turn) =
                (&mesh.vertices[mesh.elements[element].vertices[from]], Turn { from, to: (from + 1) % corners });
            let [a, b] = [(0, 1), (1, 0)]
                .map(|index| vertex.point.to(&net.point(turn.original(net.shape(), net.degree(), index))));
            let sine = Some(a.squared_sine(&b)).filter(|_| vertex.corners.len() > 1)?;
            let distance = Some(sine.to_f64().sqrt()).filter(|&x| x <= threshold.min(1e-6))?;
            let (place, by) = (vertex.point.approximately(), describe_length(&sine));
            let text = format!(
                "det J of element {element} vanishes to within {by} at its corner {place}, where an interface ends"
            );
            Some(Finding { text, distance })
        })
    }

    fn vertex(&self, number: usize) -> Option<Finding> {
        let (mesh, vertex) = (self.mesh, &self.mesh.vertices[number]);
        let threshold = self
            .threshold(vertex.corners.iter().map(|corner| corner.0))
            .filter(|_| !mesh.is_boundary_vertex(number))?;
        let mut sines = mesh.squared_sines(number);
        sines.sort();
        let within = |sine: &&Rational, bound: f64| !sine.is_zero() && sine.to_f64().sqrt() <= bound;
        let (what, sine) = match sines.get(1).filter(|sine| sines.len() == 6 && within(sine, threshold)) {
            Some(sine) => ("the edges lie on two lines", sine),
            None => ("two edges lie on one line", sines.iter().find(|sine| within(sine, Self::NEAR))?),
        };
        let (place, by) = (vertex.point.approximately(), describe_length(sine));
        let text = format!("at vertex {number}, {place}, {what} to within {by} radians but not exactly");
        Some(Finding { text, distance: sine.to_f64().sqrt() })
    }

    fn interface(&self, edge: usize) -> Option<Finding> {
        let (mesh, sides) = (self.mesh, &self.mesh.edges[edge].sides);
        // Among many interfaces some are special to five digits by chance.
        let threshold = self.threshold(sides.iter().map(|side| side.element))?.min(1e-6);
        let [from, to] = mesh.edges[edge].vertices.map(|vertex| &mesh.vertices[vertex].point);
        let place = || {
            let [a, b] = [sides[0].element, sides[1].element];
            format!("the interface of elements {a} and {b}, from {} to {},", from.approximately(), to.approximately())
        };
        let (curve, chord) = (mesh.edge_curve(edge), Curve::segment(from, to));
        let bulge = curve.gap(&chord).distance_squared;
        let distance = (&bulge / chord.chord_squared()).to_f64().sqrt();
        if !bulge.is_zero() && distance <= threshold {
            let text = format!("{} is only {} away from a straight edge", place(), describe_length(&bulge));
            return Some(Finding { text, distance });
        }
        let distance = Some(Gluing::new(&mesh.pair(edge).with_integers()).distance()).filter(|&x| x <= threshold)?;
        let text = format!("{} is within {:.0e} of a special one but not on it", place(), distance.max(f64::EPSILON));
        Some(Finding { text, distance })
    }
}

/// The elements that nearly have a lower degree, or nearly go on more smoothly in a neighbour. That decides C^r for r
/// above 1, and what a regularity means.
fn near_shapes(read: &Geometry, source: &Geometry, threshold: f64) -> Vec<Finding> {
    let tolerance = Rational::power_of_ten(threshold.log10().round() as i64);
    let skeleton = Skeleton::new(read, source, &tolerance);
    let inexact = shapes::combinations(&skeleton).into_par_iter().filter(|each| !skeleton.vanishes(each));
    let mut pairs: Vec<[usize; 2]> = inexact.map(|each| [0, each.len() - 1].map(|k| each[k].0.0)).collect();
    pairs.dedup();
    let finding = |[a, b]: [usize; 2]| {
        let what = match a == b {
            true => format!("element {a} or one of its sides has a lower degree"),
            false => format!("the geometry is smoother across the interface of elements {a} and {b}"),
        };
        let bound = tolerance.to_f64();
        Finding { text: format!("{what} to within {bound:.0e} but not exactly"), distance: bound / 11.0 }
    };
    pairs.into_iter().map(finding).collect()
}

/// The knots that came from a neighbour and nearly agree with another.
fn near_knots(read: &Geometry) -> Vec<Finding> {
    let near = |(block, axis): (&Block, usize)| {
        let breaks = &block.breaks().filter(|_| !block.cuts[axis].is_empty())?[axis];
        let range = &breaks[breaks.len() - 1] - &breaks[0];
        let beside_cut = breaks.windows(2).filter(|two| two.iter().any(|knot| block.cuts[axis].contains(knot)));
        let (distance, knot) = beside_cut.map(|two| ((&two[1] - &two[0]) / &range, &two[1])).min()?;
        let (distance, name) =
            (Some(distance.to_f64()).filter(|&x| x <= 1e-6)?, block.name.as_deref().unwrap_or("a patch"));
        let text = format!(
            "with its neighbour's, {name} has two knots near {} that are only {distance:.0e} apart",
            knot.to_f64()
        );
        Some(Finding { text, distance })
    };
    read.blocks.iter().flat_map(|block| [(block, 0), (block, 1)]).filter_map(near).collect()
}

/// One warning for all such places. `read` is what became of the source.
pub(super) fn warning(mesh: &Mesh, read: &Geometry, source: &Geometry, tolerance: &Rational) -> Option<String> {
    let is_long = |x: &Rational| x.height() > if x.is_integer() { 30 } else { 16 };
    // Knots with few digits shift the elements that they cut.
    let has_long_knots = || read.blocks.iter().filter_map(Block::breaks).flatten().flatten().any(|knot| is_long(&knot));
    let precision = few_digits(source)
        .map_or(2e-15, |most| 10f64.powi(1 - most as i32))
        .max(Some(source.knot_rounding.to_f64()).filter(|_| has_long_knots()).unwrap_or(0.0));
    let threshold = |net: &crate::geometry::Net| {
        let relative = || 4.0 * precision * (1.0 + (magnitude(net) / local_size(net)).to_f64());
        net.values().any(is_long).then(|| relative().clamp(Inspector::NEAR, 1e-3))
    };
    let inspector = Inspector { mesh, thresholds: mesh.nets().par_iter().map(threshold).collect() };
    let mut findings: Vec<Finding> =
        (0..mesh.nets().len()).into_par_iter().filter_map(|k| inspector.corner(k)).collect();
    findings.par_extend((0..mesh.vertices.len()).into_par_iter().filter_map(|k| inspector.vertex(k)));
    findings.par_extend(mesh.visible_interfaces().into_par_iter().filter_map(|edge| inspector.interface(edge)));
    findings.extend(near_knots(read));
    if let Some(threshold) = inspector.threshold(0..mesh.nets().len()).filter(|_| findings.is_empty()) {
        findings = near_shapes(read, source, threshold);
    }
    let farthest = findings.iter().map(|finding| finding.distance).reduce(f64::max)?;
    let exponent = (10.0 * farthest).log10().ceil().max(-9.0) as i64;
    let remedy = match farthest >= tolerance.to_f64() {
        true => format!("try --snap 1e{exponent}"),
        false => "snapping cannot mend that: type the exact numbers, or type a coarse mesh and use --refine".into(),
    };
    Some(format!(
        "rounding may decide the dimension: {} ({} in all); {remedy}",
        findings[0].text,
        counted(findings.len(), "such place")
    ))
}

//! What the Argyris-like, Bell and Brenner-Sung spaces share: C^2 data at the vertices of straight elements.
//!
//! On each edge the data fix a trace theta and a normal derivative omega by Hermite interpolation. Those fix the two
//! rows of coefficients next to the edge (Propositions 1-3 of the 2020 paper, Lemma 6.2 of the 2021 one).

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::pair::place_rows;
use super::{
    Assembly, Basis, Coefficients, Derivative, Functional, Interior, Jet, LocalFunction, Owner, Slot, Splines,
};
use crate::algebra::{Field, Polynomial, Rational, Ring, count, dense};
use crate::bernstein::{Extraction, Knots, Patch, Shape, Turn, extract_tensor};
use crate::element::{Net, Vector};
use crate::mesh::Mesh;

/// Where along an edge a space takes values and normal derivatives. Their numbers fix the degree of omega.
pub(super) struct EdgePoints {
    pub values: Vec<Rational>,
    pub normals: Vec<Rational>,
}

/// What one cardinal function of theta or omega gives to the rows next to an edge.
struct Cardinal {
    /// Its own coefficients.
    own: Vec<Rational>,
    /// Those of theta' or omega in the second row: as it is for a triangle, times 1 - v and times v for a quadrilateral.
    slopes: [Vec<Vec<Rational>>; 2],
}

/// The geometry-independent part of the construction.
struct Reference {
    degree: usize,
    /// Of the element's splines in each direction.
    knots: Knots,
    /// Dual to theta, theta', theta'' at 0, then at 1, then to the inner values.
    theta: Vec<Cardinal>,
    /// Dual to omega, omega' at 0, then at 1, then to the inner values.
    omega: Vec<Cardinal>,
    extraction: Vec<Extraction>,
    interior: [Option<Interior>; 2],
}

impl Reference {
    fn new(mesh: &Mesh, degree: usize, pieces: usize, points: &EdgePoints, nodal: bool) -> Self {
        let knots = Knots::uniform(degree, pieces, 2);
        let cardinals = |orders: usize, inner: &[Rational], is_trace: bool| {
            let smooth = Knots::uniform(2 * orders + inner.len() - pieces, pieces, 1);
            let ends = [0, 1].into_iter().flat_map(|end| (0..orders).map(move |order| (Rational::from(end), order)));
            let rows: Vec<Vec<Rational>> = ends
                .chain(inner.iter().map(|at| (at.clone(), 0)))
                .map(|(at, order)| smooth.values(&at, order))
                .collect();
            let duals =
                dense::inverse(dense::transposed(&rows)).expect("Hermite data at these points determine a spline");
            let cardinal = |coefficients: &Vec<Rational>| {
                let own = smooth.pieces(coefficients);
                let slope: Vec<Polynomial> = own
                    .iter()
                    .map(|p| if is_trace { p.derivative().scaled(&count(pieces)) } else { p.clone() })
                    .collect();
                let rising: Vec<Polynomial> = slope.iter().enumerate().map(|(k, p)| p * knots.parameter(k)).collect();
                let falling: Vec<Polynomial> = slope.iter().zip(&rising).map(|(p, r)| p - r).collect();
                let on_quad = vec![knots.coefficients(&falling), knots.coefficients(&rising)];
                Cardinal {
                    own: if is_trace { knots.coefficients(&own) } else { Vec::new() },
                    slopes: [vec![slope[0].to_bernstein(degree - 1)], on_quad],
                }
            };
            duals.iter().map(cardinal).collect()
        };
        let has = |shape: Shape| mesh.nets().iter().any(|net| net.shape() == shape);
        Self {
            degree,
            theta: cardinals(3, &points.values, true),
            omega: cardinals(2, &points.normals, false),
            extraction: knots.extractions(&knots.breaks(), degree),
            interior: [
                has(Shape::Triangle).then(|| Interior::of_triangle(degree, nodal)),
                has(Shape::Quad).then(|| Interior::of_square(&knots, nodal)),
            ],
            knots,
        }
    }

    fn interior(&self, shape: Shape) -> &Interior {
        self.interior[shape.sigma()].as_ref().expect("the mesh has this shape")
    }

    /// The two rows of the function with these nonzero data of theta and omega: equations (20), (21) and (32).
    fn rows(&self, side: &SideData, theta: &[(usize, Rational)], omega: &[(usize, Rational)]) -> [Vec<Rational>; 2] {
        let add = |sum: &mut Vec<Rational>, factor: &Rational, terms: &[Rational]| {
            sum.iter_mut().zip(terms).for_each(|(s, t)| s.add_product(factor, t))
        };
        let mut first = vec![Rational::zero(); self.knots.dimension()];
        theta.iter().for_each(|(k, value)| add(&mut first, value, &self.theta[*k].own));
        let mut second = first[..first.len() - 1 + side.shape.sigma()].to_vec();
        for (data, cardinals, factors) in [(theta, &self.theta, &side.tangential), (omega, &self.omega, &side.normal)] {
            for (k, value) in data.iter().filter(|(_, value)| !value.is_zero()) {
                cardinals[*k].slopes[side.shape.sigma()]
                    .iter()
                    .zip(factors)
                    .for_each(|(slope, factor)| add(&mut second, &(value * factor), slope));
            }
        }
        [first, second]
    }

    fn local_basis(&self, net: &Net, turns: &[Turn]) -> Vec<LocalFunction> {
        let (shape, interior) = (net.shape(), self.interior(net.shape()));
        let sides: Vec<SideData> =
            turns.iter().map(|&turn| SideData::new(net, turn, self.degree * self.extraction.len())).collect();
        let function = |slot: Slot, parts: Vec<(Turn, [Vec<Rational>; 2])>| {
            let mut grid = Patch::zero(shape, self.knots.dimension() - 1);
            parts.into_iter().for_each(|(turn, rows)| place_rows(&mut grid, turn, rows));
            let mut coefficients = grid.values().to_vec();
            interior.correct(&mut coefficients);
            (slot, self.to_pieces(&coefficients))
        };
        let mut all = Vec::new();
        for (corner, entry) in (0..sides.len()).flat_map(|corner| (0..6).map(move |entry| (corner, entry))) {
            let jet = Jet::unit(entry);
            let part = |side: &SideData| {
                let (end, t, n) = (usize::from(side.turn.to == corner), &side.tangent, &side.tangent.perp());
                let theta =
                    [(3 * end, jet.value.clone()), (3 * end + 1, jet.along(t)), (3 * end + 2, jet.along_both(t, t))];
                (side.turn, self.rows(side, &theta, &[(2 * end, jet.along(n)), (2 * end + 1, jet.along_both(t, n))]))
            };
            let adjacent = sides.iter().filter(|side| side.turn.from == corner || side.turn.to == corner);
            all.push(function(Slot::Corner(corner, entry), adjacent.map(part).collect()));
        }
        for (number, side) in sides.iter().enumerate() {
            let values = (6..self.theta.len()).map(|k| self.rows(side, &[(k, Rational::one())], &[]));
            let normals = (4..self.omega.len()).map(|k| self.rows(side, &[], &[(k, Rational::one())]));
            all.extend(
                values
                    .chain(normals)
                    .enumerate()
                    .map(|(k, rows)| function(Slot::Side(number, k), vec![(side.turn, rows)])),
            );
        }
        all
    }

    fn to_pieces(&self, coefficients: &[Rational]) -> Vec<Option<Arc<Coefficients>>> {
        if self.extraction.len() == 1 {
            return vec![Coefficients::new(coefficients)];
        }
        let rows: Vec<&[Rational]> = coefficients.chunks(self.knots.dimension()).collect();
        let pairs = self.extraction.iter().flat_map(|in_u| self.extraction.iter().map(move |in_v| (in_u, in_v)));
        pairs.map(|(in_u, in_v)| Coefficients::new(&extract_tensor(&rows, in_u, in_v).concat())).collect()
    }
}

/// A side of a straight element, with dF/du at its two ends split along the tangent and the normal.
struct SideData {
    shape: Shape,
    turn: Turn,
    tangent: Vector,
    /// beta_l / beta and alpha_l / beta, each over the slope of the second B-spline at the edge.
    tangential: Vec<Rational>,
    normal: Vec<Rational>,
}

impl SideData {
    fn new(net: &Net, turn: Turn, slope: usize) -> Self {
        let points = turn.apply(&net.points());
        let tangent = points[(0, 0)].to(&points[(0, 1)]);
        let scale = Rational::one().over(&(tangent.norm_squared() * count::<Rational>(slope)));
        let across: Vec<Vector> =
            points.row(0).iter().zip(points.row(1)).map(|(from, to)| from.to(to).scaled(&scale)).collect();
        let (tangential, normal) = across.iter().map(|w| (w.dot(&tangent), w.cross(&tangent))).unzip();
        Self { shape: net.shape(), turn, tangent, tangential, normal }
    }
}

pub(super) fn basis(splines: &Splines, points: &EdgePoints, nodal: bool) -> Basis {
    let mesh = splines.mesh;
    let reference = Reference::new(mesh, splines.degree, splines.split(), points, nodal);
    let inside = [Shape::Triangle, Shape::Quad].map(|shape| {
        let functions = reference.interior[shape.sigma()].iter().flat_map(|interior| &interior.functions);
        functions
            .enumerate()
            .map(|(k, function)| (Slot::Inside(k), reference.to_pieces(function)))
            .collect::<Vec<LocalFunction>>()
    });
    // A refined mesh has few elements that differ by more than a translation.
    let key = |element: usize| (mesh.nets()[element].at_origin().with_degree(1), mesh.turns(element));
    let mut distinct: HashMap<(Net, Vec<Turn>), usize> = HashMap::new();
    let mut number = |key| {
        let next = distinct.len();
        *distinct.entry(key).or_insert(next)
    };
    let numbers: Vec<usize> =
        (0..mesh.nets().len()).into_par_iter().map(key).collect::<Vec<_>>().into_iter().map(&mut number).collect();
    splines.progress.begin("local bases", distinct.len());
    let local = |((net, turns), number): (&(Net, Vec<Turn>), &usize)| {
        splines.progress.advance(1);
        (*number, Arc::new([reference.local_basis(net, turns), inside[net.shape().sigma()].clone()].concat()))
    };
    let locals: HashMap<usize, Arc<Vec<LocalFunction>>> = distinct.par_iter().map(local).collect();
    let of_edge = |edge: usize| {
        let [from, to] = mesh.edges()[edge].ends().map(|vertex| &mesh.points[vertex]);
        let values = points.values.iter().map(|at| (at, Derivative::Partial(0)));
        let normals = points.normals.iter().map(|at| (at, Derivative::Normal(from.to(to).perp())));
        values
            .chain(normals)
            .map(|(at, derivative)| Functional::new(Owner::Edge(edge), &from.towards(to, at), derivative))
            .collect()
    };
    let assembly = Assembly {
        per_vertex: 6,
        edge_functionals: (0..mesh.edges().len()).into_par_iter().map(of_edge).collect(),
        interior: &|shape| reference.interior(shape),
        local_bases: numbers.iter().map(|number| locals[number].clone()).collect(),
    };
    assembly.finish(splines)
}

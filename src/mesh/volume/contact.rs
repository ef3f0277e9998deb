//! Looks for cells that touch or overlap without sharing a face, which would pass for boundary.
//!
//! The search is in floats, with a tolerance. It can refuse a mesh, and decides nothing else.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Volume;
use super::shared_faces::corner_points;
use crate::algebra::Rational;
use crate::bernstein::{Reference, Triple};
use crate::complex::Side;
use crate::element::{Point, SolidNet};
use crate::error::{Error, Result};

/// In the parameters of a cell. It is wide enough for what rounding leaves of a contact.
const TOLERANCE: f64 = 1e-7;
/// In lengths of their shortest and of their longest edge. Faces with the same corners that are nearer than either
/// were probably meant to be one.
const LEAST_TWIN_GAPS: [f64; 2] = [0.5, 0.1];
const NEWTON_STEPS: usize = 20;

type Floats = [f64; 3];

/// A corner of a boundary face, the middle of one of its edges, or its own middle.
struct Probe {
    at: Floats,
    element: usize,
    parameters: [Rational; 3],
    /// The points at the corners that it lies between. A cell that has them all may hold it, unless it
    /// is the middle of a face, which no other cell shares.
    between: Vec<usize>,
}

/// The map of a cell by its powers, and a box around it.
struct FloatMap {
    solid: Reference,
    terms: Vec<(Triple, Floats)>,
    bounds: [[f64; 2]; 3],
}

fn determinant([a, b, c]: [Floats; 3]) -> f64 {
    (0..3).map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])).sum()
}

impl FloatMap {
    fn new(net: &SolidNet, floats: impl Fn(&Point) -> Floats) -> Self {
        let (solid, degree, points) = (net.solid, net.degree, net.points.iter().map(floats).collect::<Vec<Floats>>());
        let term = |power: Triple| {
            let shares = solid.taylor(degree, power).into_iter().map(|(index, factor)| {
                points[solid.position(degree, index)].map(|x| x * Rational::from_integer(factor.clone()).to_f64())
            });
            (power, shares.fold([0.0; 3], |sum, share| [0, 1, 2].map(|c| sum[c] + share[c])))
        };
        let bounds = [0, 1, 2].map(|c| {
            let [low, high] = [f64::min, f64::max].map(|pick| points.iter().map(|p| p[c]).fold(points[0][c], pick));
            [low - TOLERANCE * (high - low), high + TOLERANCE * (high - low)]
        });
        Self { solid, terms: solid.indices(degree).map(term).collect(), bounds }
    }

    /// The value, or the derivative by one parameter.
    fn at(&self, at: Floats, axis: Option<usize>) -> Floats {
        let factor = |k: usize, power: usize| match axis == Some(k) {
            true => power as f64 * at[k].powi(power.saturating_sub(1) as i32),
            false => at[k].powi(power as i32),
        };
        self.terms.iter().fold([0.0; 3], |sum, ([i, j, k], point)| {
            let product = factor(0, *i) * factor(1, *j) * factor(2, *k);
            [0, 1, 2].map(|c| sum[c] + product * point[c])
        })
    }

    /// How far inside the cell a point is, in its parameters; `None` if it is outside.
    fn depth(&self, point: Floats) -> Option<f64> {
        let mut at = [if self.solid == Reference::Tetrahedron { 0.25 } else { 0.5 }; 3];
        for _ in 0..NEWTON_STEPS {
            let (value, columns) = (self.at(at, None), [0, 1, 2].map(|axis| self.at(at, Some(axis))));
            let missing = [0, 1, 2].map(|c| point[c] - value[c]);
            let step = [0, 1, 2].map(|axis| {
                determinant([0, 1, 2].map(|k| if k == axis { missing } else { columns[k] })) / determinant(columns)
            });
            at = [0, 1, 2].map(|axis| at[axis] + step[axis]);
            if step.iter().all(|x| x.abs() < TOLERANCE / 10.0) {
                let [u, v, w] = at;
                let far = if self.solid == Reference::Tetrahedron { u + v + w } else { u.max(v).max(w) };
                return Some(u.min(v).min(w).min(1.0 - far)).filter(|&depth| depth >= -TOLERANCE);
            }
        }
        None
    }
}

impl Volume {
    pub(super) fn check_contacts(&self) -> Result<()> {
        let origin = &self.points[0];
        let size = self
            .nets
            .iter()
            .flat_map(|net| &net.points)
            .map(|point| origin.to(point).extent())
            .max()
            .unwrap_or_default();
        let floats = |point: &Point| [0, 1, 2].map(|c| ((&point.0[c] - &origin.0[c]) / &size).to_f64());
        let maps: Vec<FloatMap> = self.nets.par_iter().map(|net| FloatMap::new(net, floats)).collect();
        let points = corner_points(&self.nets);
        self.check_twins(&maps, &points)?;
        let probes = self.probes(&maps, &points);
        let contact = |(element, map): (usize, &FloatMap)| {
            let [first, last] = map.bounds[0].map(|bound| probes.partition_point(|probe| probe.at[0] < bound));
            let is_near = |probe: &&Probe| (1..3).all(|c| (map.bounds[c][0]..=map.bounds[c][1]).contains(&probe.at[c]));
            let near = probes[first..last.max(first)].iter().filter(is_near);
            let is_shared = |probe: &Probe| match probe.between.len() {
                ..=2 => probe.between.iter().all(|point| points[element].contains(point)),
                _ => probe.element == element,
            };
            // Curved edges may have the same ends and differ, and then one may pass through the other's cell.
            let is_curved = |element: usize| !self.elements[element].is_affine;
            let may_enter =
                |probe: &Probe| probe.between.len() == 2 && (is_curved(element) || is_curved(probe.element));
            near.filter(|probe| !is_shared(probe) || (may_enter(probe) && probe.element != element))
                .filter_map(|probe| Some((probe, element, map.depth(probe.at)?)))
                .filter(|&(probe, _, depth)| !is_shared(probe) || depth > TOLERANCE)
                .min_by_key(|found| found.0.between.len())
        };
        let found =
            maps.par_iter().enumerate().filter_map(contact).min_by_key(|found| (found.0.between.len(), found.1));
        let Some((probe, element, depth)) = found else { return Ok(()) };
        let (point, own) = (self.nets[probe.element].evaluate(&probe.parameters).approximately(), probe.element);
        let cause = match probe.between.len() {
            _ if depth > TOLERANCE => format!("they overlap: the point {point} of element {own} lies inside the other"),
            1 => format!(
                "there is a hanging node: the vertex {point} of element {own} lies on the other, and is none of its corners"
            ),
            _ => format!("they touch at {point} without sharing an edge or a face there"),
        };
        let remedy = "cells must meet in whole faces, edges or vertices, with exactly the same points";
        Err(Error::new(cause, remedy).at(format!("elements {own} and {element}")))
    }

    /// Sorted by x.
    fn probes(&self, maps: &[FloatMap], points: &[Vec<usize>]) -> Vec<Probe> {
        let mut probes = HashMap::new();
        for (element, (net, cell)) in self.nets.iter().zip(&self.complex.cells).enumerate() {
            let faces =
                net.solid.facets().iter().zip(&cell.facets).filter(|(_, face)| !self.faces()[**face].is_interface());
            for (face, number) in faces {
                let parts = (0..face.len()).flat_map(|k| [vec![face[k]], vec![face[k], face[(k + 1) % face.len()]]]);
                for corners in parts.chain([face.to_vec()]) {
                    let mut between: Vec<usize> = corners.iter().map(|&k| points[element][k]).collect();
                    between.sort_unstable();
                    let owner = (corners.len() > 2 || (corners.len() == 2 && net.degree > 1)).then_some(number);
                    probes.entry((between.clone(), owner)).or_insert_with(|| {
                        let sum = |axis: usize| corners.iter().map(|&k| net.solid.corners()[k][axis] as i64).sum();
                        let parameters = [0, 1, 2].map(|axis| Rational::new(sum(axis), corners.len() as i64));
                        let at = maps[element].at(parameters.each_ref().map(Rational::to_f64), None);
                        Probe { at, element, parameters, between }
                    });
                }
            }
        }
        let mut probes: Vec<Probe> = probes.into_values().collect();
        probes.sort_by(|a, b| {
            a.at[0].total_cmp(&b.at[0]).then_with(|| (&a.between, a.element).cmp(&(&b.between, b.element)))
        });
        probes
    }

    /// Faces of the boundary that share three corners touch along their edges only, so no probe finds them. They pass if
    /// they share all corners and are far apart in the middle, as the walls of two half tubes are.
    fn check_twins(&self, maps: &[FloatMap], points: &[Vec<usize>]) -> Result<()> {
        let mut triples = HashMap::<Vec<usize>, Vec<(usize, Vec<usize>)>>::new();
        for (number, face) in self.faces().iter().enumerate().filter(|(_, face)| !face.is_interface()) {
            let Side { element, turn } = face.sides[0];
            let mut own: Vec<usize> = turn.corners(self.solid_at(number)).map(|k| points[element][k]).collect();
            own.sort_unstable();
            for left_out in if own.len() == 3 { 3..4 } else { 0..4 } {
                let triple: Vec<usize> = (0..own.len()).filter(|&k| k != left_out).map(|k| own[k]).collect();
                let others = triples.entry(triple).or_default();
                for (other, corners) in others.iter().filter(|other| other.0 != number) {
                    let (cause, remedy) = match *corners == own {
                        true if self.are_far_apart([*other, number], maps) => continue,
                        true => (
                            format!("they differ between the corners of {}", self.describe_face(number)),
                            "give both the same control points there; if a gap is meant, cut one of them in two",
                        ),
                        false => (
                            format!(
                                "they share only three corners of {}, or of one against it",
                                self.describe_face(number)
                            ),
                            "cells must meet in whole faces, so a tetrahedron cannot be the neighbour of a hexahedron",
                        ),
                    };
                    let first = self.faces()[*other].sides[0].element;
                    return Err(Error::new(cause, remedy).at(format!("elements {first} and {element}")));
                }
                others.push((number, own.clone()));
            }
        }
        Ok(())
    }

    /// Whether the middles of two faces with the same corners are apart by a good part of the faces' width.
    fn are_far_apart(&self, faces: [usize; 2], maps: &[FloatMap]) -> bool {
        let distance = |a: Floats, b: Floats| (0..3).map(|c| (a[c] - b[c]).powi(2)).sum::<f64>().sqrt();
        let [(first, corners), (second, _)] = faces.map(|face| {
            let (Side { element, turn }, solid) = (self.faces()[face].sides[0], self.solid_at(face));
            let corners: Vec<Floats> = turn.corners(solid).map(|k| solid.corners()[k].map(|x| x as f64)).collect();
            let middle = [0, 1, 2].map(|c| corners.iter().map(|at| at[c]).sum::<f64>() / corners.len() as f64);
            (
                maps[element].at(middle, None),
                corners.into_iter().map(|at| maps[element].at(at, None)).collect::<Vec<_>>(),
            )
        });
        let edges = (0..corners.len()).map(|k| distance(corners[k], corners[(k + 1) % corners.len()]));
        let shortest = edges.clone().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
        distance(first, second)
            >= f64::max(LEAST_TWIN_GAPS[0] * shortest, LEAST_TWIN_GAPS[1] * edges.fold(0.0, f64::max))
    }
}

//! Curved meshes: from a straight one, or around a special interface.

use std::collections::BTreeMap;

use super::draw::Draw;
use super::nets;
use super::sketch::{Sketch, net_of, sides};
use crate::algebra::{Integer, Polynomial, Rational, Ring, count, ratio};
use crate::bernstein::{Patch, Shape, Turn};
use crate::element::{Net, Pair, Point, Vector};

/// The image under one polynomial map near the identity. It keeps the slopes that agree, and det J of the map is a
/// common factor at every interface.
pub(super) fn image(sketch: &Sketch, degree: usize, draw: &mut Draw) -> Vec<Net> {
    let extent = sketch.points.iter().flat_map(|point| &point.0).map(Rational::abs).max().unwrap_or_default();
    let exponents: Vec<[usize; 2]> = (2..=degree).flat_map(|sum| (0..=sum).map(move |a| [a, sum - a])).collect();
    let mut coefficient = |&[a, b]: &[usize; 2]| {
        Rational::from_integer(draw.within(2)) / (extent.power(a + b - 1) * count::<Rational>(8 * exponents.len()))
    };
    let coefficients = [(); 2].map(|()| exponents.iter().map(&mut coefficient).collect::<Vec<Rational>>());
    let of_net = |net: &Net| {
        let xy = [0, 1].map(|c| net.coordinates()[c].to_powers());
        let term = |(&[a, b], c): (&[usize; 2], &Rational)| {
            (xy[0].power(a) * xy[1].power(b)).scaled(&Polynomial::constant(c.clone()))
        };
        let sum = |c: usize| exponents.iter().zip(&coefficients[c]).map(term).fold(xy[c].clone(), |sum, it| sum + it);
        Net::from_coordinates((0..2).map(|c| Patch::from_powers(net.shape(), degree, &sum(c))).collect())
    };
    sketch.nets().iter().map(of_net).collect()
}

/// Moves the control points. Unless the mesh is to be generic, each edge is left, reparameterized or bent, and most
/// meshes keep the tangents at their interior vertices.
pub(super) fn bent(sketch: &Sketch, degree: usize, is_generic: bool, draw: &mut Draw) -> Vec<Net> {
    let (divisor, keeps_tangents) = (4 * degree, !is_generic && !draw.one_in(4));
    let mut corners = sketch.clone();
    let boundary: Vec<usize> = sketch.boundary().iter().map(|side| side[0]).collect();
    // A parabola with a fixed tangent at one end is bent by moving the other.
    for &vertex in &boundary {
        if keeps_tangents && draw.coin() {
            corners.points[vertex] = sketch.points[vertex].moved(&sketch.jitter(divisor, draw));
        }
    }
    let mut curves: BTreeMap<[usize; 2], Vec<Point>> = BTreeMap::new();
    for [a, b] in sketch.faces.iter().flat_map(|face| sides(face)) {
        let reversed = curves.get(&[b, a]).map(|curve| curve.iter().rev().cloned().collect());
        let curve = reversed.unwrap_or_else(|| {
            let (slides, bends) = (is_generic || draw.coin(), is_generic || draw.coin());
            let is_tied =
                |j: usize| [(a, 1), (b, degree - 1)].iter().any(|&(end, k)| j == k && !boundary.contains(&end));
            let control = |j: usize| {
                let slide = if slides { draw.fraction() * ratio::<Rational>(1, divisor) } else { Rational::zero() };
                let point = sketch.points[a].towards(&sketch.points[b], &(ratio::<Rational>(j, degree) + slide));
                if !bends || (keeps_tangents && is_tied(j)) {
                    point
                } else {
                    point.moved(&sketch.jitter(divisor, draw))
                }
            };
            (1..degree).map(control).collect()
        });
        curves.insert([a, b], curve);
    }
    let of_face = |face: &Vec<usize>| {
        let mut points = corners.control_points(face, degree);
        let shape = points.shape();
        if is_generic || draw.coin() {
            for (i, j) in shape.indices(degree).filter(|&(i, j)| i > 0 && i < degree && j > 0) {
                if j + 1 < shape.row_length(degree, i) {
                    points[(i, j)] = points[(i, j)].moved(&sketch.jitter(divisor, draw));
                }
            }
        }
        for (k, side) in sides(face).enumerate() {
            let turn = Turn::along(k, (k + 1) % face.len());
            for (j, point) in curves[&side].iter().enumerate() {
                points[turn.original(shape, degree, (0, j + 1))] = point.clone();
            }
        }
        net_of(&points)
    };
    sketch.faces.iter().map(of_face).collect()
}

/// A pair, with the star completed around the start of its interface, and on request around its end.
pub(super) fn around(pair: &Pair<Integer>, at_both_ends: bool, draw: &mut Draw) -> Vec<Net> {
    let degree = pair.geometry_degree();
    let mut all: Vec<Net> = nets::to_rational(&pair.nets).iter().map(|net| net.with_degree(degree)).collect();
    for end in 0..=usize::from(at_both_ends) {
        let turned = [0, 1].map(|l| {
            let turn = Turn::sides(all[l].shape())[0];
            all[l].turned(if end == 0 { turn } else { turn.reversed() }).points()
        });
        let centre = &turned[0][(0, 0)];
        let [first, last] =
            turned.each_ref().map(|points| (0..=degree).map(|i| points[(i, 0)].clone()).collect::<Vec<Point>>());
        let (back, outward) = (turned[0][(0, 1)].to(centre), [centre.to(&first[1]), centre.to(&last[1])]);
        let leaning = |l: usize, draw: &mut Draw| {
            let weight = (back.extent() / outward[l].extent()).floor().max(Rational::one());
            centre.to(&centre.moved(&back).moved(&outward[l].scaled(&(weight * draw.proportion()))))
        };
        // `back` prolongs the interface, so its slope is repeated.
        let directions: Vec<Vector> = match draw.up_to(3) {
            0 => vec![back.clone()],
            1 => vec![leaning(0, draw), back.clone()],
            2 => vec![leaning(0, draw), leaning(1, draw)],
            _ => vec![leaning(0, draw), back.clone(), leaning(1, draw)],
        };
        let straight = |step: &Vector| (0..=degree).map(|k| centre.moved(&step.scaled(&count(k)))).collect();
        let spokes: Vec<Vec<Point>> =
            [first].into_iter().chain(directions.iter().map(straight)).chain([last]).collect();
        for two in spokes.windows(2) {
            let shape: Shape = *draw.choose(&pair.shapes());
            all.push(net_of(&Patch::from_fn(shape, degree, |i, j| two[0][i].moved(&centre.to(&two[1][j])))));
        }
    }
    all
}

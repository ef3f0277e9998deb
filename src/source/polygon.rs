//! Polygons, as triangles across whose diagonals a function stays one polynomial.

use super::{Block, Geometry};
use crate::algebra::{Rational, Ring};
use crate::element::Point;
use crate::error::{Error, Result};
use crate::mesh::Mesh;

/// Twice the signed area of a triangle.
fn area(a: &Point, b: &Point, c: &Point) -> Rational {
    a.to(b).cross(&a.to(c))
}

fn is_on_segment(point: &Point, [a, b]: [&Point; 2]) -> bool {
    area(a, b, point).is_zero() && !point.to(a).dot(&point.to(b)).is_positive()
}

/// Refuses corners that do not go around a region once.
fn check_simple(corners: &[Point]) -> Result<()> {
    let count = corners.len();
    let side = |k: usize| [&corners[k], &corners[(k + 1) % count]];
    let parts = |[a, b]: [&Point; 2], [c, d]: [&Point; 2]| (area(a, b, c) * area(a, b, d)).is_negative();
    for (k, other) in (0..count).flat_map(|k| (0..count).map(move |other| (k, other))) {
        let touches = other != k && other != (k + 1) % count && is_on_segment(&corners[other], side(k));
        if touches || (parts(side(k), side(other)) && parts(side(other), side(k))) {
            let [a, b] = side(k);
            return Err(Error::new(
                format!("it meets itself on its side from {a} to {b}"),
                "list its corners in order around it, each once; cut a polygon with a hole in two",
            ));
        }
    }
    Ok(())
}

/// Triangles by their places among the corners. The fattest ear is cut first, so that rounding makes no slivers.
fn ears(corners: &[Point]) -> Vec<[usize; 3]> {
    let turning =
        (2..corners.len()).fold(Rational::zero(), |sum, k| sum + area(&corners[0], &corners[k - 1], &corners[k]));
    let inward = |a: usize, b: usize, c: usize| area(&corners[a], &corners[b], &corners[c]) * &turning;
    let (mut ring, mut triangles): (Vec<usize>, _) = ((0..corners.len()).collect(), Vec::new());
    while ring.len() > 2 {
        let triangle = |k: usize| [ring.len() - 1, 0, 1].map(|step| ring[(k + step) % ring.len()]);
        let fatness = |k: usize| {
            let [a, b, c] = triangle(k);
            let squares = [(a, b), (b, c), (c, a)].iter().map(|&(p, q)| corners[p].distance_squared(&corners[q])).max();
            (inward(a, b, c) / squares.unwrap_or_else(Rational::one), k)
        };
        let is_empty = |[a, b, c]: [usize; 3]| {
            let is_outside =
                |&p: &usize| [(a, b), (b, c), (c, a)].iter().any(|&(from, to)| inward(from, to, p).is_negative());
            ring.iter().filter(|p| ![a, b, c].contains(p)).all(is_outside)
        };
        let mut convex: Vec<(Rational, usize)> =
            (0..ring.len()).map(fatness).filter(|found| found.0.is_positive()).collect();
        convex.sort();
        let ear = convex
            .iter()
            .rev()
            .map(|found| found.1)
            .find(|&k| is_empty(triangle(k)))
            .expect("a simple polygon has an ear");
        triangles.push(triangle(ear));
        ring.remove(ear);
    }
    triangles
}

impl<T> Geometry<T> {
    /// Adds a polygon before any other block. Its triangles are chosen once its coordinates are numbers.
    pub fn add_polygon(&mut self, corners: Vec<usize>) {
        let name = Some(format!("polygon {}", self.polygons.len()));
        let fan = corners[1..].windows(2).filter_map(|two| Block::straight(&[corners[0], two[0], two[1]]));
        self.blocks.extend(fan.map(|block| Block { name: name.clone(), ..block }));
        self.polygons.push(corners);
    }

    /// The polygon of each of the first blocks.
    pub(super) fn owners(&self) -> Vec<usize> {
        self.polygons.iter().enumerate().flat_map(|(k, polygon)| vec![k; polygon.len() - 2]).collect()
    }

    /// For each point, the blocks that have it, where a triangle of a polygon has all its corners.
    pub fn blocks_at_points(&self) -> Vec<Vec<usize>> {
        let (owners, mut blocks) = (self.owners(), vec![Vec::new(); self.points.len()]);
        for (k, block) in self.blocks.iter().enumerate() {
            owners
                .get(k)
                .map_or(&block.points, |&owner| &self.polygons[owner])
                .iter()
                .for_each(|&point| blocks[point].push(k));
        }
        blocks
    }
}

impl Geometry {
    fn corners_of(&self, polygon: &[usize]) -> Vec<Point> {
        polygon.iter().map(|&corner| Point(self.points[corner].clone())).collect()
    }

    pub(super) fn triangulate(&mut self) -> Result<()> {
        let mut first = 0;
        for (number, polygon) in self.polygons.iter().enumerate() {
            let (corners, place) = (self.corners_of(polygon), format!("polygon {number}"));
            if corners[0].0.len() != 2 {
                return Err(Error::new("its points have three coordinates", "polygons lie in the plane").at(place));
            }
            check_simple(&corners).map_err(|error| error.at(place))?;
            for [a, b, c] in ears(&corners) {
                self.blocks[first].points = vec![polygon[a], polygon[c], polygon[b]];
                first += 1;
            }
        }
        Ok(())
    }

    pub(super) fn with_polygons(&self, mut mesh: Mesh) -> Mesh {
        let owners = self.owners();
        for edge in mesh.complex.facets.iter_mut().filter(|edge| edge.is_interface()) {
            let [a, b] = [0, 1].map(|l| owners.get(edge.sides[l].element));
            edge.is_diagonal = a.is_some() && a == b;
        }
        Mesh { polygons: self.polygons.iter().map(|polygon| self.corners_of(polygon)).collect(), ..mesh }
    }
}

//! A straight mesh as points and faces, and the changes that put special positions into it.

use super::draw::Draw;
use crate::algebra::{Rational, Ring, ratio};
use crate::bernstein::{Patch, Shape};
use crate::element::{Net, Point, Vector};

/// Every face is a convex triangle or quadrilateral, counterclockwise.
#[derive(Clone)]
pub(super) struct Sketch {
    pub points: Vec<Point>,
    pub faces: Vec<Vec<usize>>,
}

/// A change at one side of one face.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// A triangle becomes three, and a quadrilateral four around a singular vertex.
    SplitFace,
    /// The new vertex has two collinear edges, or is singular.
    SplitEdge,
    Flip,
    /// Two triangles become a quadrilateral.
    Merge,
    /// A new face on the boundary, which often prolongs an edge.
    Ear(Shape),
    /// A new triangle makes a boundary vertex an interior one.
    Close,
}

pub(super) fn net_of(points: &Patch<Point>) -> Net {
    Net::from_coordinates((0..2).map(|c| points.map(|point| point.0[c].clone())).collect())
}

/// The start and the end of each side of a face.
pub(super) fn sides(face: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..face.len()).map(|k| [face[k], face[(k + 1) % face.len()]])
}

impl Sketch {
    pub fn add(&mut self, point: Point) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    pub fn vector(&self, from: usize, to: usize) -> Vector {
        self.points[from].to(&self.points[to])
    }

    pub fn is_valid(&self) -> bool {
        let turns_left = |face: &[usize], k: usize| {
            let [a, b, c] = [0, 1, 2].map(|step| face[(k + step) % face.len()]);
            self.vector(a, b).cross(&self.vector(b, c)).is_positive()
        };
        self.faces.iter().all(|face| (0..face.len()).all(|k| turns_left(face, k)))
    }

    /// The number of the face with this side, and its corners from that side on.
    fn face_with(&self, side: [usize; 2]) -> Option<(usize, Vec<usize>)> {
        self.faces.iter().enumerate().find_map(|(number, face)| {
            let start = sides(face).position(|own| own == side)?;
            Some((number, [&face[start..], &face[..start]].concat()))
        })
    }

    pub fn boundary(&self) -> Vec<[usize; 2]> {
        self.faces.iter().flat_map(|face| sides(face)).filter(|&[a, b]| self.face_with([b, a]).is_none()).collect()
    }

    /// Where the line through the first two points meets the line through the others.
    fn crossing(&self, [a, b]: [usize; 2], [c, d]: [usize; 2]) -> Point {
        let t = self.vector(a, c).cross(&self.vector(c, d)) / self.vector(a, b).cross(&self.vector(c, d));
        self.points[a].towards(&self.points[b], &t)
    }

    /// Makes the change at a random place, and tells whether it fitted there.
    pub fn change(&mut self, change: Change, draw: &mut Draw) -> bool {
        let places = match change {
            Change::Ear(_) | Change::Close => self.boundary(),
            _ => self.faces.iter().flat_map(|face| sides(face)).collect(),
        };
        let mut changed = self.clone();
        let fits = changed.apply(change, *draw.choose(&places), draw).is_some() && changed.is_valid();
        if fits {
            *self = changed;
        }
        fits
    }

    fn apply(&mut self, change: Change, [a, b]: [usize; 2], draw: &mut Draw) -> Option<()> {
        let ((own, face), other) = (self.face_with([a, b])?, self.face_with([b, a]));
        let across = other.as_ref().map(|(number, face)| (*number, &face[2..]));
        let (removed, added): (Vec<usize>, Vec<Vec<usize>>) = match (change, &face[2..], across) {
            (Change::SplitFace, rest, _) => {
                let middle = self.add(match *rest {
                    [c, d] => self.crossing([a, c], [b, d]),
                    _ => self.between(a, b, draw).towards(&self.points[rest[0]], &draw.proportion()),
                });
                (vec![own], sides(&face).map(|[from, to]| vec![from, to, middle]).collect())
            }
            (Change::SplitEdge, &[c], None) => {
                let m = self.add(self.between(a, b, draw));
                (vec![own], vec![vec![a, m, c], vec![m, b, c]])
            }
            (Change::SplitEdge, &[c], Some((other, &[d]))) => {
                let m = self.add(if draw.coin() { self.crossing([a, b], [c, d]) } else { self.between(a, b, draw) });
                (vec![own, other], vec![vec![a, m, c], vec![m, b, c], vec![m, a, d], vec![b, m, d]])
            }
            (Change::Flip, &[c], Some((other, &[d]))) => (vec![own, other], vec![vec![a, d, c], vec![d, b, c]]),
            (Change::Merge, &[c], Some((other, &[d]))) => (vec![own, other], vec![vec![a, d, b, c]]),
            (Change::Ear(shape), rest, None) => {
                let out = if draw.coin() { self.vector(rest[rest.len() - 1], a) } else { self.vector(a, b).perp() };
                let mut ear = vec![b, a];
                for &corner in &[a, b][..=shape.sigma()] {
                    ear.push(self.add(self.points[corner].moved(&out.scaled(&draw.proportion()))));
                }
                (Vec::new(), vec![ear])
            }
            (Change::Close, _, None) => {
                (Vec::new(), vec![vec![b, a, self.boundary().into_iter().find(|side| side[0] == b)?[1]]])
            }
            _ => return None,
        };
        let kept = std::mem::take(&mut self.faces).into_iter().enumerate().filter(|(k, _)| !removed.contains(k));
        self.faces = kept.map(|(_, face)| face).chain(added).collect();
        Some(())
    }

    fn between(&self, a: usize, b: usize, draw: &mut Draw) -> Point {
        self.points[a].towards(&self.points[b], &if draw.coin() { ratio(1, 2) } else { draw.proportion() })
    }

    /// Splits every face into a quadrilateral at each corner.
    pub fn quadrangulate(&mut self) {
        for face in std::mem::take(&mut self.faces) {
            let mean = |mean: Point, k: usize| mean.towards(&self.points[face[k]], &ratio(1, k + 1));
            let centre = self.add((1..face.len()).fold(self.points[face[0]].clone(), mean));
            let middle = |[a, b]: [usize; 2]| {
                let point = self.points[a].towards(&self.points[b], &ratio(1, 2));
                self.points.iter().position(|known| *known == point).unwrap_or_else(|| self.add(point))
            };
            let middles: Vec<usize> = sides(&face).map(middle).collect();
            let quad = |k: usize| vec![face[k], middles[k], centre, middles[(k + face.len() - 1) % face.len()]];
            self.faces.extend((0..face.len()).map(quad));
        }
    }

    /// A step in any direction, below a `divisor`-th of every side in each coordinate.
    pub fn jitter(&self, divisor: usize, draw: &mut Draw) -> Vector {
        let extents = self.faces.iter().flat_map(|face| sides(face)).map(|[a, b]| self.vector(a, b).extent());
        let reach = extents.min().unwrap_or_else(Rational::one) * ratio::<Rational>(1, divisor);
        Vector(vec![draw.fraction(), draw.fraction()]).scaled(&reach)
    }

    /// The control points of a face as an element of this degree.
    pub fn control_points(&self, face: &[usize], degree: usize) -> Patch<Point> {
        let [first, second, third, last] = [0, 1, 2, face.len() - 1].map(|k| &self.points[face[k]]);
        let shape = if face.len() == 3 { Shape::Triangle } else { Shape::Quad };
        Patch::from_fn(shape, degree, |i, j| {
            let (u, v) = (ratio(i, degree), ratio(j, degree));
            match shape {
                Shape::Triangle => first.towards(second, &u).moved(&first.to(last).scaled(&v)),
                Shape::Quad => first.towards(second, &u).towards(&last.towards(third, &u), &v),
            }
        })
    }

    pub fn nets(&self) -> Vec<Net> {
        self.faces.iter().map(|face| net_of(&self.control_points(face, 1))).collect()
    }
}

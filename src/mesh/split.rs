//! The splits of macro-elements: Clough and Tocher's, and those of Powell and Sabin (1977).

use std::fmt;

use super::{Cut, Domain, Mesh};
use crate::algebra::{Rational, Ring};
use crate::bernstein::Shape;
use crate::complex::{Region, thirds};
use crate::element::Point;
use crate::error::{Error, Result};
use crate::limits;

/// A way to cut every triangle, or every tetrahedron. It prints as on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// Three triangles around the centroid of the parameter domain.
    CloughTocher,
    /// Six around a split point, whose line to each neighbour's split point crosses their edge.
    PowellSabin6,
    /// Twelve, by the medians and the lines between the middles of the sides.
    PowellSabin12,
    /// Four tetrahedra around the centroid of the parameter domain.
    Alfeld,
    /// Twelve around a split point, whose line to each neighbour's split point crosses their face.
    WorseyFarin,
}

impl Split {
    /// Every split.
    pub const ALL: &[Self] =
        &[Self::CloughTocher, Self::PowellSabin6, Self::PowellSabin12, Self::Alfeld, Self::WorseyFarin];

    pub(crate) fn is_for_tetrahedra(self) -> bool {
        matches!(self, Self::Alfeld | Self::WorseyFarin)
    }

    pub(crate) fn parts(self) -> usize {
        match self {
            Self::CloughTocher => 3,
            Self::PowellSabin6 => 6,
            Self::PowellSabin12 | Self::WorseyFarin => 12,
            Self::Alfeld => 4,
        }
    }
}

impl fmt::Display for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::CloughTocher => "clough-tocher",
            Self::PowellSabin6 => "powell-sabin-6",
            Self::PowellSabin12 => "powell-sabin-12",
            Self::Alfeld => "alfeld",
            Self::WorseyFarin => "worsey-farin",
        })
    }
}

type Parameters = [Rational; 2];

/// The point with these barycentric coordinates, up to a factor.
fn barycentric([a, b, c]: [Rational; 3]) -> Parameters {
    let sum = a + &b + &c;
    [b / &sum, c / sum]
}

/// The point with these weights on the corners from corner m on.
fn from_corner(m: usize, weights: [i64; 3]) -> Parameters {
    barycentric([0, 1, 2].map(|k| weights[(k + 3 - m % 3) % 3].into()))
}

/// Around a centre, with a point on each side from corner m to corner m + 1.
fn sixths(centre: &Parameters, on_sides: [Parameters; 3]) -> Vec<Region> {
    let halves = |(m, on_side): (usize, Parameters)| {
        [[from_corner(m, [1, 0, 0]), on_side.clone()], [on_side, from_corner(m, [0, 1, 0])]]
            .map(|[from, to]| Region { corners: vec![from, to, centre.clone()] })
    };
    on_sides.into_iter().enumerate().flat_map(halves).collect()
}

fn twelfths() -> Vec<Region> {
    const AT_CORNER: [[[i64; 3]; 3]; 4] = [
        [[1, 0, 0], [1, 1, 0], [2, 1, 1]],
        [[1, 0, 0], [2, 1, 1], [1, 0, 1]],
        [[1, 1, 1], [2, 1, 1], [1, 1, 0]],
        [[1, 1, 1], [1, 0, 1], [2, 1, 1]],
    ];
    (0..3)
        .flat_map(|m| AT_CORNER.map(|cell| Region { corners: cell.map(|weights| from_corner(m, weights)).into() }))
        .collect()
}

impl Mesh {
    /// The mesh with every triangle split. Its parts follow one another, and rules follow their edges.
    ///
    /// # Errors
    /// If an element is no triangle, or is curved for a Powell-Sabin split, or the result is beyond the limits.
    pub fn with_split(&self, split: Split) -> Result<Self> {
        self.check_no_polygons()?;
        limits::ELEMENTS.check(self.nets.len() * split.parts()).map_err(|error| error.at("after the split"))?;
        let misfit = |k: usize| {
            let is_curved = self.elements[k].degree > 1 || self.nets[k].weight().is_some();
            let is_hanging = || self.complex.facets_around(k).any(|edge| !self.edges()[edge].parts.is_empty());
            let (what, remedy) = match split {
                _ if split.is_for_tetrahedra() => return None,
                _ if self.shape(k) == Shape::Quad => ("is a quadrilateral", "cut it into triangles first"),
                Split::CloughTocher => return None,
                _ if is_curved => ("is curved", "choose --split clough-tocher"),
                Split::PowellSabin6 if !self.is_planar() => ("lies on a surface", "choose another split"),
                Split::PowellSabin6 if is_hanging() => ("is beside a hanging vertex", "choose another split"),
                _ => return None,
            };
            Some(
                Error::new(format!("it {what}, which the split {split} does not admit"), remedy)
                    .at(format!("element {k}")),
            )
        };
        (0..self.nets.len()).find_map(misfit).map_or(Ok(()), Err)?;
        let middles = || [0, 1, 2].map(|m| from_corner(m, [1, 1, 0]));
        let mut finer = match split {
            Split::Alfeld | Split::WorseyFarin => {
                let remedy = "choose clough-tocher, powell-sabin-6 or powell-sabin-12";
                return Err(Error::new(format!("the split {split} is for tetrahedra"), remedy));
            }
            Split::CloughTocher => self.split(|_| thirds()),
            Split::PowellSabin12 => self.split(|_| twelfths()),
            Split::PowellSabin6 => {
                let (centres, crossings) = self.split_points();
                let cells = |k: usize| {
                    let on_side = |m: usize| {
                        let (edge, element) = (self.complex.cells[k].edge_after(m), &self.complex.cells[k]);
                        let (from, to) = (from_corner(m, [1, 0, 0]), from_corner(m, [0, 1, 0]));
                        let [from, to] =
                            if self.edges()[edge].vertices[0] == element.vertices[m] { [from, to] } else { [to, from] };
                        [0, 1].map(|c| &from[c] + &crossings[edge] * (&to[c] - &from[c]))
                    };
                    Some(sixths(&centres[k], [0, 1, 2].map(on_side)))
                };
                self.split_unevenly(|_| sixths(&from_corner(0, [1, 1, 1]), middles()), cells)
            }
        };
        finer.check_flat_corners(|part| format!("element {}, after the split", part / split.parts()))?;
        let parent = |part: usize| part / split.parts();
        finer.complex.facets.iter_mut().for_each(|edge| {
            edge.is_added = matches!(edge.sides[..], [a, b] if parent(a.element) == parent(b.element))
        });
        for (vertex, point) in finer.complex.vertices.iter_mut().zip(&finer.points) {
            let old = &self.complex.cells[parent(vertex.corners[0].0)].vertices;
            vertex.is_added = old.iter().all(|&old| self.points[old] != *point);
        }
        Ok(Self { readings: self.as_either().readings_after(Cut::Split(split)), ..finer })
    }

    /// A point in each triangle, and for each edge the parameter at which the segment between its two points crosses it,
    /// which is proved to lie inside. Centroids are kept where they do. The others approach the incentres, which always do.
    fn split_points(&self) -> (Vec<Parameters>, Vec<Rational>) {
        let mut bits = vec![0u64; self.nets.len()];
        loop {
            let centres: Vec<Parameters> = (0..bits.len()).map(|k| self.near_incentre(k, bits[k])).collect();
            let crossing = |edge: &crate::complex::Facet| {
                let [a, b] = edge.sides[..] else { return Rational::new(1, 2) };
                let ([p, q], [start, end]): ([Point; 2], _) = (
                    [a, b].map(|side| self.nets[side.element].evaluate(&centres[side.element])),
                    edge.ends().map(|vertex| &self.points[vertex]),
                );
                start.to(&p).cross(&p.to(&q)) / start.to(end).cross(&p.to(&q))
            };
            let crossings: Vec<Rational> = self.edges().iter().map(crossing).collect();
            let misses =
                self.edges().iter().zip(&crossings).filter(|(_, t)| !t.is_positive() || **t >= Rational::one());
            let elements: Vec<usize> = misses.flat_map(|(edge, _)| &edge.sides).map(|side| side.element).collect();
            if elements.is_empty() {
                return (centres, crossings);
            }
            elements.into_iter().for_each(|k| bits[k] += 2 + bits[k] / 2);
        }
    }

    /// The incentre has the lengths of the opposite sides as barycentric coordinates. They are rounded up to this many
    /// bits, which without any gives the centroid.
    fn near_incentre(&self, element: usize, bits: u64) -> Parameters {
        let corner = |m: usize| self.nets[element].corner(m % 3);
        let squares = [0, 1, 2].map(|m| corner(m + 1).distance_squared(&corner(m + 2)));
        let scale = Rational::from(4).power(bits as usize) / squares.iter().max().expect("there are three");
        let root = |square: &Rational| Rational::from_integer((square * &scale).floor().numerator().floor_sqrt());
        barycentric(
            squares.each_ref().map(|square| if bits == 0 { Rational::one() } else { root(square) + Rational::one() }),
        )
    }
}

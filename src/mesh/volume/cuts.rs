//! Refinement, and the splits of Alfeld and of Worsey and Farin.

use std::collections::HashMap;

use super::Volume;
use crate::algebra::{Rational, Ring, count, dense, dot, ratio};
use crate::bernstein::{Reference, Triple};
use crate::complex::Grid;
use crate::element::{Jacobian, Parameters, Point, SolidNet, interpolation, lattice};
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::{Cut, Domain, Split, with_rules};

const TETRAHEDRON: Reference = Reference::Tetrahedron;

/// A part of a parameter domain, by the images of the origin and of the ends of the three axes.
type Part = [Parameters; 4];

/// Weights on the corners of a tetrahedron, up to a factor.
type Barycentric = [Rational; 4];

/// Bey's tetrahedra, by twice their corners. Those of repeated refinement have at most three shapes.
const EIGHTHS: [[Triple; 4]; 8] = [
    [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
    [[1, 0, 0], [2, 0, 0], [1, 1, 0], [1, 0, 1]],
    [[0, 1, 0], [1, 1, 0], [0, 2, 0], [0, 1, 1]],
    [[0, 0, 1], [1, 0, 1], [0, 1, 1], [0, 0, 2]],
    [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1]],
    [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, 0, 1]],
    [[0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
    [[0, 1, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]],
];

/// The cube in so many equal parts along each edge.
fn cubes(count: usize) -> Vec<Part> {
    let cube = |from: Triple| EIGHTHS[0].map(|step| [0, 1, 2].map(|c| ratio(from[c] + step[c], count)));
    Reference::Hexahedron.indices(count - 1).map(cube).collect()
}

fn eighths(solid: Reference) -> Vec<Part> {
    if solid == TETRAHEDRON {
        EIGHTHS.map(|part| part.map(|corner| corner.map(|c| ratio(c, 2)))).to_vec()
    } else {
        cubes(2)
    }
}

fn corner(k: usize) -> Parameters {
    TETRAHEDRON.corners()[k].map(count)
}

fn parameters([a, b, c, d]: &Barycentric) -> Parameters {
    let sum = a + b + c + d;
    [b / &sum, c / &sum, d / &sum]
}

/// The matrix from the control points of a cell to those of a part of it.
fn restriction(net: &SolidNet, inverse: &[Vec<Rational>], [origin, ends @ ..]: &Part) -> Vec<Vec<Rational>> {
    let image =
        |at: Parameters| [0, 1, 2].map(|c| &origin[c] + dot(&at, &ends.each_ref().map(|end| &end[c] - &origin[c])));
    let values: Vec<_> = lattice(net.solid, net.degree).map(|at| net.solid.bernstein(net.degree, &image(at))).collect();
    inverse.iter().map(|row| dense::combination(row, &values)).collect()
}

/// The gradients of a straight tetrahedron's four barycentric coordinates.
fn gradients(net: &SolidNet) -> [[Rational; 3]; 4] {
    let edge = |k: usize| [0, 1, 2].map(|c| &net.corner(k).0[c] - &net.corner(0).0[c]);
    let Jacobian { determinant, adjugate } = Jacobian::new(&[1, 2, 3].map(edge));
    let [u, v, w] = adjugate.map(|row| row.map(|x| x / &determinant));
    [[0, 1, 2].map(|c| -(&u[c] + &v[c] + &w[c])), u, v, w]
}

/// A rational point near the incentre, whose weights are the areas of the faces to four digits.
fn near_incentre(net: &SolidNet) -> Barycentric {
    let squares = gradients(net).map(|gradient| dot(&gradient, &gradient));
    let scale = Rational::power_of_ten(8) / squares.iter().min().expect("there are four");
    squares.map(|square| Rational::from_integer((square * &scale).floor().numerator().floor_sqrt()))
}

/// Where the line from a centre to a point beyond the face opposite a corner meets that face, if it does inside it.
fn crossing(net: &SolidNet, centre: &Parameters, beyond: &Point, opposite: usize) -> Option<Parameters> {
    let (step, [u, v, w]) = (net.evaluate(centre).to(beyond), centre.clone());
    let (own, slopes) = ([Rational::one() - &u - &v - &w, u, v, w], gradients(net).map(|row| dot(&row, &step.0)));
    let weights = [0, 1, 2, 3].map(|k| &own[opposite] * &slopes[k] - &own[k] * &slopes[opposite]);
    (0..4).all(|k| k == opposite || weights[k].is_positive()).then(|| parameters(&weights))
}

impl Volume {
    /// With every cell cut into eight so many times.
    pub(crate) fn refined(&self, levels: usize) -> Result<Self> {
        let cells = u32::try_from(levels).map_or(u64::MAX, |levels| 8u64.saturating_pow(levels));
        limits::CELLS
            .check(cells.saturating_mul(self.nets.len() as u64))
            .map_err(|error| error.at(format!("after {levels} refinements")))?;
        let nets = (0..levels).fold(self.nets.clone(), |nets, _| cut(&nets, |element| eighths(nets[element].solid)));
        let finest = |grid: Grid| (0..levels).fold(grid, |grid, _| grid.subdivided(2));
        self.with_nets(nets, Cut::Refine(levels))?
            .with_grids(self.complex.subdivided_grids(1).into_iter().map(finest).collect())
    }

    /// With so many equidistant knots in each direction of each hexahedron.
    pub(crate) fn with_knots(&self, knots: usize) -> Result<Self> {
        if let Some(k) = self.nets.iter().position(|net| net.solid == TETRAHEDRON) {
            return Err(
                Error::new("it is a tetrahedron, which has no knots", "use --refine").at(format!("element {k}"))
            );
        }
        let cells = knots.saturating_add(1).saturating_pow(3).saturating_mul(self.nets.len());
        limits::CELLS.check(cells).map_err(|error| error.at("with the knots"))?;
        self.with_nets(cut(&self.nets, |_| cubes(knots + 1)), Cut::Knots(knots))?
            .with_grids(self.complex.subdivided_grids(knots + 1))
    }

    pub(crate) fn with_split(&self, split: Split) -> Result<Self> {
        if !split.is_for_tetrahedra() {
            return Err(Error::new(format!("the split {split} is for triangles"), "choose alfeld or worsey-farin"));
        }
        if let Some(k) = self.nets.iter().position(|net| net.solid != TETRAHEDRON) {
            let cause = format!("it is a hexahedron, and the split {split} is for tetrahedra");
            return Err(Error::new(cause, "leave out --split").at(format!("element {k}")));
        }
        limits::CELLS.check(self.nets.len() * split.parts()).map_err(|error| error.at("after the split"))?;
        let centroid: Parameters = [0; 3].map(|_| ratio(1, 4));
        if split == Split::Alfeld {
            let cone = |face: &&[usize]| [corner(face[0]), corner(face[1]), corner(face[2]), centroid.clone()];
            return self
                .with_nets(cut(&self.nets, |_| TETRAHEDRON.facets().iter().map(cone).collect()), Cut::Split(split));
        }
        let has_neighbour = |k: usize| self.complex.facets_around(k).any(|face| self.faces()[face].is_interface());
        if let Some(k) = (0..self.nets.len()).find(|&k| !self.elements[k].is_affine && has_neighbour(k)) {
            let cause = "it is curved, and the split worsey-farin joins the centres of neighbours by straight lines";
            return Err(Error::new(cause, "choose --split alfeld").at(format!("element {k}")));
        }
        let incentres = || self.nets.iter().map(|net| parameters(&near_incentre(net))).collect::<Vec<_>>();
        let parts = self.twelfths(&vec![centroid; self.nets.len()]).or_else(|_| self.twelfths(&incentres()))?;
        self.with_nets(cut(&self.nets, |element| parts[element].clone()), Cut::Split(split))
    }

    /// The parts of each cell around its centre and a point on each face: its centroid on the boundary, and else on
    /// the line to the neighbour's centre.
    fn twelfths(&self, centres: &[Parameters]) -> Result<Vec<Vec<Part>>> {
        let of_cell = |(element, centre): (usize, &Parameters)| {
            let mut parts = Vec::new();
            for (opposite, (corners, &face)) in
                TETRAHEDRON.facets().iter().zip(&self.complex.cells[element].facets).enumerate()
            {
                let on_face = match self.faces()[face].sides.iter().find(|side| side.element != element) {
                    None => parameters(&[0, 1, 2, 3].map(|k| count(usize::from(k != opposite)))),
                    Some(other) => {
                        let beyond = self.nets[other.element].evaluate(&centres[other.element]);
                        crossing(&self.nets[element], centre, &beyond, opposite).ok_or_else(|| {
                            Error::new("the line between their centres misses their face", "make them less flat")
                                .at(format!("elements {element} and {}", other.element))
                        })?
                    }
                };
                parts.extend(
                    (0..3).map(|k| [corner(corners[k]), corner(corners[(k + 1) % 3]), on_face.clone(), centre.clone()]),
                );
            }
            Ok(parts)
        };
        centres.iter().enumerate().map(of_cell).collect()
    }

    fn with_nets(&self, nets: Vec<SolidNet>, cut: Cut) -> Result<Self> {
        let finer = Self { readings: self.as_either().readings_after(cut), ..Self::new(nets)? };
        with_rules(finer, &self.as_either().named_rules(None), &Rational::zero())
    }
}

/// The nets of the parts of each cell in turn.
fn cut(nets: &[SolidNet], parts: impl Fn(usize) -> Vec<Part>) -> Vec<SolidNet> {
    let (mut inverses, mut matrices, mut pieces) = (HashMap::new(), HashMap::new(), Vec::new());
    for (element, net) in nets.iter().enumerate() {
        let kind = (net.solid, net.degree);
        let inverse = inverses.entry(kind).or_insert_with(|| interpolation(net.solid, net.degree));
        for part in parts(element) {
            let matrix = matrices.entry((kind, part)).or_insert_with_key(|(_, part)| restriction(net, inverse, part));
            pieces.push(net.transformed(matrix));
        }
    }
    pieces
}

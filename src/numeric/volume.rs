//! A volume and functions on it, sampled on a lattice of small straight cells.

use std::collections::HashMap;

use crate::algebra::{Rational, ratio};
use crate::bernstein::{Reference, Triple};
use crate::mesh::Volume;
use crate::space::{Basis, BasisFunction};

/// The cells of a volume, each with points of its own.
pub(crate) struct SampledVolume {
    steps: usize,
    /// For each solid and degree, its Bernstein polynomials at each point of the lattice.
    bernstein: HashMap<(Reference, usize), Vec<Vec<f64>>>,
    pub points: Vec<[f64; 3]>,
    /// The element of each small cell, and its four or eight points, with positive orientation.
    pub cells: Vec<(usize, Vec<usize>)>,
}

/// The small cells of a lattice, by the positions of their corners, and whether each is mirrored.
fn small_cells(solid: Reference, steps: usize) -> Vec<(Vec<usize>, bool)> {
    let (cubes, sum) =
        (Reference::Hexahedron.indices(steps - 1), |a: Triple, b: Triple| [0, 1, 2].map(|c| a[c] + b[c]));
    if solid == Reference::Hexahedron {
        let corners = |from| solid.corners().iter().map(|&step| solid.position(steps, sum(from, step))).collect();
        return cubes.map(|from| (corners(from), false)).collect();
    }
    // The tetrahedron is x >= y >= z in a cube, whose small cubes have a tetrahedron for each order of the axes.
    let position = |[x, y, z]: Triple| Some(solid.position(steps, [x.checked_sub(y)?, y.checked_sub(z)?, z]));
    let path = |from: Triple, first: usize, is_odd: bool| {
        let last = (first + if is_odd { 1 } else { 2 }) % 3;
        let offsets =
            [[0; 3], [0, 1, 2].map(|c| usize::from(c == first)), [0, 1, 2].map(|c| usize::from(c != last)), [1; 3]];
        Some((offsets.into_iter().map(|step| position(sum(from, step))).collect::<Option<_>>()?, is_odd))
    };
    cubes.flat_map(|from| (0..6).filter_map(move |k| path(from, k / 2, k % 2 == 1))).collect()
}

impl SampledVolume {
    /// Straight cells that show no function stay whole.
    pub fn new(volume: &Volume, has_functions: bool) -> Self {
        const SMALL_CELLS: usize = 100_000;
        let finest = if has_functions || volume.elements.iter().any(|cell| !cell.is_affine) { 8 } else { 1 };
        let steps = (1..=finest).rfind(|steps: &usize| steps.pow(3) * volume.nets.len() <= SMALL_CELLS).unwrap_or(1);
        let mut sampled = Self { steps, bernstein: HashMap::new(), points: Vec::new(), cells: Vec::new() };
        let lattices = Reference::SOLIDS.map(|solid| small_cells(solid, steps));
        for (element, (net, cell)) in volume.nets.iter().zip(&volume.elements).enumerate() {
            for (corners, is_mirrored) in &lattices[usize::from(net.solid == Reference::Hexahedron)] {
                let mut corners: Vec<usize> = corners.iter().map(|k| sampled.points.len() + k).collect();
                match net.solid.is_simplex() {
                    _ if *is_mirrored == cell.is_mirrored => {}
                    true => corners.swap(0, 1),
                    false => corners.rotate_left(4),
                }
                sampled.cells.push((element, corners));
            }
            let [x, y, z] =
                [0, 1, 2].map(|c| sampled.sample(net.solid, net.degree, net.points.iter().map(|point| &point.0[c])));
            sampled.points.extend((0..x.len()).map(|k| [x[k], y[k], z[k]]));
        }
        sampled
    }

    fn sample<'a>(
        &mut self,
        solid: Reference,
        degree: usize,
        coefficients: impl Iterator<Item = &'a Rational>,
    ) -> Vec<f64> {
        let steps = self.steps;
        let at_point = |index: Triple| {
            solid.bernstein::<Rational>(degree, &index.map(|i| ratio(i, steps))).iter().map(Rational::to_f64).collect()
        };
        let rows =
            self.bernstein.entry((solid, degree)).or_insert_with(|| solid.indices(steps).map(at_point).collect());
        let coefficients: Vec<f64> = coefficients.map(Rational::to_f64).collect();
        rows.iter().map(|row| row.iter().zip(&coefficients).map(|(a, b)| a * b).sum()).collect()
    }

    /// A function at all points.
    pub fn values(&mut self, basis: &Basis<Volume>, function: &BasisFunction) -> Vec<f64> {
        let mut values = Vec::new();
        for (element, net) in basis.mesh.nets.iter().enumerate() {
            let own =
                function.piece(element).map(|piece| piece.values(net.solid.size(basis.degree))).unwrap_or_default();
            values.extend(self.sample(net.solid, basis.degree, own.iter()));
        }
        values
    }
}

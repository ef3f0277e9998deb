//! Kernel vectors over a number field, lifted as the rational vectors of their coordinates.
//!
//! Restriction of scalars replaces each entry by the matrix of the multiplication by it. That matrix is lifted and
//! checked like any other. Only its solver modulo the prime differs: where the prime splits, it is one small elimination
//! for each conjugate, in place of a large one.

use super::expansion::Solver;
use super::{Elimination, Matrix, Sparse};
use crate::algebra::algebraic::Conjugates;
use crate::algebra::{Integer, NumberField, Prime, Ring};

/// A matrix over a field of degree n, as one over Z. Row or column k becomes those from `n k` on.
pub(super) struct Restriction {
    field: NumberField,
    rows: Vec<Sparse>,
    columns: usize,
}

impl Restriction {
    /// Over the field of the prime, unless the entries are ordinary.
    pub fn unless_rational(matrix: &Matrix, prime: Prime) -> Option<Self> {
        let conjugates = prime.conjugates.filter(|_| !matrix.field().is_rational())?;
        Some(Self::new(matrix, conjugates.field))
    }

    pub fn degree(&self) -> usize {
        self.field.degree()
    }

    fn new(matrix: &Matrix, field: NumberField) -> Self {
        let (degree, basis) = (field.degree(), field.basis());
        let mut rows = vec![Vec::new(); matrix.rows.len() * degree];
        for (row, parts) in matrix.rows.iter().zip(rows.chunks_mut(degree)) {
            for &(column, entry) in row {
                if !entry.is_irrational() {
                    (column * degree..).zip(&mut *parts).for_each(|(place, part)| part.push((place, entry.clone())));
                    continue;
                }
                for (j, unit) in basis.iter().enumerate() {
                    field.visit_coordinates(&(entry * unit), |i, c| parts[i].push((column * degree + j, c.clone())));
                }
            }
        }
        Self { field, rows, columns: matrix.columns * degree }
    }

    pub fn matrix(&self) -> Matrix<'_> {
        let rows = self.rows.iter().map(|row| row.iter().map(|(column, value)| (*column, value)).collect());
        Matrix { rows: rows.collect(), columns: self.columns }
    }

    /// The column for the rational part of an unknown.
    pub fn column(&self, unknown: usize) -> usize {
        unknown * self.field.degree()
    }

    /// The vector over the field that has these coordinates.
    pub fn vector(&self, coordinates: &Sparse) -> Sparse {
        let degree = self.field.degree();
        let entry = |terms: &[(usize, Integer)]| {
            let mut all = vec![Integer::zero(); degree];
            terms.iter().for_each(|(column, value)| all[column % degree] = value.clone());
            (terms[0].0 / degree, self.field.number(&all))
        };
        coordinates.chunk_by(|a, b| a.0 / degree == b.0 / degree).map(entry).collect()
    }

    /// A solver with the pivots of an elimination of the original matrix; `None` if the prime is unlucky.
    pub fn solver<'a>(&self, original: &Matrix, elimination: &'a Elimination) -> Option<Box<dyn Solver + 'a>> {
        let prime = elimination.prime;
        match prime.conjugates.filter(|conjugates| conjugates.splits()) {
            Some(conjugates) => Some(Box::new(ByConjugates::new(original, elimination, conjugates)?)),
            None => Some(Box::new(elimination.repeated(self.matrix().residues(prime), self.field.degree())?)),
        }
    }
}

struct ByConjugates<'a> {
    conjugates: &'static Conjugates,
    first: &'a Elimination,
    others: Vec<Elimination>,
    /// Of the matrix that takes the coordinates of a number to its conjugates.
    interpolation: Elimination,
}

impl<'a> ByConjugates<'a> {
    fn new(matrix: &Matrix, first: &'a Elimination, conjugates: &'static Conjugates) -> Option<Self> {
        let conjugate = |map: usize| {
            let image = |row: &Sparse<&Integer>| row.iter().map(|&(k, x)| (k, conjugates.image(map, x))).collect();
            first.repeated(matrix.rows.iter().map(image).collect(), 1)
        };
        let others = (1..conjugates.images.len()).map(conjugate).collect::<Option<_>>()?;
        let images = conjugates.images.iter().map(|basis| basis.iter().copied().enumerate().collect());
        Some(Self { conjugates, first, others, interpolation: Elimination::new(images.collect(), first.prime) })
    }
}

impl Solver for ByConjugates<'_> {
    fn prime(&self) -> Prime {
        self.first.prime
    }

    fn pivot_rows(&self) -> Vec<usize> {
        let degree = self.conjugates.images.len();
        self.first.pivots().flat_map(|(row, _)| row * degree..(row + 1) * degree).collect()
    }

    fn solve(&self, offset: &mut [u64], x: &mut [u64]) {
        let (prime, degree) = (self.prime(), self.conjugates.images.len());
        let image = |vector: &[u64], basis: &[u64]| -> Vec<u64> {
            let of_entry =
                |entry: &[u64]| entry.iter().zip(basis).fold(0, |sum, (&a, &b)| prime.add_product(sum, a, b));
            vector.chunks(degree).map(of_entry).collect()
        };
        let mut solutions = Vec::with_capacity(degree);
        for (elimination, basis) in std::iter::once(self.first).chain(&self.others).zip(&self.conjugates.images) {
            let mut solution = image(x, basis);
            elimination.solve(&mut image(offset, basis), &mut solution);
            solutions.push(solution);
        }
        let mut opposite = vec![0; degree];
        for (_, column) in self.first.pivots() {
            opposite.iter_mut().zip(&solutions).for_each(|(value, solution)| *value = prime.negate(solution[column]));
            self.interpolation.solve(&mut opposite, &mut x[column * degree..][..degree]);
        }
    }
}

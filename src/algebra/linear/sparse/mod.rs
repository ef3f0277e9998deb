//! Sparse integer vectors: their rank and their linear dependencies, found modulo primes and proved over Q.
//!
//! A rank modulo a prime is a lower bound. The upper bound comes from exact dependencies, lifted from the
//! same prime and checked in integer arithmetic. When a check fails, the prime was unlucky and the next is taken.
//! Irrational entries change only the choice of primes and the lifting, and all is then proved over their field.

mod dixon;
mod elimination;
mod expansion;
mod least;
mod peel;
mod rank;
mod reconstruction;
mod scalars;

pub(crate) use elimination::Elimination;
pub(crate) use least::Least;
pub(crate) use peel::Peeling;
pub(crate) use rank::{rank, rank_at_least, rank_with_groups};

use crate::algebra::NumberField;
use crate::algebra::number::{Integer, Prime, Ring};
use crate::progress::Progress;

/// The nonzero entries of a vector, by increasing index.
pub(crate) type Sparse<T = Integer> = Vec<(usize, T)>;

/// The vector with these terms: sorted, with equal indices added up and zeros dropped.
pub(crate) fn collect<R: Ring>(terms: impl IntoIterator<Item = (usize, R)>) -> Sparse<R> {
    let terms = terms.into_iter();
    let mut vector: Sparse<R> = Vec::with_capacity(terms.size_hint().0);
    vector.extend(terms.filter(|term| !term.1.is_zero()));
    vector.sort_unstable_by_key(|term| term.0);
    vector.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 = kept.1.plus(&later.1);
        }
        same
    });
    vector.retain(|term| !term.1.is_zero());
    vector.shrink_to_fit();
    vector
}

/// For each of so many unknowns, its entries in the rows of all blocks.
pub(crate) fn columns(blocks: Vec<Vec<Sparse>>, count: usize) -> Vec<Sparse> {
    let mut columns: Vec<Sparse> = vec![Vec::new(); count];
    for (k, row) in blocks.into_iter().flatten().enumerate() {
        row.into_iter().for_each(|(column, value)| columns[column].push((k, value)));
    }
    columns.iter_mut().for_each(Vec::shrink_to_fit);
    columns
}

/// The least field that contains all entries.
fn field_of(vectors: &[Sparse]) -> NumberField {
    NumberField::of(vectors.iter().flatten().map(|term| &term.1))
}

/// A matrix by its rows, none of which is empty.
struct Matrix<'a> {
    rows: Vec<Sparse<&'a Integer>>,
    columns: usize,
}

impl<'a> Matrix<'a> {
    /// The matrix that has these vectors as its columns, so that its kernel is their dependencies.
    fn from_columns<Entries: IntoIterator<Item = (usize, &'a Integer)>>(
        columns: impl IntoIterator<Item = Entries>,
    ) -> Self {
        let (mut entries, mut count) = (Vec::new(), 0);
        for column in columns {
            entries.extend(column.into_iter().map(|(row, value)| (row, count, value)));
            count += 1;
        }
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let rows = entries.chunk_by(|a, b| a.0 == b.0).map(|row| row.iter().map(|entry| (entry.1, entry.2)).collect());
        Self { rows: rows.collect(), columns: count }
    }

    fn of_vectors(vectors: &'a [Sparse], chosen: &[usize]) -> Self {
        Self::from_columns(chosen.iter().map(|&k| vectors[k].iter().map(|(index, value)| (*index, value))))
    }

    fn field(&self) -> NumberField {
        NumberField::of(self.rows.iter().flatten().map(|term| term.1))
    }

    fn eliminate(&self, prime: Prime) -> Elimination {
        Elimination::new(self.residues(prime), prime)
    }

    fn residues(&self, prime: Prime) -> Vec<Sparse<u64>> {
        let reduce =
            |row: &Sparse<&Integer>| row.iter().map(|&(column, value)| (column, prime.reduce(value))).collect();
        self.rows.iter().map(reduce).collect()
    }
}

/// For each vector that is a combination of those before it in this order, its dependency on those of them that are not.
/// The terms are numbered by their place in the order, so the vector's own comes last.
pub(crate) fn dependencies_in_order(vectors: &[Sparse], order: &[usize], progress: &dyn Progress) -> Vec<Sparse> {
    let matrix = Matrix::of_vectors(vectors, order);
    Prime::first_lucky(matrix.field(), |prime| {
        let elimination = Elimination::in_order(matrix.residues(prime), prime);
        let free = elimination.free_columns(matrix.columns);
        progress.begin("solving", free.len());
        let ends_there = |(dependency, free): (&Sparse, &usize)| dependency.last().is_some_and(|term| term.0 == *free);
        dixon::lift(&matrix, &elimination, &free, progress).filter(|all| all.iter().zip(&free).all(ends_there))
    })
}

/// The positive multiple of a vector that consists of coprime integers.
pub(crate) fn primitive(vector: &Sparse<crate::algebra::number::Rational>) -> Sparse {
    vector
        .iter()
        .map(|term| term.0)
        .zip(crate::algebra::number::primitive_integers(vector.iter().map(|term| &term.1)))
        .collect()
}

/// The first vector that is a combination of others over Q, if there is one.
pub(crate) fn first_dependent(vectors: &[Sparse]) -> Option<usize> {
    if rank::are_independent_modulo_a_prime(vectors) {
        return None;
    }
    let all: Vec<usize> = (0..vectors.len()).collect();
    let matrix = Matrix::of_vectors(vectors, &all);
    Prime::first_lucky(matrix.field(), |prime| {
        let elimination = matrix.eliminate(prime);
        let Some(&free) = elimination.free_columns(matrix.columns).first() else {
            return Some(None);
        };
        let dependency = dixon::lift(&matrix, &elimination, &[free], &())?;
        Some(dependency[0].last().map(|term| term.0))
    })
}

//! Dependencies among vectors, taken from small groups first so that they stay short.

use rayon::prelude::*;

use super::{Elimination, Matrix, Sparse, dixon};
use crate::algebra::NumberField;
use crate::algebra::number::Prime;
use crate::progress::Progress;

/// The number of a group, and a vanishing combination of its vectors.
type Dependency = (usize, Sparse);

/// A list of vectors from which dependent ones are removed, each with an exact dependency as its proof.
///
/// The dependencies of one round are independent on the vectors that the round removes, and later rounds
/// do not use those. So all are independent, and the vectors that remain span what the whole list spans.
pub(crate) struct Peeling<'a> {
    vectors: &'a [Sparse],
    field: NumberField,
    removed: Vec<bool>,
}

impl<'a> Peeling<'a> {
    pub fn new(vectors: &'a [Sparse]) -> Self {
        Self { vectors, field: super::field_of(vectors), removed: vec![false; vectors.len()] }
    }

    /// Removes a vector that the caller knows to be zero.
    pub fn remove(&mut self, k: usize) {
        debug_assert!(self.vectors[k].is_empty());
        self.removed[k] = true;
    }

    pub fn remaining(&self) -> Vec<usize> {
        (0..self.vectors.len()).filter(|&k| !self.removed[k]).collect()
    }

    /// An upper bound on the number of dependencies that are left; almost surely their number.
    pub fn most_dependencies(&self) -> usize {
        let matrix = Matrix::of_vectors(self.vectors, &self.remaining());
        matrix.columns - matrix.eliminate(Prime::first_for(self.field)).rank()
    }

    /// Finds dependencies that each lie within one of the sorted `groups`, and returns each with its group.
    /// One vector for which `removable` holds is removed for each.
    pub fn round(
        &mut self,
        groups: &[Vec<usize>],
        removable: impl Fn(usize) -> bool + Sync,
        progress: &dyn Progress,
    ) -> Vec<Dependency> {
        let has_twice = |group: &Vec<usize>| group.iter().collect::<std::collections::HashSet<_>>().len() < group.len();
        let is_sound = |group: &Vec<usize>| group.is_sorted_by(|a, b| a < b) || !has_twice(group);
        assert!(groups.iter().all(is_sound), "a vector that is twice in a group would pass for dependent");
        let (found, removed) =
            Prime::first_lucky(self.field, |prime| self.round_modulo(prime, groups, &removable, progress));
        removed.into_iter().for_each(|k| self.removed[k] = true);
        found
    }

    /// About how many bits [`Peeling::finish`] gives, where the entry for vector k counts `copies(k)` times. It counts
    /// the entries of some dependencies, and follows the digits of a typical one. If that takes long and the result is
    /// beyond `most`, it stops and says so: the result is then a lower bound.
    pub fn bits_left(&self, copies: impl Fn(usize) -> usize + Sync, most: u64) -> (u64, bool) {
        const SAMPLES: usize = 32;
        // The products of residues that take about two seconds.
        const PATIENCE: u64 = 1_000_000_000;
        let members = self.remaining();
        let matrix = Matrix::of_vectors(self.vectors, &members);
        let elimination = matrix.eliminate(Prime::first_for(self.field));
        let free = elimination.free_columns(matrix.columns);
        let sample = |&column: &usize| {
            let support = members.iter().zip(elimination.kernel_vector(column, matrix.columns)).filter(|it| it.1 != 0);
            (column, support.map(|(&k, _)| copies(k) as u64).sum::<u64>())
        };
        let samples: Vec<(usize, u64)> = free.par_iter().step_by(1 + free.len() / SAMPLES).map(sample).collect();
        let [sum, squares] = [1, 2].map(|power| samples.iter().map(|sample| sample.1.pow(power)).sum::<u64>());
        // A dependency with more entries has longer ones, so the typical one is that of a random entry.
        let Some(&(typical, _)) = samples.iter().min_by_key(|sample| sample.1.abs_diff(squares / sum)) else {
            return (0, false);
        };
        let entries = sum * free.len() as u64 / samples.len() as u64;
        let enough = (most / entries).max(PATIENCE / elimination.size().max(1) as u64 * Prime::GUARANTEED_BITS / 2);
        let length = dixon::length(&matrix, &elimination, typical, enough);
        (entries.saturating_mul(length.unwrap_or(enough)), length.is_none())
    }

    /// A basis of all dependencies that are left.
    pub fn finish(self, progress: &dyn Progress) -> Vec<Sparse> {
        let members = self.remaining();
        let matrix = Matrix::of_vectors(self.vectors, &members);
        let kernel = Prime::first_lucky(self.field, |prime| {
            let elimination = matrix.eliminate(prime);
            dixon::lift(&matrix, &elimination, &elimination.free_columns(matrix.columns), progress)
        });
        kernel.into_iter().map(|vector| renumbered(vector, &members)).collect()
    }

    /// Groups overlap, so their dependencies are compared modulo the prime, and only the chosen ones are lifted.
    fn round_modulo(
        &self,
        prime: Prime,
        groups: &[Vec<usize>],
        removable: &(impl Fn(usize) -> bool + Sync),
        progress: &dyn Progress,
    ) -> Option<(Vec<Dependency>, Vec<usize>)> {
        let local = |group: usize| {
            let members: Vec<usize> = groups[group].iter().copied().filter(|&k| !self.removed[k]).collect();
            let matrix = Matrix::of_vectors(self.vectors, &members);
            let elimination = matrix.eliminate(prime);
            (members, matrix, elimination)
        };
        let candidates = (0..groups.len()).into_par_iter().flat_map_iter(|group| {
            let (members, matrix, elimination) = local(group);
            let candidate = |free: usize| {
                let x = elimination.kernel_vector(free, matrix.columns);
                let terms = members.iter().copied().zip(x).filter(|&(k, value)| value != 0 && removable(k));
                ((group, free), terms.collect())
            };
            elimination.free_columns(matrix.columns).into_iter().map(candidate).collect::<Vec<_>>()
        });
        let (origins, residues): (Vec<(usize, usize)>, Vec<Sparse<u64>>) = candidates.unzip();
        let (mut chosen, removed): (Vec<_>, Vec<_>) =
            Elimination::new(residues, prime).pivots().map(|(k, column)| (origins[k], column)).unzip();
        chosen.sort_unstable();
        let lifted = chosen.par_chunk_by(|a, b| a.0 == b.0).map(|of_group| {
            let group = of_group[0].0;
            let (members, matrix, elimination) = local(group);
            let free: Vec<usize> = of_group.iter().map(|origin| origin.1).collect();
            let kernel = dixon::lift(&matrix, &elimination, &free, progress)?;
            Some(kernel.into_iter().map(|vector| (group, renumbered(vector, &members))).collect::<Vec<_>>())
        });
        Some((lifted.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect(), removed))
    }
}

fn renumbered(mut vector: Sparse, members: &[usize]) -> Sparse {
    vector.iter_mut().for_each(|term| term.0 = members[term.0]);
    vector
}

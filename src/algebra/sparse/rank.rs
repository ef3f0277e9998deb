//! The rank over Q, proved with as few exact vectors as possible.

use std::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Elimination, Matrix, Peeling, Sparse, dixon};
use crate::algebra::Prime;
use crate::progress::Progress;

/// The rank of the vectors in all `blocks`. Dependencies are sought within each block first, and then within the
/// sorted sets of blocks that each of `rounds` lists. That changes the cost and never the result.
pub(crate) fn rank(blocks: Vec<Vec<Sparse>>, rounds: &[Vec<Vec<usize>>], progress: &dyn Progress) -> usize {
    rank_with_groups(blocks, &[], rounds, progress)
}

/// The same, for a caller who knows small `groups` that often hold all dependencies between blocks. A group lists the
/// block and the place of some vectors, and no two groups share one.
pub(crate) fn rank_with_groups(
    mut blocks: Vec<Vec<Sparse>>,
    groups: &[Vec<(usize, usize)>],
    rounds: &[Vec<Vec<usize>>],
    progress: &dyn Progress,
) -> usize {
    progress.begin("local dependencies", 0);
    let dependent_in = |group: &Vec<(usize, usize)>| {
        let vectors: Vec<&Sparse> = group.iter().map(|&(block, place)| &blocks[block][place]).collect();
        dependent_among(&vectors).into_iter().map(|k| group[k]).collect::<Vec<_>>()
    };
    let dependent: Vec<(usize, usize)> = groups.par_iter().flat_map_iter(dependent_in).collect();
    dependent.into_iter().for_each(|(block, place)| blocks[block][place] = Vec::new());
    blocks.par_iter_mut().for_each(|block| {
        block.retain(|vector| !vector.is_empty());
        dependent_among(&block.iter().collect::<Vec<_>>())
            .into_iter()
            .rev()
            .for_each(|place| drop(block.remove(place)));
    });
    let mut members = Vec::new();
    for block in &blocks {
        let start = members.last().map_or(0, |last: &Range<usize>| last.end);
        members.push(start..start + block.len());
    }
    let vectors: Vec<Sparse> = blocks.into_iter().flatten().collect();
    if members.len() <= 1 || !groups.is_empty() && are_surely_independent(&vectors, progress) {
        return vectors.len();
    }
    let mut peeling = Peeling::new(&vectors);
    for sets in rounds {
        let groups: Vec<Vec<usize>> =
            sets.iter().map(|set| set.iter().flat_map(|&block| members[block].clone()).collect()).collect();
        peeling.round(&groups, |_| true, progress);
    }
    progress.begin("proving the rank", 0);
    let matrix = Matrix::of_vectors(&vectors, &peeling.remaining());
    Prime::first_lucky(|prime| {
        let elimination = matrix.eliminate(prime);
        rank_holds_over_q(&matrix, &elimination, false).then(|| elimination.rank())
    })
}

fn are_surely_independent(vectors: &[Sparse], progress: &dyn Progress) -> bool {
    let length = vectors.iter().filter_map(|vector| vector.last()).map(|term| term.0 + 1).max().unwrap_or(0);
    let mut is_used = vec![false; length];
    vectors.iter().flatten().for_each(|term| is_used[term.0] = true);
    if vectors.len() > is_used.into_iter().filter(|&is_used| is_used).count() {
        return false;
    }
    progress.begin("testing independence", 0);
    are_independent_modulo_a_prime(vectors)
}

/// If they are, they are independent over Q.
pub(super) fn are_independent_modulo_a_prime(vectors: &[Sparse]) -> bool {
    let prime = Prime::FIRST;
    let residues = |vector: &Sparse| vector.iter().map(|(index, value)| (*index, prime.reduce(value))).collect();
    Elimination::rank_of(vectors.par_iter().map(residues).collect(), prime) == vectors.len()
}

/// The places, in order, of vectors without which the others have the same span over Q.
fn dependent_among(vectors: &[&Sparse]) -> Vec<usize> {
    let matrix = Matrix::from_columns(vectors.iter().map(|vector| vector.iter().map(|(index, value)| (*index, value))));
    Prime::first_lucky(|prime| {
        let elimination = matrix.eliminate(prime);
        let free = elimination.free_columns(matrix.columns);
        if free.is_empty() {
            return Some(free);
        }
        let (support, transposed) = transposed_on_kernel(&matrix, &elimination, &free);
        let of_transposed = transposed.eliminate(prime);
        let cokernel = of_transposed.free_columns(transposed.columns);
        // The vectors are conditions, and their solutions are far shorter than their dependencies.
        let is_proved = if support - of_transposed.rank() == free.len() && cokernel.len() <= 3 * free.len() {
            dixon::lift(&transposed, &of_transposed, &cokernel, &()).is_some()
        } else {
            dixon::lift(&matrix, &elimination, &free, &()).is_some()
        };
        is_proved.then_some(free)
    })
}

/// The number of columns on which the kernel almost surely lives, and the transpose of those.
fn transposed_on_kernel<'a>(matrix: &Matrix<'a>, elimination: &Elimination, free: &[usize]) -> (usize, Matrix<'a>) {
    let mut random = SplitMix64::seed_from_u64(elimination.prime.value);
    let mut generic = vec![0; matrix.columns];
    free.iter().for_each(|&column| generic[column] = 1 + random.next_u64() % (elimination.prime.value - 1));
    elimination.complete(&mut generic);
    let on_support =
        matrix.rows.iter().map(|row| row.iter().copied().filter(|term| generic[term.0] != 0).collect::<Vec<_>>());
    (generic.iter().filter(|&&x| x != 0).count(), Matrix::from_columns(on_support.filter(|row| !row.is_empty())))
}

/// Proves that the kernel over Q is as large as the one modulo the prime.
///
/// The kernel lives on some of the columns only, so the others are dropped. The claim is then one about the rank
/// of what is left, and its transpose can shrink in the same way. Once neither side shrinks, or one kernel is far
/// smaller than the other, the smaller is lifted.
fn rank_holds_over_q(matrix: &Matrix, elimination: &Elimination, transpose_is_minimal: bool) -> bool {
    // Lifting this many vectors costs less than the eliminations that might spare it.
    const FEW: usize = 8;
    let free = elimination.free_columns(matrix.columns);
    let cokernel = matrix.rows.len() - elimination.rank();
    if cokernel == 0 {
        return true;
    }
    if free.len() <= FEW {
        return dixon::lift(matrix, elimination, &free, &()).is_some();
    }
    let (support, core) = transposed_on_kernel(matrix, elimination, &free);
    let minimal = support == matrix.columns;
    if minimal && free.len() * if transpose_is_minimal { 1 } else { FEW } <= cokernel {
        return dixon::lift(matrix, elimination, &free, &()).is_some();
    }
    let transposed = core.eliminate(elimination.prime);
    support - transposed.rank() == free.len() && rank_holds_over_q(&core, &transposed, minimal)
}

//! The rank over Q, proved with as few exact vectors as possible.

use std::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Elimination, Matrix, Peeling, Sparse, dixon};
use crate::algebra::number::Prime;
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
    let mut is_grouped: Vec<Vec<bool>> = blocks.iter().map(|block| vec![false; block.len()]).collect();
    groups.iter().flatten().for_each(|&(block, place)| is_grouped[block][place] = true);
    // Blocks go first and spare the groups. Otherwise one's dependencies would spread over the other's neighbours.
    blocks.par_iter_mut().zip(is_grouped).for_each(|(block, is_grouped)| {
        dependent_sparing(block, &is_grouped).into_iter().for_each(|place| block[place] = Vec::new());
    });
    let dependent_in = |group: &Vec<(usize, usize)>| {
        let vectors: Vec<&Sparse> = group.iter().map(|&(block, place)| &blocks[block][place]).collect();
        dependent_among(&vectors).into_iter().map(|k| group[k]).collect::<Vec<_>>()
    };
    let dependent: Vec<(usize, usize)> = groups.par_iter().flat_map_iter(dependent_in).collect();
    dependent.into_iter().for_each(|(block, place)| blocks[block][place] = Vec::new());
    blocks.iter_mut().for_each(|block| block.retain(|vector| !vector.is_empty()));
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
    Prime::first_lucky(matrix.field(), |prime| {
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
    rank_at_least(vectors) == vectors.len()
}

/// The rank modulo a prime, which that over Q is not below.
pub(crate) fn rank_at_least(vectors: &[Sparse]) -> usize {
    let prime = Prime::first_for(super::field_of(vectors));
    let residues = |vector: &Sparse| vector.iter().map(|(index, value)| (*index, prime.reduce(value))).collect();
    Elimination::rank_of(vectors.par_iter().map(residues).collect(), prime)
}

/// As [`dependent_among`], with as few spared vectors as can be.
fn dependent_sparing(vectors: &[Sparse], is_spared: &[bool]) -> Vec<usize> {
    let dependent = dependent_among(&vectors.iter().collect::<Vec<_>>());
    if !dependent.iter().any(|&place| is_spared[place]) {
        return dependent;
    }
    // The rank is proved, so any vectors span if they are as many and independent modulo a prime.
    let mut order: Vec<usize> = (0..vectors.len()).filter(|&place| !vectors[place].is_empty()).collect();
    order.sort_by_key(|&place| !is_spared[place]);
    let prime = Prime::first_for(super::field_of(vectors));
    let free =
        Elimination::in_order(Matrix::of_vectors(vectors, &order).residues(prime), prime).free_columns(order.len());
    if free.len() == dependent.len() { free.into_iter().map(|k| order[k]).collect() } else { dependent }
}

/// The places of nonzero vectors without which the others have the same span over Q.
fn dependent_among(vectors: &[&Sparse]) -> Vec<usize> {
    let places: Vec<usize> = (0..vectors.len()).filter(|&place| !vectors[place].is_empty()).collect();
    let matrix = Matrix::from_columns(places.iter().map(|&k| vectors[k].iter().map(|(index, value)| (*index, value))));
    Prime::first_lucky(matrix.field(), |prime| {
        let elimination = matrix.eliminate(prime);
        let free = elimination.free_columns(matrix.columns);
        if free.is_empty() {
            return Some(free);
        }
        let support = Support::of_kernel(&matrix, &elimination, &free);
        let transposed = support.transposed(&matrix);
        let of_transposed = transposed.eliminate(prime);
        let cokernel = of_transposed.free_columns(transposed.columns);
        // The vectors are conditions, and their solutions are far shorter than their dependencies.
        let is_proved = if support.size - of_transposed.rank() == free.len() && cokernel.len() <= 3 * free.len() {
            dixon::lift(&transposed, &of_transposed, &cokernel, &()).is_some()
        } else {
            dixon::lift(&matrix, &elimination, &free, &()).is_some()
        };
        is_proved.then(|| free.into_iter().map(|k| places[k]).collect())
    })
}

/// The columns on which a kernel almost surely lives.
struct Support {
    /// A random vector of the kernel.
    generic: Vec<u64>,
    size: usize,
}

impl Support {
    fn of_kernel(matrix: &Matrix, elimination: &Elimination, free: &[usize]) -> Self {
        let mut random = SplitMix64::seed_from_u64(elimination.prime.value);
        let mut generic = vec![0; matrix.columns];
        free.iter().for_each(|&column| generic[column] = 1 + random.next_u64() % (elimination.prime.value - 1));
        elimination.complete(&mut generic);
        Self { size: generic.iter().filter(|&&x| x != 0).count(), generic }
    }

    /// The transpose of these columns.
    fn transposed<'a>(&self, matrix: &Matrix<'a>) -> Matrix<'a> {
        let on_support = |row: &Sparse<&'a _>| row.iter().copied().filter(|term| self.generic[term.0] != 0).collect();
        Matrix::from_columns(matrix.rows.iter().map(on_support).filter(|row: &Vec<_>| !row.is_empty()))
    }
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
    if free.is_empty() || cokernel == 0 {
        return true;
    }
    let support = Support::of_kernel(matrix, elimination, &free);
    let minimal = support.size == matrix.columns;
    // Each digit of a lifted vector costs a pass over all columns.
    let is_cheap = free.len() <= FEW && 2 * support.size >= matrix.columns;
    if is_cheap || minimal && free.len() * if transpose_is_minimal { 1 } else { FEW } <= cokernel {
        return dixon::lift(matrix, elimination, &free, &()).is_some();
    }
    let core = support.transposed(matrix);
    let transposed = core.eliminate(elimination.prime);
    support.size - transposed.rank() == free.len() && rank_holds_over_q(&core, &transposed, minimal)
}

//! The rank over Q, proved with as few exact vectors as possible.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Elimination, Matrix, Peeling, Sparse, dixon};
use crate::algebra::Prime;
use crate::progress::Progress;

/// The rank of the vectors in all `blocks`. Dependencies are sought within each block first, and then within the
/// sorted sets of blocks that each of `rounds` lists. That changes the cost and never the result.
pub(crate) fn rank(blocks: Vec<Vec<Sparse>>, rounds: &[Vec<Vec<usize>>], progress: &dyn Progress) -> usize {
    let (mut vectors, mut members) = (Vec::new(), Vec::new());
    for block in blocks {
        members.push((vectors.len()..vectors.len() + block.len()).collect::<Vec<usize>>());
        vectors.extend(block);
    }
    progress.begin("local dependencies", 0);
    let mut peeling = Peeling::new(&vectors);
    peeling.round(&members, |_| true, progress);
    for sets in rounds {
        let groups: Vec<Vec<usize>> =
            sets.iter().map(|set| set.iter().flat_map(|&block| members[block].iter().copied()).collect()).collect();
        peeling.round(&groups, |_| true, progress);
    }
    progress.begin("proving the rank", 0);
    let matrix = Matrix::of_vectors(&vectors, &peeling.remaining());
    Prime::first_lucky(|prime| {
        let elimination = matrix.eliminate(prime);
        rank_holds_over_q(&matrix, &elimination, false).then(|| elimination.rank())
    })
}

/// Removes from the blocks what depends on the rest of its group, and returns their rank if nothing else does. A group
/// lists the block and the place of some vectors, and no two groups share one.
///
/// A few small groups often hold all dependencies, and one elimination then shows that.
pub(crate) fn rank_after_pruning(
    blocks: &mut [Vec<Sparse>],
    groups: &[Vec<(usize, usize)>],
    progress: &dyn Progress,
) -> Option<usize> {
    progress.begin("dependencies at the vertices", groups.len());
    let dependent_in = |group: &Vec<(usize, usize)>| {
        progress.advance(1);
        let vectors: Vec<&Sparse> = group.iter().map(|&(block, place)| &blocks[block][place]).collect();
        dependent_among(&vectors).into_iter().map(|k| group[k]).collect::<Vec<_>>()
    };
    let dependent: Vec<(usize, usize)> = groups.par_iter().flat_map_iter(dependent_in).collect();
    dependent.into_iter().for_each(|(block, place)| blocks[block][place] = Vec::new());
    blocks.iter_mut().for_each(|block| block.retain(|vector| !vector.is_empty()));

    let vectors: Vec<&Sparse> = blocks.iter().flatten().collect();
    let mut is_used = vec![false; vectors.iter().filter_map(|vector| vector.last()).map(|term| term.0 + 1).max()?];
    vectors.iter().copied().flatten().for_each(|term| is_used[term.0] = true);
    if vectors.len() > is_used.into_iter().filter(|&is_used| is_used).count() {
        return None;
    }
    progress.begin("testing independence", 0);
    let prime = Prime::all().next_prime();
    let residues = |vector: &&Sparse| vector.iter().map(|(index, value)| (*index, prime.reduce(value))).collect();
    (Elimination::rank_of(vectors.par_iter().map(residues).collect(), prime) == vectors.len()).then_some(vectors.len())
}

/// Vectors without which the others have the same span over Q.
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
/// of what is left, and its transpose can shrink in the same way. Once neither side shrinks, the smaller kernel
/// is lifted.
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
    if minimal && transpose_is_minimal && free.len() <= cokernel {
        return dixon::lift(matrix, elimination, &free, &()).is_some();
    }
    let transposed = core.eliminate(elimination.prime);
    support - transposed.rank() == free.len() && rank_holds_over_q(&core, &transposed, minimal)
}

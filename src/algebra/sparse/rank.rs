//! The rank over Q, proved with as few exact vectors as possible.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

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
    let mut random = SplitMix64::seed_from_u64(elimination.prime.value);
    let mut generic = vec![0; matrix.columns];
    free.iter().for_each(|&column| generic[column] = 1 + random.next_u64() % (elimination.prime.value - 1));
    elimination.complete(&mut generic);
    let support = generic.iter().filter(|&&x| x != 0).count();
    let minimal = support == matrix.columns;
    if minimal && transpose_is_minimal && free.len() <= cokernel {
        return dixon::lift(matrix, elimination, &free, &()).is_some();
    }
    let on_support =
        matrix.rows.iter().map(|row| row.iter().copied().filter(|term| generic[term.0] != 0).collect::<Vec<_>>());
    let core = Matrix::from_columns(on_support.filter(|row| !row.is_empty()));
    let transposed = core.eliminate(elimination.prime);
    support - transposed.rank() == free.len() && rank_holds_over_q(&core, &transposed, minimal)
}

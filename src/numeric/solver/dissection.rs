//! Solves a sum of small dense positive semidefinite matrices in fixed point: multifrontal Cholesky, in the order of a
//! nested dissection (George, 1973).

use rayon::prelude::*;

use super::fixed::{DIGIT, Divisor, Fixed};
use crate::progress::Progress;
use crate::space::sorted_set;
use crate::workers::checkpoint;

/// A symmetric matrix, by its rows up to the diagonal.
pub(super) type Lower<const N: usize> = Vec<Vec<Fixed<N>>>;

/// Where one term of the sum lies.
pub(super) struct Block {
    pub centre: [f64; 2],
    /// Sorted. The right-hand sides count as further unknowns, after all others.
    pub unknowns: Vec<usize>,
}

/// Some blocks, and the unknowns that their halves have left.
pub(super) struct Front {
    /// Those that no other block has come first, and are eliminated here. Both kinds are sorted.
    unknowns: Vec<usize>,
    pivots: usize,
    parts: Parts,
}

enum Parts {
    Block(usize),
    Halves(Box<[Front; 2]>),
}

/// The columns of the Cholesky factor that belong to a front and its parts.
struct Factor<const N: usize> {
    /// For each unknown of the front, its entries left of the diagonal.
    rows: Vec<Vec<Fixed<N>>>,
    diagonal: Vec<Divisor<N>>,
    halves: Vec<Self>,
}

pub(super) struct Solution {
    /// For each right-hand side, the unknowns.
    pub vectors: Vec<Vec<f64>>,
    /// Of the matrix, to the base 2.
    pub log_determinant: f64,
}

impl Front {
    /// The front of all blocks, of which there is at least one.
    pub fn new(blocks: &[Block], unknowns: usize) -> Self {
        let mut uses = vec![0; unknowns];
        blocks.iter().flat_map(|block| &block.unknowns).filter(|&&k| k < unknowns).for_each(|&k| uses[k] += 1);
        Self::of(blocks, &mut (0..blocks.len()).collect::<Vec<_>>(), &uses).0
    }

    /// Also returns the unknowns that are left, each once for every one of these blocks that has it.
    fn of(blocks: &[Block], members: &mut [usize], uses: &[usize]) -> (Self, Vec<usize>) {
        let (parts, mut open) = if let [block] = *members {
            (Parts::Block(block), blocks[block].unknowns.clone())
        } else {
            let (first, second) = halve(blocks, members);
            let (first, second) = rayon::join(|| Self::of(blocks, first, uses), || Self::of(blocks, second, uses));
            (Parts::Halves(Box::new([first.0, second.0])), [first.1, second.1].concat())
        };
        open.sort_unstable();
        let is_complete = |same: &&[usize]| uses.get(same[0]) == Some(&same.len());
        let (complete, left): (Vec<_>, Vec<_>) = open.chunk_by(|a, b| a == b).partition(is_complete);
        let unknowns = complete.iter().chain(&left).map(|same| same[0]).collect();
        (Self { unknowns, pivots: complete.len(), parts }, left.concat())
    }

    fn halves(&self) -> &[Self] {
        match &self.parts {
            Parts::Block(_) => &[],
            Parts::Halves(halves) => &halves[..],
        }
    }

    /// The number of entries of the factor.
    pub fn entries(&self) -> u64 {
        let own = self.pivots * (2 * self.unknowns.len() - self.pivots) / 2;
        own as u64 + self.halves().iter().map(Self::entries).sum::<u64>()
    }

    /// The number of products that find them.
    pub fn products(&self) -> u64 {
        self.own_products() + self.halves().iter().map(Self::products).sum::<u64>()
    }

    fn own_products(&self) -> u64 {
        ((self.unknowns.len() as u64).pow(3) - ((self.unknowns.len() - self.pivots) as u64).pow(3)) / 6
    }

    /// Solves the sum of the blocks' matrices, whose diagonal must be below 1, and returns the solutions times
    /// `2^exponent`. `None` if the sum is singular to this precision, or a solution exceeds the fourth root of its
    /// reciprocal. Progress is counted in [`Front::products`].
    pub fn solve<const N: usize>(
        &self,
        matrix: &(dyn Fn(usize) -> Lower<N> + Sync),
        unknowns: usize,
        exponent: i64,
        progress: &dyn Progress,
    ) -> Option<Solution> {
        // Substitution loses only half the digits that the matrix does, so some can go to the solution's size.
        let room = DIGIT * N as i64 / 4;
        let (factor, _) = self.factorize(matrix, progress)?;
        let solve = |&side: &usize| {
            let mut x = vec![Fixed::ZERO; unknowns + self.unknowns.len()];
            x[side] = Fixed::from_float(-1.0, -room);
            self.substitute(&factor, &mut x)?;
            Some(x[..unknowns].iter().map(|x| x.to_float(exponent + room)).collect())
        };
        let vectors = self.unknowns[self.pivots..].iter().map(solve).collect::<Option<_>>()?;
        Some(Solution { vectors, log_determinant: 2.0 * factor.log_determinant() })
    }

    /// Also returns the matrix of the unknowns that are left.
    fn factorize<const N: usize>(
        &self,
        matrix: &(dyn Fn(usize) -> Lower<N> + Sync),
        progress: &dyn Progress,
    ) -> Option<(Factor<N>, Lower<N>)> {
        let (halves, mut rows) = self.gather(matrix, progress)?;
        let (upper, lower) = rows.split_at_mut(self.pivots);
        let mut diagonal = Vec::with_capacity(self.pivots);
        for k in 0..self.pivots {
            let (done, row) = upper[..=k].split_at_mut(k);
            let row = &mut row[0];
            eliminate(row, done, &diagonal)?;
            diagonal.push((row.pop()? - Fixed::dot(row, row)).square_root()?);
        }
        lower.par_iter_mut().try_for_each(|row| eliminate(row, upper, &diagonal))?;
        let update = |(k, row): (usize, &Vec<Fixed<N>>)| {
            checkpoint();
            let (own, rest) = row.split_at(self.pivots);
            rest.iter().zip(&lower[..=k]).map(|(&entry, other)| entry - Fixed::dot(own, other)).collect()
        };
        let left = lower.par_iter().enumerate().map(update).collect();
        for row in lower {
            row.truncate(self.pivots);
            row.shrink_to_fit();
        }
        progress.advance(self.own_products() as usize);
        Some((Factor { rows, diagonal, halves }, left))
    }

    /// The factors of the halves, and the matrix of the front.
    fn gather<const N: usize>(
        &self,
        matrix: &(dyn Fn(usize) -> Lower<N> + Sync),
        progress: &dyn Progress,
    ) -> Option<(Vec<Factor<N>>, Lower<N>)> {
        let (factors, terms) = match &self.parts {
            Parts::Block(block) => (Vec::new(), vec![(sorted_set(self.unknowns.iter().copied()), matrix(*block))]),
            Parts::Halves(halves) => {
                let factorize = |half: &Self| {
                    let (factor, left) = half.factorize(matrix, progress)?;
                    Some((factor, (half.unknowns[half.pivots..].to_vec(), left)))
                };
                let (first, second) = rayon::join(|| factorize(&halves[0]), || factorize(&halves[1]));
                [first?, second?].into_iter().unzip()
            }
        };
        let mut sum: Lower<N> = (1..=self.unknowns.len()).map(|length| vec![Fixed::ZERO; length]).collect();
        for (unknowns, term) in terms {
            let places: Vec<usize> = unknowns.iter().map(|unknown| self.place(unknown)).collect();
            for (&i, row) in places.iter().zip(term) {
                for (&j, entry) in places.iter().zip(row) {
                    let total = &mut sum[i.max(j)][i.min(j)];
                    *total = *total + entry;
                }
            }
        }
        Some((factors, sum))
    }

    fn place(&self, unknown: &usize) -> usize {
        let (pivots, left) = self.unknowns.split_at(self.pivots);
        pivots.binary_search(unknown).unwrap_or_else(|_| self.pivots + left.partition_point(|other| other < unknown))
    }

    /// Finds the unknowns that this front and its parts eliminate, from the others.
    fn substitute<const N: usize>(&self, factor: &Factor<N>, x: &mut [Fixed<N>]) -> Option<()> {
        checkpoint();
        let mut own: Vec<_> = self.unknowns.iter().map(|&unknown| x[unknown]).collect();
        for k in (0..self.pivots).rev() {
            let column: Vec<_> = factor.rows[k + 1..].iter().map(|row| row[k]).collect();
            own[k] = (Fixed::ZERO - Fixed::dot(&column, &own[k + 1..])).over(&factor.diagonal[k])?;
            x[self.unknowns[k]] = own[k];
        }
        self.halves().iter().zip(&factor.halves).try_for_each(|(half, factor)| half.substitute(factor, x))
    }
}

impl<const N: usize> Factor<N> {
    fn log_determinant(&self) -> f64 {
        self.diagonal.iter().map(Divisor::log2).chain(self.halves.iter().map(Self::log_determinant)).sum()
    }
}

/// Turns the first entries of a row of the matrix into those of the factor, of which these rows are done.
fn eliminate<const N: usize>(row: &mut [Fixed<N>], done: &[Vec<Fixed<N>>], diagonal: &[Divisor<N>]) -> Option<()> {
    checkpoint();
    for (k, (other, pivot)) in done.iter().zip(diagonal).enumerate() {
        row[k] = (row[k] - Fixed::dot(row, other)).over(pivot)?;
    }
    Some(())
}

/// Cuts blocks in two by a straight line, in that one of a few directions in which the halves share least.
fn halve<'a>(blocks: &[Block], members: &'a mut [usize]) -> (&'a mut [usize], &'a mut [usize]) {
    const DIRECTIONS: usize = 6;
    checkpoint();
    let middle = members.len() / 2;
    let sorted = |direction: usize| {
        // No direction follows an axis, along which a grid has equal centres.
        let (sin, cos) = (std::f64::consts::PI * direction as f64 / DIRECTIONS as f64 + 0.01).sin_cos();
        let key = |block: usize| cos * blocks[block].centre[0] + sin * blocks[block].centre[1];
        let mut order = members.to_vec();
        order.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
        order
    };
    let count =
        |half: &[usize]| sorted_set(half.iter().flat_map(|&block| blocks[block].unknowns.iter().copied())).len();
    let best = (0..DIRECTIONS).map(sorted).min_by_key(|order| count(&order[..middle]) + count(&order[middle..]));
    members.copy_from_slice(&best.expect("there are directions"));
    members.split_at_mut(middle)
}

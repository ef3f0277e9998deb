//! The random numbers of one pair. They depend on the seed and the pair's number alone, on every platform.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::algebra::{Integer, Polynomial, Ring};

pub(super) struct Draw {
    generator: Xoshiro256PlusPlus,
    /// The bound on the integers that are drawn.
    pub size: u64,
}

impl Draw {
    pub fn new(seed: u64, number: u64, size: u64) -> Self {
        // Scrambling the seed first keeps the streams of neighbouring seeds apart.
        let base = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        Self { generator: Xoshiro256PlusPlus::seed_from_u64(base ^ number), size }
    }

    fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.generator.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    pub fn up_to(&mut self, most: usize) -> usize {
        self.below(most as u64 + 1) as usize
    }

    pub fn coin(&mut self) -> bool {
        self.below(2) == 1
    }

    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.up_to(items.len() - 1)]
    }

    pub fn within(&mut self, bound: u64) -> Integer {
        (self.below(2 * bound + 1) as i64 - bound as i64).into()
    }

    pub fn integer(&mut self) -> Integer {
        self.within(self.size)
    }

    pub fn positive(&mut self) -> Integer {
        (1 + self.below(self.size + 1)).into()
    }

    pub fn nonzero(&mut self) -> Integer {
        if self.coin() { self.positive() } else { -self.positive() }
    }

    /// A polynomial with this many coefficients.
    pub fn polynomial(&mut self, terms: usize) -> Polynomial<Integer> {
        Polynomial::new((0..terms).map(|_| self.integer()).collect())
    }

    /// A polynomial of exactly this degree that is positive on [0, 1].
    pub fn positive_polynomial(&mut self, degree: usize) -> Polynomial<Integer> {
        let mut bernstein: Vec<Integer> = (0..=degree).map(|_| self.positive()).collect();
        if Polynomial::from_bernstein(&bernstein).degree() != Some(degree) {
            bernstein[0] += Integer::one();
        }
        Polynomial::from_bernstein(&bernstein)
    }
}

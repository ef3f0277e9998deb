//! The random numbers of one sample. They depend on the seed and the sample's number alone, on every platform.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use crate::algebra::{Integer, Polynomial, Rational, Ring};

pub(super) struct Draw {
    generator: Xoshiro256PlusPlus,
    /// The bound on the integers that are drawn, before they are lengthened.
    pub size: u64,
    /// Each integer gets this many more random bits, up to 64.
    pub extra_bits: u32,
    /// Those bits have their own stream, so that they change no choice.
    low_bits: SplitMix64,
}

impl Draw {
    pub fn new(seed: u64, number: u64, size: u64) -> Self {
        // Scrambling the seed first keeps the streams of neighbouring seeds apart.
        let base = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        let generator = Xoshiro256PlusPlus::seed_from_u64(base ^ number);
        Self { generator, size, extra_bits: 0, low_bits: SplitMix64::seed_from_u64(!(base ^ number)) }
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

    pub fn one_in(&mut self, times: u64) -> bool {
        self.below(times) == 0
    }

    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.up_to(items.len() - 1)]
    }

    pub fn within(&mut self, bound: u64) -> Integer {
        (self.below(2 * bound + 1) as i64 - bound as i64).into()
    }

    pub fn integer(&mut self) -> Integer {
        let short = self.within(self.size);
        self.lengthened(short)
    }

    pub fn positive(&mut self) -> Integer {
        let short = 1 + self.below(self.size + 1);
        self.lengthened(short.into())
    }

    fn lengthened(&mut self, short: Integer) -> Integer {
        match self.extra_bits {
            0 => short,
            bits => (&short << bits.into()) + Integer::from(self.low_bits.next_u64() >> (64 - bits)),
        }
    }

    /// A number above all that are drawn.
    fn bound(&self) -> Integer {
        &Integer::from(self.size + 2) << self.extra_bits.into()
    }

    /// Strictly between -1 and 1.
    pub fn fraction(&mut self) -> Rational {
        Rational::from_integers(self.integer(), self.bound())
    }

    /// Strictly between 0 and 1.
    pub fn proportion(&mut self) -> Rational {
        Rational::from_integers(self.positive(), self.bound())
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
        if Polynomial::from_bernstein(&bernstein[..]).degree() != Some(degree) {
            bernstein[0] += Integer::one();
        }
        Polynomial::from_bernstein(bernstein)
    }
}

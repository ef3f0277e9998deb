//! Arithmetic modulo word-sized primes.

use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::{ModInverse, ModMulPrecomputed};
use malachite_base::num::factorization::traits::IsPrime;

use super::{Integer, Natural};

/// A prime, with what makes multiplication modulo it fast.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    pub value: u64,
    reciprocal: u64,
}

/// The endless sequence of working primes, downwards from 2^62.
pub(crate) struct Primes {
    taken: usize,
    last: u64,
}

impl Primes {
    pub fn next_prime(&mut self) -> Prime {
        static FIRST: LazyLock<Vec<Prime>> = LazyLock::new(|| {
            std::iter::successors(Some(Prime::below(1 << 62)), |p| Some(Prime::below(p.value))).take(64).collect()
        });
        let prime = FIRST.get(self.taken).copied().unwrap_or_else(|| Prime::below(self.last));
        (self.taken, self.last) = (self.taken + 1, prime.value);
        prime
    }
}

impl Prime {
    /// Every working prime exceeds 2 to this power.
    pub const GUARANTEED_BITS: u64 = 61;

    pub fn all() -> Primes {
        Primes { taken: 0, last: 0 }
    }

    /// The first result of `attempt`, which gives `None` for the finitely many primes that are unlucky.
    pub fn first_lucky<T>(mut attempt: impl FnMut(Prime) -> Option<T>) -> T {
        let mut primes = Self::all();
        loop {
            if let Some(result) = attempt(primes.next_prime()) {
                return result;
            }
        }
    }

    fn below(bound: u64) -> Self {
        let value = (2..bound).rev().find(u64::is_prime).expect("there are primes below every working prime");
        Self { value, reciprocal: <u64 as ModMulPrecomputed>::precompute_mod_mul_data(&value) }
    }

    pub fn reduce(self, x: &Integer) -> u64 {
        let size = x.unsigned_abs_ref();
        let residue = match u64::try_from(size) {
            Ok(word) if word < self.value => word,
            _ => u64::try_from(&(size % Natural::from(self.value))).expect("a residue is below its modulus"),
        };
        if *x < 0u32 { self.negate(residue) } else { residue }
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.value))
    }

    pub fn negate(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.value - a }
    }

    pub fn multiply(self, a: u64, b: u64) -> u64 {
        a.mod_mul_precomputed(b, self.value, &self.reciprocal)
    }

    pub fn invert(self, a: u64) -> u64 {
        a.mod_inverse(self.value).expect("only nonzero residues are inverted")
    }
}

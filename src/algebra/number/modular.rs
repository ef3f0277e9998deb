//! Arithmetic modulo primes just below 2^62, where a remainder needs no division.

use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::ModInverse;
use malachite_base::num::factorization::traits::IsPrime;

use super::Integer;

const BITS: u32 = 62;

/// A prime `2^62 - c`, with c below 2^26.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    pub value: u64,
}

/// The sequence of working primes, downwards from 2^62. It has over a million.
pub(crate) struct Primes {
    taken: usize,
    last: u64,
}

impl Primes {
    pub fn next_prime(&mut self) -> Prime {
        static FIRST: LazyLock<Vec<Prime>> = LazyLock::new(|| {
            std::iter::successors(Some(Prime::FIRST), |p| Some(Prime::below(p.value))).take(64).collect()
        });
        let prime = FIRST.get(self.taken).copied().unwrap_or_else(|| Prime::below(self.last));
        (self.taken, self.last) = (self.taken + 1, prime.value);
        prime
    }
}

impl Prime {
    /// Every working prime exceeds 2 to this power.
    pub const GUARANTEED_BITS: u64 = 61;

    pub const FIRST: Self = Self { value: (1 << BITS) - 57 };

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
        let mut candidates = ((1 << BITS) - (1 << 26) + 1..bound).rev();
        Self { value: candidates.find(u64::is_prime).expect("no input is long enough to need a million primes") }
    }

    #[inline]
    pub fn reduce(self, x: &Integer) -> u64 {
        let residue = match x.to_i128() {
            Some(inline) => self.fold(inline.unsigned_abs()),
            None => self.reduce_long(x),
        };
        if x.is_negative() { self.negate(residue) } else { residue }
    }

    fn reduce_long(self, x: &Integer) -> u64 {
        let horner = |residue, limb| self.fold(u128::from(residue) << u64::BITS | u128::from(limb));
        x.long().unsigned_abs_ref().limbs().rev().fold(0, horner)
    }

    /// The remainder of a double word. As 2^62 is c, the high part folds down: to 93 bits, and then below twice the prime.
    #[inline]
    pub fn fold(self, x: u128) -> u64 {
        let c = (1 << BITS) - self.value;
        let once = (x >> u64::BITS) * u128::from(c << (u64::BITS - BITS)) + u128::from(x as u64);
        self.add((once >> BITS) as u64 * c, once as u64 & ((1 << BITS) - 1))
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.value))
    }

    #[inline]
    pub fn negate(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.value - a }
    }

    #[inline]
    pub fn multiply(self, a: u64, b: u64) -> u64 {
        self.add_product(0, a, b)
    }

    #[inline]
    pub fn add_product(self, sum: u64, a: u64, b: u64) -> u64 {
        self.fold(u128::from(sum) + u128::from(a) * u128::from(b))
    }

    /// `a x + b y`.
    #[inline]
    pub fn combine(self, [a, x]: [u64; 2], [b, y]: [u64; 2]) -> u64 {
        self.fold(u128::from(a) * u128::from(x) + u128::from(b) * u128::from(y))
    }

    /// `start` plus the product of a sparse vector and a dense one.
    #[inline]
    pub fn dot(self, start: u64, sparse: &[(usize, u64)], dense: &[u64]) -> u64 {
        // A double word holds this many products and a residue.
        const PRODUCTS: usize = 15;
        let product = |&(k, a): &(usize, u64)| u128::from(a) * u128::from(dense[k]);
        sparse
            .chunks(PRODUCTS)
            .fold(start, |sum, terms| self.fold(u128::from(sum) + terms.iter().map(product).sum::<u128>()))
    }

    pub fn invert(self, a: u64) -> u64 {
        a.mod_inverse(self.value).expect("only nonzero residues are inverted")
    }
}

//! Arithmetic modulo primes just below 2^62, where a remainder needs no division.

use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::{ModInverse, ModPow};
use malachite_base::num::factorization::traits::IsPrime;

use super::Integer;
use crate::algebra::NumberField;
use crate::algebra::algebraic::Conjugates;

const BITS: u32 = 62;

/// A prime `2^62 - c`, with c below 2^26.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    pub value: u64,
    /// How the integers of a number field are reduced, if it is a prime of one.
    pub(in crate::algebra) conjugates: Option<&'static Conjugates>,
}

/// The sequence of working primes, downwards from 2^62. It has over a million.
pub(crate) struct Primes {
    taken: usize,
    last: Prime,
    field: NumberField,
}

impl Primes {
    pub fn next_prime(&mut self) -> Prime {
        static FIRST: LazyLock<Vec<Prime>> =
            LazyLock::new(|| std::iter::successors(Some(Prime::FIRST), |p| Some(p.next_lower())).take(64).collect());
        let prime = match self.last.conjugates.map(Conjugates::next).or_else(|| Conjugates::first(self.field)) {
            Some(conjugates) => conjugates.prime(),
            None => FIRST.get(self.taken).copied().unwrap_or_else(|| self.last.next_lower()),
        };
        (self.taken, self.last) = (self.taken + 1, prime);
        prime
    }
}

impl Prime {
    /// Every working prime exceeds 2 to this power.
    pub const GUARANTEED_BITS: u64 = 61;

    /// The first one of Q.
    pub const FIRST: Self = Self { value: (1 << BITS) - 57, conjugates: None };

    /// Those modulo which the integers of a field can be reduced.
    pub fn all_for(field: NumberField) -> Primes {
        Primes { taken: 0, last: Self::FIRST, field }
    }

    #[inline]
    pub fn first_for(field: NumberField) -> Self {
        if field.is_rational() { Self::FIRST } else { Self::all_for(field).next_prime() }
    }

    /// The first result of `attempt`, which gives `None` for the finitely many primes that are unlucky.
    pub fn first_lucky<T>(field: NumberField, mut attempt: impl FnMut(Prime) -> Option<T>) -> T {
        let mut primes = Self::all_for(field);
        loop {
            if let Some(result) = attempt(primes.next_prime()) {
                return result;
            }
        }
    }

    /// The next one of Q.
    pub(in crate::algebra) fn next_lower(self) -> Self {
        let mut candidates = ((1 << BITS) - (1 << 26) + 1..self.value).rev();
        let value = candidates.find(u64::is_prime).expect("no input is long enough to need a million primes");
        Self { value, conjugates: None }
    }

    #[inline]
    pub fn reduce(self, x: &Integer) -> u64 {
        match x.to_i128() {
            Some(inline) if inline < 0 => self.negate(self.fold(inline.unsigned_abs())),
            Some(inline) => self.fold(inline.unsigned_abs()),
            None => self.reduce_long(x),
        }
    }

    fn reduce_long(self, x: &Integer) -> u64 {
        if x.is_irrational() {
            return self.conjugates.expect("the prime is one of the number's field").image(0, x);
        }
        let horner = |residue, limb| self.fold(u128::from(residue) << u64::BITS | u128::from(limb));
        let residue = x.long().unsigned_abs_ref().limbs().rev().fold(0, horner);
        if x.is_negative() { self.negate(residue) } else { residue }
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

    pub fn power(self, base: u64, exponent: u64) -> u64 {
        base.mod_pow(exponent, self.value)
    }

    pub fn invert(self, a: u64) -> u64 {
        a.mod_inverse(self.value).expect("only nonzero residues are inverted")
    }
}

//! Short integers from residues modulo a power of a prime (Wang, 1981).

use malachite_q::Rational as Fraction;

use crate::algebra::number::{Integer, Long, Prime, Ring};
use crate::workers::checkpoint;

pub(super) struct Modulus {
    value: Integer,
    /// The prime, its square, its fourth power, and so on.
    squares: Vec<Integer>,
    most_numerator: Integer,
    most_denominator: Integer,
}

impl Modulus {
    /// For fractions that are about as large as `size`.
    pub fn new(prime: Prime, exponent: usize, size: &Integer) -> Self {
        // With this margin a residue that is still noise is almost never taken for a fraction.
        const MARGIN_BITS: u64 = 8;
        let base = Integer::from(prime.value);
        let value = base.power(exponent);
        let squares = (0..exponent.ilog2()).fold(vec![base], |mut all, k| {
            all.push(all[k as usize].power(2));
            all
        });
        let bits = (value.bits().saturating_sub(size.bits()) / 2).saturating_sub(MARGIN_BITS);
        let most_denominator = &Integer::one() << bits;
        Self { most_numerator: (size << bits).min(&value >> (bits + 2)), most_denominator, value, squares }
    }

    pub fn denominator_bits(&self) -> u64 {
        self.most_denominator.bits()
    }

    /// The number with these digits, the lowest first. Joining neighbours keeps the factors equally long.
    pub fn number(&self, digits: impl Iterator<Item = Integer>) -> Integer {
        checkpoint();
        let mut parts: Vec<Integer> = digits.collect();
        for base in &self.squares {
            for k in 0..parts.len().div_ceil(2) {
                let mut low = std::mem::take(&mut parts[2 * k]);
                parts.get(2 * k + 1).inspect(|high| low.add_product(high, base));
                parts[k] = low;
            }
            parts.truncate(parts.len().div_ceil(2));
        }
        parts.pop().unwrap_or_default()
    }

    /// Short integers that are a positive multiple of these residues, if there are any.
    pub fn short_multiple(&self, residues: impl Iterator<Item = Integer>) -> Option<Vec<Integer>> {
        let (mut denominator, mut numerators) = (Integer::one(), Vec::<Integer>::new());
        for residue in residues {
            let scaled = if denominator.is_one() { residue } else { residue * &denominator };
            let scaled = if scaled < self.value { scaled } else { scaled.modulo(&self.value) };
            if scaled <= self.most_numerator {
                numerators.push(scaled);
                continue;
            }
            let complement = &self.value - &scaled;
            if complement <= self.most_numerator {
                numerators.push(-complement);
                continue;
            }
            let all = [&scaled, &self.value, &self.most_numerator, &self.most_denominator].map(Integer::long);
            let [residue, modulus, above, below] = all.each_ref().map(|number| number.unsigned_abs_ref());
            let fraction = Fraction::reconstruct_with_bounds_ref(residue, modulus, above, below)?;
            let factor = Integer::from(fraction.to_denominator());
            denominator *= &factor;
            if denominator > self.most_denominator {
                return None;
            }
            numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
            numerators.push(Long::from_sign_and_abs_ref(fraction >= 0u32, fraction.numerator_ref()).into());
        }
        Some(numerators)
    }
}

//! Factors a rational polynomial: modulo a small prime, by Hensel lifting, and by trying subsets (Zassenhaus, 1969).

use malachite_base::num::arithmetic::traits::ModInverse;
use malachite_base::num::factorization::traits::IsPrime;
use malachite_base::num::logic::traits::BitIterable;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Polynomial;
use crate::algebra::number::{Integer, Prime, Rational, Ring, primitive_integers};

type Poly = Polynomial<Integer>;

/// Polynomials with coefficients modulo a prime or a power of one.
struct Modulo(Integer);

impl Modulo {
    fn reduce(&self, p: &Poly) -> Poly {
        p.map(|c| c.modulo(&self.0))
    }

    fn reciprocal(&self, value: &Integer) -> Integer {
        (value.modulo(&self.0).long().unsigned_abs_ref())
            .mod_inverse(self.0.long().unsigned_abs_ref())
            .expect("leading coefficients are units")
            .into()
    }

    fn monic(&self, p: &Poly) -> Poly {
        self.reduce(&p.scaled(&self.reciprocal(&p.leading())))
    }

    /// The divisor must be monic.
    fn div_rem(&self, p: &Poly, divisor: &Poly) -> (Poly, Poly) {
        let (mut rest, degree) = (p.coefficients().to_vec(), divisor.coefficients().len() - 1);
        for top in (degree..rest.len()).rev() {
            rest[top] = rest[top].modulo(&self.0);
            let factor = -&rest[top];
            rest[top - degree..top].iter_mut().zip(divisor.coefficients()).for_each(|(r, c)| r.add_product(&factor, c));
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        (Poly::new(quotient), self.reduce(&Poly::new(rest)))
    }

    /// The monic gcd modulo a prime, and the `s` with `s a = gcd` modulo `b`. `b` must not be zero.
    fn gcd(&self, a: &Poly, b: &Poly) -> (Poly, Poly) {
        let (mut before, mut last) = ((self.reduce(a), Poly::one()), (self.reduce(b), Poly::zero()));
        while !last.0.is_zero() {
            let scale = self.reciprocal(&last.0.leading());
            last = (self.reduce(&last.0.scaled(&scale)), self.reduce(&last.1.scaled(&scale)));
            let (quotient, remainder) = self.div_rem(&before.0, &last.0);
            let next = (remainder, self.reduce(&(&before.1 - quotient * &last.1)));
            before = std::mem::replace(&mut last, next);
        }
        before
    }

    fn power(&self, base: &Poly, exponent: &Integer, modulus: &Poly) -> Poly {
        let product = |a: &Poly, b: &Poly| self.div_rem(&(a * b), modulus).1;
        exponent.long().unsigned_abs_ref().bits().rev().fold(Poly::one(), |power, bit| {
            if bit { product(&product(&power, &power), base) } else { product(&power, &power) }
        })
    }

    /// The monic irreducible factors of a square-free polynomial modulo an odd prime (Cantor and Zassenhaus, 1981).
    fn factors(&self, p: &Poly) -> Vec<Poly> {
        let (mut rest, mut frobenius, mut factors, mut random) =
            (self.monic(p), Poly::monomial(1), Vec::new(), SplitMix64::seed_from_u64(0));
        for degree in 1.. {
            if rest.deg() < 2 * degree as i64 {
                break;
            }
            frobenius = self.power(&frobenius, &self.0, &rest);
            let of_degree = self.gcd(&(&frobenius - Poly::monomial(1)), &rest).0;
            rest = self.div_rem(&rest, &of_degree).0;
            let mut open = vec![of_degree];
            while let Some(product) = open.pop() {
                if product.deg() <= degree as i64 {
                    factors.extend((!product.is_constant()).then_some(product));
                    continue;
                }
                let trial = product.map(|_| Integer::from(random.next_u64()));
                let half = self.power(&self.reduce(&trial), &(&self.0.power(degree) >> 1), &product);
                let part = self.gcd(&(half - Poly::one()), &product).0;
                open.extend([self.div_rem(&product, &part).0, part]);
            }
        }
        factors.extend((!rest.is_constant()).then_some(rest));
        factors
    }

    /// Lifts a monic factor of `p` modulo this prime until the modulus exceeds `bound`, by Newton's method.
    fn lift(&self, p: &Poly, factor: &Poly, bound: &Integer) -> (Poly, Self) {
        let (mut factor, mut ring) = (factor.clone(), Self(self.0.clone()));
        let mut inverse = self.gcd(&self.div_rem(p, &factor).0, &factor).1;
        while ring.0 <= *bound {
            ring = Self(&ring.0 * &ring.0);
            let correction = ring.div_rem(&(ring.div_rem(p, &factor).1 * &inverse), &factor).1;
            factor = ring.reduce(&(factor + correction));
            let product = ring.div_rem(&(ring.div_rem(p, &factor).0 * &inverse), &factor).1;
            inverse = ring.div_rem(&((Poly::from_i64(2) - product) * &inverse), &factor).1;
        }
        (factor, ring)
    }
}

/// The roots modulo a prime of a monic polynomial; none if it has a multiple root, or fewer than `least`.
pub(in crate::algebra) fn simple_roots(p: &Poly, prime: Prime, least: usize) -> Vec<u64> {
    let (ring, x) = (Modulo(prime.value.into()), Poly::monomial(1));
    let linear = ring.gcd(&(ring.power(&x, &ring.0, p) - &x), p).0;
    if linear.deg() < least as i64 || !ring.gcd(&p.derivative(), p).0.is_constant() {
        return Vec::new();
    }
    ring.factors(&linear).iter().map(|factor| prime.negate(prime.reduce(&factor.coefficient(0)))).collect()
}

impl Polynomial {
    /// The multiple with coprime integer coefficients and a positive leading one.
    pub(crate) fn primitive(&self) -> Self {
        Self::new(primitive_integers(self.monic().coefficients()).into_iter().map(Rational::from_integer).collect())
    }

    /// The distinct irreducible factors of a polynomial over Q, each primitive.
    pub(crate) fn irreducible_factors(&self) -> Vec<Self> {
        self.factors_unless_more_than(usize::MAX).expect("there is no bound")
    }

    /// The same, unless it has more than so many factors modulo each prime that is tried.
    pub(in crate::algebra) fn factors_unless_more_than(&self, most: usize) -> Option<Vec<Self>> {
        // The fewer factors there are modulo the prime, the fewer subsets must be tried.
        const PRIMES_TRIED: usize = 4;
        let mut rest = self.square_free().primitive();
        if rest.deg() <= 1 {
            return Some(if rest.is_constant() { Vec::new() } else { vec![rest] });
        }
        let p = rest.map(Rational::numerator);
        let keeps_degree_and_roots =
            |ring: &Modulo| ring.reduce(&p).degree() == p.degree() && ring.gcd(&p.derivative(), &p).0.is_constant();
        let rings = (101u64..)
            .filter(u64::is_prime)
            .map(|prime| Modulo(prime.into()))
            .filter(keeps_degree_and_roots)
            .take(PRIMES_TRIED);
        let (modular, prime) = rings
            .map(|ring| (ring.factors(&p), ring))
            .min_by_key(|found| found.0.len())
            .expect("all but finitely many primes suit");
        if modular.len() == 1 {
            return Some(vec![rest]);
        }
        if modular.len() > most {
            return None;
        }
        // Mignotte's bound on the coefficients of a factor, times the leading coefficient, and doubled for the sign.
        let norm: Integer = p.coefficients().iter().map(Integer::abs).sum();
        let bound = &(norm * p.leading()) << p.coefficients().len() as u64;
        let (mut lifted, rings): (Vec<Poly>, Vec<Modulo>) =
            modular.iter().map(|factor| prime.lift(&p, factor, &bound)).unzip();
        let (ring, mut factors, mut size) = (&rings[0], Vec::new(), 1);
        while 2 * size <= lifted.len() {
            let divisor = |subset: &[usize]| {
                let product = subset.iter().fold(Poly::constant(rest.leading().numerator()), |product, &k| {
                    ring.reduce(&(product * &lifted[k]))
                });
                let candidate = product
                    .map(|c| Rational::from_integer(if c << 1 > ring.0 { c - &ring.0 } else { c.clone() }))
                    .primitive();
                // The constant terms refute almost every subset at once.
                let may_divide =
                    candidate.coefficient(0).is_zero() || (rest.coefficient(0) / candidate.coefficient(0)).is_integer();
                (may_divide && rest.rem(&candidate).is_zero()).then(|| (subset.to_vec(), candidate))
            };
            match find_subset(lifted.len(), size, &mut Vec::new(), &divisor) {
                Some((subset, factor)) => {
                    subset.iter().rev().for_each(|&k| drop(lifted.remove(k)));
                    rest = rest.exact_quotient(&factor);
                    factors.push(factor);
                }
                None => size += 1,
            }
        }
        factors.push(rest);
        Some(factors)
    }
}

/// The first result of `test` on the increasing lists of `size` numbers below `count` that begin with `chosen`.
fn find_subset<T>(
    count: usize,
    size: usize,
    chosen: &mut Vec<usize>,
    test: &impl Fn(&[usize]) -> Option<T>,
) -> Option<T> {
    if chosen.len() == size {
        return test(chosen);
    }
    (chosen.last().map_or(0, |last| last + 1)..count).find_map(|next| {
        chosen.push(next);
        find_subset(count, size, chosen, test).or_else(|| chosen.pop().and(None))
    })
}

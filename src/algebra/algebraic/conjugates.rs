//! The working primes of a number field: those at which its integers map onto the residues.
//!
//! Such a map keeps sums and products, so a rank modulo the prime is a lower bound, as it is over Q. Where the field has
//! as many maps as its degree, the prime splits, and the images of a number give back its coordinates.

use std::sync::OnceLock;

use super::{Element, NumberField};
use crate::algebra::polynomial::simple_roots;
use crate::algebra::{Integer, Prime};

/// The maps of a field modulo one prime. The first is the one by which numbers are reduced.
#[derive(Debug)]
pub(in crate::algebra) struct Conjugates {
    pub field: NumberField,
    /// The prime as one of Q.
    prime: Prime,
    /// For each map, the images of the field's basis.
    pub images: Vec<Vec<u64>>,
    next: OnceLock<&'static Conjugates>,
}

impl Conjugates {
    /// One prime in so many splits as the Galois group has elements. If that is too few, primes with one map serve.
    pub fn first(field: NumberField) -> Option<&'static Self> {
        // The search may take about a tenth of a second, or what a Galois field almost surely needs.
        const WORK: usize = 20_000;
        const TRIES_PER_DEGREE: usize = 8;
        let tries = (WORK / field.degree().pow(2)).max(TRIES_PER_DEGREE * field.degree());
        Some(field.top()?.cache().first_prime.get_or_init(|| {
            Self::search(field, Prime::FIRST, true, tries)
                .or_else(|| Self::search(field, Prime::FIRST, false, usize::MAX))
                .expect("at least one prime in so many as the degree has a map")
        }))
    }

    pub fn next(&self) -> &'static Self {
        self.next.get_or_init(|| {
            Self::search(self.field, self.prime.next_lower(), self.splits(), usize::MAX).expect("the search has no end")
        })
    }

    fn search(field: NumberField, start: Prime, must_split: bool, tries: usize) -> Option<&'static Self> {
        let mut primes = std::iter::successors(Some(start), |prime| Some(prime.next_lower())).take(tries);
        let found = primes.find_map(|prime| {
            Some(Self { field, prime, images: maps(field, prime, must_split)?, next: OnceLock::new() })
        });
        Some(Box::leak(Box::new(found?)))
    }

    pub fn prime(&'static self) -> Prime {
        Prime { value: self.prime.value, conjugates: Some(self) }
    }

    pub fn splits(&self) -> bool {
        self.images.len() == self.field.degree()
    }

    /// The image of a number of the field under one of the maps.
    pub fn image(&self, map: usize, number: &Integer) -> u64 {
        assert!(self.field.contains(number.field()), "the prime is one of the number's field");
        image(self.prime, &self.images[map], number)
    }
}

fn image(prime: Prime, basis: &[u64], number: &Integer) -> u64 {
    let Some(Element { generator, coefficients }) = number.element() else { return prime.reduce(number) };
    let root = basis[generator.below.degree()];
    coefficients.iter().rev().fold(0, |value, c| prime.add_product(image(prime, basis, c), value, root))
}

/// Each map of the field below goes on by each simple root of the minimal polynomial's image. `None` if there are too few.
fn maps(field: NumberField, prime: Prime, must_split: bool) -> Option<Vec<Vec<u64>>> {
    let Some(generator) = field.top() else { return Some(vec![vec![1]]) };
    let (minimal, degree, mut all) = (generator.minimal_polynomial(), generator.relation.len(), Vec::new());
    for below in maps(generator.below, prime, must_split)? {
        let reduced = minimal.map(|c| Integer::from(image(prime, &below, c)));
        let roots = simple_roots(&reduced, prime, if must_split { degree } else { 1 });
        if must_split && roots.is_empty() {
            return None;
        }
        for root in roots {
            let powers = (0..degree).map(|exponent| prime.power(root, exponent as u64));
            all.push(powers.flat_map(|power| below.iter().map(move |&x| prime.multiply(x, power))).collect());
        }
    }
    (!all.is_empty()).then_some(all)
}

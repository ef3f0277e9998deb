//! The fast algorithms against plain ones, and against answers that are known by construction.

use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::{self, Peeling, Sparse};
use crate::bernstein::{Patch, Shape};

pub(super) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn poly(coefficients: &[i64]) -> Polynomial {
    Polynomial::from_integers(coefficients)
}

pub(super) fn plain_rank(rows: &[Vec<Integer>]) -> usize {
    dense::reduce(
        &mut rows.iter().map(|row| row.iter().cloned().map(Rational::from_integer).collect()).collect::<Vec<_>>(),
    )
    .len()
}

pub(super) fn to_sparse(rows: &[Vec<Integer>]) -> Vec<Sparse> {
    rows.iter().map(|row| sparse::collect(row.iter().cloned().enumerate())).collect()
}

/// A product of two sparse factors, so that its rank is often deficient, plus multiples of the first prime,
/// so that the prime is often unlucky.
fn matrix() -> impl Strategy<Value = Vec<Vec<Integer>>> {
    let entry = || prop_oneof![3 => Just(0i64), 1 => -9i64..9];
    (1usize..26, 1usize..14, 1usize..26).prop_flat_map(move |(m, k, n)| {
        (vec(vec(entry(), k), m), vec(vec(entry(), n), k), vec((0..m, 0..n), 0..3)).prop_map(
            |(left, right, unlucky)| {
                let integers = |row: &Vec<i64>| row.iter().map(|&x| Integer::from(x)).collect::<Vec<_>>();
                let right: Vec<Vec<Integer>> = right.iter().map(integers).collect();
                let mut rows: Vec<Vec<Integer>> =
                    left.iter().map(|row| dense::combination(&integers(row), &right)).collect();
                unlucky.into_iter().for_each(|(i, j)| rows[i][j] += Integer::from(Prime::FIRST.value));
                rows
            },
        )
    })
}

/// Banded rows with short or long entries. Some are combinations of near or far ones: exactly, or only modulo the first
/// one, two or three primes.
fn planted() -> impl Strategy<Value = Vec<Vec<Integer>>> {
    let plants = vec((any::<[u8; 3]>(), -3i64..4, 0usize..6), 0..12);
    (2usize..14, vec(any::<[i64; 4]>(), 2..16), 1usize..4, 0u32..60, plants).prop_map(
        |(width, bands, power, cut, plants)| {
            let entry = |k: usize, j: usize| bands[k].get((j + width - k % width) % width).map_or(0, |x| x >> cut);
            let row = |k: usize| (0..width).map(|j| Integer::from(entry(k, j)).power(power)).collect();
            let mut rows: Vec<Vec<Integer>> = (0..bands.len()).map(row).collect();
            for (places, factor, unlucky) in plants {
                let [a, b, column] = [0, 1, 2].map(|k| usize::from(places[k]) % [rows.len(), rows.len(), width][k]);
                let mut sum = dense::combination(&[Integer::one(), factor.into()], &[rows[a].clone(), rows[b].clone()]);
                let mut primes = Prime::all_for(NumberField::default());
                let product =
                    (0..unlucky).fold(Integer::one(), |product, _| product * Integer::from(primes.next_prime().value));
                sum[column] += if (1..=3).contains(&unlucky) { product } else { Integer::zero() };
                rows.insert(a, sum);
            }
            rows
        },
    )
}

/// Numbers near the lengths at which an integer changes its form, and of any length up to 256 bits.
fn number() -> impl Strategy<Value = BigInt> {
    let near_edge = (prop::sample::select(vec![0, 62, 63, 64, 126, 127, 128]), -2i64..3)
        .prop_map(|(bits, step): (u32, _)| (BigInt::from(1) << bits) + step);
    let any_length = (any::<[u128; 2]>(), 0u32..256).prop_map(|([a, b], cut)| ((BigInt::from(a) << 128) + b) >> cut);
    (prop_oneof![near_edge, any_length], any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

fn multivariate() -> impl Strategy<Value = Multivariate> {
    vec((-5i64..5, 0usize..3, 0usize..3, 0usize..2), 1..4).prop_map(|terms| {
        let term = |(c, x, y, z): (i64, usize, usize, usize)| {
            [x, y, z]
                .into_iter()
                .enumerate()
                .fold(Multivariate::from_i64(c), |p, (k, e)| p.times(&Multivariate::variable(k).power(e)))
        };
        terms.into_iter().map(term).fold(Multivariate::zero(), |sum, term| sum.plus(&term))
    })
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn integers_agree_with_another_library(a in number(), b in number(), c in number()) {
        let [x, y, z] = [&a, &b, &c].map(|n| Rational::from(&BigRational::from(n.clone())).numerator());
        let same = |ours: Integer, theirs: BigInt| ours == Rational::from(&BigRational::from(theirs)).numerator();
        let (mut sum, mut product) = (z.clone(), z.clone());
        sum.add_product(&x, &y);
        product *= &x;
        product -= &y;
        prop_assert!(same(&x + &y, &a + &b) && same(&x - &y, &a - &b) && same(-&x, -&a) && same(&x << 3, &a << 3));
        prop_assert!(same(sum, &c + &a * &b) && same(product, &c * &a - &b));
        prop_assert_eq!((x.cmp(&y), x.bits(), x.to_string()), (a.cmp(&b), a.bits(), a.to_string()));
        let prime = Prime::FIRST;
        let modulus = BigInt::from(prime.value);
        prop_assert_eq!(BigInt::from(prime.reduce(&x)), (&a % &modulus + &modulus) % &modulus);
        if !y.is_zero() {
            prop_assert!(same(&x / &y, &a / &b) && (&x * &y).exact_quotient(&y) == x);
            prop_assert_eq!(x.checked_quotient(&y).is_some(), &a % &b == BigInt::ZERO);
        }
    }

    #[test]
    fn residues_are_remainders(parts in vec(number(), 2), small: i64) {
        let ([a, b], prime) = ([0, 1].map(|k| Rational::from(&BigRational::from(parts[k].clone())).numerator()), Integer::from(Prime::FIRST.value));
        let (x, y, z) = (Residue::of(&a), Residue::of(&b), Residue::from_i64(small));
        let mut sum = z;
        sum.add_product(&x, &y);
        let wanted = [&a + &b, &a - &b, &a * &b, &a * &b + Integer::from(small)].map(|n| n.modulo(&prime));
        prop_assert_eq!([x.plus(&y), x.minus(&y), x.times(&y), sum].map(|r| Integer::from(r.0)), wanted);
    }

    #[test]
    fn rationals_agree_with_another_library(parts in vec(number(), 5)) {
        prop_assume!(!parts[1..].contains(&BigInt::ZERO));
        let [a, b] = [0, 2].map(|k| BigRational::new(&parts[k] * &parts[4], &parts[k + 1] * &parts[3]));
        let (x, y) = (Rational::from(&a), Rational::from(&b));
        let ours = [&x + &y, &x - &y, &x * &y, &x / &y, x.floor()].map(|value| value.to_string());
        prop_assert_eq!(ours, [&a + &b, &a - &b, &a * &b, &a / &b, a.floor()].map(|value| value.to_string()));
        let long = y.numerator().power(20);
        let numerators = [x.numerator(), x.numerator() * y.numerator(), Integer::zero(), -long.clone()];
        let plain = numerators.iter().map(|n| Rational::from_integers(n.clone(), long.clone()));
        prop_assert!(over_common_denominator(numerators.iter(), &long).eq(plain));
        prop_assert!(over_common_denominator(numerators[..2].iter(), &long).all(|f| f.numerator().gcd(f.denominator()).is_one()));
        prop_assert_eq!((x.cmp(&y), x.minus(&x)), (a.cmp(&b), Rational::zero()));
    }

    #[test]
    fn a_gcd_in_integers_is_euclids(parts in vec(vec(number(), 0..4), 3), unlucky: bool) {
        let prime = BigInt::from(Prime::FIRST.value);
        let [a, b, common] = [0, 1, 2].map(|k| Polynomial::new(parts[k].iter().cloned().map(BigRational::from).collect()));
        // Modulo the first prime, these two are equal.
        let b = if unlucky { &a + b.scaled(&prime.into()) } else { b };
        let ours = |p: &Polynomial<BigRational>| p.map(|c| Rational::from(c));
        let (a, b) = (a * &common, b * &common);
        prop_assert_eq!(ours(&a).gcd(&ours(&b)), ours(&a.gcd(&b)));
    }

    #[test]
    fn scaled_polynomials_are_those_over_q(parts in vec(vec((-9i64..9, 1i64..9), 0..6), 2)) {
        let [a, b] = [0, 1].map(|k| Polynomial::new(parts[k].iter().map(|&(n, d)| Rational::new(n, d)).collect()));
        let (x, y) = (Scaled::new(&a), Scaled::new(&b));
        let ours = [&x + &y, (&x - &y).reduced(), &x * &y, x.integral()].map(|p| p.to_polynomial());
        prop_assert_eq!(ours, [&a + &b, &a - &b, &a * &b, a.integral()]);
        if !b.is_zero() {
            prop_assert_eq!(x.rem(&y).to_polynomial(), a.div_rem(&b).1);
            prop_assert_eq!((&x * &y).exact_quotient(&y).to_polynomial(), a);
        }
    }

    #[test]
    fn modular_ranks_are_the_rank_over_q(rows in matrix()) {
        let rank = plain_rank(&rows);
        prop_assert_eq!(dense::integer_rank(&rows), rank);
        prop_assert_eq!(sparse::rank(to_sparse(&rows).into_iter().map(|row| vec![row]).collect(), &[], &()), rank);
        prop_assert_eq!(dense::reduce_integers(&mut rows.clone(), false).len(), rank);
        prop_assert_eq!(sparse::first_dependent(&to_sparse(&rows)).is_none(), rank == rows.len());
    }

    #[test]
    fn blocks_groups_and_rounds_do_not_change_the_rank(rows in planted(), size in 1usize..7, shift in 1usize..5) {
        let blocks: Vec<Vec<Sparse>> = to_sparse(&rows).chunks(size).map(<[_]>::to_vec).collect();
        let places: Vec<(usize, usize)> = (0..rows.len()).map(|k| (k / size, k % size)).collect();
        let groups: Vec<Vec<_>> = places.chunks(size + shift).map(<[_]>::to_vec).collect();
        let rounds = [(1..blocks.len()).map(|k| vec![k - 1, k]).collect()];
        let rank = plain_rank(&rows);
        prop_assert_eq!(sparse::rank(blocks.clone(), &rounds, &()), rank);
        prop_assert_eq!(sparse::rank_with_groups(blocks, &groups, &rounds, &()), rank);
    }

    #[test]
    fn lifted_dependencies_are_those_of_the_echelon_form(rows in planted()) {
        let mut columns = dense::transposed(&rows).iter().map(|row| row.iter().cloned().map(Rational::from_integer).collect()).collect::<Vec<Vec<_>>>();
        let pivots = dense::reduce(&mut columns);
        let plain = (0..rows.len()).filter(|k| !pivots.contains(k)).map(|free| {
            let terms = pivots.iter().zip(&columns).map(|(&pivot, row)| (pivot, row[free].negated()));
            sparse::primitive(&sparse::collect(terms.chain([(free, Rational::one())])))
        });
        let order: Vec<usize> = (0..rows.len()).collect();
        prop_assert_eq!(sparse::dependencies_in_order(&to_sparse(&rows), &order, &()), plain.collect::<Vec<_>>());
    }

    #[test]
    fn peeling_gives_a_basis_of_the_dependencies(rows in matrix()) {
        let vectors = to_sparse(&rows);
        let groups: Vec<Vec<usize>> = (0..rows.len()).map(|k| (k..rows.len().min(k + 5)).collect()).collect();
        let mut peeling = Peeling::new(&vectors);
        let mut found: Vec<Sparse> = peeling.round(&groups, |_| true, &()).into_iter().map(|found| found.1).collect();
        found.extend(peeling.finish(&()));
        let weights = |vector: &Sparse| (0..rows.len()).map(|k| vector.iter().find(|term| term.0 == k).map(|term| term.1.clone()).unwrap_or_default()).collect();
        let weights: Vec<Vec<Integer>> = found.iter().map(weights).collect();
        prop_assert!(weights.iter().all(|weights| dense::combination(weights, &rows).iter().all(Ring::is_zero)));
        prop_assert_eq!((weights.len(), plain_rank(&weights)), (rows.len() - plain_rank(&rows), weights.len()));
    }

    #[test]
    fn a_pencil_has_the_rank_of_each_member(entries in vec(vec(vec(prop_oneof![2 => Just(0i64), 1 => -2i64..3], 0..4), 5), 1..7)) {
        let matrix: Vec<Vec<Polynomial>> = entries.iter().map(|row| row.iter().map(|p| poly(p)).collect()).collect();
        let pencil = Pencil::new(&matrix.iter().map(|row| sparse::collect(row.iter().cloned().enumerate())).collect::<Vec<_>>());
        for t in [-2, -1, 0, 1, 2, 1_000_003] {
            let rank = dense::reduce(&mut matrix.iter().map(|row| row.iter().map(|p| p.evaluate(&t.into())).collect()).collect::<Vec<_>>()).len();
            prop_assert_eq!(pencil.rank_at(&t.into()), rank);
            prop_assert_eq!(pencil.determinant().evaluate(&t.into()).is_zero(), rank < pencil.generic_rank);
        }
    }

    #[test]
    fn a_multivariate_gcd_holds_a_planted_factor(a in multivariate(), b in multivariate(), common in multivariate()) {
        prop_assume!(!a.is_zero() && !b.is_zero() && !common.is_zero());
        let (first, second) = (a.times(&common), b.times(&common));
        let gcd = first.gcd(&second);
        prop_assert!(gcd.checked_quotient(&common).is_some());
        prop_assert_eq!(first.exact_quotient(&gcd).gcd(&second.exact_quotient(&gcd)), Multivariate::one());
        prop_assert_eq!(first.times(&common).square_free(), first.square_free());
    }

    #[test]
    fn planted_irreducible_factors_are_found(lower in vec(vec(-20i64..20, 1..5), 1..5)) {
        // Irreducible by Eisenstein's criterion at 2.
        let factor = |lower: &Vec<i64>| poly(&[&[4 * lower[0] + 2], &lower[1..].iter().map(|c| 2 * c).collect::<Vec<_>>()[..], &[3]].concat()).primitive();
        let planted: std::collections::HashSet<Polynomial> = lower.iter().map(factor).collect();
        let product = lower.iter().map(factor).fold(Polynomial::one(), |product, factor| product * factor);
        prop_assert_eq!(product.irreducible_factors().into_iter().collect::<std::collections::HashSet<_>>(), planted);
    }

    #[test]
    fn restricting_and_raising_a_patch_keep_its_values(values in vec(-9i64..9, 16), is_quad: bool, u in 0i64..4, v in 0i64..4) {
        let shape = if is_quad { Shape::Quad } else { Shape::Triangle };
        let patch = Patch::from_fn(shape, 3, |i, j| Rational::from(values[4 * i + j]));
        let at = [Rational::new(u, 7), Rational::new(v, 7)];
        let corners: Vec<[Rational; 2]> = shape.corners().iter().map(|&[i, j]| [ratio(1 + 2 * i, 5), ratio(j, 3)]).collect();
        let image = [(Rational::one() + &at[0] * Rational::from(2)) / Rational::from(5), &at[1] / Rational::from(3)];
        prop_assert_eq!(patch.restricted(&corners).evaluate(&at), patch.evaluate(&image));
        prop_assert_eq!(patch.with_degree(5).evaluate(&at), patch.evaluate(&at));
        prop_assert_eq!(patch.with_degree(5).with_degree(3), patch);
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    let swinnerton_dyer = poly(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(swinnerton_dyer.irreducible_factors(), [swinnerton_dyer]);
}

#[test]
fn roots_come_sorted_with_their_minimal_polynomials() {
    let roots = sorted_roots(
        &[poly(&[-2, 0, 1]) * poly(&[0, 1]), poly(&[-99, 70]) * poly(&[-3, 1]), poly(&[-4, 0, 2])],
        &(-2).into(),
        &3.into(),
    );
    let expected = [-2f64.sqrt(), 0.0, 2f64.sqrt(), 99.0 / 70.0, 3.0];
    assert_eq!(roots.iter().map(RealRoot::to_f64).collect::<Vec<_>>(), expected);
    assert_eq!(roots[2].polynomial, poly(&[-2, 0, 1]));
    assert_eq!(roots[2].short_interval(), [Rational::new(1_414_213, 1_000_000), Rational::new(1_414_214, 1_000_000)]);
}

#[test]
fn binomials_beyond_a_machine_word() {
    assert_eq!(binomials::<Integer>(100)[50].to_string(), "100891344545564193334812497256");
    for n in [66usize, 67, 128, 129, 140] {
        assert_eq!((0..=n).map(|k| binomial::<Integer>(n, k)).sum::<Integer>(), Integer::from(2).power(n));
    }
}

#[test]
fn the_first_prime_is_one() {
    assert!(malachite_base::num::factorization::traits::IsPrime::is_prime(&Prime::FIRST.value));
}

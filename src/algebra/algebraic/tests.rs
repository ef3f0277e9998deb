//! Algebraic numbers against known identities and floats, and ranks against restriction of scalars.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::{self, Peeling};
use crate::algebra::tests::{config, plain_rank, to_sparse};
use crate::algebra::{Integer, Notation, Polynomial, Prime, Rational, Ring, dense, dot};

/// The last has the Galois group S_9, so no prime that splits is found.
const GENERATORS: [&[&str]; 7] = [
    &["sqrt(5)"],
    &["sqrt(2)", "sqrt(3)"],
    &["sqrt(1 + sqrt(2))"],
    &["root(x^3 - 2, 1)"],
    &["sin(2*pi/7)"],
    &["root(3*x^3 - x - 1, 1)", "sqrt(7)"],
    &["root(x^9 - x - 1, 1)"],
];

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn field(which: usize) -> NumberField {
    let mut field = NumberField::default();
    GENERATORS[which].iter().for_each(|text| drop(field.adopt(&number(text)).unwrap()));
    field
}

fn integers(field: NumberField, coordinates: &[i64]) -> impl Iterator<Item = Integer> {
    let whole = |own: &[i64]| own.iter().map(|&c| Integer::from(c)).collect::<Vec<_>>();
    coordinates.chunks_exact(field.degree()).map(move |own| field.number(&whole(own)))
}

/// Products of a tall and a wide matrix, whose rank is at most `inner`.
fn low_rank_matrix(field: NumberField, coordinates: &[i64], inner: usize) -> Vec<Vec<Integer>> {
    let entries: Vec<Integer> = integers(field, coordinates).collect();
    let factors: Vec<&[Integer]> = entries.chunks(inner).collect();
    factors[..5].iter().map(|row| factors[5..9].iter().map(|column| dot(*row, *column)).collect()).collect()
}

fn rank_by_restriction_of_scalars(field: NumberField, rows: &[Vec<Integer>]) -> usize {
    let multiple = |row: &[Integer], unit: &Integer| row.iter().flat_map(|x| field.coordinates(&(x * unit))).collect();
    let basis = field.basis();
    let restricted: Vec<Vec<Integer>> =
        rows.iter().flat_map(|row| basis.iter().map(|unit| multiple(row, unit))).collect();
    let rank = dense::integer_rank(&restricted);
    assert_eq!(rank % field.degree(), 0);
    rank / field.degree()
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn arithmetic_agrees_with_floats_and_reads_back(which in 0..GENERATORS.len(), coordinates in vec(-9i64..10, 27), below in 1i64..13) {
        let all: Vec<Integer> = integers(field(which), &coordinates).collect();
        let [a, b, c] = [0, 1, 2].map(|k| Rational::from_integers(all[k].clone(), (below + k as i64).into()));
        prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
        prop_assert_eq!(&a * (&b - &c), &a * &b - &a * &c);
        prop_assert!(b.is_zero() || &a / &b * &b == a);
        let [x, y, z] = [&a, &b, &c].map(Rational::to_f64);
        prop_assert!(((&a * &b + &c).to_f64() - (x * y + z)).abs() <= 1e-14 * ((x * y).abs() + z.abs()));
        prop_assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y));
        prop_assert_eq!(a.floor().to_f64(), x.floor());
        prop_assert_eq!(&number(&a.to_string()), &a);
        let root = a.power(2).square_root().unwrap();
        prop_assert!(field(which).contains(root.field()) && root == a.abs());
    }

    #[test]
    fn the_rank_is_that_of_restriction_of_scalars(which in 0..GENERATORS.len(), coordinates in vec(-2i64..3, 9 * 4 * 9), inner in 1usize..5) {
        let rows = low_rank_matrix(field(which), &coordinates, inner);
        let (rank, vectors) = (rank_by_restriction_of_scalars(field(which), &rows), to_sparse(&rows));
        prop_assert_eq!(sparse::rank(vec![vectors.clone()], &[], &()), rank);
        prop_assert_eq!(sparse::rank(vectors.chunks(2).map(<[_]>::to_vec).collect(), &[vec![vec![0, 1]]], &()), rank);
        prop_assert_eq!(dense::reduce_integers(&mut rows.clone(), false).len(), rank);
        let kernel = Peeling::new(&vectors).finish(&());
        prop_assert_eq!(kernel.len(), rows.len() - rank);
        for dependency in kernel {
            let terms = dependency.iter().flat_map(|(k, factor)| vectors[*k].iter().map(move |(j, x)| (*j, x * factor)));
            prop_assert!(!dependency.is_empty() && sparse::collect(terms).is_empty());
        }
    }

    #[test]
    fn a_common_factor_is_found_over_the_field(which in 0..4usize, coordinates in vec(-4i64..5, 9 * 4)) {
        let entries: Vec<Integer> = integers(field(which), &coordinates).collect();
        let [a, b, c] = [0, 3, 6].map(|start| Polynomial::new(entries[start..start + 3].to_vec()));
        prop_assume!(a.is_surely_coprime_to(&b) && !c.is_zero());
        prop_assert_eq!((&a * &c).common_factor(&(&b * &c)).to_rational().monic(), c.to_rational().monic());
        let plane = |p: &Polynomial<Integer>, slope: i64| {
            let line = Multivariate::variable(1).plus(&Multivariate::variable(2).times(&Multivariate::from_i64(slope)));
            p.map(|c| Multivariate::constant(c.clone())).evaluate(&line)
        };
        let (common, expected) = (plane(&a, 1).times(&plane(&c, 2)).gcd(&plane(&b, 1).times(&plane(&c, 2))), plane(&c, 2));
        prop_assert!(common.scaled_quotient(&expected).is_some_and(|quotient| quotient.is_constant()));
    }
}

#[test]
fn both_ways_of_lifting_are_tested() {
    let splits = |which: usize| Conjugates::first(field(which)).unwrap().splits();
    assert_eq!((0..GENERATORS.len()).filter(|&which| !splits(which)).collect::<Vec<_>>(), [6]);
}

/// The entry is zero under the map that reduces, or under its conjugate, at the first prime.
#[test]
fn an_unlucky_prime_or_conjugate_changes_no_rank() {
    let (field, root) = (field(0), number("sqrt(5)").numerator());
    let residue = Integer::from(Prime::first_for(field).reduce(&root));
    for entry in [&root - &residue, &root + &residue] {
        for rows in
            [vec![vec![entry.clone()]], vec![vec![entry.clone(), root.clone()], vec![&entry * &entry, &entry * &root]]]
        {
            assert_eq!(sparse::rank(vec![to_sparse(&rows)], &[], &()), plain_rank(&rows));
            assert_eq!(Peeling::new(&to_sparse(&rows)).finish(&()).len(), rows.len() - 1);
        }
    }
}

#[test]
fn known_identities_hold_across_towers() {
    for [left, right] in [
        ["sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))"],
        ["sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"],
        ["\\frac{\\sqrt{3}}{2}", "sin(pi/3)"],
        ["4*sin(2*pi/5)", "sqrt(10 + 2*sqrt(5))"],
        ["4*cos(pi/12)", "sqrt(6) + sqrt(2)"],
        ["2*cos(pi/16)", "sqrt(2 + sqrt(2 + sqrt(2)))"],
        ["sin(2*pi/7)", "cos(3*pi/14)"],
        ["cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)", "1/2"],
        ["8*sin(pi/7)*sin(2*pi/7)*sin(3*pi/7)", "sqrt(7)"],
        ["sin(3*pi/11)/cos(3*pi/11) + 4*sin(2*pi/11)", "sqrt(11)"],
        ["2*cos(2*pi/9)", "root(x^3 - 3*x + 1, 1.5)"],
        ["1/(root(x^3 - 2, 1) - 1)", "1 + root(x^3 - 2, 1) + root(x^3 - 4, 1)"],
        ["root((x^2 - 2)*(x - 3)^2, -1)", "-sqrt(2)"],
        ["root((x^2 - 2)*(x - 3)^2, 2.5)", "3"],
        ["8^(2/3) + 2^(-1/2) + 4^(1/6) + tan(pi/3)", "4 + sqrt(2)/2 + root(x^3 - 2, 1) + sqrt(3)"],
        ["cos(-pi) + sin(5*pi/2) + cos(0) + sin(pi)", "1"],
        // Gauss, Disquisitiones Arithmeticae, article 365.
        [
            "16*cos(2*pi/17)",
            "-1 + sqrt(17) + sqrt(34 - 2*sqrt(17)) + 2*sqrt(17 + 3*sqrt(17) - sqrt(34 - 2*sqrt(17)) - 2*sqrt(34 + 2*sqrt(17)))",
        ],
    ] {
        let [a, b] = [left, right].map(number);
        assert!(a == b && a.cmp(&b).is_eq() && (&b - &a).is_zero(), "{left} = {right}");
        assert_ne!(a, &b + Rational::power_of_ten(-60));
        assert_eq!(HashSet::from([a, b]).len(), 1, "{left}");
    }
}

#[test]
fn cosines_and_sines_are_those_of_floats() {
    for (order, steps) in (1..=30).flat_map(|order| [-1, 1, 2, 7].map(|steps| (order, steps))) {
        let angle = std::f64::consts::TAU * f64::from(steps) / f64::from(order);
        let [cosine, sine] = ["cos", "sin"].map(|name| number(&format!("{name}({steps}*2*pi/{order})")));
        assert!((cosine.to_f64() - angle.cos()).abs() + (sine.to_f64() - angle.sin()).abs() < 1e-13, "{steps}/{order}");
        assert_eq!(cosine.power(2) + sine.power(2), Rational::one());
    }
}

/// Powers of a unit below 1 are tiny, while their coordinates are huge.
#[test]
fn signs_and_floats_survive_any_cancellation() {
    for text in ["1 - sqrt(2)", "1 - root(x^3 - 2, 1)", "2*cos(4*pi/7)", "1 - sqrt(1 + sqrt(2))"] {
        let (unit, float) = (number(text), number(text).to_f64());
        for exponent in [1, 2, 51, 200, 301] {
            let power = unit.power(exponent);
            assert_eq!(power.is_negative(), exponent % 2 == 1);
            assert!((power.to_f64() / float.powi(exponent as i32) - 1.0).abs() < 1e-12, "({text})^{exponent}");
        }
    }
    assert_eq!(number("sqrt(2)").to_f64(), std::f64::consts::SQRT_2);
    assert_eq!(Rational::simplest_between(&number("sqrt(2)"), &number("sqrt(3)")), Rational::new(3, 2));
}

#[test]
fn numbers_print_as_people_write_them() {
    for text in [
        "(1 + sqrt(5))/2",
        "-3*sqrt(2)/4",
        "-(1 + sqrt(3))/2",
        "1 - sqrt(2)",
        "sqrt(2) + sqrt(3) + sqrt(6)",
        "sin(2*pi/7)",
        "cos(pi/8)",
        "sqrt(10 + 2*sqrt(5))/4",
    ] {
        assert_eq!(number(text).to_string(), text);
    }
    assert_eq!(number("sqrt(1/8) + sqrt(6)*sqrt(10)").to_string(), "(sqrt(2) + 8*sqrt(15))/4");
    let mixed = number("sqrt(2)/2 - root(x^3 - 3*x + 1, 0)");
    for (notation, expected) in [
        (Notation::Text, "(sqrt(2) - 2*root(x^3 - 3*x + 1, 0.347296))/2"),
        (Notation::Latex, "\\frac{\\sqrt{2} - 2 \\operatorname{root}(x^{3} - 3 x + 1, 0.347296)}{2}"),
        (Notation::Mathematica, "(Sqrt[2] - 2*Root[#^3 - 3*# + 1 &, 2])/2"),
        (Notation::Python, "(sqrt(2) - 2*CRootOf(Symbol(\"x\")**3 - 3*Symbol(\"x\") + 1, 1))/2"),
    ] {
        assert_eq!(notation.number(&mixed), expected);
    }
    let polynomial = Polynomial::new(["1 - sqrt(2)", "sqrt(2)/2", "1 + sqrt(2)"].map(number).into());
    assert_eq!(polynomial.to_string(), "(1 + sqrt(2)) v^2 + sqrt(2)/2 v - (sqrt(2) - 1)");
}

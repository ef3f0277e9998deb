//! Algebraic laws, and what a change of coordinates or numbering must leave alone.

use isoglue::{Case, Field, Mesh, Net, Polynomial, Rational, Ring, Splines, classify};
use num_rational::BigRational;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn rational() -> impl Strategy<Value = Rational> {
    (-30i64..30, 1i64..8).prop_map(|(numerator, denominator)| Rational::new(numerator, denominator))
}

fn check_laws<F: Field>(coefficients: &[Vec<Rational>], x: &Rational) -> Result<(), TestCaseError> {
    let [a, b, c] = [0, 1, 2].map(|k| Polynomial::new(coefficients[k].iter().map(F::from_rational).collect()));
    let x = F::from_rational(x);
    prop_assert_eq!(&a * &b, &b * &a);
    prop_assert_eq!((&a * &b) * &c, &a * (&b * &c));
    prop_assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
    prop_assert_eq!(&(&a + &b - &b), &a);
    prop_assert_eq!((&a * &b).evaluate(&x), a.evaluate(&x).times(&b.evaluate(&x)));
    prop_assert_eq!((&a * &b).derivative(), a.derivative() * &b + &a * b.derivative());
    if !b.is_zero() && !c.is_zero() {
        let (quotient, remainder) = a.div_rem(&b);
        prop_assert!(remainder.degree() < b.degree());
        prop_assert_eq!(&(quotient * &b + remainder), &a);
        let gcd = (&a * &c).gcd(&(&b * &c));
        prop_assert!(
            [(&a * &c).div_rem(&gcd), (&b * &c).div_rem(&gcd), gcd.div_rem(&c)]
                .iter()
                .all(|division| division.1.is_zero())
        );
    }
    Ok(())
}

fn pair() -> impl Strategy<Value = String> {
    proptest::sample::select(
        Case::builtin_names()
            .into_iter()
            .filter(|name| name.starts_with("strata") || name.starts_with("higher"))
            .collect::<Vec<_>>(),
    )
}

/// Lemma 8 and Lemma 9 tell apart by beta, which only similarities keep. All else is affine.
fn invariants(mesh: &Mesh, with_branch: bool) -> impl PartialEq + std::fmt::Debug {
    let interface = classify::<Rational>(mesh).unwrap().remove(0);
    let branch = interface.branch().map(|branch| (branch.case(), branch.kappa(), with_branch.then_some(branch)));
    (branch, interface.gamma().degree(), interface.dimension_polynomial())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn polynomial_laws_hold_on_both_number_libraries(coefficients in vec(vec(rational(), 0..6), 3), x in rational()) {
        check_laws::<Rational>(&coefficients, &x)?;
        check_laws::<BigRational>(&coefficients, &x)?;
    }

    #[test]
    fn numbers_cross_the_border_unchanged(x in rational(), exponent in 0usize..60) {
        let x = x.power(exponent);
        prop_assert_eq!(BigRational::from(&x).to_string(), x.to_string());
        prop_assert_eq!(Rational::from(&BigRational::from(&x)), x);
    }

    #[test]
    fn affine_maps_keep_the_classification(name in pair(), mut entries in vec(rational(), 6), is_similarity: bool) {
        if is_similarity {
            (entries[3], entries[4]) = (entries[1].negated(), entries[0].clone());
        }
        prop_assume!(&entries[0] * &entries[4] != &entries[1] * &entries[3]);
        let image = |point: &Vec<Rational>| entries.chunks(3).map(|row| &row[0] * &point[0] + &row[1] * &point[1] + &row[2]).collect();
        let mesh = builtin(&name);
        let moved = |net: &Net| Net::from_rows(&rows_of(net).iter().map(|row| row.iter().map(image).collect()).collect::<Rows>()).unwrap();
        let moved = Mesh::new(mesh.nets().iter().map(moved).collect()).unwrap();
        prop_assert_eq!(invariants(&moved, is_similarity), invariants(&mesh, is_similarity));
    }

    #[test]
    fn turning_and_swapping_keep_the_classification_and_give_a_basis(name in pair(), turns: [u8; 2], swap: bool) {
        let mesh = builtin(&name);
        let mut nets: Vec<Net> = mesh.nets().iter().zip(turns).map(|(net, turn)| turned(&rows_of(net), usize::from(turn) % 24)).collect();
        nets.rotate_left(usize::from(swap));
        let moved = Mesh::new(nets.clone()).unwrap();
        prop_assert_eq!(invariants(&moved, true), invariants(&mesh, true));
        let basis = Splines::new(&moved, 4).basis().unwrap();
        prop_assert_eq!((basis.mesh().nets(), basis.check().unwrap()), (&nets[..], None));
    }
}

#[test]
fn expressions_mean_what_they_do_on_paper() {
    let cases = [
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-1", "1/2"),
        ("1 - 2 - 3", "-4"),
        ("12/2/3", "2"),
        ("0.1", "1/10"),
        ("-1.5e-2", "-3/200"),
        (".5", "1/2"),
        ("2**3", "8"),
        ("1.5*^2", "150"),
        ("-\\frac{1}{4}", "-1/4"),
        ("\\frac12", "1/2"),
        ("\u{2212}3", "-3"),
    ];
    for (text, value) in cases {
        assert_eq!(q(text).to_string(), value, "{text}");
    }
    for text in ["", "1 2", "1,5", "2x", "1/0", "0^-1", "2^sqrt(2)", "1..2", "(1", "sqrt(-4)", "1\\frac{1}{2}"] {
        assert!(text.parse::<Rational>().is_err(), "{text}");
    }
}

//! One interface, told as the paper tells its examples: the polynomials, the deciding test, and the count.

use super::code::Datum;
use super::{Page, Phrase};
use crate::algebra::{Notation, Polynomial, Rational, Ring};
use crate::interface::{Classification, Interface, Lemma9, Proposition3, Proposition5, Proposition10, Stratum, syzygy};

/// `d`, `d - 3` or `2d + 1`.
pub(super) fn plus(start: &str, offset: i64) -> String {
    match offset {
        0 => start.into(),
        ..0 => format!("{start} - {}", -offset),
        _ => format!("{start} + {offset}"),
    }
}

/// The dimension on the two elements, from the geometry degree on.
pub(super) fn dimension_formula(interface: &Interface) -> String {
    format!("{} = {}", plus("D0 + 2d", interface.excess()), interface.dimension_polynomial().in_variable("d"))
}

pub(super) fn tell(page: &mut Page, interface: &Interface) {
    let (gluing, products) = (&interface.gluing, &interface.gluing.products);
    page.line("Gluing functions, by (3) and (6), with gamma = gcd(alpha~_1, alpha~_2) and gamma(0) = 1:").equations([
        ("alpha~_1", &products.alpha_tilde[0]),
        ("alpha~_2", &products.alpha_tilde[1]),
        ("alpha", &products.twist),
        ("beta", &products.beta),
        ("beta_1", &products.beta_side[0]),
        ("beta_2", &products.beta_side[1]),
        ("gamma", &gluing.gamma),
        ("alpha_1", &gluing.alpha[0]),
        ("alpha_2", &gluing.alpha[1]),
    ]);
    let (tau, omega) = (plus("d", gluing.tau_offset()), plus("d", gluing.omega_offset()));
    page.line(format!("By (17) and (18), d_tau = {tau} and d_omega = {omega}.")).gap();
    let degree = interface.geometry_degree;
    match &interface.classification {
        Some(classification) => paper(page, interface, classification),
        None => _ = page.line(format!("The geometry degree is {degree}, so the paper's cases do not apply.")),
    }
    let [first, second] = syzygy::reduced_basis(gluing).map(|syzygy| syzygy.weight);
    page.gap().line(format!(
        "The syzygies (tau, eta_1, eta_2) of (5) have a reduced basis with the weights m_1 = {first} and m_2 = {second}:"
    ));
    page.item(format!("  dim = D0 + 1 + (d - m_1) + (d - m_2) = {}, for d >= {degree}", dimension_formula(interface)));
}

fn paper(page: &mut Page, interface: &Interface, classification: &Classification<Rational>) {
    let (gluing, branch) = (&interface.gluing, classification.branch());
    page.line(format!("Case ({}): the interface is {}.", branch.case(), branch.case().description()));
    if !matches!(classification, Classification::Uniform(_)) {
        let row = |(name, l, dividend): (&str, usize, &Polynomial)| {
            let (quotient, remainder) = dividend.div_rem(interface.beta());
            vec![[format!("{name}^_{l}"), remainder.to_string()], [format!("{name}*_{l}"), quotient.to_string()]]
        };
        let dividends = [("alpha", &gluing.alpha), ("beta", &gluing.products.beta_side)];
        let rows = dividends.into_iter().flat_map(|(name, both)| [1, 2].map(|l| (name, l, &both[l - 1]))).map(row);
        page.line("Quotients * and remainders ^ modulo beta:").equation_rows(rows.collect());
    }
    test(page, classification);
    let (ending, degrees) = conclusion(interface, classification);
    let applies = Phrase::Typeset(format!("applies (branch {branch})"), "applies".into());
    page.line(Phrase::Joined(vec![format!("So {} ", branch.citation()).into(), applies, ending.into()]));
    degrees.into_iter().for_each(|degrees| _ = page.line(degrees));
    let remainders = classification.remainders(gluing);
    if !remainders.is_empty() {
        let sum = |parts: Vec<&Polynomial>| {
            let terms = parts.iter().zip(1..).filter(|(part, _)| !part.is_zero());
            let terms: Vec<String> = terms.map(|(part, k)| format!("({part}) mu_{k}")).collect();
            if terms.is_empty() { "0".into() } else { terms.join(" + ") }
        };
        page.equations([
            ("tau^", sum(remainders.iter().map(|part| &part.tau).collect())),
            ("omega^", sum(remainders.iter().map(|part| &part.omega).collect())),
        ]);
        page.line(format!("  tau* has degree at most d - 3, and omega* at most {}.", plus("d", gluing.omega_offset())));
    }
    let least = gluing.omega_offset() + 1;
    page.gap().line(format!(
        "Corollary 11, for C^1 on this pair alone, with min(sigma_l - deg alpha_l) = {least} and kappa = {}:",
        branch.kappa()
    ));
    page.item(format!(
        "  dim = {}, where D0 = {} is the number of interior coefficients",
        plus("D0 + 2d", classification.corollary11(gluing)),
        gluing.interior_polynomial().in_variable("d")
    ));
}

fn test(page: &mut Page, classification: &Classification<Rational>) {
    const LEMMA: &str = "Test: alpha^_1 beta^_2 - alpha^_2 beta^_1";
    let data = |a: &[Rational; 2], b: &[Rational; 2]| {
        format!("a_1 = {}, a_2 = {}, b_1 = {}, b_2 = {}.", a[0], a[1], b[0], b[1])
    };
    match classification {
        Classification::Uniform(Proposition3 { leader, a, b, determinant }) => page
            .line(format!("With L = {}: {}", leader + 1, data(a, b)))
            .line(format!("Test: a_1 b_2 - a_2 b_1 = {determinant}.")),
        Classification::NonUniform(Proposition5 { rho, a, b, determinant }) => {
            let divides = if determinant.is_zero() { "divides" } else { "does not divide" };
            page.line(format!("With rho = {rho}: {}", data(a, b))).line(format!(
                "Test: a_1 b_2 - a_2 b_1 = {determinant}, so beta {divides} alpha_1 beta_2 - alpha_2 beta_1."
            ))
        }
        Classification::Parabola(Proposition10::Lemma8 { c }) => {
            page.line(format!("{LEMMA} = c beta with c = {c}, which is not 0."))
        }
        Classification::Parabola(Proposition10::Lemma9(_)) => page.line(format!("{LEMMA} = 0.")),
    };
}

/// The end of the sentence that names the branch, and in Case (a) a line on the degrees.
fn conclusion(interface: &Interface, classification: &Classification<Rational>) -> (String, Option<String>) {
    let omega = |extra: i64| plus("d", interface.gluing.omega_offset() + extra);
    let ending = match classification {
        Classification::Uniform(proposition) => {
            let degrees = match proposition.coupling() {
                None => format!("  theta has degree at most d - 1, and omega at most {}.", omega(0)),
                Some(c) if c.is_zero() => {
                    format!("  theta has degree at most d and omega at most {}, and they are independent.", omega(0))
                }
                Some(c) => format!(
                    "  theta has degree at most d and omega at most {0}, with cf(omega; {0}) = {1} cf(theta; d).",
                    omega(1),
                    Notation::Text.sum([(c, vec![("d", 1)])])
                ),
            };
            return (":".into(), Some(degrees));
        }
        Classification::NonUniform(_) => ":".into(),
        Classification::Parabola(Proposition10::Lemma8 { .. }) => ", and by (25):".into(),
        Classification::Parabola(Proposition10::Lemma9(lemma)) => match lemma {
            Lemma9::BetaZero => ". Both beta^_l vanish, so:".into(),
            Lemma9::CommonFactor { leader, zeta, .. } => {
                format!(". All four remainders are multiples of zeta = {zeta}, so with L = {}:", leader + 1)
            }
            Lemma9::Equation28 { c } => format!(". (28) holds with c = {c}, so:"),
            Lemma9::Equation30 { leader } => {
                format!(". (29) holds and alpha^_{} is not constant, so by (30):", leader + 1)
            }
            Lemma9::Equation31 { leader } => format!(". (29) holds and alpha^_{} is constant, so by (31):", leader + 1),
        },
    };
    (ending, None)
}

/// The data of an interface. Those of the paper are nothing where it does not apply, and all are on a surface.
pub(super) fn entries(interface: Option<&Interface>) -> Vec<(&'static str, Datum<'static>)> {
    let one = |polynomial: &Polynomial| Datum::Polynomial(polynomial.clone(), "v");
    let both = |both: &[Polynomial; 2]| Datum::List(both.iter().map(one).collect());
    let branch = interface.and_then(Interface::branch);
    let always = [
        ("case", branch.map(|branch| Datum::text(branch.case()))),
        ("branch", branch.map(Datum::text)),
        ("subcase", interface.and_then(|interface| interface.classification.as_ref()?.subcase()).map(Datum::text)),
        ("kappa", branch.map(|branch| Datum::count(branch.kappa()))),
        ("alpha_tilde", interface.map(|interface| both(interface.alpha_tilde()))),
        ("gamma", interface.map(|interface| one(interface.gamma()))),
        ("beta", interface.map(|interface| one(interface.beta()))),
    ];
    let mut entries: Vec<_> = always.map(|(key, value)| (key, value.unwrap_or(Datum::Nothing))).into();
    let Some(interface) = interface else { return entries };
    let gluing = &interface.gluing;
    let quotients = |dividends: &[Polynomial; 2]| both(&dividends.each_ref().map(|p| p.div_rem(interface.beta()).0));
    entries.extend([
        ("alpha", one(&gluing.products.twist)),
        ("alpha_l", both(&gluing.alpha)),
        ("beta_l", both(&gluing.products.beta_side)),
        ("alpha_hat", both(&gluing.alpha_hat())),
        ("beta_hat", both(&gluing.beta_hat())),
        ("alpha_star", quotients(&gluing.alpha)),
        ("beta_star", quotients(&gluing.products.beta_side)),
        ("d_tau_minus_d", Datum::Integer(gluing.tau_offset())),
        ("d_omega_minus_d", Datum::Integer(gluing.omega_offset())),
        ("stratum", Datum::text(Stratum::of(interface))),
        (
            "syzygy_weights",
            Datum::List(syzygy::reduced_basis(gluing).map(|syzygy| Datum::Integer(syzygy.weight)).into()),
        ),
        ("dimension_formula", Datum::Polynomial(interface.dimension_polynomial(), "d")),
    ]);
    if let Some(classification) = &interface.classification {
        let remainders = classification.remainders(gluing);
        entries.push(("tau_hat", Datum::List(remainders.iter().map(|part| one(&part.tau)).collect())));
        entries.push(("omega_hat", Datum::List(remainders.iter().map(|part| one(&part.omega)).collect())));
    }
    entries
}

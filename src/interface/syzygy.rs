//! The route for any geometry degree: C^1 functions as syzygies of the gluing functions.
//!
//! Condition (5) says `alpha tau - alpha~_2 eta_1 + alpha~_1 eta_2 = 0`. Its solutions are a free module of rank 2.
//! A solution's weight is `max(deg tau, deg eta_l - sigma_l)`, and the space of degree d holds those below d.

use super::{Completion, Gluing, Labelled};
use crate::algebra::{Field, Integer, Polynomial, Rational, Ring, Scaled, without_content};

#[derive(Clone, Debug)]
pub(crate) struct Syzygy {
    /// `[tau, eta_1, eta_2]`. The last of those that attain the weight is monic.
    parts: [Scaled; 3],
    pub weight: i64,
}

/// Factors for the three terms of (5), and last the sum that they give.
type Row = [Polynomial<Integer>; 4];

const SUM: usize = 3;

/// Cancels the leading term in one part of a row by a multiple of another row.
fn cancel(row: &mut Row, other: &Row, part: usize) {
    let ratio = Rational::from_integers(-row[part].leading(), other[part].leading());
    let (factor, shift) = (ratio.numerator(), (row[part].deg() - other[part].deg()) as usize);
    for (own, other) in row.iter_mut().zip(other) {
        *own = Polynomial::combination([(ratio.denominator(), &*own), (&factor, &other.shifted(shift))]);
    }
}

/// The degree of gcd(alpha~_1, alpha~_2, alpha).
pub(crate) fn content_degree<F: Field>(gluing: &Gluing<F>) -> i64 {
    gluing.products.twist.gcd(&gluing.gamma).deg()
}

/// m_1 + m_2 for a reduced basis, from degrees alone.
pub(crate) fn weight_sum<F: Field>(gluing: &Gluing<F>) -> i64 {
    let ([first, second], sigma) = (&gluing.products.alpha_tilde, [gluing.sigma(0), gluing.sigma(1)]);
    let top = (first.deg() + sigma[1]).max(second.deg() + sigma[0]).max(gluing.products.twist.deg());
    top - content_degree(gluing) - sigma[0] - sigma[1]
}

/// A reduced basis of the module, the lighter syzygy first.
pub(crate) fn reduced_basis(gluing: &Gluing<Rational>) -> [Syzygy; 2] {
    let products = &gluing.products;
    let terms = [&products.twist, &products.alpha_tilde[1].negated(), &products.alpha_tilde[0]].map(Scaled::new);
    let start = |k: usize| -> Row {
        [0, 1, 2, SUM]
            .map(|j| if j == SUM { terms[k].integers.clone() } else { Polynomial::from_i64(i64::from(j == k)) })
    };
    // Euclid's algorithm is unimodular, so the two rows that it brings to zero generate all solutions.
    let mut common = start(0);
    let mut basis = [1, 2].map(start).map(|mut row| {
        while !row[SUM].is_zero() {
            while common[SUM].deg() >= row[SUM].deg() {
                cancel(&mut common, &row, SUM);
            }
            without_content(&mut common);
            std::mem::swap(&mut common, &mut row);
        }
        row
    });
    // A row's weight, and the last part that attains it.
    let shifts = [0, gluing.sigma(0), gluing.sigma(1)];
    let lead = |row: &Row| (0..SUM).map(|k| (row[k].deg() - shifts[k], k)).max().unwrap_or_default();
    // With different leading parts no combination can cancel weight (Mulders and Storjohann, 2003).
    loop {
        basis.sort_by_key(|row| lead(row).0);
        let [light, heavy] = &mut basis;
        if lead(light).1 != lead(heavy).1 {
            break;
        }
        cancel(heavy, light, lead(light).1);
        without_content(heavy);
    }
    basis.map(|row| {
        let (weight, part) = lead(&row);
        let scale = &terms[part].factor / Rational::from_integer(row[part].leading());
        Syzygy {
            parts: [0, 1, 2].map(|k| Scaled { factor: &scale / &terms[k].factor, integers: row[k].clone() }),
            weight,
        }
    })
}

/// The constant, and the multiples of the reduced basis by the powers of v that fit the degree.
pub(crate) fn syzygy_basis(gluing: &Gluing<Rational>, degree: usize) -> Vec<Labelled> {
    let completion = Completion::new(gluing);
    let constant = completion.with_omega(Scaled::one(), Scaled::zero());
    let mut all = vec![Labelled { label: "theta_0".into(), function: constant }];
    for (number, syzygy) in reduced_basis(gluing).iter().enumerate() {
        for power in 0..(degree as i64 - syzygy.weight).max(0) as usize {
            let [tau, eta @ ..] = syzygy.parts.each_ref().map(|part| part.mapped(|p| p.shifted(power)));
            let function = completion.with_derivatives(&tau, eta);
            all.push(Labelled { label: format!("v^{power} S_{}", number + 1), function });
        }
    }
    all
}

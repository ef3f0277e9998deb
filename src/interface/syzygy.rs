//! The route for any geometry degree: C^1 functions as syzygies of the gluing functions.
//!
//! Condition (5) says `alpha tau - alpha~_2 eta_1 + alpha~_1 eta_2 = 0`. Its solutions are a free module of rank 2.
//! A solution's weight is `max(deg tau, deg eta_l - sigma_l)`, and the space of degree d holds those below d.

use super::{Gluing, Labelled, Trace};
use crate::algebra::{Field, Polynomial, Ring};

/// `[tau, eta_1, eta_2]`.
type Triple<F> = [Polynomial<F>; 3];

#[derive(Clone, Debug)]
pub(crate) struct Syzygy<F> {
    pub parts: Triple<F>,
    pub weight: i64,
    /// The last part that attains the weight.
    lead: usize,
}

impl<F: Field> Syzygy<F> {
    fn new(parts: Triple<F>, gluing: &Gluing<F>) -> Self {
        let shifts = [0, gluing.sigma(0), gluing.sigma(1)];
        let (weight, lead) = (0..3).map(|k| (parts[k].deg() - shifts[k], k)).max().unwrap_or_default();
        let scale = parts[lead].leading();
        Self { parts: parts.map(|part| part.divided(&scale)), weight, lead }
    }
}

fn minus_multiple<F: Field>(target: &Triple<F>, factor: &Polynomial<F>, source: &Triple<F>) -> Triple<F> {
    [0, 1, 2].map(|k| &target[k] - factor * &source[k])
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
pub(crate) fn reduced_basis<F: Field>(gluing: &Gluing<F>) -> [Syzygy<F>; 2] {
    let products = &gluing.products;
    let unit = |k: usize| [0, 1, 2].map(|j| Polynomial::from_i64(i64::from(j == k)));
    // Euclid's algorithm is unimodular, so the two rows that it brings to zero generate all solutions.
    let mut common = (products.twist.clone(), unit(0));
    let mut basis =
        [(products.alpha_tilde[1].negated(), unit(1)), (products.alpha_tilde[0].clone(), unit(2))].map(|mut row| {
            while !row.0.is_zero() {
                let scale = row.0.leading();
                row = (row.0.divided(&scale), row.1.map(|part| part.divided(&scale)));
                let (quotient, remainder) = common.0.div_rem(&row.0);
                let next = (remainder, minus_multiple(&common.1, &quotient, &row.1));
                common = std::mem::replace(&mut row, next);
            }
            Syzygy::new(row.1, gluing)
        });
    // With different leading parts no combination can cancel weight (Mulders and Storjohann, 2003).
    loop {
        basis.sort_by_key(|syzygy| syzygy.weight);
        let [light, heavy] = &basis;
        if light.lead != heavy.lead {
            return basis;
        }
        let shift = Polynomial::monomial((heavy.weight - light.weight) as usize);
        basis[1] = Syzygy::new(minus_multiple(&heavy.parts, &shift, &light.parts), gluing);
    }
}

/// The constant, and the multiples of the reduced basis by the powers of v that fit the degree.
pub(crate) fn syzygy_basis<F: Field>(gluing: &Gluing<F>, degree: usize) -> Vec<Labelled<F>> {
    let mut all = vec![Labelled { label: "theta_0".into(), trace: Trace::constant(gluing) }];
    for (number, syzygy) in reduced_basis(gluing).iter().enumerate() {
        for power in 0..(degree as i64 - syzygy.weight).max(0) as usize {
            let [tau, first, second] = syzygy.parts.each_ref().map(|part| part.shifted(power));
            let trace = Trace::from_derivatives(gluing, tau.integral(), [first, second]);
            all.push(Labelled { label: format!("v^{power} S_{}", number + 1), trace });
        }
    }
    all
}

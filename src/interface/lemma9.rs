//! Lemma 9: the remainders on a parabola when `alpha_2-hat beta_1-hat = alpha_1-hat beta_2-hat`.

use super::{Gluing, Remainders};
use crate::algebra::{Field, Polynomial, Ring};

/// The sub-cases of the lemma's proof. `leader` is L - 1, an element whose alpha-hat is not zero.
#[derive(Clone, Debug)]
pub(crate) enum Lemma9<F> {
    /// Both beta_l-hat vanish.
    BetaZero,
    /// All four remainders are multiples of one `zeta`; those of element L are `a zeta` and `b zeta`.
    CommonFactor { leader: usize, zeta: Polynomial<F>, a: F, b: F },
    /// (28): `alpha_l-hat = c beta_l-hat` on both elements.
    Equation28 { c: F },
    /// (29) with alpha_L-hat of degree 1, solved by (30).
    Equation30 { leader: usize },
    /// (29) with alpha_L-hat constant, solved by (31).
    Equation31 { leader: usize },
}

impl<F: Field> Lemma9<F> {
    /// From [`Gluing::scaled_hats`].
    pub fn new(factor: &F, alpha: &[Polynomial<F>; 2], beta: &[Polynomial<F>; 2]) -> Self {
        if beta.iter().all(Ring::is_zero) {
            return Self::BetaZero;
        }
        // alpha_1 and alpha_2 are coprime, so beta does not divide both.
        let leader = usize::from(alpha[0].is_zero());
        let is_multiple = |p: &Polynomial<F>| {
            let zeta = &alpha[leader];
            p.coefficient(0).times(&zeta.coefficient(1)) == p.coefficient(1).times(&zeta.coefficient(0))
        };
        let (a, b) = (alpha[leader].leading(), beta[leader].leading());
        match (is_multiple(&beta[leader]), is_multiple(&alpha[1 - leader])) {
            (true, true) => {
                Self::CommonFactor { leader, zeta: alpha[leader].monic(), a: a.times(factor), b: b.times(factor) }
            }
            (true, false) => Self::Equation28 { c: a.over(&b) },
            (false, _) if alpha[leader].is_constant() => Self::Equation31 { leader },
            (false, _) => Self::Equation30 { leader },
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::BetaZero => "beta-zero",
            Self::CommonFactor { .. } => "common-factor",
            Self::Equation28 { .. } => "eq28",
            Self::Equation30 { .. } => "eq30",
            Self::Equation31 { .. } => "eq31",
        }
    }

    /// The remainders that mu_1 and mu_2 multiply.
    pub fn remainders(&self, gluing: &Gluing<F>) -> [Remainders<F>; 2] {
        let multiples_of_linear = |tau: &F, omega: &F| {
            [1, 0].map(|power| Remainders {
                tau: Polynomial::monomial(power).scaled(tau),
                omega: Polynomial::monomial(power).scaled(omega),
            })
        };
        let (alpha, beta, modulus) = (gluing.alpha_hat(), gluing.beta_hat(), &gluing.products.beta);
        match self {
            Self::BetaZero => multiples_of_linear(&F::one(), &F::zero()),
            Self::CommonFactor { a, b, .. } => multiples_of_linear(a, &b.negated()),
            Self::Equation28 { c } => multiples_of_linear(&c.negated(), &F::one()),
            Self::Equation30 { leader } => {
                solve_in_powers(&alpha[*leader], &beta[*leader], modulus).map(|(tau, omega)| Remainders { tau, omega })
            }
            Self::Equation31 { leader } => {
                solve_in_powers(&beta[*leader], &alpha[*leader], modulus).map(|(omega, tau)| Remainders { tau, omega })
            }
        }
    }
}

/// (30), and (31) with the roles exchanged. With `other = b_1 z + b_0` and `beta = c_2 z^2 + c_1 z + c_0` for the
/// linear `z`, one remainder is `mu_1 z + mu_2` and the other follows. Returns both, for mu_1 and for mu_2.
fn solve_in_powers<F: Field>(
    z: &Polynomial<F>,
    other: &Polynomial<F>,
    beta: &Polynomial<F>,
) -> [(Polynomial<F>, Polynomial<F>); 2] {
    let digits = |p: &Polynomial<F>| {
        let (upper, units) = p.div_rem(z);
        let (squares, linear) = upper.div_rem(z);
        [units, linear, squares].map(|digit| digit.coefficient(0))
    };
    let ([b0, b1, _], [c0, c1, c2]) = (digits(other), digits(beta));
    let in_z = |slope: F, constant: F| z.scaled(&slope) + Polynomial::constant(constant);
    let second = in_z(b0.times(&c2).over(&c0), b0.times(&c1).minus(&b1.times(&c0)).over(&c0));
    [(z.clone(), in_z(b1.negated(), b0.negated())), (Polynomial::one(), second)]
}

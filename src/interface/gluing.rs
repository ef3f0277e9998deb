//! The gluing functions of an interface: equations (3) and (6), gamma, and the degrees (17) and (18).

use crate::algebra::{Field, Polynomial, Rational, Ring, dot};
use crate::bernstein::Shape;
use crate::element::{Pair, cross};

/// The functions (3) and (6). They are polynomial in the control points, so they exist over any ring.
#[derive(Clone, Debug)]
pub(crate) struct Products<R> {
    /// det J of each element on the edge.
    pub alpha_tilde: [Polynomial<R>; 2],
    /// alpha of (3): det[dF2/du, dF1/du].
    pub twist: Polynomial<R>,
    /// |n|^2.
    pub beta: Polynomial<R>,
    /// beta_1 and beta_2.
    pub beta_side: [Polynomial<R>; 2],
    /// dF/dv.
    pub tangent: Vec<Polynomial<R>>,
}

impl<R: Ring> Products<R> {
    pub fn new(pair: &Pair<R>) -> Self {
        let tangent = pair.nets[0].tangent();
        let across = pair.nets.each_ref().map(|net| net.across(1));
        Self {
            alpha_tilde: across.each_ref().map(|w| cross(w, &tangent)),
            twist: cross(&across[1], &across[0]),
            beta: dot(&tangent, &tangent),
            // Turning both vectors by a right angle keeps their inner product.
            beta_side: across.each_ref().map(|w| dot(w, &tangent)),
            tangent,
        }
    }

    pub fn map<S: Ring>(&self, image: impl Fn(&R) -> S) -> Products<S> {
        let one = |p: &Polynomial<R>| p.map(&image);
        Products {
            alpha_tilde: self.alpha_tilde.each_ref().map(one),
            twist: one(&self.twist),
            beta: one(&self.beta),
            beta_side: self.beta_side.each_ref().map(one),
            tangent: self.tangent.iter().map(one).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Gluing<F> {
    pub shapes: [Shape; 2],
    pub products: Products<F>,
    /// gcd(alpha~_1, alpha~_2), with gamma(0) = 1.
    pub gamma: Polynomial<F>,
    /// alpha_1 and alpha_2: alpha~ over gamma.
    pub alpha: [Polynomial<F>; 2],
}

impl<F: Field> Gluing<F> {
    /// The pair must be regular, so that no alpha~ vanishes at v = 0.
    pub fn new(shapes: [Shape; 2], products: Products<F>) -> Self {
        let common = products.alpha_tilde[0].gcd(&products.alpha_tilde[1]);
        if common.is_constant() {
            return Self { shapes, gamma: common, alpha: products.alpha_tilde.clone(), products };
        }
        let gamma = common.divided(&common.coefficient(0));
        Self { shapes, alpha: products.alpha_tilde.each_ref().map(|a| a.exact_quotient(&gamma)), gamma, products }
    }

    pub fn sigma(&self, l: usize) -> i64 {
        self.shapes[l].sigma() as i64
    }

    /// The remainders of alpha_1 and alpha_2 modulo beta.
    pub fn alpha_hat(&self) -> [Polynomial<F>; 2] {
        self.alpha.each_ref().map(|a| a.rem(&self.products.beta))
    }

    /// The remainders of beta_1 and beta_2 modulo beta.
    pub fn beta_hat(&self) -> [Polynomial<F>; 2] {
        self.products.beta_side.each_ref().map(|b| b.rem(&self.products.beta))
    }

    /// Both of those, as one nonzero factor times each of these. The tests of a case need no more.
    pub fn scaled_hats(&self) -> (F, [Polynomial<F>; 2], [Polynomial<F>; 2]) {
        let ([a_1, a_2], [b_1, b_2]) = (&self.alpha, &self.products.beta_side);
        let (factor, [a_1, a_2, b_1, b_2]) = F::polynomial_remainders([a_1, a_2, b_1, b_2], &self.products.beta);
        (factor, [a_1, a_2], [b_1, b_2])
    }

    /// d_tau - d, by (17).
    pub fn tau_offset(&self) -> i64 {
        let side = |l: usize| self.sigma(l) - self.products.beta_side[l].deg();
        side(0).min(side(1)).min(-self.products.beta.deg()) - 1
    }

    /// d_omega - d, by (18).
    pub fn omega_offset(&self) -> i64 {
        let side = |l: usize| self.sigma(l) - self.alpha[l].deg();
        side(0).min(side(1)) - 1
    }

    /// D_0 of (14): the coefficients that the interface does not touch.
    pub fn interior_count(&self, degree: usize) -> usize {
        let one = |shape: &Shape| match shape {
            Shape::Triangle => degree * (degree - 1) / 2,
            Shape::Quad => (degree - 1) * (degree + 1),
        };
        self.shapes.iter().map(one).sum()
    }
}

impl Gluing<Rational> {
    /// D_0 as a polynomial in d.
    pub fn interior_polynomial(&self) -> Polynomial {
        let one = |shape: Shape| match shape {
            Shape::Triangle => Polynomial::from_integers(&[0, -1, 1]).divided(&2.into()),
            Shape::Quad => Polynomial::from_integers(&[-1, 0, 1]),
        };
        one(self.shapes[0]) + one(self.shapes[1])
    }
}

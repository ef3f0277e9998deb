//! Special pairs on purpose. A recipe chooses the gluing functions first, and solves for dF/du on the edge.
//!
//! Modulo beta, beta_l is a constant times `beta' alpha~_l`. So Lemma 9 applies exactly if alpha_1-hat and
//! alpha_2-hat are proportional, or gamma is a multiple of beta' (possibly zero) modulo beta.

use super::draw::Draw;
use crate::algebra::{Integer, Polynomial, Ring, dot};
use crate::bernstein::Shape;
use crate::element::cross;
use crate::interface::EdgeCase;

type Poly = Polynomial<Integer>;

/// dF/dv, and dF_l/du of both elements, on the edge.
pub(super) struct Frame {
    pub tangent: [Poly; 2],
    pub across: [[Poly; 2]; 2],
}

/// The form of the common factor of the alpha~_l.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Factor {
    Free,
    /// beta' plus a multiple of beta.
    Derivative,
    /// A multiple of beta.
    Beta,
}

/// How the two elements are tied to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Tie {
    None,
    /// On a line: b = 0. On a parabola: both alpha_l-hat are constants.
    Constant,
    /// On a line: b is a multiple of a. On a parabola: both alpha_l-hat are multiples of one linear polynomial.
    Proportional,
}

/// A way to build pairs of degree 1 or 2 that fall, almost surely, into one stratum.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub shapes: [Shape; 2],
    degree: usize,
    case: EdgeCase,
    factor: Factor,
    factor_degree: usize,
    alpha_degrees: [usize; 2],
    tie: Tie,
}

impl Recipe {
    pub fn all(shapes: [Shape; 2], degree: usize) -> Vec<Self> {
        let mut all = Vec::new();
        for &case in &EdgeCase::ALL[..if degree == 1 { 1 } else { 3 }] {
            let room = shapes.map(|shape| degree - 1 + shape.sigma() + usize::from(case == EdgeCase::Parabola));
            let factors: &[(Factor, usize)] = match case {
                EdgeCase::Uniform => &[(Factor::Free, 0)],
                EdgeCase::NonUniform => &[(Factor::Free, 0), (Factor::Beta, 1)],
                EdgeCase::Parabola => &[(Factor::Free, 0), (Factor::Derivative, 1), (Factor::Beta, 2)],
            };
            let with_degrees =
                factors.iter().flat_map(|&(factor, least)| (least..=room[0].min(room[1])).map(move |n| (factor, n)));
            for (factor, factor_degree) in with_degrees {
                let degrees =
                    (0..=room[0] - factor_degree).flat_map(|a| (0..=room[1] - factor_degree).map(move |b| [a, b]));
                let ties = &[Tie::None, Tie::Constant, Tie::Proportional][..if degree == 1 { 1 } else { 3 }];
                all.extend(degrees.flat_map(|alpha_degrees| {
                    ties.iter().map(move |&tie| Self {
                        shapes,
                        degree,
                        case,
                        factor,
                        factor_degree,
                        alpha_degrees,
                        tie,
                    })
                }));
            }
        }
        all
    }

    /// `None` if the numbers drawn make a det J that may vanish on the edge.
    pub fn frame(&self, draw: &mut Draw) -> Option<Frame> {
        if self.case == EdgeCase::Parabola { self.on_parabola(draw) } else { Some(self.on_line(draw)) }
    }

    /// `dF_l/du = A_l n + B_l e` along the direction e, with `A_l` a multiple of alpha_l.
    fn on_line(&self, draw: &mut Draw) -> Frame {
        let e = [draw.integer(), draw.positive()];
        let rho = draw.positive_polynomial(usize::from(self.case == EdgeCase::NonUniform));
        let common = match self.factor {
            Factor::Beta => draw.positive_polynomial(self.factor_degree - 1) * &rho,
            _ => draw.positive_polynomial(self.factor_degree),
        };
        let multiple = if self.tie == Tie::Proportional { draw.nonzero() } else { Integer::zero() };
        let top = |l: usize| self.degree - 1 + self.shapes[l].sigma();
        let lift = (top(0) - self.alpha_degrees[0]).min(top(1) - self.alpha_degrees[1]);
        let across = [0, 1].map(|l| {
            let alpha = draw.positive_polynomial(self.alpha_degrees[l]).scaled(&Integer::from([1, -1][l]));
            let tangential = match (self.tie, self.case) {
                (Tie::None, _) => draw.polynomial(top(l) + 1),
                (_, EdgeCase::Uniform) => draw.polynomial(top(l)) + alpha.scaled(&multiple).shifted(lift),
                _ => draw.polynomial(top(l)) * &rho + alpha.scaled(&multiple),
            };
            let normal = alpha * &common;
            [normal.scaled(&e[1]) + tangential.scaled(&e[0]), tangential.scaled(&e[1]) - normal.scaled(&e[0])]
        });
        Frame { tangent: e.each_ref().map(|x| rho.scaled(x)), across }
    }

    /// With `dF/dv = s + c v`, the field `p s + (p v - alpha~) c` has det J = det[s, c] alpha~ for every p.
    fn on_parabola(&self, draw: &mut Draw) -> Option<Frame> {
        let (start, change) = ([draw.integer(), draw.positive()], [draw.nonzero(), draw.integer()]);
        if cross(&start, &change).is_zero() {
            return None;
        }
        let tangent = [0, 1].map(|c| Polynomial::new(vec![start[c].clone(), change[c].clone()]));
        let beta = dot(&tangent, &tangent);
        let multiple_of_beta = |draw: &mut Draw, degree: usize| {
            degree.checked_sub(2).map_or_else(Poly::zero, |n| draw.positive_polynomial(n) * &beta)
        };
        let common = positive_on_edge(match self.factor {
            Factor::Free => draw.positive_polynomial(self.factor_degree),
            Factor::Derivative => beta.derivative() + multiple_of_beta(draw, self.factor_degree),
            Factor::Beta => multiple_of_beta(draw, self.factor_degree),
        })?;
        let zeta = draw.positive_polynomial(usize::from(self.tie == Tie::Proportional));
        let mut side = |l: usize| {
            let degree = self.alpha_degrees[l];
            let alpha = match self.tie {
                Tie::None => draw.positive_polynomial(degree),
                _ if degree >= 2 => positive_on_edge(zeta.scaled(&draw.integer()) + multiple_of_beta(draw, degree))?,
                _ if zeta.degree() == Some(degree) => zeta.scaled(&draw.positive()),
                _ => return None,
            };
            let (alpha_tilde, top) = ((alpha * &common).scaled(&Integer::from([1, -1][l])), 1 + self.shapes[l].sigma());
            // The leading term of p keeps the degree of the field within that of the element.
            let p = alpha_tilde.truncated(top + 1).coefficients().iter().skip(1).cloned().collect();
            let p = Polynomial::new(p) + draw.polynomial(top);
            let q = p.shifted(1) - alpha_tilde;
            Some([0, 1].map(|c| p.scaled(&start[c]) + q.scaled(&change[c])))
        };
        Some(Frame { across: [side(0)?, side(1)?], tangent })
    }
}

/// The polynomial or its negative, if its Bernstein coefficients show that one of them is positive on [0, 1].
pub(super) fn positive_on_edge(p: Poly) -> Option<Poly> {
    let p = if p.coefficient(0).is_negative() { -p } else { p };
    p.to_scaled_bernstein(p.degree()?).iter().all(|c| c.sign().is_gt()).then_some(p)
}

/// A special frame for elements of any degrees: `dF/dv = rho t` and `dF_l/du = g W_l + B_l t`, all of random degrees.
pub(super) fn factored_frame(shapes: [Shape; 2], degrees: [usize; 2], draw: &mut Draw) -> Option<Frame> {
    let tops = [0, 1].map(|l| degrees[l] - 1 + shapes[l].sigma());
    let tangent_degree = draw.up_to(degrees[0].min(degrees[1]) - 1);
    let (rho_degree, common_degree) = (draw.up_to(tangent_degree), draw.up_to(tops[0].min(tops[1])));
    let (rho, common) = (draw.positive_polynomial(rho_degree), draw.positive_polynomial(common_degree));
    // Both vectors stay within 45 degrees of their own axis, so that they cross.
    let leaning = |draw: &mut Draw, degree: usize| {
        let (plus, minus) = (draw.positive_polynomial(degree), draw.positive_polynomial(degree));
        [&plus + &minus, plus - minus]
    };
    let [up, aside] = leaning(draw, tangent_degree - rho_degree);
    let t = [aside, up];
    let across = [0, 1].map(|l| {
        let (own_degree, terms) =
            (draw.up_to(tops[l] - common_degree), draw.up_to(tops[l] + 1 + rho_degree - tangent_degree));
        let (own, along) = (leaning(draw, own_degree), draw.polynomial(terms));
        [0, 1].map(|c| (&own[c] * &common).scaled(&Integer::from([1, -1][l])) + &along * &t[c])
    });
    let tangent = t.map(|t| t * &rho);
    across.iter().all(|w| positive_on_edge(cross(w, &tangent)).is_some()).then_some(Frame { tangent, across })
}

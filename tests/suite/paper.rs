//! What Examples 1 to 5 of Grošelj, Kapl, Knez, Takacs and Vitrih (2024) print.

use isoglue::{Basis, BasisKind, Polynomial, Rational, Ring, Splines};
use serde_json::Value;

use crate::support::*;

struct Example(Value);

impl Example {
    fn new(arguments: &str) -> Self {
        Self(Folder::new().json(&format!("classify paper/{arguments}"))["interfaces"][0].take())
    }

    fn one(&self, key: &str) -> Polynomial {
        poly_from_json(&self.0[key])
    }

    fn all(&self, key: &str) -> Vec<Polynomial> {
        self.0[key].as_array().unwrap().iter().map(poly_from_json).collect()
    }

    /// The alpha_l or their remainders for the multiple of gamma that the paper takes.
    fn rescaled(&self, key: &str, gamma: &Polynomial) -> Vec<Polynomial> {
        let scale = Polynomial::new(vec![gamma.coefficients()[0].clone()]);
        assert_eq!(&(self.one("gamma") * &scale), gamma);
        self.all(key).iter().map(|p| p.div_rem(&scale).0).collect()
    }

    fn branch(&self) -> (&str, &str, i64) {
        (
            self.0["branch"].as_str().unwrap(),
            self.0["subcase"].as_str().unwrap_or(""),
            self.0["d_omega_minus_d"].as_i64().unwrap(),
        )
    }
}

#[test]
fn example1_generic() {
    let example = Example::new("example1-generic");
    assert_eq!(example.one("beta"), poly("1/4", &[5, -4, 4]));
    assert_eq!(example.all("alpha_tilde"), [poly("1/10", &[12, -11, 14]), poly("1/15", &[-17, -22, 31, -10])]);
    assert_eq!(example.all("beta_l"), [poly("1/10", &[1, 4]), poly("1/30", &[-32, 79, -6, -8])]);
    let (alpha, beta) = (example.rescaled("alpha_hat", &poly("1", &[1])), example.all("beta_hat"));
    assert_eq!(alpha, [poly("1/20", &[-11, 6]), poly("1/60", &[-173, 46])]);
    assert_eq!(beta, [poly("1/10", &[1, 4]), poly("1/60", &[-29, 150])]);
    assert_eq!(&alpha[1] * &beta[0] - &alpha[0] * &beta[1], poly("-133/300", &[1]) * example.one("beta"));
    assert_eq!((example.all("tau_hat"), example.all("omega_hat")), (alpha, beta.into_iter().map(|p| -p).collect()));
    assert_eq!(example.branch(), ("lemma8", "", -3));
}

#[test]
fn example1_on_the_line_of_lemma9() {
    let example = Example::new("example1-generic --set x2=-1/3 --set 'y2=(154 - 225*x2)/300'");
    for key in ["alpha_hat", "beta_hat"] {
        assert_eq!(example.all(key)[1], poly("-25/2 * -1/3", &[1]) * &example.all(key)[0]);
    }
    assert_eq!(example.branch(), ("lemma9", "eq30", -3));
}

#[test]
fn example1_with_a_common_linear_factor() {
    let (first, second, gamma) = (Example::new("example1-eq36"), Example::new("example1-eq37"), poly("1", &[2, 1]));
    assert_eq!(first.rescaled("alpha_hat", &gamma), [poly("1/50", &[31, -6]), poly("1/60", &[-61, 10])]);
    assert_eq!(first.all("beta_hat"), [poly("1/50", &[51, -76]), poly("1/30", &[-53, 75])]);
    assert_eq!(second.rescaled("alpha_hat", &gamma), [poly("1/50", &[31, -6]), poly("-1/36", &[31, -6])]);
    assert_eq!(second.all("beta_hat"), [poly("1/50", &[51, -76]), poly("-1/36", &[51, -76])]);
    assert_eq!([first.branch(), second.branch()], [("lemma8", "", -2), ("lemma9", "eq30", -2)]);
}

#[test]
fn example1_with_a_common_quadratic_factor() {
    let example = Example::new("example1-eq38");
    assert_eq!(
        example.rescaled("alpha_l", &example.all("alpha_tilde")[0]),
        [poly("1", &[1]), poly("1/90", &[-85, 13])]
    );
    assert_eq!(example.all("beta_hat"), [poly("1/10", &[1, 4]), poly("-1/36", &[6, 11])]);
    assert_eq!(example.branch(), ("lemma8", "", -1));
    let example = Example::new("example1-gamma-is-beta");
    assert_eq!(example.rescaled("alpha_l", &example.one("beta")), [poly("6/5", &[1]), poly("-4/75", &[17, 1])]);
    assert!(example.all("beta_hat").iter().chain(&example.all("omega_hat")).all(Ring::is_zero));
    assert_eq!(example.branch(), ("lemma9", "beta-zero", -1));
}

#[test]
fn example2() {
    let (example, rho) = (Example::new("example2-generic"), poly("2/3", &[1, 1]));
    let in_rho = |slope: &str, constant: &str| poly(slope, &[1]) * &rho + poly(constant, &[1]);
    assert_eq!(example.one("beta"), poly("4/9", &[1, 2, 1]));
    assert_eq!(example.rescaled("alpha_l", &rho), [poly("1/2", &[2, 1]), poly("1/15", &[-20, 10, -11])]);
    assert_eq!(example.all("beta_l"), [poly("2/15", &[-3, 13]) * &rho, poly("-2/15", &[3, -16, 10]) * &rho]);
    assert_eq!(example.rescaled("alpha_hat", &rho), [in_rho("3/4", "1/2"), in_rho("16/5", "-41/15")]);
    assert_eq!(example.all("beta_hat"), [in_rho("-32/15", "0"), in_rho("-58/15", "0")]);
    assert_eq!((example.branch(), example.all("tau_hat")), (("prop5-1", "", -2), vec![rho.clone()]));

    let dashed = Example::new("example2-dashed");
    assert_eq!(dashed.all("tau_hat"), [rho.clone(), poly("1/3", &[1])]);
    assert_eq!(dashed.all("omega_hat"), [Polynomial::zero(), poly("64/45", &[1, 1])]);
    assert_eq!([dashed.branch(), Example::new("example2-eq40").branch()], [("prop5-2", "", -2), ("prop5-1", "", -1)]);
    let last = Example::new("example2-eq41");
    assert_eq!(last.rescaled("tau_hat", &last.one("beta"))[1], poly("9/8", &[1]));
    assert_eq!(last.branch(), ("prop5-2", "uncoupled", -1));
}

#[test]
fn example3() {
    assert_eq!(Example::new("example3-generic").one("beta"), poly("1", &[1]));
    // The printed polynomial, solved for y2.
    let root = "y2=(86/15 - 4*x1 + 4*x2 - 82/15*y1 - 8*x2*y1) / (6 - 8*x1)";
    assert_eq!(Example::new(&format!("example3-generic --set x1=2/5,y1=0 --set '{root}'")).branch().0, "prop3-2");
    assert_eq!(
        Example::new(&format!("example3-generic --set x1=2/5,y1=0 --set '{root} + 1e-30'")).branch().0,
        "prop3-1"
    );
}

/// Applies each functional that a label names to each function, and expects the identity.
pub fn assert_dual(basis: &Basis) {
    for functional in basis.functions().iter().map(|function| function.label()).filter(|label| !label.starts_with("mu"))
    {
        let (name, at) = functional.trim_end_matches(')').rsplit_once('(').unwrap();
        let order = name
            .split_once("^(")
            .map_or(name.matches('\'').count(), |(_, order)| order.trim_end_matches(')').parse().unwrap());
        for function in basis.functions() {
            let trace = function.trace().unwrap();
            let polynomial = if name.starts_with("theta") { &trace.theta } else { &trace.omega };
            let value = (0..order).fold(polynomial.clone(), |p, _| p.derivative()).evaluate(&q(at));
            assert_eq!(
                value,
                Rational::from(i64::from(function.label() == functional)),
                "{functional} of {}",
                function.label()
            );
        }
    }
}

fn hermite_labels(name: &str, degree: usize) -> String {
    let basis = Splines::new(&builtin(name), degree).kind(BasisKind::Hermite).without_interior().basis().unwrap();
    assert_dual(&basis);
    basis.functions().iter().map(|function| function.label()).collect::<Vec<_>>().join(" ")
}

#[test]
fn example4() {
    let even = "theta(0) theta'(0) theta(1) theta'(1) omega(0) omega(1) theta(1/2) omega(1/3) omega(2/3) mu_1 mu_2";
    let odd = "theta(0) theta'(0) theta''(0) theta(1) theta'(1) theta''(1) omega(0) omega'(0) omega(1) omega'(1) omega(1/2) mu_1 mu_2";
    assert_eq!([6, 7].map(|degree| hermite_labels("paper/example1-generic", degree)), [even, odd]);
    // By (25), the remainder of tau is mu_1 alpha_1-hat + mu_2 alpha_2-hat.
    let basis = Splines::new(&builtin("paper/example1-generic"), 6).without_interior().basis().unwrap();
    let remainders: Vec<Polynomial> = basis
        .functions()
        .iter()
        .map(|function| function.trace().unwrap().theta.derivative().div_rem(&poly("1/4", &[5, -4, 4])).1)
        .collect();
    assert!(remainders[..9].iter().all(Ring::is_zero));
    assert_eq!(remainders[9..], [poly("1/20", &[-11, 6]), poly("1/60", &[-173, 46])]);
}

#[test]
fn example5() {
    assert!(
        hermite_labels("paper/example1-eq36", 6).ends_with("theta(1/2) omega(1/3) omega(1/2) omega(2/3) mu_1 mu_2")
    );
    assert!(hermite_labels("paper/example1-eq36", 7).ends_with("omega'(1) omega(1/3) omega(1/2) mu_1 mu_2"));
    assert_eq!(hermite_labels("paper/example1-eq38", 9).split(' ').count(), 2 * 9 + 1);
}

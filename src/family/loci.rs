//! The equations of each special situation of a quadratic pair, with the branch and the dimension there.

use std::sync::Arc;

use super::Family;
use super::system::System;
use super::tests_of_pair::{InV, Tests};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, Result};
use crate::interface::{Branch, EdgeCase, Interface};
use crate::limits;

/// Where the equations hold, no assumption vanishes and the pair is regular, it has this branch and dimension.
#[derive(Clone, Debug)]
pub(crate) struct Locus {
    pub condition: String,
    pub equations: Vec<Multivariate>,
    pub assumptions: Vec<Multivariate>,
    pub branch: Branch,
    pub gamma_degree: usize,
    /// The dimension is `D0 + 2d` plus this.
    pub excess: i64,
}

pub(crate) struct Loci {
    /// It has no equations, and holds for every regular pair that is on none of the special loci.
    pub generic: Locus,
    pub special: Vec<Locus>,
    /// D0 as a polynomial in d.
    pub interior: Polynomial,
}

/// A walk through the paper's tests at a general point of one locus.
struct Walk<'a> {
    tests: &'a Tests,
    system: System,
    assumptions: Vec<Multivariate>,
    /// Parts of the locus on which a test came out otherwise, to be walked by themselves.
    split_off: Vec<System>,
}

/// The answers of a walk.
struct Verdict {
    branch: Branch,
    /// M, and the element whose alpha~ attains it.
    top: (i64, usize),
    gamma: Arc<InV>,
    gamma_degree: usize,
}

impl Walk<'_> {
    /// The first of the polynomials that is not zero on the whole locus. From then on it is assumed nonzero.
    fn first_nonzero(&mut self, candidates: &[Multivariate]) -> Option<usize> {
        let constant = candidates.iter().position(|p| p.is_constant() && !p.is_zero());
        let found = constant.or_else(|| candidates.iter().position(|p| !self.system.forces_zero(p)))?;
        self.assume(&candidates[found]);
        Some(found)
    }

    fn assume(&mut self, polynomial: &Multivariate) {
        for k in 0..self.system.equations.len() {
            let common = self.system.equations[k].gcd(polynomial);
            if !common.is_constant() && common != self.system.equations[k] {
                let mut part = self.system.clone();
                self.system.equations[k] =
                    std::mem::replace(&mut part.equations[k], common.clone()).exact_quotient(&common);
                self.split_off.push(part);
            }
        }
        // An assumption that follows from the others is not worth stating.
        let reduced = self.system.without_known_factors(polynomial);
        if !reduced.is_constant() {
            for factor in reduced.evident_factors() {
                self.assumptions
                    .extend((!self.system.with_equations([factor.clone()]).is_empty()).then(|| factor.clone()));
                self.system.nonzero.push(factor);
            }
        }
    }

    fn is_zero(&mut self, polynomial: Multivariate) -> bool {
        self.first_nonzero(&[polynomial]).is_none()
    }

    /// `None` if no regular pair lies on the locus.
    fn classify(&mut self) -> Option<Verdict> {
        let tests = self.tests;
        let case = match self.is_zero(tests.curvature()) {
            false => EdgeCase::Parabola,
            true if self.first_nonzero(&tests.acceleration()).is_some() => EdgeCase::NonUniform,
            true => EdgeCase::Uniform,
        };
        if case != EdgeCase::Uniform {
            // A sum of squares of reals that are not both zero.
            self.system.nonzero.push(tests.products.beta.coefficient(2));
        }
        let top @ (excess, leader) =
            tests.excesses().find_map(|excess| Some((excess, self.first_nonzero(&tests.tops(excess))?)))?;
        let [m, n] = tests.degrees(excess);
        let gamma_degree =
            (0..=m.min(n)).find(|&k| !self.is_zero(tests.subresultant(excess, k, leader).coefficient(k)))?;
        let gamma =
            if gamma_degree == 0 { Arc::new(InV::one()) } else { tests.subresultant(excess, gamma_degree, leader) };
        let branch = match case {
            EdgeCase::Uniform if self.is_zero(tests.proposition3(excess)) => Branch::Proposition3Part2,
            EdgeCase::Uniform => Branch::Proposition3Part1,
            EdgeCase::NonUniform if self.first_nonzero(&tests.proposition5(&gamma)).is_none() => {
                Branch::Proposition5Part2
            }
            EdgeCase::NonUniform => Branch::Proposition5Part1,
            EdgeCase::Parabola => {
                let both = tests.lemma9(&gamma);
                let vanishes =
                    both.iter().any(|p| self.system.forces_zero(p)) || both.into_iter().any(|p| self.is_zero(p));
                if vanishes { Branch::Lemma9 } else { Branch::Lemma8 }
            }
        };
        (!self.system.is_empty()).then_some(Verdict { branch, top, gamma, gamma_degree })
    }
}

/// A special situation: its words, its equations, and what must not vanish for the words to hold.
struct Situation(String, Vec<Multivariate>, Vec<Multivariate>);

/// The situations in which a part (1), or Lemma 8, gives way.
fn determinants(tests: &Tests, verdict: &Verdict) -> Vec<(&'static str, Vec<Multivariate>)> {
    match verdict.branch {
        Branch::Proposition3Part1 => {
            vec![("the determinant of Proposition 3 vanishes", vec![tests.proposition3(verdict.top.0)])]
        }
        Branch::Proposition5Part1 => {
            vec![("the determinant of Proposition 5 vanishes", tests.proposition5(&verdict.gamma))]
        }
        Branch::Lemma8 => tests.lemma9(&verdict.gamma).map(|p| ("Lemma 9 replaces Lemma 8", vec![p])).into(),
        _ => Vec::new(),
    }
}

fn situations(tests: &Tests, generic: &Verdict) -> Vec<Situation> {
    let (case, (excess, leader)) = (generic.branch.case(), generic.top);
    let mut all = Vec::new();
    all.extend(
        (case == EdgeCase::Parabola)
            .then(|| Situation("the edge becomes straight".into(), vec![tests.curvature()], Vec::new())),
    );
    all.extend(
        (case != EdgeCase::Uniform)
            .then(|| Situation("the edge becomes uniform".into(), tests.acceleration().into(), Vec::new())),
    );
    let [m, n] = tests.degrees(excess);
    for degree in generic.gamma_degree + 1..=m.min(n) {
        // The subresultant below is a multiple of the generic gamma, so its top coefficients decide.
        let below = tests.subresultant(excess, degree - 1, leader);
        let equations = (generic.gamma_degree..degree).map(|power| below.coefficient(power)).collect();
        let leaders: &[usize] = if degree == m && m == n { &[] } else { &[leader] };
        let exactly = leaders.iter().map(|&l| tests.subresultant(excess, degree, l).coefficient(degree)).collect();
        all.push(Situation(format!("alpha~_1 and alpha~_2 share a factor of degree {degree}"), equations, exactly));
    }
    let beta_top = tests.products.beta.coefficient(2);
    all.extend(
        (case != EdgeCase::Uniform)
            .then(|| Situation("beta divides both alpha~_l".into(), tests.remainders().concat(), vec![beta_top])),
    );
    for lower in tests.excesses().filter(|&lower| lower < excess) {
        let equations = (lower + 1..=excess).flat_map(|higher| tests.tops(higher)).collect();
        all.push(Situation(format!("the degrees of the alpha~_l drop by {}", excess - lower), equations, Vec::new()));
    }
    all.extend(
        determinants(tests, generic)
            .into_iter()
            .map(|(words, equations)| Situation(words.into(), equations, Vec::new())),
    );
    all
}

/// The parts of a locus that common factors and contents show, each simplified.
fn components(system: System) -> Vec<System> {
    let Some(system) = system.simplified() else { return Vec::new() };
    let with = |equations: Vec<Multivariate>| System { equations, nonzero: system.nonzero.clone() };
    let common = system.equations.iter().fold(Multivariate::zero(), |common, p| common.gcd(p));
    if system.equations.len() > 1 && !common.is_constant() {
        let rest = with(system.equations.iter().map(|p| p.exact_quotient(&common)).collect()).with_nonzero(&common);
        return [with(vec![common]), rest].into_iter().flat_map(components).collect();
    }
    match &system.equations[..] {
        [] => Vec::new(),
        [only] => only.evident_factors().into_iter().map(|factor| with(vec![factor])).collect(),
        _ => vec![system],
    }
}

pub(crate) fn loci(family: &Family) -> Result<Loci> {
    let edge = family
        .mesh
        .only_interface()
        .ok_or_else(|| Error::new("loci are for two elements with one interface", "use `isoglue sweep` on a mesh"))?;
    let pair = family.pair(edge);
    if pair.geometry_degree() > 2 {
        return Err(Error::new(
            "loci follow the paper's cases, which need a geometry degree of at most 2",
            "use `isoglue sweep`",
        ));
    }
    let tests = Tests::new(&pair);
    check_size(&tests, family.names.len())?;
    let regular = System {
        equations: Vec::new(),
        nonzero: tests.corner_jacobians().into_iter().chain([family.denominator.clone()]).collect(),
    };
    let walk = |system: System, assumptions: Vec<Multivariate>| Walk {
        tests: &tests,
        system,
        assumptions,
        split_off: Vec::new(),
    };
    let locus = |condition: &str, walk: &Walk, verdict: &Verdict| Locus {
        condition: condition.into(),
        equations: walk.system.equations.clone(),
        assumptions: walk.assumptions.clone(),
        branch: verdict.branch,
        gamma_degree: verdict.gamma_degree,
        excess: verdict.gamma_degree as i64 - verdict.top.0 + verdict.branch.kappa() as i64,
    };
    let mut general = walk(regular.clone(), Vec::new());
    let generic = general.classify().expect("the family has a regular member");
    let (mut open, mut special) = (std::collections::VecDeque::from(situations(&tests, &generic)), Vec::<Locus>::new());
    while let Some(Situation(words, equations, nonzero)) = open.pop_front() {
        let assumed = nonzero.iter().fold(regular.with_equations(equations), |system, p| system.with_nonzero(p));
        let mut parts = components(assumed);
        parts.reverse();
        while let Some(part) = parts.pop() {
            // Everything that narrowed the part is assumed again, so that it is stated where it is needed.
            let mut here = walk(regular.with_equations(part.equations.clone()), Vec::new());
            if part.is_empty() {
                continue;
            }
            part.nonzero.iter().filter(|p| !regular.nonzero.contains(p)).for_each(|p| here.assume(p));
            let verdict = here.classify();
            parts.append(&mut here.split_off);
            let Some(verdict) = verdict else { continue };
            let found = locus(&words, &here, &verdict);
            if verdict.branch.case() != generic.branch.case()
                && words.starts_with("the edge")
                && !words.contains(" and ")
            {
                let nested = determinants(&tests, &verdict).into_iter();
                open.extend(nested.map(|(more, equations)| {
                    Situation(
                        format!("{words} and {more}"),
                        [found.equations.clone(), equations].concat(),
                        here.assumptions.clone(),
                    )
                }));
            }
            if !special.iter().any(|known| {
                known.equations == found.equations && known.condition.split(" by ").next() == words.split(" by ").next()
            }) {
                special.push(found);
            }
        }
    }
    let interior = Interface::new(&family.mesh.pair(edge)).gluing.interior_polynomial();
    Ok(Loci { generic: Locus { assumptions: Vec::new(), ..locus("generic", &general, &generic) }, special, interior })
}

/// Refuses a family whose resultant, the largest polynomial here, could have too many terms.
fn check_size(tests: &Tests, parameters: usize) -> Result<()> {
    let [first, second] = &tests.products.alpha_tilde;
    let in_parameters = |p: &InV| p.coefficients().iter().map(Multivariate::total_degree).max().unwrap_or(0) as u64;
    let degree = in_parameters(first) * second.deg().max(0) as u64 + in_parameters(second) * first.deg().max(0) as u64;
    limits::RESULTANT_TERMS.check((1..=parameters as u64).fold(1, |terms, k| terms * (degree + k) / k))
}

//! Polynomial equations and inequations, and whether they have a solution over the complex numbers.
//!
//! Variables are eliminated one at a time by pseudo-division, with a split wherever a leading coefficient may
//! vanish (Seidenberg, 1956). A verdict of "no solution" is a proof. Where the work would be too great there is
//! no verdict, and callers then keep an assumption that a proof would have spared.

use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Ring};

#[derive(Clone, Debug, Default)]
pub(super) struct System {
    pub equations: Vec<Multivariate>,
    pub nonzero: Vec<Multivariate>,
}

/// What is left of the work that one question may take, in products of terms.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.0 = self.0.checked_sub(work + 100)?;
        Some(())
    }

    fn remainder(&mut self, dividend: &Multivariate, divisor: &Multivariate, variable: usize) -> Option<Multivariate> {
        let (mut rest, powers) = (dividend.in_powers_of(variable), divisor.in_powers_of(variable));
        let terms = |p: &Polynomial<Multivariate>| p.coefficients().iter().map(Multivariate::term_count).sum::<usize>();
        while rest.deg() >= powers.deg() {
            self.spend(terms(&rest) * terms(&powers))?;
            rest = rest.scaled(&powers.leading())
                - powers.scaled(&rest.leading()).shifted((rest.deg() - powers.deg()) as usize);
        }
        // The gcds that follow cost about as much as a dense polynomial of these degrees has terms, many times over.
        let remainder = Multivariate::from_powers_of(variable, &rest);
        self.spend(remainder.variables().map(|k| remainder.degree_in(k) + 1).product::<usize>().saturating_mul(4))
            .map(|()| remainder)
    }
}

impl System {
    pub fn with_equations(&self, equations: impl IntoIterator<Item = Multivariate>) -> Self {
        Self { equations: self.equations.iter().cloned().chain(equations).collect(), nonzero: self.nonzero.clone() }
    }

    pub fn with_nonzero(&self, polynomial: &Multivariate) -> Self {
        Self { equations: self.equations.clone(), nonzero: self.nonzero.iter().chain([polynomial]).cloned().collect() }
    }

    /// The square-free part of a polynomial, less the factors that an inequation has.
    pub fn without_known_factors(&self, polynomial: &Multivariate) -> Multivariate {
        self.nonzero.iter().fold(polynomial.square_free(), |rest, p| rest.exact_quotient(&rest.gcd(p)))
    }

    /// The same solutions, with square-free equations that share no factor with an inequation.
    /// `None` if that already shows that there are none.
    pub fn tidied(mut self) -> Option<Self> {
        if self.nonzero.iter().any(Ring::is_zero) {
            return None;
        }
        self.nonzero.retain(|p| !p.is_constant());
        self.equations.retain(|p| !p.is_zero());
        self.equations = self.equations.iter().map(|p| self.without_known_factors(p)).collect();
        self.equations.sort_by_cached_key(|p| (p.total_degree(), p.term_count(), std::cmp::Reverse(p.clone())));
        self.equations.dedup();
        (!self.equations.iter().any(Multivariate::is_constant)).then_some(self)
    }

    /// A polynomial with the same zeros among the solutions, from which the linear equations have each removed a variable.
    pub fn modulo_linear(&self, polynomial: &Multivariate) -> Multivariate {
        let remove = |rest: Multivariate, linear: &Multivariate| {
            linear
                .variables()
                .next()
                .and_then(|variable| Budget(usize::MAX).remainder(&rest, linear, variable))
                .unwrap_or(rest)
        };
        self.equations.iter().filter(|p| p.total_degree() == 1).fold(polynomial.clone(), remove)
    }

    /// As [`System::tidied`], and linear equations are also used to simplify the others.
    pub fn simplified(self) -> Option<Self> {
        let mut system = self.tidied()?;
        loop {
            let reducible = system.equations.iter().filter(|p| p.total_degree() == 1).find_map(|linear| {
                let variable = linear.variables().next()?;
                Some((
                    linear,
                    variable,
                    system.equations.iter().position(|other| other != linear && other.degree_in(variable) > 0)?,
                ))
            });
            let Some((linear, variable, k)) = reducible else { return Some(system) };
            system.equations[k] = Budget(usize::MAX).remainder(&system.equations[k], linear, variable)?;
            system = system.tidied()?;
        }
    }

    /// Whether it is proved to have no solution.
    pub fn is_empty(&self) -> bool {
        self.clone().solvability(&mut Budget(400_000)) == Some(false)
    }

    /// Whether a polynomial is proved to vanish on every solution.
    pub fn forces_zero(&self, polynomial: &Multivariate) -> bool {
        polynomial.is_zero() || (!polynomial.is_constant() && self.with_nonzero(polynomial).is_empty())
    }

    fn solvability(self, budget: &mut Budget) -> Option<bool> {
        budget.spend(self.equations.iter().map(Multivariate::term_count).sum::<usize>() * self.nonzero.len())?;
        let Some(mut system) = self.tidied() else { return Some(false) };
        // A hypersurface that no inequation's zeros contain has a point outside them all.
        if system.equations.len() <= 1 {
            return Some(true);
        }
        let choices =
            system.equations.iter().enumerate().flat_map(|(k, p)| p.variables().map(move |variable| (k, p, variable)));
        let cost = |&(_, p, variable): &(usize, &Multivariate, usize)| {
            (p.degree_in(variable), p.in_powers_of(variable).leading().total_degree(), p.term_count())
        };
        let (k, _, variable) = choices.min_by_key(cost)?;
        let pivot = system.equations.swap_remove(k);
        let powers = pivot.in_powers_of(variable);
        let leading = powers.leading();
        if system.with_nonzero(&leading).eliminate(&pivot, variable, budget)? {
            return Some(true);
        }
        let lower = Multivariate::from_powers_of(variable, &powers.truncated(pivot.degree_in(variable) - 1));
        if leading.is_constant() { Some(false) } else { system.with_equations([leading, lower]).solvability(budget) }
    }

    /// Whether this system and `pivot = 0` have a solution, where the pivot's leading coefficient is not zero.
    fn eliminate(mut self, pivot: &Multivariate, variable: usize, budget: &mut Budget) -> Option<bool> {
        for p in self.equations.iter_mut().chain(&mut self.nonzero) {
            *p = budget.remainder(p, pivot, variable)?;
        }
        if self.equations.iter().any(|p| p.degree_in(variable) > 0) {
            return self.with_equations([pivot.clone()]).solvability(budget);
        }
        // Some root of the pivot avoids the zeros of the inequations unless it divides a power of their product.
        let involved: Vec<Multivariate> = self.nonzero.extract_if(.., |p| p.degree_in(variable) > 0).collect();
        let mut power = Multivariate::one();
        for factor in involved.iter().cycle().take(involved.len() * pivot.degree_in(variable)) {
            budget.spend(power.term_count() * factor.term_count())?;
            power = budget.remainder(&power.times(factor), pivot, variable)?;
        }
        for coefficient in power.in_powers_of(variable).coefficients() {
            if self.with_nonzero(coefficient).solvability(budget)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

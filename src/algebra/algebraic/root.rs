//! The real root of a rational polynomial that is nearest to a given number.

use super::trager::rational_factors;
use super::{Definition, Extension, NumberField, Patience};
use crate::algebra::{Polynomial, Rational, RealRoot, Ring};
use crate::error::{Error, Result, excerpt};
use crate::limits;

/// As `root(x^3 - x - 1, 1.3)` names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NearestRoot {
    pub polynomial: Polynomial,
    pub near: Rational,
}

/// A real root, and its distance from the given number as the root of another polynomial.
struct Candidate {
    root: RealRoot,
    distance: RealRoot,
}

impl NearestRoot {
    pub fn value(&self) -> Result<Rational> {
        NumberField::default().adjoin(Definition::Root(self.clone()), Patience::Limited)
    }

    /// The name that an irrational root always gets: its minimal polynomial, and a short decimal that singles it out.
    fn canonical(root: &RealRoot) -> Self {
        const LEAST_PLACES: i64 = 6;
        let polynomial = root.polynomial.primitive();
        let decimal = |places: i64| {
            let unit = Rational::power_of_ten(-places);
            let near = root.rounded_down(&unit);
            let alone = polynomial.roots_between(&(&near - &unit), &(&near + &unit)).len() == 1;
            alone.then_some(near)
        };
        let near = (LEAST_PLACES..).find_map(decimal).expect("roots are apart");
        Self { polynomial, near }
    }

    /// How many real roots are smaller than that of a canonical name, which lies just above its decimal.
    pub(super) fn index(&self) -> usize {
        self.candidates(&self.polynomial).iter().filter(|candidate| candidate.root.high <= self.near).count()
    }

    /// All real roots of an irreducible factor. `near` must not be one.
    fn candidates(&self, factor: &Polynomial) -> Vec<Candidate> {
        let bound = factor.root_bound();
        let moved =
            |direction: i64| factor.composed(&Polynomial::new(vec![self.near.clone(), direction.into()])).primitive();
        let (below, above) = (moved(-1), moved(1));
        let candidate = |mut root: RealRoot| {
            while root.low < self.near && self.near < root.high {
                root.bisect();
            }
            let distance = match root.high <= self.near {
                true => {
                    RealRoot { polynomial: below.clone(), low: &self.near - &root.high, high: &self.near - &root.low }
                }
                false => {
                    RealRoot { polynomial: above.clone(), low: &root.low - &self.near, high: &root.high - &self.near }
                }
            };
            Candidate { root: RealRoot { polynomial: factor.clone(), ..root }, distance }
        };
        factor.roots_between(&bound.negated(), &bound).into_iter().map(candidate).collect()
    }

    /// The root, with the one of the irreducible factors that has it.
    fn among(&self, factors: &[Polynomial]) -> Result<RealRoot> {
        let mut candidates: Vec<Candidate> = factors.iter().flat_map(|factor| self.candidates(factor)).collect();
        candidates.sort_by(|a, b| a.distance.compare(&b.distance));
        let written = excerpt(&self.polynomial.in_variable("x"));
        match &candidates[..] {
            [] => Err(Error::new(
                format!("{written} has no real root"),
                "check its signs: only real numbers are coordinates",
            )),
            [first, second, ..] if first.distance.compare(&second.distance).is_eq() => Err(Error::new(
                format!("the root is ambiguous: two real roots of {written} are equally near to {}", self.near),
                "give a number that is nearer to the one that you mean",
            )),
            [nearest, ..] => Ok(nearest.root.clone()),
        }
    }
}

impl RealRoot {
    /// The root as a number, in a field of its own of any degree. The polynomial must be irreducible.
    pub fn value(&self) -> Rational {
        if self.polynomial.deg() == 1 {
            return -(self.polynomial.coefficient(0) / self.polynomial.leading());
        }
        let (definition, interval) =
            (Definition::Root(NearestRoot::canonical(self)), [self.low.clone(), self.high.clone()]);
        let extend = |field: NumberField, definition: &Definition| {
            field.with_root_of(&self.polynomial, &interval, definition.clone(), Patience::Endless)
        };
        NumberField::default().remembered(definition, extend).expect("only a limit refuses a number").value
    }
}

impl NumberField {
    pub(super) fn with_nearest_root(mut self, name: &NearestRoot, patience: Patience) -> Result<Extension> {
        if name.polynomial.evaluate(&name.near).is_zero() {
            return Ok(Extension { field: self, value: name.near.clone() });
        }
        let factors = rational_factors(&name.polynomial, patience)?;
        // Isolating roots is slow at a high degree, so a refusal that is certain comes first.
        patience.check(limits::FIELD_DEGREE, factors.iter().map(Polynomial::deg).min().unwrap_or(0))?;
        let root = name.among(&factors)?;
        patience.check(limits::FIELD_DEGREE, root.polynomial.deg())?;
        if root.polynomial.deg() == 1 {
            return Ok(Extension { field: self, value: root.value() });
        }
        let canonical = NearestRoot::canonical(&root);
        if canonical != *name {
            let value = self.adjoin(Definition::Root(canonical), patience)?;
            return Ok(Extension { field: self, value });
        }
        let interval = [root.low, root.high];
        let minimal = self.factor_of_irreducible(&root.polynomial, &interval, patience)?;
        self.with_root_of(&minimal, &interval, Definition::Root(canonical), patience)
    }
}

//! A real number field that grows as numbers are brought into it.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, PoisonError, RwLock};

use super::{Definition, Generator};
use crate::algebra::{Integer, Polynomial, Rational, Ring};
use crate::error::Result;
use crate::limits::{self, Limit};

/// A tower of fields, by its highest generator. The default is Q.
#[derive(Clone, Copy, Default)]
pub(crate) struct NumberField(Option<&'static Generator>);

/// Whether a field may be refused for its size. An operator cannot refuse.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Patience {
    Limited,
    Endless,
}

impl Patience {
    pub fn check(self, limit: Limit, value: impl TryInto<u64>) -> Result<()> {
        if self == Self::Limited { limit.check(value) } else { Ok(()) }
    }
}

/// A number, and the field that had to be made for it or that had it already.
#[derive(Clone)]
pub(super) struct Extension {
    pub field: NumberField,
    pub value: Rational,
}

/// Every extension so far. So the same steps give the same tower, whose numbers mix at no cost.
static EXTENSIONS: LazyLock<RwLock<HashMap<(NumberField, Definition), Extension>>> = LazyLock::new(RwLock::default);

impl NumberField {
    /// The least field that contains numbers of one tower.
    #[inline]
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Self {
        numbers.into_iter().filter_map(Integer::element).fold(Self::default(), |field, x| field.or_larger(x.field()))
    }

    /// The larger of two fields of one tower.
    #[inline]
    pub fn or_larger(self, other: Self) -> Self {
        if self.contains(other) {
            return self;
        }
        assert!(other.contains(self), "numbers are brought into one field before they are computed with");
        other
    }

    #[inline]
    pub fn is_rational(self) -> bool {
        self.0.is_none()
    }

    /// The degree over Q.
    pub fn degree(self) -> usize {
        self.0.map_or(1, |generator| generator.field_degree)
    }

    pub(super) fn top(self) -> Option<&'static Generator> {
        self.0
    }

    /// From the highest down.
    pub(super) fn generators(self) -> impl Iterator<Item = &'static Generator> {
        std::iter::successors(self.0, |generator| generator.below.0)
    }

    /// Whether the other is one of the fields of this tower.
    #[inline]
    pub fn contains(self, other: Self) -> bool {
        other.0.is_none_or(|top| self.generators().any(|own| std::ptr::eq(own, top)))
    }

    /// The same number in this tower, which grows if it must. Numbers that it had before stay as they are.
    #[inline]
    pub fn adopt(&mut self, number: &Rational) -> Result<Rational> {
        if number.is_rational() { Ok(number.clone()) } else { self.adopt_with(number, Patience::Limited) }
    }

    /// Adopts numbers in place.
    pub fn adopt_all<'a>(&mut self, numbers: impl IntoIterator<Item = &'a mut Rational>) -> Result<()> {
        for number in numbers.into_iter().filter(|number| !number.is_rational()) {
            *number = self.adopt(number)?;
        }
        Ok(())
    }

    pub(super) fn adopt_with(&mut self, number: &Rational, patience: Patience) -> Result<Rational> {
        if self.contains(number.field()) {
            return Ok(number.clone());
        }
        Ok(self.adopt_integer(number.above(), patience)? / Rational::from_integer(number.denominator().clone()))
    }

    fn adopt_integer(&mut self, number: &Integer, patience: Patience) -> Result<Rational> {
        let Some(element) = number.element().filter(|element| !self.contains(element.field())) else {
            return Ok(Rational::from_integer(number.clone()));
        };
        let coefficients =
            element.coefficients.iter().map(|c| self.adopt_integer(c, patience)).collect::<Result<_>>()?;
        let defined = match &element.generator.definition {
            Definition::SquareRoot(radicand) => {
                let radicand = self.adopt_integer(radicand, patience)?;
                self.positive_root(&radicand, patience)?
            }
            other => self.adjoin(other.clone(), patience)?,
        };
        Ok(Polynomial::new(coefficients).evaluate(&(defined * Rational::from_integer(element.generator.scale.clone()))))
    }

    /// The defined number, in this field or in one that takes its place. A radicand must lie in this field.
    pub(super) fn adjoin(&mut self, definition: Definition, patience: Patience) -> Result<Rational> {
        if let Some(generator) = self.generators().find(|generator| generator.definition == definition) {
            return Ok(generator.defined_value());
        }
        let Extension { field, value } = self.remembered(definition, |field, new| field.extension(new, patience))?;
        patience.check(limits::FIELD_DEGREE, field.degree())?;
        *self = field;
        Ok(value)
    }

    /// The extension by a number, which `extend` makes if it is the first time.
    pub(super) fn remembered(
        self,
        definition: Definition,
        extend: impl FnOnce(Self, &Definition) -> Result<Extension>,
    ) -> Result<Extension> {
        let key = (self, definition);
        if let Some(known) = EXTENSIONS.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(known.clone());
        }
        let extension = extend(self, &key.1)?;
        // Of two threads that came here at once, both take the result of the first.
        Ok(EXTENSIONS.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(extension).clone())
    }

    fn extension(self, definition: &Definition, patience: Patience) -> Result<Extension> {
        match definition {
            Definition::SquareRoot(radicand) => self.with_square_root(radicand, patience),
            Definition::Cosine(order) => self.with_cosine(*order, patience),
            Definition::Sine(order) => self.with_sine(*order, patience),
            Definition::Root(root) => self.with_nearest_root(root, patience),
        }
    }

    /// With the only root in `interval` of a polynomial that is irreducible over this field.
    pub(super) fn with_root_of(
        mut self,
        minimal: &Polynomial,
        interval: &[Rational; 2],
        definition: Definition,
        patience: Patience,
    ) -> Result<Extension> {
        let value = match minimal.monic().coefficients() {
            [constant, _] => constant.negated(),
            // People write such a number with a square root, however it was defined.
            [constant, linear, _] if constant.is_rational() && linear.is_rational() => {
                let centre = linear / Rational::from(-2);
                let offset = self.positive_root(&(centre.power(2) - constant), patience)?;
                let upper = &centre + &offset;
                if interval[0] < upper && upper < interval[1] { upper } else { centre - offset }
            }
            _ => return Ok(Generator::new(self, definition, minimal, interval).into()),
        };
        Ok(Extension { field: self, value })
    }
}

impl From<&'static Generator> for NumberField {
    fn from(generator: &'static Generator) -> Self {
        Self(Some(generator))
    }
}

impl From<&'static Generator> for Extension {
    fn from(generator: &'static Generator) -> Self {
        Self { field: generator.into(), value: generator.defined_value() }
    }
}

impl PartialEq for NumberField {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }
}

impl Eq for NumberField {}

impl Hash for NumberField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.map(std::ptr::from_ref).hash(state);
    }
}

impl std::fmt::Debug for NumberField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Q{:?}", self.generators().map(|generator| &generator.definition).collect::<Vec<_>>())
    }
}

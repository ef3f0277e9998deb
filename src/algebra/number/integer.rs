//! Integers of any length. Most are short, so those of up to 128 bits are held inline, and malachite holds the others.
//!
//! An `Integer` may also be irrational: an element of the ring that the generators of a [`NumberField`] span over Z. The
//! ring operations and the order hold for those too. Each other operation says what it does with them.

use std::borrow::{Borrow, Cow};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

use malachite_base::num::arithmetic::traits::{AddMulAssign, DivExact, DivRem, FloorSqrt, Gcd, Mod};
use malachite_base::num::logic::traits::SignificantBits;
pub(crate) use malachite_nz::integer::Integer as Long;
use malachite_nz::natural::Natural;

use super::Ring;
use crate::algebra::NumberField;
use crate::algebra::algebraic::{Boxed, Element, element, real};
use Form::{Inline, Irrational, Outside};

const ORDINARY_ONLY: &str = "an operation of Z met an irrational number";

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Integer(Form);

/// A number has one form only: it is inline exactly if it is ordinary and its size is below 2^127.
#[derive(PartialEq, Eq, Hash)]
enum Form {
    Inline(i128),
    Outside(Long),
    Irrational(Boxed),
}

impl Integer {
    #[inline]
    pub fn is_irrational(&self) -> bool {
        matches!(self.0, Irrational(_))
    }

    /// The least field of its tower that contains it.
    #[inline]
    pub fn field(&self) -> NumberField {
        self.element().map_or_else(NumberField::default, Element::field)
    }

    #[inline]
    pub(in crate::algebra) fn element(&self) -> Option<&Element> {
        if let Irrational(element) = &self.0 { Some(element) } else { None }
    }

    #[inline]
    pub(in crate::algebra) fn into_element(self) -> Result<Box<Element>, Self> {
        if let Irrational(element) = self.0 { Ok(element.into_box()) } else { Err(self) }
    }

    #[inline]
    pub(in crate::algebra) fn from_element(element: Box<Element>) -> Self {
        Self(Irrational(Boxed::new(element)))
    }

    #[inline]
    pub(crate) fn to_i128(&self) -> Option<i128> {
        if let Inline(value) = self.0 { Some(value) } else { None }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(self.to_i128()?).ok()
    }

    /// For an ordinary integer, as are all that use this: remainders, square roots and the operator `/`.
    pub fn long(&self) -> Cow<'_, Long> {
        match &self.0 {
            Inline(value) => Cow::Owned(i64::try_from(*value).map_or_else(|_| (*value).into(), Long::from)),
            Outside(value) => Cow::Borrowed(value),
            Irrational(_) => unreachable!("{ORDINARY_ONLY}"),
        }
    }

    fn into_long(self) -> Long {
        match self.0 {
            Inline(value) => value.into(),
            Outside(value) => value,
            Irrational(_) => unreachable!("{ORDINARY_ONLY}"),
        }
    }

    /// By `inline` where that applies and does not overflow, and else by `other_forms`.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        inline: impl Fn(i128, i128) -> Option<i128>,
        other_forms: impl FnOnce(&Self, &Self) -> Self,
    ) -> Self {
        match (&self.0, &other.0) {
            (Inline(a), Inline(b)) if let Some(value) = inline(*a, *b).filter(is_inline) => Self(Inline(value)),
            _ => other_forms(self, other),
        }
    }

    #[inline(never)]
    fn combine_outside(&self, other: &Self, outside: fn(&Long, &Long) -> Long) -> Self {
        outside(&self.long(), &other.long()).into()
    }

    /// A sum or a difference.
    #[inline(never)]
    fn joined(&self, other: &Self, outside: fn(&Long, &Long) -> Long, in_place: fn(&mut Self, &Self)) -> Self {
        if !self.is_irrational() && !other.is_irrational() {
            return outside(&self.long(), &other.long()).into();
        }
        let mut result = self.clone();
        element::join(&mut result, other, in_place);
        result
    }

    /// The same in place.
    #[inline(never)]
    fn join(&mut self, other: &Self, outside: impl FnOnce(&mut Long, &Long), in_place: fn(&mut Self, &Self)) {
        match self.is_irrational() || other.is_irrational() {
            true => element::join(self, other, in_place),
            false => self.update_outside(other, outside),
        }
    }

    /// Whether the number was inline, and still is after the update.
    #[inline]
    fn update_inline(&mut self, update: impl FnOnce(i128) -> Option<i128>) -> bool {
        let Inline(value) = &mut self.0 else { return false };
        update(*value).filter(is_inline).map(|new| *value = new).is_some()
    }

    #[inline(never)]
    fn update_outside(&mut self, other: &Self, update: impl FnOnce(&mut Long, &Long)) {
        let mut value = std::mem::take(self).into_long();
        update(&mut value, &other.long());
        *self = value.into();
    }

    /// The product of two words, which the processor forms at once. Only this case is worth inlining.
    #[inline]
    fn word_product(&self, other: &Self) -> Option<i128> {
        Some(i128::from(self.to_i64()?) * i128::from(other.to_i64()?))
    }

    #[inline(never)]
    fn long_product(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            Self::zero()
        } else if self.is_irrational() || other.is_irrational() {
            let mut product = Self::zero();
            element::add_product(&mut product, self, other);
            product
        } else {
            self.combine(other, i128::checked_mul, |a, b| a.combine_outside(b, |a, b| a * b))
        }
    }

    #[inline(never)]
    fn scale_long(&mut self, factor: &Self) {
        if !factor.is_one() && !self.update_inline(|value| value.checked_mul(factor.to_i128()?)) {
            match self.is_irrational() || factor.is_irrational() {
                true => element::scale(self, factor),
                false => self.update_outside(factor, |value, factor| *value *= factor),
            }
        }
    }

    #[inline(never)]
    fn add_long_product(&mut self, a: &Self, b: &Self) {
        if self.is_zero() {
            *self = a.long_product(b);
        } else if !(a.is_zero()
            || b.is_zero()
            || self.update_inline(|sum| sum.checked_add(a.to_i128()?.checked_mul(b.to_i128()?)?)))
        {
            match self.is_irrational() || a.is_irrational() || b.is_irrational() {
                true => element::add_product(self, a, b),
                false => self.update_outside(a, |sum, a| sum.add_mul_assign(a, &*b.long())),
            }
        }
    }

    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Inline(value) => value.cmp(&0),
            Outside(value) if *value < 0u32 => Ordering::Less,
            Outside(_) => Ordering::Greater,
            Irrational(_) => real::sign(self),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Inline(1))
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The binary digits of its size. For an irrational number they are those of its longest coordinate: a measure of
    /// cost, and no bound.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Inline(value) => value.unsigned_abs().significant_bits(),
            Outside(value) => value.significant_bits(),
            Irrational(element) => element.bits(),
        }
    }

    /// The greatest ordinary integer that divides both. It is not negative.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_one() || other.is_one() {
            return Self::one();
        }
        self.combine(other, |a, b| Some(inline_gcd(a.unsigned_abs(), b.unsigned_abs()) as i128), Self::long_gcd)
    }

    #[inline(never)]
    fn long_gcd(&self, other: &Self) -> Self {
        match (self.element(), other.element()) {
            (Some(element), _) => element.common_content(other),
            (_, Some(element)) => element.common_content(self),
            _ => self.combine_outside(other, |a, b| {
                // One division often settles it, and spares the general method its start.
                let (a, b) = (a.unsigned_abs_ref(), b.unsigned_abs_ref());
                let (low, high) = if a < b { (a, b) } else { (b, a) };
                if *low == 0u32 { high.into() } else { (high % low).gcd(low).into() }
            }),
        }
    }

    /// The quotient by a divisor of this number.
    pub fn exact_quotient(&self, divisor: &Self) -> Self {
        if divisor.is_one() { self.clone() } else { self.combine(divisor, inline_quotient, Self::long_exact_quotient) }
    }

    #[inline(never)]
    fn long_exact_quotient(&self, divisor: &Self) -> Self {
        match self.element() {
            _ if divisor.is_irrational() => self.checked_quotient(divisor).expect("an exact division left a remainder"),
            Some(element) => element.mapped(|c| c.exact_quotient(divisor)),
            None => self.combine_outside(divisor, |a, b| a.div_exact(b)),
        }
    }

    /// The quotient, if there is no remainder.
    pub fn checked_quotient(&self, divisor: &Self) -> Option<Self> {
        if let (Inline(a), Inline(b)) = (&self.0, &divisor.0) {
            return inline_quotient(*a, *b).filter(|quotient| quotient * b == *a).map(Self::from);
        }
        if self.is_irrational() || divisor.is_irrational() {
            return element::checked_quotient(self, divisor);
        }
        let (quotient, remainder) = (&*self.long()).div_rem(&*divisor.long());
        (remainder == 0u32).then(|| quotient.into())
    }

    pub fn floor_sqrt(&self) -> Self {
        (&*self.long()).floor_sqrt().into()
    }

    /// The remainder from 0 up to a positive modulus.
    pub fn modulo(&self, modulus: &Self) -> Self {
        self.combine(modulus, i128::checked_rem_euclid, |a, b| a.combine_outside(b, |a, b| a.mod_op(b)))
    }
}

pub(crate) fn least_common_multiple(numbers: impl IntoIterator<Item = Integer>) -> Integer {
    numbers.into_iter().fold(Integer::one(), |multiple, n| n.exact_quotient(&multiple.gcd(&n)) * multiple)
}

#[inline]
fn is_inline(value: &i128) -> bool {
    *value != i128::MIN
}

#[inline]
fn inline_quotient(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) if a != i64::MIN => Some((a / b).into()),
        _ => Some(a / b),
    }
}

/// Euclid's steps down to one word, and from there those of Stein (1967), which need no division.
fn inline_gcd(a: u128, b: u128) -> u128 {
    let (mut high, mut low) = (a.max(b), a.min(b));
    while low > u128::from(u64::MAX) {
        (high, low) = (low, high % low);
    }
    let mut a = low as u64;
    let mut b = match u64::try_from(high) {
        _ if a == 0 => return high,
        Ok(word) => word % a,
        Err(_) => (high % low) as u64,
    };
    if b == 0 {
        return low;
    }
    let twos = (a | b).trailing_zeros();
    (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        (a, b) = (a.min(b), a.abs_diff(b) >> b.wrapping_sub(a).trailing_zeros());
    }
    u128::from(a << twos)
}

impl Ring for Integer {
    #[inline]
    fn from_i64(value: i64) -> Self {
        Self(Inline(value.into()))
    }
    #[inline]
    fn is_zero(&self) -> bool {
        matches!(self.0, Inline(0))
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, i128::checked_add, |a, b| a.joined(b, |a, b| a + b, Self::increase))
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, i128::checked_sub, |a, b| a.joined(b, |a, b| a - b, Self::decrease))
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.word_product(other).map_or_else(|| self.long_product(other), |product| Self(Inline(product)))
    }
    #[inline]
    fn negated(&self) -> Self {
        -self.clone()
    }
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        if !self.update_inline(|sum| sum.checked_add(a.word_product(b)?)) {
            self.add_long_product(a, b);
        }
    }
    #[inline]
    fn increase(&mut self, other: &Self) {
        if !self.update_inline(|value| value.checked_add(other.to_i128()?)) {
            self.join(other, |value, other| *value += other, Self::increase);
        }
    }
    #[inline]
    fn decrease(&mut self, other: &Self) {
        if !self.update_inline(|value| value.checked_sub(other.to_i128()?)) {
            self.join(other, |value, other| *value -= other, Self::decrease);
        }
    }
    #[inline]
    fn scale(&mut self, factor: &Self) {
        let product = self.word_product(factor);
        if !self.update_inline(|_| product) {
            self.scale_long(factor);
        }
    }
}

impl Clone for Integer {
    #[inline]
    fn clone(&self) -> Self {
        #[inline(never)]
        fn other_forms(number: &Integer) -> Integer {
            match number.element() {
                Some(element) => Integer::from_element(Box::new(element.clone())),
                None => Integer(Outside(number.long().into_owned())),
            }
        }
        match &self.0 {
            Inline(value) => Self(Inline(*value)),
            _ => other_forms(self),
        }
    }
}

impl Default for Integer {
    #[inline]
    fn default() -> Self {
        Self::zero()
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(value: i128) -> Self {
        if is_inline(&value) { Self(Inline(value)) } else { Self(Outside(value.into())) }
    }
}

impl From<Long> for Integer {
    fn from(value: Long) -> Self {
        if value.unsigned_abs_ref().limb_count() > 2 || value.significant_bits() >= u64::from(i128::BITS) {
            return Self(Outside(value));
        }
        let mut limbs = value.unsigned_abs_ref().limbs().map(i128::from);
        let size = limbs.next().unwrap_or(0) | limbs.next().unwrap_or(0) << u64::BITS;
        Self(Inline(if value < 0u32 { -size } else { size }))
    }
}

impl From<Natural> for Integer {
    fn from(value: Natural) -> Self {
        Long::from(value).into()
    }
}

macro_rules! from_word {
    ($($word:ty),*) => {$(
        impl From<$word> for Integer {
            #[inline]
            fn from(value: $word) -> Self {
                Self(Inline(value as i128))
            }
        }
    )*};
}
from_word!(i32, i64, u16, u32, u64, usize);

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Inline(a), Inline(b)) => a.cmp(b),
            (Outside(a), Outside(b)) => a.cmp(b),
            (Outside(_), Inline(_)) => self.sign(),
            (Inline(_), Outside(_)) => other.sign().reverse(),
            (Irrational(_), _) | (_, Irrational(_)) => self.joined(other, |a, b| a - b, Self::decrease).sign(),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Integer {
    /// Rounds towards zero.
    fn truncated_quotient(&self, divisor: &Self) -> Self {
        self.combine(divisor, inline_quotient, |a, b| a.combine_outside(b, |a, b| a / b))
    }
}

super::operators!(impl[] Integer: Add add plus, Sub sub minus, Mul mul times, Div div truncated_quotient);

macro_rules! assignment {
    ($($name:ident $method:ident $by:ident),*) => {$(
        impl<T: Borrow<Integer>> $name<T> for Integer {
            #[inline]
            fn $method(&mut self, other: T) {
                self.$by(other.borrow());
            }
        }
    )*};
}
assignment!(AddAssign add_assign increase, SubAssign sub_assign decrease, MulAssign mul_assign scale);

impl Neg for Integer {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(match self.0 {
            Inline(value) => Inline(-value),
            Outside(value) => Outside(-value),
            Irrational(mut element) => {
                element.negate();
                Irrational(element)
            }
        })
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        self.negated()
    }
}

impl Shl<u64> for &Integer {
    type Output = Integer;
    fn shl(self, bits: u64) -> Integer {
        match self.0 {
            Inline(value) if self.bits() + bits < u64::from(i128::BITS) => Integer(Inline(value << bits)),
            Irrational(ref element) => element.mapped(|c| c << bits),
            _ => (&*self.long() << bits).into(),
        }
    }
}

/// Rounds down, to an ordinary integer.
impl Shr<u64> for &Integer {
    type Output = Integer;
    fn shr(self, bits: u64) -> Integer {
        match self.0 {
            Inline(value) => Integer(Inline(value >> bits.min(u64::from(i128::BITS) - 1))),
            Outside(ref value) => (value >> bits).into(),
            Irrational(_) => real::floor(self, &(&Integer::one() << bits)),
        }
    }
}

impl<T: Borrow<Integer>> std::iter::Sum<T> for Integer {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::zero(), |sum, term| sum.plus(term.borrow()))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Inline(value) => value.fmt(f),
            Outside(value) => value.fmt(f),
            Irrational(_) => super::Rational::from_integer(self.clone()).fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

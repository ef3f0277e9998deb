//! An element on the heap, whose presence in `Integer` costs the ordinary integers nothing.
//!
//! An element holds `Integer`s. With a plain box, dropping any `Integer` would be a recursive function, which is never
//! inlined, and rational input would take a tenth longer.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

use super::Element;

/// It is empty only on its way out.
#[derive(PartialEq, Eq, Hash)]
pub(in crate::algebra) struct Boxed(ManuallyDrop<Option<Box<Element>>>);

const FULL: &str = "the element is taken only when the box ends";

impl Boxed {
    #[inline]
    pub fn new(element: Box<Element>) -> Self {
        Self(ManuallyDrop::new(Some(element)))
    }

    #[inline]
    pub fn into_box(mut self) -> Box<Element> {
        self.0.take().expect(FULL)
    }
}

impl Deref for Boxed {
    type Target = Element;

    #[inline]
    fn deref(&self) -> &Element {
        self.0.as_deref().expect(FULL)
    }
}

impl DerefMut for Boxed {
    #[inline]
    fn deref_mut(&mut self) -> &mut Element {
        self.0.as_deref_mut().expect(FULL)
    }
}

impl Drop for Boxed {
    #[inline]
    fn drop(&mut self) {
        // With this convention it is known not to unwind, so callers need no code for that.
        #[cold]
        #[inline(never)]
        extern "C" fn release(_: Option<Box<Element>>) {}
        release(self.0.take());
    }
}

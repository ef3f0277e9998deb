//! The formats, and how numbers, formulas, tables and pages are set in each. Nothing here knows a result.

pub(super) mod code;
mod constants;
pub(super) mod escape;
mod grid;
pub(super) mod json;
pub(super) mod latex;
pub(super) mod markdown;
pub(super) mod math;
mod output;
mod page;
mod phrase;

pub(super) use grid::{Grid, align};
pub use output::{Format, Output};
pub(super) use page::Page;
pub(super) use phrase::Phrase;

//! A file for each result, and the shared typesetting. Nothing here reads a file or computes.

mod case;
mod catalog;
mod check;
mod classified;
mod classified_volume;
mod code;
mod dimensions;
mod escape;
mod fuzz_report;
mod grid;
mod hilbert;
mod json;
mod latex;
mod loci;
mod markdown;
mod math;
mod model;
mod output;
mod page;
mod phrase;
mod plot;
mod scene;
#[cfg(feature = "solver")]
mod study;
mod svg;
mod sweep;
mod table;
mod values;
mod verification;
mod vtu;
mod worked_example;

use case::PlainCase;
use grid::{Grid, align};
pub use output::{Format, Output};
use page::Page;
use phrase::Phrase;

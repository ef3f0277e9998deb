//! A file for each result. Nothing here reads a file or computes.

mod case;
mod catalog;
mod check;
mod classified;
mod classified_volume;
mod dimensions;
mod fuzz_report;
mod hilbert;
mod loci;
mod model;
mod plot;
mod scene;
#[cfg(feature = "solver")]
mod study;
mod svg;
mod sweep;
mod table;
mod typeset;
mod values;
mod verification;
mod vtu;
mod worked_example;

use case::PlainCase;
pub use typeset::{Format, Output};
use typeset::{Grid, Page, Phrase, align, code, escape, json, latex, markdown, math};

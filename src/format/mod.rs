//! Reading and writing, a file for each format. Nothing here decides a case, a rank or a dimension.

mod case;
mod case_file;
mod document;
pub(crate) mod escape;
mod fuzz_report;
mod gismo;
mod gmsh;
mod grid;
pub(crate) mod json;
mod loci;
mod pasted_net;
pub(crate) mod point_list;
mod source;
pub(crate) mod svg;
mod sweep;
mod table;
mod toml;
mod typography;
pub(crate) mod vtu;
pub(crate) mod worked_example;

pub use case::Case;
pub(crate) use case_file::PlainCase;
pub(crate) use document::{FORMAT, choose};
use document::{Node, Value};
use grid::align;
pub(crate) use grid::{Cell, Grid};
pub(crate) use loci::LociReport;
use source::Source;
pub(crate) use source::{display_name, read_bytes};
pub use table::TableFormat;
pub(crate) use table::is_table;

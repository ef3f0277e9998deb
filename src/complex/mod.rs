//! Cells, facets, stars, patches, and the parts of a cut. No coordinates.

mod assembly;
mod cells;
mod grid;
mod parts;
mod regions;

pub(crate) use assembly::{Link, Topology};
pub(crate) use cells::{Cell, Complex, ElementSide, Facet, Part, Place, Ridge, Side, Star, whole};
pub(crate) use grid::{Grid, places};
pub(crate) use parts::EdgeColumns;
pub(crate) use regions::{Region, quarters, squares, thirds};

//! A file's own numbers and neighbours, their extraction and snapping, and the way from them to a mesh or a volume.

mod cells;
mod design;
mod extraction;
mod geometry;
mod handles;
mod jitter;
mod lagrange;
mod neighbours;
mod one_field;
mod polygon;
mod shared_knots;
mod snap;

pub(crate) use cells::{CellBlock, CellForm};
pub(crate) use design::{Coordinate, Design, Located, Rows};
pub(crate) use extraction::Extractor;
pub(crate) use geometry::{Block, BlockSide, Form, Geometry, Joints};
pub(crate) use handles::{Handles, Incidence};
pub(crate) use snap::Reading;

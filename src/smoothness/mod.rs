//! Rules, and the description of a space. Nothing here knows how rows are made.

mod description;
mod rule;

pub use description::KnotRegularity;
pub(crate) use description::{Description, Order, Rules, Smoothness};
pub(crate) use rule::Placed;
pub use rule::Rule;

//! A file for each command: its options, its one call, and its typed result. Nothing here writes.

mod basis;
mod catalog;
mod check;
mod classify;
mod classify_volume;
mod dim;
mod draft;
mod either;
mod eval;
mod eval_volume;
mod hilbert;
mod loci;
mod merge;
mod model;
mod nearby;
mod operations;
mod plot;
mod point_loci;
#[cfg(feature = "solver")]
mod study;
mod sweep;
mod verify;

pub use basis::BasisOptions;
pub use catalog::{Catalog, CatalogEntry};
pub use check::{Check, CheckOptions};
pub(crate) use classify::Worked;
pub use classify::{Classified, ClassifyOptions, Selection};
pub use classify_volume::ClassifiedVolume;
pub(crate) use classify_volume::WorkedFace;
pub use dim::{DimOptions, Dimension, Dimensions};
pub use draft::{Draft, Edit, Scene};
pub use eval::{Value, Values};
pub use eval_volume::{VolumeValue, VolumeValues};
pub(crate) use hilbert::{Contribution, Part};
pub use hilbert::{Hilbert, HilbertOptions};
pub use loci::{Loci, Locus};
pub use model::{MeshOptions, Model};
pub use plot::{Plot, VolumePlot};
pub use point_loci::{PointLoci, Track};
#[cfg(feature = "solver")]
pub use study::{Level, Problem, Study, StudyOptions};
pub use sweep::{SpecialValue, Sweep};
pub use verify::{Verification, VerifyOptions};

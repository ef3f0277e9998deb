//! Exact dimensions and bases of smooth splines on meshes of curved Bézier triangles and quadrilaterals.
//!
//! Read a [`Case`] or make one with a [`CaseBuilder`], [`classify`] its interfaces, and ask [`Splines`] for a
//! dimension or a [`Basis`]. [`Basis::check`], [`Case::verify`] and [`Campaign`] hold results against the definition.
//!
//! ```
//! use isoglue::{Branch, Case, Rational, Splines, classify};
//!
//! let mesh = Case::builtin("paper/example1-generic")?.mesh()?;
//! assert_eq!(classify::<Rational>(&mesh)?[0].branch(), Some(Branch::Lemma8));
//!
//! let basis = Splines::new(&mesh, 6).basis()?;
//! assert_eq!(basis.functions().len(), 61);
//! assert_eq!(basis.check()?, None);
//! # Ok::<(), isoglue::Error>(())
//! ```
//!
//! # The commands
//!
//! Each command of the program is one call. Its result is typed, and is an [`Output`] that writes itself in each of its
//! [`Format`]s. A long call takes a [`Progress`], which gets its stages and notices and can stop it; `&()` is silent.
//!
//! | Command | Call | Result |
//! |---|---|---|
//! | `convert` | [`Case::model`], [`Case::volume_model`] | [`Model`] |
//! | `classify` | [`Model::classify`] | [`Classified`], [`ClassifiedVolume`] |
//! | `dim` | [`Model::dimensions`] | [`Dimensions`] |
//! | `hilbert` | [`Model::hilbert`] | [`Hilbert`] |
//! | `basis` | [`Model::basis`] | [`Basis`] |
//! | `check` | [`Check::of_table`], [`Check::of_basis`] | [`Check`] |
//! | `verify` | [`Verification::run`] | [`Verification`] |
//! | `fuzz`, `merge` | [`Campaign::run_with`], [`Report::merged`] | [`Report`] |
//! | `loci` | [`Case::loci`] | [`Loci`] |
//! | `sweep` | [`Case::sweep`] | [`Sweep`] |
//! | `eval` | [`Basis::values`] | [`Values`], [`VolumeValues`] |
//! | `plot` | [`Model::plot`], [`Basis::plot`], [`Basis::gallery`] | [`Plot`], [`VolumePlot`] |
#![cfg_attr(feature = "solver", doc = "| `interpolate`, `project`, `biharmonic` | [`Model::study`] | [`Study`] |")]
//! | `explore` | [`Case::draft`], [`Draft::edited`], [`Draft::loci`] | [`Draft`], [`PointLoci`] |
//! | `cases` | [`Catalog::list`] | [`Catalog`] |
//!
//! ```
//! use isoglue::{Case, DimOptions, Format, MeshOptions, Output};
//!
//! let model = Case::open("meshes/morgan-scott")?.model(&MeshOptions::default(), &())?;
//! let table = model.dimensions(&DimOptions::new(2..=3), &())?;
//! assert_eq!(table.render(Format::Csv)?, "degree,dimension\n2,7\n3,16\n");
//! table.write(Format::LatexFragment, std::io::stdout())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Some helpers of the exact layers serve the solvers only.
#![cfg_attr(not(feature = "solver"), allow(dead_code))]

// The command line names the library as any other crate would, so that a test can compile it as one.
#[cfg(feature = "cli")]
extern crate self as isoglue;

mod algebra;
mod bernstein;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(clippy::field_reassign_with_default, reason = "another crate cannot write a literal of the options")]
pub mod cli;
mod command;
mod complex;
mod element;
mod error;
mod family;
mod input;
mod interface;
pub mod limits;
mod mesh;
mod nearby;
mod notice;
mod numeric;
mod progress;
mod report;
mod series;
mod smoothness;
mod source;
mod space;
mod verify;
mod workers;

pub use algebra::{Field, Polynomial, Rational, Ring};
pub use bernstein::{Patch, Shape};
pub use command::{
    BasisOptions, Catalog, CatalogEntry, Check, CheckOptions, Classified, ClassifiedVolume, ClassifyOptions,
    DimOptions, Dimension, Dimensions, Draft, Edit, Hilbert, HilbertOptions, Loci, Locus, MeshOptions, Model, Plot,
    PointLoci, Scene, Selection, SpecialValue, Sweep, Track, Value, Values, Verification, VerifyOptions, VolumePlot,
    VolumeValue, VolumeValues,
};
#[cfg(feature = "solver")]
pub use command::{Level, Problem, Study, StudyOptions};
pub use element::Net;
pub use error::{Error, Result};
pub use family::RationalPoints;
pub use input::{Argument, Case, CaseBuilder, Content, Matrix, Origin, Points, Table};
pub use interface::{Branch, EdgeCase, Interface, Trace, classify};
pub use mesh::{Domain, Either, Mesh, Split, Volume};
#[cfg(feature = "solver")]
pub use numeric::Norms;
pub use numeric::{Fold, Function, Spline};
pub use progress::Progress;
pub use report::{Format, Format as TableFormat, Output};
pub use series::Series;
pub use smoothness::{KnotRegularity, Rule};
pub use space::{Basis, BasisFunction, BasisKind, Functional, Jet, NotUnisolvent, Space, SpaceChoice, Splines};
pub use verify::fuzz::{Campaign, Counterexample, Meshes, Observation, Report};
pub use verify::{Fault, FormulaFn, Verdict};
pub use workers::Workers;

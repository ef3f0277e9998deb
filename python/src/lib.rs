//! `isoglue._native`, the half of the Python package that calls the library.
//!
//! It uses the public API only. Exact numbers cross as text, results as the JSON of the commands, and every call that
//! computes is a `Job`. `isoglue/_native.pyi` states its types; what users see is written in Python.

mod job;
mod mesh;
mod options;
mod spline;
mod table;
mod testing;
mod written;

use std::ffi::OsString;

use isoglue::{Catalog, Polynomial, Rational};
use pyo3::prelude::*;

use job::Job;
use written::Written;

/// Runs the command line, and gives its exit status.
#[pyfunction]
fn command_line(py: Python<'_>, words: Vec<OsString>) -> u8 {
    /// As in a Rust program. Python's own status 1 would mean that a check failed.
    const PANICKED: u8 = 101;
    py.detach(|| std::panic::catch_unwind(|| isoglue::cli::status_of(words)).unwrap_or(PANICKED))
}

#[pyfunction]
fn cases(part: String) -> PyResult<Job> {
    Job::start(move |_| Written::with_json(Catalog::list(&part)?))
}

/// The value of a polynomial at a number.
#[pyfunction]
fn evaluate(coefficients: Vec<String>, at: String) -> PyResult<Job> {
    Job::start(move |_| {
        Ok(Polynomial::new(options::numbers(&coefficients)?).evaluate(&at.parse::<Rational>()?).to_string())
    })
}

#[pyfunction]
fn nearest_float(number: String) -> PyResult<Job> {
    Job::start(move |_| Ok(number.parse::<Rational>()?.to_f64()))
}

#[pyfunction]
fn is_less(left: String, right: String) -> PyResult<Job> {
    Job::start(move |_| Ok(left.parse::<Rational>()? < right.parse()?))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::job::{Job, set_threads};
    #[pymodule_export]
    use super::mesh::{Case, Mesh, read_case};
    #[pymodule_export]
    use super::spline::Spline;
    #[pymodule_export]
    use super::table::{Table, check_table, read_file};
    #[pymodule_export]
    use super::testing::{fuzz, is_invariant, merge, verify};
    #[pymodule_export]
    use super::written::{Written, format_of_file};
    #[pymodule_export]
    use super::{cases, command_line, evaluate, is_less, nearest_float};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

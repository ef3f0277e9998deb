//! Everything that tests a construction: the definition, tables, catalogs, formulas and the fuzzer.

mod catalog;
mod check;
pub(crate) mod definition;
mod formula;
pub(crate) mod fuzz;
mod table;

pub use catalog::Verdict;
pub(crate) use catalog::{Expectation, Plan, verify};
pub(crate) use check::Claim;
pub use check::Fault;
pub use formula::FormulaFn;
pub(crate) use formula::{Census, Formula, Refutation};

#[cfg(test)]
mod tests;

//! How long computations tell a caller where they are and what they noticed.

use crate::error::{Error, Result};

/// Receives progress reports and notices, from any thread. `()` ignores them.
pub trait Progress: Sync {
    /// A stage of `steps` steps begins, and the one before it has ended. Zero stands for an unknown number.
    fn begin(&self, _stage: &str, _steps: usize) {}

    /// More steps of the current stage are done.
    fn advance(&self, _steps: usize) {}

    /// A routine remark on how the input was read.
    fn note(&self, _text: &str) {}

    /// Something that may make the result other than the user meant.
    fn warn(&self, _text: &str) {}

    /// Asked between the steps of a call. Once it is true, a campaign returns what it has, and any other call an error.
    fn should_stop(&self) -> bool {
        false
    }
}

impl Progress for () {}

pub(crate) fn stopped() -> Error {
    Error::new("the computation was stopped", "run it again")
}

pub(crate) fn check_stop(progress: &dyn Progress) -> Result<()> {
    if progress.should_stop() { Err(stopped()) } else { Ok(()) }
}

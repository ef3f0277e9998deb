//! How long computations tell a caller where they are.

/// Receives progress reports, from any thread. `()` ignores them.
pub trait Progress: Sync {
    /// A stage of `steps` steps begins, and the one before it has ended. Zero stands for an unknown number.
    fn begin(&self, _stage: &str, _steps: usize) {}

    /// More steps of the current stage are done.
    fn advance(&self, _steps: usize) {}
}

impl Progress for () {}

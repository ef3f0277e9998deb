//! Threads on which a call can be stopped in the middle of a step.
//!
//! The exact layers cannot fail, so they return no `Result` that could carry a stop. A stop unwinds them instead, from
//! the next [`checkpoint`] up to [`Workers::run`]. They share no state that this could leave half changed.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::limits;
use crate::progress::stopped;

thread_local! {
    /// Set on the threads of [`Workers`] only.
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// What unwinds a stopped call.
struct Stopped;

/// A pool of threads for any calls of the library, which another thread can stop. Clones share the pool.
///
/// [`Progress::should_stop`](crate::Progress::should_stop) is asked between the steps of a call, and one step can take
/// minutes. [`Workers::stop`] ends the step too, unless the program is built with `panic = "abort"`.
///
/// ```
/// use isoglue::{Case, Splines, Workers};
///
/// let mesh = Case::builtin("meshes/morgan-scott")?.mesh()?;
/// let workers = Workers::new(Some(1))?;
/// assert_eq!(workers.run(|| Splines::new(&mesh, 2).dimension())?, 7);
/// workers.stop();
/// assert!(workers.run(|| Splines::new(&mesh, 2).dimension()).is_err());
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Workers {
    pool: Arc<ThreadPool>,
    stop: Arc<AtomicBool>,
}

impl Workers {
    /// Starts so many threads, or one for each core.
    pub fn new(threads: Option<usize>) -> Result<Self> {
        let refused = |cause: String| Error::new(cause, "pass a --jobs from 1 to the number of cores");
        if threads == Some(0) {
            return Err(refused("--jobs is 0".into()));
        }
        let threads = threads.unwrap_or(0);
        limits::JOBS.check(threads)?;
        let stop = Arc::new(AtomicBool::new(false));
        let shared = Arc::clone(&stop);
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            // As much as a main thread has.
            .stack_size(8 << 20)
            .start_handler(move |_| STOP.with(|stop| _ = stop.set(Arc::clone(&shared))))
            .build()
            .map_err(|error| refused(format!("the threads cannot be started: {error}")))?;
        Ok(Self { pool: Arc::new(pool), stop })
    }

    /// Runs `call` on these threads and waits for it. A call that is stopped gives an error.
    pub fn run<T: Send>(&self, call: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.is_stopped() {
            return Err(stopped());
        }
        catch_unwind(AssertUnwindSafe(|| self.pool.install(call)))
            .unwrap_or_else(|payload| if payload.is::<Stopped>() { Err(stopped()) } else { resume_unwind(payload) })
    }

    /// As [`Workers::run`], but returns at once, and `done` gets the result. No caller is left to unwind, so a panic of
    /// `call` becomes an error.
    pub fn start<T: Send>(
        &self,
        call: impl FnOnce() -> Result<T> + Send + 'static,
        done: impl FnOnce(Result<T>) + Send + 'static,
    ) {
        let workers = self.clone();
        self.pool.spawn(move || {
            done(catch_unwind(AssertUnwindSafe(|| workers.run(call))).unwrap_or_else(|payload| {
                let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
                let cause = format!("isoglue has a fault: {}", text.unwrap_or("a panic"));
                Err(Error::new(cause, "please report it, with the input"))
            }));
        });
    }

    /// Stops the calls that are running and all later ones. It does not wait for them.
    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Whether [`Workers::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

/// Leaves the call if its workers are stopped. It costs a nanosecond, and belongs in every loop that can run long.
#[inline]
pub(crate) fn checkpoint() {
    if cfg!(panic = "unwind") && STOP.with(|stop| stop.get().is_some_and(|stop| stop.load(Ordering::Relaxed))) {
        resume_unwind(Box::new(Stopped));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_started_call_reports_its_panic_as_an_error() {
        let (workers, (sender, results)) = (Workers::new(Some(1)).unwrap(), std::sync::mpsc::channel());
        workers.start(|| -> Result<()> { panic!("{} is odd", 3) }, move |result| sender.send(result).unwrap());
        assert_eq!(results.recv().unwrap().unwrap_err().cause(), "isoglue has a fault: 3 is odd");
        assert_eq!(workers.run(|| Ok(1)), Ok(1));
    }
}

//! A call that runs on the library's threads while Python waits for it.
//!
//! Those threads never take the interpreter's lock. The waiting thread sees Ctrl-C, draws the progress, and answers for
//! a formula that is a Python function.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use isoglue::{Error, Progress, Result, Workers};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// A refusal as `isoglue.Error`, in Python's words.
pub fn raised(error: Error) -> PyErr {
    let parts = (error.cause(), error.remedy(), error.file(), error.place());
    Python::attach(|py| {
        let refusal = py.import("isoglue._wording").and_then(|module| module.call_method1("refusal", parts));
        refusal.map_or_else(|failure| failure, PyErr::from_value)
    })
}

pub fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The pools that no call uses. A call has one to itself, so that stopping it stops no other thread's call.
struct Idle {
    process: u32,
    threads: Option<usize>,
    pools: Vec<Workers>,
}

/// It is locked only with the interpreter's lock, so never during a fork.
static IDLE: Mutex<Idle> = Mutex::new(Idle { process: 0, threads: None, pools: Vec::new() });

fn idle() -> MutexGuard<'static, Idle> {
    let mut idle = locked(&IDLE);
    if std::mem::replace(&mut idle.process, std::process::id()) != idle.process {
        // A fork copies no thread, and may copy a pool's locks while they are held.
        std::mem::forget(std::mem::take(&mut idle.pools));
    }
    idle
}

/// Sets the number of threads of each later call; `None` for one on each core.
#[pyfunction]
pub fn set_threads(threads: Option<usize>) -> PyResult<()> {
    let (first, mut idle) = (Workers::new(threads).map_err(raised)?, idle());
    (idle.threads, idle.pools) = (threads, vec![first]);
    Ok(())
}

type Conversion = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

enum Event {
    Done(Result<Conversion>),
    /// The values of a formula's invariants, and where its answer goes.
    Question(Vec<String>, Sender<String>),
}

/// What a call and the thread that waits for it share.
pub struct Watch {
    events: Sender<Event>,
    stage: Mutex<(String, usize)>,
    done: AtomicUsize,
    /// Each with whether it is a warning.
    notices: Mutex<Vec<(bool, String)>>,
    is_ending: AtomicBool,
}

impl Watch {
    /// Has the waiting thread evaluate its formula.
    pub fn ask(&self, values: Vec<String>) -> Result<String> {
        let (sender, answers) = channel();
        _ = self.events.send(Event::Question(values, sender));
        answers.recv().map_err(|_| stopped())
    }
}

pub fn stopped() -> Error {
    Error::new("the computation was stopped", "run it again")
}

impl Progress for Watch {
    fn begin(&self, stage: &str, steps: usize) {
        *locked(&self.stage) = (stage.into(), steps);
        self.done.store(0, Ordering::Relaxed);
    }

    fn advance(&self, steps: usize) {
        self.done.fetch_add(steps, Ordering::Relaxed);
    }

    fn note(&self, text: &str) {
        locked(&self.notices).push((false, text.into()));
    }

    fn warn(&self, text: &str) {
        locked(&self.notices).push((true, text.into()));
    }

    fn should_stop(&self) -> bool {
        self.is_ending.load(Ordering::Relaxed)
    }
}

/// A running call. Dropping it stops the call.
#[pyclass(module = "isoglue._native")]
pub struct Job {
    watch: Arc<Watch>,
    /// Both are given up when the call ends or is stopped.
    workers: Option<(Workers, Option<usize>)>,
    events: Option<Mutex<Receiver<Event>>>,
    pending: Mutex<Option<Event>>,
}

impl Job {
    pub fn start<T>(call: impl FnOnce(&Arc<Watch>) -> Result<T> + Send + 'static) -> PyResult<Self>
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let (free, threads) = {
            let mut idle = idle();
            (idle.pools.pop(), idle.threads)
        };
        let workers = free.map_or_else(|| Workers::new(threads), Ok).map_err(raised)?;
        let (sender, events) = channel();
        let (stage, done, notices, is_ending) = Default::default();
        let watch = Arc::new(Watch { events: sender.clone(), stage, done, notices, is_ending });
        let shared = Arc::clone(&watch);
        workers.start(
            move || call(&shared).map(|value| Box::new(move |py: Python<'_>| value.into_py_any(py)) as Conversion),
            move |result| _ = sender.send(Event::Done(result)),
        );
        Ok(Self { watch, workers: Some((workers, threads)), events: Some(events.into()), pending: None.into() })
    }
}

#[pymethods]
impl Job {
    /// Waits without the interpreter's lock, for at most so long, until there is a result or a question. It is true
    /// for a result.
    fn wait(&mut self, py: Python<'_>, milliseconds: u64) -> bool {
        let mut pending = locked(&self.pending);
        if let (None, Some(events)) = (&*pending, &self.events) {
            *pending = py.detach(|| locked(events).recv_timeout(Duration::from_millis(milliseconds)).ok());
        }
        matches!(*pending, Some(Event::Done(_)))
    }

    fn question(&self) -> Option<Vec<String>> {
        if let Some(Event::Question(values, _)) = &*locked(&self.pending) { Some(values.clone()) } else { None }
    }

    fn answer(&self, text: String) {
        if let Some(Event::Question(_, sender)) = locked(&self.pending).take() {
            _ = sender.send(text);
        }
    }

    /// The name of the stage, its steps that are done, and all of them or 0.
    fn stage(&self) -> (String, usize, usize) {
        let (name, steps) = locked(&self.watch.stage).clone();
        (name, self.watch.done.load(Ordering::Relaxed), steps)
    }

    /// Those since the last time, each with whether it is a warning.
    fn notices(&self) -> Vec<(bool, String)> {
        std::mem::take(&mut locked(&self.watch.notices))
    }

    fn result(&mut self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let Some(Event::Done(result)) = locked(&self.pending).take() else { return Err(raised(stopped())) };
        {
            let mut idle = idle();
            let reusable = self.workers.take().filter(|(_, threads)| *threads == idle.threads);
            idle.pools.extend(reusable.map(|(workers, _)| workers));
        }
        result.map_err(raised)?(py)
    }

    /// Asks the call to end after its current steps. A campaign then has a result.
    fn wind_up(&self) {
        self.watch.is_ending.store(true, Ordering::Relaxed);
    }

    /// Ends the call at its next checkpoint, without waiting for that.
    fn stop(&mut self) {
        self.wind_up();
        self.workers.take().inspect(|(workers, _)| workers.stop());
        // This frees the threads that wait for an answer.
        (self.events, self.pending) = (None, None.into());
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}

//! Long work: without the GIL, stopped by Ctrl-C or for lack of memory, and with no panic getting out.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

use crate::report::{raised, refusal};

/// How often Python's signal handlers and the guard on memory get their turn.
const PAUSE: Duration = Duration::from_millis(10);
/// How long interrupted work is waited for. What cannot be stopped then ends in the background.
const GRACE: Duration = Duration::from_millis(200);
const STACK: usize = 16 << 20;

/// The limits of some work, as `psq._limits.Limits` has them.
#[derive(FromPyObject, Default)]
pub struct Limits {
    seed: Option<u64>,
    max_steps: Option<u64>,
    max_size: Option<u64>,
    max_states: Option<u32>,
    max_overlaps: Option<u32>,
}

impl Limits {
    fn options(self) -> psq::Options {
        let mut options = psq::Options::default();
        (options.seed, options.max_steps, options.max_states) =
            (self.seed, self.max_steps, self.max_states);
        options.max_size = self.max_size.unwrap_or(options.max_size);
        options.max_overlaps = self.max_overlaps;
        options
    }
}

/// Does the work on a thread of its own, since only the calling one can notice a signal.
pub fn watched<T: Send + 'static>(
    py: Python<'_>,
    limits: Limits,
    work: impl FnOnce(psq::Options) -> Result<T, psq::Error> + Send + 'static,
) -> PyResult<T> {
    let options = limits.options();
    let monitor = options.monitor.clone();
    let (sender, mut receiver) = mpsc::channel();
    let pool = own_pool().map_err(|error| no_thread(py, &error))?;
    let job = move || {
        let result = catch_unwind(AssertUnwindSafe(|| match pool {
            Some(pool) => pool.install(|| work(options)),
            None => work(options),
        }));
        let _ = sender.send(result);
    };
    std::thread::Builder::new()
        .stack_size(STACK)
        .spawn(job)
        .map_err(|error| no_thread(py, &error))?;
    let mut guard = None;
    loop {
        let received;
        (received, receiver) = py.detach(|| {
            let received = receiver.recv_timeout(PAUSE);
            // Most calls end sooner, and should not pay for a guard.
            if received.is_err() {
                guard.get_or_insert_with(|| psq::MemoryGuard::new(&monitor)).check();
            }
            (received, receiver)
        });
        match received {
            Ok(Ok(result)) => return result.map_err(|error| raised(py, &error)),
            Ok(Err(panic)) => return Err(fault(py, &*panic)),
            Err(RecvTimeoutError::Disconnected) => return Err(fault(py, &())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(signal) = py.check_signals() {
            monitor.stop();
            py.detach(move || drop(receiver.recv_timeout(GRACE)));
            return Err(signal);
        }
    }
}

/// The same, for work that has no limits.
pub fn detached<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, psq::Error> + Send + 'static,
) -> PyResult<T> {
    watched(py, Limits::default(), |_| work())
}

/// For work that needs the GIL.
pub fn guarded<T>(py: Python<'_>, work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(fault(py, &*panic)))
}

/// Lets signals and other threads in now and then, in a loop that holds the GIL.
pub fn breathe(py: Python<'_>, round: usize) -> PyResult<()> {
    if round % (1 << 15) != (1 << 15) - 1 {
        return Ok(());
    }
    py.detach(|| ());
    py.check_signals()
}

/// A fork leaves the shared pool without its threads, so a child process needs pools of its own.
fn own_pool() -> Result<Option<rayon::ThreadPool>, rayon::ThreadPoolBuildError> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    let is_forked = *FIRST_PROCESS.get_or_init(std::process::id) != std::process::id();
    is_forked.then(|| rayon::ThreadPoolBuilder::new().stack_size(STACK).build()).transpose()
}

fn no_thread(py: Python<'_>, error: &dyn std::error::Error) -> PyErr {
    refusal(
        py,
        "limit",
        &format!("a thread cannot be started: {error}"),
        "give the process more memory or threads",
    )
}

fn fault(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    let message = format!("psq has a fault: {}", text.unwrap_or("it panicked"));
    refusal(py, "internal", &message, "please report it, with the script and the graph")
}

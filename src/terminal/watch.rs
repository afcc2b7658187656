//! What goes on beside long work: Ctrl-C, the progress line, and an eye on memory.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::console::{Console, Exit};
use super::memory;
use crate::api::{Monitor, Options, Progress};
use crate::diagnostic::plural;
use crate::session::abandon_writes;

static MONITOR: LazyLock<Monitor> = LazyLock::new(Monitor::new);
/// Whether work is going on that heeds [`MONITOR`].
static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static SURVIVES_INTERRUPTS: AtomicBool = AtomicBool::new(false);
/// How often Ctrl-C has been pressed since watched work last began.
static INTERRUPTS: AtomicU32 = AtomicU32::new(0);

/// Saves what can be saved when psq has to give up, and says so.
type Rescue = Box<dyn FnOnce() -> Option<String> + Send>;
static RESCUE: Mutex<Option<Rescue>> = Mutex::new(None);

/// Starts listening for Ctrl-C and watching memory. If a thread cannot be had, psq does without.
pub fn guard_process() {
    let _ = ctrlc::set_handler(|| {
        let earlier = INTERRUPTS.fetch_add(1, SeqCst);
        let patience = if SURVIVES_INTERRUPTS.load(SeqCst) {
            u32::MAX
        } else {
            2 * u32::from(IS_WATCHED.load(SeqCst))
        };
        if earlier >= patience {
            exit_now(Exit::Interrupted);
        }
        MONITOR.stop();
    });
    memory::start(MONITOR.clone(), give_up);
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // This is how `stacker` fails.
        if panic.payload_as_str().is_some_and(|it| it.contains("failed to allocate stack")) {
            memory::lacks_stack();
        }
        report(panic);
    }));
}

/// Replaces what is done if psq has to give up for lack of memory.
pub fn on_giving_up(rescue: impl FnOnce() -> Option<String> + Send + 'static) {
    let rescue = Some(Box::new(rescue) as Rescue);
    let _old =
        std::mem::replace(&mut *RESCUE.lock().unwrap_or_else(PoisonError::into_inner), rescue);
}

fn give_up() -> ! {
    let report = "error[limit]: there is not enough memory to go on\n  \
                  help: use a smaller graph, or give psq more memory\n";
    let _ = io::stderr().write_all(report.as_bytes());
    let rescue = RESCUE.lock().unwrap_or_else(PoisonError::into_inner).take();
    if let Some(line) = rescue.and_then(|rescue| rescue()) {
        let _ = writeln!(io::stderr(), "{line}");
    }
    exit_now(Exit::Limit)
}

/// Stops the present work in a second, unless it has ended by then.
pub fn stop_soon() {
    let _ = thread::Builder::new().spawn(|| {
        thread::sleep(Duration::from_secs(1));
        MONITOR.stop();
    });
}

/// From now on Ctrl-C stops watched work and never the process, as an interactive session needs.
pub fn survive_interrupts() {
    SURVIVES_INTERRUPTS.store(true, SeqCst);
}

fn exit_now(exit: Exit) -> ! {
    abandon_writes();
    std::process::exit(exit as i32)
}

/// The default options, with the monitor that [`watched`] keeps an eye on.
pub fn options() -> Options {
    Options { monitor: MONITOR.clone(), ..Options::default() }
}

/// Words for how far some work has come.
pub type ProgressLine = fn(Progress) -> String;

pub fn run_progress(Progress { steps, nodes, edges, .. }: Progress) -> String {
    format!("{}, {}, {}", plural(steps, "step"), plural(nodes, "node"), plural(edges, "edge"))
}

pub fn explore_progress(Progress { states, waiting, transitions, .. }: Progress) -> String {
    let (states, transitions) = (plural(states, "state"), plural(transitions, "transition"));
    format!("{states} ({waiting} waiting), {transitions}")
}

pub fn confluence_progress(Progress { states, waiting, .. }: Progress) -> String {
    format!("{}, {}", plural(waiting, "open pair"), plural(states, "state"))
}

pub fn search_progress(_: Progress) -> String {
    "searching".into()
}

/// Does work that Ctrl-C or a lack of memory may stop, through the monitor of [`options`]. On a
/// terminal, work that takes a while shows `progress`, if there is one, on a line that is cleared afterwards.
pub fn watched<T>(
    console: &Console,
    progress: Option<ProgressLine>,
    work: impl FnOnce() -> T,
) -> T {
    MONITOR.reset();
    INTERRUPTS.store(0, SeqCst);
    IS_WATCHED.store(true, SeqCst);
    let (running, finished) = mpsc::channel::<()>();
    let result = thread::scope(|scope| {
        if let Some(progress) = progress.filter(|_| !console.is_quiet && io::stderr().is_terminal())
        {
            let _ = thread::Builder::new()
                .spawn_scoped(scope, move || show_progress(progress, &finished));
        }
        let _running = running;
        memory::guarded(work)
    });
    // One Ctrl-C can arrive twice, from the terminal and from a parent such as `timeout`.
    IS_WATCHED.store(MONITOR.engine().should_stop() && INTERRUPTS.load(SeqCst) > 0, SeqCst);
    result
}

fn show_progress(progress: ProgressLine, finished: &mpsc::Receiver<()>) {
    const CLEAR_LINE: &str = "\r\x1b[2K";
    let start = Instant::now();
    let (mut wait, mut is_shown) = (Duration::from_millis(500), false);
    while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let line = format!(
            "{CLEAR_LINE}{}, {} s",
            progress(MONITOR.progress()),
            start.elapsed().as_secs()
        );
        is_shown = io::stderr().write_all(line.as_bytes()).is_ok();
        wait = Duration::from_millis(200);
    }
    if is_shown {
        let _ = io::stderr().write_all(CLEAR_LINE.as_bytes());
    }
}

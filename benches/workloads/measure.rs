//! Timing whole processes.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// A job is run this often and the fastest run counts, unless it is slow enough not to need that.
pub const RUNS: usize = 9;
const SECONDS_FOR_RUNS: f64 = 20.0;

pub struct Measure {
    pub seconds: f64,
    pub mebibytes: f64,
    pub out: String,
    pub err: String,
}

/// A measure, or what the tool said when it refused the job.
pub type Run = Result<Measure, String>;

/// The fastest run of each tool. They take turns, so that a slow spell of the machine meets all alike.
pub fn fastest<const N: usize>(tools: [&dyn Fn() -> Run; N]) -> [Run; N] {
    let start = Instant::now();
    let mut best = tools.map(|tool| tool());
    for _ in (1..RUNS).take_while(|_| start.elapsed().as_secs_f64() < SECONDS_FOR_RUNS) {
        for (tool, best) in tools.iter().zip(&mut best) {
            if let Ok(best) = best
                && let Ok(run) = tool()
                && run.seconds < best.seconds
            {
                *best = run;
            }
        }
    }
    best
}

impl Measure {
    /// Runs a command in a folder, which also takes its output. It must succeed, or else refuse
    /// its input with exit code 2.
    pub fn of(command: &mut Command, folder: &Path) -> Run {
        let [out, err] = ["stdout", "stderr"].map(|name| folder.join(name));
        let [to_out, to_err] = [&out, &err].map(|path| File::create(path).expect("a scratch file"));
        command.current_dir(folder).stdin(Stdio::null()).stdout(to_out).stderr(to_err);
        // Replacing a large file makes some file systems flush it, which is not what is being timed.
        for result in ["result.psq", "result.txt", "gp2.output"] {
            let _ = std::fs::remove_file(folder.join(result));
        }
        let start = Instant::now();
        let usage = command.spawn().and_then(|child| child.wait4());
        let seconds = start.elapsed().as_secs_f64();
        let usage = usage.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let [out, err] = [out, err].map(|path| std::fs::read_to_string(path).expect("text output"));
        if usage.status.code() == Some(2) {
            return Err(format!("{command:?} was refused:\n{err}"));
        }
        assert!(usage.status.success(), "{command:?} failed:\n{err}");
        Ok(Measure {
            seconds,
            mebibytes: usage.rusage.maxrss as f64 / f64::from(1 << 20),
            out,
            err,
        })
    }

    /// From the summary of `psq run`: the steps, and the seconds spent rewriting.
    pub fn rewriting(&self) -> (f64, f64) {
        let summary =
            self.err.lines().last().and_then(|line| line.split(" s:").next()).expect("a summary");
        let number =
            |word: Option<&str>| word.and_then(|word| word.parse().ok()).expect("a number");
        (number(summary.split(' ').next()), number(summary.split(' ').next_back()))
    }

    /// Seconds and MiB, as two cells of a table.
    pub fn cells(&self) -> String {
        format!("{:.3} | {:.0}", self.seconds, self.mebibytes)
    }

    /// How many times as much time and memory it takes as another, as two cells.
    pub fn ratio_cells(&self, other: &Measure) -> String {
        format!("{:.2}× | {:.2}×", self.seconds / other.seconds, self.mebibytes / other.mebibytes)
    }
}

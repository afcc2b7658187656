//! Doing one job with one tool, and checking the result.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use crate::jobs::{Job, Work};
use crate::measure::{Measure, Run};

const BENCHES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");

/// A job at one size, with its files in a scratch folder.
pub struct Bench {
    job: Job,
    n: u64,
    folder: tempfile::TempDir,
    arguments: Vec<String>,
    expected: Vec<f64>,
    /// Writing the host for the tool that psq is compared with.
    other_host: Once,
}

/// Has a copy of this process do some work, so that this one stays small.
pub fn in_child(arguments: &[&str]) -> Vec<f64> {
    let this = std::env::current_exe().expect("the benchmark's own path");
    let output = Command::new(this).args(arguments).output().expect("a child process");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    numbers(&String::from_utf8_lossy(&output.stdout))
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().expect("a number")).collect()
}

impl Bench {
    /// `psq` writes the host in the other formats.
    pub fn new(job: Job, n: u64, psq: &Path) -> Bench {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let expected = in_child(&["--result", job.name, &n.to_string()]);
        let mut bench =
            Bench { job, n, folder, arguments: Vec::new(), expected, other_host: Once::new() };
        bench.arguments = bench.prepare(psq).expect("room for the host");
        bench
    }

    /// Writes the files, and returns psq's arguments.
    fn prepare(&self, psq: &Path) -> std::io::Result<Vec<String>> {
        let (Job { name, work, shape, .. }, n) = (self.job, self.n);
        shape.map_or(Ok(()), |shape| shape.write_psq(n, &self.file("host.psq"), |node| node))?;
        let on: &[&str] = if shape.is_some() { &["--on", "host.psq"] } else { &[] };
        let program = |name| format!("{BENCHES}/programs/{name}.psq");
        let words = |parts: &[&[&str]]| parts.concat().into_iter().map(str::to_owned).collect();
        let output = &["-o", "result.psq"];
        Ok(match work {
            Work::Run(name, flags) => words(&[&["run", &program(name)], on, flags, output]),
            Work::RunMade(script) => {
                fs::write(self.file("script.psq"), script(n))?;
                words(&[&["run", "script.psq"], on, output])
            }
            Work::Explore(name) => words(&[&["explore", &program(name), "--to", "json"], on]),
            Work::Convert => {
                let file = format!("converted.{name}");
                if let ("pajek" | "mtx" | "sif", Some(shape)) = (name, shape) {
                    shape.write_lines(n, name, &self.file(&file))?;
                } else {
                    let mut convert = Command::new(psq);
                    convert.args(["convert", "host.psq", "-o", &file]).current_dir(&self.folder);
                    assert!(convert.output()?.status.success(), "{convert:?} failed");
                }
                words(&[&["convert", &file], output])
            }
            Work::Iso => {
                let shape = shape.expect("a host to compare");
                let shuffled = |node| (node * 7919 + 1) % shape.node_count(n);
                shape.write_psq(n, &self.file("other.psq"), shuffled)?;
                words(&[&["iso", "host.psq", "other.psq"]])
            }
        })
    }

    /// The job and its host, as two cells of a table.
    pub fn cells(&self) -> String {
        let shape = self.job.shape.map(|shape| format!("{shape:?} ")).unwrap_or_default();
        format!("{} | {shape}{}", self.job.name, self.n)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn open(&self, name: &str) -> BufReader<File> {
        BufReader::new(File::open(self.file(name)).expect("a result"))
    }

    /// Decimals may have been summed in another order.
    fn check(&self, tool: &Path, found: &[f64]) {
        let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= b.abs() * 1e-11;
        let Bench { job, expected, .. } = self;
        let is_right = found.iter().zip(expected).all(agree);
        assert!(is_right, "for {}, {} gives {found:?}, not {expected:?}", job.name, tool.display());
    }

    /// An older psq may refuse the job.
    pub fn psq(&self, psq: &Path) -> Run {
        let measure = Measure::of(Command::new(psq).args(&self.arguments), self.folder.path())?;
        match self.job.work {
            Work::Run(..) | Work::RunMade(_) | Work::Convert => {
                let mut found = [0.0; 3];
                let lines = self.open("result.psq").lines().map_while(Result::ok);
                for line in lines.filter(|line| line.starts_with(' ')) {
                    found[0] += (self.job.tally)(&line);
                    found[1 + usize::from(line.contains("->"))] += 1.0;
                }
                self.check(psq, &found);
            }
            Work::Explore(_) => {
                let report: serde_json::Value = serde_json::from_str(&measure.out).expect("JSON");
                let count = |key| report[key].as_f64().expect("a count");
                self.check(psq, &["states", "transitions"].map(count));
            }
            // Its exit code is its answer.
            Work::Iso => {}
        }
        Ok(measure)
    }

    /// With the library that `benches/peers.py` has for the job.
    pub fn peer(&self, python: &Path) -> Run {
        let (shape, folder) = (self.job.shape.expect("a host"), self.folder.path());
        self.other_host.call_once(|| shape.write_tables(self.n, folder).expect("room for it"));
        let script = format!("{BENCHES}/peers.py");
        let measure = Measure::of(Command::new(python).args([&script, self.job.name]), folder)?;
        self.check(python, &[measure.out.trim().parse().expect("a tally")]);
        Ok(measure)
    }

    /// `programs` has an executable for each program, as `NAME` or `NAME/gp2run`.
    pub fn gp2(&self, programs: &Path) -> Run {
        let (Work::Run(name, _), Some(shape)) = (self.job.work, self.job.shape) else {
            return Err("GP 2 has no such job".into());
        };
        let named = programs.join(name);
        let executable = if named.is_dir() { named.join("gp2run") } else { named };
        let host = self.file("host.gp2");
        self.other_host.call_once(|| shape.write_gp2(self.n, &host).expect("room for it"));
        let measure = Measure::of(Command::new(executable).arg("host.gp2"), self.folder.path())?;
        // A node has one comma and an edge three.
        let commas = self.open("gp2.output").bytes().flatten().filter(|&byte| byte == b',').count();
        assert_eq!(commas as f64, self.expected[1] + 3.0 * self.expected[2], "GP 2's {name}");
        Ok(measure)
    }
}

//! Runs the benchmark, checks every result, and prints the tables of docs/performance.md.
//!
//! `cargo bench -- [--gp2 FOLDER] [scaling] [hand] [beaver] [formats] [theory]`

mod by_hand;
mod hosts;
mod measure;

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::Command;

use hosts::Shape::{self, *};
use measure::Measure;

const SECTIONS: [&str; 5] = ["scaling", "hand", "beaver", "formats", "theory"];

struct Workload {
    program: &'static str,
    shape: Shape,
    /// N for the full job, and for a tenth of the work.
    sizes: [u64; 2],
    /// For an N, the result's nodes and edges, and how many lines of it end in `mark`.
    result: fn(u64) -> [u64; 3],
    mark: &'static str,
}

#[rustfmt::skip]
const WORKLOADS: [Workload; 11] = [
    Workload { program: "load", shape: Grid, sizes: [708, 224], result: |n| [n * n, 2 * n * (n - 1), 2], mark: "> 1001" },
    Workload { program: "colour", shape: SeededGrid, sizes: [1000, 316], result: |n| [n * n, 2 * n * (n - 1), n * n / 2], mark: ": 1" },
    Workload { program: "prune", shape: Path, sizes: [1_000_000, 100_000], result: |_| [1, 0, 1], mark: " 0" },
    Workload { program: "prune", shape: BackPath, sizes: [1_000_000, 100_000], result: |_| [1, 0, 1], mark: "999" },
    Workload { program: "series", shape: Path, sizes: [1_000_000, 100_000], result: |_| [2, 1, 2], mark: "999" },
    Workload { program: "sierpinski", shape: Triangle, sizes: [12, 10], result: |n| {
        let edges = 3u64.pow(n as u32 + 1);
        [(edges + 3) / 2, edges, (edges + 3) / 2]
    }, mark: ": 0" },
    Workload { program: "closure", shape: Path, sizes: [400, 186], result: |n| [n, n * (n - 1) / 2, 99], mark: "> 99" },
    Workload { program: "split", shape: Grid, sizes: [1000, 316], result: |n| [2 * n * n, 3 * n * n - 2 * n, n * n], mark: ": out" },
    Workload { program: "contract", shape: Grid, sizes: [1000, 316], result: |_| [1, 0, 0], mark: ")" },
    Workload { program: "branch", shape: Conditionals, sizes: [250_000, 25_000], result: |n| [n + 2, n + 1, 1], mark: ": 1" },
    Workload { program: "tally", shape: Star, sizes: [1_000_000, 100_000], result: |n| [n + 1, n, n], mark: ": counted" },
];

/// The jobs that are compared with GP 2: an index into [`WORKLOADS`], and N.
const AGAINST_GP2: [(usize, u64); 6] =
    [(0, 708), (1, 1000), (2, 1_000_000), (3, 40_000), (4, 40_000), (6, 100)];

fn main() {
    let mut args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if let [flag, job] = &args[..]
        && flag == "--by-hand"
    {
        return println!("{}", by_hand::seconds(job, 1000));
    }
    let gp2 = args.iter().position(|arg| arg == "--gp2").map(|at| {
        let folder = args.drain(at..(at + 2).min(args.len())).nth(1).expect("--gp2 takes a folder");
        std::path::absolute(folder).expect("a path")
    });
    assert!(
        args.iter().all(|arg| SECTIONS.contains(&arg.as_str())),
        "the sections are {SECTIONS:?}"
    );
    let folder = tempfile::tempdir().expect("a scratch folder");
    let bench = Bench { folder: folder.path() };
    let sections = [Bench::scaling, Bench::hand, Bench::beaver, Bench::formats, Bench::theory];
    gp2.iter().for_each(|programs| bench.against_gp2(programs));
    for (name, section) in SECTIONS.into_iter().zip(sections) {
        if args.is_empty() || args.iter().any(|arg| arg == name) {
            section(&bench);
        }
    }
}

fn heading(columns: &str) {
    println!("\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}

fn program(name: &str) -> String {
    format!("{}/benches/programs/{name}.psq", env!("CARGO_MANIFEST_DIR"))
}

struct Bench<'a> {
    folder: &'a std::path::Path,
}

impl Bench<'_> {
    fn psq(&self, args: &[&str]) -> Measure {
        Measure::of(Command::new(env!("CARGO_BIN_EXE_psq")).args(args), self.folder)
    }

    fn write_host(&self, shape: Shape, n: u64) {
        shape.write_psq(n, &self.folder.join("host.psq"), |node| node).expect("room for the host");
    }

    fn open(&self, file: &str) -> BufReader<File> {
        BufReader::new(File::open(self.folder.join(file)).expect("a result"))
    }

    /// Runs a workload, and checks its result.
    fn workload(&self, workload: &Workload, n: u64) -> Measure {
        self.write_host(workload.shape, n);
        let measure =
            self.psq(&["run", &program(workload.program), "--on", "host.psq", "-o", "result.psq"]);
        let mut found = [0; 3];
        for line in self
            .open("result.psq")
            .lines()
            .map_while(Result::ok)
            .filter(|line| line.starts_with(' '))
        {
            found[usize::from(line.contains("->"))] += 1;
            found[2] += u64::from(line.ends_with(workload.mark));
        }
        assert_eq!(found, (workload.result)(n), "the result of {} at {n}", workload.program);
        measure
    }

    fn scaling(&self) {
        heading("Program | Host | Seconds | MiB | Time against a tenth | Memory against a tenth");
        for workload in &WORKLOADS {
            let [full, tenth] = workload.sizes.map(|n| self.workload(workload, n));
            let host = format!("{:?} {}", workload.shape, workload.sizes[0]);
            println!(
                "| {} | {host} | {} | {} |",
                workload.program,
                full.cells(),
                full.ratio_cells(&tenth)
            );
        }
    }

    /// `programs` has an executable for each job, as `NAME` or `NAME/gp2run`.
    fn against_gp2(&self, programs: &std::path::Path) {
        heading(
            "Program | Host | psq seconds | psq MiB | GP 2 seconds | GP 2 MiB | GP 2's time | GP 2's memory",
        );
        for (workload, n) in AGAINST_GP2.map(|(index, n)| (&WORKLOADS[index], n)) {
            let ours = self.workload(workload, n);
            let named = programs.join(workload.program);
            let executable: PathBuf = if named.is_dir() { named.join("gp2run") } else { named };
            workload.shape.write_gp2(n, &self.folder.join("host.gp2")).expect("room for the host");
            let theirs = Measure::of(Command::new(executable).arg("host.gp2"), self.folder);
            // A node has one comma and an edge three.
            let commas =
                self.open("gp2.output").bytes().flatten().filter(|&byte| byte == b',').count();
            let [nodes, edges, _] = (workload.result)(n);
            assert_eq!(commas as u64, nodes + 3 * edges, "GP 2's result for {}", workload.program);
            let cells = [ours.cells(), theirs.cells(), theirs.ratio_cells(&ours)].join(" | ");
            println!("| {} | {:?} {n} | {cells} |", workload.program, workload.shape);
        }
    }

    fn hand(&self) {
        heading("Rewriting alone, grid 1000 | psq seconds | Hand-written seconds | Ratio");
        for workload in
            WORKLOADS.iter().filter(|workload| matches!(workload.program, "colour" | "split"))
        {
            let (_, ours) = self.workload(workload, 1000).rewriting();
            let this = std::env::current_exe().expect("the benchmark's own path");
            let by_hand =
                Measure::of(Command::new(this).args(["--by-hand", workload.program]), self.folder);
            let theirs: f64 = by_hand.out.trim().parse().expect("seconds");
            println!("| {} | {ours:.3} | {theirs:.3} | {:.1}× |", workload.program, ours / theirs);
        }
    }

    fn beaver(&self) {
        heading("Five-state busy beaver | Seconds | MiB | Rewrites | Million rewrites a second");
        for (name, encoding) in
            [("beaver_rules", "a rule for each entry"), ("beaver", "the table in the graph")]
        {
            let measure = self.psq(&["run", &program(name)]);
            assert!(measure.out.contains("ones(4098)"), "the beaver's result is {}", measure.out);
            let (steps, _) = measure.rewriting();
            println!(
                "| {encoding} | {} | {steps} | {:.1} |",
                measure.cells(),
                steps / measure.seconds / 1e6
            );
        }
    }

    fn formats(&self) {
        heading(
            "Converting a million edges from | Seconds | MiB | Time against a tenth | Memory against a tenth",
        );
        let load = &WORKLOADS[0];
        for format in [
            "psq", "json", "cyjs", "dot", "graphml", "gexf", "gxl", "gml", "csv", "csv.gz",
            "edges", "pajek", "mtx", "sif", "gp2",
        ] {
            let [full, tenth] = load.sizes.map(|n| {
                self.write_host(load.shape, n);
                let file = format!("converted.{format}");
                match format {
                    "pajek" | "mtx" | "sif" => {
                        load.shape
                            .write_lines(n, format, &self.folder.join(&file))
                            .expect("room for the host");
                    }
                    _ => drop(self.psq(&["convert", "host.psq", "-o", &file])),
                }
                let [nodes, edges, _] = (load.result)(n);
                let summary = self.psq(&["convert", &file, "-o", "result.psq"]);
                assert!(
                    summary.err.contains(&format!("{nodes} nodes, {edges} edges")),
                    "{format}: {}",
                    summary.err
                );
                summary
            });
            println!("| {format} | {} | {} |", full.cells(), full.ratio_cells(&tenth));
        }
    }

    fn theory(&self) {
        heading("Job | Seconds | MiB");
        for (shape, n) in [(Star, 99_999), (Grid, 317)] {
            self.write_host(shape, n);
            let count = shape.node_count(n);
            shape
                .write_psq(n, &self.folder.join("other.psq"), |node| (node * 7919 + 1) % count)
                .expect("room for the host");
            println!(
                "| iso, {shape:?} of {count} nodes, shuffled | {} |",
                self.psq(&["iso", "host.psq", "other.psq"]).cells()
            );
        }
        for (graph, states) in [("four", 218), ("five", 9_608), ("six", 1_540_944)] {
            let measure = self.psq(&[
                "explore",
                &program("digraphs"),
                "--on",
                graph,
                "--max-states",
                "2000000",
                "--to",
                "json",
            ]);
            let report: serde_json::Value = serde_json::from_str(&measure.out).expect("JSON");
            assert_eq!((&report["states"], &report["complete"]), (&states.into(), &true.into()));
            println!("| explore, {states} digraphs on {graph} nodes | {} |", measure.cells());
        }
    }
}

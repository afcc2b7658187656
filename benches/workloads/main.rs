//! Runs the benchmark, checks every result, and prints the tables of docs/performance.md.

mod answers;
mod bench;
mod by_hand;
mod hosts;
mod jobs;
mod measure;

use std::path::PathBuf;

use clap::Parser;

use bench::{Bench, in_child};
use jobs::Job;
use measure::{Measure, Run, fastest};

/// Jobs that should cost about what another does.
const PAIRS: [(&str, &str); 4] = [
    ("colour_seed", "colour"),
    ("ring_1000", "ring_10"),
    ("ring_term_1000", "ring_term_10"),
    ("ring_attribute_1000", "ring_attribute_10"),
];

const AGAINST_LIBRARIES: [&str; 6] = ["dijkstra", "prim", "core", "pagerank", "life", "couples"];

const AGAINST_GP2: [&str; 4] = ["load", "colour", "prune", "series"];

/// Measures psq alone, or beside each tool that is given.
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Options {
    /// Jobs, or the sections scaling, beavers, formats, theory, pairs and hand [default: all]
    names: Vec<String>,
    /// Compare with another build of psq, such as an older release
    #[arg(long, value_name = "PSQ", value_parser = located)]
    old: Option<PathBuf>,
    /// Compare with libraries, through a Python that has igraph, SciPy and DuckDB
    #[arg(long, value_name = "PYTHON", value_parser = located)]
    peers: Option<PathBuf>,
    /// Compare with a folder of compiled GP 2 programs
    #[arg(long, value_name = "FOLDER", value_parser = |path: &str| std::path::absolute(path))]
    gp2: Option<PathBuf>,
    /// The build to measure
    #[arg(long, default_value = env!("CARGO_BIN_EXE_psq"), value_parser = located)]
    psq: PathBuf,
    /// Do only a tenth of each job, but for the beavers
    #[arg(long)]
    small: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// A program, as it is to be called from any folder.
fn located(program: &str) -> std::io::Result<PathBuf> {
    let is_on_path = !program.contains(std::path::is_separator);
    if is_on_path { Ok(program.into()) } else { std::path::absolute(program) }
}

fn job(name: &str) -> Job {
    let mut all = jobs::sections().into_iter().flat_map(|(_, jobs)| jobs);
    all.find(|job| job.name == name).expect("a job of that name")
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |text: &str| text.parse().expect("a number");
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--by-hand", name, n] => println!("{}", by_hand::seconds(name, number(n))),
        ["--result", name, n] => (job(name).result)(number(n)).iter().for_each(|x| println!("{x}")),
        _ => Options::parse().print_tables(),
    }
}

/// Prints each row as it comes, and nothing if there is none.
fn table(columns: &str, rows: impl Iterator<Item = String>) {
    for (index, row) in rows.enumerate() {
        if index == 0 {
            println!("\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
        }
        println!("| {row} |");
    }
}

fn done(run: Run) -> Measure {
    run.unwrap_or_else(|error| panic!("{error}"))
}

impl Options {
    fn print_tables(&self) {
        let sections = jobs::sections();
        let mut known = vec!["pairs", "hand"];
        for (section, jobs) in &sections {
            known.extend(std::iter::once(*section).chain(jobs.iter().map(|job| job.name)));
        }
        if let Some(name) = self.names.iter().find(|name| !known.contains(&name.as_str())) {
            eprintln!("`{name}` is none of: {}", known.join(", "));
            std::process::exit(2);
        }
        let chosen = sections.map(|(section, mut jobs)| {
            jobs.retain(|job| self.wants(section) || self.wants(job.name));
            jobs
        });
        if self.old.is_some() || self.peers.is_some() || self.gp2.is_some() {
            return self.comparisons(&chosen.concat());
        }
        let [scaling, beavers, formats, theory] = chosen;
        for jobs in [scaling, formats, theory] {
            self.scaling(&jobs);
        }
        self.beavers(&beavers);
        if self.wants("pairs") {
            self.pairs();
        }
        if self.wants("hand") {
            self.by_hand();
        }
    }

    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|other| other == name)
    }

    fn size(&self, job: Job) -> u64 {
        job.sizes[usize::from(self.small)]
    }

    fn bench(&self, job: Job) -> Bench {
        Bench::new(job, self.size(job), &self.psq)
    }

    fn measure(&self, bench: &Bench) -> Measure {
        let [measure] = fastest([&|| bench.psq(&self.psq)]);
        done(measure)
    }

    fn measure_both(&self, one: &Bench, other: &Bench) -> [Measure; 2] {
        fastest([&|| one.psq(&self.psq), &|| other.psq(&self.psq)]).map(done)
    }

    fn scaling(&self, jobs: &[Job]) {
        let row = |&job: &Job| {
            let bench = self.bench(job);
            if self.small {
                return format!("{} | {} | | ", bench.cells(), self.measure(&bench).cells());
            }
            let [full, tenth] =
                self.measure_both(&bench, &Bench::new(job, job.sizes[1], &self.psq));
            format!("{} | {} | {}", bench.cells(), full.cells(), full.ratio_cells(&tenth))
        };
        let columns = "Job | Host | Seconds | MiB | Time against a tenth | Memory against a tenth";
        table(columns, jobs.iter().map(row));
    }

    fn beavers(&self, jobs: &[Job]) {
        let row = |&job: &Job| {
            let measure = self.measure(&self.bench(job));
            let (steps, _) = measure.rewriting();
            let rate = steps / measure.seconds / 1e6;
            format!("{} | {} | {steps} | {rate:.1}", job.name, measure.cells())
        };
        table("Job | Seconds | MiB | Rewrites | Million rewrites a second", jobs.iter().map(row));
    }

    fn pairs(&self) {
        let row = |&(name, base): &(&str, &str)| {
            let [one, other] = self.measure_both(&self.bench(job(name)), &self.bench(job(base)));
            format!("{name} | {} | {base} | {}", one.cells(), one.ratio_cells(&other))
        };
        table("Job | Seconds | MiB | Against | Time | Memory", PAIRS.iter().map(row));
    }

    fn by_hand(&self) {
        let row = |job: Job| {
            let bench = self.bench(job);
            let (_, ours) = self.measure(&bench).rewriting();
            let once = |_| in_child(&["--by-hand", job.name, &self.size(job).to_string()])[0];
            let theirs = (0..measure::RUNS).map(once).fold(f64::INFINITY, f64::min);
            format!("{} | {ours:.3} | {theirs:.3} | {:.1}×", bench.cells(), ours / theirs)
        };
        let columns = "Rewriting alone | Host | psq seconds | Hand-written seconds | Ratio";
        table(columns, ["colour", "split"].into_iter().map(job).map(row));
    }

    fn comparisons(&self, jobs: &[Job]) {
        let among = |names: &'static [&str]| jobs.iter().filter(|job| names.contains(&job.name));
        if let Some(old) = &self.old {
            self.against("Old", jobs.iter(), |bench| bench.psq(old));
        }
        if let Some(python) = &self.peers {
            self.against("Library", among(&AGAINST_LIBRARIES), |it| Ok(done(it.peer(python))));
        }
        if let Some(programs) = &self.gp2 {
            self.against("GP 2", among(&AGAINST_GP2), |it| Ok(done(it.gp2(programs))));
        }
    }

    /// A job that the other tool refuses gets empty cells.
    fn against<'a>(
        &self,
        tool: &str,
        jobs: impl Iterator<Item = &'a Job>,
        other: impl Fn(&Bench) -> Run,
    ) {
        let row = |&job: &Job| {
            let bench = self.bench(job);
            let [ours, theirs] = fastest([&|| bench.psq(&self.psq), &|| other(&bench)]);
            let ours = done(ours);
            let cells = |theirs: Measure| [theirs.cells(), theirs.ratio_cells(&ours)].join(" | ");
            let theirs = theirs.map_or("refused | | |".into(), cells);
            format!("{} | {} | {theirs}", bench.cells(), ours.cells())
        };
        let theirs =
            format!("{tool} seconds | {tool} MiB | {tool} time ÷ psq's | {tool} memory ÷ psq's");
        table(&format!("Job | Host | psq seconds | psq MiB | {theirs}"), jobs.map(row));
    }
}

//! What is measured, and what the result has to be.

use crate::answers;
use crate::hosts::Shape::{self, *};

#[rustfmt::skip]
const FORMATS: [&str; 15] = [
    "psq", "json", "cyjs", "dot", "graphml", "gexf", "gxl", "gml", "csv", "csv.gz", "edges", "pajek", "mtx", "sif", "gp2",
];

#[derive(Clone, Copy)]
pub enum Work {
    /// `psq run` with a file of `benches/programs`, and these flags.
    Run(&'static str, &'static [&'static str]),
    /// `psq run` with a script that is made for N.
    RunMade(fn(u64) -> String),
    Explore(&'static str),
    /// `psq convert` from the format that the job is named after.
    Convert,
    /// `psq iso` against the host with its nodes shuffled.
    Iso,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub name: &'static str,
    pub work: Work,
    /// `None` if the script has its own graph.
    pub shape: Option<Shape>,
    /// N for the full job, and for about a tenth of the work.
    pub sizes: [u64; 2],
    /// What a line of the resulting graph adds to its tally.
    pub tally: fn(&str) -> f64,
    /// For an N: the tally, and perhaps the nodes and the edges; or the states, and perhaps the transitions.
    pub result: fn(u64) -> Vec<f64>,
}

/// The jobs of each table.
#[rustfmt::skip]
pub fn sections() -> [(&'static str, Vec<Job>); 4] {
    const MILLION: [u64; 2] = [1_000_000, 100_000];
    let job = |name, work, shape, sizes, tally, result| Job { name, work, shape, sizes, tally, result };
    let run = |name, shape, sizes, tally, result| job(name, Work::Run(name, &[]), Some(shape), sizes, tally, result);
    let ring = |name, script| job(name, Work::RunMade(script), None, [200_000, 20_000], |l| ends(l, " c: 0"), |n| exactly([1, n / 2 + 2, n / 2 + 1]));
    let beaver = |name| job(name, Work::Run(name, &[]), None, [5, 5], |l| ends(l, ": ones(4098)"), |_| exactly([1]));
    let iso = |name, shape, sizes| job(name, Work::Iso, Some(shape), sizes, |_| 0.0, |_| Vec::new());
    let explore = |name, shape, sizes, result| job(name, Work::Explore(name), Some(shape), sizes, |_| 0.0, result);

    let load = run("load", Grid, [708, 224], |l| ends(l, "> 1001"), |n| exactly([2, n * n, 2 * n * (n - 1)]));
    let colour = run("colour", SeededGrid, [1000, 316], |l| ends(l, ": 1"), |n| exactly([n * n / 2, n * n, 2 * n * (n - 1)]));
    let prune = run("prune", Path, MILLION, |l| ends(l, " 0"), |_| exactly([1, 1, 0]));
    let scaling = vec![
        load,
        colour,
        Job { name: "colour_seed", work: Work::Run("colour", &["--seed", "1"]), ..colour },
        prune,
        Job { name: "prune_back", shape: Some(BackPath), tally: |l| ends(l, "999"), ..prune },
        run("series", Path, MILLION, |l| ends(l, "999"), |_| exactly([2, 2, 1])),
        run("sierpinski", Triangle, [12, 10], |l| ends(l, ": 0"), |n| {
            let edges = 3u64.pow(n as u32 + 1);
            exactly([(edges + 3) / 2, (edges + 3) / 2, edges])
        }),
        run("closure", Path, [400, 186], |l| ends(l, "> 99"), |n| exactly([99, n, n * (n - 1) / 2])),
        run("split", Grid, [1000, 316], |l| ends(l, ": out"), |n| exactly([n * n, 2 * n * n, 3 * n * n - 2 * n])),
        run("contract", Grid, [1000, 316], |l| ends(l, ")"), |_| exactly([0, 1, 0])),
        run("branch", Conditionals, [250_000, 25_000], |l| ends(l, ": 1"), |n| exactly([1, n + 2, n + 1])),
        run("tally", Star, MILLION, |l| ends(l, ": counted"), |n| exactly([n, n + 1, n])),
        job("mutex", Work::RunMade(mutex), None, MILLION, |l| has(l, "-token->"), |n| exactly([1, n + 1, n + 1])),
        ring("ring_10", |n| ring_script(10, n, ": s#")),
        ring("ring_1000", |n| ring_script(1000, n, ": s#")),
        ring("ring_term_10", |n| ring_script(10, n, ": state(#)")),
        ring("ring_term_1000", |n| ring_script(1000, n, ": state(#)")),
        ring("ring_attribute_10", |n| ring_script(10, n, " {state: #}")),
        ring("ring_attribute_1000", |n| ring_script(1000, n, " {state: #}")),
        run("dijkstra", Roads, MILLION, |l| (1.0 - has(l, "->")) * number(l, ": "), answers::dijkstra),
        run("prim", Roads, MILLION, |l| has(l, "tree: true") * number(l, "km: "), answers::prim),
        run("core", Lengths, MILLION, |_| 1.0, answers::core),
        run("pagerank", Web, [500_000, 50_000], |l| number(l, "rank: ").powi(2), answers::pagerank),
        run("life", Soup, [500, 158], |l| ends(l, ": on"), answers::life),
        run("couples", Films, [200_000, 20_000], |l| ends(l, ": couple"), answers::couples),
    ];
    let theory = vec![
        iso("iso_star", Star, [99_999, 9_999]),
        iso("iso_grid", Grid, [317, 100]),
        explore("digraphs", Points, [6, 5], |n| exactly([if n == 6 { 1_540_944 } else { 9_608 }])),
        explore("philosophers", Table, [10, 8], answers::philosophers),
    ];
    let formats = FORMATS.map(|name| Job { name, work: Work::Convert, ..load }).to_vec();
    [("scaling", scaling), ("beavers", vec![beaver("beaver_rules"), beaver("beaver")]), ("formats", formats), ("theory", theory)]
}

fn exactly<const N: usize>(counts: [u64; N]) -> Vec<f64> {
    counts.map(|count| count as f64).to_vec()
}

fn ends(line: &str, text: &str) -> f64 {
    line.ends_with(text).into()
}

fn has(line: &str, text: &str) -> f64 {
    line.contains(text).into()
}

/// The number that follows this text, or 0.
fn number(line: &str, text: &str) -> f64 {
    let word = line.split_once(text).and_then(|(_, rest)| rest.split([',', '}']).next());
    word.and_then(|word| word.parse().ok()).unwrap_or(0.0)
}

fn mutex(processes: u64) -> String {
    include_str!("../programs/mutex.psq")
        .replace("^1000000", &format!("^{processes}"))
        .replace("^999998", &format!("^{}", processes - 2))
}

/// A token passes from rule to rule, beside idle nodes. It holds the number `#` of the next rule as `state` spells it.
fn ring_script(rules: u64, steps: u64, state: &str) -> String {
    let token = |rule: u64| format!("t{}", state.replace('#', &rule.to_string()));
    let idle: String =
        (0..steps / 2).map(|node| format!("{node}: idle -> {}\n", node / 2)).collect();
    let rule = |rule: u64| {
        let (now, next) = (token(rule), token((rule * 21 + 1) % rules));
        format!(
            "rule r{rule} {{ lhs {{ {now} -> c: ?n }} where ?n > 0  rhs {{ {next} -> c: (?n - 1) }} }}\n"
        )
    };
    let rules: String = (0..rules).map(rule).collect();
    format!("graph host {{ {} -> c: {steps}\n{idle}}}\n{rules}", token(0))
}

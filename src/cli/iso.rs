//! `psq iso`.

use std::path::{Path, PathBuf};

use super::console::{Console, Ending, Exit};
use super::options::ReadArgs;
use crate::graph::iso::{Difference, Keys, isomorphism};
use crate::graph::{Graph, NodeId};
use crate::session::STANDARD_INPUT;

#[derive(clap::Args)]
pub struct Args {
    /// A graph file, or `-` for standard input; of a script, the first graph
    a: PathBuf,
    /// The file to compare it with
    b: PathBuf,
    /// Also print each node of A with its counterpart in B
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    if [&args.a, &args.b].iter().all(|path| *path == Path::new(STANDARD_INPUT)) {
        return Err(console.usage("the graphs cannot both be standard input", "put one in a file"));
    }
    let (a, b) = (args.read.graph(&args.a, console)?, args.read.graph(&args.b, console)?);
    let [a_name, b_name] = [&args.a, &args.b].map(|path| match path.to_str() {
        Some(STANDARD_INPUT) => "the standard input".to_owned(),
        _ => format!("`{}`", path.display()),
    });
    match compare(&a, &b, &a_name, &b_name) {
        Ok(mut pairs) => {
            pairs.retain(|_| args.pairs);
            pairs.sort_unstable();
            console.print(|out| {
                writeln!(out, "isomorphic")?;
                pairs.iter().try_for_each(|&(x, y)| writeln!(out, "{}={}", a.name(x), b.name(y)))
            })?;
            Ok(Exit::Success)
        }
        Err(why) => {
            // The answer is no, even if nobody is left to read it.
            let printed = console.print(|out| writeln!(out, "not isomorphic: {why}"));
            Ok(printed.err().map_or(Exit::No, |exit| exit.max(Exit::No)))
        }
    }
}

/// Each node of `a` with its counterpart, or one difference in words.
/// The direction of edges counts unless both graphs are undirected.
pub fn compare(
    a: &Graph,
    b: &Graph,
    a_name: &str,
    b_name: &str,
) -> Result<Vec<(NodeId, NodeId)>, String> {
    let directed = |a: &Graph, b: &Graph| {
        isomorphism(a, b, &Keys::None)
            .ok_or_else(|| Difference::between(a, b, &Keys::None).describe(a_name, b_name))
    };
    if !(a.header.undirected && b.header.undirected) {
        return directed(a, b);
    }
    directed(&both_ways(a), &both_ways(b))
        .map_err(|why| format!("counting each edge once in each direction, {why}"))
}

fn both_ways(graph: &Graph) -> Graph {
    let mut doubled = graph.clone();
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        doubled.add_edge(target, source, graph.edge_label(edge).clone());
    }
    doubled
}

//! `psq convert`.

use std::path::PathBuf;

use super::console::{Console, Ending, Exit};
use super::options::ReadArgs;
use super::output::OutputArgs;
use crate::diagnostic::{Code, Problem};
use crate::session::size;

#[derive(clap::Args)]
pub struct Args {
    /// The graph file, or `-` for standard input; of a script, its first graph
    file: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, console: &Console) -> Ending {
    args.output.check(console)?;
    let graph = args.read.graph(&args.file, console)?;
    let counts = size(&graph);
    if graph.size() > args.read.max_size {
        let message = format!("the graph is past the limit of {}: {counts}", args.read.max_size);
        let problem = Problem::error(Code::Limit, message);
        return Err(console.fail(problem.with_help("raise the limit with `--max-size`")));
    }
    args.output.write_graph(&graph, &args.read.disk().options, console)?;
    console.summarize(counts);
    // The process is about to end, and freeing a big graph item by item takes a while.
    std::mem::forget(graph);
    Ok(Exit::Success)
}

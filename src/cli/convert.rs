//! `psq convert`.

use std::path::PathBuf;

use crate::diagnostic::{Code, Problem};
use crate::session::size;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::ReadArgs;
use crate::terminal::output::OutputArgs;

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
    args.output.check_for_graph(console)?;
    let graph = args.read.graph(&args.file, console)?;
    let counts = size(&graph.0);
    if graph.0.size() > args.read.max_size {
        let message = format!("the graph is past the limit of {}: {counts}", args.read.max_size);
        let problem = Problem::error(Code::Limit, message);
        return Err(console.fail(problem.with_help("raise the limit with `--max-size`")));
    }
    args.output.write_graph(&graph, &args.read.file_options(), console)?;
    console.summarize(counts);
    // The process is about to end, and freeing a big graph item by item takes a while.
    std::mem::forget(graph);
    Ok(Exit::Success)
}

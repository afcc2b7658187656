//! `psq iso`.

use std::path::{Path, PathBuf};

use crate::api::Node;
use crate::graph::Name;
use crate::session::STANDARD_INPUT;
use crate::terminal::console::{Console, Ending, Exit};
use crate::terminal::options::ReadArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A graph file, or `-` for standard input; of a script, the first graph
    a: PathBuf,
    /// The file to compare it with
    b: PathBuf,
    /// Also print each node of A with its counterpart in B
    #[arg(long)]
    pairs: bool,
    /// Compare the attributes of nodes and edges too
    #[arg(long)]
    attributes: bool,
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
    match a.isomorphism(&b, args.attributes) {
        Ok(pairs) => {
            let spelled = |node: Node| Name::new(&node.name());
            let mut pairs = pairs.into_iter().take_while(|_| args.pairs);
            console.print(|out| {
                writeln!(out, "isomorphic")?;
                pairs.try_for_each(|(x, y)| writeln!(out, "{}={}", spelled(x), spelled(y)))
            })?;
            Ok(Exit::Success)
        }
        Err(difference) => {
            let why = difference.describe(&a_name, &b_name);
            console.print(|out| writeln!(out, "not isomorphic: {why}")).map(|()| Exit::No)
        }
    }
}

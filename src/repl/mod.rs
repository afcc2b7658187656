//! `psq repl`.

use crate::cli::console::{Console, Ending};

#[derive(clap::Args)]
pub struct Args {
    script: Option<std::path::PathBuf>,
}

pub fn run(_: Args, console: &Console) -> Ending {
    Err(console.usage("`psq repl` is not built yet", "see `psq --help`"))
}

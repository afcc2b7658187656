//! `psq lsp`.

use crate::lsp;
use crate::terminal::console::{Console, Ending, Exit};

#[derive(clap::Args)]
pub struct Args {
    /// Accepted because some editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

/// The protocol wants exit code 1 if the client leaves without asking for a shutdown.
pub fn run(_: Args, _: &Console) -> Ending {
    Ok(if lsp::serve().unwrap_or(false) { Exit::Success } else { Exit::No })
}

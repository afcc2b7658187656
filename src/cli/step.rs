//! `psq step`.

use super::console::{Console, Ending};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, console: &Console) -> Ending {
    Err(console.usage("`psq step` is not built yet", "see `psq --help`"))
}

//! The options for reading and writing other formats.

use crate::format;

#[derive(clap::Args)]
pub struct FormatOptions {}

impl FormatOptions {
    pub fn resolve(&self) -> format::Options {
        format::Options::default()
    }
}

//! From trees to graphs, rules and programs: names, K inference, side conditions and their
//! diagnostics. Nothing here runs a rule.

mod block;
mod declare;
mod expr;
mod host;
mod kept;
mod labels;
mod lint;
mod program;
mod report;
mod rule;
mod script;
mod uses;

pub use declare::{Checked, Options, check};
pub use program::check_program;
pub use script::{Declared, Expect, HostGraph, Script, known};
pub use uses::{Files, NoFiles};

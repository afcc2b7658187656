//! From trees to graphs, rules and programs: names, K inference, side conditions and their
//! diagnostics. Nothing here runs a rule.

mod block;
mod builtin;
mod declare;
mod formula;
mod fresh;
mod gather;
mod host;
mod kept;
mod labels;
mod lint;
mod lower;
mod pattern_label;
mod program;
mod recursion;
mod redefine;
mod report;
mod rule;
mod scope;
mod script;
mod section;
mod uses;

#[cfg(test)]
mod tests;

pub use declare::{Checked, Options, check};
pub use formula::check_formula;
pub use program::check_program;
pub use script::{Claim, Declared, Expect, Script, known};
pub use uses::{Files, NoFiles};

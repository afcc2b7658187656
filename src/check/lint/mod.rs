//! Warnings of what is legal, but almost surely not meant.

mod dropped;
mod loops;
mod sigils;
mod unless;

pub use loops::{Loop, endless_default_main, endless_loops};
pub use sigils::{
    condition_without_sigil, operands_without_sigil, term_without_sigil, word_without_sigil,
};

use super::kept::{Interface, Sides};
use super::report::Report;
use crate::rule::Pattern;
use crate::syntax::tree;

/// The warnings about a rule or an `each` that has no errors. `variable` is one that it does not use.
pub fn rule(
    written: &tree::Rule,
    sides: Sides,
    interface: &Interface,
    lhs: &Pattern,
    variable: &str,
    report: &mut Report,
) {
    if !matches!(written.middle, tree::Middle::Clone(_)) {
        dropped::dropped_labels(sides, interface, variable, report);
    }
    unless::check(written, lhs, report);
}

//! The laws of the theory, as seeded property tests on random rules and hosts.

mod classical;
mod functoriality;
pub mod random;
mod side_conditions;
mod text;
mod translations;
mod universal;

use crate::check::{Checked, NoFiles, Options, Script, check};
use crate::diagnostic::Source;

fn checked(text: &str) -> Checked {
    check(&Source::new("law.psq", text), Script::default(), &mut NoFiles, Options::default())
}

/// A script that must have no errors.
pub fn script(text: &str) -> Script {
    let checked = checked(text);
    let messages: Vec<&str> = checked.problems.iter().map(|problem| &*problem.message).collect();
    assert!(!checked.has_errors(), "{text}\n{messages:?}");
    checked.script
}

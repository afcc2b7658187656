//! Advice, with its fix if that is certain.

use crate::diagnostic::{Fix, Loc};

pub const ATTRIBUTES: &str =
    "attributes go in braces, after the label: `n: person {age: 30}`, `-road{km: 3}->`";

pub struct Slip {
    pub help: String,
    pub fix: Option<Fix>,
}

pub fn say(help: impl Into<String>) -> Option<Slip> {
    Some(Slip { help: help.into(), fix: None })
}

pub fn mend(
    help: impl Into<String>,
    title: impl Into<String>,
    edits: &[(Loc, &str)],
) -> Option<Slip> {
    let edits = edits.iter().map(|&(loc, text)| (loc, text.to_owned())).collect();
    Some(Slip { help: help.into(), fix: Some(Fix { title: title.into(), edits }) })
}

pub fn change(help: impl Into<String>, loc: Loc, text: &str) -> Option<Slip> {
    mend(help, format!("Change to `{text}`"), &[(loc, text)])
}

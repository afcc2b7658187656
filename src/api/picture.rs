//! Pictures.

use std::fmt;

use super::error::Diagnostic;
use crate::diagnostic::{Code, Problem};
use crate::draw;

/// A finished SVG, DOT or HTML document, which needs no other file. It displays as its text.
#[derive(Clone, Debug)]
pub struct Picture(pub(crate) draw::Picture);

impl Picture {
    /// The document.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// What was left out to keep it readable. The picture says so too.
    pub fn warning(&self) -> Option<Diagnostic> {
        self.0.note.as_ref().map(|note| Diagnostic(Problem::warning(Code::Lossy, note)))
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

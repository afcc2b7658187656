//! What every drawing ends as.

/// A finished SVG, DOT or HTML document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub text: String,
    /// What was left out to keep it readable, in whole sentences. The picture says so too.
    pub note: Option<String>,
}

mod layout;
mod properties;
pub mod random;

use crate::diagnostic::Source;

fn formatted(text: &str) -> String {
    super::format(&Source::new("test.psq", text))
        .unwrap_or_else(|problems| panic!("{}, in:\n{text}", problems[0]))
}

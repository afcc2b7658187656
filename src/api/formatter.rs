//! The one layout of a script.

use super::error::{Diagnostic, Error, attempt};
use crate::diagnostic::{Code, Problem, Source};
use crate::format::text::decode;
use crate::syntax::formatter::{encode_like, format};

/// A script's text as `psq fmt` lays it out. It has to parse, but need not check.
pub fn format_script(text: &str) -> Result<String, Error> {
    format(&Source::new("<script>", text)).map_err(Error::of)
}

/// The same for the content of a file, which keeps its encoding. `name` is what diagnostics call it.
pub fn format_script_file(name: &str, bytes: &[u8]) -> Result<(Vec<u8>, Vec<Diagnostic>), Error> {
    let advise = |problem: Problem| problem.with_help("save the file as UTF-8");
    attempt(|problems| {
        let mut guesses = Vec::new();
        let text = decode(name, bytes.to_vec(), &Default::default(), &mut guesses);
        problems.extend(guesses.into_iter().map(advise));
        let source = Source::new(name, text.map_err(|error| problems.push(advise(error))).ok()?);
        let formatted = format(&source).map_err(|errors| problems.extend(errors)).ok()?;
        encode_like(bytes, &source.text, &formatted).or_else(|| {
            let message = format!("`{name}` cannot be written back in its own encoding");
            problems.push(advise(Problem::error(Code::Encoding, message)));
            None
        })
    })
}

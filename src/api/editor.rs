//! What an editor needs: colours, completions and hovers, for text that need not parse.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::loader::Loader;
use crate::assist::{self, Candidate, Document};
use crate::check::{self, Files};
use crate::diagnostic::{Problem, Source};
use crate::graph::Graph;
use crate::limits::with_room;
use crate::session::Disk;
use crate::syntax::classify::{Class, lexemes};

/// The range of bytes and the class of everything in a script but its space, in order.
///
/// ```
/// use psq::TokenClass::{Keyword, Node};
///
/// let tokens: Vec<_> = psq::highlight("graph g { graph }").collect();
/// assert_eq!((&tokens[0], &tokens[3]), (&(0..5, Keyword), &(10..15, Node)));
/// ```
pub fn highlight(text: &str) -> impl Iterator<Item = (Range<usize>, Class)> + '_ {
    lexemes(text).map(|lexeme| (lexeme.loc.range(), lexeme.class))
}

/// A name or a keyword that fits at a cursor.
#[derive(Clone, Debug)]
pub struct Completion {
    candidate: Candidate,
    range: Range<usize>,
}

impl Completion {
    /// The bytes that it replaces: what has been typed of it, which it need not start with.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The name or the keyword.
    pub fn text(&self) -> &str {
        &self.candidate.text
    }

    /// The class that it would have.
    pub fn class(&self) -> Class {
        self.candidate.class
    }

    /// What it is, in brief: `node`, `rule add(?k)`.
    pub fn detail(&self) -> &str {
        &self.candidate.detail
    }

    /// What a keyword or a built-in means, in Markdown.
    pub fn meaning(&self) -> Option<&str> {
        self.candidate.meaning
    }

    /// A fuller text to insert, with places such as `$1`, `${1:name}` and last `$0` for the cursor.
    pub fn snippet(&self) -> Option<&str> {
        self.candidate.snippet.as_deref()
    }
}

/// What there is to say of one thing in a script.
#[derive(Clone, Debug)]
pub struct Hover(assist::Hover);

impl Hover {
    /// The bytes that it is about.
    pub fn range(&self) -> Range<usize> {
        self.0.loc.range()
    }

    /// As plain text.
    pub fn text(&self) -> String {
        self.0.text(false)
    }

    /// As Markdown, in which all that the script wrote is fenced.
    pub fn markdown(&self) -> String {
        self.0.text(true)
    }
}

impl Loader {
    /// What fits at a byte offset of a text, taken as the script at this path.
    /// Used scripts are read, and graph files are not.
    ///
    /// ```
    /// let text = "rule r { lhs { a: ?size }  rhs { a: ?";
    /// let found = psq::Loader::new().complete("main.psq", text, text.len());
    /// assert_eq!(found[0].text(), "?size");
    /// ```
    pub fn complete(&self, path: &str, text: &str, offset: usize) -> Vec<Completion> {
        let offset = text.floor_char_boundary(offset);
        let found =
            with_room(|| assist::complete(text, offset, &self.draft(&Source::new(path, text))));
        found
            .candidates
            .into_iter()
            .map(|candidate| Completion { candidate, range: found.typed.range() })
            .collect()
    }

    /// What a rule does, what a mark inherits or what a word means, likewise.
    ///
    /// ```
    /// let hover = psq::Loader::new().hover("main.psq", "rule r { lhs { a }  rhs { } }", 5).unwrap();
    /// assert!(hover.text().starts_with("deletes a"));
    /// ```
    pub fn hover(&self, path: &str, text: &str, offset: usize) -> Option<Hover> {
        let (source, offset) = (Source::new(path, text), text.floor_char_boundary(offset));
        with_room(|| assist::hover(&Document::new(source.clone()), &self.draft(&source), offset))
            .map(Hover)
    }

    /// All that can be made of a script, whatever its errors.
    fn draft(&self, source: &Arc<Source>) -> check::Script {
        check::check(
            source,
            Default::default(),
            &mut OnlyScripts(self.0.clone()),
            self.0.check_options(),
        )
        .script
    }
}

struct OnlyScripts(Disk);

impl Files for OnlyScripts {
    fn identity(&self, source: &Source) -> Option<PathBuf> {
        self.0.identity(source)
    }

    fn script(
        &mut self,
        from: &Source,
        path: &str,
        problems: &mut Vec<Problem>,
    ) -> Option<Arc<Source>> {
        self.0.script(from, path, problems)
    }

    fn graph(
        &mut self,
        _: &Source,
        _: &str,
        _: Option<&str>,
        _: &mut Vec<Problem>,
    ) -> Option<Graph> {
        None
    }
}

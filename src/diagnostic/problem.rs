//! One error or warning.

use std::fmt::{self, Display};

use miette::{
    LabeledSpan, MietteError, MietteSpanContents, Severity, SourceCode, SourceSpan, SpanContents,
};

use super::{Code, Loc, Place, Source};

/// An error or a warning: what is wrong, every place involved, and a way out.
#[derive(Clone, Debug)]
pub struct Problem {
    pub code: Code,
    pub is_warning: bool,
    pub message: String,
    /// The places involved, each with its part in the problem. The first is the main one.
    pub labels: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub help: Option<Box<str>>,
    pub fixes: Vec<Fix>,
}

/// Edits to the source of a problem's main place that make the problem go.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<(Loc, String)>,
}

impl Problem {
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Problem {
            code,
            is_warning: false,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Problem { is_warning: true, ..Problem::error(code, message) }
    }

    pub fn at(mut self, place: Place, label: impl Into<String>) -> Self {
        self.labels.push((place, label.into()));
        self
    }

    /// As [`Problem::at`], for a part of a rule, which has no place if psq made it.
    pub fn at_origin(self, place: &Option<Place>, label: impl Into<String>) -> Self {
        match place {
            Some(place) => self.at(place.clone(), label),
            None => self,
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into().into());
        self
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Vec<(Loc, String)>) -> Self {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// The main place, if the problem has one.
    pub fn place(&self) -> Option<&Place> {
        self.labels.first().map(|(place, _)| place)
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

impl miette::Diagnostic for Problem {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.code.name()))
    }

    fn severity(&self) -> Option<Severity> {
        Some(if self.is_warning { Severity::Warning } else { Severity::Error })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.help.as_ref().map(|help| Box::new(help) as Box<dyn Display>)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.place().map(|place| &*place.source as &dyn SourceCode)
    }

    /// miette has one source for each diagnostic, so places in other files are left out.
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let main = &self.place()?.source;
        let here = self.labels.iter().filter(move |(place, _)| place.source.name == main.name);
        Some(Box::new(here.map(|(place, label)| LabeledSpan::at(place.loc.range(), label))))
    }
}

impl SourceCode for Source {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text.read_span(span, before, after)?;
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            found.data(),
            *found.span(),
            found.line() + self.lines_before,
            found.column(),
            found.line_count(),
        )))
    }
}

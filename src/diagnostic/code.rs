//! The kinds of problem, under the names that reports show in brackets.

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The kind of a [`super::Problem`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($(#[$doc])* $variant,)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }
        }
    };
}

codes! {
    Syntax = "syntax",
    Duplicate = "duplicate",
    UnknownName = "unknown-name",
    UnboundVariable = "unbound-variable",
    Polarity = "polarity",
    NotKept = "not-kept",
    EdgeEnds = "edge-ends",
    AmbiguousEdge = "ambiguous-edge",
    LabelChanged = "label-changed",
    WildcardRelabelled = "wildcard-relabelled",
    WildcardsMerged = "wildcards-merged",
    DpoClones = "dpo-clones",
    Overlap = "overlap",
    Arguments = "arguments",
    Recursion = "recursion",
    /// The input is past one of the fixed limits.
    Limit = "limit",
    /// A file cannot be read or written.
    Io = "io",
    /// A file's bytes are not text in a known encoding, or the encoding is a guess.
    Encoding = "encoding",
    /// A graph file is malformed or ambiguous.
    Format = "format",
    /// The options make no sense together.
    Usage = "usage",
    /// A label in `rhs` has no value.
    Evaluation = "evaluation",
    /// Two parts of one step cannot both be had.
    Conflict = "conflict",
    /// A program failed.
    Failed = "failed",
    ExpectFailed = "expect-failed",
    /// Something that tells isomorphic graphs apart is used where they are one state.
    NotExplorable = "not-explorable",
    /// A caller of the library, or Ctrl-C, stopped the work.
    Interrupted = "interrupted",
    /// Warning: an edge is deleted and made again without its label.
    LabelDropped = "label-dropped",
    /// Warning: a loop that can never end once it starts.
    EndlessLoop = "endless-loop",
    /// Warning: a name in `rhs` looks like a copy, but makes a new item.
    NotACopy = "not-a-copy",
    /// Warning: a symbol or a term that lacks the `?` or `@` to be a value.
    MissingSigil = "missing-sigil",
    /// Warning, in a run: an edge with attributes is deleted and made again without them.
    AttributesDropped = "attributes-dropped",
    /// Warning: a nested pattern writes a matched edge again, and so demands a second one.
    RepeatedEdge = "repeated-edge",
    /// Warning: a rule forbids what it matches.
    NeverMatches = "never-matches",
    /// Warning: the default `main` has no rule to repeat.
    NothingToRun = "nothing-to-run",
    /// Warning: an output format or a translation cannot hold something.
    Lossy = "lossy",
}

#[cfg(test)]
#[test]
fn the_manual_has_every_code() {
    for code in Code::ALL {
        assert!(
            include_str!("../../docs/errors.md").contains(&format!("`{}`", code.name())),
            "{code:?}"
        );
    }
}

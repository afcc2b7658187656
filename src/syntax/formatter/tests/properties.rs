use super::{formatted, random};
use crate::diagnostic::Source;
use crate::syntax::scan::{self, Kind};
use crate::syntax::{Graphs, parse};

/// The tree without its locations, if the text parses.
fn meaning(text: &str) -> Option<String> {
    let (items, problems) = parse(&Source::new("test.psq", text), Graphs::AsWritten);
    let tree = format!("{items:?}");
    let parts = tree.split("Loc {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest));
    problems.is_empty().then(|| parts.collect())
}

/// Comments and all else but separators, each with whether it is the first of its line.
fn marks_on_paper(text: &str) -> Vec<(&str, bool)> {
    let mut is_first = true;
    let marks = scan::tokens(text, 0).filter_map(|token| match token.kind {
        Kind::Mark(';' | ',') => None,
        Kind::LineEnd => {
            is_first = true;
            None
        }
        _ => Some((&text[token.loc.range()], std::mem::take(&mut is_first))),
    });
    marks.collect()
}

fn for_random_scripts(test: impl Fn(u64, &str)) {
    let scripts = (0..SCRIPTS).map(|seed| (seed, random::script(seed, 0)));
    let sound = scripts.filter(|(_, text)| meaning(text).is_some());
    let count = sound.map(|(seed, text)| test(seed, &text)).count();
    assert!(count as u64 > SCRIPTS * 2 / 3, "only {count} scripts parse");
}

const SCRIPTS: u64 = 150;

#[test]
fn keeps_the_meaning() {
    for_random_scripts(|_, text| assert_eq!(meaning(&formatted(text)), meaning(text), "{text}"));
}

#[test]
fn keeps_every_comment_and_line_break() {
    for_random_scripts(|_, text| {
        let result = formatted(text);
        let (before, after) = (marks_on_paper(text), marks_on_paper(&result));
        assert_eq!(before.len(), after.len(), "{text}");
        for ((old, was_first), (new, is_first)) in before.into_iter().zip(after) {
            assert!(old == new && is_first >= was_first, "at `{old}` in:\n{text}");
        }
    });
}

#[test]
fn formatting_twice_changes_nothing() {
    for_random_scripts(|_, text| {
        let once = formatted(text);
        assert_eq!(formatted(&once), once, "{text}");
    });
}

#[test]
fn the_layout_does_not_depend_on_blanks() {
    for_random_scripts(|seed, text| {
        assert_eq!(formatted(&random::script(seed, 1)), formatted(text), "{text}");
    });
}

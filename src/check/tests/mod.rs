//! Mistakes, each with its code, its advice and what its fix makes of it.

mod scripts;
mod slips;
mod warnings;

use crate::diagnostic::{Code, Fix, Problem};
use crate::random;

fn problems(text: &str) -> Vec<Problem> {
    let mut checked = random::checked(text);
    checked.problems.append(&mut checked.default_main_warnings);
    checked.problems.retain(|it| it.code != Code::NothingToRun || text.starts_with("graph"));
    checked.problems
}

fn fixed(text: &str, fix: &Fix) -> String {
    let (mut text, mut edits) = (text.to_owned(), fix.edits.clone());
    edits.sort();
    edits.iter().rev().for_each(|(loc, new)| text.replace_range(loc.range(), new));
    text
}

/// Text that starts with `lhs` is the inside of a rule, which nothing repeats.
fn script(text: &str) -> String {
    if text.starts_with("lhs") {
        format!("rule r {{ {text} }}\nprogram main {{ r }}")
    } else {
        text.to_owned()
    }
}

/// Each text has one problem, with this code, whose fix gives the second text and leaves none.
#[track_caller]
fn mends(code: &str, cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(text, expected)| {
        let found = problems(&script(text));
        let fix = found
            .first()
            .filter(|it| found.len() == 1 && it.code.name() == code)
            .and_then(|it| it.fixes.first());
        let result = fix.map(|fix| fixed(&script(text), fix));
        let is_mended = result
            .as_ref()
            .is_some_and(|result| result.contains(expected) && problems(result).is_empty());
        let found: Vec<_> =
            found.iter().map(|it| (it.code.name(), &it.message, &it.help)).collect();
        (!is_mended).then(|| format!("{text}\n  {found:?}\n  {result:?}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

/// Each text has one problem, with this code, whose message or help has these words.
#[track_caller]
fn advises(code: &str, cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(text, words)| {
        let found = problems(&script(text));
        let said: Vec<_> = found
            .iter()
            .map(|it| {
                format!("[{}] {it}: {}", it.code.name(), it.help.as_deref().unwrap_or("no help"))
            })
            .collect();
        let is_right =
            said.len() == 1 && said[0].starts_with(&format!("[{code}]")) && said[0].contains(words);
        (!is_right).then(|| format!("{text}\n  {said:?}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

#[track_caller]
fn accepts(texts: &[&str]) {
    let faults = texts.iter().flat_map(|text| {
        problems(&script(text)).into_iter().map(move |it| format!("{text}\n  {it}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

//! Drawing a problem for a terminal.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use ariadne::{Color, Config, Fmt, IndexType, Label, Report, ReportKind};

use super::source::line_ends;
use super::{Place, Problem};

/// Lines longer than this are not drawn; a generated file can be one line of many megabytes.
const LONGEST_LINE: usize = 400;

/// Text with its control characters made visible, so that it cannot steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let shown = |c: char| if is_unsafe(c) { c.escape_unicode().to_string() } else { c.to_string() };
    text.chars().map(shown).collect::<String>().into()
}

/// The whole report, ending in a line break.
pub fn render(problem: &Problem, colour: bool) -> String {
    let (kind, tint) =
        if problem.is_warning { ("warning", Color::Yellow) } else { ("error", Color::Red) };
    let paint = |text: String, tint: Color| text.fg(colour.then_some(tint)).to_string();
    let heading = paint(format!("{kind}[{}]", problem.code.name()), tint);
    let mut report = format!("{heading}: {}\n", printable(&problem.message));
    let mut rest: Vec<&(Place, String)> = problem.labels.iter().collect();
    let mut main_tint = tint;
    while let Some(first) = rest.first() {
        let source = first.0.source.clone();
        let here: Vec<_> =
            rest.extract_if(.., |(place, _)| Arc::ptr_eq(&place.source, &source)).collect();
        report += &draw(&here, colour, main_tint).unwrap_or_else(|| list(&here));
        main_tint = Color::Cyan;
    }
    let notes = problem.notes.iter().map(|note| ("note", note.as_str()));
    for (kind, text) in notes.chain(problem.help.as_deref().map(|help| ("help", help))) {
        let text = printable(text).replace('\n', "\n        ");
        let _ = writeln!(report, "  {}: {text}", paint(kind.to_owned(), Color::Cyan));
    }
    report
}

/// The source lines with their labels, unless one of them is too long to draw.
fn draw(labels: &[&(Place, String)], colour: bool, main_tint: Color) -> Option<String> {
    let source = &labels[0].0.source;
    let text = &source.text;
    let ranges: Vec<Range<usize>> = labels.iter().map(|(place, _)| first_line(place)).collect();
    if ranges.iter().any(|range| line_around(text, range.start).len() > LONGEST_LINE) {
        return None;
    }
    let start = line_around(text, ranges.iter().map(|range| range.start).min()?).start;
    let end = line_around(text, ranges.iter().map(|range| range.start).max()?).end;
    // The final space gives a label at the very end something to point at.
    // Empty lines stand in for the earlier ones, since ariadne's own offset misses the margin's numbers.
    let earlier = source.lines_before + line_ends(&text[..start]);
    let excerpt = "\n".repeat(earlier) + &blank_controls(&text[start..end]) + " ";
    let name = printable(&source.name).into_owned();
    let shifted = |range: &Range<usize>| {
        let from = earlier + range.start - start;
        let one_char = excerpt[from..].chars().next().map_or(0, char::len_utf8);
        (name.clone(), from..from + range.len().max(one_char))
    };
    let config = Config::default().with_color(colour).with_index_type(IndexType::Byte);
    let mut report = Report::build(ReportKind::Error, shifted(&ranges[0])).with_config(config);
    // ariadne opens a new frame whenever labels go back up the file, so they are ordered by line.
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order
        .sort_by_key(|&index| (line_around(text, ranges[index].start).start, !ranges[index].start));
    for (position, index) in order.into_iter().enumerate() {
        let label = Label::new(shifted(&ranges[index])).with_message(printable(&labels[index].1));
        let tint = if index == 0 { main_tint } else { Color::Cyan };
        report.add_label(label.with_color(tint).with_order(position as i32));
    }
    let lines = ariadne::Source::from(excerpt.as_str());
    let mut drawn = Vec::new();
    report.finish().write((name.clone(), lines), &mut drawn).ok()?;
    // The first line is ariadne's own heading.
    Some(
        String::from_utf8_lossy(&drawn)
            .lines()
            .skip(1)
            .map(|line| format!("{}\n", line.trim_end()))
            .collect(),
    )
}

fn list(labels: &[&(Place, String)]) -> String {
    let entry = |(place, label): &&(Place, String)| {
        let (line, column) = place.line_and_column();
        let rest = &place.source.text[place.loc.start..];
        let excerpt: String =
            rest.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(40).collect();
        printable(&format!("  at {}:{line}:{column}, `{excerpt}…`: {label}\n", place.source.name))
            .into_owned()
    };
    labels.iter().map(entry).collect()
}

fn first_line(place: &Place) -> Range<usize> {
    let length = place.text().find(['\n', '\r']).unwrap_or(place.text().len());
    let inside_crlf = place.source.text[..place.loc.start].ends_with('\r') && length == 0;
    let start = place.loc.start - usize::from(inside_crlf);
    start..start + length
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    start..text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length)
}

/// Replaces control characters by text of the same length in bytes, so that offsets still hold.
fn blank_controls(text: &str) -> String {
    let blank = |c: char| match c {
        '\n' | '\r' | '\t' => c,
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        c if c.is_ascii_control() => '?',
        c if c.is_control() => '¿',
        c => c,
    };
    text.chars().map(blank).collect()
}

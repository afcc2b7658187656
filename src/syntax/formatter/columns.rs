//! Lining up like parts of neighbouring lines.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

/// What lines up, in the order of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    /// The `{` of a graph that is written on one line; likewise the next two.
    GraphBody,
    ProgramBody,
    RuleBody,
    /// The `{` after a keyword that starts a line of a longer rule.
    Section {
        rule: usize,
        is_padded: bool,
    },
    /// The `keep` or `clone` of a rule that is written on one line.
    Middle,
    /// Its `rhs`.
    Rhs,
    /// A `//` comment after code.
    Comment,
}

impl Column {
    /// The width to which lines are padded. One that would push the others far is left out, and if
    /// more than one in four is, nothing is padded, since a ragged column is worse than none.
    fn target(self, widths: &[usize]) -> usize {
        let max_padding = if self == Column::Middle { 8 } else { 24 };
        let reach = widths.iter().min().map_or(0, |least| least + max_padding);
        let near = widths.iter().copied().filter(|&width| width <= reach);
        near.clone().max().filter(|_| 4 * near.count() >= 3 * widths.len()).unwrap_or(0)
    }
}

struct Stop {
    column: Column,
    line: usize,
    offset: usize,
    /// How wide its line is up to here, without padding.
    width: usize,
    padding: usize,
}

/// Text with places at which it may be padded.
#[derive(Default)]
pub struct Page {
    text: String,
    line: usize,
    line_start: usize,
    stops: Vec<Stop>,
}

impl Page {
    pub fn push(&mut self, text: &str) {
        if let Some(end) = text.rfind(['\n', '\r']) {
            self.line += 1;
            self.line_start = self.text.len() + end + 1;
        }
        self.text.push_str(text);
    }

    pub fn mark(&mut self, column: Column) {
        let (line, offset) = (self.line, self.text.len());
        let width = self.text[self.line_start..].width();
        self.stops.push(Stop { column, line, offset, width, padding: 0 });
    }

    pub fn aligned(mut self) -> String {
        let mut padded: FxHashMap<usize, usize> = FxHashMap::default();
        for group in self.groups() {
            let width = |stop: &Stop| stop.width + padded.get(&stop.line).copied().unwrap_or(0);
            let widths: Vec<usize> = group.iter().map(|&stop| width(&self.stops[stop])).collect();
            let target = self.stops[group[0]].column.target(&widths);
            for (stop, width) in group.into_iter().zip(widths) {
                let stop = &mut self.stops[stop];
                if !matches!(stop.column, Column::Section { is_padded: false, .. }) {
                    stop.padding = target.saturating_sub(width);
                    *padded.entry(stop.line).or_default() += stop.padding;
                }
            }
        }
        let (mut text, mut copied) = (String::with_capacity(self.text.len()), 0);
        for stop in &self.stops {
            text.push_str(&self.text[copied..stop.offset]);
            text.extend(std::iter::repeat_n(' ', stop.padding));
            copied = stop.offset;
        }
        text + &self.text[copied..]
    }

    /// The stops that line up with each other; a group comes after those to its left.
    fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: BTreeMap<(Column, usize), Vec<usize>> = BTreeMap::new();
        // For the kinds of line that form runs: the latest run's first and last line.
        let mut runs: [Option<(usize, usize)>; 4] = [None; 4];
        let mut extend = |kind: usize, line: usize| {
            let run = runs[kind].filter(|&(_, last)| last + 1 >= line);
            runs[kind].insert((run.map_or(line, |(first, _)| first), line)).0
        };
        for (index, stop) in self.stops.iter().enumerate() {
            let key = match stop.column {
                Column::GraphBody => (stop.column, extend(0, stop.line)),
                Column::ProgramBody => (stop.column, extend(1, stop.line)),
                Column::RuleBody | Column::Middle | Column::Rhs => {
                    (stop.column, extend(2, stop.line))
                }
                Column::Comment => (stop.column, extend(3, stop.line)),
                Column::Section { rule, .. } => (Column::Section { rule, is_padded: true }, 0),
            };
            groups.entry(key).or_default().push(index);
        }
        groups.into_values().collect()
    }
}

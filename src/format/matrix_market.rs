//! Matrix Market: each entry is an edge from its row to its column, with its value as `weight`.

use std::sync::Arc;

use super::input::shortened;
use super::loader::{Entries, Loader};
use super::marks::WEIGHT;
use super::value_text::{self, Type};
use crate::diagnostic::{Problem, plural};
use crate::graph::{AttributeValue, Label, NodeId};

const BANNER: &str = "matrixmarket";

/// Whether the text starts with a banner. Some collections write it with one `%`.
pub(super) fn has_banner(text: &str) -> bool {
    let text = text.trim_start();
    let word = text.trim_start_matches(['%', ' ']).get(..BANNER.len());
    text.starts_with('%') && word.is_some_and(|word| word.eq_ignore_ascii_case(BANNER))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    /// The other triangle has the same entries, negated.
    Skew,
}

pub(super) fn read(loader: &mut Loader) -> Result<(), Problem> {
    let input = loader.input;
    let (is_array, symmetry) = banner(loader)?;
    let mut lines = input.lines().filter(|line| !line.starts_with('%'));
    let sizes = lines.next().unwrap_or(&input.text[input.text.len()..]);
    let numbers: Option<Vec<u64>> = sizes.split_whitespace().take(4).map(count).collect();
    let (rows, columns, claimed) = match numbers.as_deref() {
        Some(&[rows, columns, entries]) if !is_array => (rows, columns, Some(entries)),
        Some(&[rows, columns]) if is_array => (rows, columns, None),
        _ if is_array => return Err(input.expected("the numbers of rows and columns", sizes)),
        _ => return Err(input.expected("the numbers of rows, columns and entries", sizes)),
    };
    if rows != columns && symmetry != Symmetry::General {
        return Err(input.error(sizes, "a symmetric matrix must be square", "its sizes"));
    }
    loader.graph().header.undirected = symmetry == Symmetry::Symmetric;
    let nodes = if rows == columns { rows } else { rows.saturating_add(columns) };
    loader.check_size(nodes.saturating_add(claimed.unwrap_or(0)), sizes)?;
    // The rows and the columns of an oblong matrix are different things.
    if rows == columns {
        loader.number_nodes(1, rows, sizes)?;
    } else {
        (1..=rows).try_for_each(|it| loader.node_on_side(&it.to_string(), 0, sizes).map(drop))?;
        (1..=columns)
            .try_for_each(|it| loader.node_on_side(&format!("column:{it}"), 1, sizes).map(drop))?;
    }
    let keys = [WEIGHT, "imaginary"].map(|key| loader.key(key));
    let mut matrix = Matrix { loader, sizes: [rows, columns], symmetry, keys, entries: Vec::new() };
    let (claimed, found) = match claimed {
        Some(claimed) => (claimed, matrix.coordinates(lines)?),
        None => matrix.array(lines)?,
    };
    if found < claimed {
        let message = format!("the file has {}, not {claimed}", plural(found, "entry"));
        return Err(input.error(sizes, message, "as this says").with_help("it may be cut short"));
    } else if found > claimed {
        loader.warn("the file has more entries than its sizes say", sizes, "all of them are read");
    }
    Ok(())
}

/// A size; one past 64 bits is too large like any other.
fn count(word: &str) -> Option<u64> {
    word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(u64::MAX))
}

/// Whether the matrix is dense, and its symmetry.
fn banner(loader: &mut Loader) -> Result<(bool, Symmetry), Problem> {
    let (input, mut found) = (loader.input, (false, Symmetry::General));
    let Some(line) = input.lines().next().filter(|line| has_banner(line)) else {
        let help = "it is read as `%%MatrixMarket matrix coordinate real general`";
        loader.warn("the file has no Matrix Market banner", input.point(0), help);
        return Ok(found);
    };
    for word in line.trim_start_matches(['%', ' ']).split_whitespace().skip(1) {
        match &*word.to_ascii_lowercase() {
            "matrix" | "coordinate" | "general" | "asymmetric" | "unsymmetric" => {}
            "real" | "double" | "integer" | "complex" | "pattern" => {}
            "array" => found.0 = true,
            "symmetric" | "hermitian" => found.1 = Symmetry::Symmetric,
            "skew-symmetric" => found.1 = Symmetry::Skew,
            _ => {
                let message =
                    format!("psq reads no Matrix Market file that is `{}`", shortened(word));
                let help = "a banner is like `%%MatrixMarket matrix coordinate real general`";
                return Err(input.error(word, message, "here").with_help(help));
            }
        }
    }
    Ok(found)
}

struct Matrix<'l, 'a> {
    loader: &'l mut Loader<'a>,
    sizes: [u64; 2],
    symmetry: Symmetry,
    /// For the parts of a value.
    keys: [Arc<str>; 2],
    entries: Entries,
}

impl<'a> Matrix<'_, 'a> {
    /// Returns how many entries there are.
    fn coordinates(&mut self, lines: impl Iterator<Item = &'a str>) -> Result<u64, Problem> {
        let (input, mut found) = (self.loader.input, 0);
        for line in lines {
            let (mut words, mut place) = (line.split_ascii_whitespace(), [0; 2]);
            for (index, size) in place.iter_mut().zip(self.sizes) {
                let word = words.next().unwrap_or(line);
                let number = word.parse::<u64>().ok().filter(|it| (1..=size).contains(it));
                *index = number.ok_or_else(|| {
                    input.expected(&format!("a row and a column from 1 to {size}"), word)
                })? - 1;
            }
            self.values(words)?;
            self.edge(place, line)?;
            found += 1;
        }
        Ok(found)
    }

    /// Reads a dense matrix, column by column. Returns how many entries it should have, and has.
    fn array(&mut self, lines: impl Iterator<Item = &'a str>) -> Result<(u64, u64), Problem> {
        let ([rows, columns], symmetry) = (self.sizes, self.symmetry);
        let first_row = move |column: u64| match symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        let mut places =
            (0..columns).flat_map(|column| (first_row(column)..rows).map(move |row| [row, column]));
        let mut found = 0;
        for line in lines {
            let place = places
                .next()
                .ok_or_else(|| self.loader.input.expected("the end of the file", line))?;
            self.values(line.split_ascii_whitespace())?;
            if self.entries.iter().all(|(_, value)| value.as_text().parse() == Ok(0.0)) {
                self.entries.clear();
            } else {
                self.edge(place, line)?;
            }
            found += 1;
        }
        Ok(((0..columns).map(|column| rows.saturating_sub(first_row(column))).sum(), found))
    }

    fn values(&mut self, words: impl Iterator<Item = &'a str>) -> Result<(), Problem> {
        for (index, word) in words.enumerate() {
            // Fortran writes `1.5D+00`.
            let value = value_text::number(word)
                .or_else(|| Type::Float.parse(&word.replace(['d', 'D'], "e")));
            let wanted = if index < 2 { "a number" } else { "the end of the line" };
            let entry = self.keys.get(index).cloned().zip(value);
            self.entries.push(entry.ok_or_else(|| self.loader.input.expected(wanted, word))?);
        }
        Ok(())
    }

    fn edge(&mut self, [row, column]: [u64; 2], at: &str) -> Result<(), Problem> {
        let first_column = if self.sizes[0] == self.sizes[1] { 0 } else { self.sizes[0] };
        let [source, target] = [row, first_column + column].map(|index| NodeId(index as u32));
        let mut mirrored = Vec::new();
        if self.symmetry == Symmetry::Skew {
            mirrored.extend(self.entries.iter().map(|(key, value)| (key.clone(), negated(value))));
        }
        self.loader.edge_with([source, target], &mut self.entries, at)?;
        if self.symmetry == Symmetry::Skew && source != target {
            self.loader.edge_with([target, source], &mut mirrored, at)?;
        }
        Ok(())
    }
}

fn negated(value: &AttributeValue) -> AttributeValue {
    match value.label() {
        Label::Int(number) if number != i64::MIN => AttributeValue::Int(-number),
        _ => AttributeValue::Float(-value.as_text().parse().unwrap_or(f64::NAN)),
    }
}

//! GML's nested lists, such as `graphics`, as JSON. As in NetworkX, a list is an object, and the
//! values of a repeated key are an array.

use std::io::{self, Write};

use indexmap::IndexMap;

use super::syntax::{self, Pairs, Value, is_key, numeral};
use crate::diagnostic::Problem;
use crate::format::input::Input;
use crate::format::json::{self, shallow};
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, Symbol};
use crate::limits::{MAX_NESTING, deeper};

/// How deep JSON may be to be written as lists, since each level reads it again.
const DEEPEST_WRITTEN: usize = 32;

/// A pair, and how many of the pairs after it are inside its value.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub key: &'a str,
    pub value: Value<'a>,
    pub inside: usize,
}

/// Adds a pair to `tape`, with all that is inside its value.
pub(super) fn record<'a>(
    pairs: &mut Pairs<'a>,
    (key, value): (&'a str, Value<'a>),
    tape: &mut Vec<Pair<'a>>,
    depth: usize,
) -> Result<(), Problem> {
    let index = tape.len();
    tape.push(Pair { key, value, inside: 0 });
    if let Value::List(open) = value {
        if depth == MAX_NESTING {
            return Err(pairs.input.too_deep(open, "lists"));
        }
        deeper(|| {
            while let Some(pair) = pairs.next(Some(open))? {
                record(pairs, pair, tape, depth + 1)?;
            }
            Ok::<(), Problem>(())
        })?;
        tape[index].inside = tape.len() - index - 1;
    }
    Ok(())
}

/// The outermost pairs of a tape, each as the part of the tape that it begins.
pub(super) fn outermost<'t, 'a>(
    mut tape: &'t [Pair<'a>],
) -> impl Iterator<Item = &'t [Pair<'a>]> + Clone {
    std::iter::from_fn(move || tape.split_off(..1 + tape.first()?.inside))
}

pub(super) fn by_key<'t, 'a>(
    pairs: impl Iterator<Item = &'t [Pair<'a>]>,
) -> IndexMap<&'a str, Vec<&'t [Pair<'a>]>> {
    let mut groups: IndexMap<_, Vec<_>> = IndexMap::new();
    pairs.for_each(|pair| groups.entry(pair[0].key).or_default().push(pair));
    groups
}

/// The value of a key that has these pairs.
pub(super) fn attribute(pairs: &[&[Pair]]) -> AttributeValue {
    if let [[Pair { value: value @ (Value::Bare(_) | Value::String(_)), .. }]] = pairs {
        return value.attribute();
    }
    let mut out = Vec::new();
    write_json(pairs, &mut out).expect("a Vec takes any write");
    AttributeValue::Json(Symbol::new(&String::from_utf8_lossy(&out)))
}

fn write_json(pairs: &[&[Pair]], out: &mut Vec<u8>) -> io::Result<()> {
    out.extend((pairs.len() > 1).then_some(b'['));
    for (index, pair) in pairs.iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        if let Value::List(_) = pair[0].value {
            out.push(b'{');
            for (index, (key, inner)) in by_key(outermost(&pair[1..])).into_iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                json::write_string(key, out)?;
                out.push(b':');
                deeper(|| write_json(&inner, out))?;
            }
            out.push(b'}');
            continue;
        }
        match pair[0].value.attribute() {
            AttributeValue::Float(number) if !number.is_finite() => out.extend(b"null"),
            AttributeValue::Text(text) => json::write_string(text.as_str(), out)?,
            number => out.extend(value_text::text(&number, json::is_number).as_bytes()),
        }
    }
    out.extend((pairs.len() > 1).then_some(b']'));
    Ok(())
}

/// The pairs that a key with this JSON stands for, if they read back as the same.
pub(super) fn from_json(key: &str, json: &str) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    let is_structure = json.starts_with(['{', '[']);
    is_structure.then(|| write_pairs(Input { name: "", text: json }, key, json, 0, &mut out))??;
    Some(out)
}

fn write_pairs(input: Input, key: &str, json: &str, depth: usize, out: &mut Vec<u8>) -> Option<()> {
    if depth == DEEPEST_WRITTEN || !is_key(key) {
        return None;
    }
    if json.starts_with('[') {
        let values = shallow::elements(input, json).ok()?;
        let is_flat = values.len() > 1 && values.iter().all(|value| !value.starts_with('['));
        is_flat.then_some(())?;
        return values.iter().try_for_each(|value| write_pairs(input, key, value, depth, out));
    }
    write!(out, " {key} ").ok()?;
    match json.as_bytes()[0] {
        b'{' => {
            out.push(b'[');
            for (key, value) in shallow::members(input, json).ok()? {
                write_pairs(input, &key, value, depth + 1, out)?;
            }
            out.write_all(b" ]").ok()
        }
        b'"' => syntax::write_string(&shallow::string(input, json).ok()?, out).ok(),
        b't' | b'f' | b'n' => None,
        _ => {
            let is_decimal = json.contains(['.', 'e', 'E']);
            (is_decimal || Type::Int.parse(json).is_some()).then_some(())?;
            out.write_all(numeral(json, is_decimal).as_bytes()).ok()
        }
    }
}

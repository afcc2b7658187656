//! JSON read one level at a time. Values stay slices of the file, so no tree is ever built.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::diagnostic::Problem;
use crate::format::input::Input;

/// The members of an object, each value as its source.
pub type Members<'a> = Vec<(Cow<'a, str>, &'a str)>;

pub fn members<'a>(input: Input, object: &'a str) -> Result<Members<'a>, Problem> {
    let mut members = Vec::new();
    read_members(input, object, &mut members).map(|()| members)
}

/// The same, into a list that is there already.
pub(super) fn read_members<'a>(
    input: Input,
    object: &'a str,
    members: &mut Members<'a>,
) -> Result<(), Problem> {
    let mut deserializer = serde_json::Deserializer::from_str(object);
    Object(members)
        .deserialize(&mut deserializer)
        .and_then(|()| deserializer.end())
        .map_err(|error| problem(input, object, &error))
}

/// The value of the last member with this key.
pub(super) fn member<'a>(members: &Members<'a>, wanted: &str) -> Option<&'a str> {
    members.iter().rfind(|(key, _)| key == wanted).map(|(_, value)| *value)
}

/// The values in a list, each as its source.
pub fn elements<'a>(input: Input, list: &'a str) -> Result<Vec<&'a str>, Problem> {
    let values: Vec<&RawValue> =
        serde_json::from_str(list).map_err(|error| problem(input, list, &error))?;
    Ok(values.into_iter().map(RawValue::get).collect())
}

/// The file as one value.
pub(super) fn whole(input: Input<'_>) -> Result<&str, Problem> {
    let value = serde_json::from_str::<&RawValue>(input.text);
    value.map(RawValue::get).map_err(|error| problem(input, input.text, &error))
}

/// The first value in a list.
pub(super) fn first(list: &str) -> Option<&str> {
    let inside = list.trim_start().strip_prefix('[')?;
    <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(inside))
        .ok()
        .map(RawValue::get)
}

/// Calls `each` with the members of every object in a list.
pub(super) fn for_each_object<'a>(
    input: Input,
    list: &'a str,
    each: impl FnMut(&Members<'a>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut failure = None;
    serde_json::Deserializer::from_str(list)
        .deserialize_seq(Objects { each, failure: &mut failure })
        .map_err(|error| failure.unwrap_or_else(|| problem(input, list, &error)))
}

/// The text of a value that starts with a quote.
pub fn string<'a>(input: Input, json: &'a str) -> Result<Cow<'a, str>, Problem> {
    if !json.contains('\\') {
        return Ok(json[1..json.len() - 1].into());
    }
    serde_json::from_str(json).map(Cow::Owned).map_err(|error| problem(input, json, &error))
}

/// A value without the white space between its parts.
pub(super) fn compact(json: &str) -> String {
    let kept = outside_strings(json).filter(|&(_, c, outside)| !(outside && c.is_whitespace()));
    kept.map(|(_, c, _)| c).collect()
}

/// Each character with its offset, and whether it is outside every string.
pub(super) fn outside_strings(json: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let (mut inside, mut escaped) = (false, false);
    json.char_indices().map(move |(at, c)| {
        inside ^= c == '"' && !escaped;
        escaped = inside && c == '\\' && !escaped;
        (at, c, !inside)
    })
}

fn problem(input: Input, json: &str, error: &serde_json::Error) -> Problem {
    let lines = json.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let described = error.to_string();
    let cause = described.rsplit_once(" at line ").map_or(&*described, |(cause, _)| cause);
    let cause: String = cause.replace("EOF", "the file ends").chars().take(200).collect();
    let kind = if error.is_data() { "this is not node-link JSON" } else { "invalid JSON" };
    input.error(input.point(input.range(json).start + offset), format!("{kind}: {cause}"), "here")
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

struct Object<'m, 'a>(&'m mut Members<'a>);

impl<'a> DeserializeSeed<'a> for Object<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'a> Visitor<'a> for Object<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        self.0.clear();
        while let Some((Key(key), value)) = map.next_entry::<Key, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(())
    }
}

struct Objects<'f, F> {
    each: F,
    failure: &'f mut Option<Problem>,
}

impl<'a, F: FnMut(&Members<'a>) -> Result<(), Problem>> Visitor<'a> for Objects<'_, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of objects")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut list: A) -> Result<(), A::Error> {
        let mut members = Vec::new();
        while list.next_element_seed(Object(&mut members))?.is_some() {
            if let Err(problem) = (self.each)(&members) {
                *self.failure = Some(problem);
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

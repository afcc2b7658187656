//! A label as a JSON value.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Write};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::format::label_text::BadLiteral;
use crate::format::output::Sink;
use crate::graph::{Label, Symbol};
use crate::limits::{MAX_NESTING, deeper};

pub(super) fn write(label: &Label, out: &mut Sink) -> io::Result<()> {
    match label {
        Label::None => out.write_all(b"null"),
        Label::Int(_) | Label::Decimal(_) => write!(out, "{label}"),
        Label::Symbol(symbol) => Ok(serde_json::to_writer(out, symbol.as_str())?),
        Label::Term(term) => {
            out.write_all(b"{\"term\": ")?;
            serde_json::to_writer(&mut *out, term.head().as_str())?;
            out.write_all(b", \"args\": [")?;
            for (index, arg) in term.args().iter().enumerate() {
                out.write_all(if index == 0 { b"" } else { b", " })?;
                deeper(|| write(arg, out))?;
            }
            out.write_all(b"]}")
        }
    }
}

/// The label that a well-formed JSON value stands for.
pub(super) fn read(json: &str) -> Result<Label, BadLiteral> {
    let too_deep = Cell::new(false);
    // From a slice, every level of a term that fails would count the lines before it again.
    let mut deserializer = serde_json::Deserializer::from_reader(json.as_bytes());
    deserializer.disable_recursion_limit();
    LabelSeed { depth: 0, too_deep: &too_deep }
        .deserialize(&mut deserializer)
        .map_err(|_| if too_deep.get() { BadLiteral::TooDeep } else { BadLiteral::Malformed })
}

#[derive(Clone, Copy)]
struct LabelSeed<'a> {
    depth: usize,
    too_deep: &'a Cell<bool>,
}

impl<'de> DeserializeSeed<'de> for LabelSeed<'_> {
    type Value = Label;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Label, D::Error> {
        deeper(|| deserializer.deserialize_any(self))
    }
}

impl<'de> Visitor<'de> for LabelSeed<'_> {
    type Value = Label;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a label")
    }

    fn visit_unit<E>(self) -> Result<Label, E> {
        Ok(Label::None)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Label, E> {
        Ok(Label::symbol(if truth { "true" } else { "false" }))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Label, E> {
        Ok(Label::Int(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Label, E> {
        number.try_into().map(Label::Int).map_err(E::custom)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Label, E> {
        Label::decimal(number).ok_or_else(|| E::custom("not finite"))
    }

    fn visit_str<E>(self, text: &str) -> Result<Label, E> {
        Ok(Label::symbol(text))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Label, A::Error> {
        if self.depth == MAX_NESTING {
            self.too_deep.set(true);
            return Err(de::Error::custom("too deep"));
        }
        let (mut head, mut args) = (None, Vec::new());
        while let Some(key) = map.next_key::<String>()? {
            match &*key {
                "term" => head = Some(Symbol::new(&map.next_value::<String>()?)),
                "args" => {
                    args = map.next_value_seed(Args(Self { depth: self.depth + 1, ..self }))?;
                }
                _ => return Err(de::Error::custom("not a term")),
            }
        }
        match head {
            Some(head) if !args.is_empty() => Ok(Label::term(head, args)),
            _ => Err(de::Error::custom("not a term")),
        }
    }
}

struct Args<'a>(LabelSeed<'a>);

impl<'de> DeserializeSeed<'de> for Args<'_> {
    type Value = Vec<Label>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Label>, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Args<'_> {
    type Value = Vec<Label>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of labels")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<Label>, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(self.0).transpose()).collect()
    }
}

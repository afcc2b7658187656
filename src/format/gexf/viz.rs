//! An item's `viz:` elements, which are kept as NetworkX keeps them:
//! in one attribute, `{"color": {"r": 255, …}, "size": 4.0}`.

use std::io::{self, Write};

use crate::format::input::Input;
use crate::format::json::{is_number, shallow, write_string};
use crate::format::label_text;
use crate::format::xml::{Element, write_attribute};
use crate::graph::{AttributeValue, Symbol};

pub(super) const KEY: &str = "viz";
pub(super) const ELEMENTS: [&str; 5] = ["color", "position", "size", "shape", "thickness"];

/// The JSON of the elements so far, without its closing brace.
#[derive(Default)]
pub(super) struct Viz(Vec<u8>);

impl Viz {
    pub fn add(&mut self, element: &Element) {
        self.write(element).expect("a Vec takes any write");
    }

    fn write(&mut self, element: &Element) -> io::Result<()> {
        let out = &mut self.0;
        write!(out, "{}\"{}\":", if out.is_empty() { '{' } else { ',' }, element.name)?;
        if let [("value", only)] = &element.attributes[..] {
            return write_value(only, out);
        }
        // Version 1.3 can spell a colour in a way that 1.2 cannot.
        let hex =
            element.get("hex").and_then(|hex| u32::from_str_radix(hex.strip_prefix('#')?, 16).ok());
        if let Some([0, r, g, b]) = hex.map(u32::to_be_bytes) {
            write!(out, "{{\"r\":{r},\"g\":{g},\"b\":{b}")?;
            if let Some(alpha) = element.get("alpha").or(element.get("a")) {
                out.extend(b",\"a\":");
                write_value(alpha, out)?;
            }
            return out.write_all(b"}");
        }
        out.push(b'{');
        for (index, (name, value)) in element.attributes.iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            write_string(name, out)?;
            out.push(b':');
            write_value(value, out)?;
        }
        out.write_all(b"}")
    }

    pub fn finish(self) -> Option<AttributeValue> {
        let json = || format!("{}}}", String::from_utf8_lossy(&self.0));
        (!self.0.is_empty()).then(|| AttributeValue::Json(Symbol::new(&json())))
    }
}

fn write_value(text: &str, out: &mut Vec<u8>) -> io::Result<()> {
    match label_text::number(text) {
        Some(number) if is_number(text, &number) => out.write_all(text.as_bytes()),
        _ => write_string(text, out),
    }
}

/// The elements that this JSON stands for, if it has their shape.
pub(super) fn markup(json: &str) -> Option<Vec<u8>> {
    let (input, mut out) = (Input { name: "", text: json }, Vec::new());
    if !json.starts_with("{\"") {
        return None;
    }
    for (name, value) in shallow::members(input, json).ok()? {
        write!(out, "<viz:{}", ELEMENTS.iter().find(|element| **element == name)?).ok()?;
        let settings = match value.starts_with('{') {
            true => shallow::members(input, value).ok()?,
            false => vec![("value".into(), value)],
        };
        for (index, (name, value)) in settings.iter().enumerate() {
            let is_word = !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphabetic());
            let is_new = index < 16 && settings[..index].iter().all(|other| other.0 != *name);
            let text = match value.as_bytes()[0] {
                b'"' => shallow::string(input, value).ok()?,
                b'-' | b'0'..=b'9' => (*value).into(),
                _ => return None,
            };
            (is_word && is_new).then(|| write_attribute(name, &text, &mut out))?.ok()?;
        }
        out.extend(b"/>");
    }
    Some(out)
}

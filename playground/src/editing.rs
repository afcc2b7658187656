//! What the editor asks about the text.

use psq::{Diagnostic, Fix, TokenClass};
use serde_json::{Value, json};

use crate::files::{Files, SCRIPT};
use crate::offsets::Offsets;

/// The style sheet's name for a class, if that has a colour.
fn style(class: TokenClass) -> Option<&'static str> {
    Some(match class {
        TokenClass::Keyword => "keyword",
        TokenClass::Builtin => "builtin",
        TokenClass::Variable => "variable",
        TokenClass::Graph | TokenClass::Program => "definition",
        TokenClass::Symbol | TokenClass::String | TokenClass::Number => "label",
        TokenClass::Key => "key",
        TokenClass::Mark => "mark",
        TokenClass::Arrow => "arrow",
        TokenClass::Comment => "comment",
        _ => return None,
    })
}

pub fn highlight(text: &str) -> Value {
    let offsets = Offsets::of(text);
    let token = |(range, class)| Some(offsets.placed(range, json!({ "kind": style(class)? })));
    psq::highlight(text).filter_map(token).collect()
}

pub fn complete(text: &str, offset: usize, files: &Files) -> Value {
    let offsets = Offsets::of(text);
    let found = files.loader().complete(SCRIPT, text, offsets.byte(offset));
    let from = found.first().map_or(offset, |first| offsets.units(first.range().start));
    let suggestions = found
        .iter()
        .map(|it| json!({ "label": it.text(), "detail": it.detail(), "info": it.meaning() }));
    json!({ "from": from, "suggestions": suggestions.collect::<Value>() })
}

pub fn hover(text: &str, offset: usize, files: &Files) -> Value {
    let offsets = Offsets::of(text);
    let found = files.loader().hover(SCRIPT, text, offsets.byte(offset));
    found.map(|it| offsets.placed(it.range(), json!({ "text": it.text() }))).into()
}

pub fn check(text: &str, files: &Files) -> Value {
    let (offsets, checked) = (Offsets::of(text), files.script(text));
    let all =
        checked.as_ref().map_or_else(|error| error.with_warnings(), |script| script.warnings());
    all.iter().map(|diagnostic| problem(diagnostic, text, &offsets)).collect()
}

fn problem(diagnostic: &Diagnostic, text: &str, offsets: &Offsets) -> Value {
    let (mut range, mut message) = (0..0, diagnostic.to_string());
    let is_here = diagnostic.place().is_some_and(|place| place.file() == SCRIPT);
    match diagnostic.place() {
        Some(place) if is_here => range = place.range(),
        // A fault in another file is marked where the script names that.
        Some(place) => {
            range = text.find(place.file()).map_or(range, |at| at..at + place.file().len());
            message = format!("{place}: {message}");
        }
        None => {}
    }
    let labels = diagnostic.places().enumerate().filter(|(_, (_, label))| !label.is_empty());
    let labels = labels.map(|(index, (place, label))| match index {
        0 => label.to_owned(),
        _ => format!("line {}: {label}", place.line()),
    });
    let advice: Vec<String> =
        labels.chain(diagnostic.notes().chain(diagnostic.advice()).map(String::from)).collect();
    let fix = |fix: Fix| {
        let edits = fix.edits().map(|(range, new)| offsets.placed(range, json!({ "insert": new })));
        json!({ "title": fix.title(), "edits": edits.collect::<Value>() })
    };
    let fixes: Value = diagnostic.fixes().filter(|_| is_here).map(fix).collect();
    let is_warning = diagnostic.is_warning();
    offsets.placed(
        range,
        json!({ "isWarning": is_warning, "message": message, "advice": advice, "fixes": fixes }),
    )
}

/// Whether a `.psq` file is more than graphs.
pub fn is_script(text: &str) -> bool {
    psq::Script::parse(text).map_or(true, |script| {
        script.rule_names().chain(script.program_names()).count() + script.expectations().len() > 0
    })
}

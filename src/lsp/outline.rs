//! The items of a script, for an editor's outline.

use lsp_types::SymbolKind;
use serde_json::{Value, json};

use super::file::File;
use crate::diagnostic::Loc;
use crate::syntax::tree::{Item, ItemKind, Namespace};

/// `DocumentSymbol`s, or for a client that cannot nest them `SymbolInformation`s. They are built as
/// JSON because both of the crate's types have a deprecated field that must be set.
pub fn outline(file: &File, can_nest: bool) -> Vec<Value> {
    let entry = |item: &Item| {
        let (name, name_loc, detail, kind) = heading(file, item)?;
        Some(match can_nest {
            true => json!({
                "name": name,
                "detail": detail,
                "kind": kind,
                "range": file.lines.range(item.loc),
                "selectionRange": file.lines.range(name_loc),
            }),
            false => json!({ "name": name, "kind": kind, "location": file.location(item.loc) }),
        })
    };
    file.items().iter().filter_map(entry).collect()
}

fn heading(file: &File, item: &Item) -> Option<(String, Loc, &'static str, SymbolKind)> {
    let (name, detail, kind) = match &item.kind {
        ItemKind::Graph(name, _) | ItemKind::Broken(Some((Namespace::Graphs, name))) => {
            (name, "graph", SymbolKind::STRUCT)
        }
        ItemKind::Rule(rule) if rule.dpo.is_some() => {
            (&rule.name, "dpo rule", SymbolKind::FUNCTION)
        }
        ItemKind::Rule(rule) => (&rule.name, "rule", SymbolKind::FUNCTION),
        ItemKind::Program(program) => (&program.name, "program", SymbolKind::MODULE),
        ItemKind::Broken(Some((_, name))) => (name, "does not parse", SymbolKind::FUNCTION),
        ItemKind::Expect(expect) => {
            let words: Vec<&str> =
                file.text()[expect.program.loc.range()].split_whitespace().collect();
            let name = format!("expect {}", words.join(" "));
            return Some((name, expect.program.loc, "", SymbolKind::BOOLEAN));
        }
        ItemKind::Use(_) | ItemKind::Broken(None) => return None,
    };
    Some((name.text.clone(), name.loc, detail, kind))
}

//! The names and keywords that fit at the cursor.

use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, Documentation,
    InsertTextFormat, MarkupContent, MarkupKind, Range, TextEdit,
};

use super::analysis::Analysis;
use super::context::{self, Context, Slot};
use super::words::{BUILTINS, ITEMS, SECTIONS, Word};
use super::workspace::resolve;
use crate::format::Format;
use crate::rule::Program;
use crate::syntax::keywords::RESERVED;
use crate::syntax::spelling::Quoted;

/// The most names of one kind; a host graph can have millions.
const MAX_NAMES: usize = 1000;

pub fn complete(analysis: &Analysis, offset: usize, has_snippets: bool) -> Vec<CompletionItem> {
    let (file, script) = (analysis.file(), &analysis.script);
    let context = Context::at(file, offset);
    let (before, typed) = file.text()[..offset].split_at(context.typed.start);
    let mut list = List { range: file.lines.range(context.typed), has_snippets, items: Vec::new() };
    let is_degree = before.trim_end().ends_with("deg(");
    match context.slot {
        Slot::Nothing => {}
        Slot::Item => list.words(ITEMS, Kind::KEYWORD),
        Slot::Section => list.words(SECTIONS, Kind::KEYWORD),
        Slot::Keywords(words) => list.names(words, Kind::KEYWORD, "keyword"),
        Slot::Node => list.names(&context.nodes, Kind::FIELD, "node"),
        Slot::Edge => list.names(&context.edges, Kind::FIELD, "edge"),
        Slot::Label | Slot::Condition if is_degree => {
            list.names(&context.nodes, Kind::FIELD, "node")
        }
        Slot::Label | Slot::Condition => {
            if context.keyword == "rule" {
                list.names(&context.variables, Kind::VARIABLE, "variable");
                list.words(BUILTINS, Kind::FUNCTION);
            }
            if context.slot == Slot::Condition {
                list.names(["and", "or", "not"], Kind::KEYWORD, "keyword");
                list.words(&SECTIONS[2..], Kind::KEYWORD);
            }
            list.names(context::labels(file.text(), context.typed.start), Kind::CONSTANT, "label");
        }
        Slot::Step => {
            for (name, declared) in &script.programs {
                let is_rule = matches!(declared.value, Program::Rule(_));
                list.names([name], Kind::FUNCTION, if is_rule { "rule" } else { "program" });
            }
            let fits = |word: &&str| *word != "on" || context.keyword == "expect";
            list.names(RESERVED.into_iter().filter(fits), Kind::KEYWORD, "keyword");
        }
        Slot::Graph => list.names(script.graphs.keys(), Kind::STRUCT, "graph"),
        Slot::Path => {
            let folder = resolve(&file.source, before.rsplit('"').next().unwrap_or_default());
            let mut paths: Vec<_> =
                folder.read_dir().into_iter().flatten().flatten().map(|it| it.path()).collect();
            paths.sort();
            for path in paths {
                let Some(name) = path.file_name().and_then(|name| name.to_str()) else { continue };
                let quoted = Quoted(name).to_string();
                let name = [&quoted[1..quoted.len() - 1]];
                match Format::of_path(&path) {
                    _ if name[0].starts_with('.') || path.to_str() == Some(&file.source.name) => {}
                    _ if path.is_dir() => list.names(name, Kind::FOLDER, "folder"),
                    Some(Format::Psq) => list.names(name, Kind::FILE, "script"),
                    Some(Format::Svg | Format::Html) | None => {}
                    Some(_) if context.keyword == "graph" => list.names(name, Kind::FILE, "graph"),
                    Some(_) => {}
                }
            }
        }
    }
    // Editors filter by the letters typed, but some skip the sign in front of them.
    if let Some(sign) = typed.chars().next().filter(|sign| matches!(sign, '?' | '@')) {
        list.items.retain(|item| item.label.starts_with(sign));
    }
    list.items
}

struct List {
    /// What each entry replaces.
    range: Range,
    has_snippets: bool,
    items: Vec<CompletionItem>,
}

impl List {
    fn entry(&self, label: &str, text: &str, kind: Kind) -> CompletionItem {
        CompletionItem {
            label: label.to_owned(),
            kind: Some(kind),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(self.range, text.to_owned()))),
            ..Default::default()
        }
    }

    fn names(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
        kind: Kind,
        detail: &str,
    ) {
        for name in names.into_iter().take(MAX_NAMES) {
            let entry = self.entry(name.as_ref(), name.as_ref(), kind);
            self.items.push(CompletionItem { detail: Some(detail.to_owned()), ..entry });
        }
    }

    fn words(&mut self, words: &[Word], kind: Kind) {
        for &(word, meaning, snippet) in words {
            let snippet = snippet.filter(|_| self.has_snippets);
            let meaning = MarkupContent { kind: MarkupKind::Markdown, value: meaning.to_owned() };
            self.items.push(CompletionItem {
                documentation: Some(Documentation::MarkupContent(meaning)),
                insert_text_format: snippet.map(|_| InsertTextFormat::SNIPPET),
                ..self.entry(word, snippet.unwrap_or(word), kind)
            });
        }
    }
}

//! Completions in the protocol's terms, with the files that a path could name.

use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, Documentation,
    InsertTextFormat, MarkupContent, MarkupKind, TextEdit,
};

use super::analysis::Analysis;
use super::file::File;
use super::workspace::resolve;
use crate::assist::{self, Candidate};
use crate::format::Format;
use crate::syntax::classify::Class;
use crate::syntax::spelling::Quoted;

pub fn complete(analysis: &Analysis, offset: usize, has_snippets: bool) -> Vec<CompletionItem> {
    let file = analysis.file();
    let found = assist::complete(file.text(), offset, &analysis.script);
    let entry = |label: String, text: Option<String>, kind, detail: String| CompletionItem {
        insert_text_format: text.is_some().then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
            file.lines.range(found.typed),
            text.unwrap_or(label.clone()),
        ))),
        label,
        kind: Some(kind),
        detail: Some(detail),
        ..Default::default()
    };
    let paths = found
        .path
        .iter()
        .flat_map(|path| paths(file, &file.text()[path.folder.range()], path.is_graph));
    let paths = paths.map(|(name, kind, detail)| entry(name, None, kind, detail.to_owned()));
    let words = found.candidates.iter().cloned().map(
        |Candidate { text, class, detail, meaning, snippet }| {
            let meaning = meaning
                .map(|text| MarkupContent { kind: MarkupKind::Markdown, value: text.to_owned() });
            let entry = entry(text, snippet.filter(|_| has_snippets), kind(class), detail);
            CompletionItem { documentation: meaning.map(Documentation::MarkupContent), ..entry }
        },
    );
    paths.chain(words).collect()
}

fn kind(class: Class) -> Kind {
    match class {
        Class::Builtin | Class::Program => Kind::FUNCTION,
        Class::Variable => Kind::VARIABLE,
        Class::Graph => Kind::STRUCT,
        Class::Node | Class::Edge => Kind::FIELD,
        Class::Key => Kind::PROPERTY,
        Class::Symbol | Class::String | Class::Number => Kind::CONSTANT,
        Class::Keyword
        | Class::Mark
        | Class::Arrow
        | Class::Operator
        | Class::Comment
        | Class::Other => Kind::KEYWORD,
    }
}

/// The folders and scripts in a folder, and its graph files if they are wanted.
fn paths(file: &File, folder: &str, with_graphs: bool) -> Vec<(String, Kind, &'static str)> {
    let entries = resolve(&file.source, folder).read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let offer = |path: &std::path::PathBuf| {
        let name = path.file_name()?.to_str()?;
        let (kind, detail) = match Format::of_path(path) {
            _ if name.starts_with('.') || path.to_str() == Some(&file.source.name) => return None,
            _ if path.is_dir() => (Kind::FOLDER, "folder"),
            Some(Format::Psq) => (Kind::FILE, "script"),
            Some(Format::Svg | Format::Html) | None => return None,
            Some(_) => with_graphs.then_some((Kind::FILE, "graph"))?,
        };
        let quoted = Quoted(name).to_string();
        Some((quoted[1..quoted.len() - 1].to_owned(), kind, detail))
    };
    paths.iter().filter_map(offer).collect()
}

//! What the editor shows for the thing under the pointer.

use std::sync::Arc;

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::analysis::Analysis;
use super::describe::describe;
use super::file::{File, touches};
use super::mentions::{Mention, Sort};
use crate::diagnostic::{Loc, plural};
use crate::rule::{Polarity, Program};
use crate::syntax::classify::{Class, Classifier, Lexeme};
use crate::syntax::keywords::keyword;
use crate::syntax::rule_text;
use crate::syntax::tree::{self, GraphBody, Item, ItemKind, Member, Middle};

/// The most lines of one quotation, and characters of one line.
const MAX_LINES: usize = 40;
const MAX_WIDTH: usize = 400;

enum Part {
    Script(String),
    /// Prose that quotes the user's text, and so must not be read as Markdown.
    Words(String),
    Markdown(&'static str),
}

pub fn hover(analysis: &Analysis, offset: usize, is_markdown: bool) -> Option<Hover> {
    let file = analysis.file();
    let item = file.item_from(offset).filter(|item| touches(item.loc, offset))?;
    let (loc, parts) = copy(item, offset)
        .or_else(|| declaration(analysis, file.mention_at(offset)?))
        .or_else(|| word(analysis, item, offset))?;
    let spell = |part: &Part| match part {
        Part::Script(text) if is_markdown => fenced("psq", &shortened(text)),
        Part::Words(text) if is_markdown => fenced("text", &shortened(text)),
        Part::Script(text) | Part::Words(text) => shortened(text),
        Part::Markdown(text) => (*text).to_owned(),
    };
    let value = parts.iter().map(spell).collect::<Vec<_>>().join("\n\n");
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = HoverContents::Markup(MarkupContent { kind, value });
    Some(Hover { contents, range: Some(file.lines.range(loc)) })
}

fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}{language}\n{text}\n{fence}")
}

fn shortened(text: &str) -> String {
    let cut = |line: &str| match line.char_indices().nth(MAX_WIDTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    };
    let mut lines = text.lines();
    let mut kept: Vec<String> = lines.by_ref().take(MAX_LINES).map(cut).collect();
    kept.extend(lines.next().map(|_| "…".to_owned()));
    kept.join("\n")
}

/// A node of `keep` or a line of `clone`, with or without marks: which edges it inherits.
fn copy(item: &Item, offset: usize) -> Option<(Loc, Vec<Part>)> {
    let ItemKind::Rule(rule) = &item.kind else { return None };
    let extent =
        |member: &Member| member.marks.map_or(member.name.loc, |(_, loc)| member.name.loc.to(loc));
    let marks = |member: &Member| member.marks.map_or(Polarity::NEUTRAL, |(marks, _)| marks);
    let (member, words) = match &rule.middle {
        Middle::Inferred => return None,
        Middle::Keep(block) => {
            let members = || {
                block.chains.iter().flat_map(|chain| &chain.nodes).flat_map(|node| &node.members)
            };
            let member = members().find(|member| touches(extent(member), offset))?;
            let (name, original) = (member.name.full(), &member.name.base.text);
            let mentions = members().filter(|other| other.name.full() == name);
            let marks = mentions.map(marks).fold(Polarity::NEUTRAL, Polarity::union);
            (member, format!("{name}{marks}: this copy inherits {}", inheritance(marks, original)))
        }
        Middle::Clone(lines) => {
            let line = lines.iter().find(|line| touches(extent(&line.from), offset))?;
            let edges = inheritance(marks(&line.from), &line.from.name.full());
            let times = match line.count {
                Some((count, _)) if count != 1 => format!(", {count} times over"),
                _ => String::new(),
            };
            (&line.from, format!("{} inherits {edges}{times}", line.to.full()))
        }
    };
    Some((extent(member), vec![Part::Words(words)]))
}

fn inheritance(marks: Polarity, original: &str) -> String {
    match (marks.plus, marks.minus) {
        (true, true) => format!("the outgoing and the incoming edges of {original}"),
        (true, false) => format!("the outgoing edges of {original}, but not the incoming ones"),
        (false, true) => format!("the incoming edges of {original}, but not the outgoing ones"),
        (false, false) => format!("none of the edges of {original}"),
    }
}

/// A graph, a rule or a program, at any mention of its name.
fn declaration(analysis: &Analysis, mention: &Mention) -> Option<(Loc, Vec<Part>)> {
    if !matches!(mention.symbol.sort, Sort::Graph | Sort::Program) {
        return None;
    }
    let (file, loc) = match mention.can_define {
        true => (analysis.file(), mention.loc),
        false => analysis.definition(&mention.symbol)?,
    };
    Some((mention.loc, about(analysis, file, file.item_from(loc.start)?)))
}

fn about(analysis: &Analysis, file: &File, item: &Item) -> Vec<Part> {
    let written = || Part::Script(file.text()[item.loc.range()].to_owned());
    let mut parts = match &item.kind {
        ItemKind::Rule(rule) => about_rule(analysis, file, rule).unwrap_or_else(|| vec![written()]),
        ItemKind::Graph(name, GraphBody::Block(_) | GraphBody::Built(..)) => {
            let size = analysis.script.graphs.get(&name.text).map(|declared| {
                let (nodes, edges) = (declared.value.node_count(), declared.value.edge_count());
                Part::Words(format!("{} and {}", plural(nodes, "node"), plural(edges, "edge")))
            });
            size.into_iter().chain([written()]).collect()
        }
        _ => vec![written()],
    };
    parts.splice(..0, comment_above(file.text(), item.loc.start).map(Part::Words));
    parts
}

/// `None` if the rule has errors, or its name is another's.
fn about_rule(analysis: &Analysis, file: &File, written: &tree::Rule) -> Option<Vec<Part>> {
    let declared = analysis.script.programs.get(&written.name.text)?;
    let name = &declared.name_place;
    let is_this = Arc::ptr_eq(&name.source, &file.source) && name.loc == written.name.loc;
    let Program::Rule(crate::rule::Call { callee: index, .. }) = declared.value else {
        return None;
    };
    let rule = analysis
        .script
        .rule_set
        .rules
        .get(index)
        .filter(|rule| is_this && !rule.name.is_empty())?;
    let mut parts = vec![Part::Words(describe(rule))];
    match written.middle {
        Middle::Inferred => parts.extend([
            Part::Markdown("With the inferred K written out as `keep`:"),
            Part::Script(rule_text::span_form(rule)),
        ]),
        _ => parts.push(Part::Script(declared.place.text().to_owned())),
    }
    Some(parts)
}

/// The `//` lines directly above the line on which an item starts.
fn comment_above(text: &str, start: usize) -> Option<String> {
    let above = text[..start].trim_end_matches([' ', '\t']).strip_suffix('\n')?;
    let comments = above.rsplit('\n').map_while(|line| line.trim().strip_prefix("//"));
    let mut lines: Vec<&str> = comments.map(str::trim).collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// A built-in or a keyword. The one that declares a name stands for what it declares.
fn word(analysis: &Analysis, item: &Item, offset: usize) -> Option<(Loc, Vec<Part>)> {
    let text = &analysis.file().text()[..item.loc.end];
    let mut classifier = Classifier::default();
    let lexemes =
        classifier.solid_lexemes(text, item.loc.start).take_while(|it| it.loc.start <= offset);
    let is_word = |it: &Lexeme| {
        matches!(it.class, Class::Keyword | Class::Builtin) && touches(it.loc, offset)
    };
    let loc = lexemes.filter(is_word).last()?.loc;
    match &text[loc.range()] {
        "rule" => Some((loc, about(analysis, analysis.file(), item))),
        word => Some((loc, vec![Part::Markdown(keyword(word)?.meaning)])),
    }
}

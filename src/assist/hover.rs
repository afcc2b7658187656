//! What the editor shows for the thing under the pointer.

use std::sync::Arc;

use super::describe::describe;
use super::document::{Document, touches};
use super::mentions::Sort;
use crate::check::Script;
use crate::diagnostic::{Loc, Place, plural};
use crate::rule::{Polarity, Program};
use crate::syntax::classify::{Class, Classifier, Inside, lexemes};
use crate::syntax::keywords::keyword;
use crate::syntax::rule_text;
use crate::syntax::tree::{Item, ItemKind, Member, Middle};

/// The most lines of one quotation, and characters of one line.
const MAX_LINES: usize = 40;
const MAX_WIDTH: usize = 400;

#[derive(Clone, Debug)]
enum Paragraph {
    Script(String),
    /// Prose that quotes the user's text, and so must not be read as Markdown.
    Words(String),
    Markdown(&'static str),
}

#[derive(Clone, Debug)]
pub struct Hover {
    pub loc: Loc,
    paragraphs: Vec<Paragraph>,
}

impl Hover {
    pub fn text(&self, is_markdown: bool) -> String {
        let spell = |paragraph: &Paragraph| match paragraph {
            Paragraph::Script(text) if is_markdown => fenced("psq", &shortened(text)),
            Paragraph::Words(text) if is_markdown => fenced("text", &shortened(text)),
            Paragraph::Script(text) | Paragraph::Words(text) => shortened(text),
            Paragraph::Markdown(text) => (*text).to_owned(),
        };
        self.paragraphs.iter().map(spell).collect::<Vec<_>>().join("\n\n")
    }
}

/// `script` is what the checker made of the document.
pub fn hover(document: &Document, script: &Script, offset: usize) -> Option<Hover> {
    let item = document.item_from(offset).filter(|item| touches(item.loc, offset))?;
    let (loc, paragraphs) = copy(item, offset)
        .or_else(|| name(document, script, item, offset))
        .or_else(|| word(document, script, item, offset))?;
    Some(Hover { loc, paragraphs })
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
fn copy(item: &Item, offset: usize) -> Option<(Loc, Vec<Paragraph>)> {
    let ItemKind::Rule(rule) = &item.kind else { return None };
    let extent =
        |member: &Member| member.marks.map_or(member.name.loc, |(_, loc)| member.name.loc.to(loc));
    let marks = |member: &Member| member.marks.map_or(Polarity::NEUTRAL, |(marks, _)| marks);
    let (member, words) = match &rule.middle {
        Middle::Inferred => return None,
        Middle::Keep(block) => {
            let members = || block.nodes().flat_map(|node| &node.members);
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
    Some((extent(member), vec![Paragraph::Words(words)]))
}

fn inheritance(marks: Polarity, original: &str) -> String {
    match (marks.plus, marks.minus) {
        (true, true) => format!("the outgoing and the incoming edges of {original}"),
        (true, false) => format!("the outgoing edges of {original}, but not the incoming ones"),
        (false, true) => format!("the incoming edges of {original}, but not the outgoing ones"),
        (false, false) => format!("none of the edges of {original}"),
    }
}

/// A graph, a rule, a program or a variable, at any mention of its name.
fn name(
    document: &Document,
    script: &Script,
    item: &Item,
    offset: usize,
) -> Option<(Loc, Vec<Paragraph>)> {
    let mention = document.mention_at(offset)?;
    let name = &mention.referent.name;
    let place = match mention.referent.sort {
        Sort::Graph | Sort::Program if mention.can_define => document.source.at(item.loc),
        Sort::Graph => script.graphs.get(name)?.place.clone(),
        Sort::Program => script.programs.get(name)?.place.clone(),
        Sort::Variable => {
            let first =
                document.mentions().iter().find(|other| other.referent == mention.referent)?;
            return Some((mention.loc, binding(document, item, first.loc)?));
        }
        Sort::HostNode | Sort::Node | Sort::Edge | Sort::NodeCopy | Sort::EdgeCopy => return None,
    };
    Some((mention.loc, about(script, name, &place)))
}

/// What gives a variable its value, from its first mention.
fn binding(document: &Document, item: &Item, first: Loc) -> Option<Vec<Paragraph>> {
    let (text, mut classifier) = (&document.text()[..first.end], Classifier::default());
    let lexemes = classifier
        .solid_lexemes(text, item.loc.start)
        .filter(|it| matches!(it.class, Class::Node | Class::Key | Class::Arrow));
    let holder = lexemes.last();
    let what = match holder.map(|it| (it.class, &text[it.loc.range()])) {
        _ if classifier.top().inside == Inside::Parameters => {
            "a parameter: it has its value before anything is matched".to_owned()
        }
        _ if !classifier
            .frames()
            .iter()
            .any(|frame| matches!(frame.inside, Inside::Block("lhs" | "unless" | "for"))) =>
        {
            return None;
        }
        Some((Class::Key, key)) => format!("bound in the value of the attribute {key}"),
        Some((Class::Node, node)) => format!("bound in the label of {node}"),
        _ => "bound in the label of an edge".to_owned(),
    };
    Some(vec![Paragraph::Words(format!("?{} is {what}", &text[first.range()]))])
}

/// The item at this place, which declares this name.
fn about(script: &Script, name: &str, place: &Place) -> Vec<Paragraph> {
    let is_this =
        |other: &Place| Arc::ptr_eq(&other.source, &place.source) && other.loc == place.loc;
    let has = |words: &[&str]| {
        let text = place.text();
        lexemes(text).any(|it| it.class == Class::Keyword && words.contains(&&text[it.loc.range()]))
    };
    let mut paragraphs =
        Vec::from_iter(comment_above(&place.source.text, place.loc.start).map(Paragraph::Words));
    if let Some(graph) =
        script.graphs.get(name).filter(|it| is_this(&it.place) && place.text().ends_with('}'))
    {
        let (nodes, edges) = (graph.value.node_count(), graph.value.edge_count());
        paragraphs.push(Paragraph::Words(format!(
            "{} and {}",
            plural(nodes, "node"),
            plural(edges, "edge")
        )));
    }
    let declared = script.programs.get(name).filter(|it| is_this(&it.place));
    // A rule with errors has no name.
    if let Some(Program::Rule(call)) = declared.map(|it| &it.value)
        && let Some(rule) =
            script.rule_set.rules.get(call.callee).filter(|rule| !rule.name.is_empty())
    {
        paragraphs.push(Paragraph::Words(describe(rule)));
        if !has(&["keep", "clone"]) {
            paragraphs.push(Paragraph::Markdown("With the inferred K written out as `keep`:"));
            paragraphs.push(Paragraph::Script(rule_text::span_form(rule)));
            return paragraphs;
        }
    }
    paragraphs.push(Paragraph::Script(place.text().to_owned()));
    paragraphs
}

/// The `//` lines directly above the line on which an item starts.
fn comment_above(text: &str, start: usize) -> Option<String> {
    let above = text[..start].trim_end_matches([' ', '\t']).strip_suffix('\n')?;
    let comments = above.rsplit('\n').map_while(|line| line.trim().strip_prefix("//"));
    let mut lines: Vec<&str> = comments.map(str::trim).collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// A built-in, a keyword or a sign. The word `rule` stands for what it declares.
fn word(
    document: &Document,
    script: &Script,
    item: &Item,
    offset: usize,
) -> Option<(Loc, Vec<Paragraph>)> {
    let (text, mut classifier) = (&document.text()[..item.loc.end], Classifier::default());
    let lexemes =
        classifier.solid_lexemes(text, item.loc.start).take_while(|it| it.loc.start <= offset);
    let meaning = |class, spelling| match class {
        Class::Keyword | Class::Builtin => keyword(spelling).map(|keyword| keyword.meaning),
        Class::Arrow | Class::Operator => sign(spelling),
        _ => None,
    };
    let found = lexemes
        .filter(|it| touches(it.loc, offset))
        .filter_map(|it| Some((it.loc, meaning(it.class, &text[it.loc.range()])?)));
    let (loc, meaning) = found.last()?;
    if let (ItemKind::Rule(rule), "rule") = (&item.kind, &text[loc.range()]) {
        return Some((loc, about(script, &rule.name.text, &document.source.at(item.loc))));
    }
    Some((loc, vec![Paragraph::Markdown(meaning)]))
}

fn sign(spelling: &str) -> Option<&'static str> {
    Some(match spelling {
        "<->" | "<-" => "An edge in either direction. Kept, it stays as the host has it.",
        "->+" | "<->+" => "A path: some walk of one or more such edges joins the two nodes.",
        "->*" | "<->*" => "A path: some walk of none or more such edges joins the two nodes.",
        "~" => "These nodes may match one and the same host node.",
        ".." => {
            "Copies in all attributes of this item of `lhs`. Keys that are written here win over them."
        }
        "++" => "Joins the text of symbols and integers into a symbol.",
        _ => return None,
    })
}

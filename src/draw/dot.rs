//! Rules and state spaces for Graphviz, in the colours of the SVG pictures.

use super::clauses::{DANGLING, clauses, condition, heading};
use super::figure::{Figure, Heads, Look};
use super::picture::Picture;
use super::rule::{MAX_EACH, each_note};
use super::space::{self, StateSpace};
use super::span::{self, Around};
use super::svg::{FRAME, PAPER, joined};
use crate::format::dot::quoted;
use crate::rule::Rule;

/// The frames of a rule, row by row.
#[derive(Default)]
struct Frames {
    body: String,
    notes: Vec<String>,
    rows: usize,
}

pub fn rule_dot(rule: &Rule) -> Picture {
    let mut frames = Frames { body: "  newrank=true; ranksep=0.35\n".into(), ..Frames::default() };
    frames.add(rule, &Around::default(), "");
    frames.notes.extend(each_note(rule));
    let dangling = rule.dpo.then(|| DANGLING.to_owned());
    let heading = [heading(rule)].into_iter().chain(clauses(rule)).chain(dangling);
    document("rule", heading.collect(), &frames.body, frames.notes)
}

impl Frames {
    /// `number` is `1.2` for the second `each` in the first, and empty for the rule itself.
    fn add(&mut self, rule: &Rule, around: &Around, number: &str) {
        let prefix = if number.is_empty() { String::new() } else { format!("E{}", self.rows) };
        self.rows += 1;
        let mut anchors = Vec::new();
        for (letter, piece) in ["L", "K", "R"].into_iter().zip(span::pieces(&rule.span, around)) {
            let title = match letter {
                _ if number.is_empty() => letter.to_owned(),
                "L" => [vec![format!("each {number}: L")], clauses(rule)].concat().join("\n"),
                _ => format!("each {number}: {letter}"),
            };
            anchors.push(format!("{prefix}{letter}"));
            self.body += &cluster(&anchors[anchors.len() - 1], &title, &piece.figure);
            self.notes.extend(piece.note);
        }
        let mut arrows = format!(
            "  {prefix}L -> {prefix}K [label=l, dir=back, minlen=3]\n  {prefix}K -> {prefix}R [label=r, minlen=3]\n"
        );
        for (index, unless) in rule.span.lhs.unless.iter().enumerate() {
            let (id, piece) = (format!("{prefix}U{index}"), span::forbidden(&rule.span, unless));
            let title =
                condition(unless).map_or("unless".to_owned(), |text| format!("unless\n{text}"));
            self.body += &cluster(&id, &title, &piece.figure);
            arrows += &format!("  {} -> {id} [style=invis]\n", anchors[anchors.len() - 1]);
            anchors.push(id);
            self.notes.extend(piece.note);
        }
        self.body += &format!("  {{ rank=same; {} }}\n{arrows}", anchors.join("; "));
        for (position, each) in (1..).zip(&rule.each) {
            if self.rows <= MAX_EACH {
                let number = format!("{number}.{position}");
                self.add(each, &around.within(&rule.span), number.trim_start_matches('.'));
            }
        }
    }
}

pub fn space_dot(space: &StateSpace) -> Picture {
    let (figure, notes) = space::outline(space);
    let text = |index: usize| {
        let state = &space.states[index];
        format!("{}\n{}", space::heading(index, state), space::summary(&state.graph, "\n"))
    };
    document("states", Vec::new(), &items("s", &figure, "  ", text), notes)
}

fn document(name: &str, mut heading: Vec<String>, body: &str, notes: Vec<String>) -> Picture {
    let note = joined(notes);
    heading.extend(note.clone());
    let text = format!(
        "digraph {name} {{\n  graph [label={}, labelloc=t, fontname=Helvetica, bgcolor=\"{PAPER}\"]\n  \
         node [shape=box, fontname=Helvetica, fontsize=12, width=0.4, height=0.35]\n  \
         edge [fontname=Helvetica, fontsize=11, arrowsize=0.8]\n{body}}}\n",
        quoted(&heading.join("\n"))
    );
    Picture { text, note }
}

/// A frame with its title in a node of its own, which arrows between frames can hold on to.
fn cluster(id: &str, title: &str, figure: &Figure) -> String {
    let mut text = format!(
        "  subgraph cluster_{id} {{\n    label=\"\"; style=rounded; color=\"{FRAME}\"\n    \
         {id} [shape=plaintext, fontsize=14, label={}]\n",
        quoted(title)
    );
    text += &items(&format!("{id}_"), figure, "    ", |node| figure.nodes[node].text());
    // Hanging enough nodes from the title to reach all the others keeps it on top.
    let mut hangs = vec![false; figure.nodes.len()];
    let is_source = |&node: &usize| figure.edges.iter().all(|edge| edge.ends[1] != node);
    for root in (0..hangs.len()).filter(is_source).chain(0..hangs.len()) {
        if !hangs[root] {
            text += &format!("    {id} -> {id}_{root} [style=invis]\n");
        }
        let mut stack = vec![root];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut hangs[node], true) {
                let outgoing = figure.edges.iter().filter(|edge| edge.ends[0] == node);
                stack.extend(outgoing.map(|edge| edge.ends[1]));
            }
        }
    }
    text + "  }\n"
}

fn items(prefix: &str, figure: &Figure, indent: &str, text: impl Fn(usize) -> String) -> String {
    let mut lines = String::new();
    for (index, node) in figure.nodes.iter().enumerate() {
        // Graphviz blends two colours at most.
        let fills: Vec<&str> = node.look.style().fills.into_iter().take(2).collect();
        let double = if node.look.has_double_outline() { ", peripheries=2" } else { "" };
        lines += &format!(
            "{indent}{prefix}{index} [label={}, {}, fillcolor=\"{}\"{double}]\n",
            quoted(&text(index)),
            outline(&node.look, "rounded,filled,"),
            fills.join(";0.5:")
        );
    }
    for edge in &figure.edges {
        let [source, target] = edge.ends;
        let label = match &*edge.text() {
            "" => String::new(),
            label => format!("label={}, ", quoted(&format!(" {label} "))),
        };
        let outline = outline(&edge.look, "");
        let heads = match edge.heads {
            Heads::Target => "",
            Heads::Both => ", dir=both",
            Heads::Neither => ", dir=none",
        };
        lines +=
            &format!("{indent}{prefix}{source} -> {prefix}{target} [{label}{outline}{heads}]\n");
    }
    lines
}

fn outline(look: &Look, styles: &str) -> String {
    let style = look.style();
    let line = match (style.dashed, style.dotted) {
        (true, _) => "dashed",
        (_, true) => "dotted",
        _ => "solid",
    };
    format!("style=\"{styles}{line}\", color=\"{}\", penwidth={}", style.stroke, style.width)
}

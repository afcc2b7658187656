//! Rules and state spaces for Graphviz, in the colours of the SVG pictures.

use super::figure::{Figure, Look};
use super::picture::Picture;
use super::space::{self, StateSpace};
use super::span::{self, DANGLING};
use super::svg::{FRAME, PAPER, joined};
use crate::format::dot::quoted;
use crate::rule::Rule;

pub fn rule_dot(rule: &Rule) -> Picture {
    let mut body = String::from("  newrank=true; ranksep=0.35\n");
    let mut notes = Vec::new();
    for (title, piece) in ["L", "K", "R"].into_iter().zip(span::pieces(&rule.span)) {
        body += &cluster(title, title, &piece.figure);
        notes.extend(piece.note);
    }
    let mut anchors = vec!["L".to_owned(), "K".to_owned(), "R".to_owned()];
    let mut arrows =
        String::from("  L -> K [label=l, dir=back, minlen=3]\n  K -> R [label=r, minlen=3]\n");
    for (index, unless) in rule.span.lhs.unless.iter().enumerate() {
        let (id, piece) = (format!("U{index}"), span::forbidden(&rule.span, unless));
        let condition = span::condition(&unless.condition(), &unless.diagram);
        let title = condition.map_or("unless".to_owned(), |text| format!("unless\n{text}"));
        body += &cluster(&id, &title, &piece.figure);
        arrows += &format!("  {} -> {id} [style=invis]\n", anchors[anchors.len() - 1]);
        anchors.push(id);
        notes.extend(piece.note);
    }
    body += &format!("  {{ rank=same; {} }}\n{arrows}", anchors.join("; "));
    let condition = span::condition(&rule.span.lhs.condition(), &rule.span.lhs);
    let dangling = rule.dpo.then(|| DANGLING.to_owned());
    let heading = [span::heading(rule)].into_iter().chain(condition).chain(dangling);
    document("rule", heading.collect(), &body, notes)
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
        let label = match &*edge.label {
            "" => String::new(),
            label => format!("label={}, ", quoted(&format!(" {label} "))),
        };
        let outline = outline(&edge.look, "");
        lines += &format!("{indent}{prefix}{source} -> {prefix}{target} [{label}{outline}]\n");
    }
    lines
}

fn outline(look: &Look, styles: &str) -> String {
    let style = look.style();
    let line = if style.dashed { "dashed" } else { "solid" };
    format!("style=\"{styles}{line}\", color=\"{}\", penwidth={}", style.stroke, style.width)
}

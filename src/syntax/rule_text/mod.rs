//! Any rule as script text that reads back as the same rule, up to the names of its items.

mod block;
mod names;

use std::collections::HashMap;

use super::spelling::Spelled;
use crate::rule::translate::{Algorithmic, normal};
use crate::rule::{Diagram, Expr, Kept, Polarity, Rule, Span};
use block::{Block, Mention, chains};
use names::Names;

/// The rule with its K spelled out in a `keep` block.
pub fn span_form(rule: &Rule) -> String {
    let span = &rule.span;
    let mut writer = Writer::new(rule);
    writer.name_edges(span);
    let (nodes, edges) = (writer.node_copies(span), writer.edge_copies(span));
    let mut blocks = writer.patterns(rule);
    blocks.push(writer.keep(span, &nodes, &edges));
    blocks.push(writer.rhs(span, &nodes, &edges));
    declaration(rule, &blocks)
}

/// A(ρ), the rule's algorithmic form, with a `clone` block.
pub fn clone_form(rule: &Rule) -> String {
    let rule = normal(rule);
    let Algorithmic { mut rhs, counts, .. } = Algorithmic::of(&rule.span);
    let mut writer = Writer::new(&rule);
    rename(&mut rhs, &mut Names::default());
    writer.lhs.edges.iter_mut().chain(&mut rhs.edges).for_each(|edge| edge.name = None);
    let mut statements = Vec::new();
    for ((original, image), [plus, minus]) in counts {
        let lines = match plus == minus {
            true => vec![(Polarity::BOTH, plus)],
            false => vec![(Polarity::PLUS, plus), (Polarity::MINUS, minus)],
        };
        let (original, image) = (&writer.lhs.nodes[original].name, &rhs.nodes[image].name);
        for (marks, count) in lines.into_iter().filter(|&(_, count)| count > 0) {
            let times = if count == 1 { String::new() } else { format!(" * {count}") };
            statements.push(format!("{original}{marks} => {image}{times}"));
        }
    }
    let mut blocks = writer.patterns(&rule);
    blocks.push(Block { keyword: "clone", statements, tail: String::new() });
    let statements = plain_chains(&rhs, 0, &writer.lhs);
    blocks.push(Block { keyword: "rhs", statements, tail: String::new() });
    declaration(&rule, &blocks)
}

fn declaration(rule: &Rule, blocks: &[Block]) -> String {
    let dpo = if rule.dpo { "dpo " } else { "" };
    format!("{dpo}rule {} {{\n{}}}\n", rule.name, block::lines(blocks))
}

fn rename(diagram: &mut Diagram, names: &mut Names) {
    let words = names.words(diagram.nodes.iter().map(|node| node.name.as_str()));
    diagram.nodes.iter_mut().zip(words).for_each(|(node, word)| node.name = word);
}

struct Writer {
    /// L, under the names that the text uses.
    lhs: Diagram,
    names: Names,
}

impl Writer {
    fn new(rule: &Rule) -> Writer {
        let (mut lhs, mut names) = (rule.span.lhs.diagram.clone(), Names::default());
        rename(&mut lhs, &mut names);
        Writer { lhs, names }
    }

    /// Names each edge of L that had a name, or whose copies could not be followed without one.
    fn name_edges(&mut self, span: &Span) {
        let parallel = [&span.lhs.diagram, &span.rhs].map(|diagram| {
            let mut counts: HashMap<[usize; 2], usize> = HashMap::new();
            diagram.edges.iter().for_each(|edge| *counts.entry(edge.ends).or_default() += 1);
            counts
        });
        let members = span.edge_members();
        for (edge, copies) in self.lhs.edges.iter_mut().zip(span.edge_copies()) {
            let is_plain = |&copy: &usize| {
                let Kept { image, holds_label, .. } = span.kept_edges[copy].kept;
                parallel[0][&edge.ends] == 1
                    && parallel[1][&span.rhs.edges[image].ends] == 1
                    && members[image].len() == 1
                    && holds_label == edge.label.is_some()
            };
            edge.name = match &edge.name {
                Some(name) => Some(self.names.word(name)),
                None if copies.iter().all(is_plain) => None,
                None => Some(self.names.numbered("e".to_owned())),
            };
        }
    }

    /// The name of each node of K.
    fn node_copies(&mut self, span: &Span) -> Vec<String> {
        let mut names = vec![String::new(); span.kept_nodes.len()];
        for (original, copies) in span.node_copies().into_iter().enumerate() {
            let wishes: Vec<&str> = copies.iter().map(|&x| &*span.kept_nodes[x].name).collect();
            let (was, is) = (&span.lhs.nodes[original].name, &self.lhs.nodes[original].name);
            for (copy, name) in copies.into_iter().zip(self.names.copies(was, is, &wishes)) {
                names[copy] = name;
            }
        }
        names
    }

    /// The name of each edge of K whose original has one.
    fn edge_copies(&mut self, span: &Span) -> Vec<Option<String>> {
        let mut names = vec![None; span.kept_edges.len()];
        for (original, copies) in span.edge_copies().into_iter().enumerate() {
            let Some(is) = &self.lhs.edges[original].name else { continue };
            let was = span.lhs.edges[original].name.as_deref().unwrap_or_default();
            let wish = |&copy: &usize| span.kept_edges[copy].name.as_deref().unwrap_or_default();
            let wishes: Vec<&str> = copies.iter().map(wish).collect();
            for (copy, name) in copies.into_iter().zip(self.names.copies(was, is, &wishes)) {
                names[copy] = Some(name);
            }
        }
        names
    }

    /// `lhs` and each `unless`, with their conditions.
    fn patterns(&self, rule: &Rule) -> Vec<Block> {
        let block = |keyword, pattern: &Diagram, known, condition: &Option<Expr>| Block {
            keyword,
            statements: plain_chains(pattern, known, pattern),
            tail: condition.as_ref().map_or(String::new(), |condition| {
                format!(" where {}", Spelled::condition(condition, pattern))
            }),
        };
        let known = self.lhs.nodes.len();
        let mut blocks = vec![block("lhs", &self.lhs, 0, &rule.span.lhs.condition())];
        for unless in &rule.span.lhs.unless {
            let (mut pattern, mut names) = (unless.diagram.clone(), self.names.clone());
            for (index, node) in pattern.nodes.iter_mut().enumerate() {
                node.name = match self.lhs.nodes.get(index) {
                    Some(matched) => matched.name.clone(),
                    None => names.word(&node.name),
                };
            }
            pattern.edges.iter_mut().for_each(|edge| edge.name = None);
            blocks.push(block("unless", &pattern, known, &unless.condition()));
        }
        blocks
    }

    fn keep(&self, span: &Span, nodes: &[String], edges: &[Option<String>]) -> Block {
        let label = |kept: Kept, original: &'_ Option<Expr>| match kept.holds_label {
            true => writable(original).cloned(),
            false => original.as_ref().map(|_| Expr::Any),
        };
        let mentions = span.kept_nodes.iter().zip(nodes).map(|(node, name)| {
            let label = label(node.kept, &self.lhs.nodes[node.kept.original].label);
            let details = format!("{}{}", node.polarity, after_colon(label.as_ref(), &self.lhs));
            Mention { name: name.clone(), details }
        });
        let arrows = span.kept_edges.iter().zip(edges).map(|(edge, name)| {
            let label = label(edge.kept, &self.lhs.edges[edge.kept.original].label);
            (edge.ends, arrow(name.as_deref(), label.as_ref(), &self.lhs))
        });
        let statements = chains(&mentions.collect::<Vec<_>>(), 0, &arrows.collect::<Vec<_>>());
        Block { keyword: "keep", statements, tail: String::new() }
    }

    fn rhs(&mut self, span: &Span, nodes: &[String], edges: &[Option<String>]) -> Block {
        let mut mentions = Vec::new();
        for (node, members) in span.rhs.nodes.iter().zip(span.node_members()) {
            let own = match members.is_empty() {
                true => Some(self.names.word(&node.name)),
                false => self.names.claim(&node.name).then(|| node.name.clone()),
            };
            let mut names = own.iter().chain(members.iter().map(|&member| &nodes[member]));
            let name = names.next().cloned().unwrap_or_default();
            let mut details: String = names.flat_map(|other| [" = ", other]).collect();
            details += &after_colon(writable(&node.label), &self.lhs);
            mentions.push(Mention { name, details });
        }
        let arrows = span.rhs.edges.iter().zip(span.edge_members()).map(|(edge, members)| {
            let names: Vec<&str> = members.iter().filter_map(|&x| edges[x].as_deref()).collect();
            let name = (!names.is_empty()).then(|| names.join(" = "));
            (edge.ends, arrow(name.as_deref(), writable(&edge.label), &self.lhs))
        });
        let statements = chains(&mentions, 0, &arrows.collect::<Vec<_>>());
        Block { keyword: "rhs", statements, tail: String::new() }
    }
}

/// A label with a `_` in it can only be inherited.
fn writable(label: &Option<Expr>) -> Option<&Expr> {
    label.as_ref().filter(|label| !label.contains(&|part| *part == Expr::Any))
}

fn plain_chains(diagram: &Diagram, known: usize, scope: &Diagram) -> Vec<String> {
    let mentions = diagram.nodes.iter().map(|node| Mention {
        name: node.name.clone(),
        details: after_colon(node.label.as_ref(), scope),
    });
    let arrows = (diagram.edges.iter())
        .map(|edge| (edge.ends, arrow(edge.name.as_deref(), edge.label.as_ref(), scope)));
    chains(&mentions.collect::<Vec<_>>(), known, &arrows.collect::<Vec<_>>())
}

fn after_colon(label: Option<&Expr>, scope: &Diagram) -> String {
    label.map_or(String::new(), |label| format!(": {}", Spelled::label(label, scope)))
}

fn arrow(name: Option<&str>, label: Option<&Expr>, scope: &Diagram) -> String {
    match (name, label) {
        (Some(name), _) => format!("-[{name}{}]->", after_colon(label, scope)),
        (None, Some(label)) => format!("-{}->", Spelled::on_arrow(label, scope)),
        (None, None) => "->".to_owned(),
    }
}

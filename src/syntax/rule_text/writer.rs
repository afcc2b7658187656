//! The blocks of a rule or of an `each`, under names that lead back to the same span.

use std::collections::{HashMap, HashSet};

use super::layout::Line;
use crate::limits::deeper;
use crate::rule::{Clause, Diagram, Edge, Element, Expr, Kept, Node, Rule};
use crate::syntax::spelling::{Mention, Names, Spelled, Speller, chains};

pub struct Writer<'a> {
    rule: &'a Rule,
    /// The nodes of L and the edges of all L so far, under the names that the text uses.
    pub scope: Diagram,
    names: Names,
    /// The names of the nodes of K and of R, which at first are those around an `each`.
    kept: Vec<String>,
    images: Vec<String>,
    is_each: bool,
}

impl<'a> Writer<'a> {
    pub fn new(rule: &'a Rule) -> Self {
        let (scope, names, kept, images) = Default::default();
        Writer { rule, scope, names, kept, images, is_each: false }.with_names()
    }

    fn each(&self, rule: &'a Rule) -> Self {
        let (scope, names) = (self.scope.clone(), self.names.clone());
        Writer {
            rule,
            scope,
            names,
            kept: self.kept.clone(),
            images: self.images.clone(),
            is_each: true,
        }
        .with_names()
    }

    /// Names its own nodes of L and K, and its edges of L.
    fn with_names(mut self) -> Self {
        let span = &self.rule.span;
        let own = self
            .names
            .words(span.lhs.nodes[span.lhs.outer..].iter().map(|node| node.name.as_str()));
        self.scope.nodes.extend(own.into_iter().map(|name| Node { name, ..Node::default() }));
        self.kept.resize(span.kept_nodes.len(), String::new());
        for (original, copies) in span.node_copies().into_iter().enumerate().skip(span.lhs.outer) {
            let wishes: Vec<&str> = copies.iter().map(|&x| &*span.kept_nodes[x].name).collect();
            let (was, is) = (&span.lhs.nodes[original].name, &self.scope.nodes[original].name);
            for (copy, name) in copies.into_iter().zip(self.names.copies(was, is, &wishes)) {
                self.kept[copy] = name;
            }
        }
        for (edge, needs_name) in span.lhs.edges.iter().zip(self.edges_needing_names()) {
            let name = match &edge.name {
                Some(name) => Some(self.names.word(name)),
                None => needs_name.then(|| self.names.numbered("e".to_owned())),
            };
            self.scope.edges.push(Edge { name, ..Edge::default() });
        }
        self
    }

    /// The edges that some `{..e}` means, as indices into those in scope.
    fn spread_edges(&self) -> HashSet<usize> {
        let sides = self.rule.with_each().into_iter().map(|rule| &rule.span.rhs);
        let spreads = sides.flat_map(|rhs| {
            rhs.nodes
                .iter()
                .flat_map(|it| &it.spreads)
                .chain(rhs.edges.iter().flat_map(|it| &it.spreads))
        });
        spreads
            .filter_map(|spread| if let Element::Edge(edge) = spread { Some(*edge) } else { None })
            .collect()
    }

    pub fn name_only_spread_edges(&mut self) {
        let spread = self.spread_edges();
        for (index, edge) in self.scope.edges.iter_mut().enumerate() {
            edge.name.take_if(|_| !spread.contains(&index));
        }
    }

    /// For each edge of L, whether its copies, or its having none, could not be told without a name.
    fn edges_needing_names(&self) -> Vec<bool> {
        let span = &self.rule.span;
        let (members, spread) = (span.edge_members(), self.spread_edges());
        let is_alone = [&span.lhs.diagram, &span.rhs].map(without_parallels);
        let new_edges =
            span.rhs.edges.iter().zip(&members).filter(|(_, members)| members.is_empty());
        let new_labels: HashSet<_> = new_edges.map(|(edge, _)| &edge.label).collect();
        let needs_name = |(index, copies): (usize, Vec<usize>)| {
            let edge = &span.lhs.edges[index];
            let is_plain = |&copy: &usize| {
                let Kept { image, holds_label, .. } = span.kept_edges[copy].kept;
                let has_own_name = |end: usize| {
                    self.kept[end] == self.scope.nodes[span.kept_nodes[end].kept.original].name
                };
                // Without `keep`, an unnamed edge is found by the names of its ends and by its label.
                let is_inferred = span.kept_edges[copy].ends.into_iter().all(has_own_name)
                    && span.rhs.edges[image].label == edge.label
                    && !edge.label.as_ref().is_some_and(Expr::has_blank);
                is_alone[0][index]
                    && is_alone[1][image]
                    && members[image].len() == 1
                    && holds_label == edge.label.is_some()
                    && (!self.is_each || is_inferred)
            };
            let looks_kept = self.is_each && copies.is_empty() && new_labels.contains(&edge.label);
            looks_kept
                || spread.contains(&(self.scope.edges.len() + index))
                || !copies.iter().all(is_plain)
        };
        span.edge_copies().into_iter().enumerate().map(needs_name).collect()
    }

    /// The name of each edge of K whose original has one.
    fn edge_copies(&mut self) -> Vec<Option<String>> {
        let span = &self.rule.span;
        let own = &self.scope.edges[self.scope.edges.len() - span.lhs.edges.len()..];
        let mut names = vec![None; span.kept_edges.len()];
        for (original, copies) in span.edge_copies().into_iter().enumerate() {
            let Some(is) = &own[original].name else { continue };
            let was = span.lhs.edges[original].name.as_deref().unwrap_or_default();
            let wish = |&copy: &usize| span.kept_edges[copy].name.as_deref().unwrap_or_default();
            let wishes: Vec<&str> = copies.iter().map(wish).collect();
            for (copy, name) in copies.into_iter().zip(self.names.copies(was, is, &wishes)) {
                names[copy] = Some(name);
            }
        }
        names
    }

    /// All its sections.
    pub fn span(mut self) -> Vec<Line> {
        let edges = self.edge_copies();
        let mut lines = self.left_side();
        if !self.is_each {
            lines.push(Line::Block("keep", self.keep(&edges), String::new()));
        }
        lines.push(Line::Block("rhs", self.rhs(&edges), String::new()));
        lines.extend(
            self.rule.each.iter().map(|each| Line::Each(deeper(|| self.each(each).span()))),
        );
        lines
    }

    /// The sections that say what a match is.
    pub fn left_side(&self) -> Vec<Line> {
        let Rule { span, ranking, weight, .. } = self.rule;
        let speller = Speller(&self.scope);
        let mut lines =
            vec![Line::Block("lhs", speller.statements(&span.lhs), speller.conditions(&span.lhs))];
        for unless in &span.lhs.unless {
            let inside = Speller(&speller.extended(unless));
            lines.push(Line::Block("unless", inside.statements(unless), inside.conditions(unless)));
        }
        let spelled = |clause: &Clause| Spelled::condition(&clause.expr, &self.scope).to_string();
        if let Some(ranking) = ranking {
            let keys: Vec<String> = ranking.keys.iter().map(spelled).collect();
            lines.push(Line::Text(format!(
                "{} {}",
                if ranking.is_most { "most" } else { "least" },
                keys.join(", ")
            )));
        }
        lines.extend(weight.iter().map(|weight| Line::Text(format!("weight {}", spelled(weight)))));
        lines
    }

    fn keep(&self, edges: &[Option<String>]) -> Vec<String> {
        let (span, speller) = (&self.rule.span, Speller(&self.scope));
        let label = |kept: Kept, original: &Option<Expr>| match kept.holds_label {
            true => writable(original),
            false => original.as_ref().map(|_| Expr::Any),
        };
        let mentions = span.kept_nodes.iter().zip(&self.kept).map(|(node, name)| {
            let label = label(node.kept, &span.lhs.nodes[node.kept.original].label);
            let details =
                format!("{}{}", node.polarity, speller.details(&Node { label, ..Node::default() }));
            Mention { name: name.clone(), details }
        });
        let arrows = span.kept_edges.iter().zip(edges).map(|(edge, name)| {
            let original = &span.lhs.edges[edge.kept.original];
            let (name, label, is_undirected) =
                (name.clone(), label(edge.kept, &original.label), original.is_undirected);
            (edge.ends, speller.arrow(&Edge { name, label, is_undirected, ..Edge::default() }))
        });
        chains(&mentions.collect::<Vec<_>>(), 0, &arrows.collect::<Vec<_>>())
    }

    fn rhs(&mut self, edges: &[Option<String>]) -> Vec<String> {
        let (span, speller, outer) = (&self.rule.span, Speller(&self.scope), self.images.len());
        // Without `keep`, a label that is not written is held.
        let label = |written: &Option<Expr>, had_one: bool| match written {
            None if self.is_each && had_one => Some(Expr::Any),
            written => writable(written),
        };
        let mut mentions = Vec::new();
        for (index, (node, mut members)) in
            span.rhs.nodes.iter().zip(span.node_members()).enumerate()
        {
            let original = |&member: &usize| span.kept_nodes[member].kept.original;
            members.retain(|member| original(member) >= span.lhs.outer);
            let own = match self.images.get(index) {
                Some(name) => Some(name.clone()),
                None if members.is_empty() => Some(self.names.word(&node.name)),
                None => self.names.claim(&node.name).then(|| node.name.clone()),
            };
            let mut names = own.iter().chain(members.iter().map(|&member| &self.kept[member]));
            let name = names.next().cloned().unwrap_or_default();
            let mut details: String = names.flat_map(|other| [" = ", other]).collect();
            if index >= outer {
                let had_one =
                    members.iter().any(|member| span.lhs.nodes[original(member)].label.is_some());
                details +=
                    &speller.details(&Node { label: label(&node.label, had_one), ..node.clone() });
                self.images.push(name.clone());
            }
            mentions.push(Mention { name, details });
        }
        let arrows = span.rhs.edges.iter().zip(span.edge_members()).map(|(edge, members)| {
            let names: Vec<&str> = members.iter().filter_map(|&x| edges[x].as_deref()).collect();
            let name = (!names.is_empty()).then(|| names.join(" = "));
            let had_one = members
                .iter()
                .any(|&x| span.lhs.edges[span.kept_edges[x].kept.original].label.is_some());
            (
                edge.ends,
                speller.arrow(&Edge { name, label: label(&edge.label, had_one), ..edge.clone() }),
            )
        });
        chains(&mentions, outer, &arrows.collect::<Vec<_>>())
    }
}

/// A label with a `_` in it can only be inherited.
fn writable(label: &Option<Expr>) -> Option<Expr> {
    label.clone().filter(|label| !label.has_blank())
}

/// For each edge, whether no other could be taken for it by its ends.
fn without_parallels(diagram: &Diagram) -> Vec<bool> {
    let ignores_direction = diagram.edges.iter().any(|edge| edge.is_undirected);
    let route = |&Edge { ends: [a, b], .. }: &Edge| {
        if ignores_direction && b < a { [b, a] } else { [a, b] }
    };
    let mut counts: HashMap<[usize; 2], usize> = HashMap::new();
    diagram.edges.iter().for_each(|edge| *counts.entry(route(edge)).or_default() += 1);
    diagram.edges.iter().map(|edge| counts[&route(edge)] == 1).collect()
}

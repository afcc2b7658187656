//! Noticing a step that loses an edge's attributes, because it deletes the edge and makes a new one
//! between the same nodes. Only a run can tell, since only the host knows of them.

use std::sync::Arc;

use super::narrate::edge_text;
use crate::diagnostic::{Code, Problem};
use crate::engine::Step;
use crate::explain::joined;
use crate::graph::{EdgeId, Graph};
use crate::rule::{Edge, Element, Expr, Rule, RuleSet};

/// What tells an edge from others, rather than saying anything about it.
const IDENTIFIERS: [&str; 2] = ["id", "key"];

/// An edge of an `lhs` that is deleted, and a new one between the same nodes that copies nothing of it.
struct Replacement<'a> {
    rule: usize,
    /// Its index in L, unless it is in an `each`.
    index: Option<usize>,
    old: &'a Edge,
    new: &'a Edge,
}

/// Follows the steps until each replacement has been warned of.
pub struct DroppedAttributes<'a> {
    rules: &'a RuleSet,
    suspects: Vec<Replacement<'a>>,
    /// In the step under way: a suspect, where its edge is in the match, and the warning if it goes.
    pending: Vec<(usize, usize, Problem)>,
    pub warnings: Vec<Problem>,
}

impl<'a> DroppedAttributes<'a> {
    pub fn new(rules: &'a RuleSet, graph: &Graph) -> Self {
        let writes = |rule: &Rule| rule.span.rhs.edges.iter().any(|it| !it.attributes.is_empty());
        let all = || rules.rules.iter().flat_map(Rule::with_each);
        let suspects = match graph.has_attributes() || all().any(writes) {
            true => rules.rules.iter().enumerate().flat_map(replacements).collect(),
            false => Vec::new(),
        };
        DroppedAttributes { rules, suspects, pending: Vec::new(), warnings: Vec::new() }
    }

    pub fn is_listening(&self) -> bool {
        !self.suspects.is_empty()
    }

    pub fn before_step(&mut self, graph: &Graph, step: &Step) {
        for (number, suspect) in self.suspects.iter().enumerate() {
            let mut parts = step.parts.iter().filter(|part| part.rule == suspect.rule);
            let loses = |edge: &EdgeId| suspect.lost(graph, *edge).next().is_some();
            let edge = match suspect.index {
                Some(index) => parts.map(|part| part.matching.edges[index]).find(loses),
                None => parts.next().and_then(|_| {
                    let fits = |edge: &EdgeId| match &suspect.old.label {
                        Some(Expr::Const(label)) => label == graph.edge_label(*edge),
                        _ => true,
                    };
                    step.matching.edges.iter().copied().filter(fits).find(loses)
                }),
            };
            let Some(edge) = edge else { continue };
            let place = step.matching.edges.iter().position(|&other| other == edge);
            let warning = suspect.warning(&self.rules.rules[suspect.rule].name, graph, edge);
            self.pending.extend(place.map(|place| (number, place, warning)));
        }
    }

    pub fn after_step(&mut self, step: &Step) {
        let survives = |place: &usize| step.edge_origins.iter().any(|it| it.contains(place));
        self.pending.retain(|(_, place, _)| !survives(place));
        for &(number, ..) in self.pending.iter().rev() {
            self.suspects.remove(number);
        }
        self.warnings.extend(self.pending.drain(..).map(|(_, _, warning)| warning));
    }
}

fn replacements<'a>((index, top): (usize, &'a Rule)) -> Vec<Replacement<'a>> {
    let mut found = Vec::new();
    // Each rule, with how many edges the `lhs`s around it have.
    let mut open = vec![(top, 0)];
    while let Some((rule, outer)) = open.pop() {
        let span = &rule.span;
        open.extend(rule.each.iter().map(|each| (each, outer + span.lhs.edges.len())));
        let becomes = |node: usize, image: usize| {
            span.kept_nodes.iter().any(|it| it.kept.original == node && it.kept.image == image)
        };
        let joins = |[a, b]: [usize; 2], [x, y]: [usize; 2]| becomes(a, x) && becomes(b, y);
        let is_new = |image: usize| span.kept_edges.iter().all(|it| it.kept.image != image);
        for (original, old) in span.lhs.edges.iter().enumerate() {
            if span.kept_edges.iter().any(|it| it.kept.original == original) {
                continue;
            }
            let mut spreads = rule.with_each().into_iter().flat_map(|rule| {
                let rhs = &rule.span.rhs;
                let nodes = rhs.nodes.iter().flat_map(|node| &node.spreads);
                nodes.chain(rhs.edges.iter().flat_map(|edge| &edge.spreads))
            });
            if spreads.any(|spread| *spread == Element::Edge(outer + original)) {
                continue;
            }
            let [a, b] = old.ends;
            let mut edges = span.rhs.edges.iter().enumerate();
            let new = edges.find(|(image, new)| {
                (joins([a, b], new.ends) || joins([b, a], new.ends)) && is_new(*image)
            });
            let own = std::ptr::eq(rule, top).then_some(original);
            found.extend(new.map(|(_, new)| Replacement { rule: index, index: own, old, new }));
        }
    }
    found
}

impl Replacement<'_> {
    /// The keys of a host edge that the rule shows no knowledge of.
    fn lost<'g>(&self, graph: &'g Graph, edge: EdgeId) -> impl Iterator<Item = &'g Arc<str>> {
        let spelled = || self.old.attributes.iter().chain(&self.new.attributes);
        let keys = graph.attributes(edge).labels().map(|(key, _)| key);
        keys.filter(move |key| {
            !IDENTIFIERS.contains(&&***key) && spelled().all(|it| it.key.as_str() != &***key)
        })
    }

    fn warning(&self, rule: &str, graph: &Graph, edge: EdgeId) -> Problem {
        let keys = joined(self.lost(graph, edge).map(|key| format!("`{key}`")).collect());
        let message = format!("`{rule}` replaces an edge by a new one, which lacks its {keys}");
        let name = self.old.name.as_deref().unwrap_or("e");
        let help = format!(
            "to keep the edge, write `-[{name}: …]->` in both `lhs` and `rhs`; to copy its \
             attributes to a new one, write `-{{..{name}}}->`"
        );
        Problem::warning(Code::AttributesDropped, message)
            .at_origin(&self.new.origin.0, "this is a new edge")
            .at_origin(&self.old.origin.0, "this one is deleted, with its attributes")
            .note(format!("the first such edge is `{}`", edge_text(graph, edge)))
            .with_help(help)
    }
}

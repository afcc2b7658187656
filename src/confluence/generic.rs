//! One graph that stands for all the hosts that hold an overlap.
//!
//! A *generic* label stands for any label. It is a term whose head no rule spells, and which no rule
//! can compute, so it fits only what every label fits. A *probe* is a node with an edge to and an edge
//! from one node of the overlap, and stands for all the edges around that node.

use super::system::{Member, Move, System, is_operation};
use crate::graph::{Graph, Item, Label, Matching, NodeId, Symbol};
use crate::limits::deeper;
use crate::rule::{Attribute, Clause, Element, Expr, Rule};
use crate::theory::{Bindings, NEVER, Scope};

pub(super) struct Generics {
    /// The head of a label that stands for any, `()` included.
    any: Symbol,
    /// The same for the value of an attribute that is known to be there.
    some: Symbol,
    probe: Symbol,
    /// Whether a rule demands or writes some key.
    rules_spell_keys: bool,
    has_keys: bool,
}

pub(super) fn items(graph: &Graph) -> impl Iterator<Item = Item> + Clone {
    graph.nodes().map(Item::from).chain(graph.edges().map(Item::from))
}

/// Each item of L, where it lies, and the attributes that it demands.
pub(super) fn demands<'a>(
    rule: &'a Rule,
    at: &'a Matching,
) -> impl Iterator<Item = (Element, Item, &'a [Attribute])> + Clone {
    let (nodes, edges) =
        (rule.span.lhs.nodes.iter().enumerate(), rule.span.lhs.edges.iter().enumerate());
    let nodes = nodes.map(|(x, node)| (Element::Node(x), at.nodes[x].into(), &*node.attributes));
    nodes.chain(edges.map(|(x, edge)| (Element::Edge(x), at.edges[x].into(), &*edge.attributes)))
}

fn has_head(label: &Label, head: &Symbol) -> bool {
    matches!(label, Label::Term(term) if term.head() == head)
}

impl Generics {
    pub(super) fn new(system: &System) -> Generics {
        let spells_keys = |Member { rule, .. }: &Member| {
            [&rule.span.lhs.diagram, &rule.span.rhs].iter().any(|diagram| {
                diagram.nodes.iter().any(|node| !node.attributes.is_empty())
                    || diagram.edges.iter().any(|edge| !edge.attributes.is_empty())
            })
        };
        let [any, some, probe] = ["any", "some", "around"].map(|wish| system.unspelled(wish));
        let rules_spell_keys = system.members.iter().any(spells_keys);
        Generics { any, some, probe, rules_spell_keys, has_keys: !system.keys.is_empty() }
    }

    pub(super) fn label(&self, number: i64, is_present: bool) -> Label {
        Label::term(
            if is_present { &self.some } else { &self.any }.clone(),
            vec![Label::Int(number)],
        )
    }

    fn is_generic(&self, label: &Label) -> bool {
        [&self.any, &self.some, &self.probe].iter().any(|head| has_head(label, head))
    }

    fn is_ground(&self, label: &Label) -> bool {
        let Label::Term(term) = label else { return true };
        !self.is_generic(label) && deeper(|| term.args().iter().all(|arg| self.is_ground(arg)))
    }

    /// The graph with other labels in place of the generic ones.
    pub(super) fn instance(
        &self,
        graph: &Graph,
        choose: &mut impl FnMut(&Label) -> Label,
    ) -> Graph {
        let mut instance = graph.clone();
        for item in items(graph) {
            instance.set_label(item, self.replace(graph.label(item), choose));
            for (key, value) in graph.attributes(item).labels() {
                instance.set_attribute(item, key, self.replace(&value, choose));
            }
        }
        instance
    }

    fn replace(&self, label: &Label, choose: &mut impl FnMut(&Label) -> Label) -> Label {
        match label {
            _ if self.is_generic(label) => choose(label),
            Label::Term(term) => {
                let args = term.args().iter().map(|arg| deeper(|| self.replace(arg, choose)));
                Label::term(term.head().clone(), args.collect())
            }
            _ => label.clone(),
        }
    }

    pub(super) fn add_probes(&self, graph: &mut Graph) {
        for node in graph.nodes().collect::<Vec<_>>() {
            let (name, number) = (graph.fresh_name(), Label::Int(i64::from(node.0) + 1));
            let probe = graph.add_node(name, Label::term(self.probe.clone(), vec![number]));
            graph.add_edge(probe, node, Label::None);
            graph.add_edge(node, probe, Label::None);
        }
    }

    pub(super) fn is_probe(&self, graph: &Graph, node: NodeId) -> bool {
        has_head(graph.node_label(node), &self.probe)
    }

    /// Gives an overlap attributes that stand for all that its items may have.
    ///
    /// If the rules spell no key, all that matters is which items pass theirs on to which, and in what
    /// order. That shows with a key for each two items, which only they have. Otherwise each key that
    /// neither match asks about gets a generic value, which may be `()`.
    pub(super) fn add_attributes(&self, graph: &mut Graph, system: &System, moves: &[Move; 2]) {
        let all: Vec<Item> = items(graph).filter(|_| self.has_keys).collect();
        let mut numbers = (1..).map(|number| self.label(-number, false));
        for (index, &item) in all.iter().enumerate() {
            let is_asked = |key: &&Symbol| {
                let asked = moves
                    .iter()
                    .flat_map(|at| demands(system.members[at.member].rule, &at.matching));
                let mut asked = asked.filter(|it| it.1 == item).flat_map(|it| it.2);
                asked.any(|wanted| wanted.key == **key)
            };
            let shared = |other: usize| format!("{} {}", index.min(other), index.max(other));
            let keys: Vec<String> = match self.rules_spell_keys {
                true => system
                    .keys
                    .iter()
                    .filter(|it| !is_asked(it))
                    .map(|it| it.as_str().into())
                    .collect(),
                false => (0..all.len()).map(shared).collect(),
            };
            keys.iter().zip(&mut numbers).for_each(|(key, it)| graph.set_attribute(item, key, it));
        }
    }
}

/// A match in a graph with generic labels, of a rule that sees only what it matches.
pub(super) struct GenericMatch<'a> {
    generics: &'a Generics,
    rule: &'a Rule,
    graph: &'a Graph,
    at: &'a Matching,
    bindings: Bindings,
}

impl<'a> GenericMatch<'a> {
    pub(super) fn new(
        generics: &'a Generics,
        member: &'a Member,
        graph: &'a Graph,
        at: &'a Matching,
    ) -> Self {
        let bindings = Bindings::at(&member.rule.span.lhs, member.arguments, graph, at);
        GenericMatch { generics, rule: member.rule, graph, at, bindings }
    }

    /// Whether it has one value, whatever the generic labels stand for.
    fn is_known(&self, expr: &Expr) -> bool {
        let is_open = |label: &Label| !self.generics.is_ground(label);
        !expr.contains(&|part| {
            matches!(part, Expr::Variable(it) if self.bindings.get(it.slot).is_none_or(is_open))
        })
    }

    fn conditions(&self) -> impl Iterator<Item = &Clause> {
        self.rule.span.lhs.conditions.iter().chain(&self.rule.weight)
    }

    /// Whether a condition is false in every instance.
    pub(super) fn is_impossible(&self) -> bool {
        let scope =
            Scope { nodes: &self.at.nodes, ..Scope::outermost(self.graph, &self.bindings, NEVER) };
        let mut known = self.rule.span.lhs.conditions.iter().filter(|it| self.is_known(&it.expr));
        known.any(|condition| scope.holds(&condition.expr) == Ok(false))
    }

    /// Whether a match is one in every instance.
    pub(super) fn is_certain(&self) -> bool {
        let is_there = |(_, item, wanted): (Element, Item, &[Attribute])| {
            let value = |it: &Attribute| self.graph.attributes(item).label(it.key.as_str());
            !wanted.iter().any(|it| has_head(&value(it), &self.generics.any))
        };
        self.conditions().all(|it| self.is_known(&it.expr))
            && demands(self.rule, self.at).all(is_there)
    }

    /// Whether each instance of its result is the result in that instance.
    pub(super) fn has_generic_result(&self) -> bool {
        let (span, generics) = (&self.rule.span, self.generics);
        let is_open = |part: &Expr| is_operation(part) && !self.is_known(part);
        // Which of several values wins depends on which are there, and under `~` on the values.
        let order_is_open =
            generics.has_keys && (generics.rules_spell_keys || self.rule.is_compound());
        let has_spreads = span.rhs.nodes.iter().any(|node| !node.spreads.is_empty())
            || span.rhs.edges.iter().any(|edge| !edge.spreads.is_empty());
        let merges = || {
            let nodes = span.kept_nodes.iter().map(|node| (false, node.kept));
            let kept: Vec<_> =
                nodes.chain(span.kept_edges.iter().map(|edge| (true, edge.kept))).collect();
            kept.iter().any(|(s, x)| {
                kept.iter().any(|(t, y)| (s, x.image) == (t, y.image) && x.original != y.original)
            })
        };
        !(span.rhs.expressions().into_iter().any(|expr| expr.contains(&is_open))
            || (order_is_open && (has_spreads || merges())))
    }
}

//! Where the parts of a rule's patterns stand in its source.

use super::conditions::conjuncts;
use super::plan::Item;
use crate::diagnostic::{Loc, Place, Source};
use crate::rule::{BinaryOp, Rule};
use crate::syntax::tree::{self, ExprKind, ItemKind};
use crate::syntax::{Graphs, parse};

/// Each location is within the rule's own text.
pub struct RulePlaces {
    whole: Place,
    nodes: Vec<Loc>,
    edges: Vec<Loc>,
    conjuncts: Vec<Loc>,
    unless: Vec<Loc>,
}

impl RulePlaces {
    /// A checked rule keeps no places, so its text is parsed once more.
    pub fn find(whole: &Place, rule: &Rule) -> RulePlaces {
        let (nodes, edges, conjuncts, unless) = Default::default();
        let mut places = RulePlaces { whole: whole.clone(), nodes, edges, conjuncts, unless };
        let (items, _) = parse(&Source::new("", whole.text()), Graphs::AsWritten);
        if let Some(ItemKind::Rule(written)) = items.first().map(|item| &item.kind) {
            places.fill(written, rule);
        }
        places
    }

    fn fill(&mut self, written: &tree::Rule, rule: &Rule) {
        let chains = &written.lhs.block.chains;
        for node in &rule.span.lhs.nodes {
            let mentions = chains.iter().flat_map(|chain| &chain.nodes);
            let mentions = mentions.filter(|mention| mention.members[0].name.full() == node.name);
            let labelled_first = mentions.min_by_key(|mention| mention.label.is_none());
            self.nodes.push(labelled_first.map_or(written.name.loc, |mention| mention.loc));
        }
        self.edges = chains.iter().flat_map(|chain| &chain.arrows).map(|arrow| arrow.loc).collect();
        self.unless = written.unless.iter().map(|unless| unless.block.loc).collect();
        let mut rest: Vec<&tree::Expr> = written.lhs.condition.iter().collect();
        while let Some(expr) = rest.pop() {
            match &expr.ungrouped().kind {
                ExprKind::Binary(BinaryOp::And, both) => rest.extend(both.iter().rev()),
                _ => self.conjuncts.push(expr.loc),
            }
        }
        debug_assert_eq!(self.conjuncts.len(), rule.span.lhs.conditions.len());
    }

    fn at(&self, loc: Option<&Loc>) -> Place {
        let start = self.whole.loc.start;
        let shifted = loc.map(|loc| Loc::new(start + loc.start, start + loc.end));
        self.whole.source.at(shifted.unwrap_or(self.whole.loc))
    }

    pub fn whole(&self) -> Place {
        self.at(None)
    }

    pub fn item(&self, item: Item) -> Place {
        self.at(match item {
            Item::Node(node) => self.nodes.get(node),
            Item::Edge(edge) => self.edges.get(edge),
        })
    }

    pub fn conjunct(&self, index: usize) -> Place {
        self.at(self.conjuncts.get(index))
    }

    pub fn unless(&self, index: usize) -> Place {
        self.at(self.unless.get(index))
    }
}

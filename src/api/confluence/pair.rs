//! One critical pair.

use std::fmt;
use std::sync::Arc;

use crate::api::graph::Graph;
use crate::api::picture::Picture;
use crate::api::script::Script;
use crate::confluence::{self, Analysis, Pair};
use crate::draw::{self, Fork};
use crate::graph::{EdgeId, Matching, NodeId, Sort};
use crate::limits::with_room;

/// A smallest graph with two steps, of which one deletes, changes, clones or trims what the other needs,
/// or brings about what the other forbids. It displays as what is at stake, and whether it joins.
#[derive(Clone)]
pub struct CriticalPair {
    pub(super) script: Script,
    pub(super) analysis: Arc<Analysis>,
    pub(super) index: usize,
}

/// Whether the two results of a pair lead to one graph. It displays as its name, in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Joins {
    /// They do in every host that holds the overlap.
    Strongly,
    /// They do on the overlap alone, and no more was shown.
    Weakly,
    /// They do not.
    Never,
    /// A limit came first, or the rules' conditions could not be met.
    Unknown,
}

impl CriticalPair {
    pub(super) fn found(&self) -> &Pair {
        &self.analysis.pairs[self.index]
    }

    /// The rule of each step, as a program would call it.
    pub fn rules(&self) -> [String; 2] {
        self.found().calls(self.script.rule_set())
    }

    /// For each step, each node of its `lhs` with the name of the node of the overlap that it matches.
    pub fn at(&self) -> [Vec<(&str, String)>; 2] {
        let Pair { parts, overlap, .. } = self.found();
        parts.each_ref().map(|part| {
            let nodes = self.script.rule_set().rules[part.rule].span.lhs.nodes.iter();
            let pairs = nodes.zip(&part.matching.nodes);
            pairs.map(|(node, &at)| (node.name.as_str(), overlap.name(at).text())).collect()
        })
    }

    /// The graph in which both steps can be taken. A label such as `any(1)` stands for any label.
    pub fn overlap(&self) -> Graph {
        Graph::of(self.found().overlap.clone())
    }

    /// The graph after each step, unless no labels were found for which both can be taken.
    pub fn results(&self) -> Option<[Graph; 2]> {
        self.found().results.clone().map(|results| results.map(Graph::of))
    }

    /// What one step does to the other, such as `` `twin` clones n, which `cut` matches ``.
    pub fn stake(&self) -> String {
        with_room(|| self.found().describe_stake(self.script.rule_set()))
    }

    /// Whether it joins.
    pub fn joins(&self) -> Joins {
        match self.found().joins {
            confluence::Joins::Strongly => Joins::Strongly,
            confluence::Joins::Weakly => Joins::Weakly,
            confluence::Joins::Never => Joins::Never,
            confluence::Joins::Unknown => Joins::Unknown,
        }
    }

    /// A script with the overlap, the two results, the two rules, and a `main` that takes either step.
    pub fn script(&self) -> String {
        with_room(|| self.found().script(self.script.rule_set()))
    }

    /// The overlap between its two results, with the item at stake marked, as SVG.
    pub fn draw(&self) -> Picture {
        Picture(with_room(|| draw::forks_svg("A critical pair", &[self.fork()], 0)))
    }

    pub(super) fn fork(&self) -> Fork<'_> {
        let (pair, rules) = (self.found(), self.script.rule_set());
        let marked = |sort| pair.stake.item.filter(|item| item.sort == sort).map(|item| item.id);
        let [first, second] = pair.steps(rules);
        Fork {
            heading: format!("Pair {}: {}", self.index + 1, self.rules().join(" and ")),
            caption: pair.describe(rules).replace('`', ""),
            titles: ["First", "Overlap", "Second"],
            start: &pair.overlap,
            marked: Matching {
                nodes: Vec::from_iter(marked(Sort::Node).map(NodeId)),
                edges: Vec::from_iter(marked(Sort::Edge).map(EdgeId)),
            },
            ends: pair.results.as_ref().map(|[a, b]| [(a, first), (b, second)]),
        }
    }
}

impl fmt::Display for CriticalPair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_room(|| self.found().describe(self.script.rule_set())))
    }
}

impl fmt::Debug for CriticalPair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CriticalPair").field(&self.to_string()).finish()
    }
}

impl fmt::Display for Joins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

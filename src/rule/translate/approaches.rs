//! The classical approaches that polarized cloning subsumes.

use super::algorithmic::Algorithmic;
use super::normal::lost_labels;
use super::obstacle::obstacle;
use crate::rule::{Polarity, Rule};

/// A classical way to rewrite graphs, with injective matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    /// Sesqui-pushout: every node of K is ±.
    SqPO,
    /// Single pushout: moreover, nothing is cloned.
    Spo,
    /// Double pushout: moreover, no edge can be left dangling.
    Dpo,
    /// Heterogeneous pushout: the incoming edges of each node of L go to exactly one place, and each
    /// node of R takes the outgoing edges of at most one.
    Hpo,
}

impl Approach {
    /// The usual abbreviation.
    pub fn name(self) -> &'static str {
        match self {
            Approach::SqPO => "SqPO",
            Approach::Spo => "SPO",
            Approach::Dpo => "DPO",
            Approach::Hpo => "HPO",
        }
    }
}

/// The approaches in which the rule's span has the same steps as it has here. With `each` or `~` there
/// are none, since a step is then that of another span.
pub fn approaches(rule: &Rule) -> Vec<Approach> {
    if rule.is_compound() {
        return Vec::new();
    }
    let span = &rule.span;
    let node_copies = span.node_copies();
    let unpolarized = span.kept_nodes.iter().all(|node| node.polarity == Polarity::BOTH);
    let linear = node_copies.iter().chain(&span.edge_copies()).all(|copies| copies.len() <= 1);
    let deletes_a_node = node_copies.iter().any(Vec::is_empty);
    let refuses_matches = rule.dpo && deletes_a_node;

    let (mut redirections, mut sources) =
        (vec![0; node_copies.len()], vec![0; span.rhs.nodes.len()]);
    for ((original, image), [plus, minus]) in Algorithmic::of(span).counts {
        redirections[original] += minus;
        sources[image] += plus;
    }
    let heterogeneous = redirections.iter().all(|&count| count == 1)
        && sources.iter().all(|&count| count <= 1)
        && lost_labels(span).is_empty()
        && obstacle(rule).is_none();

    [
        (Approach::SqPO, unpolarized && !refuses_matches),
        (Approach::Spo, unpolarized && linear && !refuses_matches),
        (Approach::Dpo, unpolarized && linear && (rule.dpo || !deletes_a_node)),
        (Approach::Hpo, heterogeneous),
    ]
    .into_iter()
    .filter_map(|(approach, belongs)| belongs.then_some(approach))
    .collect()
}

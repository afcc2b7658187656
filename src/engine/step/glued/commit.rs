//! Carrying out a settled ledger, which cannot fail.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::edits::Target;
use super::ledger::{Facts, Ledger};
use super::settle::{Class, Settlement, heirs, host_id};
use super::track::{Fact, Track};
use crate::engine::monitor::Step;
use crate::engine::step::edit::Editor;
use crate::graph::{EdgeId, Graph, NodeId, Sort};

/// By [`Sort`], the host item that each made target has become.
pub type Homes = [Vec<u32>; 2];

#[inline]
fn home(target: Target, facts: &Facts, classes: &Track<Class>, made: &[u32]) -> u32 {
    let root = facts.root(target);
    classes.get(root).and_then(|class| class.value.home).unwrap_or_else(|| match root {
        Target::Host(id) => id,
        Target::Made(id) => made[id as usize],
    })
}

pub fn commit(
    ledger: &mut Ledger,
    settled: &mut Settlement,
    homes: &mut Homes,
    editor: &mut Editor,
) {
    settled.dropped[1].iter().for_each(|&edge| editor.remove_edge(EdgeId(edge)));
    for Fact { target, value: class, .. } in &mut settled.classes[0].facts {
        if let (Target::Host(_), Some(node)) = (target, class.home) {
            editor.take_over(NodeId(node), class.name.take(), class.attributes.take());
        }
    }
    make(Sort::Node, ledger, settled, homes, editor);
    let node_home = |target| NodeId(home(target, &ledger.facts[0], &settled.classes[0], &homes[0]));
    for &edge in &settled.linking {
        let old = editor.graph.ends(edge);
        editor.pass_on(edge, settled.copies > 0, |end| {
            heirs(ledger, edge, old[end], end).map(|(heir, count)| (node_home(heir), count))
        });
    }
    settled.dropped[0].iter().for_each(|&node| editor.remove_node(NodeId(node)));
    for class in settled.classes[1].facts.iter_mut().map(|fact| &mut fact.value) {
        if let Some(edge) = class.home {
            editor.set_attributes(Sort::Edge.item(edge), class.attributes.take());
        }
    }
    make(Sort::Edge, ledger, settled, homes, editor);

    for sort in Sort::BOTH {
        let (facts, classes) = (&mut ledger.facts[sort as usize], &settled.classes[sort as usize]);
        // Claims are of roots by now.
        let item = |root: Target| {
            sort.item(classes.get(root).and_then(|class| class.value.home).unwrap_or_else(|| {
                match root {
                    Target::Host(id) => id,
                    Target::Made(id) => homes[sort as usize][id as usize],
                }
            }))
        };
        facts.labels.drain(|fact| editor.relabel(item(fact.target), fact.value));
        facts.spreads.drain(|fact| editor.overlay(item(fact.target), Some(fact.value)));
        for (column, (aspects, track)) in facts.writes.iter_mut().enumerate() {
            track.drain(|fact| editor.write(item(fact.target), column, *aspects, fact.value));
        }
    }
}

/// Gives each made target its host item.
fn make(
    sort: Sort,
    ledger: &mut Ledger,
    settled: &mut Settlement,
    homes: &mut Homes,
    editor: &mut Editor,
) {
    let at = sort as usize;
    homes[at].clear();
    for index in 0..ledger.facts[at].made.len() {
        let (target, facts) = (Target::Made(index as u32), &mut ledger.facts[at]);
        let (label, ends) = (std::mem::take(&mut facts.made[index].label), facts.made[index].ends);
        let root = facts.root(target);
        let class = settled.classes[at].get_mut(root).map(|class| &mut class.value);
        let (taken, name, attributes) = class
            .map(|class| (class.home, class.name.take(), class.attributes.take()))
            .unwrap_or_default();
        let id = if let Some(id) = taken {
            // A clone takes over its original only here, so that fresh names follow the order of R.
            if root == target {
                editor.take_over(NodeId(id), name, attributes);
                editor.relabel(sort.item(id), label);
            }
            id
        } else {
            let end = |end| NodeId(home(end, &ledger.facts[0], &settled.classes[0], &homes[0]));
            match sort {
                Sort::Node => editor.add_node(name, label, attributes).0,
                Sort::Edge => editor.add_edge(ends.map(end), label, attributes).0,
            }
        };
        homes[at].push(id);
    }
}

/// The kept edges that will go only because an end does. They must be known beforehand, since their ids
/// may be used again.
pub fn stranded(ledger: &Ledger, graph: &Graph) -> Vec<u32> {
    let is_deleted = |end: &NodeId| ledger.facts[0].deleted.has(Target::Host(end.0));
    let matched = ledger.facts[1].matched.facts.iter().map(|fact| host_id(fact.target));
    matched.filter(|&edge| graph.ends(EdgeId(edge)).iter().any(is_deleted)).collect()
}

/// Adds where R lies to the account of the step that was just committed.
pub fn describe(
    ledger: &Ledger,
    settled: &Settlement,
    homes: &Homes,
    stranded: &[u32],
    step: &mut Step,
) {
    let [nodes, edges] = Sort::BOTH.map(|sort| {
        let (facts, classes, made) =
            (&ledger.facts[sort as usize], &settled.classes[sort as usize], &homes[sort as usize]);
        let is_gone = |target: Target| {
            facts.deleted.has(target)
                || facts.split.has(target)
                || (sort == Sort::Edge && stranded.binary_search(&host_id(target)).is_ok())
        };
        let whole =
            facts.matched.facts.iter().map(|fact| fact.target).filter(|&target| !is_gone(target));
        let mut images: IndexMap<u32, Vec<usize>, FxBuildHasher> = IndexMap::default();
        for target in whole.chain((0..made.len() as u32).map(Target::Made)) {
            images.entry(home(target, facts, classes, made)).or_insert_with(|| {
                match classes.get(facts.root(target)) {
                    Some(class) => class
                        .value
                        .members
                        .iter()
                        .filter_map(|member| facts.matched.index(Target::Host(member.original)))
                        .collect(),
                    None => Vec::from_iter(facts.matched.index(target)),
                }
            });
        }
        images
    });
    step.comatch.nodes = nodes.keys().copied().map(NodeId).collect();
    step.comatch.edges = edges.keys().copied().map(EdgeId).collect();
    (step.node_origins, step.edge_origins) =
        (nodes.into_values().collect(), edges.into_values().collect());
}

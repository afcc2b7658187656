//! What one step did to the host.
//!
//! A run rewrites in place, so an account is made in two halves: [`PendingAccount::new`] notes what
//! the step is about to overwrite, and [`PendingAccount::finish`] reads the rest from the result.

use std::fmt::Display;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::words::{self, clipped, joined};
use crate::graph::{Graph, Label, Matching, Name, NodeId, Side};
use crate::rule::{Polarity, Rule, Span};
use crate::session::describe_match;
use crate::syntax::spelling::Arrow;

/// The most lines for one kind of deed.
const MOST_LINES: usize = 8;

/// The first five are what the rule does to the items that it matched, and the others what then
/// becomes of the edges outside the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Deed {
    Deleted,
    Cloned,
    Merged,
    Added,
    Relabelled,
    Moved,
    Copied,
    Dropped,
}

impl Deed {
    pub fn verb(self) -> &'static str {
        ["deleted", "cloned", "merged", "added", "relabelled", "moved", "copied", "dropped"]
            [self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Account {
    /// `grow at a=x, b=y`.
    pub heading: String,
    /// In the order of [`Deed`].
    pub lines: Vec<(Deed, String)>,
}

/// An edge outside the match, with an end in it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Linking {
    names: [Name; 2],
    /// The node of L at each end.
    originals: [Option<usize>; 2],
    label: Label,
}

pub struct PendingAccount<'a> {
    span: &'a Span,
    heading: String,
    /// For each item of L, how the host item was spelled, and its label.
    nodes: Vec<(Name, Label)>,
    edges: Vec<(String, Label)>,
    /// With how many there are of each.
    linking: IndexMap<Linking, u64>,
}

/// For each side of a node of L, the nodes of R that inherit its edges there, and how many times.
type Heirs = [IndexMap<usize, u64>; 2];

fn heirs(span: &Span) -> Vec<Heirs> {
    let mut heirs = vec![Heirs::default(); span.lhs.nodes.len()];
    for node in &span.kept_nodes {
        for side in Side::BOTH.into_iter().filter(|&side| node.polarity.inherits(side)) {
            *heirs[node.kept.original][side as usize].entry(node.kept.image).or_default() += 1;
        }
    }
    heirs
}

impl<'a> PendingAccount<'a> {
    pub fn new(rule: &'a Rule, host: &Graph, matching: &Matching) -> Self {
        let span = &rule.span;
        let originals: FxHashMap<NodeId, usize> = matching.nodes.iter().copied().zip(0..).collect();
        let (copies, members) = (span.node_copies(), span.node_members());
        let is_untouched = |original: usize| match copies[original][..] {
            [copy] => {
                let copy = &span.kept_nodes[copy];
                copy.polarity == Polarity::BOTH && members[copy.kept.image].len() == 1
            }
            _ => false,
        };
        let touched = matching.nodes.iter().filter(|node| !is_untouched(originals[node]));
        let mut edges: Vec<_> = touched
            .flat_map(|&node| Side::BOTH.map(|side| host.incident(node, side)))
            .flatten()
            .filter(|edge| !matching.edges.contains(edge))
            .collect();
        edges.sort_unstable();
        edges.dedup();
        let mut linking = IndexMap::new();
        for edge in edges {
            let key = Linking {
                names: host.ends(edge).map(|end| host.name(end).clone()),
                originals: host.ends(edge).map(|end| originals.get(&end).copied()),
                label: host.edge_label(edge).clone(),
            };
            *linking.entry(key).or_default() += 1;
        }
        let node = |&node: &NodeId| (host.name(node).clone(), host.node_label(node).clone());
        let edge = |&edge| (words::edge(host, edge), host.edge_label(edge).clone());
        PendingAccount {
            span,
            heading: format!("{} at {}", rule.name, describe_match(rule, host, matching)),
            nodes: matching.nodes.iter().map(node).collect(),
            edges: matching.edges.iter().map(edge).collect(),
            linking,
        }
    }

    pub fn finish(self, result: &Graph, comatch: &Matching) -> Account {
        let mut lines = Lines::default();
        self.tell_nodes(result, comatch, &mut lines);
        self.tell_edges(result, comatch, &mut lines);
        self.tell_linking(result, comatch, &mut lines);
        Account { heading: self.heading, lines: lines.sorted() }
    }

    fn tell_nodes(&self, result: &Graph, comatch: &Matching, lines: &mut Lines) {
        let kept = &self.span.kept_nodes;
        for ((name, label), copies) in self.nodes.iter().zip(self.span.node_copies()) {
            let clone = |((image, polarity), count): ((usize, Polarity), u64)| {
                let name = result.name(comatch.nodes[image]);
                format!("{name} ({}{})", inheritance(polarity), times(count))
            };
            let clones = copies.iter().map(|&copy| (kept[copy].kept.image, kept[copy].polarity));
            match copies.len() {
                0 if label.is_none() => lines.add(Deed::Deleted, || name.to_string()),
                0 => lines.add(Deed::Deleted, || format!("{name}: {}", clipped(label))),
                1 => {}
                _ => lines.add(Deed::Cloned, || {
                    format!(
                        "{name} into {}",
                        joined(counted(clones).into_iter().map(clone).collect())
                    )
                }),
            }
        }
        let copies = self.span.node_copies();
        for (&node, members) in comatch.nodes.iter().zip(self.span.node_members()) {
            let (name, label) = (result.name(node), result.node_label(node));
            let Some(&first) = members.first() else {
                lines.add(Deed::Added, || words::node(result, node));
                continue;
            };
            if members.len() > 1 {
                let originals = members.iter().map(|&member| kept[member].kept.original);
                let member = |(original, count): (usize, u64)| match &self.nodes[original].0 {
                    name if count > 1 => format!("{count} copies of {name}"),
                    name if copies[original].len() > 1 => format!("a copy of {name}"),
                    name => name.to_string(),
                };
                let members = counted(originals).into_iter().map(member).collect();
                lines.add(Deed::Merged, || format!("{} into {name}", joined(members)));
            }
            let mut originals =
                members.iter().map(|&member| &self.nodes[kept[member].kept.original]);
            let namesake = originals.find(|(old, _)| old == name);
            let (_, old) = namesake.unwrap_or(&self.nodes[kept[first].kept.original]);
            if old != label {
                lines.add(Deed::Relabelled, || relabelling(name, old, label));
            }
        }
    }

    fn tell_edges(&self, result: &Graph, comatch: &Matching, lines: &mut Lines) {
        let kept = &self.span.kept_edges;
        let image = |&copy: &usize| words::edge(result, comatch.edges[kept[copy].kept.image]);
        let original = |member: usize| &self.edges[kept[member].kept.original];
        for ((text, _), copies) in self.edges.iter().zip(self.span.edge_copies()) {
            match copies.len() {
                0 => lines.add(Deed::Deleted, || text.clone()),
                1 => {}
                _ => lines.add(Deed::Cloned, || {
                    format!("{text} into {}", joined(copies.iter().map(image).collect()))
                }),
            }
        }
        for (&edge, members) in comatch.edges.iter().zip(self.span.edge_members()) {
            let Some(&first) = members.first() else {
                lines.add(Deed::Added, || words::edge(result, edge));
                continue;
            };
            if members.len() > 1 {
                let members = members.iter().map(|&member| original(member).0.clone()).collect();
                lines.add(Deed::Merged, || format!("{} into {}", joined(members), image(&first)));
            }
            let (old, label) = (&original(first).1, result.edge_label(edge));
            if old != label {
                let [source, target] = result.ends(edge).map(|end| result.name(end));
                lines.add(Deed::Relabelled, || {
                    relabelling(format!("{source} -> {target}"), old, label)
                });
            }
        }
    }

    fn tell_linking(&self, result: &Graph, comatch: &Matching, lines: &mut Lines) {
        let (heirs, copies) = (heirs(self.span), self.span.node_copies());
        for (Linking { names, originals, label }, &count) in &self.linking {
            let [sources, targets]: [Vec<(&Name, u64)>; 2] =
                [0, 1].map(|end| match originals[end] {
                    None => vec![(&names[end], 1)],
                    Some(original) => (heirs[original][end].iter())
                        .map(|(&heir, &times)| (result.name(comatch.nodes[heir]), times))
                        .collect(),
                });
            let spell = |source: &Name, target: &Name, count: u64| {
                format!("{source} {} {target}{}", clipped(Arrow(label)), times(count))
            };
            let old = || spell(&names[0], &names[1], count);
            let new = || {
                let pairs =
                    sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to)));
                let shown = pairs
                    .take(MOST_LINES)
                    .map(|(from, to)| spell(from.0, to.0, count.saturating_mul(from.1 * to.1)));
                let rest = if sources.len() * targets.len() > MOST_LINES { ", …" } else { "" };
                format!("{}  to  {}{rest}", old(), shown.collect::<Vec<_>>().join(", "))
            };
            match (&sources[..], &targets[..]) {
                ([], _) | (_, []) => lines.add(Deed::Dropped, || {
                    let end = usize::from(!sources.is_empty());
                    let name = &names[end];
                    match originals[end].is_some_and(|original| copies[original].is_empty()) {
                        true => format!("{}, as {name} is deleted", old()),
                        false => format!("{}, as no copy of {name} has {}", old(), ["+", "-"][end]),
                    }
                }),
                (&[(source, 1)], &[(target, 1)]) if [source, target] == names.each_ref() => {}
                ([(_, 1)], [(_, 1)]) => lines.add(Deed::Moved, new),
                _ => lines.add(Deed::Copied, new),
            }
        }
    }
}

fn inheritance(polarity: Polarity) -> &'static str {
    match (polarity.plus, polarity.minus) {
        (true, true) => "+- all edges",
        (true, false) => "+ outgoing",
        (false, true) => "- incoming",
        (false, false) => "no edges",
    }
}

fn relabelling(item: impl Display, old: &Label, new: &Label) -> String {
    format!("{item} from {} to {}", clipped(old), clipped(new))
}

fn times(count: u64) -> String {
    if count > 1 { format!(" ×{count}") } else { String::new() }
}

fn counted<T: Hash + Eq>(items: impl Iterator<Item = T>) -> IndexMap<T, u64> {
    let mut counts = IndexMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// The first few lines for each deed, and how many there are in all.
#[derive(Default)]
struct Lines {
    shown: Vec<(Deed, String)>,
    counts: IndexMap<Deed, usize>,
}

impl Lines {
    fn add(&mut self, deed: Deed, line: impl FnOnce() -> String) {
        let count = self.counts.entry(deed).or_default();
        *count += 1;
        if *count <= MOST_LINES {
            self.shown.push((deed, line()));
        }
    }

    fn sorted(mut self) -> Vec<(Deed, String)> {
        let cut = self.counts.into_iter().filter(|&(_, count)| count > MOST_LINES);
        self.shown.extend(cut.map(|(deed, n)| (deed, format!("… and {} more", n - MOST_LINES))));
        self.shown.sort_by_key(|&(deed, _)| deed);
        self.shown
    }
}

//! What became of the linking edges: those outside the match that have an end in it.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Deed, Lines, MOST_LINES, times};
use crate::explain::words;
use crate::graph::{EdgeId, Graph, Matching, Name, NodeId, Side};
use crate::rule::{Polarity, Span};

/// An edge as it is spelled.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Spelling {
    ends: [Name; 2],
    arrow: String,
}

impl Spelling {
    fn of(graph: &Graph, edge: EdgeId) -> Spelling {
        let ends = graph.ends(edge).map(|end| graph.name(end));
        Spelling { ends, arrow: words::arrow(graph, edge) }
    }

    fn times(&self, count: u64) -> String {
        format!("{} {} {}{}", self.ends[0], self.arrow, self.ends[1], times(count))
    }
}

struct Bundle {
    count: u64,
    /// The node of the match at each end.
    originals: [Option<usize>; 2],
}

/// What a bundle became: each kind of edge, and how many there are of it.
type Fate = Vec<(Spelling, u64)>;

pub struct LinkingEdges(IndexMap<Spelling, Bundle>);

/// The edges of these nodes that the matching lacks, in the order of the graph.
fn outside(graph: &Graph, nodes: impl Iterator<Item = NodeId>, matching: &Matching) -> Vec<EdgeId> {
    let matched: FxHashSet<&EdgeId> = matching.edges.iter().collect();
    let incident = nodes.flat_map(|node| Side::BOTH.map(|side| graph.incident(node, side)));
    let mut edges: Vec<EdgeId> =
        incident.flatten().filter(|edge| !matched.contains(edge)).collect();
    edges.sort_unstable();
    edges.dedup();
    edges
}

impl LinkingEdges {
    pub fn new(span: Option<&Span>, host: &Graph, matching: &Matching) -> Self {
        let originals: FxHashMap<NodeId, usize> = matching.nodes.iter().copied().zip(0..).collect();
        let mut is_touched = vec![true; matching.nodes.len()];
        if let Some(span) = span {
            let members = span.node_members();
            for (original, copies) in span.node_copies().iter().enumerate() {
                if let &[copy] = &copies[..] {
                    let copy = &span.kept_nodes[copy];
                    is_touched[original] =
                        copy.polarity != Polarity::BOTH || members[copy.kept.image].len() > 1;
                }
            }
        }
        let touched = matching.nodes.iter().copied().filter(|node| is_touched[originals[node]]);
        let mut bundles = IndexMap::new();
        for edge in outside(host, touched, matching) {
            let originals = host.ends(edge).map(|end| originals.get(&end).copied());
            bundles
                .entry(Spelling::of(host, edge))
                .or_insert(Bundle { count: 0, originals })
                .count += 1;
        }
        LinkingEdges(bundles)
    }

    /// `images` has, for each node of the match, the nodes of the comatch that it became.
    pub fn tell(
        &self,
        span: Option<&Span>,
        result: &Graph,
        comatch: &Matching,
        images: &[Vec<usize>],
        lines: &mut Lines,
    ) {
        let name = |image: usize| result.name(comatch.nodes[image]);
        let heirs = span.map(Span::heirs);
        let heirs_at =
            |old: &Spelling, bundle: &Bundle, end: usize| match (bundle.originals[end], &heirs) {
                (None, _) => vec![(old.ends[end].clone(), 1)],
                (Some(original), Some(heirs)) => heirs[original][end]
                    .iter()
                    .map(|&(heir, times)| (name(heir).clone(), times))
                    .collect(),
                (Some(original), None) => {
                    images[original].iter().map(|&it| (name(it).clone(), 1)).collect()
                }
            };
        let fate = |(old, bundle): (&Spelling, &Bundle)| {
            let [sources, targets] = [0, 1].map(|end| heirs_at(old, bundle, end));
            let pairs = sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to)));
            let copies = pairs.map(|(from, to)| {
                let new =
                    Spelling { ends: [from.0.clone(), to.0.clone()], arrow: old.arrow.clone() };
                (new, bundle.count.saturating_mul(from.1 * to.1))
            });
            copies.collect()
        };
        let mut fates: Vec<Fate> = self.0.iter().map(fate).collect();
        if span.is_none() {
            self.confine(&mut fates, result, comatch);
        }
        for ((old, bundle), fate) in self.0.iter().zip(fates) {
            let moved = || {
                let shown: Vec<String> =
                    fate.iter().take(MOST_LINES).map(|(new, n)| new.times(*n)).collect();
                let rest = if fate.len() > MOST_LINES { ", …" } else { "" };
                format!("{}  to  {}{rest}", old.times(bundle.count), shown.join(", "))
            };
            let cause = |end: usize| match images[bundle.originals[end]?].len() {
                0 => Some(format!(", as {} is deleted", old.ends[end])),
                _ => heirs_at(old, bundle, end)
                    .is_empty()
                    .then(|| format!(", as no copy of {} has {}", old.ends[end], ["+", "-"][end])),
            };
            match &fate[..] {
                [] => lines.add(Deed::Dropped, || {
                    old.times(bundle.count) + &cause(0).or_else(|| cause(1)).unwrap_or_default()
                }),
                [(new, count)] if *count == bundle.count && new == old => {}
                [(_, count)] if *count == bundle.count => lines.add(Deed::Moved, moved),
                _ => lines.add(Deed::Copied, moved),
            }
        }
    }

    /// Without a span, every image of a node might be an heir. This keeps the copies that the result has.
    fn confine(&self, fates: &mut [Fate], result: &Graph, comatch: &Matching) {
        let mut left: FxHashMap<Spelling, u64> = FxHashMap::default();
        for edge in outside(result, comatch.nodes.iter().copied(), comatch) {
            *left.entry(Spelling::of(result, edge)).or_default() += 1;
        }
        // An edge that is still there has first claim on itself.
        for stays in [true, false] {
            for (old, fate) in self.0.keys().zip(fates.iter_mut()) {
                for (new, count) in fate.iter_mut().filter(|(new, _)| (new == old) == stays) {
                    let left = left.entry(new.clone()).or_default();
                    *count = (*count).min(*left);
                    *left -= *count;
                }
            }
        }
        for fate in fates {
            let mut counts: IndexMap<Spelling, u64> = IndexMap::new();
            for (new, count) in fate.drain(..).filter(|&(_, count)| count > 0) {
                *counts.entry(new).or_default() += count;
            }
            fate.extend(counts);
        }
    }
}

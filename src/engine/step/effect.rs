//! What a span does to a host, worked out once.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::engine::value::{Names, Site, Value};
use crate::graph::{Label, Side};
use crate::rule::{Labelling, Span};

/// A span sorted by what its items need. Most items of most rules stay where they are and need nothing.
pub struct Effect {
    pub rhs: crate::rule::Diagram,
    pub node_count: usize,
    pub edge_count: usize,
    /// Items of R that stay on the host item of an item of L, as pairs (R, L).
    pub staying_nodes: Vec<(usize, usize)>,
    pub staying_edges: Vec<(usize, usize)>,
    /// Those of them that get a label, by their index in R.
    pub relabelled_nodes: Vec<(usize, Value)>,
    pub relabelled_edges: Vec<(usize, Value)>,
    /// The other items of R.
    pub made_nodes: Vec<MadeNode>,
    pub made_edges: Vec<MadeEdge>,
    /// The edges of L that do not stay.
    pub removed_edges: Vec<usize>,
    /// The nodes of L whose unmatched edges do not simply stay.
    pub sources: Vec<Source>,
    /// Which made nodes could take over which sources' host nodes, as (made node, source).
    pub claims: Vec<(usize, usize)>,
    /// Whether some unmatched edge can get more than one copy.
    pub clones_edges: bool,
    /// The change in nodes plus edges, not counting unmatched edges.
    pub growth: i64,
}

/// A node of R that is new, or a clone, or a merge.
pub struct MadeNode {
    pub image: usize,
    pub label: Value,
    /// The node of L whose name it takes.
    pub namesake: Option<usize>,
    /// The nodes of L that it comes from, first member first.
    pub originals: Vec<usize>,
}

pub struct MadeEdge {
    pub image: usize,
    pub ends: [usize; 2],
    pub label: Value,
    pub originals: Vec<usize>,
}

/// A node of L, and who gets its unmatched edges.
pub struct Source {
    pub original: usize,
    /// For each side, how many copies of each edge go to each node of R: the paper's C⁺ and C⁻.
    /// Sorted by node.
    pub heirs: [Vec<(usize, u64)>; 2],
    pub totals: [u64; 2],
    /// Whether it is one of the staying nodes, so that only some of its edges go or multiply.
    pub stays: bool,
}

impl Source {
    pub fn is_inherited_by(&self, image: usize, side: Side) -> bool {
        self.heirs[side as usize].binary_search_by_key(&image, |&(heir, _)| heir).is_ok()
    }
}

impl Effect {
    pub fn new(span: &Span, names: &Names) -> Effect {
        let (lhs, rhs) = (&span.lhs, &span.rhs);
        let mut effect = Effect {
            rhs: rhs.clone(),
            node_count: rhs.nodes.len(),
            edge_count: rhs.edges.len(),
            staying_nodes: Vec::new(),
            staying_edges: Vec::new(),
            relabelled_nodes: Vec::new(),
            relabelled_edges: Vec::new(),
            made_nodes: Vec::new(),
            made_edges: Vec::new(),
            removed_edges: Vec::new(),
            sources: Vec::new(),
            claims: Vec::new(),
            clones_edges: false,
            growth: (rhs.nodes.len() + rhs.edges.len()) as i64
                - (lhs.nodes.len() + lhs.edges.len()) as i64,
        };
        effect.sort_nodes(span, names);
        effect.sort_edges(span, names);
        effect.clones_edges =
            effect.sources.iter().flat_map(|source| source.totals).any(|total| total > 1);
        effect
    }

    fn sort_nodes(&mut self, span: &Span, names: &Names) {
        let copies = span.node_copies();
        let kept = |copy: usize| span.kept_nodes[copy].kept;
        let has_one_image: Vec<bool> = copies
            .iter()
            .map(|copies| copies.iter().all(|&copy| kept(copy).image == kept(copies[0]).image))
            .collect();
        let mut stays = vec![false; copies.len()];
        for (image, (members, labelling)) in
            span.node_members().iter().zip(span.node_labellings()).enumerate()
        {
            let originals: IndexSet<usize> =
                members.iter().map(|&member| kept(member).original).collect();
            let label = label(labelling, 0, false, names);
            if originals.len() == 1 && has_one_image[originals[0]] {
                stays[originals[0]] = true;
                self.staying_nodes.push((image, originals[0]));
                self.relabelled_nodes.extend(
                    (!matches!(labelling, Labelling::Carried(_))).then_some((image, label)),
                );
                continue;
            }
            let first_copies =
                members.iter().filter(|&&member| copies[kept(member).original][0] == member);
            let namesake = first_copies.map(|&member| kept(member).original).next();
            self.made_nodes.push(MadeNode {
                image,
                label,
                namesake,
                originals: originals.into_iter().collect(),
            });
        }
        let mut source_of = vec![0; copies.len()];
        for (original, copies) in copies.iter().enumerate() {
            let heirs = Side::BOTH.map(|side| {
                let mut heirs = BTreeMap::new();
                for &copy in
                    copies.iter().filter(|&&copy| span.kept_nodes[copy].polarity.inherits(side))
                {
                    *heirs.entry(kept(copy).image).or_default() += 1;
                }
                Vec::from_iter(heirs)
            });
            let totals = heirs.each_ref().map(|heirs| heirs.iter().map(|&(_, count)| count).sum());
            if !stays[original] || totals != [1, 1] {
                source_of[original] = self.sources.len();
                self.sources.push(Source { original, heirs, totals, stays: stays[original] });
            }
        }
        for (made, node) in self.made_nodes.iter().enumerate() {
            self.claims.extend(node.originals.iter().map(|&original| (made, source_of[original])));
        }
        // Where nothing else decides, a name stays with its id, and so in its place in the output.
        self.claims.sort_by_key(|&(made, source)| {
            self.made_nodes[made].namesake != Some(self.sources[source].original)
        });
    }

    fn sort_edges(&mut self, span: &Span, names: &Names) {
        let mut is_settled = vec![[true; 2]; span.lhs.nodes.len()];
        for source in &self.sources {
            is_settled[source.original] = source.totals.map(|total| source.stays && total == 1);
        }
        let mut stays = vec![false; span.lhs.edges.len()];
        for (image, (members, labelling)) in
            span.edge_members().iter().zip(span.edge_labellings()).enumerate()
        {
            let originals: Vec<usize> =
                members.iter().map(|&member| span.kept_edges[member].kept.original).collect();
            let label = label(labelling, span.lhs.nodes.len(), true, names);
            if let [original] = originals[..]
                && (0..2).all(|end| is_settled[span.lhs.edges[original].ends[end]][end])
                && !std::mem::replace(&mut stays[original], true)
            {
                self.staying_edges.push((image, original));
                self.relabelled_edges.extend(
                    (!matches!(labelling, Labelling::Carried(_))).then_some((image, label)),
                );
            } else {
                self.made_edges.push(MadeEdge {
                    image,
                    ends: span.rhs.edges[image].ends,
                    label,
                    originals,
                });
            }
        }
        // Last first, since freed ids are reused in reverse: remade edges then keep their order.
        self.removed_edges = (0..stays.len()).rev().filter(|&edge| !stays[edge]).collect();
    }
}

fn label(labelling: Labelling, first_role: usize, is_edge: bool, names: &Names) -> Value {
    match labelling {
        Labelling::Carried(original) => {
            Value::At(Site { role: first_role + original, is_edge, path: Box::default() })
        }
        Labelling::Computed(expr) => Value::compile(expr, names),
        Labelling::Blank => Value::Const(Label::None),
    }
}

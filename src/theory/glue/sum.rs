//! The parts of a step side by side, with every expression computed.

use std::ops::Range;

use crate::graph::{EdgeId, Graph, Item, Label, Matching, Symbol};
use crate::limits::deeper;
use crate::rule::{Attribute, Element, Expr, Kept, Polarity, Rule};
use crate::theory::error::{StepError, Stop, heed};
use crate::theory::item::{lies_reversed, members, under};
use crate::theory::matcher::applications;
use crate::theory::pattern::Bindings;
use crate::theory::scope::Scope;

/// A rule at one of its matches, which stands for the matches of its `each`s too.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [Label],
    pub matching: &'a Matching,
}

/// L ← K → R, each a list of nodes and edges in which an edge comes after its ends.
/// The nodes that an `each` shares with the rules around it are there once.
#[derive(Default)]
pub(super) struct Sum<'a> {
    pub(super) uses: Vec<Use<'a>>,
    pub(super) copies: Vec<Copy<'a>>,
    pub(super) images: Vec<Image<'a>>,
}

/// An item of L.
pub(super) struct Use<'a> {
    pub(super) item: Item,
    pub(super) label: &'a Option<Expr>,
    pub(super) attributes: &'a [Attribute],
    pub(super) copies: Vec<usize>,
}

/// An item of K.
pub(super) struct Copy<'a> {
    pub(super) original: usize,
    pub(super) image: usize,
    pub(super) name: &'a str,
    /// An edge has both marks.
    pub(super) polarity: Polarity,
    /// An edge's, the way round that the host has it.
    pub(super) ends: Option<[usize; 2]>,
    /// How many `each`s it is in, and its place in its `=` chain.
    pub(super) precedence: (usize, usize),
}

/// An item of R.
pub(super) struct Image<'a> {
    pub(super) name: &'a str,
    pub(super) ends: Option<[usize; 2]>,
    pub(super) label: Label,
    pub(super) is_new: bool,
    /// Whether it has another label than L spells.
    pub(super) is_relabelled: bool,
    pub(super) is_merge: bool,
    pub(super) spreads: Vec<Item>,
    pub(super) written: Vec<(Symbol, Label)>,
}

impl Image<'_> {
    /// Whether the label matters to its part, so that no other may set a different one.
    pub(super) fn claims_label(&self) -> bool {
        self.is_new || self.is_relabelled || self.is_merge
    }

    pub(super) fn is_change(&self) -> bool {
        self.claims_label() || !self.spreads.is_empty() || !self.written.is_empty()
    }
}

/// What a rule passes on to its `each`s: where its nodes are in the sum, and all matched edges.
#[derive(Clone, Default)]
struct Around {
    depth: usize,
    uses: Vec<usize>,
    copies: Vec<usize>,
    images: Vec<usize>,
    edges: Vec<EdgeId>,
}

/// What an item of R writes.
struct Written<'a> {
    name: &'a str,
    ends: Option<[usize; 2]>,
    label: &'a Option<Expr>,
    attributes: &'a [Attribute],
    spreads: &'a [Element],
}

impl<'a> Sum<'a> {
    pub(super) fn of(parts: &[Part<'a>], host: &Graph, stop: Stop) -> Result<Self, StepError> {
        let mut sum = Sum::default();
        for &Part { rule, arguments, matching } in parts {
            let bindings = &Bindings::at(&rule.span.lhs, arguments, host, matching);
            let scope = Scope { host, nodes: &matching.nodes, bindings, in_where: false, stop };
            sum.add(rule, matching, scope, Around::default())?;
        }
        Ok(sum)
    }

    fn add(
        &mut self,
        rule: &'a Rule,
        matching: &Matching,
        scope: Scope,
        mut around: Around,
    ) -> Result<(), StepError> {
        heed(scope.stop)?;
        around.edges.extend(&matching.edges);
        self.add_nodes(rule, scope, &mut around)?;
        self.add_edges(rule, matching, scope, &around)?;
        around.depth += 1;
        for each in &rule.each {
            for (matching, bindings) in &applications(each, scope, &around.edges)? {
                let scope = Scope { nodes: &matching.nodes, bindings, ..scope };
                deeper(|| self.add(each, matching, scope, around.clone()))?;
            }
        }
        Ok(())
    }

    fn add_nodes(
        &mut self,
        Rule { span, .. }: &'a Rule,
        scope: Scope,
        around: &mut Around,
    ) -> Result<(), StepError> {
        let (outer_copies, outer_images) = (around.copies.len(), around.images.len());
        for (node, &id) in span.lhs.nodes.iter().zip(scope.nodes).skip(around.uses.len()) {
            around.uses.push(self.add_use(Item::from(id), &node.label, &node.attributes));
        }
        around.images.extend(next(self.images.len(), span.rhs.nodes.len() - outer_images));
        for node in &span.kept_nodes[outer_copies..] {
            let (original, image) =
                (around.uses[node.kept.original], around.images[node.kept.image]);
            around.copies.push(self.add_copy(original, image, &node.name, node.polarity, None));
        }
        let chains = members(span.kept_nodes.iter().map(|x| x.kept), span.rhs.nodes.len());
        for (index, (node, chain)) in span.rhs.nodes.iter().zip(chains).enumerate() {
            let own = chain.into_iter().filter(|&x| x >= outer_copies);
            let chain: Vec<_> = own.map(|x| (around.copies[x], span.kept_nodes[x].kept)).collect();
            self.rank(&chain, around.depth);
            if index < outer_images {
                self.images[around.images[index]].is_merge |= !chain.is_empty();
                continue;
            }
            let (label, attributes, spreads) = (&node.label, &*node.attributes, &*node.spreads);
            let written = Written { name: &node.name, ends: None, label, attributes, spreads };
            self.add_image(written, &chain, scope, &around.edges)?;
        }
        Ok(())
    }

    fn add_edges(
        &mut self,
        Rule { span, .. }: &'a Rule,
        matching: &Matching,
        scope: Scope,
        around: &Around,
    ) -> Result<(), StepError> {
        let (uses, copies, images) = (self.uses.len(), self.copies.len(), self.images.len());
        for (edge, &id) in span.lhs.edges.iter().zip(&matching.edges) {
            self.add_use(Item::from(id), &edge.label, &edge.attributes);
        }
        let oriented = |[source, target]: [usize; 2], kept: Option<Kept>| {
            let is_reversed =
                |x: Kept| lies_reversed(&span.lhs.edges, x.original, scope.host, matching);
            Some(if kept.is_some_and(is_reversed) { [target, source] } else { [source, target] })
        };
        for edge in &span.kept_edges {
            let ends = oriented(edge.ends.map(|end| around.copies[end]), Some(edge.kept));
            let (original, image) = (uses + edge.kept.original, images + edge.kept.image);
            self.add_copy(original, image, "", Polarity::BOTH, ends);
        }
        let chains = members(span.kept_edges.iter().map(|x| x.kept), span.rhs.edges.len());
        for (edge, chain) in span.rhs.edges.iter().zip(chains) {
            let chain: Vec<_> =
                chain.iter().map(|&x| (copies + x, span.kept_edges[x].kept)).collect();
            self.rank(&chain, around.depth);
            let first = chain.first().map(|&(_, kept)| kept);
            let ends = oriented(edge.ends.map(|end| around.images[end]), first);
            let (label, attributes, spreads) = (&edge.label, &*edge.attributes, &*edge.spreads);
            let written = Written { name: "", ends, label, attributes, spreads };
            self.add_image(written, &chain, scope, &around.edges)?;
        }
        Ok(())
    }

    fn add_use(
        &mut self,
        item: Item,
        label: &'a Option<Expr>,
        attributes: &'a [Attribute],
    ) -> usize {
        self.uses.push(Use { item, label, attributes, copies: Vec::new() });
        self.uses.len() - 1
    }

    fn add_copy(
        &mut self,
        original: usize,
        image: usize,
        name: &'a str,
        polarity: Polarity,
        ends: Option<[usize; 2]>,
    ) -> usize {
        self.uses[original].copies.push(self.copies.len());
        self.copies.push(Copy { original, image, name, polarity, ends, precedence: (0, 0) });
        self.copies.len() - 1
    }

    fn rank(&mut self, chain: &[(usize, Kept)], depth: usize) {
        for (place, &(copy, _)) in chain.iter().enumerate() {
            self.copies[copy].precedence = (depth, place);
        }
    }

    fn add_image(
        &mut self,
        written: Written<'a>,
        chain: &[(usize, Kept)],
        scope: Scope,
        edges: &[EdgeId],
    ) -> Result<(), StepError> {
        const NOTHING: &Expr = &Expr::Const(Label::None);
        let spelled = written.label.as_ref().unwrap_or(NOTHING);
        let members = || chain.iter().map(|&(x, kept)| (&self.uses[self.copies[x].original], kept));
        let carrier = members().find(|(original, x)| x.holds_label || original.label.is_none());
        let value = |it: &Attribute| Ok((it.key.clone(), scope.value(&it.value)?));
        let image = Image {
            name: written.name,
            ends: written.ends,
            label: match carrier {
                Some((original, _)) => scope.host.label(original.item).clone(),
                None => scope.value(spelled)?,
            },
            is_new: chain.is_empty(),
            is_relabelled: carrier.is_none()
                && members().any(|(original, _)| original.label.as_ref() != Some(spelled)),
            is_merge: chain.iter().any(|(_, x)| x.original != chain[0].1.original),
            spreads: written.spreads.iter().map(|&x| under(x, scope.nodes, edges)).collect(),
            written: written.attributes.iter().map(value).collect::<Result<_, _>>()?,
        };
        self.images.push(image);
        Ok(())
    }
}

fn next(start: usize, count: usize) -> Range<usize> {
    start..start + count
}

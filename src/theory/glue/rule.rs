//! The glued rule, written out.

use std::collections::{HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};

use super::quotient::Quotient;
use super::sum::{Image, Sum};
use crate::graph::{EdgeId, Graph, Item, Label, Matching, NodeId, Side, Sort, Symbol};
use crate::rule::{Attribute, Edge, Element, Expr, Kept, KeptEdge, KeptNode, Node, Rule, Span};
use crate::theory::item::{constant, name_sources, values};

/// That of a member which no part merges.
const LAST: (usize, usize) = (usize::MAX, 0);

struct Writer<'a> {
    sum: &'a Sum<'a>,
    quotient: &'a Quotient,
    host: &'a Graph,
    span: Span,
    matching: Matching,
    in_lhs: HashMap<Item, Element>,
    /// For the first of each class of copies, its best precedence in any merge.
    precedence: Vec<(usize, usize)>,
    /// For the first of each class of images, the copies that stay and are first of their class, in
    /// order of precedence.
    members: Vec<Vec<usize>>,
    /// For the first of each class of images, its index among the nodes or the edges of R.
    in_rhs: Vec<usize>,
}

pub(super) fn write(sum: &Sum, quotient: &Quotient, host: &Graph) -> (Rule, Matching) {
    let mut writer = Writer {
        sum,
        quotient,
        host,
        span: Span::default(),
        matching: Matching::default(),
        in_lhs: HashMap::new(),
        precedence: vec![LAST; sum.copies.len()],
        members: vec![Vec::new(); sum.images.len()],
        in_rhs: vec![0; sum.images.len()],
    };
    writer.order_members();
    writer.write_lhs();
    writer.write_rhs();
    writer.write_kept();
    (Rule { name: "glued".to_owned(), span: writer.span, ..Rule::default() }, writer.matching)
}

impl Writer<'_> {
    /// The copies that stay, one for each class.
    fn staying(&self) -> impl Iterator<Item = usize> + use<'_> {
        let Quotient { first_copy, is_gone, .. } = self.quotient;
        (0..first_copy.len()).filter(|&copy| first_copy[copy] == copy && !is_gone[copy])
    }

    fn item(&self, copy: usize) -> Item {
        self.sum.uses[self.sum.copies[copy].original].item
    }

    fn class_of(&self, copy: usize) -> usize {
        self.quotient.first_image[self.sum.copies[copy].image]
    }

    fn order_members(&mut self) {
        for (copy, &first) in self.sum.copies.iter().zip(&self.quotient.first_copy) {
            if self.sum.images[copy.image].is_merge {
                self.precedence[first] = self.precedence[first].min(copy.precedence);
            }
        }
        let mut staying: Vec<usize> = self.staying().collect();
        staying.sort_by_key(|&x| (self.precedence[x], self.sum.copies[x].precedence));
        for copy in staying {
            let class = self.class_of(copy);
            self.members[class].push(copy);
        }
    }

    /// An edge of K needs the marks of its ends, which an `each` does not. An edge of R with such a
    /// member is made anew.
    fn is_remade(&self, class: usize) -> bool {
        let mut ends = self.members[class].iter().flat_map(|&x| self.sum.copies[x].ends);
        ends.any(|ends| {
            Side::BOTH
                .iter()
                .any(|&side| !self.sum.copies[ends[side as usize]].polarity.inherits(side))
        })
    }

    /// An item stays a wildcard if no part looks at its label or needs it spelled.
    fn write_lhs(&mut self) {
        let (sum, host) = (self.sum, self.host);
        let mut spelled = HashSet::new();
        for (&class, images) in &self.quotient.images {
            if self.is_remade(class) || images.iter().any(|&it| sum.images[it].claims_label()) {
                spelled.extend(self.members[class].iter().map(|&copy| self.item(copy)));
            }
        }
        let mut node_index: HashMap<NodeId, usize> = HashMap::new();
        for (&item, uses) in &self.quotient.uses {
            let uses = uses.iter().map(|&used| &sum.uses[used]);
            let is_spelled = spelled.contains(&item) || uses.clone().any(|it| it.label.is_some());
            let label = is_spelled.then(|| Expr::Const(host.label(item).clone()));
            let keys: IndexSet<&Symbol> =
                uses.flat_map(|it| it.attributes).map(|it| &it.key).collect();
            let demand =
                |key: &Symbol| constant(key.clone(), host.attributes(item).label(key.as_str()));
            let (attributes, lhs) = (keys.into_iter().map(demand).collect(), &mut self.span.lhs);
            match item.sort {
                Sort::Node => {
                    let id = NodeId(item.id);
                    node_index.insert(id, lhs.nodes.len());
                    self.in_lhs.insert(item, Element::Node(lhs.nodes.len()));
                    self.matching.nodes.push(id);
                    let name = host.name(id).text();
                    lhs.nodes.push(Node { name, label, attributes, ..Node::default() });
                }
                Sort::Edge => {
                    let id = EdgeId(item.id);
                    self.in_lhs.insert(item, Element::Edge(lhs.edges.len()));
                    self.matching.edges.push(id);
                    let ends = host.ends(id).map(|end| node_index[&end]);
                    lhs.edges.push(Edge { ends, label, attributes, ..Edge::default() });
                }
            }
        }
    }

    /// The index in L of a copy's original, and its label there.
    fn original(&self, copy: usize) -> (usize, &Option<Expr>) {
        match self.in_lhs[&self.item(copy)] {
            Element::Node(node) => (node, &self.span.lhs.nodes[node].label),
            Element::Edge(edge) => (edge, &self.span.lhs.edges[edge].label),
        }
    }

    /// The host node's name, with the suffix that its part gives the copy.
    fn copy_name(&self, copy: usize) -> String {
        let name = self.sum.copies[copy].name;
        let suffix = name.find('.').map_or("", |dot| &name[dot..]);
        format!("{}{suffix}", self.span.lhs.nodes[self.original(copy).0].name)
    }

    fn write_rhs(&mut self) {
        for (&class, images) in &self.quotient.images {
            let images: Vec<&Image> = images.iter().map(|&it| &self.sum.images[it]).collect();
            let first = self.members[class].first().copied();
            let label = match (images.iter().find(|it| it.claims_label()), first) {
                (Some(claim), None) if claim.label.is_none() => None,
                (Some(claim), _) => Some(Expr::Const(claim.label.clone())),
                (None, first) => first.and_then(|copy| self.original(copy).1.clone()),
            };
            let (attributes, spreads) = self.attributes(class, &images);
            name_sources(&mut self.span.lhs, &spreads);
            if let Some(ends) = images[0].ends {
                let ends = ends.map(|end| self.in_rhs[self.quotient.first_image[end]]);
                self.in_rhs[class] = self.span.rhs.edges.len();
                self.span.rhs.edges.push(Edge {
                    ends,
                    label,
                    attributes,
                    spreads,
                    ..Edge::default()
                });
            } else {
                let name = first.map_or(images[0].name.to_owned(), |copy| self.copy_name(copy));
                self.in_rhs[class] = self.span.rhs.nodes.len();
                self.span.rhs.nodes.push(Node {
                    name,
                    label,
                    attributes,
                    spreads,
                    ..Node::default()
                });
            }
        }
    }

    /// What the parts write and copy, which agrees. Members of equal precedence have no order, so where
    /// they differ on a key, the least value is written.
    fn attributes(&self, class: usize, images: &[&Image]) -> (Vec<Attribute>, Vec<Element>) {
        let mut written: IndexMap<Symbol, Label> =
            images.iter().flat_map(|it| it.written.iter().cloned()).collect();
        let mut sources: IndexSet<Item> =
            images.iter().flat_map(|it| &it.spreads).rev().copied().collect();
        let copied = sources.iter().flat_map(|source| values(self.host, *source));
        let copied: HashSet<Symbol> = copied.map(|(key, _)| key).collect();
        let mut offers: IndexMap<Symbol, Vec<_>> = IndexMap::new();
        for &member in &self.members[class] {
            for (key, value) in values(self.host, self.item(member)) {
                offers.entry(key).or_default().push((self.precedence[member], value));
            }
        }
        for (key, offers) in offers.iter().filter(|(key, _)| !copied.contains(*key)) {
            if let Some((_, least)) = offers.iter().min().filter(|&least| *least != offers[0]) {
                written.entry(key.clone()).or_insert(least.clone());
            }
        }
        if self.is_remade(class) {
            sources.extend(self.members[class].iter().map(|&member| self.item(member)));
        }
        let written = written.into_iter().map(|(key, value)| constant(key, value));
        (written.collect(), sources.iter().rev().map(|source| self.in_lhs[source]).collect())
    }

    fn write_kept(&mut self) {
        let (mut ranks, mut in_k) = (HashMap::new(), HashMap::new());
        for &class in self.quotient.images.keys().filter(|&&class| !self.is_remade(class)) {
            ranks.extend(self.members[class].iter().copied().zip(0..));
        }
        for index in self.staying().collect::<Vec<_>>() {
            let Some(&rank) = ranks.get(&index) else { continue };
            let (copy, image) = (&self.sum.copies[index], self.in_rhs[self.class_of(index)]);
            let (original, label) = self.original(index);
            let kept = |in_rhs: &Option<Expr>| Kept {
                original,
                image,
                holds_label: label.is_some() && label == in_rhs,
                rank,
            };
            if let Some(ends) = copy.ends {
                let ends = ends.map(|end| in_k[&self.quotient.first_copy[end]]);
                let kept = kept(&self.span.rhs.edges[image].label);
                self.span.kept_edges.push(KeptEdge { name: None, ends, kept });
            } else {
                let (name, kept) = (self.copy_name(index), kept(&self.span.rhs.nodes[image].label));
                in_k.insert(index, self.span.kept_nodes.len());
                self.span.kept_nodes.push(KeptNode { name, polarity: copy.polarity, kept });
            }
        }
    }
}

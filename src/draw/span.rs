//! The graphs of a rule as figures, coloured to show what is a copy of what.

use super::excerpt::{EdgeQuota, Extent};
use super::figure::{Edge, Figure, Heads, Look, Node, Role};
use super::layout::Setting;
use super::text::bounded;
use crate::rule::{self, Attribute, Diagram, Element, Expr, Kept, Pattern, Polarity, Span};
use crate::syntax::spelling::Spelled;

/// The most that one graph of a rule shows.
const LIMIT: Extent = Extent { nodes: 150, edges: 400 };

/// How the nodes of L, K and R look. A kept node of L has a colour, which all its copies share.
pub fn node_looks(span: &Span) -> [Vec<Look>; 3] {
    let mut colours = 0..;
    let original = |copies: &Vec<usize>| match copies[..] {
        [] => Role::Deleted.into(),
        _ => Look { colours: colours.next().into_iter().collect(), ..Look::default() },
    };
    let lhs: Vec<Look> = span.node_copies().iter().map(original).collect();
    let kept: Vec<Look> = span.kept_nodes.iter().map(|n| lhs[n.kept.original].clone()).collect();
    let image = |members: &Vec<usize>| {
        let all = members.iter().flat_map(|&member| &kept[member].colours).copied();
        let colours = all.collect::<indexmap::IndexSet<usize>>().into_iter().collect();
        if members.is_empty() { Role::Added.into() } else { Look { colours, ..Look::default() } }
    };
    let rhs = span.node_members().iter().map(image).collect();
    [lhs, kept, rhs]
}

pub fn marks(polarity: Polarity) -> &'static str {
    match (polarity.plus, polarity.minus) {
        (true, true) => "±",
        (true, false) => "+",
        (false, true) => "−",
        (false, false) => "",
    }
}

/// What the span of an `each` has from the rules around it.
#[derive(Clone, Default)]
pub struct Around {
    /// How many nodes of its R are theirs.
    rhs_nodes: usize,
    /// The names of the edges of their `lhs`s.
    edges: Vec<String>,
}

impl Around {
    /// For an `each` directly inside this span.
    pub fn within(&self, span: &Span) -> Around {
        let own = span.lhs.edges.iter().map(|edge| edge.name.clone().unwrap_or_default());
        Around {
            rhs_nodes: span.rhs.nodes.len(),
            edges: self.edges.iter().cloned().chain(own).collect(),
        }
    }
}

/// One graph of a rule, cut down if need be.
pub struct Piece {
    pub figure: Figure,
    /// For each node of the figure, its index in that graph.
    shown: Vec<usize>,
    pub note: Option<String>,
}

impl Piece {
    /// `is_wanted` says which nodes to show; the ends of every edge must be among them.
    fn of(
        title: &str,
        is_wanted: &[bool],
        node: impl Fn(usize) -> Node,
        edges: Vec<Edge>,
    ) -> Piece {
        let mut shown: Vec<usize> = (0..is_wanted.len()).filter(|&node| is_wanted[node]).collect();
        let whole = Extent { nodes: shown.len(), edges: edges.len() };
        shown.truncate(LIMIT.nodes);
        let mut quota = EdgeQuota::new(LIMIT.edges);
        let placed = |edge: Edge| {
            let [source, target] = edge.ends.map(|end| shown.binary_search(&end).ok());
            Some(Edge { ends: [source?, target?], ..edge }).filter(|edge| quota.admits(edge.ends))
        };
        let figure = Figure {
            nodes: shown.iter().copied().map(node).collect(),
            edges: edges.into_iter().filter_map(placed).collect(),
            guides: Vec::new(),
            setting: Setting::Panel,
        };
        let part = Extent::of_figure(&figure).part_of(whole);
        Piece { figure, shown, note: part.map(|part| format!("{title} shows {part}.")) }
    }

    /// Where a node of the graph is in the figure.
    pub fn position(&self, node: usize) -> Option<usize> {
        self.shown.binary_search(&node).ok()
    }

    pub fn shown(&self) -> &[usize] {
        &self.shown
    }
}

/// L, K and R. Those of an `each` lack the nodes around it that it does not mention.
pub fn pieces(span: &Span, around: &Around) -> [Piece; 3] {
    let [lhs_looks, kept_looks, rhs_looks] = node_looks(span);
    let [in_lhs, in_kept, in_rhs] = wanted(span, around);
    let (lhs, rhs) = (&span.lhs, &span.rhs);
    let role = |kept: &[usize], otherwise| if kept.is_empty() { otherwise } else { Role::Plain };

    let copies = span.edge_copies();
    let left =
        pattern_piece("L", lhs, &in_lhs, &lhs_looks, |edge| role(&copies[edge], Role::Deleted));

    // `_` is how a script erases a label in K.
    let held = |kept: Kept, label: &Option<Expr>| match label {
        Some(_) if !kept.holds_label => "_".to_owned(),
        label => spelled(label, lhs),
    };
    let node = |index: usize| {
        let node = &span.kept_nodes[index];
        let label = if node.kept.original < lhs.outer {
            &None
        } else {
            &lhs.nodes[node.kept.original].label
        };
        let (name, look) = (bounded(&node.name), kept_looks[index].clone());
        Node {
            name,
            marks: marks(node.polarity),
            label: held(node.kept, label),
            look,
            ..Node::default()
        }
    };
    let edges = span.kept_edges.iter().map(|edge| {
        let original = &lhs.edges[edge.kept.original];
        let label = bracketed(edge.name.as_deref(), held(edge.kept, &original.label));
        Edge { ends: edge.ends, label, heads: heads(original), ..Edge::default() }
    });
    let middle = Piece::of("K", &in_kept, node, edges.collect());

    let edge_names = around.within(span).edges;
    let written = |attributes: &[Attribute], spreads: &[Element]| {
        let spreads = spreads.iter().map(|&source| match source {
            Element::Node(node) => format!("..{}", lhs.nodes[node].name),
            Element::Edge(edge) => format!("..{}", edge_names[edge]),
        });
        spreads.chain(attribute_texts(attributes, lhs)).collect::<Vec<_>>().into()
    };
    let members = span.node_members();
    let node = |index: usize| {
        let (node, is_outer) = (&rhs.nodes[index], index < around.rhs_nodes);
        let members = members[index].iter().map(|&member| &span.kept_nodes[member]);
        let members = members.filter(|member| member.kept.original >= lhs.outer);
        let name = merged_name(Some(&node.name), members.map(|member| &*member.name));
        let mut look = rhs_looks[index].clone();
        if is_outer {
            look.role = Role::Plain;
        }
        let (name, attributes) =
            (bounded(name.unwrap_or_default()), written(&node.attributes, &node.spreads));
        Node { name, label: spelled(&node.label, lhs), attributes, look, ..Node::default() }
    };
    let edges = rhs.edges.iter().zip(span.edge_members()).map(|(edge, members)| {
        let names = members.iter().filter_map(|&member| span.kept_edges[member].name.as_deref());
        Edge {
            ends: edge.ends,
            label: bracketed(
                merged_name(edge.name.as_deref(), names).as_deref(),
                spelled(&edge.label, lhs),
            ),
            attributes: written(&edge.attributes, &edge.spreads),
            heads: heads(edge),
            look: role(&members, Role::Added).into(),
            id: None,
        }
    });
    [left, middle, Piece::of("R", &in_rhs, node, edges.collect())]
}

/// Which nodes of L, K and R to show: all that are mentioned, with their copies, originals and images.
fn wanted(span: &Span, around: &Around) -> [Vec<bool>; 3] {
    let mut in_lhs = mentioned(&span.lhs);
    let mut in_rhs: Vec<bool> =
        (0..span.rhs.nodes.len()).map(|node| node >= around.rhs_nodes).collect();
    let own = span.kept_nodes.iter().filter(|node| node.kept.original >= span.lhs.outer);
    let ends = span.rhs.edges.iter().flat_map(|edge| edge.ends);
    ends.chain(own.map(|node| node.kept.image)).for_each(|node| in_rhs[node] = true);
    let all = span.kept_nodes.iter().map(|node| node.kept);
    let in_kept: Vec<bool> =
        all.clone().map(|kept| in_lhs[kept.original] || in_rhs[kept.image]).collect();
    for (kept, _) in all.zip(&in_kept).filter(|(_, is_wanted)| **is_wanted) {
        (in_lhs[kept.original], in_rhs[kept.image]) = (true, true);
    }
    [in_lhs, in_kept, in_rhs]
}

/// For each node of a pattern, whether it is its own or has a demand on it.
fn mentioned(pattern: &Pattern) -> Vec<bool> {
    let nodes = pattern.nodes.iter().enumerate();
    let mut mentioned: Vec<bool> = nodes
        .map(|(index, node)| index >= pattern.outer || node.expressions().next().is_some())
        .collect();
    let arrows = pattern.edges.iter().chain(pattern.paths.iter().map(|path| &path.edge));
    let pairs = arrows.map(|edge| edge.ends).chain(pattern.overlaps.iter().copied());
    pairs.flatten().for_each(|node| mentioned[node] = true);
    mentioned
}

/// The pattern of an `unless`, without the nodes of L that it does not mention.
pub fn forbidden(span: &Span, unless: &Pattern) -> Piece {
    let [looks, ..] = node_looks(span);
    pattern_piece("An unless", unless, &mentioned(unless), &looks, |_| Role::Plain)
}

fn pattern_piece(
    title: &str,
    pattern: &Pattern,
    is_wanted: &[bool],
    looks: &[Look],
    role: impl Fn(usize) -> Role,
) -> Piece {
    let node = |index: usize| {
        let node = &pattern.nodes[index];
        Node {
            name: bounded(&node.name),
            label: spelled(&node.label, pattern),
            attributes: attribute_texts(&node.attributes, pattern).into(),
            look: looks.get(index).cloned().unwrap_or_default(),
            ..Node::default()
        }
    };
    let arrow = |edge: &rule::Edge, suffix: &str, role: Role| Edge {
        id: None,
        ends: edge.ends,
        label: bracketed(edge.name.as_deref(), spelled(&edge.label, pattern)) + suffix,
        attributes: attribute_texts(&edge.attributes, pattern).into(),
        heads: heads(edge),
        look: role.into(),
    };
    let edges = pattern.edges.iter().enumerate().map(|(index, edge)| arrow(edge, "", role(index)));
    let paths = pattern
        .paths
        .iter()
        .map(|path| arrow(&path.edge, if path.may_be_empty { "*" } else { "+" }, Role::Path));
    let overlaps = pattern.overlaps.iter().map(|&ends| Edge {
        ends,
        label: "~".into(),
        heads: Heads::Neither,
        look: Role::Overlap.into(),
        ..Edge::default()
    });
    Piece::of(title, is_wanted, node, edges.chain(paths).chain(overlaps).collect())
}

fn heads(edge: &rule::Edge) -> Heads {
    if edge.is_undirected { Heads::Both } else { Heads::Target }
}

fn spelled(label: &Option<Expr>, scope: &Diagram) -> String {
    label.as_ref().map_or_else(String::new, |label| bounded(Spelled::condition(label, scope)))
}

fn attribute_texts(attributes: &[Attribute], scope: &Diagram) -> Vec<String> {
    let text = |it: &Attribute| {
        bounded(format_args!("{}: {}", it.key, Spelled::condition(&it.value, scope)))
    };
    attributes.iter().map(text).collect()
}

/// `g = f.1 = f.2`: an item's own name, and those of its members.
fn merged_name<'a>(own: Option<&'a str>, members: impl Iterator<Item = &'a str>) -> Option<String> {
    let names: Vec<&str> =
        own.into_iter().chain(members.filter(|&name| Some(name) != own)).collect();
    (!names.is_empty()).then(|| names.join(" = "))
}

/// An edge's label, with its name if it has one: `[e: road]`.
fn bracketed(name: Option<&str>, label: String) -> String {
    match name.map(bounded) {
        None => label,
        Some(name) if label.is_empty() => format!("[{name}]"),
        Some(name) => format!("[{name}: {label}]"),
    }
}

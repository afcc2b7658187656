//! The graphs of a rule as figures, coloured to show what is a copy of what.

use super::excerpt::{EdgeQuota, Extent};
use super::figure::{Edge, Figure, Look, Node, Role};
use super::layout::Setting;
use super::text::bounded;
use crate::rule::{Diagram, Expr, Kept, Polarity, Rule, Span};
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

/// One graph of a rule, cut down if need be.
pub struct Piece {
    pub figure: Figure,
    pub note: Option<String>,
}

impl Piece {
    fn of(
        title: &str,
        nodes: impl ExactSizeIterator<Item = Node>,
        edges: impl ExactSizeIterator<Item = Edge>,
    ) -> Piece {
        let whole = Extent { nodes: nodes.len(), edges: edges.len() };
        let mut quota = EdgeQuota::new(LIMIT.edges);
        let shows =
            |edge: &Edge| edge.ends.iter().all(|&end| end < LIMIT.nodes) && quota.admits(edge.ends);
        let figure = Figure {
            nodes: nodes.take(LIMIT.nodes).collect(),
            edges: edges.filter(shows).collect(),
            guides: Vec::new(),
            setting: Setting::Panel,
        };
        let part = Extent::of_figure(&figure).part_of(whole);
        Piece { figure, note: part.map(|part| format!("{title} shows {part}.")) }
    }
}

/// L, K and R.
pub fn pieces(span: &Span) -> [Piece; 3] {
    let [lhs_looks, kept_looks, rhs_looks] = node_looks(span);
    let (lhs, rhs) = (&span.lhs, &span.rhs);
    let role = |kept: &[usize], otherwise| if kept.is_empty() { otherwise } else { Role::Plain };
    // `_` is how a script erases a label in K.
    let held = |kept: Kept, label: &Option<Expr>| match label {
        Some(_) if !kept.holds_label => "_".to_owned(),
        label => spelled(label, lhs),
    };

    let nodes = lhs.nodes.iter().zip(lhs_looks);
    let edges = lhs.edges.iter().zip(span.edge_copies());
    let left = Piece::of(
        "L",
        nodes.map(|(node, look)| node_of(&node.name, spelled(&node.label, lhs), look)),
        edges.map(|(edge, copies)| {
            let label = spelled(&edge.label, lhs);
            edge_of(edge.ends, edge.name.as_deref(), label, role(&copies, Role::Deleted))
        }),
    );

    let middle = Piece::of(
        "K",
        span.kept_nodes.iter().zip(kept_looks).map(|(node, look)| {
            let label = held(node.kept, &lhs.nodes[node.kept.original].label);
            Node { marks: marks(node.polarity), ..node_of(&node.name, label, look) }
        }),
        span.kept_edges.iter().map(|edge| {
            let label = held(edge.kept, &lhs.edges[edge.kept.original].label);
            edge_of(edge.ends, edge.name.as_deref(), label, Role::Plain)
        }),
    );

    let nodes = rhs.nodes.iter().zip(span.node_members()).zip(rhs_looks);
    let edges = rhs.edges.iter().zip(span.edge_members());
    let right = Piece::of(
        "R",
        nodes.map(|((node, members), look)| {
            let members = members.iter().map(|&member| &*span.kept_nodes[member].name);
            let name = merged_name(Some(&node.name), members).unwrap_or_default();
            node_of(&name, spelled(&node.label, lhs), look)
        }),
        edges.map(|(edge, members)| {
            let names =
                members.iter().filter_map(|&member| span.kept_edges[member].name.as_deref());
            let name = merged_name(edge.name.as_deref(), names);
            edge_of(
                edge.ends,
                name.as_deref(),
                spelled(&edge.label, lhs),
                role(&members, Role::Added),
            )
        }),
    );
    [left, middle, right]
}

/// The pattern of an `unless`, without the nodes of L that it does not mention.
pub fn forbidden(span: &Span, unless: &crate::rule::Pattern) -> Piece {
    let pattern = &unless.diagram;
    let [looks, ..] = node_looks(span);
    let is_mentioned = |&node: &usize| {
        node >= span.lhs.nodes.len()
            || pattern.nodes[node].label.is_some()
            || pattern.edges.iter().any(|edge| edge.ends.contains(&node))
    };
    let shown: Vec<usize> = (0..pattern.nodes.len()).filter(is_mentioned).collect();
    Piece::of(
        "An unless",
        shown.iter().map(|&index| {
            let (node, look) = (&pattern.nodes[index], looks.get(index).cloned());
            node_of(&node.name, spelled(&node.label, pattern), look.unwrap_or_default())
        }),
        pattern.edges.iter().map(|edge| {
            let ends = edge.ends.map(|end| shown.partition_point(|&node| node < end));
            edge_of(ends, edge.name.as_deref(), spelled(&edge.label, pattern), Role::Plain)
        }),
    )
}

/// `dpo rule tidy`.
pub fn heading(rule: &Rule) -> String {
    bounded(format_args!("{}rule {}", if rule.dpo { "dpo " } else { "" }, rule.name))
}

/// `where ?x < 3`.
pub fn condition(condition: &Option<Expr>, scope: &Diagram) -> Option<String> {
    let condition = condition.as_ref()?;
    Some(bounded(format_args!("where {}", Spelled::condition(condition, scope))))
}

pub const DANGLING: &str = "No match if a deleted node has an edge outside the match.";

fn spelled(label: &Option<Expr>, scope: &Diagram) -> String {
    label.as_ref().map_or_else(String::new, |label| bounded(Spelled::condition(label, scope)))
}

/// `g = f.1 = f.2`: an item's own name, and those of its members.
fn merged_name<'a>(own: Option<&'a str>, members: impl Iterator<Item = &'a str>) -> Option<String> {
    let names: Vec<&str> =
        own.into_iter().chain(members.filter(|&name| Some(name) != own)).collect();
    (!names.is_empty()).then(|| names.join(" = "))
}

fn node_of(name: &str, label: String, look: Look) -> Node {
    Node { name: bounded(name), label, look, ..Node::default() }
}

fn edge_of(ends: [usize; 2], name: Option<&str>, label: String, role: Role) -> Edge {
    let label = match name.map(bounded) {
        None => label,
        Some(name) if label.is_empty() => format!("[{name}]"),
        Some(name) => format!("[{name}: {label}]"),
    };
    Edge { ends, label, look: role.into() }
}

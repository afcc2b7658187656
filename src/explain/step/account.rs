//! What a step did to the items that it matched.

use super::lines::{Deed, Lines, counted, times};
use super::linking::LinkingEdges;
use crate::engine::Step;
use crate::explain::matches::describe_step;
use crate::explain::words::{self, clipped, joined};
use crate::graph::{Graph, Item, Label, Name, Symbol};
use crate::rule::{Polarity, Rule, Span};

#[derive(Clone, Debug)]
pub struct Account {
    /// `grow at a=x, b=y`.
    pub heading: String,
    /// In the order of [`Deed`].
    pub lines: Vec<(Deed, String)>,
}

/// A matched item as it was.
struct Before {
    text: String,
    label: Label,
    attributes: Vec<(Symbol, Label)>,
}

impl Before {
    fn of(graph: &Graph, item: Item, text: String) -> Before {
        Before { text, label: graph.label(item).clone(), attributes: attributes(graph, item) }
    }

    /// Tells how the item that this became differs from it.
    fn compare(&self, subject: &str, result: &Graph, item: Item, lines: &mut Lines) {
        let label = result.label(item);
        if self.label != *label {
            lines.add(Deed::Relabelled, || {
                format!("{subject} from {} to {}", clipped(&self.label), clipped(label))
            });
        }
        let now = attributes(result, item);
        let gone =
            self.attributes.iter().filter(|(key, _)| now.iter().all(|(other, _)| other != key));
        for (key, value) in now
            .iter()
            .map(|(key, value)| (key, value))
            .chain(gone.map(|(key, _)| (key, &Label::None)))
        {
            let was = match self.attributes.iter().find(|(other, _)| other == key) {
                Some((_, old)) if old == value => continue,
                Some((_, old)) => format!(" from {}", clipped(old)),
                None => String::new(),
            };
            lines.add(Deed::Set, || format!("{key} of {subject}{was} to {}", clipped(value)));
        }
    }
}

fn attributes(graph: &Graph, item: Item) -> Vec<(Symbol, Label)> {
    let all = graph.attributes(item).labels();
    all.map(|(key, value)| (Symbol::new(key), value.into_owned())).collect()
}

pub struct PendingAccount<'a> {
    /// A glued step has no span at hand, and is told from what the engine says of it.
    span: Option<&'a Span>,
    heading: String,
    names: Vec<Name>,
    nodes: Vec<Before>,
    edges: Vec<Before>,
    /// The names at the ends of each of those edges.
    ends: Vec<[Name; 2]>,
    linking: LinkingEdges,
}

impl<'a> PendingAccount<'a> {
    /// `host` is the graph before the step, and of the step only its match is read.
    pub fn new(rules: &'a [Rule], host: &Graph, step: &Step) -> Self {
        let span = (!step.is_glued).then(|| &rules[step.parts[0].rule].span);
        let (nodes, edges) = (step.matching.nodes.iter(), step.matching.edges.iter());
        PendingAccount {
            span,
            heading: describe_step(rules, host, step),
            names: nodes.clone().map(|&node| host.name(node)).collect(),
            nodes: nodes.map(|&it| Before::of(host, it.into(), words::node(host, it))).collect(),
            ends: edges.clone().map(|&it| host.ends(it).map(|end| host.name(end))).collect(),
            edges: edges.map(|&it| Before::of(host, it.into(), words::edge(host, it))).collect(),
            linking: LinkingEdges::new(span, host, &step.matching),
        }
    }

    pub fn finish(self, result: &Graph, step: &Step) -> Account {
        let mut lines = Lines::default();
        let [nodes, edges] = step.matching.images(&step.node_origins, &step.edge_origins);
        self.tell_nodes(result, step, &nodes, &mut lines);
        self.tell_edges(result, step, &edges, &mut lines);
        self.linking.tell(self.span, result, &step.comatch, &nodes, &mut lines);
        Account { heading: self.heading, lines: lines.sorted() }
    }

    fn tell_nodes(&self, result: &Graph, step: &Step, images: &[Vec<usize>], lines: &mut Lines) {
        let new_name = |image: usize| result.name(step.comatch.nodes[image]);
        for (original, images) in images.iter().enumerate() {
            let clone =
                |((image, polarity), count): ((usize, Option<Polarity>), u64)| match polarity {
                    Some(polarity) => {
                        format!("{} ({}{})", new_name(image), inheritance(polarity), times(count))
                    }
                    None => format!("{}{}", new_name(image), times(count)),
                };
            match images.len() {
                0 => lines.add(Deed::Deleted, || self.nodes[original].text.clone()),
                1 => {}
                _ => lines.add(Deed::Cloned, || {
                    let clones = counted(self.clones(original, images).into_iter());
                    format!(
                        "{} into {}",
                        self.names[original],
                        joined(clones.into_iter().map(clone).collect())
                    )
                }),
            }
        }
        for (&node, origins) in step.comatch.nodes.iter().zip(&step.node_origins) {
            let name = result.name(node);
            let Some(&first) = origins.first() else {
                lines.add(Deed::Added, || words::node(result, node));
                continue;
            };
            if origins.len() > 1 {
                let member = |(original, count): (usize, u64)| match &self.names[original] {
                    name if count > 1 => format!("{count} copies of {name}"),
                    name if images[original].len() > 1 => format!("a copy of {name}"),
                    name => name.to_string(),
                };
                let members = counted(origins.iter().copied()).into_iter().map(member).collect();
                lines.add(Deed::Merged, || format!("{} into {name}", joined(members)));
            }
            let namesake = origins.iter().copied().find(|&original| self.names[original] == name);
            self.nodes[namesake.unwrap_or(first)].compare(
                &name.to_string(),
                result,
                node.into(),
                lines,
            );
        }
    }

    /// The image of each copy of a node, with its marks if they are known.
    fn clones(&self, original: usize, images: &[usize]) -> Vec<(usize, Option<Polarity>)> {
        let Some(span) = self.span else { return images.iter().map(|&it| (it, None)).collect() };
        let copies = span.kept_nodes.iter().filter(|copy| copy.kept.original == original);
        copies.map(|copy| (copy.kept.image, Some(copy.polarity))).collect()
    }

    fn tell_edges(&self, result: &Graph, step: &Step, images: &[Vec<usize>], lines: &mut Lines) {
        let image = |&image: &usize| words::edge(result, step.comatch.edges[image]);
        let ends =
            |image: usize| result.ends(step.comatch.edges[image]).map(|end| result.name(end));
        for ((Before { text, .. }, old), images) in self.edges.iter().zip(&self.ends).zip(images) {
            match images.len() {
                0 => lines.add(Deed::Deleted, || text.clone()),
                // Which copy an `each` gave it to is news; a plain rule shows that itself.
                1 if self.span.is_none() && ends(images[0]) != *old => {
                    lines.add(Deed::Moved, || format!("{text}  to  {}", image(&images[0])));
                }
                1 => {}
                _ => lines.add(Deed::Cloned, || {
                    format!("{text} into {}", joined(images.iter().map(image).collect()))
                }),
            }
        }
        for (&edge, origins) in step.comatch.edges.iter().zip(&step.edge_origins) {
            let Some(&first) = origins.first() else {
                lines.add(Deed::Added, || words::edge(result, edge));
                continue;
            };
            if origins.len() > 1 {
                let members = origins.iter().map(|&it| self.edges[it].text.clone()).collect();
                lines.add(Deed::Merged, || {
                    format!("{} into {}", joined(members), words::edge(result, edge))
                });
            }
            let [source, target] = result.ends(edge).map(|end| result.name(end));
            self.edges[first].compare(&format!("{source} -> {target}"), result, edge.into(), lines);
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

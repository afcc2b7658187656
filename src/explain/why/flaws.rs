//! The flaws of a placement, in words.

use indexmap::IndexSet;

use super::lacks::{lookalike, named, spelled};
use super::placement::{Flaw, Placement, Setting, Written, written};
use crate::explain::words::{self, clipped, joined};
use crate::graph::{Item, Label, NodeId, Side};
use crate::rule::{Attribute, Element, Expr, Origin};
use crate::theory::{Bindings, NEVER, fits, reachable};

/// One thing that stops the match.
pub struct Obstacle {
    pub origin: Origin,
    pub text: String,
    pub help: Option<String>,
}

impl Obstacle {
    pub fn at(origin: &Origin, text: String) -> Obstacle {
        Obstacle { origin: origin.clone(), text, help: None }
    }

    pub fn helped(self, help: impl Into<Option<String>>) -> Obstacle {
        Obstacle { help: help.into(), ..self }
    }
}

const INJECTIVE: &str = "a match is injective: each item of `lhs` needs a host item of its own";

pub struct Flaws<'a> {
    pub setting: Setting<'a>,
    pub placement: &'a Placement,
}

impl Flaws<'_> {
    /// `None` for a flaw that only follows from another.
    pub fn tell(&self, flaw: Flaw) -> Option<Obstacle> {
        let (Setting { pattern, host, .. }, edges) = (self.setting, &self.placement.edges);
        Some(match flaw {
            Flaw::Missing(Element::Node(node)) => {
                let node = &pattern.nodes[node];
                Obstacle::at(&node.origin, format!("the host has no node left for {}", node.name))
            }
            Flaw::Missing(Element::Edge(edge)) => self.missing_edge(edge)?,
            Flaw::Shared(Element::Node(node)) => self.shared_node(node)?,
            Flaw::Shared(Element::Edge(edge)) => {
                let at = words::edge(host, edges[edge]?);
                let text = format!("this needs an edge of its own, and {at} is taken");
                Obstacle::at(&pattern.edges[edge].origin, text).helped(INJECTIVE.to_owned())
            }
            Flaw::Reversed(edge) => {
                let at = words::edge(host, edges[edge]?);
                let help = "the host was read as undirected, but `->` still follows each edge as the file wrote it; `<->` matches either way";
                Obstacle::at(
                    &pattern.edges[edge].origin,
                    format!("the host's edge goes the other way: {at}"),
                )
                .helped(host.header.undirected.then(|| help.to_owned()))
            }
            Flaw::Label(element) => self.label(element)?,
            Flaw::Attribute(element, index) => {
                self.attribute(self.item(element)?, &written(pattern, element).attributes[index])
            }
            Flaw::NoWalk(path) => self.no_walk(path)?,
        })
    }

    fn item(&self, element: Element) -> Option<Item> {
        match element {
            Element::Node(node) => self.placement.nodes[node].map(Item::from),
            Element::Edge(edge) => self.placement.edges[edge].map(Item::from),
        }
    }

    fn ends(&self, [source, target]: [usize; 2]) -> Option<[NodeId; 2]> {
        Some([self.placement.nodes[source]?, self.placement.nodes[target]?])
    }

    fn missing_edge(&self, edge: usize) -> Option<Obstacle> {
        let (host, wanted) = (self.setting.host, &self.setting.pattern.edges[edge]);
        let [source, target] = self.ends(wanted.ends)?;
        let is_like =
            |ends| ends == [source, target] || (wanted.is_undirected && ends == [target, source]);
        let is_used = self.placement.all_edges().into_iter().any(|edge| is_like(host.ends(edge)));
        let other = if is_used { "other " } else { "" };
        let span = self.span([source, target], wanted.is_undirected);
        Some(Obstacle::at(&wanted.origin, format!("there is no {other}edge {span}")))
    }

    /// `from x to y`, or `between x and y`.
    fn span(&self, ends: [NodeId; 2], is_undirected: bool) -> String {
        let [source, target] = ends.map(|end| self.setting.host.name(end));
        match is_undirected {
            true => format!("between {source} and {target}"),
            false => format!("from {source} to {target}"),
        }
    }

    fn shared_node(&self, node: usize) -> Option<Obstacle> {
        let (Setting { pattern, host, .. }, nodes) = (self.setting, &self.placement.nodes);
        let fellows = pattern.nodes.iter().zip(nodes).filter(|(_, at)| **at == nodes[node]);
        let names: Vec<String> = fellows.map(|(node, _)| node.name.clone()).collect();
        let all = if names.len() == 2 { "both" } else { "all" };
        let help = format!(
            "{INJECTIVE}, unless a line `{}` lets them coincide",
            clipped(names.join(" ~ "))
        );
        let text = format!("{} would {all} have to be {}", joined(names), host.name(nodes[node]?));
        Some(Obstacle::at(&pattern.nodes[node].origin, text).helped(help))
    }

    fn no_walk(&self, path: usize) -> Option<Obstacle> {
        let (host, path) = (self.setting.host, &self.setting.pattern.paths[path]);
        let [source, target] = self.ends(path.edge.ends)?;
        let mut reached = reachable(path, host, source, Side::Out, NEVER).ok()?;
        if path.may_be_empty {
            reached.shift_remove(&source);
        }
        let from = host.name(source);
        let ends = match reached.is_empty() {
            true if path.edge.is_undirected => format!("{from} has no such edge"),
            true => format!("no such edge leaves {from}"),
            false => {
                let names = reached.iter().map(|&node| host.name(node).to_string());
                format!("{from} reaches only {}", joined(names.collect()))
            }
        };
        let span = self.span([source, target], path.edge.is_undirected);
        Some(Obstacle::at(&path.edge.origin, format!("there is no such walk {span}: {ends}")))
    }

    fn label(&self, element: Element) -> Option<Obstacle> {
        let (Setting { pattern, host, .. }, item) = (self.setting, self.item(element)?);
        let Written { label: wanted, origin, .. } = written(pattern, element);
        let (wanted, subject) = (wanted?, words::subject(host, item));
        let has = match host.label(item) {
            Label::None => format!("{subject} has no label"),
            label => format!("{subject} is labelled {}", clipped(label)),
        };
        let mut obstacle = self.misfit(origin, has, wanted, host.label(item));
        if let (Element::Node(node), None) = (element, &obstacle.help)
            && let Some(at) = self.setting.constant(wanted).and_then(|label| named(host, label))
        {
            let (node, name) = (&pattern.nodes[node].name, Label::symbol(&host.name(at).text()));
            obstacle.help = Some(format!(
                "what follows the colon is a label; `where @name({node}) == {}` finds the node with that name",
                clipped(name)
            ));
        }
        Some(obstacle)
    }

    fn attribute(&self, item: Item, wanted: &Attribute) -> Obstacle {
        let (host, Attribute { key, value, origin }) = (self.setting.host, wanted);
        let (subject, found) =
            (words::subject(host, item), host.attributes(item).label(key.as_str()));
        if found.is_none() {
            let is_unseen = host.attributes(item).get(key.as_str()).is_some();
            let help = "its file has a value there that is no label, such as null or a list, and rules do not see those";
            return Obstacle::at(origin, format!("{subject} has no attribute {key}"))
                .helped(is_unseen.then(|| help.to_owned()));
        }
        self.misfit(origin, format!("{subject} has {key}: {}", clipped(&found)), value, &found)
    }

    /// Goes on from `has`, which says what was found, to why that will not do.
    fn misfit(&self, origin: &Origin, has: String, wanted: &Expr, found: &Label) -> Obstacle {
        if fits(wanted, found, &mut Bindings::of(self.setting.arguments)) {
            let mut bound = IndexSet::new();
            wanted.walk(&mut |part| {
                if let Expr::Variable(variable) = part
                    && let Some(value) = self.placement.bindings.get(variable.slot)
                {
                    bound.insert(format!("?{} is {}", variable.name.as_str(), clipped(value)));
                }
            });
            let text = format!("{has}, but {} elsewhere", joined(bound.into_iter().collect()));
            let help = "a variable that is used twice demands equal labels";
            return Obstacle::at(origin, text).helped(help.to_owned());
        }
        let spelled = spelled(self.setting, wanted);
        match self.setting.constant(wanted) {
            Some(Label::None) => {
                Obstacle::at(origin, format!("{has}, and `()` demands that it has none"))
            }
            Some(label) => Obstacle::at(origin, format!("{has}, not {spelled}"))
                .helped(lookalike(label, found)),
            None => Obstacle::at(origin, format!("{has}, which does not fit {spelled}")),
        }
    }
}

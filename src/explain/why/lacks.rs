//! What the host lacks altogether, and what may have been meant instead.

use indexmap::IndexSet;

use super::placement::{Flaw, Setting, written};
use crate::diagnostic::closest;
use crate::explain::words::{self, clipped, joined};
use crate::graph::{Graph, Item, Label, Name, NodeId, Symbol};
use crate::rule::{Element, Expr};
use crate::syntax::spelling::Spelled;

/// The most labels that one note lists.
const MOST: usize = 6;
/// Among so many items of the host, something like what is missing is looked for.
const MOST_COMPARED: usize = 20_000;

/// A note on each thing that no placement could have had.
pub fn lacks(setting: Setting, hopeless: &[Element], flaws: &[Flaw]) -> Vec<String> {
    let Setting { pattern, host, .. } = setting;
    let (needed, count) = (pattern.nodes.len(), host.node_count());
    if count == 0 {
        return (needed > 0).then(|| "the host is empty".into()).into_iter().collect();
    }
    let too_few = (count < needed && pattern.overlaps.is_empty())
        .then(|| format!("`lhs` needs {needed} different nodes, and the host has {count}"));
    let mut notes: IndexSet<String> = too_few.into_iter().collect();
    for are_nodes in [true, false] {
        let elements = hopeless.iter().filter(|it| matches!(it, Element::Node(_)) == are_nodes);
        let wanted: Vec<_> =
            elements.filter_map(|&it| Some((it, written(pattern, it).label?))).collect();
        let Some(&(element, first)) = wanted.first() else { continue };
        let spelled: IndexSet<String> = wanted.iter().map(|(_, it)| spelled(setting, it)).collect();
        let spelled = spelled.into_iter().take(MOST).collect::<Vec<_>>().join(" or ");
        let meant = setting.constant(first).and_then(|label| meant(setting, element, label));
        let (kind, meant) = (kind(element), meant.unwrap_or_default());
        notes.insert(format!("no {kind} of the host is labelled {spelled}{meant}"));
    }
    for flaw in flaws {
        match *flaw {
            Flaw::Attribute(element, index) => {
                notes.extend(lacking_key(
                    host,
                    element,
                    &written(pattern, element).attributes[index].key,
                ));
            }
            Flaw::NoWalk(path) => {
                let (edge, element) = (&pattern.paths[path].edge, Element::Edge(0));
                notes.extend(
                    edge.attributes.iter().filter_map(|it| lacking_key(host, element, &it.key)),
                );
                if let Some(wanted) = edge.label.as_ref().and_then(|it| setting.constant(it))
                    && items(host, element).all(|item| host.label(item) != wanted)
                {
                    let meant = meant(setting, element, wanted).unwrap_or_default();
                    notes.insert(format!(
                        "no edge of the host is labelled {}{meant}",
                        clipped(wanted)
                    ));
                }
            }
            Flaw::Missing(_) | Flaw::Shared(_) | Flaw::Label(_) | Flaw::Reversed(_) => {}
        }
    }
    notes.into_iter().take(MOST).collect()
}

/// A label of a pattern, with a parameter as its value.
pub fn spelled(setting: Setting, wanted: &Expr) -> String {
    match setting.constant(wanted) {
        Some(label) => clipped(label),
        None => clipped(Spelled::label(wanted, setting.pattern)),
    }
}

fn kind(element: Element) -> &'static str {
    match element {
        Element::Node(_) => "node",
        Element::Edge(_) => "edge",
    }
}

/// The host's nodes, or its edges: whichever the element could lie on.
fn items(host: &Graph, like: Element) -> impl Iterator<Item = Item> + Clone {
    let are_nodes = matches!(like, Element::Node(_));
    let nodes = host.nodes().map(Item::from).take_while(move |_| are_nodes);
    nodes.chain(host.edges().map(Item::from).take_while(move |_| !are_nodes))
}

/// The node that has this label for its name.
pub fn named(host: &Graph, label: &Label) -> Option<NodeId> {
    host.find(&Name::new(&text(label)))
}

/// The key under which an item has this value.
fn key_of(host: &Graph, item: Item, value: &Label) -> Option<Symbol> {
    let mut all = host.attributes(item).labels();
    all.find(|(_, found)| **found == *value).map(|(key, _)| Symbol::new(key))
}

/// The node that a label which none has was most likely meant to pick out.
pub fn likeliest_node(host: &Graph, wanted: &Label) -> Option<NodeId> {
    let some = || host.nodes().take(MOST_COMPARED);
    (some().find(|&node| lookalike(wanted, host.node_label(node)).is_some()))
        .or_else(|| named(host, wanted))
        .or_else(|| some().find(|&node| key_of(host, node.into(), wanted).is_some()))
}

/// The end of a note on a label that is nowhere: what the host has instead.
fn meant(setting: Setting, element: Element, wanted: &Label) -> Option<String> {
    let (host, shown) = (setting.host, clipped(wanted));
    let mut some = items(host, element).take(MOST_COMPARED);
    let labels: IndexSet<&Label> = some.clone().map(|item| host.label(item)).collect();
    let alike = labels.iter().find_map(|&label| Some((label, lookalike(wanted, label)?)));
    if let Some((label, difference)) = alike {
        return Some(format!(", but it has {}: {difference}", clipped(label)));
    }
    if matches!(element, Element::Node(_)) && named(host, wanted).is_some() {
        return Some(", but one is named so".into());
    }
    if let Some((item, key)) = some.find_map(|item| Some((item, key_of(host, item, wanted)?))) {
        let demand = match element {
            Element::Node(node) => {
                format!("{} {{{key}: {shown}}}", setting.pattern.nodes[node].name)
            }
            Element::Edge(_) => format!("-{{{key}: {shown}}}->"),
        };
        let item = words::subject(host, item);
        return Some(format!(", but {item} has that as an attribute, which `{demand}` finds"));
    }
    let meant = closest(symbol(wanted)?, labels.into_iter().filter_map(symbol))?;
    Some(format!("; did you mean {}?", Label::symbol(meant)))
}

/// A note on a key that no item of a kind has.
fn lacking_key(host: &Graph, element: Element, key: &Symbol) -> Option<String> {
    let has_key = |item| !host.attributes(item).label(key.as_str()).is_none();
    if items(host, element).any(has_key) {
        return None;
    }
    let kind = kind(element);
    let some = items(host, element).take(MOST_COMPARED);
    let keys: IndexSet<&str> =
        some.flat_map(|item| host.attributes(item).labels().map(|(key, _)| &**key)).collect();
    let advice = match (closest(key.as_str(), keys.iter().copied()), key.as_str(), element) {
        (Some(meant), ..) => format!("did you mean {}?", Symbol::new(meant)),
        (_, "id" | "name", Element::Node(_)) => {
            "a node's name is no attribute, and `@name` gives it".into()
        }
        (_, "label", _) => "a label is no attribute, and stands before the braces".into(),
        _ if keys.is_empty() => format!("its {kind}s have no attributes"),
        _ => format!(
            "its {kind}s have {}",
            joined(keys.iter().map(|key| clipped(Symbol::new(key))).collect())
        ),
    };
    Some(format!("no {kind} of the host has the attribute {key}; {advice}"))
}

fn symbol(label: &Label) -> Option<&str> {
    if let Label::Symbol(symbol) = label { Some(symbol.as_str()) } else { None }
}

fn text(label: &Label) -> String {
    symbol(label).map_or_else(|| label.to_string(), str::to_owned)
}

/// Help for two labels that are easily taken for one.
pub fn lookalike(wanted: &Label, found: &Label) -> Option<String> {
    let help = match (wanted, found) {
        (Label::Int(whole), Label::Decimal(real)) | (Label::Decimal(real), Label::Int(whole))
            if *whole as f64 == real.value() =>
        {
            "as labels, an integer and a decimal differ; `where ?x == …` compares numbers by value"
        }
        _ if wanted == found => return None,
        _ if text(wanted) == text(found) => "text in quotes is a symbol, whatever it looks like",
        _ if text(wanted).trim().to_lowercase() == text(found).trim().to_lowercase() => {
            "case and spaces matter in a label"
        }
        _ => return None,
    };
    Some(help.into())
}

//! What a step did, in a few sentences.

use indexmap::{IndexMap, IndexSet};

use super::recording::{Content, Step};
use super::scene::Scene;
use crate::draw::text::{self, counted, grouped};
use crate::graph::{Label, NodeId, Symbol};
use crate::rule::Rule;

/// `grow`, `paint(red)`, `all (born | die)`.
pub fn called(step: &Step, rules: &[Rule]) -> String {
    let call = |(rule, arguments): &(usize, Vec<Label>)| {
        let arguments: Vec<String> = arguments.iter().map(|it| short(text::bounded(it))).collect();
        let name = &rules[*rule].name;
        if arguments.is_empty() {
            name.clone()
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    };
    let calls: Vec<String> = step.calls.iter().map(call).collect();
    match (&calls[..], step.part_count) {
        ([call], 1) => call.clone(),
        ([call], _) => format!("all {call}"),
        _ => format!("all ({})", calls.join(" | ")),
    }
}

fn short(text: String) -> String {
    text::shortened(&text, 1.0, 16.0)
}

/// `Deleted n, q. Merged m, p into m. 3 edges fewer.`
pub fn describe([before, after]: [&Scene; 2], step: &Step) -> String {
    let name = |scene: &Scene, node: NodeId| {
        scene.nodes.get(&node).map_or("…".to_owned(), |(name, _)| short(text::of_name(name)))
    };
    let taken = &step.taken;
    let old = |node: usize| name(before, taken.matching.nodes[node]);
    let new = |node: usize| name(after, taken.comatch.nodes[node]);
    let ([images, _], origins) =
        (taken.matching.images(&taken.node_origins, &taken.edge_origins), &taken.node_origins);

    let mut sentences = Vec::new();
    if step.part_count > 1 {
        sentences.push(format!("At {} matches.", grouped(step.part_count as u64)));
    }
    let deleted = (0..images.len()).filter(|&node| images[node].is_empty());
    sentences.extend(listed(deleted.map(old)).map(|names| format!("Deleted {names}.")));
    for (node, images) in images.iter().enumerate().filter(|(_, images)| images.len() > 1) {
        let images =
            listed(tally(images.iter().copied()).into_iter().map(|(image, count)| match count {
                1 => new(image),
                _ => format!("{} ×{count}", new(image)),
            }));
        sentences.extend(images.map(|images| format!("Cloned {} into {images}.", old(node))));
    }
    for (node, origins) in origins.iter().enumerate() {
        let originals = tally(origins.iter().copied());
        if originals.len() > 1 {
            let originals = listed(originals.into_keys().map(old));
            sentences.extend(originals.map(|all| format!("Merged {all} into {}.", new(node))));
        }
    }
    let added = (0..origins.len()).filter(|&node| origins[node].is_empty());
    sentences.extend(listed(added.map(new)).map(|names| format!("Added {names}.")));
    for (name, content) in taken.comatch.nodes.iter().filter_map(|node| after.nodes.get(node)) {
        if let Some((_, was)) = before.nodes.values().find(|(other, _)| other == name) {
            sentences.extend(differences(&short(text::of_name(name)), was, content));
        }
    }
    for (edge, origins) in taken.comatch.edges.iter().zip(&taken.edge_origins) {
        let was = origins.first().and_then(|&first| before.edges.get(&taken.matching.edges[first]));
        if let Some(((_, was), (ends, content))) = was.zip(after.edges.get(edge)) {
            let [source, target] = ends.map(|end| name(after, end));
            sentences.extend(differences(&format!("{source} → {target}"), was, content));
        }
    }
    if sentences.len() > 8 {
        sentences.truncate(7);
        sentences.push("…".to_owned());
    }
    let (was, is) = (before.whole.edges, after.whole.edges);
    if was != is {
        let edges = counted(was.abs_diff(is) as u64, "edge");
        sentences.push(format!("{edges} {}.", if is > was { "more" } else { "fewer" }));
    }
    sentences.join(" ")
}

/// A sentence for its label, and for each attribute, that has changed.
fn differences(item: &str, was: &Content, is: &Content) -> Vec<String> {
    let spelled = |label: &Label| short(text::bounded(label));
    let mut sentences = Vec::new();
    if was.label != is.label {
        sentences.push(format!(
            "Relabelled {item} from {} to {}.",
            spelled(&was.label),
            spelled(&is.label)
        ));
    }
    let rows = [was, is].map(|content| content.attributes.as_deref());
    let keys: IndexSet<_> =
        rows.iter().flatten().flat_map(|row| row.iter()).map(|(key, _)| key).collect();
    for key in keys {
        let [old, new] =
            rows.map(|row| row.and_then(|row| row.get(key)).map_or(Label::None, |it| it.label()));
        let key = short(text::bounded(Symbol::new(key)));
        match new {
            _ if new == old => {}
            Label::None => sentences.push(format!("Removed {key} from {item}.")),
            _ => sentences.push(format!("Set {key} of {item} to {}.", spelled(&new))),
        }
    }
    sentences
}

/// How often each item occurs, in the order of first occurrence.
fn tally(items: impl Iterator<Item = usize>) -> IndexMap<usize, usize> {
    let mut counts = IndexMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// `a, b, c`, or `None` for no names.
fn listed(mut names: impl Iterator<Item = String>) -> Option<String> {
    let first = names.by_ref().take(8).reduce(|all, name| format!("{all}, {name}"))?;
    match names.count() {
        0 => Some(first),
        more => Some(format!("{first} and {more} more")),
    }
}

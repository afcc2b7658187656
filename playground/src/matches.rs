//! The matches of a rule, or why it has none.

use psq::{Diagnostic, Graph, Options, Script};
use serde_json::{Value, json};

use crate::files::SCRIPT;
use crate::offsets::Offsets;
use crate::request::Answer;

const MOST_LISTED: usize = 200;
/// In a graph with more nodes than this, only the chosen rule is searched for.
const MOST_SURVEYED: usize = 500;

pub fn list(script: &Script, text: &str, call: &str, graph: &Graph, options: &Options) -> Answer {
    let rule = script.rule(call)?;
    let found = rule.matches(graph, MOST_LISTED, options)?;
    let why = if found.is_empty() { rule.why(graph, options)?.obstacles() } else { None };
    let matches = found.iter().map(|it| {
        let nodes: Value = it.nodes().map(|(_, node)| node.index()).collect();
        let edges: Value = it.edges().map(|(_, edge)| edge.index()).collect();
        json!({ "text": it.to_string(), "nodes": nodes, "edges": edges })
    });
    let has_match = |name: &&str| {
        script
            .rule(name)
            .and_then(|rule| rule.matches(graph, 1, options))
            .is_ok_and(|it| !it.is_empty())
    };
    let surveyed = script.rule_names().filter(|_| graph.node_count() <= MOST_SURVEYED);
    Ok(json!({
        "matches": matches.collect::<Value>(),
        "hasMore": !found.is_complete(),
        "why": why.map(|why| obstacles(&why, text)),
        "enabled": surveyed.filter(has_match).collect::<Value>(),
    }))
}

fn obstacles(why: &Diagnostic, text: &str) -> Value {
    let offsets = Offsets::of(text);
    let obstacles = why.places().map(|(place, reason)| {
        let range = (place.file() == SCRIPT).then(|| offsets.placed(place.range(), json!({})));
        json!({ "source": place.text(), "range": range, "reason": reason })
    });
    let notes: Value = why.notes().chain(why.advice()).collect();
    json!({ "nearest": why.to_string(), "obstacles": obstacles.collect::<Value>(), "notes": notes })
}

//! Choosing a match by the names of its nodes, as `--at` does.

use crate::diagnostic::{Code, Problem, closest};
use crate::graph::{Graph, Name, NodeId};
use crate::rule::Rule;

/// Nodes of L, each with the host node that it must match.
pub type Pins = Vec<(usize, NodeId)>;

/// Reads `m=x, n="New York"`. A name is bare, or a string as in a script.
pub fn parse_pins(text: &str, rule: &Rule, host: &Graph) -> Result<Pins, Problem> {
    let mut pins = Pins::new();
    for pair in split_outside_strings(text).into_iter().filter(|pair| !pair.trim().is_empty()) {
        let Some((node, at)) = pair.split_once('=') else {
            let message = format!("`{}` does not say which node goes where", pair.trim());
            let help = "write a node of `lhs`, `=` and a node of the host, as in `m=x,n=y`";
            return Err(Problem::error(Code::Usage, message).with_help(help));
        };
        let pin = (node_of_lhs(node.trim(), rule)?, node_of_host(at.trim(), host)?);
        if pins.iter().any(|other| other.0 == pin.0 && other.1 != pin.1) {
            let message = format!("`{}` is placed on two nodes", node.trim());
            return Err(Problem::error(Code::Usage, message).with_help("name each node once"));
        }
        pins.push(pin);
    }
    Ok(pins)
}

fn split_outside_strings(text: &str) -> Vec<&str> {
    let (mut is_inside, mut is_escaped) = (false, false);
    let separates = |c: char| {
        is_inside ^= c == '"' && !is_escaped;
        is_escaped = is_inside && c == '\\' && !is_escaped;
        c == ',' && !is_inside
    };
    text.split(separates).collect()
}

fn node_of_lhs(name: &str, rule: &Rule) -> Result<usize, Problem> {
    let names = || rule.span.lhs.nodes.iter().map(|node| node.name.as_str());
    names().position(|other| Name::new(other) == Name::new(name)).ok_or_else(|| {
        let message = format!("the `lhs` of `{}` has no node `{name}`", rule.name);
        let listed: Vec<String> = names().map(|name| format!("`{name}`")).collect();
        let help = match listed.is_empty() {
            true => "it has no nodes, and just one match".to_owned(),
            false => format!("its nodes are {}", listed.join(", ")),
        };
        Problem::error(Code::UnknownName, message).with_help(help)
    })
}

fn node_of_host(text: &str, host: &Graph) -> Result<NodeId, Problem> {
    let bare = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    // A name with escapes is known by the way it is printed.
    let spelled = || host.nodes().find(|&node| host.name(node).to_string() == text);
    let found = match bare != text && bare.contains('\\') {
        true => spelled(),
        false => host.find(&Name::new(bare)),
    };
    found.ok_or_else(|| {
        let names: Vec<String> =
            host.nodes().take(10_000).map(|node| host.name(node).text()).collect();
        let help = match closest(bare, names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{}`?", Name::new(meant)),
            None => "`psq matches` lists the matches in the form that `--at` takes".to_owned(),
        };
        Problem::error(Code::UnknownName, format!("the host has no node `{text}`")).with_help(help)
    })
}

//! The text between the braces of a rule's block.

use unicode_width::UnicodeWidthStr;

/// A chain that has grown this long is not continued.
const CHAIN_WIDTH: usize = 60;

pub struct Mention {
    pub name: String,
    /// What follows the name the first time: marks, further names, a label.
    pub details: String,
}

/// Chains that read back as these nodes and arrows, in this order. The first `known` nodes are those
/// of another block, and are mentioned only where there is something to say.
pub fn chains(nodes: &[Mention], known: usize, edges: &[([usize; 2], String)]) -> Vec<String> {
    let mut mentioned = vec![false; nodes.len()];
    let mut mention = |node: usize| {
        let Mention { name, details } = &nodes[node];
        let is_first = !std::mem::replace(&mut mentioned[node], true);
        format!("{name}{}", if is_first { details } else { "" })
    };
    let mut chains: Vec<String> = Vec::new();
    let (mut next, mut last) = (known, None);
    for &([source, target], ref arrow) in edges {
        // Nodes are numbered as they are first mentioned, so none may come before its turn.
        while source > next || target > next + usize::from(source == next) {
            chains.push(mention(next));
            last = Some(next);
            next += 1;
        }
        next = next.max(source + 1).max(target + 1);
        let open = chains.pop_if(|chain| last == Some(source) && chain.width() < CHAIN_WIDTH);
        let start = open.unwrap_or_else(|| mention(source));
        chains.push(format!("{start} {arrow} {}", mention(target)));
        last = Some(target);
    }
    let rest = (0..nodes.len()).filter(|&node| node >= known || !nodes[node].details.is_empty());
    let rest = rest.filter(|&node| !mentioned[node]).map(|node| &nodes[node]);
    chains.extend(rest.map(|Mention { name, details }| format!("{name}{details}")));
    chains
}

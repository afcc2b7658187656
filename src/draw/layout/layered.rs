//! Placing nodes in layers, so that edges point down (Sugiyama's method).

use super::layers::{ABOVE, BELOW, Layers};
use super::net::{Net, Placement};
use super::{columns, ordering};
use crate::draw::geometry::{Point, point};

/// Beyond this many slots, or about six for each node, a graph has too many long edges to read well in layers.
const MAX_SLOTS: usize = 4_000;

pub fn place(net: &Net) -> Option<Placement> {
    let (order, arcs) = acyclic(net);
    let ranks = rank(&order, &arcs);
    let gap_count: usize = arcs.iter().map(|&[top, bottom]| ranks[bottom] - ranks[top] - 1).sum();
    let slot_count = net.len() + gap_count;
    if slot_count > MAX_SLOTS.min(40 + 6 * net.len()) {
        return None;
    }
    let mut layers = Layers {
        rows: vec![Vec::new(); ranks.iter().max()? + 1],
        ranks,
        adjacent: [vec![Vec::new(); slot_count], vec![Vec::new(); slot_count]],
        widths: net.rooms.iter().map(|room| room.x + net.edge_length() / 2.0).collect(),
        node_count: net.len(),
    };
    let mut chains = Vec::new();
    for (&[top, bottom], tie) in arcs.iter().zip(&net.ties) {
        let mut chain = vec![top];
        for rank in layers.ranks[top] + 1..layers.ranks[bottom] {
            chain.push(layers.ranks.len());
            layers.ranks.push(rank);
            layers.widths.push(tie.breadth.x + 16.0);
        }
        chain.push(bottom);
        for pair in chain.windows(2) {
            layers.adjacent[BELOW][pair[0]].push(pair[1]);
            layers.adjacent[ABOVE][pair[1]].push(pair[0]);
        }
        chains.push(chain);
    }
    // Ties that fan out from one node are only half as far apart in the middle as at their ends.
    for (chain, tie) in chains.iter().zip(&net.ties).filter(|(chain, _)| chain.len() == 2) {
        for side in [ABOVE, BELOW] {
            let fans = layers.adjacent[1 - side][chain[side]].len() > 1;
            let width = &mut layers.widths[chain[1 - side]];
            *width = width.max(tie.breadth.x * if fans { 1.8 } else { 1.0 });
        }
    }
    ordering::order(&mut layers);
    let xs = columns::assign(&layers);
    let ys = heights(net, &layers, &chains, &xs);
    let at = |slot: usize| point(xs[slot], ys[layers.ranks[slot]]);
    let long = arcs.iter().zip(&chains).filter(|(_, chain)| chain.len() > 2);
    let inner = |chain: &[usize]| chain[1..chain.len() - 1].iter().map(|&gap| at(gap)).collect();
    Some(Placement {
        centres: (0..net.len()).map(at).collect(),
        gaps: long.map(|(&ends, chain)| (ends, inner(chain))).collect(),
        layered: true,
    })
}

/// The nodes from top to bottom, and each tie from its upper end to its lower one. Only the ties
/// that close a cycle in a search from the sources point up.
fn acyclic(net: &Net) -> (Vec<usize>, Vec<[usize; 2]>) {
    let mut targets = vec![Vec::new(); net.len()];
    let mut is_target = vec![false; net.len()];
    for tie in &net.ties {
        targets[tie.ends[0]].push(tie.ends[1]);
        is_target[tie.ends[1]] = true;
    }
    let mut seen = vec![false; net.len()];
    let mut order = Vec::new();
    for root in (0..net.len()).filter(|&node| !is_target[node]).chain(0..net.len()) {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut stack = vec![(root, targets[root].iter())];
        while let Some((node, rest)) = stack.last_mut() {
            if let Some(&next) = rest.find(|&&next| !seen[next]) {
                seen[next] = true;
                stack.push((next, targets[next].iter()));
            } else {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order.reverse();
    let mut places = vec![0; net.len()];
    for (place, &node) in order.iter().enumerate() {
        places[node] = place;
    }
    let downward = |[a, b]: [usize; 2]| if places[a] < places[b] { [a, b] } else { [b, a] };
    (order, net.ties.iter().map(|tie| downward(tie.ends)).collect())
}

/// Each node goes as high as it can, and then down again where that shortens its edges in all.
fn rank(order: &[usize], arcs: &[[usize; 2]]) -> Vec<usize> {
    let mut below = vec![Vec::new(); order.len()];
    let mut above = vec![0; order.len()];
    for &[top, bottom] in arcs {
        below[top].push(bottom);
        above[bottom] += 1;
    }
    let mut ranks = vec![0; order.len()];
    for &node in order {
        for &next in &below[node] {
            ranks[next] = ranks[next].max(ranks[node] + 1);
        }
    }
    for &node in order.iter().rev().filter(|&&node| below[node].len() >= above[node]) {
        if let Some(highest) = below[node].iter().map(|&next| ranks[next]).min() {
            ranks[node] = highest - 1;
        }
    }
    ranks
}

/// The middle of each layer. Layers part further for labels, parallel edges and shallow slopes.
fn heights(net: &Net, layers: &Layers, chains: &[Vec<usize>], xs: &[f64]) -> Vec<f64> {
    let mut rooms = vec![Point::ZERO; layers.rows.len()];
    for (&room, &rank) in net.rooms.iter().zip(&layers.ranks) {
        rooms[rank] = rooms[rank].max(room);
    }
    let mut gaps = vec![0.0_f64; layers.rows.len()];
    for (chain, tie) in chains.iter().zip(&net.ties) {
        let fan = if tie.lanes > 1 { 0.6 * tie.breadth.x } else { 0.0 };
        let length = 0.9 * net.edge_length() + fan.max(1.3 * tie.label.y);
        for pair in chain.windows(2) {
            let slope = (0.3 * (xs[pair[0]] - xs[pair[1]]).abs()).min(220.0);
            let gap = &mut gaps[layers.ranks[pair[0]]];
            *gap = gap.max(length).max(slope);
        }
    }
    let mut top = 0.0;
    let middle = |(room, gap): (&Point, f64)| {
        let middle = top + room.y / 2.0;
        top += room.y + gap;
        middle
    };
    rooms.iter().zip(gaps).map(middle).collect()
}

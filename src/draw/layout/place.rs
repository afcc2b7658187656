//! Choosing a method for each connected component, and packing the components together.

use super::net::{Net, Placement, Tie};
use super::skeleton::Setting;
use super::{layered, stress, trees};
use crate::draw::geometry::{Point, Rect, point};

pub fn place(net: &Net) -> Placement {
    let mut parts: Vec<(Vec<usize>, Placement, Rect)> = components(net)
        .into_iter()
        .map(|(nodes, part)| {
            let placement = place_connected(&part);
            let bounds = part.bounds(&placement);
            (nodes, placement, bounds)
        })
        .collect();
    parts.sort_by_key(|(nodes, ..)| std::cmp::Reverse(nodes.len()));
    let sizes: Vec<Point> = parts.iter().map(|(.., bounds)| bounds.size()).collect();
    let corners = shelve(&sizes, net);
    let mut whole = Placement::of(vec![Point::ZERO; net.len()]);
    for ((nodes, mut placement, bounds), corner) in parts.into_iter().zip(corners) {
        placement.transform(|point| point - bounds.min + corner);
        whole.absorb(placement, &nodes);
    }
    whole
}

fn place_connected(net: &Net) -> Placement {
    if net.len() == 1 {
        return Placement::of(vec![Point::ZERO]);
    }
    let cycles = net.ties.len() + 1 - net.len();
    if cycles == 0 {
        return trees::place(net);
    }
    let free = stress::place(net);
    if net.len() == 3 || 5 * cyclic_core(net) >= 3 * net.len() {
        return free;
    }
    // A grid or a triangulation has a shape of its own, which layers would hide.
    let free_flaws = net.flaws(&free);
    let is_mesh = cycles >= 4 && 4 * cycles >= net.len() && free_flaws <= cycles as f64 / 50.0;
    if is_mesh {
        return free;
    }
    match layered::place(net) {
        Some(layers) if net.flaws(&layers) <= 1.5 * free_flaws + 2.0 => layers,
        _ => free,
    }
}

/// How many nodes are left once sources and sinks have been peeled off again and again.
fn cyclic_core(net: &Net) -> usize {
    let mut left = vec![true; net.len()];
    loop {
        let mut sides = vec![[false; 2]; net.len()];
        for tie in net.ties.iter().filter(|tie| tie.ends.iter().all(|&end| left[end])) {
            for (side, end) in tie.ends.into_iter().enumerate() {
                sides[end][side] = true;
                sides[end][1 - side] |= tie.two_way;
            }
        }
        let next: Vec<bool> = sides.iter().map(|sides| *sides == [true; 2]).collect();
        if next == left {
            return left.iter().filter(|&&left| left).count();
        }
        left = next;
    }
}

/// Each connected component, with the indices that its nodes have in the whole.
fn components(net: &Net) -> Vec<(Vec<usize>, Net)> {
    let neighbours = net.neighbours();
    let mut homes: Vec<Option<(usize, usize)>> = vec![None; net.len()];
    let mut parts = Vec::new();
    for start in 0..net.len() {
        if homes[start].is_some() {
            continue;
        }
        let mut nodes = Vec::new();
        let mut stack = vec![start];
        while let Some(node) = stack.pop() {
            if homes[node].replace((0, 0)).is_none() {
                nodes.push(node);
                stack.extend(neighbours[node].iter().map(|&(other, _)| other));
            }
        }
        nodes.sort_unstable();
        for (index, &node) in nodes.iter().enumerate() {
            homes[node] = Some((parts.len(), index));
        }
        let rooms = nodes.iter().map(|&node| net.rooms[node]).collect();
        parts.push((nodes, Net { rooms, ties: Vec::new(), setting: net.setting }));
    }
    for tie in &net.ties {
        let [(part, a), (_, b)] = tie.ends.map(|end| homes[end].expect("every node has a home"));
        parts[part].1.ties.push(Tie { ends: [a, b], ..*tie });
    }
    parts
}

/// The top left corners of boxes that are set in rows, each centred in the height of its row.
fn shelve(sizes: &[Point], net: &Net) -> Vec<Point> {
    let gap = 0.65 * net.edge_length();
    let area: f64 = sizes.iter().map(|size| (size.x + gap) * (size.y + gap)).sum();
    let (aspect, least) = match net.setting {
        Setting::Alone => (2.2, 420.0),
        Setting::Panel => (1.5, 170.0),
        Setting::Thumbnail => (1.6, 60.0),
    };
    let limit = sizes.iter().map(|size| size.x).fold((area * aspect).sqrt().max(least), f64::max);
    let mut corners = Vec::new();
    let mut top = 0.0;
    while corners.len() < sizes.len() {
        let rest = &sizes[corners.len()..];
        let mut right = 0.0;
        let mut lefts = Vec::new();
        for size in rest {
            if right + size.x > limit {
                break;
            }
            lefts.push(right);
            right += size.x + gap;
        }
        let height = rest[..lefts.len()].iter().map(|size| size.y).fold(0.0, f64::max);
        corners.extend(
            lefts.iter().zip(rest).map(|(&x, size)| point(x, top + (height - size.y) / 2.0)),
        );
        top += height + gap;
    }
    corners
}

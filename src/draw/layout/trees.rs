//! Placing a component that has no cycle, whichever way its edges point.

use super::net::{Net, Placement};
use super::skeleton::Setting;
use super::{layered, stress};
use crate::draw::geometry::{Point, point};

pub fn place(net: &Net) -> Placement {
    let neighbours = net.neighbours();
    let is_path = neighbours.iter().all(|others| others.len() <= 2);
    let sources = |node: usize| {
        neighbours[node].iter().filter(|&&(_, tie)| net.ties[tie].ends[0] == node).count()
    };
    // `f(a, b)` is a path too, but reads as a tree.
    let is_list = is_path
        && (net.len() > 7
            || net.ties.iter().all(|tie| tie.two_way)
            || (0..net.len()).all(|node| neighbours[node].len() == 1 || sources(node) == 1));
    if is_list && (net.setting != Setting::Panel || net.len() > 4) {
        let ends = || (0..net.len()).filter(|&node| neighbours[node].len() == 1);
        let head = ends().find(|&node| sources(node) == 1).or(ends().next());
        return snake(net, &Tree::from(head.unwrap_or(0), &neighbours).order);
    }
    let fits = |layers: &Placement| {
        let size = net.bounds(layers).size();
        let has_hub = neighbours.iter().any(|others| others.len() > 12);
        let aspect = if has_hub || size.x > 2000.0 { 3.0 } else { 6.0 };
        size.x < (aspect * size.y).max(700.0)
    };
    if let Some(layers) = layered::place(net).filter(fits) {
        return layers;
    }
    let rings = radial(net, &neighbours);
    if net.bounds(&rings).size().x < 4000.0 { rings } else { stress::place(net) }
}

/// A list, in rows that run left to right and back again.
fn snake(net: &Net, order: &[usize]) -> Placement {
    let room = net.rooms.iter().fold(Point::ZERO, |size, &room| size.max(room));
    let edge = net.ties.iter().fold(Point::ZERO, |size, tie| {
        let fan = if tie.lanes > 1 { tie.breadth } else { Point::ZERO };
        size.max(point(tie.label.x.max(fan.y * 0.8), tie.label.y.max(fan.y).max(fan.x * 0.5)))
    });
    let gap = edge + point(1.0, 1.0) * net.edge_length();
    let pitch = room + gap;
    let least = if net.setting == Setting::Alone { 900.0 } else { 8.0 * net.edge_length() };
    let width = (2.0 * pitch.x * pitch.y * order.len() as f64).sqrt().max(least);
    let rows = order.len().div_ceil(((width / pitch.x) as usize).max(2));
    let columns = order.len().div_ceil(rows);
    let cell = |index: usize| {
        let (row, column) = (index / columns, index % columns);
        (row, if row % 2 == 0 { column } else { columns - 1 - column })
    };
    let mut widths = vec![0.0_f64; columns];
    for (index, &node) in order.iter().enumerate() {
        widths[cell(index).1] = widths[cell(index).1].max(net.rooms[node].x);
    }
    let mut centres = vec![Point::ZERO; net.len()];
    for (index, &node) in order.iter().enumerate() {
        let (row, column) = cell(index);
        let left: f64 = widths[..column].iter().map(|width| width + gap.x).sum();
        centres[node] = point(left + widths[column] / 2.0, row as f64 * pitch.y);
    }
    Placement::of(centres)
}

/// Rings around the middle of the tree, each subtree in a wedge as wide as it has leaves.
fn radial(net: &Net, neighbours: &[Vec<(usize, usize)>]) -> Placement {
    let farthest = |from: usize| Tree::from(from, neighbours).order[net.len() - 1];
    let diameter = Tree::from(farthest(0), neighbours);
    let mut middle = diameter.order[net.len() - 1];
    for _ in 0..diameter.depths[middle] / 2 {
        middle = diameter.parents[middle];
    }
    let Tree { order, parents, depths } = Tree::from(middle, neighbours);

    let mut leaves = vec![0.0_f64; net.len()];
    for &node in order[1..].iter().rev() {
        leaves[node] = leaves[node].max(1.0);
        leaves[parents[node]] += leaves[node];
    }
    let mut next_free = vec![0.0; net.len()];
    let mut rings: Vec<Vec<(usize, Point)>> = vec![Vec::new(); depths[order[net.len() - 1]] + 1];
    for &node in &order[1..] {
        next_free[node] = next_free[parents[node]];
        next_free[parents[node]] += leaves[node];
        let turns = (next_free[node] + leaves[node] / 2.0) / leaves[middle];
        rings[depths[node]].push((node, Point::heading(turns)));
    }

    let step = net.ties.iter().map(|tie| net.ideal_length(tie)).fold(0.0, f64::max);
    let mut centres = vec![Point::ZERO; net.len()];
    let mut radius = 0.0;
    for (depth, ring) in rings.iter().enumerate().skip(1) {
        radius += step;
        for (&(a, here), &(b, there)) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if a != b {
                let apart = (net.rooms[a] + net.rooms[b]) * 0.5 + point(8.0, 8.0);
                let chord = there - here;
                radius = radius.max((apart.x / chord.x.abs()).min(apart.y / chord.y.abs()));
            }
        }
        for &(node, heading) in ring {
            centres[node] = heading * radius;
        }
        // A crowded ring draws the inner ones out after it, so that edges stay alike in length.
        for &(node, heading) in rings[..depth].iter().flatten() {
            let even = radius * depths[node] as f64 / depth as f64;
            centres[node] = heading * centres[node].length().max(even);
        }
    }
    stress::separate(net, &mut centres);
    Placement::of(centres)
}

/// A tree hung from one of its nodes.
struct Tree {
    /// Breadth first.
    order: Vec<usize>,
    parents: Vec<usize>,
    depths: Vec<usize>,
}

impl Tree {
    fn from(root: usize, neighbours: &[Vec<(usize, usize)>]) -> Tree {
        let count = neighbours.len();
        let mut tree =
            Tree { order: vec![root], parents: vec![root; count], depths: vec![0; count] };
        for index in 0..count {
            let node = tree.order[index];
            for &(child, _) in &neighbours[node] {
                if child != tree.parents[node] {
                    tree.parents[child] = node;
                    tree.depths[child] = tree.depths[node] + 1;
                    tree.order.push(child);
                }
            }
        }
        tree
    }
}

//! Horizontal positions for ordered layers, after Brandes and Köpf: long edges run straight, and a
//! node stands over the middle of its children.

use rustc_hash::FxHashSet;

use super::layers::{ABOVE, BELOW, Layers};

/// Aligns the slots towards each of the four corners, and takes the middle of the four results.
pub fn assign(layers: &Layers) -> Vec<f64> {
    let yielding = yielding_segments(layers);
    let corners = [(ABOVE, false), (ABOVE, true), (BELOW, false), (BELOW, true)];
    let layouts = corners.map(|(side, mirrored)| {
        let mut rows = layers.rows.clone();
        if side == BELOW {
            rows.reverse();
        }
        if mirrored {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        let blocks = align(&rows, &layers.adjacent[side], &yielding);
        let xs = compact(&rows, &blocks, &layers.widths);
        let sign = if mirrored { -1.0 } else { 1.0 };
        let extent = xs.iter().copied().fold(0.0, f64::max);
        xs.iter().map(|x| sign * (x - extent / 2.0)).collect::<Vec<f64>>()
    });
    let middle = |slot: usize| {
        let mut xs = layouts.each_ref().map(|layout| layout[slot]);
        xs.sort_by(f64::total_cmp);
        (xs[1] + xs[2]) / 2.0
    };
    let mut xs: Vec<f64> = (0..layers.ranks.len()).map(middle).collect();
    centre_parents(layers, &mut xs);
    xs
}

/// The segments that cross the middle of a long edge, which has the right of way, in both orders.
fn yielding_segments(layers: &Layers) -> FxHashSet<[usize; 2]> {
    let positions = layers.positions();
    let mut yielding = FxHashSet::default();
    for row in &layers.rows {
        let segments = || {
            let from = |&top: &usize| layers.adjacent[BELOW][top].iter().map(move |&b| [top, b]);
            row.iter().flat_map(from)
        };
        let is_inner = |segment: &[usize; 2]| segment.iter().all(|&end| end >= layers.node_count);
        let inner: Vec<[usize; 2]> = segments().filter(is_inner).collect();
        for [top, bottom] in segments().filter(|segment| !is_inner(segment)) {
            let crosses = |&[a, b]: &[usize; 2]| {
                (positions[a] < positions[top]) != (positions[b] < positions[bottom])
            };
            if inner.iter().any(crosses) {
                yielding.extend([[top, bottom], [bottom, top]]);
            }
        }
    }
    yielding
}

/// Puts each slot in one column with a median neighbour of the row before, where it can.
/// Returns the first slot of each slot's column.
fn align(
    rows: &[Vec<usize>],
    before: &[Vec<usize>],
    yielding: &FxHashSet<[usize; 2]>,
) -> Vec<usize> {
    let mut blocks: Vec<usize> = (0..before.len()).collect();
    let mut positions = vec![0; before.len()];
    for row in rows {
        let mut first_free = 0;
        for (position, &slot) in row.iter().enumerate() {
            positions[slot] = position;
            let mut others = before[slot].clone();
            others.sort_by_key(|&other| positions[other]);
            let Some(last) = others.len().checked_sub(1) else { continue };
            let is_free = |&&other: &&usize| {
                positions[other] >= first_free && !yielding.contains(&[slot, other])
            };
            if let Some(&other) = others[last / 2..=last.div_ceil(2)].iter().find(is_free) {
                blocks[slot] = blocks[other];
                first_free = positions[other] + 1;
            }
        }
    }
    blocks
}

/// Packs the columns to the left, then closes the holes that this leaves to their right.
fn compact(rows: &[Vec<usize>], blocks: &[usize], widths: &[f64]) -> Vec<f64> {
    let mut to_the_right = vec![Vec::new(); blocks.len()];
    let mut waiting = vec![0; blocks.len()];
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let distance = (widths[pair[0]] + widths[pair[1]]) / 2.0;
        to_the_right[blocks[pair[0]]].push((blocks[pair[1]], distance));
        waiting[blocks[pair[1]]] += 1;
    }
    let mut ready: Vec<usize> = (0..blocks.len()).filter(|&block| waiting[block] == 0).collect();
    let mut xs = vec![0.0_f64; blocks.len()];
    let mut done = Vec::new();
    while let Some(block) = ready.pop() {
        done.push(block);
        for &(next, distance) in &to_the_right[block] {
            xs[next] = xs[next].max(xs[block] + distance);
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(next);
            }
        }
    }
    for &block in done.iter().rev() {
        let limits = to_the_right[block].iter().map(|&(next, distance)| xs[next] - distance);
        xs[block] = limits.reduce(f64::min).unwrap_or(xs[block]);
    }
    blocks.iter().map(|&block| xs[block]).collect()
}

/// Moves a node towards the middle of its children, if they are its alone and there is room.
fn centre_parents(layers: &Layers, xs: &mut [f64]) {
    for row in layers.rows.iter().rev() {
        for index in (0..row.len()).chain((0..row.len()).rev()) {
            let slot = row[index];
            let children = &layers.adjacent[BELOW][slot];
            let is_own = |&child: &usize| layers.adjacent[ABOVE][child].len() == 1;
            if slot >= layers.node_count || children.is_empty() || !children.iter().all(is_own) {
                continue;
            }
            let mut places: Vec<f64> = children.iter().map(|&child| xs[child]).collect();
            places.sort_by(f64::total_cmp);
            let mut x = (places[(places.len() - 1) / 2] + places[places.len() / 2]) / 2.0;
            let distance = |other: usize| (layers.widths[slot] + layers.widths[other]) / 2.0;
            if let Some(&left) = row[..index].last() {
                x = x.max(xs[left] + distance(left));
            }
            if let Some(&right) = row.get(index + 1) {
                x = x.min(xs[right] - distance(right));
            }
            xs[slot] = x;
        }
    }
}

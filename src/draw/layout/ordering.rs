//! Ordering each layer so that few edges cross.

use super::layers::{ABOVE, BELOW, Layers};

/// Starts from a depth-first order, in which the arguments of a term stand as they were written,
/// and leaves it only for one with fewer crossings.
pub fn order(layers: &mut Layers) {
    fill_depth_first(layers);
    let mut best = (crossings(layers), layers.rows.clone());
    for sweep in 0..16 {
        if best.0 == 0 {
            break;
        }
        sort_by_neighbours(layers, if sweep % 2 == 0 { BELOW } else { ABOVE });
        swap_neighbours(layers, sweep % 4 >= 2);
        let count = crossings(layers);
        if count < best.0 {
            best = (count, layers.rows.clone());
        }
    }
    layers.rows = best.1;
}

fn fill_depth_first(layers: &mut Layers) {
    let mut seen = vec![false; layers.ranks.len()];
    let roots = (0..layers.node_count).filter(|&node| layers.adjacent[ABOVE][node].is_empty());
    let mut stack: Vec<usize> = roots.rev().collect();
    while let Some(slot) = stack.pop() {
        if !std::mem::replace(&mut seen[slot], true) {
            layers.rows[layers.ranks[slot]].push(slot);
            stack.extend(layers.adjacent[BELOW][slot].iter().rev());
        }
    }
}

/// Sorts one layer after another by the mean position of each slot's neighbours on one side.
fn sort_by_neighbours(layers: &mut Layers, side: usize) {
    let mut positions = layers.positions();
    let mut rows: Vec<&mut Vec<usize>> = layers.rows.iter_mut().collect();
    if side == BELOW {
        rows.reverse();
    }
    let adjacent = &layers.adjacent[side];
    for row in rows {
        let mean = |slot: usize| {
            let sum: usize = adjacent[slot].iter().map(|&other| positions[other]).sum();
            (sum as f64 / adjacent[slot].len() as f64, slot)
        };
        let is_tied = |slot: &&mut usize| !adjacent[**slot].is_empty();
        let mut sorted: Vec<_> = row.iter_mut().filter(is_tied).map(|slot| mean(*slot)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (place, (_, slot)) in row.iter_mut().filter(is_tied).zip(sorted) {
            *place = slot;
        }
        for (position, &slot) in row.iter().enumerate() {
            positions[slot] = position;
        }
    }
}

/// Swaps slots that stand side by side where that saves crossings, or, to get off a plateau,
/// where it makes no difference.
fn swap_neighbours(layers: &mut Layers, on_ties: bool) {
    let mut positions = layers.positions();
    for _ in 0..4 {
        for row in &mut layers.rows {
            for index in 1..row.len() {
                let (left, right) = (row[index - 1], row[index]);
                let (mut now, mut swapped) = (0, 0);
                for adjacent in &layers.adjacent {
                    for &a in &adjacent[left] {
                        for &b in &adjacent[right] {
                            now += usize::from(positions[a] > positions[b]);
                            swapped += usize::from(positions[a] < positions[b]);
                        }
                    }
                }
                if swapped < now || (on_ties && now > 0 && swapped == now) {
                    row.swap(index - 1, index);
                    positions.swap(left, right);
                }
            }
        }
    }
}

fn crossings(layers: &Layers) -> usize {
    let positions = layers.positions();
    let mut count = 0;
    for pair in layers.rows.windows(2) {
        let mut arrived = vec![0; pair[1].len()];
        for &slot in &pair[0] {
            let ends = || layers.adjacent[BELOW][slot].iter().map(|&end| positions[end]);
            count += ends().map(|end| arrived[end + 1..].iter().sum::<usize>()).sum::<usize>();
            ends().for_each(|end| arrived[end] += 1);
        }
    }
    count
}

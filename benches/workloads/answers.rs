//! The results that no formula gives, worked out without psq.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use crate::hosts::{Shape, Tag};

/// For each node its neighbours, with the length of the edge to each.
fn neighbours(shape: Shape, n: u64, is_directed: bool) -> Vec<Vec<(usize, u64)>> {
    let mut lists = vec![Vec::new(); shape.node_count(n) as usize];
    for (source, tag, target) in shape.edges(n) {
        let length = if let Tag::Length(length) = tag { length } else { 0 };
        lists[source as usize].push((target as usize, length));
        if !is_directed {
            lists[target as usize].push((source as usize, length));
        }
    }
    lists
}

/// Settles the nodes from 0 on, the least key first, and sums their keys.
fn settle(n: u64, is_directed: bool, next_key: fn(u64, u64) -> u64) -> Vec<f64> {
    let mut unsettled: Vec<_> =
        neighbours(Shape::Roads, n, is_directed).into_iter().map(Some).collect();
    let (mut queue, mut sum) = (BinaryHeap::from([Reverse((0, 0))]), 0);
    while let Some(Reverse((key, node))) = queue.pop() {
        let Some(list) = unsettled[node].take() else { continue };
        sum += key;
        queue.extend(list.into_iter().map(|(next, length)| Reverse((next_key(key, length), next))));
    }
    vec![sum as f64, n as f64, Shape::Roads.edges(n).count() as f64]
}

pub fn dijkstra(n: u64) -> Vec<f64> {
    settle(n, true, |distance, length| distance + length)
}

pub fn prim(n: u64) -> Vec<f64> {
    settle(n, false, |_, length| length)
}

pub fn core(n: u64) -> Vec<f64> {
    let lists = neighbours(Shape::Lengths, n, false);
    let mut degrees: Vec<usize> = lists.iter().map(Vec::len).collect();
    let mut peeled: Vec<usize> = (0..lists.len()).filter(|&node| degrees[node] < 4).collect();
    while let Some(node) = peeled.pop() {
        for &(next, _) in &lists[node] {
            degrees[next] -= 1;
            peeled.extend((degrees[next] == 3).then_some(next));
        }
    }
    degrees.retain(|&degree| degree >= 4);
    let (nodes, edges) = (degrees.len() as f64, degrees.iter().sum::<usize>() as f64 / 2.0);
    vec![nodes + edges, nodes, edges]
}

/// The sum of the squares of the ranks.
pub fn pagerank(n: u64) -> Vec<f64> {
    let links = neighbours(Shape::Web, n, true);
    let mut ranks = vec![1.0 / n as f64; links.len()];
    for _ in 0..20 {
        let before = std::mem::replace(&mut ranks, vec![0.15 / n as f64; links.len()]);
        for (list, rank) in links.iter().zip(before) {
            list.iter().for_each(|&(page, _)| ranks[page] += 0.85 * rank / list.len() as f64);
        }
    }
    vec![ranks.iter().map(|rank| rank * rank).sum()]
}

pub fn life(n: u64) -> Vec<f64> {
    let lists = neighbours(Shape::Soup, n, false);
    let mut on: Vec<bool> = (0..n * n).map(|cell| Shape::Soup.label(n, cell) == "on").collect();
    for _ in 0..10 {
        let counts = lists.iter().map(|list| list.iter().filter(|near| on[near.0]).count());
        on = counts.zip(&on).map(|(count, &is_on)| count == 3 || is_on && count == 2).collect();
    }
    vec![on.iter().filter(|&&is_on| is_on).count() as f64]
}

pub fn couples(n: u64) -> Vec<f64> {
    let mut films: HashMap<_, u32> = HashMap::new();
    for cast in &neighbours(Shape::Films, n, false)[..n as usize] {
        let pairs = cast.iter().flat_map(|p| cast.iter().map(move |q| (p.0, q.0)));
        pairs.filter(|(p, q)| p < q).for_each(|pair| *films.entry(pair).or_default() += 1);
    }
    vec![films.values().filter(|&&count| count >= 3).count() as f64]
}

/// The states, up to rotation, and the transitions. A philosopher goes through five phases in turn.
pub fn philosophers(n: u64) -> Vec<f64> {
    let [hungry, has_left, eats, has_right] = [1, 2, 3, 4];
    let n = n as usize;
    let (mut seen, mut waiting, mut transitions) = (HashSet::new(), vec![vec![0u8; n]], 0);
    while let Some(table) = waiting.pop() {
        let turned = (0..n).map(|seat| [&table[seat..], &table[..seat]].concat());
        if !seen.insert(turned.min()) {
            continue;
        }
        for seat in 0..n {
            let [left, own, right] = [n - 1, 0, 1].map(|offset| table[(seat + offset) % n]);
            let waits = own == hungry && [eats, has_right].contains(&left)
                || own == has_left && [has_left, eats].contains(&right);
            if !waits {
                transitions += 1;
                waiting.push([&table[..seat], &[(own + 1) % 5], &table[seat + 1..]].concat());
            }
        }
    }
    vec![seen.len() as f64, f64::from(transitions)]
}

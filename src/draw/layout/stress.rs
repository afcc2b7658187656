//! Placing nodes so that distances on the page follow distances in the graph.
//!
//! Stochastic descent from a fixed seed finds the rough shape, and stress majorization polishes it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::net::{Net, Placement, Tie};
use super::skeleton::Setting;
use crate::draw::geometry::{Point, Rect, cheapest, point};

/// The least space between two nodes.
const CLEARANCE: f64 = 14.0;

/// The net must be connected.
pub fn place(net: &Net) -> Placement {
    let distances = distances(net);
    let attempt = |seed: usize| {
        let mut centres = descend(&distances, seed as u64);
        majorize(&distances, &mut centres);
        let stress = stress(&distances, &centres);
        orient(net, &mut centres);
        stretch(net, &mut centres);
        separate(net, &mut centres);
        let placement = Placement::of(centres);
        (net.flaws(&placement) + 20.0 * stress, placement)
    };
    let attempts = (120 / net.len()).clamp(1, 8);
    cheapest((0..attempts).map(attempt)).expect("there is at least one attempt")
}

/// The length of a shortest path between each two nodes.
fn distances(net: &Net) -> Vec<Vec<f64>> {
    let neighbours = net.neighbours();
    let ideals: Vec<f64> = net.ties.iter().map(|tie| net.ideal_length(tie)).collect();
    // Edges of one length keep a regular graph regular, although its names differ in width.
    let mut sorted = ideals.clone();
    sorted.sort_by(f64::total_cmp);
    let usual = sorted[sorted.len() * 4 / 5];
    // In a dense graph, nodes need to stand further apart for the edges to pass between them.
    let lines: f64 = net.ties.iter().map(|tie| (tie.lanes as f64).sqrt()).sum();
    let density = (lines / net.len() as f64 / 1.9).clamp(1.0, 3.0);
    let length = |tie: usize| {
        let degree = net.ties[tie].ends.iter().map(|&end| neighbours[end].len()).max();
        let crowding = (degree.unwrap_or(0) as f64 / 8.0).sqrt().clamp(1.0, 4.0);
        (ideals[tie].max(usual) * density.max(crowding)) as u64
    };
    let lengths: Vec<u64> = (0..net.ties.len()).map(length).collect();
    let from = |start: usize| {
        let mut best = vec![u64::MAX; net.len()];
        best[start] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((distance, node))) = queue.pop() {
            for &(next, tie) in &neighbours[node] {
                if distance + lengths[tie] < best[next] {
                    best[next] = distance + lengths[tie];
                    queue.push(Reverse((best[next], next)));
                }
            }
        }
        best.into_iter().map(|distance| distance as f64).collect()
    };
    (0..net.len()).map(from).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|a| (0..a).map(move |b| (a, b)))
}

/// Moves pair after pair towards its proper distance, by less and less.
fn descend(distances: &[Vec<f64>], seed: u64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut terms: Vec<_> = pairs(distances.len()).map(|(a, b)| (a, b, distances[a][b])).collect();
    for index in 1..terms.len() {
        terms.swap(index, random.u32(0..=index as u32) as usize);
    }
    let longest = terms.iter().map(|term| term.2).fold(0.0, f64::max);
    let shortest = terms.iter().map(|term| term.2).fold(longest, f64::min);
    let mut coordinate = || f64::from(random.u16(..)) / 65_536.0 * longest;
    let mut centres: Vec<Point> =
        distances.iter().map(|_| point(coordinate(), coordinate())).collect();
    let mut rate = 2.0 * longest * longest;
    while rate > 0.05 * shortest * shortest {
        for &(a, b, distance) in &terms {
            let offset = centres[a] - centres[b];
            let share = (rate / (distance * distance)).min(1.0) / 2.0;
            let shift = (offset - offset.unit() * distance) * share;
            centres[a] = centres[a] - shift;
            centres[b] = centres[b] + shift;
        }
        terms.reverse();
        rate *= 0.7;
    }
    centres
}

fn majorize(distances: &[Vec<f64>], centres: &mut [Point]) {
    for _ in 0..(4_000 / centres.len()).clamp(20, 100) {
        let mut moved = 0.0_f64;
        for (node, distances) in distances.iter().enumerate() {
            let (mut sum, mut weights) = (Point::ZERO, 0.0);
            for (&other, &distance) in centres.iter().zip(distances).filter(|(_, d)| **d > 0.0) {
                let weight = 1.0 / (distance * distance);
                sum = sum + (other + (centres[node] - other).unit() * distance) * weight;
                weights += weight;
            }
            let better = sum * (1.0 / weights);
            moved = moved.max((better - centres[node]).length());
            centres[node] = better;
        }
        if moved < 0.01 {
            break;
        }
    }
}

/// The mean squared relative error of the distances.
fn stress(distances: &[Vec<f64>], centres: &[Point]) -> f64 {
    let error = |(a, b): (usize, usize)| (centres[a] - centres[b]).length() / distances[a][b] - 1.0;
    let sum: f64 = pairs(centres.len()).map(error).map(|error| error * error).sum();
    2.0 * sum / (centres.len() * centres.len()) as f64
}

/// Turns the picture to fit a small upright box, and flips it so that edges run down and right.
fn orient(net: &Net, centres: &mut [Point]) {
    let turned = |up: Point, at: Point| point(at.dot(up.normal()), -at.dot(up));
    let bounds = |up: Point| Rect::enclosing(centres.iter().map(|&at| turned(up, at).into()));
    let height_cost = if net.setting == Setting::Panel { 1.1 } else { 1.5 };
    let cost = |turns: f64| {
        let size = bounds(Point::heading(turns)).size();
        ((size.x * size.y).sqrt() + 0.1 * (size.x + height_cost * size.y), turns)
    };
    let rough = cheapest((0..90).map(|step| cost(f64::from(step) / 180.0))).unwrap_or(0.0);
    let fine = cheapest((-10..=10).map(|step| cost(rough + f64::from(step) / 1800.0)));
    let up = Point::heading(fine.unwrap_or(0.0));
    let middle = bounds(up).centre();
    centres.iter_mut().for_each(|at| *at = turned(up, *at) - middle);

    let one_way = net.ties.iter().filter(|tie| !tie.two_way);
    let flow = Point::mean(one_way.map(|tie| (centres[tie.ends[1]] - centres[tie.ends[0]]).unit()));
    // Failing a clear flow, the first node goes to the top left; and a triangle stands on its base.
    let weight = Point::mean(centres.iter().copied()).y / centres[0].length().max(1.0);
    let lean = flow - centres[0].unit() * 0.05 + point(0.0, 4.0 * weight);
    let flip = point(lean.x.signum(), lean.y.signum());
    centres.iter_mut().for_each(|at| *at = point(at.x * flip.x, at.y * flip.y));
}

/// Enlarges the picture if many of its edges came out shorter than they should be.
fn stretch(net: &Net, centres: &mut [Point]) {
    let shortfall =
        |tie: &Tie| net.ideal_length(tie) / (centres[tie.ends[0]] - centres[tie.ends[1]]).length();
    let mut shortfalls: Vec<f64> = net.ties.iter().map(shortfall).collect();
    shortfalls.sort_by(f64::total_cmp);
    let factor = shortfalls[shortfalls.len() * 9 / 10].clamp(1.0, 1.5);
    centres.iter_mut().for_each(|at| *at = *at * factor);
}

/// Moves nodes apart until none overlap.
pub fn separate(net: &Net, centres: &mut [Point]) {
    // By what factor the distance between two nodes has to grow.
    let shortfall = |centres: &[Point], a: usize, b: usize| {
        let needed = (net.rooms[a] + net.rooms[b]) * 0.5 + point(CLEARANCE, CLEARANCE) * 0.5;
        let offset = centres[a] - centres[b];
        (needed.x / offset.x.abs().max(1e-3)).min(needed.y / offset.y.abs().max(1e-3))
    };
    for round in 1.. {
        let mut is_clear = true;
        for (a, b) in pairs(centres.len()) {
            let factor = shortfall(centres, a, b);
            if factor > 1.0 {
                let offset = centres[a] - centres[b];
                let push = (offset.length() * (factor - 1.0) / 2.0).min(CLEARANCE * 2.0) + 1.0;
                centres[a] = centres[a] + offset.unit() * push;
                centres[b] = centres[b] - offset.unit() * push;
                is_clear = false;
            }
        }
        if is_clear {
            break;
        }
        // Where pushing jams, stretching the whole picture always gets there in the end.
        if round % 4 == 0 {
            centres.iter_mut().for_each(|at| *at = *at * 1.06);
        }
    }
}

//! One placement for several graphs that have nodes in common.

use indexmap::IndexMap;

use super::net::{Net, Placement, Tie, unordered};
use super::place::place;
use super::route::{Detours, route};
use super::single::{draw, spread};
use super::skeleton::{Drawing, Skeleton};
use crate::draw::geometry::{Point, Rect, cheapest, cross};

/// One graph of a series.
#[derive(Clone, Debug)]
pub struct Frame {
    pub skeleton: Skeleton,
    /// For each node, a small number that is the same wherever that node appears.
    pub identities: Vec<usize>,
}

/// Draws the frames so that a node has the same centre in all of them.
pub fn draw_series(frames: &[Frame]) -> Vec<Drawing> {
    let series = Series::of(frames);
    series.draw(series.place())
}

/// Draws a few frames in step with each other, unless they are much clearer each on its own.
/// Those in step get bounds of one height, so that they line up.
pub fn draw_side_by_side(frames: &[Frame]) -> Vec<Drawing> {
    let series = Series::of(frames);
    let shared = series.place();
    let apart: f64 = series.nets.iter().map(|net| untidiness(net, &place(net))).sum();
    if series.untidiness(&shared) > apart + 0.35 {
        return frames.iter().map(|frame| draw(&frame.skeleton)).collect();
    }
    let mut drawings = series.draw(shared);
    let filled = drawings.iter().filter(|drawing| !drawing.nodes.is_empty());
    let all = Rect::enclosing(filled.map(|drawing| drawing.bounds));
    for drawing in &mut drawings {
        (drawing.bounds.min.y, drawing.bounds.max.y) = (all.min.y, all.max.y);
    }
    drawings
}

/// Flaws, edges that are too long, too short, too close together or uphill, and sprawl.
fn untidiness(net: &Net, placement: &Placement) -> f64 {
    let strain = |tie: &Tie| {
        let [a, b] = tie.ends.map(|end| placement.centres[end]);
        let ratio = (a - b).length() / net.ideal_length(tie);
        let climb = if tie.two_way { 0.0 } else { (a - b).unit().y.max(0.0) };
        0.3 * (ratio - 1.4).max(0.0) + 4.0 * (0.7 - ratio).max(0.0) + 0.25 * climb
    };
    let sprawl = net.bounds(placement).size().length() / 500.0;
    let mut squeezed = 0.0;
    for (node, others) in net.neighbours().iter().enumerate() {
        let leaving = |&(other, tie): &(usize, usize)| {
            let path = placement.path([node, other]);
            ((path[1] - path[0]).unit(), net.ties[tie].lanes as f64)
        };
        let ways: Vec<(Point, f64)> = others.iter().take(12).map(leaving).collect();
        for (index, &(way, lanes)) in ways.iter().enumerate() {
            for &(other_way, other_lanes) in &ways[..index] {
                let needed = 0.16 * (lanes + other_lanes).min(6.0);
                squeezed += (1.0 - (way - other_way).length() / needed).max(0.0);
            }
        }
    }
    net.flaws(placement) + net.ties.iter().map(strain).sum::<f64>() + 2.0 * squeezed + sprawl
}

/// A set of frames.
#[derive(Clone, Debug)]
struct Lifetime(Vec<u64>);

impl Lifetime {
    fn add(&mut self, frame: usize) {
        self.0[frame / 64] |= 1 << (frame % 64);
    }

    fn overlap(&self, other: &Lifetime) -> u32 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a & b).count_ones()).sum()
    }

    fn meets(&self, other: &Lifetime) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }
}

struct Series<'a> {
    frames: &'a [Frame],
    nets: Vec<Net>,
    /// Every node and tie that any frame has, by identity.
    union: Net,
    neighbours: Vec<Vec<(usize, usize)>>,
    node_lives: Vec<Lifetime>,
    tie_lives: Vec<Lifetime>,
}

impl<'a> Series<'a> {
    fn of(frames: &'a [Frame]) -> Self {
        let nets: Vec<Net> = frames.iter().map(|frame| Net::of(&frame.skeleton)).collect();
        let count = frames.iter().flat_map(|frame| &frame.identities).max().map_or(0, |n| n + 1);
        let never = Lifetime(vec![0; frames.len().div_ceil(64)]);
        let mut rooms = vec![Point::ZERO; count];
        let mut node_lives = vec![never.clone(); count];
        let mut ties: IndexMap<[usize; 2], (Tie, Lifetime)> = IndexMap::new();
        for (index, (frame, net)) in frames.iter().zip(&nets).enumerate() {
            for (&node, &room) in frame.identities.iter().zip(&net.rooms) {
                rooms[node] = rooms[node].max(room);
                node_lives[node].add(index);
            }
            for tie in &net.ties {
                let ends = tie.ends.map(|end| frame.identities[end]);
                let first = || (Tie { ends, ..*tie }, never.clone());
                let (all, life) = ties.entry(unordered(ends)).or_insert_with(first);
                all.two_way |= tie.two_way;
                all.lanes = all.lanes.max(tie.lanes);
                all.label = all.label.max(tie.label);
                all.breadth = all.breadth.max(tie.breadth);
                life.add(index);
            }
        }
        let (ties, tie_lives) = ties.into_values().unzip();
        let union = Net { rooms, ties, setting: nets[0].setting };
        Series { frames, nets, neighbours: union.neighbours(), union, node_lives, tie_lives }
    }

    fn draw(&self, placement: Placement) -> Vec<Drawing> {
        let skeletons: Vec<&Skeleton> = self.frames.iter().map(|frame| &frame.skeleton).collect();
        spread(placement, &skeletons, |placement| {
            let mut detours = Detours::default();
            let routed =
                |frame: &Frame| route(&frame.skeleton, &share(placement, frame), &mut detours);
            self.frames.iter().map(routed).collect()
        })
    }

    /// The best of: laying out the union, or what lasts of it; and laying out the fullest frame, or the first, and
    /// fitting the other nodes in.
    fn place(&self) -> Placement {
        let fullness = |&frame: &usize| self.nets[frame].len() * 4 + self.nets[frame].ties.len();
        let fullest = (0..self.nets.len()).rev().max_by_key(fullness).unwrap_or(0);
        let grown = self.grow_from(fullest);
        // A graph that only grows is best seen filling in the shape that it ends with.
        if fullest == self.nets.len() - 1 && self.nets[fullest].len() == self.union.len() {
            return grown;
        }
        let mut options = vec![grown];
        if fullest != 0 {
            options.push(self.grow_from(0));
        }
        if self.union.len() <= 2 * self.nets[fullest].len() + 12 {
            options.insert(0, place(&self.union));
            options.extend(self.place_lasting());
        }
        cheapest(options.into_iter().map(|placement| (self.untidiness(&placement), placement)))
            .expect("there is at least one option")
    }

    /// Lays out the ties that last, such as those of a tape, and then finds a spot for the nodes
    /// that have only passing ones, such as the head that moves along it.
    fn place_lasting(&self) -> Option<Placement> {
        let lasts = |(tie, life): &(&Tie, &Lifetime)| {
            let [a, b] = tie.ends.map(|end| &self.node_lives[end]);
            2 * life.overlap(a) > a.overlap(b)
        };
        let ties = self.union.ties.iter().zip(&self.tie_lives).filter(lasts).map(|(&tie, _)| tie);
        let lasting = Net { ties: ties.collect(), ..self.union.clone() };
        if lasting.ties.len() == self.union.ties.len() {
            return None;
        }
        let mut placement = place(&lasting);
        let placed = vec![true; lasting.len()];
        for (node, others) in lasting.neighbours().iter().enumerate() {
            if others.is_empty() && !self.neighbours[node].is_empty() {
                placement.centres[node] = self.spot(node, &placement, &placed);
            }
        }
        Some(placement)
    }

    /// Summed over up to a dozen frames, evenly spread.
    fn untidiness(&self, placement: &Placement) -> f64 {
        let (count, samples) = (self.frames.len(), self.frames.len().min(12));
        let frames = (0..samples).map(|sample| sample * (count - 1) / (samples - 1).max(1));
        frames.map(|at| untidiness(&self.nets[at], &share(placement, &self.frames[at]))).sum()
    }

    fn grow_from(&self, key: usize) -> Placement {
        let identities = &self.frames[key].identities;
        let mut core = self.nets[key].clone();
        core.rooms = identities.iter().map(|&node| self.union.rooms[node]).collect();
        for tie in &mut core.ties {
            let [a, b] = tie.ends.map(|end| identities[end]);
            if let Some(&(_, all)) = self.neighbours[a].iter().find(|&&(other, _)| other == b) {
                *tie = Tie { ends: tie.ends, ..self.union.ties[all] };
            }
        }
        let mut placement = Placement::of(vec![Point::ZERO; self.union.len()]);
        placement.absorb(place(&core), identities);
        let mut placed = vec![false; self.union.len()];
        identities.iter().for_each(|&node| placed[node] = true);

        let mut fitted = Vec::new();
        for frame in self.frames[key..].iter().chain(self.frames[..key].iter().rev()) {
            loop {
                let anchors = |&&node: &&usize| {
                    self.neighbours[node].iter().filter(|&&(other, _)| placed[other]).count()
                };
                let waiting = frame.identities.iter().rev().filter(|&&node| !placed[node]);
                let Some(&node) = waiting.max_by_key(anchors) else { break };
                placement.centres[node] = self.spot(node, &placement, &placed);
                placed[node] = true;
                fitted.push(node);
            }
        }
        // Now that all their neighbours stand somewhere, some have a better spot.
        for &node in &fitted {
            placement.centres[node] = self.spot(node, &placement, &placed);
        }
        placement
    }

    /// The best place for a node among those that are on the page at the same time as it is.
    fn spot(&self, node: usize, placement: &Placement, placed: &[bool]) -> Point {
        let (net, centres, life) = (&self.union, &placement.centres, &self.node_lives[node]);
        let others = || (0..net.len()).filter(|&other| placed[other] && other != node);
        let page = Rect::enclosing(others().map(|other| centres[other].into()));
        let company: Vec<usize> = others().filter(|&o| self.node_lives[o].meets(life)).collect();
        let anchors: Vec<(usize, usize)> =
            self.neighbours[node].iter().copied().filter(|&(other, _)| placed[other]).collect();
        let is_vacant = |at: &Point| {
            let room = Rect::around(*at, net.rooms[node]).grown(net.edge_length() / 2.0 - 1.0);
            company.iter().all(|&o| !room.overlaps(Rect::around(centres[o], net.rooms[o])))
        };
        let strain = |at: Point| {
            let pull = |&(other, tie): &(usize, usize)| {
                let (tie, offset) = (&net.ties[tie], at - centres[other]);
                let ratio = offset.length() / net.ideal_length(tie);
                let fall = if tie.ends[1] == node { offset.unit().y } else { -offset.unit().y };
                let uphill = if placement.layered { (0.7 - fall).max(0.0) } else { 0.0 };
                (ratio - 1.0).max(5.0 * (1.0 - ratio)) + 1.5 * uphill
            };
            let outside = (page.min - at).max(at - page.max).max(Point::ZERO).length();
            anchors.iter().map(pull).sum::<f64>() + outside / 120.0
        };

        let middle = Point::mean(anchors.iter().map(|&(other, _)| centres[other]));
        let mut origins = vec![if anchors.is_empty() { page.centre() } else { middle }];
        origins.extend(anchors.iter().skip(1).take(2).map(|&(other, _)| centres[other]));
        let lengths = anchors.iter().map(|&(_, tie)| net.ideal_length(&net.ties[tie]));
        let step = lengths.fold(1.5 * net.edge_length(), f64::max) / 2.0;
        let headings: Vec<Point> = (0..16).map(|n| Point::heading(f64::from(n) / 16.0)).collect();
        // In a layered picture, a spot that is nearly in a layer moves into it.
        let mut layers: Vec<f64> =
            others().filter(|_| placement.layered).map(|o| centres[o].y).collect();
        layers.sort_by(f64::total_cmp);
        layers.dedup();
        let level = |at: Point| {
            let near = layers.iter().map(|&y| ((y - at.y).abs(), y)).filter(|near| near.0 < 30.0);
            Point { y: cheapest(near).unwrap_or(at.y), ..at }
        };
        let mut spots: Vec<Point> = origins.iter().copied().map(level).filter(is_vacant).collect();
        let mut ring = 1.0;
        while ring < 5.0 || spots.len() < 16 {
            for &origin in &origins {
                let around = headings.iter().map(|&to| level(origin + to * (ring * step)));
                spots.extend(around.filter(is_vacant));
            }
            ring += 1.0;
        }
        let mut spots: Vec<(f64, Point)> = spots.into_iter().map(|at| (strain(at), at)).collect();
        spots.sort_by(|a, b| a.0.total_cmp(&b.0));
        spots.truncate(32);

        let is_drawn = |&tie: &usize| {
            net.ties[tie].ends.iter().all(|&end| placed[end] && end != node)
                && self.tie_lives[tie].meets(life)
        };
        let lines: Vec<usize> = (0..net.ties.len()).filter(is_drawn).collect();
        let flaws = |at: Point| {
            let line = |tie: usize| net.ties[tie].ends.map(|end| centres[end]);
            let mut flaws =
                2 * lines.iter().filter(|&&tie| net.blocks(node, at, line(tie))).count();
            for &(anchor, own) in anchors.iter().take(8) {
                let (segment, life) = ([at, centres[anchor]], &self.tie_lives[own]);
                let crosses =
                    |&&tie: &&usize| cross(segment, line(tie)) && self.tie_lives[tie].meets(life);
                let blocks = |&&other: &&usize| {
                    other != anchor
                        && net.blocks(other, centres[other], segment)
                        && self.node_lives[other].meets(life)
                };
                flaws += lines.iter().filter(crosses).count();
                flaws += 2 * company.iter().filter(blocks).count();
            }
            flaws as f64
        };
        cheapest(spots.into_iter().map(|(strain, at)| (strain + flaws(at), at)))
            .expect("the rings widen until there are spots")
    }
}

/// One frame's share of a placement of the union.
fn share(placement: &Placement, frame: &Frame) -> Placement {
    let mut share = Placement::of(frame.identities.iter().map(|&n| placement.centres[n]).collect());
    for link in &frame.skeleton.links {
        for ends in [link.ends, [link.ends[1], link.ends[0]]] {
            if let Some(gaps) = placement.gaps.get(&ends.map(|end| frame.identities[end])) {
                share.gaps.insert(ends, gaps.clone());
            }
        }
    }
    share
}

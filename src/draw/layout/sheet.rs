//! What has been drawn so far, indexed by place, so that the next line or label can keep clear.

use rustc_hash::FxHashMap;

use super::skeleton::Route;
use crate::draw::geometry::{Curve, Point, Rect, Shape, point};

/// The side of the squares by which nodes and labels are found.
const BLOCK: f64 = 64.0;
/// The side of the squares in which lines are noted.
const DOT: f64 = 4.0;
/// The farthest that a node is felt from its outline.
pub const MAX_CLEARANCE: f64 = 32.0;
/// Stands for the owner of a square that several lines pass through.
const SEVERAL: usize = usize::MAX;
pub const ARROW_LENGTH: f64 = 8.5;

type Square = (i32, i32);

pub struct Sheet<'a> {
    pub nodes: &'a [(Point, Shape)],
    nodes_near: FxHashMap<Square, Vec<usize>>,
    labels_near: FxHashMap<Square, Vec<Rect>>,
    ink: FxHashMap<Square, usize>,
    /// Lines that are not in `ink` yet. Noting them is slow, and often nothing asks.
    wet: Vec<(usize, Curve)>,
}

fn square(at: Point, side: f64) -> Square {
    ((at.x / side).floor() as i32, (at.y / side).floor() as i32)
}

fn squares(rect: Rect, side: f64) -> impl Iterator<Item = Square> {
    let (min, max) = (square(rect.min, side), square(rect.max, side));
    (min.0..=max.0).flat_map(move |x| (min.1..=max.1).map(move |y| (x, y)))
}

impl<'a> Sheet<'a> {
    pub fn new(nodes: &'a [(Point, Shape)]) -> Self {
        let mut nodes_near: FxHashMap<Square, Vec<usize>> = FxHashMap::default();
        for (node, &(centre, shape)) in nodes.iter().enumerate() {
            for square in squares(Rect::around(centre, shape.size).grown(MAX_CLEARANCE), BLOCK) {
                nodes_near.entry(square).or_default().push(node);
            }
        }
        Sheet {
            nodes,
            nodes_near,
            labels_near: Default::default(),
            ink: Default::default(),
            wet: Vec::new(),
        }
    }

    /// How far a point is outside a node.
    pub fn distance(&self, node: usize, at: Point) -> f64 {
        let (centre, shape) = self.nodes[node];
        shape.distance(at - centre)
    }

    /// By how much a point is nearer than the clearance to nodes other than these.
    pub fn intrusion(&self, at: Point, clearance: f64, ends: [usize; 2]) -> f64 {
        let near = self.nodes_near.get(&square(at, BLOCK)).into_iter().flatten();
        let others = near.filter(|node| !ends.contains(node));
        others.map(|&node| (clearance - self.distance(node, at)).max(0.0)).sum()
    }

    /// How much of the lines of other edges lies in a box.
    pub fn ink_in(&mut self, rect: Rect, own_edge: Option<usize>) -> f64 {
        for (edge, curve) in self.wet.drain(..) {
            for at in curve.points(DOT * 0.75) {
                let owner = self.ink.entry(square(at, DOT)).or_insert(edge);
                if *owner != edge {
                    *owner = SEVERAL;
                }
            }
        }
        let owners = squares(rect, DOT).filter_map(|square| self.ink.get(&square));
        owners.filter(|&&owner| Some(owner) != own_edge).count() as f64
    }

    /// Whether a box keeps off every node, label and arrowhead.
    pub fn is_free(&self, rect: Rect) -> bool {
        squares(rect, BLOCK).all(|square| {
            let mut nodes = self.nodes_near.get(&square).into_iter().flatten();
            let mut labels = self.labels_near.get(&square).into_iter().flatten();
            !labels.any(|label| label.overlaps(rect))
                && nodes.all(|&node| {
                    let Point { x, y } = self.nodes[node].0;
                    let nearest =
                        point(x.clamp(rect.min.x, rect.max.x), y.clamp(rect.min.y, rect.max.y));
                    self.distance(node, nearest) > 1.0
                })
        })
    }

    pub fn reserve(&mut self, rect: Rect) {
        for square in squares(rect, BLOCK) {
            self.labels_near.entry(square).or_default().push(rect);
        }
    }

    /// Cuts a curve that starts inside one node and ends inside another down to what shows.
    pub fn visible(&self, curve: &Curve, [source, target]: [usize; 2]) -> Curve {
        let start = curve.first(0.0, 1.0, |at| self.distance(source, at) > 0.0).unwrap_or(0.0);
        let end = curve.first(1.0, start, |at| self.distance(target, at) > 1.0).unwrap_or(1.0);
        curve.between(start, end)
    }

    /// Draws an edge along a curve between the insides of its ends.
    pub fn add_edge(&mut self, edge: usize, curve: &Curve, ends: [usize; 2]) -> Route {
        let curve = self.visible(curve, ends);
        let tip = curve.at(1.0);
        let base = curve.first(1.0, 0.0, |at| (at - tip).length() > ARROW_LENGTH).unwrap_or(0.0);
        self.reserve(Rect::from(tip.towards(curve.at(base), 0.6)).grown(4.0));
        let line = curve.between(0.0, base);
        self.wet.push((edge, curve));
        Route { line, tip, label: None }
    }
}

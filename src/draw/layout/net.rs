//! A graph as placing sees it, and what makes a placement good.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::loops;
use super::skeleton::{Link, Setting, Skeleton};
use crate::draw::geometry::{Point, Rect, cross, point};

/// The distance between parallel edges that have no labels.
const LANE: f64 = 11.0;

/// A simple graph of boxes.
#[derive(Clone, Debug, Default)]
pub struct Net {
    /// The space that each node needs, with its loops.
    pub rooms: Vec<Point>,
    pub ties: Vec<Tie>,
    pub setting: Setting,
}

/// All the edges between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    /// In the direction of most of its edges.
    pub ends: [usize; 2],
    pub two_way: bool,
    pub lanes: usize,
    /// The size of its largest label.
    pub label: Point,
    /// How wide it is when it runs vertically (x), and how high when it runs horizontally (y).
    pub breadth: Point,
}

#[derive(Clone, Debug, Default)]
pub struct Placement {
    pub centres: Vec<Point>,
    /// For ties that skip layers, by their ends: the gaps that were left for them, in order.
    pub gaps: BTreeMap<[usize; 2], Vec<Point>>,
    /// Whether edges are meant to point down.
    pub layered: bool,
}

pub fn unordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// The indices of the links between each pair of nodes, and of the loops on each node.
pub fn bundles(links: &[Link]) -> IndexMap<[usize; 2], Vec<usize>> {
    let mut bundles: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (index, link) in links.iter().enumerate() {
        bundles.entry(unordered(link.ends)).or_default().push(index);
    }
    bundles
}

/// The width that one of several parallel edges takes up, measured in a direction across them.
pub fn lane_width(link: &Link, across: Point) -> f64 {
    LANE.max(link.label.extent(across) + 5.0)
}

impl Net {
    pub fn of(skeleton: &Skeleton) -> Net {
        let mut rooms: Vec<Point> = skeleton.shapes.iter().map(|shape| shape.size).collect();
        let mut ties = Vec::new();
        let bundles = bundles(&skeleton.links);
        for (&[a, b], bundle) in &bundles {
            let links: Vec<Link> = bundle.iter().map(|&index| skeleton.links[index]).collect();
            if a == b {
                rooms[a] = rooms[a] + loops::room(&links);
            } else {
                ties.push(Tie::of(&links));
            }
        }
        let mut guided = bundles;
        for &ends in &skeleton.guides {
            if ends[0] != ends[1] && guided.insert(unordered(ends), Vec::new()).is_none() {
                ties.push(Tie { lanes: 0, ..Tie::of(&[Link { ends, label: Point::ZERO }]) });
            }
        }
        Net { rooms, ties, setting: skeleton.setting }
    }

    pub fn len(&self) -> usize {
        self.rooms.len()
    }

    /// For each node, its neighbours and the ties to them.
    pub fn neighbours(&self) -> Vec<Vec<(usize, usize)>> {
        let mut neighbours = vec![Vec::new(); self.len()];
        for (index, &Tie { ends: [a, b], .. }) in self.ties.iter().enumerate() {
            neighbours[a].push((b, index));
            neighbours[b].push((a, index));
        }
        neighbours
    }

    /// How much of a plain edge shows between its nodes.
    pub fn edge_length(&self) -> f64 {
        if self.setting == Setting::Thumbnail { 26.0 } else { 44.0 }
    }

    /// The distance between the centres of a tie's ends at which it reads well in any direction.
    pub fn ideal_length(&self, tie: &Tie) -> f64 {
        let radius = |node: usize| {
            let Point { x, y } = self.rooms[node];
            0.36 * x.max(y) + 0.16 * x.min(y)
        };
        let fan = if tie.lanes > 1 { 0.7 * (tie.breadth.x + tie.breadth.y) } else { 0.0 };
        radius(tie.ends[0]) + radius(tie.ends[1]) + self.edge_length() + fan.max(0.8 * tie.label.x)
    }

    /// The box that the drawing of a placement is expected to fill.
    pub fn bounds(&self, placement: &Placement) -> Rect {
        let centres = &placement.centres;
        let nodes = centres.iter().zip(&self.rooms).map(|(&at, &room)| Rect::around(at, room));
        let ties = self.ties.iter().flat_map(|tie| {
            let path = placement.path(tie.ends);
            let middle = path[(path.len() - 1) / 2].towards(path[path.len() / 2], 0.5);
            path.into_iter().map(Rect::from).chain([Rect::around(middle, tie.breadth)])
        });
        Rect::enclosing(nodes.chain(ties))
    }

    /// Whether a straight edge would touch a node that stands at this centre.
    pub fn blocks(&self, node: usize, centre: Point, segment: [Point; 2]) -> bool {
        let offset = centre.nearest_on(segment) - centre;
        let half = self.rooms[node] * 0.5;
        offset.x.abs() < half.x + 3.0 && offset.y.abs() < half.y + 3.0
    }

    /// Crossings, plus edges that have to swerve around a node.
    pub fn flaws(&self, placement: &Placement) -> f64 {
        let mut segments = Vec::new();
        for tie in self.ties.iter().filter(|tie| tie.lanes > 0) {
            let path = placement.path(tie.ends);
            for pair in path.windows(2) {
                let top = pair[0].y.min(pair[1].y);
                segments.push((top, [pair[0], pair[1]], tie));
            }
        }
        segments.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut flaws = 0.0;
        for (index, &(_, segment, tie)) in segments.iter().enumerate() {
            let bottom = segment[0].y.max(segment[1].y);
            for (_, other, other_tie) in segments[index + 1..].iter().take_while(|s| s.0 < bottom) {
                if cross(segment, *other) {
                    flaws += ((tie.lanes * other_tie.lanes) as f64).sqrt();
                }
            }
            let in_the_way = |&node: &usize| {
                !tie.ends.contains(&node) && self.blocks(node, placement.centres[node], segment)
            };
            flaws += (0..self.len()).filter(in_the_way).count() as f64;
        }
        flaws
    }
}

impl Tie {
    fn of(links: &[Link]) -> Tie {
        let [a, b] = links[0].ends;
        let forward = links.iter().filter(|link| link.ends == [a, b]).count();
        let breadth = |across| links.iter().map(|link| lane_width(link, across)).sum();
        Tie {
            ends: if 2 * forward >= links.len() { [a, b] } else { [b, a] },
            two_way: forward < links.len(),
            lanes: links.len(),
            label: links.iter().fold(Point::ZERO, |size, link| size.max(link.label)),
            breadth: point(breadth(point(1.0, 0.0)), breadth(point(0.0, 1.0))),
        }
    }
}

impl Placement {
    pub fn of(centres: Vec<Point>) -> Placement {
        Placement { centres, ..Placement::default() }
    }

    /// The centre of one node, the gaps on the way, and the centre of the other.
    pub fn path(&self, [from, to]: [usize; 2]) -> Vec<Point> {
        let mut path = vec![self.centres[from]];
        path.extend(self.gaps.get(&[from, to]).into_iter().flatten());
        path.extend(self.gaps.get(&[to, from]).into_iter().flatten().rev());
        path.push(self.centres[to]);
        path
    }

    pub fn transform(&mut self, map: impl Fn(Point) -> Point) {
        for point in self.centres.iter_mut().chain(self.gaps.values_mut().flatten()) {
            *point = map(*point);
        }
    }

    /// Takes over the placement of a part, whose nodes are these of the whole.
    pub fn absorb(&mut self, part: Placement, nodes: &[usize]) {
        for (&node, centre) in nodes.iter().zip(part.centres) {
            self.centres[node] = centre;
        }
        self.gaps.extend(part.gaps.into_iter().map(|(ends, gaps)| (ends.map(|n| nodes[n]), gaps)));
        self.layered |= part.layered;
    }
}

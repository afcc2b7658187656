//! A line of its own for every edge, given where the nodes are.

use rustc_hash::FxHashMap;

use super::net::{Placement, bundles, lane_width};
use super::sheet::{MAX_CLEARANCE, Sheet};
use super::skeleton::{Drawing, Link, Route, Skeleton};
use super::{labels, loops};
use crate::draw::geometry::{Curve, Point, Rect, Shape, cheapest, point};

/// How far an edge may swerve to pass a node.
const ARC_DEPTHS: [f64; 7] = [10.0, 20.0, 32.0, 46.0, 62.0, 84.0, 112.0];

/// The edges between two different nodes. They run side by side along one spine.
struct Bundle<'a> {
    ends: [usize; 2],
    /// Those that point the same way are next to each other.
    edges: Vec<(usize, &'a Link)>,
}

/// The spines that were chosen for obstructed bundles, by the centres of their ends, each with how
/// badly it ran into nodes. Using them again saves the search, and keeps edges still in a series.
#[derive(Default)]
pub struct Detours(FxHashMap<[[u64; 2]; 2], (Vec<Point>, f64)>);

pub fn route(skeleton: &Skeleton, placement: &Placement, detours: &mut Detours) -> Drawing {
    let nodes: Vec<(Point, Shape)> =
        placement.centres.iter().copied().zip(skeleton.shapes.iter().copied()).collect();
    let mut sheet = Sheet::new(&nodes);
    let mut routes: Vec<Option<Route>> = vec![None; skeleton.links.len()];
    let (own, between): (Vec<_>, Vec<_>) =
        bundles(&skeleton.links).into_iter().partition(|([a, b], _)| a == b);

    // Straight edges go first, so that those which have a choice can keep away from them.
    let mut obstructed = Vec::new();
    for (ends, edges) in between {
        let mut edges: Vec<_> = edges.iter().map(|&edge| (edge, &skeleton.links[edge])).collect();
        edges.sort_by_key(|(_, link)| link.ends != ends);
        let bundle = Bundle { ends, edges };
        let path = placement.path(ends);
        let straight = [path[0], path[path.len() - 1]];
        if is_shortcut(&nodes, &path) && bundle.intrusion(&sheet, &straight, 0.0) == 0.0 {
            bundle.add_along(&straight, &mut sheet, &mut routes);
        } else {
            obstructed.push((bundle, path));
        }
    }
    let span = |path: &[Point]| (path[0] - path[path.len() - 1]).length();
    obstructed.sort_by(|a, b| span(&a.1).total_cmp(&span(&b.1)));
    // In a tangle, wide arcs only add to it.
    let depths = &ARC_DEPTHS[..if obstructed.len() > 150 { 3 } else { ARC_DEPTHS.len() }];
    for (bundle, path) in obstructed {
        let key = bundle.ends.map(|end| [nodes[end].0.x.to_bits(), nodes[end].0.y.to_bits()]);
        let is_no_worse =
            |(spine, was): &(Vec<Point>, f64)| bundle.intrusion(&sheet, spine, *was) <= *was;
        if !detours.0.get(&key).is_some_and(is_no_worse) {
            let spine = bundle.detour(&mut sheet, &path, depths);
            let intrusion = bundle.intrusion(&sheet, &spine, f64::INFINITY);
            detours.0.insert(key, (spine, 1.2 * intrusion));
        }
        bundle.add_along(&detours.0[&key].0, &mut sheet, &mut routes);
    }
    for ([node, _], edges) in own {
        loops::add(node, &edges, &skeleton.links, &mut sheet, &mut routes);
    }
    let mut edges: Vec<Route> = routes.into_iter().flatten().collect();
    labels::add(&skeleton.links, &mut edges, &mut sheet);

    let lines = edges.iter().flat_map(|edge| edge.line.points(8.0)).map(Rect::from);
    let boxes = nodes.iter().map(|&(centre, shape)| Rect::around(centre, shape.size));
    let bounds = Rect::enclosing(boxes.chain(lines).chain(edges.iter().filter_map(|e| e.label)));
    Drawing { nodes, edges, bounds }
}

/// Whether a straight line passes every node on the same side as the path through the gaps does.
fn is_shortcut(nodes: &[(Point, Shape)], path: &[Point]) -> bool {
    let (from, to) = (path[0], path[path.len() - 1]);
    path[1..path.len() - 1].iter().all(|gap| {
        let x = from.towards(to, (gap.y - from.y) / (to.y - from.y)).x;
        let is_between = |at: Point| (at.y - gap.y).abs() < 1.0 && (at.x < x) != (at.x < gap.x);
        !nodes.iter().any(|&(centre, _)| is_between(centre))
    })
}

impl Bundle<'_> {
    /// How far each edge runs from the spine.
    fn offsets(&self, spine: &[Point]) -> Vec<f64> {
        let across = (spine[spine.len() - 1] - spine[0]).unit().normal();
        let mut used = 0.0;
        let middle = |(_, link): &(usize, &Link)| {
            let width = lane_width(link, across);
            used += width;
            used - width / 2.0
        };
        let middles: Vec<f64> = self.edges.iter().map(middle).collect();
        let centre = (middles[0] + middles[middles.len() - 1]) / 2.0;
        middles.iter().map(|middle| centre - middle).collect()
    }

    /// How badly the bundle would run into other nodes along a spine. The count stops once it
    /// is past `enough`.
    fn intrusion(&self, sheet: &Sheet, spine: &[Point], enough: f64) -> f64 {
        let clearance = (6.0 + self.offsets(spine)[0]).min(MAX_CLEARANCE);
        let curve = Curve::guided_by(spine);
        let mut sum = 0.0;
        for at in curve.points(8.0) {
            let intrusion = sheet.intrusion(at, clearance, self.ends);
            if intrusion > 0.0 && self.ends.iter().all(|&end| sheet.distance(end, at) > 0.0) {
                sum += intrusion;
                if sum > enough {
                    break;
                }
            }
        }
        sum
    }

    /// The best spine of several: through the gaps that were left for it, or in an arc.
    fn detour(&self, sheet: &mut Sheet, path: &[Point], depths: &[f64]) -> Vec<Point> {
        let (from, to) = (path[0], path[path.len() - 1]);
        let mut options: Vec<(f64, Vec<Point>)> = Vec::new();
        if path.len() > 2 {
            options.push((0.0, path.to_vec()));
            let tallest = self.ends.map(|end| sheet.nodes[end].1.size.y);
            let half = point(0.0, (to.y - from.y).signum() * tallest[0].max(tallest[1]) * 0.6);
            let gaps = path[1..path.len() - 1].iter().flat_map(|&gap| [gap - half, gap + half]);
            options.push((2.0, [from].into_iter().chain(gaps).chain([to]).collect()));
        }
        options.push((6.0, vec![from, to]));
        let across = (to - from).unit().normal();
        let unit = ((to - from).length() / 300.0).clamp(1.0, 3.0);
        for depth in depths {
            for side in [across, across * -1.0] {
                let bent = |at: f64| from.towards(to, at) + side * (depth * unit);
                options.push((6.0 + depth / 8.0, vec![from, bent(0.25), bent(0.75), to]));
            }
        }
        let mut best = f64::INFINITY;
        let priced = options.into_iter().filter_map(|(mut cost, spine)| {
            // Counting ink is the slow part, and most options have lost before it comes to that.
            if cost < best {
                cost += 3.0 * self.intrusion(sheet, &spine, (best - cost) / 3.0);
            }
            if cost >= best {
                return None;
            }
            let curve = sheet.visible(&Curve::guided_by(&spine), self.ends);
            let ink = |at: Point| sheet.ink_in(Rect::from(at).grown(2.0), None).min(1.0);
            cost += curve.points(6.0).map(ink).sum::<f64>();
            best = best.min(cost);
            Some((cost, spine))
        });
        cheapest(priced).unwrap_or_else(|| vec![from, to])
    }

    fn add_along(&self, spine: &[Point], sheet: &mut Sheet, routes: &mut [Option<Route>]) {
        let offsets = self.offsets(spine);
        let spine = match *spine {
            [from, to] if offsets.len() > 1 => {
                vec![from, from.towards(to, 0.3), from.towards(to, 0.7), to]
            }
            _ => spine.to_vec(),
        };
        let last = spine.len() - 1;
        // The lanes draw together at the ends, just enough to start inside the nodes.
        let narrowing = self.ends.map(|end| {
            let size = sheet.nodes[end].1.size;
            (0.26 * size.x.min(size.y) / offsets[0].max(1.0)).min(1.0)
        });
        for (&(edge, link), offset) in self.edges.iter().zip(offsets.iter()) {
            let shifted = |index: usize| {
                let along = spine[(index + 1).min(last)] - spine[index.saturating_sub(1)];
                let share = match index {
                    0 => narrowing[0],
                    _ if index == last => narrowing[1],
                    _ => 1.0,
                };
                spine[index] + along.unit().normal() * (offset * share)
            };
            let mut lane: Vec<Point> = (0..=last).map(shifted).collect();
            if link.ends != self.ends {
                lane.reverse();
            }
            routes[edge] = Some(sheet.add_edge(edge, &Curve::guided_by(&lane), link.ends));
        }
    }
}

//! Where nodes, edges and labels go.
//!
//! Layout has two halves. *Placing* chooses the centres of the nodes, a connected component at a
//! time, from a [`net::Net`] in which parallel edges are one tie. *Routing* needs only those
//! centres: it gives every edge a line of its own and every label a free spot. So several graphs
//! can share one placement, which is how nodes stay put through a run.

mod columns;
mod labels;
mod layered;
mod loops;
mod net;
mod ordering;
mod place;
mod route;
mod series;
mod sheet;
mod stress;
#[cfg(test)]
mod tests;
mod trees;

pub use net::bundles;
pub use series::{Frame, draw_series, draw_side_by_side};

use super::geometry::{Curve, Point, Rect, Shape};
use net::{Net, Placement};
use route::{Detours, route};

/// All that layout knows of a graph.
#[derive(Clone, Debug, Default)]
pub struct Skeleton {
    pub shapes: Vec<Shape>,
    pub links: Vec<Link>,
    /// Pairs of nodes that are placed as if an edge joined them.
    pub guides: Vec<[usize; 2]>,
    pub setting: Setting,
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub ends: [usize; 2],
    /// The size of the label; zero if there is none.
    pub label: Point,
}

/// Where the picture will stand.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Setting {
    #[default]
    Alone,
    /// Beside others, so narrow is better than wide.
    Panel,
    /// Inside a node of another picture, so edges are short.
    Thumbnail,
}

/// A skeleton laid out. Nodes and edges are in the skeleton's order.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub nodes: Vec<(Point, Shape)>,
    pub edges: Vec<Route>,
    pub bounds: Rect,
}

#[derive(Clone, Debug)]
pub struct Route {
    /// From the outline of the source to the base of the arrowhead.
    pub line: Curve,
    pub tip: Point,
    /// `None` if the edge has no label, or there is no room for it.
    pub label: Option<Rect>,
}

pub fn draw(skeleton: &Skeleton) -> Drawing {
    let placement = place::place(&Net::of(skeleton));
    let routed = |placement: &Placement| vec![route(skeleton, placement, &mut Detours::default())];
    spread(placement, &[skeleton], routed).remove(0)
}

/// Routes a placement, moving its nodes apart for as long as that finds room for more labels.
fn spread(
    mut placement: Placement,
    skeletons: &[&Skeleton],
    route: impl Fn(&Placement) -> Vec<Drawing>,
) -> Vec<Drawing> {
    let links = || skeletons.iter().flat_map(|skeleton| &skeleton.links);
    let labels = links().filter(|link| link.label != Point::ZERO).count();
    let placed = |drawings: &[Drawing]| {
        drawings.iter().flat_map(|drawing| &drawing.edges).filter_map(|edge| edge.label).count()
    };
    let mut best = route(&placement);
    for _ in 0..(5_000 / links().count().max(1)).clamp(1, 6) {
        if placed(&best) == labels {
            break;
        }
        placement.transform(|point| point * 1.2);
        let wider = route(&placement);
        if placed(&wider) > placed(&best) {
            best = wider;
        }
    }
    best
}

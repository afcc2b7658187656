//! What layout is given, and what it gives.

use crate::draw::geometry::{Curve, Point, Rect, Shape};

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

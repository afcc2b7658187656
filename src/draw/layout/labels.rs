//! A free spot for each edge's label, on its line if possible.

use super::sheet::Sheet;
use super::skeleton::{Link, Route};
use crate::draw::geometry::{Point, Rect, cheapest};

/// Where along its edge a label may stand, best first.
const STOPS: [f64; 11] = [0.55, 0.47, 0.63, 0.39, 0.71, 0.31, 0.79, 0.23, 0.87, 0.15, 0.95];

/// Labels never overlap a node, an arrowhead or each other; one that finds no spot is left out.
pub fn add(links: &[Link], routes: &mut [Route], sheet: &mut Sheet) {
    let mut waiting: Vec<(usize, Vec<Point>)> = (0..links.len())
        .filter(|&edge| links[edge].label != Point::ZERO && routes[edge].label.is_none())
        .map(|edge| (edge, routes[edge].line.points(3.0).collect()))
        .collect();
    // Short edges have the least choice.
    waiting.sort_by_key(|(_, points)| points.len());
    for (edge, points) in waiting {
        let size = links[edge].label;
        let last = points.len() - 1;
        let mut options = Vec::new();
        'search: for side in [0.0, 1.0, -1.0] {
            for (rank, stop) in STOPS.iter().enumerate() {
                let index = (stop * last as f64).round() as usize;
                let along = points[(index + 1).min(last)] - points[index.saturating_sub(1)];
                let across = along.unit().normal();
                let centre = points[index] + across * (side * (size.extent(across) / 2.0 + 1.0));
                let rect = Rect::around(centre, size);
                if !sheet.is_free(rect) {
                    continue;
                }
                let hidden = sheet.ink_in(rect, Some(edge));
                options.push((hidden + 0.25 * rank as f64 + 5.0 * side * side, rect));
                if hidden == 0.0 {
                    break 'search;
                }
            }
        }
        routes[edge].label = cheapest(options).inspect(|&rect| sheet.reserve(rect));
    }
}

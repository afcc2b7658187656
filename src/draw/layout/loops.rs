//! Loops: petals on the free sides of a node, nested when there are more loops than sides.

use super::sheet::Sheet;
use super::skeleton::{Link, Route};
use crate::draw::geometry::{Curve, Point, Rect, cheapest, point};

const MAX_PETALS: usize = 4;
/// How far the smallest loop stands out from its node.
const HEIGHT: f64 = 23.0;
/// The distance between nested loops.
const SPACING: f64 = 8.0;

/// How many loops nest in one petal. Deep petals would run into each other, so many loops make one.
fn petal_size(loops: usize, sides: usize) -> usize {
    if loops > 3 * sides { loops } else { loops.div_ceil(sides) }
}

/// What a node's loops add to the space that it needs.
pub fn room(loops: &[Link]) -> Point {
    let label = loops.iter().fold(Point::ZERO, |size, link| size.max(link.label));
    let nested = (petal_size(loops.len(), MAX_PETALS - 1) - 1) as f64 * (SPACING + label.y);
    let sides = if loops.len() > 1 { 2.0 } else { 1.3 };
    point(HEIGHT + nested + label.x * 0.7, HEIGHT + nested + label.y) * sides * 0.9
}

pub fn add(
    node: usize,
    edges: &[usize],
    links: &[Link],
    sheet: &mut Sheet,
    routes: &mut [Option<Route>],
) {
    let centre = sheet.nodes[node].0;
    // The directions in which the node already has lines.
    let mut taken: Vec<Point> = Vec::new();
    for (link, route) in links.iter().zip(routes.iter()) {
        if let (Some(side), Some(route)) = (link.ends.iter().position(|&end| end == node), route) {
            taken.push((route.line.at(side as f64) - centre).unit());
        }
    }
    let headings = (0..24).map(|step| (step, Point::heading(f64::from(step) / 24.0)));
    let is_open = |&(_, heading): &(i32, Point)| taken.iter().all(|way| way.dot(heading) < 0.6);
    let sides = headings.clone().filter(is_open).count().div_ceil(6).clamp(1, MAX_PETALS);
    for edges in edges.chunks(petal_size(edges.len(), sides)) {
        let labels: Vec<Point> = edges.iter().map(|&edge| links[edge].label).collect();
        let priced = headings.clone().map(|(step, direction)| {
            let petal = petal(sheet, node, direction, &labels);
            let (curve, label) = &petal[petal.len() - 1];
            let visible = sheet.visible(curve, [node; 2]);
            let obstacles = |at: Point| {
                sheet.intrusion(at, 8.0, [node; 2]) + sheet.ink_in(Rect::from(at).grown(2.0), None)
            };
            let mut cost: f64 = visible.points(6.0).map(obstacles).sum();
            if let Some(label) = *label {
                cost += sheet.ink_in(label, None) + if sheet.is_free(label) { 0.0 } else { 40.0 };
            }
            let nearness = |other: &Point| (other.dot(direction) + 0.4).max(0.0);
            cost += taken.iter().map(nearness).map(|near| 3.0 * near * near).sum::<f64>();
            // Other things being equal: on top, and square to the page.
            cost += 0.2 * direction.y + if step % 6 == 0 { 0.0 } else { 0.3 };
            (cost, (direction, petal))
        });
        let (direction, petal) = cheapest(priced).expect("there are directions to choose from");
        taken.extend([direction; 2]);
        for (&edge, (curve, label)) in edges.iter().zip(petal) {
            let label = label.filter(|&label| sheet.is_free(label));
            routes[edge] = Some(Route { label, ..sheet.add_edge(edge, &curve, [node; 2]) });
            label.into_iter().for_each(|label| sheet.reserve(label));
        }
    }
}

/// Nested loops in one direction, from the inside out, each with the place for its label.
fn petal(
    sheet: &Sheet,
    node: usize,
    direction: Point,
    labels: &[Point],
) -> Vec<(Curve, Option<Rect>)> {
    let (centre, shape) = sheet.nodes[node];
    let outline = shape.reach(direction);
    let across = direction.normal();
    let (mut far, mut half_width) = (outline + HEIGHT, 11.0_f64);
    let mut loops = Vec::new();
    for (index, &label) in labels.iter().enumerate() {
        // The feet of nested loops stand apart, each further round the node than the last.
        let turn =
            (0.02 + 0.06 * index as f64).min(0.24 * (index + 1) as f64 / labels.len() as f64);
        let foot = |side: f64| {
            let heading = Point::heading(turn * side);
            let way = across * heading.x - direction * heading.y;
            centre + way * (shape.reach(way) - 3.0)
        };
        let near = (foot(1.0) - centre).dot(direction).min(outline - 6.0);
        let at = |out: f64, side: f64| {
            centre + direction * (near + (far - near) * out) + across * (half_width * side)
        };
        let side = [(0.3, 0.85), (0.62, 1.08), (1.0, 0.72)];
        let points: Vec<Point> = [foot(-1.0)]
            .into_iter()
            .chain(side.map(|(out, side)| at(out, -side)))
            .chain(side.into_iter().rev().map(|(out, side)| at(out, side)))
            .chain([foot(1.0)])
            .collect();
        let depth = label.extent(direction);
        let place = Rect::around(centre + direction * (far + 2.0 + depth / 2.0), label);
        loops.push((Curve::guided_by(&points), (label != Point::ZERO).then_some(place)));
        far += SPACING + depth;
        half_width = (half_width + SPACING).max(0.62 * label.extent(across) + SPACING);
    }
    loops
}

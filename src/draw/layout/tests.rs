use fastrand::Rng;

use super::net::Placement;
use super::route::{Detours, route};
use super::*;
use crate::draw::geometry::{Point, Rect, Shape, cross, point};

fn skeleton(nodes: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Skeleton {
    Skeleton {
        shapes: vec![Shape { size: point(30.0, 30.0), radius: 15.0 }; nodes],
        links: edges.into_iter().map(|ends| Link { ends, label: Point::ZERO }).collect(),
        ..Skeleton::default()
    }
}

/// Few nodes for its edges, so that loops and parallel edges are common.
fn random_skeleton(rng: &mut Rng, nodes: usize) -> Skeleton {
    let is_acyclic = rng.bool();
    let edges: Vec<[usize; 2]> = (0..rng.usize(..=2 * nodes + 4))
        .map(|_| [rng.usize(..nodes), rng.usize(..nodes)])
        .map(|ends| if is_acyclic { net::unordered(ends) } else { ends })
        .collect();
    let mut skeleton = skeleton(nodes, edges);
    skeleton.setting = [Setting::Alone, Setting::Panel, Setting::Thumbnail][rng.usize(..3)];
    for shape in &mut skeleton.shapes {
        shape.size.x += f64::from(rng.u8(..3)) * 45.0;
    }
    for link in &mut skeleton.links {
        if rng.bool() {
            link.label = point(f64::from(rng.u8(12..70)), 15.0);
        }
    }
    skeleton
}

fn assert_readable(skeleton: &Skeleton, drawing: &Drawing, case: usize) {
    let outside =
        |node: usize, at: Point| drawing.nodes[node].1.distance(at - drawing.nodes[node].0);
    let boxes: Vec<Rect> = drawing.nodes.iter().map(|&(at, s)| Rect::around(at, s.size)).collect();
    let labels: Vec<Rect> = drawing.edges.iter().filter_map(|edge| edge.label).collect();
    for rects in [&boxes, &labels] {
        for (index, rect) in rects.iter().enumerate() {
            assert!(!rects[..index].iter().any(|other| other.overlaps(*rect)), "overlap in {case}");
            assert_eq!(Rect::enclosing([*rect, drawing.bounds]), drawing.bounds, "case {case}");
        }
    }
    for label in &labels {
        let points = [label.min, label.max, label.centre()];
        let is_clear = |node| points.iter().all(|&at| outside(node, at) > 0.0);
        assert!((0..boxes.len()).all(is_clear), "a label lies on a node in {case}");
    }
    assert_eq!(drawing.edges.len(), skeleton.links.len());
    for (link, route) in skeleton.links.iter().zip(&drawing.edges) {
        assert!(outside(link.ends[0], route.line.at(0.0)).abs() < 2.0, "loose start in {case}");
        assert!(outside(link.ends[1], route.tip).abs() < 2.0, "loose tip in {case}");
    }
    for bundle in bundles(&skeleton.links).values() {
        let line = |edge: &usize| drawing.edges[*edge].line.points(3.0).collect::<Vec<Point>>();
        let lines: Vec<Vec<Point>> = bundle.iter().map(line).collect();
        for (index, line) in lines.iter().enumerate() {
            for other in &lines[..index] {
                let is_apart = |at: &&Point| other.iter().all(|&near| (near - **at).length() > 4.0);
                assert!(
                    3 * line.iter().filter(is_apart).count() > line.len(),
                    "hidden edge in {case}"
                );
            }
        }
    }
}

fn crossings(drawing: &Drawing) -> usize {
    let chords: Vec<_> = drawing.edges.iter().map(|edge| [edge.line.at(0.0), edge.tip]).collect();
    let before =
        |index: usize| chords[..index].iter().filter(|&&c| cross(c, chords[index])).count();
    (0..chords.len()).map(before).sum()
}

#[test]
fn random_multigraphs_are_readable() {
    let mut rng = Rng::with_seed(1);
    for case in 0..90 {
        let skeleton = random_skeleton(&mut rng, 1 + case % 9);
        let drawing = draw(&skeleton);
        assert_readable(&skeleton, &drawing, case);
        for (link, route) in skeleton.links.iter().zip(&drawing.edges) {
            assert_eq!(route.label.is_some(), link.label != Point::ZERO, "label in {case}");
        }
    }
}

#[test]
fn many_loops_and_parallel_edges_each_have_a_line() {
    let edges = [[0, 1]; 14].into_iter().chain([[1, 0]; 6]).chain([[0, 0]; 12]).chain([[1, 1]; 5]);
    let skeleton = skeleton(2, edges);
    assert_readable(&skeleton, &draw(&skeleton), 0);
}

#[test]
fn a_tree_points_down_with_its_children_in_order() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20 {
        let mut parents = vec![0, 0, 0];
        parents.extend((4..16).map(|node| rng.usize(..node)));
        let tree = skeleton(16, (1..16).map(|node| [parents[node - 1], node]));
        let drawing = draw(&tree);
        let at = |node: usize| drawing.nodes[node].0;
        assert_eq!(crossings(&drawing), 0);
        for (index, &Link { ends: [parent, child], .. }) in tree.links.iter().enumerate() {
            assert!(at(parent).y < at(child).y);
            let mut elders = tree.links[..index].iter().filter(|link| link.ends[0] == parent);
            assert!(elders.all(|elder| at(elder.ends[1]).x < at(child).x));
        }
    }
}

#[test]
fn a_grid_is_square_to_the_page() {
    let right = (0..30).filter(|node| node % 6 < 5).map(|node| [node, node + 1]);
    let drawing = draw(&skeleton(30, right.chain((0..24).map(|node| [node, node + 6]))));
    assert_eq!(crossings(&drawing), 0);
    for edge in &drawing.edges {
        let along = (edge.tip - edge.line.at(0.0)).unit();
        assert!(along.x.max(along.y) > 0.99, "{along:?}");
    }
}

#[test]
fn a_cycle_and_a_big_star_are_round() {
    let cycle = skeleton(11, (0..11).map(|node| [node, (node + 1) % 11]));
    let star = skeleton(41, (0..40).map(|leaf| [40, leaf]));
    for (skeleton, rim) in [(cycle, 11), (star, 40)] {
        let centres: Vec<Point> = draw(&skeleton).nodes[..rim].iter().map(|node| node.0).collect();
        let middle = Point::mean(centres.iter().copied());
        let radius = (centres[0] - middle).length();
        assert!(centres.iter().all(|&at| ((at - middle).length() / radius - 1.0).abs() < 0.03));
    }
}

#[test]
fn an_edge_swerves_around_a_node_in_its_way() {
    let skeleton = skeleton(3, [[0, 2]]);
    let in_line = Placement::of(vec![point(0.0, 0.0), point(90.0, 0.0), point(180.0, 0.0)]);
    let drawing = route(&skeleton, &in_line, &mut Detours::default());
    let (centre, shape) = drawing.nodes[1];
    assert!(drawing.edges[0].line.points(2.0).all(|at| shape.distance(at - centre) > 3.0));
}

#[test]
fn nodes_stay_put_through_a_series() {
    let mut rng = Rng::with_seed(3);
    for case in 0..8 {
        let frame = |first: usize| {
            let nodes = rng.usize(1..6);
            let identities = (first..first + nodes).collect();
            Frame { skeleton: random_skeleton(&mut rng, nodes), identities }
        };
        let frames: Vec<Frame> = (0..4 + 3 * case).map(frame).collect();
        let mut homes = std::collections::HashMap::new();
        for (frame, drawing) in frames.iter().zip(draw_series(&frames)) {
            assert_readable(&frame.skeleton, &drawing, case);
            for (identity, (centre, _)) in frame.identities.iter().zip(drawing.nodes) {
                assert_eq!(*homes.entry(identity).or_insert(centre), centre);
            }
        }
    }
}

#[test]
fn headings_go_clockwise_from_the_top() {
    for step in -24..48 {
        let turns = f64::from(step) / 24.0;
        let (sin, cos) = (turns * std::f64::consts::TAU).sin_cos();
        assert!((Point::heading(turns) - point(sin, -cos)).length() < 1e-9);
    }
}

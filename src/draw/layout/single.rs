//! One graph on its own: placing, then routing.

use super::net::{Net, Placement};
use super::place;
use super::route::{Detours, route};
use super::skeleton::{Drawing, Skeleton};
use crate::draw::geometry::Point;

pub fn draw(skeleton: &Skeleton) -> Drawing {
    let placement = place::place(&Net::of(skeleton));
    let routed = |placement: &Placement| vec![route(skeleton, placement, &mut Detours::default())];
    spread(placement, &[skeleton], routed).remove(0)
}

/// Routes a placement, moving its nodes apart for as long as that finds room for more labels.
pub fn spread(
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

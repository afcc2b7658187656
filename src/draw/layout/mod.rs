//! Where nodes, edges and labels go.
//!
//! Layout has two halves. *Placing* chooses the centres of the nodes, a connected component at a
//! time, from a [`net::Net`] in which parallel edges are one tie. *Routing* needs only those
//! centres: it gives every edge a line of its own and every label a free spot. So several graphs
//! can share one placement, which is how nodes stay put through a run.

mod columns;
mod labels;
mod layered;
mod layers;
mod loops;
mod net;
mod ordering;
mod place;
mod route;
mod series;
mod sheet;
mod single;
mod skeleton;
mod stress;
#[cfg(test)]
mod tests;
mod trees;

pub use net::bundles;
pub use series::{Frame, draw_series, draw_side_by_side};
pub use single::draw;
pub use skeleton::{Drawing, Link, Route, Setting, Skeleton};

//! Pictures of graphs, rules, steps, state spaces and runs. Nothing here runs anything.
//!
//! Each subject becomes a [`figure::Figure`], which says what to show; [`layout`] says where; and
//! [`paint`] writes the SVG.

mod clauses;
mod dot;
mod excerpt;
mod figure;
mod fork;
mod geometry;
mod graph;
mod layout;
mod paint;
mod panels;
mod picture;
mod rule;
mod run;
mod space;
mod span;
mod step;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use dot::{rule_dot, space_dot};
pub use excerpt::Extent;
pub use fork::{Fork, forks_svg};
pub use graph::{graph_svg, match_svg};
pub use picture::Picture;
pub use rule::rule_svg;
pub use run::{Kind as SlideKind, Recording, Run, Slide, Storyboard, run_html};
pub use space::{MAX_STATES, State, StateSpace, Transition, space_svg};
pub use step::{Step, step_svg};

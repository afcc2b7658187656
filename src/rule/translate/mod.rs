//! The translations between the two forms of a rule, and the approaches that a rule belongs to.

mod algorithmic;
mod approaches;
mod normal;
mod obstacle;

pub use algorithmic::Algorithmic;
pub use approaches::{Approach, approaches};
pub use normal::{LostLabel, lost_labels, normal};
pub use obstacle::obstacle;

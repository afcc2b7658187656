//! The words that stand for GP 2's notions.

pub(super) const MARKS: [&str; 5] = ["red", "green", "blue", "grey", "dashed"];
pub(super) const LIST: &str = "list";
pub(super) const ROOT: &str = "root";
pub(super) const POSITION: [&str; 2] = ["x", "y"];

//! K and its two morphisms, from each of the three ways to write a rule.

mod count;
mod each;
mod follow;
mod infer;
mod interface;
mod whole;

pub use each::Enclosing;
pub use interface::{Interface, KeptItem, Sides};

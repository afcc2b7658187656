//! Expressions, compiled against the registers of a pattern.

pub mod arithmetic;
mod batch;
mod code;
mod host;
mod number;
mod rank;
mod sum;

pub use arithmetic::{Fault, Operation};
pub use batch::MatchBatch;
pub use code::{Code, Culprit, Env, Faults, Leaf, Single};
pub use host::{Cells, Field, Host, KeyId, Keys, Reg, Source};
pub use number::{Number, PackedNumber};
pub use rank::{Rank, hash_by_value};
pub use sum::ExactSum;

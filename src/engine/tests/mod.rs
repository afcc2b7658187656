//! Holds the engine to the literal construction of `theory/`, on random scripts.
//!
//! An [`audit`] checks every step and every undo of a run as it happens. The [`replay`] then finds a
//! reading of the program that takes just those steps, so that each failure is one without a match.

mod audit;
mod chance;
mod compare;
mod replay;
mod runs;
mod steps;

//! Advice on the slips that people are known to make.

mod anywhere;
mod blocks;
mod items;
mod queries;
mod slip;

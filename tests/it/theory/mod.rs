//! `psq step`, `psq show`, `psq iso` and `psq explore`.

mod confluence;
mod explore;
mod iso;
mod properties;
mod show;
mod step;

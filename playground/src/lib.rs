//! The playground's side of the worker: it answers requests in JSON with psq's public API.

mod editing;
mod exports;
mod files;
mod matches;
mod offsets;
mod page;
mod questions;
mod request;
mod server;
mod workbench;

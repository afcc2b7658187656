//! Graph files, one module for each format. Nothing here knows of the engine.

pub mod psq;

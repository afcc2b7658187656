//! The native half of the Python package: thin handles on the public API, and the bulk conversions.
//! What users see, with its defaults and its documentation, is in `psq/*.py`.

#![forbid(unsafe_code)]

mod baggage;
mod confluence;
mod explore;
mod graph;
mod pack;
mod report;
mod script;
mod step;
mod unpack;
mod values;
mod work;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::{
        confluence::{Confluence, CriticalPair},
        explore::{StateSpace, Trace},
        graph::Graph,
        script::Script,
        step::{Matches, Step},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

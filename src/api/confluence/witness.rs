//! A host on which the order matters.

use std::fmt;
use std::sync::Arc;

use crate::api::explore::Trace;
use crate::api::graph::Graph;
use crate::api::picture::Picture;
use crate::api::script::Script;
use crate::diagnostic::plural;
use crate::draw::{self, Fork};
use crate::explore::{self, Sequel};
use crate::graph::Matching;
use crate::limits::with_room;

/// A small host from which two different results can be reached.
#[derive(Clone)]
pub struct Witness {
    pub(super) script: Script,
    pub(super) host: Graph,
    pub(super) traces: Arc<[explore::Trace; 2]>,
}

impl Witness {
    /// The host.
    pub fn host(&self) -> Graph {
        self.host.clone()
    }

    /// Two runs from it. No rule matches where they end, and their ends are not isomorphic.
    pub fn traces(&self) -> [Trace; 2] {
        let moral = "No rule matches any more, and another order gives another result.";
        self.traces
            .each_ref()
            .map(|it| Trace::new(&self.script, &self.host, it, Sequel::Ends, moral))
    }

    /// The host between its two results, as SVG.
    pub fn draw(&self) -> Picture {
        Picture(with_room(|| draw::forks_svg("The order matters", &[self.fork()], 0)))
    }

    pub(super) fn fork(&self) -> Fork<'_> {
        let ends = self
            .traces
            .each_ref()
            .map(|it| (&it.end, format!("after {}", plural(it.moves.len(), "step"))));
        let way = |trace: &explore::Trace| {
            let calls = trace.moves.iter().filter_map(|next| next.call(self.script.rule_set()));
            calls.collect::<Vec<_>>().join(", ")
        };
        let [left, right] = self.traces.each_ref().map(way);
        Fork {
            heading: "A witness".to_owned(),
            caption: format!("To the left: {left}. To the right: {right}."),
            titles: ["One result", "Host", "Another"],
            start: &self.host.0,
            marked: Matching::default(),
            ends: Some(ends),
        }
    }
}

impl fmt::Debug for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Witness").field(&self.host).finish()
    }
}

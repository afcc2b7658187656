//! The graph of a run, with all that has to hear of its changes.

use super::expr::{Cells, Host};
use super::monitor::Monitor;
use super::pattern::Matcher;
use super::search::{Census, Enrolment, Memory, Search};
use super::step::Editor;
use crate::graph::{Aspects, Change, Graph, Journal, Label};

pub struct World<'a> {
    pub graph: &'a mut Graph,
    pub cells: Vec<Cells>,
    pub census: Census,
    pub monitor: &'a Monitor,
    /// The changes that some finder has yet to hear of. Each listens only when its rule is tried.
    pub changes: Vec<Change>,
    pub journal: Journal,
    pub max_size: u64,
}

impl World<'_> {
    #[inline(always)]
    pub fn search<'s>(
        &'s self,
        matcher: &'s Matcher,
        enrolment: &'s Enrolment,
        memory: &'s mut Memory,
        arguments: &'s [Label],
    ) -> Search<'s> {
        let host = Host { graph: self.graph, cells: &self.cells, arguments };
        Search {
            matcher,
            host,
            census: Some((&self.census, enrolment)),
            monitor: self.monitor,
            memory,
        }
    }

    #[inline(always)]
    pub fn editor(&mut self) -> (Editor<'_>, &[Cells]) {
        let World { graph, journal, changes, max_size, cells, .. } = self;
        (Editor { graph, journal, changes, max_size: *max_size }, cells)
    }

    /// Tells the census of the changes since the log was so long, which have `altered` no other values.
    #[inline(always)]
    pub fn recount(&mut self, logged: usize, altered: [Aspects; 2]) {
        let host = Host { graph: self.graph, cells: &self.cells, arguments: &[] };
        self.census.follow(&self.changes[logged..], altered, &host);
    }
}

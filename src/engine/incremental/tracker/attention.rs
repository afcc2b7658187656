//! When a tracker does better to stop listening, and to start afresh later.

use crate::engine::expr::Host;
use crate::engine::incremental::pending::Pending;
use crate::engine::pattern::Matcher;
use crate::engine::search::Memory;

/// It is reviewed after each stretch of changes. Those are a fixed share of the graph, and so pay for
/// the sweep that a lapse leads to.
pub struct Attention {
    has_lapsed: bool,
    heard: usize,
    stretch: usize,
    /// The memory's count when the stretch began.
    tries: u64,
}

impl Attention {
    pub fn new(matcher: &Matcher, host: &Host, memory: &Memory) -> Attention {
        // Live seeds guide every search, so they must not fall behind.
        let must_listen = matcher.lhs().regs.is_empty()
            || matcher.components.iter().any(|component| component.alone.is_some());
        let stretch = (host.graph.size() as usize / 16).max(8 * matcher.tuning.batch);
        let stretch = if must_listen { usize::MAX } else { stretch };
        Attention { has_lapsed: false, heard: 0, stretch, tries: memory.tries }
    }

    #[inline(always)]
    pub fn has_lapsed(&self) -> bool {
        self.has_lapsed
    }

    /// Whether the tracker is to take in so many more changes.
    #[inline(always)]
    pub fn listens_to(
        &mut self,
        changes: usize,
        pending: &Pending,
        matcher: &Matcher,
        host: &Host,
        memory: &Memory,
    ) -> bool {
        if self.has_lapsed {
            return false;
        }
        self.heard = self.heard.saturating_add(changes);
        if self.heard > self.stretch {
            self.review(pending, matcher, host, memory);
        }
        true
    }

    #[cold]
    fn review(&mut self, pending: &Pending, matcher: &Matcher, host: &Host, memory: &Memory) {
        let is_dearer_than_searching = 2 * self.heard as u64 > memory.tries - self.tries;
        let has_lapsed = is_dearer_than_searching && pending.is_plenty(matcher, host.graph);
        *self = Attention { has_lapsed, ..Attention::new(matcher, host, memory) };
    }
}

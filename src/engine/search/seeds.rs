//! Lists of the places from which a match may yet be found.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::Matcher;
use crate::graph::Bits;

/// A host item in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Seed {
    pub reg: u32,
    pub id: u32,
}

impl Seed {
    #[inline]
    pub fn new(reg: Reg, id: u32) -> Seed {
        Seed { reg: reg as u32, id }
    }

    #[inline]
    pub fn reg(self) -> Reg {
        self.reg as usize
    }
}

/// A queue of seeds, each at most once, which bounds it by the size of the graph.
#[derive(Default)]
pub struct Seeds {
    pub queue: VecDeque<Seed>,
    /// By register; it also covers seeds that are off the queue while they are being tried.
    members: Vec<Bits>,
}

impl Seeds {
    pub fn new(matcher: &Matcher) -> Seeds {
        Seeds { queue: VecDeque::new(), members: vec![Bits::default(); matcher.domains.len()] }
    }

    /// Makes a seed a member without queueing it, and says whether it was new.
    #[inline(always)]
    pub fn claim(&mut self, seed: Seed) -> bool {
        self.members[seed.reg()].insert(seed.id)
    }

    #[inline]
    pub fn push(&mut self, seed: Seed) {
        if self.claim(seed) {
            self.queue.push_back(seed);
        }
    }

    /// Lets a seed that was taken off the queue be pushed again.
    #[inline(always)]
    pub fn forget(&mut self, seed: Seed) {
        self.members[seed.reg()].remove(seed.id);
    }
}

/// The register that the fewest host items could be in, by a sample of the host.
pub fn rarest(regs: &[Reg], matcher: &Matcher, host: &Host) -> Option<Reg> {
    const SAMPLES: usize = 128;
    let estimate = |&reg: &Reg| {
        let domain = &matcher.domains[reg];
        let (count, bound) = (host.graph.count(domain.sort()), host.graph.bound(domain.sort()));
        let samples = bound.min(SAMPLES);
        // The offset keeps the sample from falling in step with a regular host.
        let spread = (0..samples).map(|sample| {
            (sample as u64 * bound as u64 + (sample * 7919 % bound) as u64) / samples as u64
        });
        let items = spread.filter_map(|from| host.graph.next_id(domain.sort(), from as u32));
        let hits = items.filter(|&item| matcher.admits(reg, host, item)).count() as u64;
        ((2 * hits + 1) * count as u64 / samples.max(1) as u64, Reverse(domain.selectivity()))
    };
    regs.iter().copied().min_by_key(estimate)
}

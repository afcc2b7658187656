//! Stopping work before the memory runs out.

use super::options::Monitor;
use crate::caps::{self, Use};

/// Stops work with [`Stop::OutOfMemory`](super::Stop::OutOfMemory) before the system would end the
/// process. Only Linux says how much a process may have; elsewhere this does nothing.
///
/// The work may take three quarters of the memory that the machine or a container left to the process
/// when the guard was made, and half of what `ulimit -v` left, since a table that grows needs room to move.
#[derive(Clone, Debug)]
pub struct MemoryGuard {
    monitor: Monitor,
    most_resident: u64,
    most_address_space: u64,
}

impl MemoryGuard {
    /// A guard for the work that heeds this monitor.
    pub fn new(monitor: &Monitor) -> MemoryGuard {
        let used = Use::now().unwrap_or_default();
        let most = |cap: Option<u64>, used: u64, quarters: u64| {
            cap.map_or(u64::MAX, |cap| used + cap.saturating_sub(used) / 4 * quarters)
        };
        MemoryGuard {
            monitor: monitor.clone(),
            most_resident: most(caps::resident(), used.resident, 3),
            most_address_space: most(caps::address_space(), used.address_space, 2),
        }
    }

    /// Looks at the memory in use. Call it from another thread, about every 10 milliseconds.
    pub fn check(&self) {
        let used = Use::now().unwrap_or_default();
        if used.resident > self.most_resident || used.address_space > self.most_address_space {
            self.monitor.engine().report_out_of_memory();
        }
    }
}

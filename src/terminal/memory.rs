//! How near the process is to the memory it may have. Only Linux tells; elsewhere nothing is known.

use std::fs::read_to_string;

/// The caps on this process, in bytes.
pub struct Caps {
    /// On its address space, as `ulimit -v` and `ulimit -d` set.
    mapped: u64,
    /// On what it keeps in memory: the machine's size, or a container's.
    resident: u64,
}

impl Caps {
    pub fn find() -> Option<Caps> {
        let limits = read_to_string("/proc/self/limits").ok()?;
        let mapped = ["Max address space", "Max data size"]
            .into_iter()
            .filter_map(|name| number_after(&limits, name));
        let machine = number_after(&read_to_string("/proc/meminfo").ok()?, "MemTotal:")? * 1024;
        let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
        let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
        let files = std::path::Path::new(own)
            .ancestors()
            .map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()));
        let files = files.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]);
        let containers = files.filter_map(|file| number_after(&read_to_string(file).ok()?, ""));
        Some(Caps {
            mapped: mapped.min().unwrap_or(u64::MAX),
            resident: containers.fold(machine, u64::min),
        })
    }

    /// The share of the nearer cap that is in use.
    pub fn share_used(&self) -> Option<f64> {
        let status = read_to_string("/proc/self/status").ok()?;
        let share =
            |name: &str, cap: u64| Some(number_after(&status, name)? as f64 * 1024.0 / cap as f64);
        Some(share("VmSize:", self.mapped)?.max(share("VmRSS:", self.resident)?))
    }
}

fn number_after(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

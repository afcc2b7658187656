//! The memory that the process may have, and what it has. Only Linux tells; elsewhere nothing is known.

use std::fs::{File, read_to_string};
use std::io::Read;

/// The cap on its address space in bytes, as `ulimit -v` and `ulimit -d` set it.
pub fn address_space() -> Option<u64> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let names = ["Max address space", "Max data size"];
    names.into_iter().filter_map(|name| number_after(&limits, name)).min()
}

/// The cap on what it keeps in memory: the machine's size, or a container's.
pub fn resident() -> Option<u64> {
    let machine = number_after(&read_to_string("/proc/meminfo").ok()?, "MemTotal:")? * 1024;
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let files = std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()));
    let files = files.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]);
    let containers = files.filter_map(|file| number_after(&read_to_string(file).ok()?, ""));
    Some(containers.fold(machine, u64::min))
}

/// What is in use, in bytes.
#[derive(Default)]
pub struct Use {
    pub address_space: u64,
    pub resident: u64,
}

impl Use {
    /// It allocates nothing, so the allocator may ask.
    pub fn now() -> Option<Use> {
        let mut buffer = [0; 4096];
        let length = File::open("/proc/self/status").ok()?.read(&mut buffer).ok()?;
        // The first line is the program's name, which need not be text.
        let rest = buffer[..length].splitn(2, |&byte| byte == b'\n').nth(1)?;
        let bytes = |name| Some(number_after(str::from_utf8(rest).ok()?, name)? * 1024);
        Some(Use { address_space: bytes("VmSize:")?, resident: bytes("VmRSS:")? })
    }
}

fn number_after(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

//! The guard on memory, which stops watched work while there is still room to write what it has.
//!
//! Under a cap on the address space, work is stopped once the free part is less than a fifth, or less
//! than what the blocks that grow by doubling would take if each doubled again. The binary's allocator
//! reports every large block at once, and a thread looks at the sum of the small ones. Beyond that there
//! is a reserve, which is let go when a block is refused. Under a cap on resident memory nothing is ever
//! refused, so there the thread alone does the work.
//!
//! What the allocator calls must neither allocate nor panic.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::api::Monitor;
use crate::caps::{self, Use};
use crate::limits::set_memory_short;

/// The allocator reports blocks of at least this many bytes.
pub const LARGE: usize = 1 << 20;

/// Work is stopped at this share of the cap on resident memory.
const STOP_SHARE: f64 = 0.75;
/// Anything is given up at this share, since the alternative is to be killed.
const EXIT_SHARE: f64 = 0.93;

/// An address and a size.
type Block = (usize, usize);

struct Guard {
    monitor: Monitor,
    /// Says that there is no memory to go on, and exits.
    give_up: fn() -> !,
    address_space: Option<u64>,
}

static GUARD: OnceLock<Guard> = OnceLock::new();
static IS_WATCHED: AtomicBool = AtomicBool::new(false);
/// The free address space below which the present work is stopped.
static FLOOR: AtomicU64 = AtomicU64::new(0);
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

/// The largest blocks that the present work has doubled: an address, and the bytes for doubling it again.
static DOUBLING: Mutex<[(usize, usize); 64]> = Mutex::new([(0, 0); 64]);
/// The address and the size of the newest large block.
static NEWEST: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the guard. If a thread cannot be had, psq does without.
pub fn start(monitor: Monitor, give_up: fn() -> !) {
    let guard = GUARD.get_or_init(|| Guard { monitor, give_up, address_space: address_space() });
    guard.fill_reserve();
    let _ = std::thread::Builder::new().stack_size(1 << 18).spawn(|| guard.keep_looking());
    // Each thread's stack takes address space too.
    let most_threads = guard.address_space.map(|cap| (cap >> 26).max(1) as usize);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    if let Some(threads) = most_threads.filter(|&most| most < cores()) {
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    }
}

/// Does work that heeds the monitor.
pub fn guarded<T>(work: impl FnOnce() -> T) -> T {
    let Some(guard) = GUARD.get() else { return work() };
    guard.fill_reserve();
    // Work that starts with little room, or among the holes that earlier work left, gets half of it.
    let floor = guard.address_space.zip(guard.free()).map(|(cap, free)| (cap / 5).min(free / 2));
    FLOOR.store(floor.unwrap_or(0), Relaxed);
    lock(&DOUBLING).fill((0, 0));
    WAS_REFUSED.store(false, Relaxed);
    IS_WATCHED.store(true, Relaxed);
    let result = work();
    IS_WATCHED.store(false, Relaxed);
    set_memory_short(false);
    result
}

/// Whether an allocation has been refused since watched work last began.
pub fn was_refused() -> bool {
    WAS_REFUSED.load(Relaxed)
}

impl Guard {
    fn reserve_size(&self) -> usize {
        self.address_space.map_or(0, |cap| (cap / 16).min(256 << 20) as usize)
    }

    /// The reserve is never touched, so it takes address space and no memory.
    fn fill_reserve(&self) {
        let mut reserve = Vec::new();
        if lock(&RESERVE).capacity() == 0 && reserve.try_reserve_exact(self.reserve_size()).is_ok()
        {
            *lock(&RESERVE) = reserve;
        }
    }

    fn free(&self) -> Option<u64> {
        Some(self.address_space?.saturating_sub(Use::now()?.address_space))
    }

    fn stop_work(&self) {
        if IS_WATCHED.load(Relaxed) {
            self.monitor.engine().report_out_of_memory();
            set_memory_short(true);
        }
    }

    fn check_address_space(&self) {
        let Some(free) = self.free() else { return };
        let ahead: u64 = lock(&DOUBLING).iter().map(|&(_, bytes)| bytes as u64).sum();
        let floor = FLOOR.load(Relaxed);
        if free < floor.max(ahead + floor / 4) {
            self.stop_work();
        }
    }

    fn keep_looking(&self) -> Option<()> {
        const PAUSE: Duration = Duration::from_millis(10);
        std::thread::sleep(PAUSE);
        let cap = caps::resident()?;
        loop {
            let share = Use::now()?.resident as f64 / cap as f64;
            if share > EXIT_SHARE {
                (self.give_up)();
            } else if share > STOP_SHARE {
                self.stop_work();
            }
            self.check_address_space();
            let is_far = share < 0.05 && self.address_space.is_none();
            std::thread::sleep(if is_far { 10 * PAUSE } else { PAUSE });
        }
    }
}

/// The cap on the address space, if there is one.
pub fn address_space() -> Option<u64> {
    caps::address_space()
}

fn watching() -> Option<&'static Guard> {
    GUARD.get().filter(|guard| guard.address_space.is_some() && IS_WATCHED.load(Relaxed))
}

/// Notes that one block has given way to another, which will next take so many bytes more.
fn note_growth(old: usize, new: usize, ahead: usize) {
    let mut doubling = lock(&DOUBLING);
    doubling.iter_mut().filter(|entry| entry.0 == old).for_each(|entry| *entry = (0, 0));
    if let Some(least) = doubling.iter_mut().min_by_key(|entry| entry.1).filter(|it| it.1 < ahead) {
        *least = (new, ahead);
    }
}

/// A large block is new, or has taken the place of an old one.
#[cold]
pub fn allocated(old: Option<Block>, (address, size): Block) {
    let Some(guard) = watching() else { return };
    match old {
        // What grows by less than this does so with care, and can take a refusal.
        Some((old, before)) => note_growth(old, address, if size / 2 >= before { size } else { 0 }),
        None => NEWEST.iter().zip([address, size]).for_each(|(slot, it)| slot.store(it, Relaxed)),
    }
    guard.check_address_space();
}

/// A large block is about to be freed.
#[cold]
pub fn freed((old, before): Block) {
    let Some(guard) = watching() else { return };
    let [address, size] = NEWEST.each_ref().map(|slot| slot.load(Relaxed));
    // A hash table doubles by moving to a new block, and needs both while it does.
    let has_moved = (size / 2).abs_diff(before) < 1024;
    note_growth(old, address, if has_moved { 2 * size } else { 0 });
    if has_moved || address == old {
        NEWEST[1].store(0, Relaxed);
    }
    if has_moved {
        guard.check_address_space();
    }
}

/// A block was refused. Returns whether it is worth asking again.
#[cold]
pub fn refused(size: usize) -> bool {
    let Some(guard) = GUARD.get() else { return false };
    WAS_REFUSED.store(true, Relaxed);
    guard.stop_work();
    // A block that would use the reserve up may well be one that can be done without.
    size <= guard.reserve_size() / 2 && release_reserve()
}

fn release_reserve() -> bool {
    let reserve = std::mem::take(&mut *lock(&RESERVE));
    reserve.capacity() > 0
}

/// The process is aborting. If that is for lack of memory, it exits in good order instead.
pub fn aborting() {
    if let Some(guard) = GUARD.get().filter(|_| was_refused()) {
        give_up(guard);
    }
}

/// A stack could not be grown.
pub fn lacks_stack() {
    if let Some(guard) = GUARD.get() {
        give_up(guard);
    }
}

fn give_up(guard: &Guard) -> ! {
    WAS_REFUSED.store(false, Relaxed);
    release_reserve();
    (guard.give_up)()
}

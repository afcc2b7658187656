//! Ids sorted into circular lists by a key.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

const PAGE: usize = 64;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    key: u64,
    next: u32,
    previous: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Ring {
    pub first: u32,
    pub count: u32,
}

/// Each id is in at most one ring, and every operation is O(1).
///
/// A ring can be turned so that the next walk starts where the last one found something, which spares
/// it the members that have just been tried.
#[derive(Default)]
pub struct Rings {
    rings: FxHashMap<u64, Ring>,
    /// Paged, so that a few members among many ids take little room.
    links: Vec<Option<Box<[Link; PAGE]>>>,
}

impl Rings {
    #[inline]
    pub fn ring(&self, key: u64) -> Ring {
        self.rings.get(&key).copied().unwrap_or_default()
    }

    #[inline]
    pub fn next(&self, member: u32) -> u32 {
        self.link(member).expect("only members are walked").next
    }

    /// Makes a member the first of its ring.
    pub fn turn_to(&mut self, member: u32) {
        let key = self.link_mut(member).key;
        self.rings.entry(key).and_modify(|ring| ring.first = member);
    }

    /// Puts an id last in the ring for a key unless it is there already, or in no ring.
    #[inline]
    pub fn place(&mut self, id: u32, key: Option<u64>) {
        let old = self.link(id);
        if old.map(|link| link.key) == key {
            return;
        }
        if let Some(link) = old {
            self.remove(id, link);
        }
        if let Some(key) = key {
            self.insert(id, key);
        }
    }

    fn insert(&mut self, id: u32, key: u64) {
        let ring = self.rings.entry(key).or_insert(Ring { first: id, count: 0 });
        ring.count += 1;
        let next = ring.first;
        let previous =
            if next == id { id } else { std::mem::replace(&mut self.link_mut(next).previous, id) };
        self.link_mut(previous).next = id;
        *self.link_mut(id) = Link { key, next, previous };
    }

    fn remove(&mut self, id: u32, link: Link) {
        self.link_mut(link.previous).next = link.next;
        self.link_mut(link.next).previous = link.previous;
        self.link_mut(id).next = ABSENT;
        let Entry::Occupied(mut entry) = self.rings.entry(link.key) else {
            unreachable!("a member has a ring")
        };
        let ring = entry.get_mut();
        ring.count -= 1;
        if ring.count == 0 {
            entry.remove();
        } else if ring.first == id {
            ring.first = link.next;
        }
    }

    #[inline]
    fn link(&self, id: u32) -> Option<Link> {
        let page = self.links.get(id as usize / PAGE)?.as_ref()?;
        Some(page[id as usize % PAGE]).filter(|link| link.next != ABSENT)
    }

    #[inline]
    fn link_mut(&mut self, id: u32) -> &mut Link {
        let page = id as usize / PAGE;
        if page >= self.links.len() {
            self.links.resize_with(page + 1, || None);
        }
        let blank = || Box::new([Link { key: 0, next: ABSENT, previous: ABSENT }; PAGE]);
        &mut self.links[page].get_or_insert_with(blank)[id as usize % PAGE]
    }
}

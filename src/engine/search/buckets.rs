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
pub struct Bucket {
    pub first: u32,
    pub count: u32,
}

/// Each id is in at most one bucket, and every operation is O(1).
///
/// A bucket can be turned so that the next walk starts where the last one found something, which spares
/// it the members that have just been tried.
#[derive(Default)]
pub struct Buckets {
    buckets: FxHashMap<u64, Bucket>,
    /// Paged, so that a few members among many ids take little room.
    links: Vec<Option<Box<[Link; PAGE]>>>,
}

impl Buckets {
    #[inline]
    pub fn bucket(&self, key: u64) -> Bucket {
        self.buckets.get(&key).copied().unwrap_or_default()
    }

    #[inline]
    pub fn next(&self, member: u32) -> u32 {
        self.link(member).expect("only members are walked").next
    }

    /// Makes a member the first of its bucket.
    pub fn turn_to(&mut self, member: u32) {
        let key = self.link_mut(member).key;
        self.buckets.entry(key).and_modify(|bucket| bucket.first = member);
    }

    /// Puts an id last in the bucket for a key unless it is there already, or in no bucket.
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
        let bucket = self.buckets.entry(key).or_insert(Bucket { first: id, count: 0 });
        bucket.count += 1;
        let next = bucket.first;
        let previous =
            if next == id { id } else { std::mem::replace(&mut self.link_mut(next).previous, id) };
        self.link_mut(previous).next = id;
        *self.link_mut(id) = Link { key, next, previous };
    }

    fn remove(&mut self, id: u32, link: Link) {
        self.link_mut(link.previous).next = link.next;
        self.link_mut(link.next).previous = link.previous;
        self.link_mut(id).next = ABSENT;
        let Entry::Occupied(mut entry) = self.buckets.entry(link.key) else {
            unreachable!("a member has a bucket")
        };
        let bucket = entry.get_mut();
        bucket.count -= 1;
        if bucket.count == 0 {
            entry.remove();
        } else if bucket.first == id {
            bucket.first = link.next;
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

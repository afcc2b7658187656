//! Which items carry each of the constants that a run's rules ask for, as long as only a few do.
//!
//! This is the discrimination net that all rules share. A change is classified once, however many
//! rules there are; a rule that asks for what nothing carries is known to fail, and one that asks for
//! what is rare is searched from there.

use rustc_hash::FxHashMap;

use super::features::{Place, features};
use crate::engine::expr::{Host, Reg, hash_by_value};
use crate::engine::pattern::Matcher;
use crate::graph::{Aspects, Bits, Change, Item, Label, Sort};

/// An index into a [`Census`]: the items that have one value at one probe.
type ClassId = u32;

const NO_CLASS: ClassId = ClassId::MAX;
const CROWDED: u32 = u32::MAX;
const PAGE: usize = 256;

struct Probe {
    place: Place,
    aspects: Aspects,
    /// By hash, so a class may hold items that only seem to belong. Crowded classes are dropped.
    classes: FxHashMap<u64, ClassId>,
    /// The class of each item. Paged, so that a few members among many ids take little room.
    memberships: Vec<Option<Box<[ClassId; PAGE]>>>,
}

#[derive(Default)]
struct Class {
    members: Vec<u32>,
    /// How many rules ask for it.
    demand: usize,
    /// Who is to be told when it gains a member.
    sleepers: Vec<u32>,
}

/// A class, with a register that must hold one of its members.
#[derive(Clone, Copy)]
pub struct Root {
    reg: u32,
    class: ClassId,
}

impl Root {
    #[inline]
    pub fn reg(self) -> Reg {
        self.reg as Reg
    }
}

/// The classes that one rule asks for.
#[derive(Default)]
pub struct Enrolment {
    /// Those of L, the least in demand first.
    pub lhs: Vec<Root>,
    pub by_component: Vec<Vec<Root>>,
}

#[derive(Default)]
pub struct Census {
    /// By [`Sort`], as is all that they `read`.
    probes: [Vec<Probe>; 2],
    read: [Aspects; 2],
    classes: Classes,
}

#[derive(Default)]
struct Classes {
    all: Vec<Class>,
    /// How many members each has. It is `CROWDED` for good once those are more than a few.
    sizes: Vec<u32>,
    few: usize,
    /// The alternatives of choices, but for those that sleep until some class has a member.
    awake: Bits,
}

impl Census {
    /// Counts a host for these matchers.
    pub fn take(matchers: &[&Matcher], host: &Host) -> (Census, Vec<Enrolment>) {
        let few = matchers.first().map_or(0, |matcher| matcher.tuning.few as usize);
        let mut census = Census::default();
        census.classes.few = few;
        let mut probes = FxHashMap::default();
        let mut enrolments: Vec<Enrolment> =
            matchers.iter().map(|matcher| census.enrol(matcher, &mut probes)).collect();
        for enrolment in &mut enrolments {
            enrolment.lhs.sort_by_key(|root| census.classes.all[root.class as usize].demand);
        }
        for probe in census.probes.iter_mut().flatten() {
            for id in host.graph.ids(probe.place.sort, 0) {
                probe.classify(id, host, &mut census.classes);
                if probe.classes.is_empty() {
                    break;
                }
            }
        }
        enrolments.iter_mut().for_each(|enrolment| census.drop_crowded(enrolment));
        census.drop_idle_probes();
        (census, enrolments)
    }

    /// Shortens the list that each try of a rule goes through.
    pub fn drop_crowded(&self, enrolment: &mut Enrolment) {
        enrolment.lhs.retain(|root| self.classes.sizes[root.class as usize] != CROWDED);
    }

    fn enrol(&mut self, matcher: &Matcher, probes: &mut FxHashMap<Place, usize>) -> Enrolment {
        let mut enrolment = Enrolment::default();
        for component in &matcher.components {
            let mut classes = Vec::new();
            for &reg in &component.regs {
                for (place, hash) in features(matcher, reg) {
                    let (list, Classes { all, sizes, .. }) =
                        (&mut self.probes[place.sort as usize], &mut self.classes);
                    let probe = *probes.entry(place.clone()).or_insert_with(|| {
                        let (aspects, classes, memberships) =
                            (place.source.aspects(), FxHashMap::default(), Vec::new());
                        list.push(Probe { place, aspects, classes, memberships });
                        list.len() - 1
                    });
                    let class = *list[probe].classes.entry(hash).or_insert_with(|| {
                        all.push(Class::default());
                        sizes.push(0);
                        all.len() as ClassId - 1
                    });
                    all[class as usize].demand += 1;
                    classes.push(Root { reg: reg as u32, class });
                }
            }
            enrolment.lhs.extend(classes.iter().filter(|_| component.is_in_lhs));
            enrolment.by_component.push(classes);
        }
        enrolment
    }

    /// The one of these classes that has the fewest members, unless all are crowded.
    #[inline(always)]
    pub fn smallest(&self, roots: &[Root]) -> Option<Root> {
        let (mut smallest, mut least) = (None, CROWDED);
        for root in roots {
            let size = self.classes.sizes[root.class as usize];
            if size < least {
                (smallest, least) = (Some(root), size);
                if size == 0 {
                    break;
                }
            }
        }
        smallest.copied()
    }

    #[inline(always)]
    pub fn members(&self, root: Root) -> &[u32] {
        &self.classes.all[root.class as usize].members
    }

    /// Whether a class is empty. If so, an alternative that needs it is not `awake` until that changes.
    #[inline(always)]
    pub fn lacks(&mut self, root: Option<Root>, alternative: Option<u32>) -> bool {
        let Some(root) = root.filter(|root| self.classes.sizes[root.class as usize] == 0) else {
            return false;
        };
        if let Some(alternative) = alternative {
            self.classes.all[root.class as usize].sleepers.push(alternative);
            self.classes.awake.remove(alternative);
        }
        true
    }

    #[inline(always)]
    pub fn awake(&mut self) -> &mut Bits {
        &mut self.classes.awake
    }

    /// Takes in changes, which have `altered` no other aspects of nodes and of edges.
    #[inline(always)]
    pub fn follow(&mut self, changes: &[Change], altered: [Aspects; 2], host: &Host) {
        if self.read[0].meets(altered[0]) {
            self.follow_sort(Sort::Node, changes, host, |change| match *change {
                Change::Item(Item { sort: Sort::Node, id }, aspects) => Some((id, aspects)),
                Change::Item(..) | Change::EdgeCame(..) | Change::EdgeLeft(..) => None,
            });
        }
        if self.read[1].meets(altered[1]) {
            self.follow_sort(Sort::Edge, changes, host, |change| match *change {
                Change::Item(Item { sort, id }, aspects) => {
                    (sort == Sort::Edge).then_some((id, aspects))
                }
                Change::EdgeCame(edge, _) => Some((edge.0, Aspects::ALL)),
                // One that is there again has come since, and is classified for that.
                Change::EdgeLeft(edge, _) => {
                    (!host.graph.has_edge(edge)).then_some((edge.0, Aspects::ALL))
                }
            });
        }
    }

    #[inline(never)]
    fn follow_sort(
        &mut self,
        sort: Sort,
        changes: &[Change],
        host: &Host,
        item: impl Fn(&Change) -> Option<(u32, Aspects)>,
    ) {
        let mut is_any_idle = false;
        for probe in &mut self.probes[sort as usize] {
            for (id, aspects) in changes.iter().filter_map(&item) {
                if aspects.meets(probe.aspects) {
                    probe.classify(id, host, &mut self.classes);
                }
            }
            is_any_idle |= probe.classes.is_empty();
        }
        if is_any_idle {
            self.drop_idle_probes();
        }
    }

    #[cold]
    fn drop_idle_probes(&mut self) {
        for (probes, read) in self.probes.iter_mut().zip(&mut self.read) {
            probes.retain(|probe| !probe.classes.is_empty());
            *read = probes.iter().fold(Aspects::NONE, |read, probe| read | probe.aspects);
        }
    }
}

impl Probe {
    #[inline(always)]
    fn classify(&mut self, id: u32, host: &Host, classes: &mut Classes) {
        let hash = match host.read(self.place.source, &self.place.path, id) {
            label if !self.place.is_of_head => Some(hash_by_value(label)),
            Label::Term(term) => Some(term.head().fingerprint()),
            _ => None,
        };
        let new = hash
            .and_then(|hash| self.classes.get(&hash))
            .filter(|_| host.graph.has(self.place.sort.item(id)));
        let new = new.copied().unwrap_or(NO_CLASS);
        let page = self.memberships.get_mut(id as usize / PAGE).and_then(Option::as_mut);
        let membership = match page {
            Some(page) => &mut page[id as usize % PAGE],
            None if new == NO_CLASS => return,
            None => self.add_page(id),
        };
        let old = std::mem::replace(membership, new);
        if old != new {
            classes.leave(old, id);
            if classes.join(new, id) {
                self.forget(new);
            }
        }
    }

    #[cold]
    fn add_page(&mut self, id: u32) -> &mut ClassId {
        let page = id as usize / PAGE;
        self.memberships.resize_with(self.memberships.len().max(page + 1), || None);
        &mut self.memberships[page].insert(Box::new([NO_CLASS; PAGE]))[id as usize % PAGE]
    }

    #[cold]
    fn forget(&mut self, crowded: ClassId) {
        self.classes.retain(|_, class| *class != crowded);
    }
}

impl Classes {
    #[inline(always)]
    fn leave(&mut self, class: ClassId, id: u32) {
        if let Some(Class { members, .. }) = self.all.get_mut(class as usize)
            && let Some(position) = members.iter().position(|&member| member == id)
        {
            members.swap_remove(position);
            self.sizes[class as usize] -= 1;
        }
    }

    /// Says whether that has made the class crowded.
    #[inline(always)]
    fn join(&mut self, class: ClassId, id: u32) -> bool {
        let Some(Class { members, sleepers, .. }) = self.all.get_mut(class as usize) else {
            return false;
        };
        members.push(id);
        while let Some(sleeper) = sleepers.pop() {
            self.awake.insert(sleeper);
        }
        let is_crowded = members.len() > self.few;
        self.sizes[class as usize] = if is_crowded { CROWDED } else { members.len() as u32 };
        if is_crowded {
            members.clear();
        }
        is_crowded
    }
}

//! Which items carry each of the constants that a run's rules ask for, as long as only a few do.
//!
//! This is the discrimination net that all rules share. A change is classified once, however many
//! rules there are; a rule that asks for what nothing carries is known to fail, and one that asks for
//! what is rare is searched from there.

use rustc_hash::FxHashMap;

use crate::engine::expr::{Code, Host, Leaf, Operation, Reg, Source, hash_by_value};
use crate::engine::pattern::{Matcher, Shape, Test};
use crate::graph::{Aspects, Bits, Change, Item, Label, Sort};
use crate::rule::BinaryOp;

/// An index into a [`Census`]: the items that have one value at one probe.
type ClassId = u32;

const NO_CLASS: ClassId = ClassId::MAX;
const CROWDED: u32 = u32::MAX;
const PAGE: usize = 256;

/// Deeper parts of a term are left to the search.
const DEEPEST: usize = 4;

/// A place to look at in every node, or in every edge.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    sort: Sort,
    source: Source,
    path: Vec<u32>,
    /// Whether only the head of a term counts.
    is_of_head: bool,
}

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
    probes: Vec<Probe>,
    /// By [`Sort`], all that the probes read.
    read: [Aspects; 2],
    classes: Vec<Class>,
    /// How many members each class has. It is `CROWDED` for good once those are more than a few.
    sizes: Vec<u32>,
    few: usize,
    /// The alternatives of choices, but for those that sleep until some class has a member.
    pub awake: Bits,
}

impl Census {
    /// Counts a host for these matchers.
    pub fn take(matchers: &[&Matcher], host: &Host) -> (Census, Vec<Enrolment>) {
        let few = matchers.first().map_or(0, |matcher| matcher.tuning.few as usize);
        let mut census = Census { few, ..Census::default() };
        let mut probes = FxHashMap::default();
        let mut enrolments: Vec<Enrolment> =
            matchers.iter().map(|matcher| census.enrol(matcher, &mut probes)).collect();
        for enrolment in &mut enrolments {
            enrolment.lhs.sort_by_key(|root| census.classes[root.class as usize].demand);
        }
        for probe in 0..census.probes.len() {
            for id in host.graph.ids(census.probes[probe].place.sort, 0) {
                census.classify(probe, id, host);
                if census.probes[probe].classes.is_empty() {
                    break;
                }
            }
        }
        census.probes.retain(|probe| !probe.classes.is_empty());
        enrolments.iter_mut().for_each(|enrolment| census.drop_crowded(enrolment));
        census.note_what_is_read();
        (census, enrolments)
    }

    /// Shortens the list that each try of a rule goes through.
    pub fn drop_crowded(&self, enrolment: &mut Enrolment) {
        enrolment.lhs.retain(|root| self.sizes[root.class as usize] != CROWDED);
    }

    fn enrol(&mut self, matcher: &Matcher, probes: &mut FxHashMap<Place, usize>) -> Enrolment {
        let mut enrolment = Enrolment::default();
        for component in &matcher.components {
            let mut classes = Vec::new();
            for &reg in &component.regs {
                for (place, hash) in features(matcher, reg) {
                    let probe = *probes.entry(place.clone()).or_insert_with(|| {
                        let (aspects, classes, memberships) =
                            (place.source.aspects(), FxHashMap::default(), Vec::new());
                        self.probes.push(Probe { place, aspects, classes, memberships });
                        self.probes.len() - 1
                    });
                    let class = *self.probes[probe].classes.entry(hash).or_insert_with(|| {
                        self.classes.push(Class::default());
                        self.sizes.push(0);
                        self.classes.len() as ClassId - 1
                    });
                    self.classes[class as usize].demand += 1;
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
            let size = self.sizes[root.class as usize];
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
        &self.classes[root.class as usize].members
    }

    /// Whether a class is empty. If so, an alternative that needs it is not `awake` until that changes.
    #[inline(always)]
    pub fn lacks(&mut self, root: Option<Root>, alternative: Option<u32>) -> bool {
        let Some(root) = root.filter(|root| self.sizes[root.class as usize] == 0) else {
            return false;
        };
        if let Some(alternative) = alternative {
            self.classes[root.class as usize].sleepers.push(alternative);
            self.awake.remove(alternative);
        }
        true
    }

    #[inline(never)]
    pub fn follow(&mut self, changes: &[Change], altered: [Aspects; 2], host: &Host) {
        let minded = [0, 1].map(|sort| self.read[sort].meets(altered[sort]));
        for change in changes {
            let (item, aspects): (Item, _) = match *change {
                Change::Item(item, aspects) => (item, aspects),
                // One that is there again has come since, and is classified for that.
                Change::EdgeLeft(edge, _) if host.graph.has_edge(edge) => continue,
                Change::EdgeCame(edge, _) | Change::EdgeLeft(edge, _) => {
                    (edge.into(), Aspects::ALL)
                }
            };
            if minded[item.sort as usize] {
                for probe in 0..self.probes.len() {
                    let Probe { place, aspects: read, .. } = &self.probes[probe];
                    if place.sort == item.sort && aspects.meets(*read) {
                        self.classify(probe, item.id, host);
                    }
                }
            }
        }
    }

    /// Whether it could matter that these aspects of nodes and of edges have changed.
    #[inline(always)]
    pub fn minds(&self, [nodes, edges]: [Aspects; 2]) -> bool {
        self.read[0].meets(nodes) || self.read[1].meets(edges)
    }

    fn note_what_is_read(&mut self) {
        self.read = [Aspects::NONE; 2];
        self.probes.iter().for_each(|probe| self.read[probe.place.sort as usize] |= probe.aspects);
    }

    #[inline(always)]
    fn classify(&mut self, probe: usize, id: u32, host: &Host) {
        let Probe { place, classes, memberships, .. } = &self.probes[probe];
        let hash = match host.read(place.source, &place.path, id) {
            Label::Term(term) if place.is_of_head => Some(term.head().fingerprint()),
            _ if place.is_of_head => None,
            label => Some(hash_by_value(label)),
        };
        let new = hash
            .and_then(|hash| classes.get(&hash))
            .filter(|_| host.graph.has(place.sort.item(id)));
        let new = new.copied().unwrap_or(NO_CLASS);
        let page = memberships.get(id as usize / PAGE).and_then(Option::as_ref);
        let old = page.map_or(NO_CLASS, |page| page[id as usize % PAGE]);
        if new != old {
            self.transfer(probe, id, old, new);
        }
    }

    #[inline(never)]
    fn transfer(&mut self, probe: usize, id: u32, old: ClassId, new: ClassId) {
        let probe = &mut self.probes[probe];
        let page = id as usize / PAGE;
        if page >= probe.memberships.len() {
            probe.memberships.resize_with(page + 1, || None);
        }
        probe.memberships[page].get_or_insert_with(|| Box::new([NO_CLASS; PAGE]))
            [id as usize % PAGE] = new;
        if let Some(class) = self.classes.get_mut(old as usize)
            && let Some(position) = class.members.iter().position(|&member| member == id)
        {
            class.members.swap_remove(position);
            self.sizes[old as usize] -= 1;
        }
        let Some(class) = self.classes.get_mut(new as usize) else { return };
        class.members.push(id);
        self.sizes[new as usize] += 1;
        while let Some(sleeper) = class.sleepers.pop() {
            self.awake.insert(sleeper);
        }
        if class.members.len() > self.few {
            (self.sizes[new as usize], class.members) = (CROWDED, Vec::new());
            probe.classes.retain(|_, class| *class != new);
            if probe.classes.is_empty() {
                probe.aspects = Aspects::NONE;
                self.note_what_is_read();
            }
        }
    }
}

/// The constants that an item must carry to be in a register: each a place, and the hash of what is there.
fn features(matcher: &Matcher, reg: Reg) -> Vec<(Place, u64)> {
    let (domain, mut found) = (&matcher.domains[reg], Vec::new());
    let place = |source: Source, path: &[u32]| Place {
        sort: domain.sort(),
        source,
        path: path.to_vec(),
        is_of_head: false,
    };
    let mut shapes = vec![(place(Source::label_of(domain.sort()), &[]), &domain.shape)];
    shapes.extend(
        domain.attributes.iter().map(|(key, shape)| (place(Source::Attribute(*key), &[]), shape)),
    );
    for test in &domain.tests {
        match test {
            Test::Fits(field, shape) => shapes.push((place(field.source, &field.path), shape)),
            Test::Holds(Code::Apply(Operation::Binary(BinaryOp::Equal), sides)) => {
                if let [Code::Leaf(Leaf::Field(field)), Code::Const(label)]
                | [Code::Const(label), Code::Leaf(Leaf::Field(field))] = &**sides
                {
                    found.push((place(field.source, &field.path), hash_by_value(label)));
                }
            }
            Test::Holds(_)
            | Test::Same(_)
            | Test::Positive(_)
            | Test::Walk(_)
            | Test::NotAll(_) => {}
        }
    }
    while let Some((at, shape)) = shapes.pop() {
        match shape {
            Shape::Exactly(label) => found.push((at, hash_by_value(label))),
            Shape::Term(head, args) => {
                let args = (0..).zip(args).filter(|_| at.path.len() < DEEPEST);
                shapes.extend(args.map(|(index, arg)| {
                    (place(at.source, &[&at.path[..], &[index]].concat()), arg)
                }));
                found.push((Place { is_of_head: true, ..at }, head.fingerprint()));
            }
            Shape::Any | Shape::Present | Shape::Typed(_) => {}
        }
    }
    found
}

//! Once all parts are in: the conflicts between different kinds of edit, the classes of merged items,
//! and the size of the result. Nothing changes yet.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::edits::{Precedence, Target};
use super::ledger::{Facts, Ledger, Refusal, claim, conflict};
use super::track::{PartId, Track};
use crate::engine::outcome::Action;
use crate::engine::step::inherit::combine;
use crate::graph::{Bits, EdgeId, Graph, Name, NodeId, SharedAttributes, Side, Sort, Symbol};

/// An item of the result that is a merge or a clone.
#[derive(Default)]
pub struct Class {
    /// The host items that it comes from, in order of precedence.
    pub members: SmallVec<[Member; 2]>,
    /// The host item that it takes over, if any.
    pub home: Option<u32>,
    pub name: Option<Name>,
    pub attributes: SharedAttributes,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub original: u32,
    precedence: Precedence,
    is_whole: bool,
    has_name: bool,
}

#[derive(Default)]
pub struct Settlement {
    /// By [`Sort`], and by root.
    pub classes: [Track<Class>; 2],
    /// The nodes and edges that go, having been deleted or left for another home.
    pub dropped: [Vec<u32>; 2],
    /// The unmatched edges that go, move or multiply.
    pub linking: Vec<EdgeId>,
    /// How many edges those gain.
    pub copies: u128,
    /// Scratch, empty between calls.
    marks: Bits,
}

impl Settlement {
    /// Returns the size of the result.
    pub fn settle(&mut self, ledger: &mut Ledger, graph: &Graph) -> Result<u128, Refusal> {
        check_deletions(ledger, graph)?;
        let mut size = u128::from(graph.size());
        for sort in Sort::BOTH {
            let facts = &mut ledger.facts[sort as usize];
            pool_claims(facts, sort, graph)?;
            self.form_classes(facts, sort, graph)?;
            size += facts.made.len() as u128;
            size -= (facts.deleted.facts.len()
                + facts.split.facts.len()
                + facts.parents.facts.len()) as u128;
        }
        let lost = self.gather_linking(ledger, graph);
        Ok(size + self.copies - lost)
    }

    fn form_classes(&mut self, facts: &Facts, sort: Sort, graph: &Graph) -> Result<(), Refusal> {
        let (classes, dropped) =
            (&mut self.classes[sort as usize], &mut self.dropped[sort as usize]);
        classes.clear();
        dropped.clear();
        dropped.extend(facts.deleted.facts.iter().map(|fact| host_id(fact.target)));
        let whole = facts.merged.facts.iter().map(|fact| {
            (
                fact.target,
                Member {
                    original: host_id(fact.target),
                    precedence: fact.value,
                    is_whole: true,
                    has_name: true,
                },
            )
        });
        let split = facts.split_members.iter().map(|member| {
            let (original, precedence) = (member.original, member.precedence);
            (
                member.target,
                Member { original, precedence, is_whole: false, has_name: member.is_first },
            )
        });
        for (target, member) in whole.chain(split) {
            let root = facts.root(target);
            if !classes.has(root) {
                classes.push(root, 0, Class::default())?;
            }
            classes.get_mut(root).into_iter().for_each(|class| class.value.members.push(member));
        }

        let degree = |node: u32, side: Side| {
            if sort == Sort::Node { u64::from(graph.degree(NodeId(node), side)) } else { 0 }
        };
        for class in classes.facts.iter_mut().map(|fact| &mut fact.value) {
            class.members.sort_by_key(|member| (member.precedence, member.original));
            let attributes = |member: &Member| {
                (member.precedence, graph.attributes(sort.item(member.original)).shared())
            };
            class.attributes =
                combine(class.members.iter().filter(|_| graph.has_attributes()).map(attributes));
            let namesake =
                class.members.iter().find(|member| member.has_name && sort == Sort::Node);
            class.name = namesake.map(|member| graph.name(NodeId(member.original)));
            let whole =
                class.members.iter().filter(|member| member.is_whole).map(|member| member.original);
            class.home = whole
                .clone()
                .min_by_key(|&id| Reverse(degree(id, Side::Out) + degree(id, Side::In)));
            dropped.extend(whole.filter(|&id| Some(id) != class.home));
        }
        // Of the clones that have no home yet, the one that inherits the most takes over the original.
        for split in &facts.split.facts {
            let id = host_id(split.target);
            let inherited = |heir: Target| -> u64 {
                let inherits = |side: &Side| {
                    split.value[*side as usize].iter().any(|&(other, _)| other == heir)
                };
                Side::BOTH.into_iter().filter(inherits).map(|side| degree(id, side)).sum()
            };
            let heirs =
                split.value.iter().flat_map(|heirs| heirs.iter().take(8)).map(|&(heir, _)| heir);
            let homeless = heirs.filter(|&heir| {
                classes.get(facts.root(heir)).is_some_and(|class| class.value.home.is_none())
            });
            match homeless
                .min_by_key(|&heir| Reverse(inherited(heir)))
                .and_then(|heir| classes.get_mut(facts.root(heir)))
            {
                Some(class) => class.value.home = Some(id),
                None => dropped.push(id),
            }
        }
        Ok(())
    }

    /// Lists the linking edges and counts their copies. Returns how many edges go with a deleted end.
    fn gather_linking(&mut self, ledger: &Ledger, graph: &Graph) -> u128 {
        let nodes = &ledger.facts[Sort::Node as usize];
        self.linking.clear();
        self.copies = 0;
        self.dropped[1].iter().for_each(|&edge| _ = self.marks.insert(edge));
        let is_home = |heir: Target, node: u32| {
            self.classes[0]
                .get(nodes.root(heir))
                .is_some_and(|class| class.value.home == Some(node))
        };
        let split = nodes.split.facts.iter().flat_map(|split| {
            let id = host_id(split.target);
            let moves = move |side: &Side| !matches!(split.value[*side as usize][..], [(heir, 1)] if is_home(heir, id));
            Side::BOTH.into_iter().filter(moves).map(move |side| (id, side))
        });
        let dropped = self.dropped[0].iter().flat_map(|&id| Side::BOTH.map(|side| (id, side)));
        let incident =
            dropped.chain(split).flat_map(|(node, side)| graph.incident(NodeId(node), side));
        let placed = ledger.places.facts.iter().map(|fact| EdgeId(host_id(fact.target)));
        self.linking.extend(incident.chain(placed).filter(|edge| self.marks.insert(edge.0)));

        let mut lost = 0;
        for &edge in &self.linking {
            let total = |end: usize| {
                heirs(ledger, edge, graph.ends(edge)[end], end)
                    .map(|(_, count)| u128::from(count))
                    .sum::<u128>()
            };
            match total(0) * total(1) {
                0 => lost += 1,
                copies => self.copies += copies - 1,
            }
        }
        let marked = self.linking.iter().map(|edge| edge.0).chain(self.dropped[1].iter().copied());
        marked.for_each(|edge| _ = self.marks.remove(edge));
        lost
    }
}

pub fn host_id(target: Target) -> u32 {
    match target {
        Target::Host(id) => id,
        Target::Made(_) => unreachable!("only host items are matched"),
    }
}

/// Who gets how many copies of a surviving edge, at the end where it has this node.
#[inline]
pub fn heirs(
    ledger: &Ledger,
    edge: EdgeId,
    node: NodeId,
    end: usize,
) -> impl Iterator<Item = (Target, u64)> {
    let (nodes, node) = (&ledger.facts[Sort::Node as usize], Target::Host(node.0));
    let placed = ledger.places.get(Target::Host(edge.0)).and_then(|fact| fact.value[end]);
    let split = nodes.split.get(node).filter(|_| placed.is_none()).map(|fact| &fact.value[end][..]);
    let single = placed.or((split.is_none() && !nodes.deleted.has(node)).then_some(node));
    split.unwrap_or_default().iter().copied().chain(single.map(|target| (target, 1)))
}

/// Visits each change that a part makes to a target.
fn for_each_change(
    facts: &Facts,
    sort: Sort,
    graph: &Graph,
    mut visit: impl FnMut(Target, PartId, &dyn Fn() -> Action) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    for fact in &facts.labels.facts {
        visit(fact.target, fact.part, &|| Action::Labels(fact.value.clone()))?;
    }
    for fact in &facts.merged.facts {
        visit(fact.target, fact.part, &|| Action::Merges)?;
    }
    for (column, (_, track)) in facts.writes.iter().enumerate() {
        for fact in &track.facts {
            visit(fact.target, fact.part, &|| {
                Action::Writes(Symbol::new(graph.column_key(sort, column)), fact.value.clone())
            })?;
        }
    }
    for fact in &facts.spreads.facts {
        let first = fact.value.iter().next();
        visit(fact.target, fact.part, &|| {
            first.map_or(Action::Matches, |(key, value)| {
                Action::Writes(Symbol::new(key), value.label())
            })
        })?;
    }
    Ok(())
}

/// What one part deletes, no other may change or put an edge on.
fn check_deletions(ledger: &Ledger, graph: &Graph) -> Result<(), Refusal> {
    let spare = |sort: Sort, target: Target, part: PartId, action: &dyn Fn() -> Action| match ledger
        .facts[sort as usize]
        .deleted
        .get(target)
    {
        Some(deleted) => {
            Err(conflict(sort, target, [(deleted.part, Action::Deletes), (part, action())]))
        }
        None => Ok(()),
    };
    let [nodes, edges] = &ledger.facts;
    for (sort, facts) in [(Sort::Node, nodes), (Sort::Edge, edges)]
        .into_iter()
        .filter(|(_, facts)| !facts.deleted.facts.is_empty())
    {
        for_each_change(facts, sort, graph, |target, part, action| {
            spare(sort, target, part, action)
        })?;
    }
    if nodes.deleted.facts.is_empty() {
        return Ok(());
    }
    let spare_ends = |ends: [Target; 2], part: PartId| {
        ends.into_iter().try_for_each(|end| spare(Sort::Node, end, part, &|| Action::PutsEdge))
    };
    edges.made.iter().try_for_each(|edge| spare_ends(edge.ends, edge.part))?;
    for_each_change(edges, Sort::Edge, graph, |target, part, _| match target {
        Target::Host(edge) => {
            spare_ends(graph.ends(EdgeId(edge)).map(|end| Target::Host(end.0)), part)
        }
        Target::Made(_) => Ok(()),
    })
}

/// Makes what is claimed of merged items claims of their root, where they must agree.
fn pool_claims(facts: &mut Facts, sort: Sort, graph: &Graph) -> Result<(), Refusal> {
    if !facts.parents.facts.is_empty() {
        (0..facts.parents.facts.len())
            .for_each(|index| _ = facts.shorten_way_to_root(facts.parents.facts[index].target));
        let root = |target: Target| facts.parents.get(target).map_or(target, |fact| fact.value);
        let mut claims = Vec::new();
        facts.labels.drain(|fact| claims.push((fact.target, fact.part, fact.value)));
        for fact in &facts.parents.facts {
            if let Target::Made(id) = fact.target {
                claims.push((
                    fact.target,
                    facts.made[id as usize].part,
                    facts.made[id as usize].label.clone(),
                ));
            }
        }
        for (target, part, label) in claims.drain(..) {
            claim(&mut facts.labels, sort, root(target), part, label, Action::Labels)?;
        }
        for (column, (_, track)) in facts.writes.iter_mut().enumerate() {
            track.drain(|fact| claims.push((fact.target, fact.part, fact.value)));
            for (target, part, value) in claims.drain(..) {
                claim(track, sort, root(target), part, value, |value| {
                    Action::Writes(Symbol::new(graph.column_key(sort, column)), value)
                })?;
            }
        }
        let mut spreads = Vec::new();
        facts.spreads.drain(|fact| spreads.push((root(fact.target), fact.part, fact.value)));
        for (target, part, attributes) in spreads {
            facts.spread(sort, target, part, attributes)?;
        }
    }
    for spread in &facts.spreads.facts {
        for (column, (_, track)) in facts.writes.iter().enumerate() {
            let key = graph.column_key(sort, column);
            let copied =
                spread.value.get(key).map(|value| value.label()).filter(|label| !label.is_none());
            if let Some((written, copied)) = track
                .get(spread.target)
                .zip(copied)
                .filter(|(written, copied)| written.value != *copied)
            {
                let action = |value| Action::Writes(Symbol::new(key), value);
                return Err(conflict(
                    sort,
                    spread.target,
                    [(spread.part, action(copied)), (written.part, action(written.value.clone()))],
                ));
            }
        }
    }
    Ok(())
}

//! Taking a glued step, from its first part to its commit.

use std::sync::Arc;

use super::commit::{Homes, commit, describe, stranded};
use super::ledger::{Ledger, Refusal};
use super::record::{Batch, Job, Recorder};
use super::settle::{Settlement, host_id};
use super::track::PartId;
use super::update::Updated;
use crate::engine::monitor::Step;
use crate::engine::outcome::{Conflict, Part, PartMatch, StopReason};
use crate::engine::search::Search;
use crate::engine::step::compiled::CompiledRule;
use crate::engine::step::edit::Editor;
use crate::engine::step::recipe::Site;
use crate::graph::{EdgeId, Graph, Label, Matching, NodeId};
use crate::limits::has_room;

/// It holds only scratch space between steps.
#[derive(Default)]
pub struct Gluer {
    pub(super) books: Books,
    pub(super) recorder: Recorder,
    /// In the place of all parts, if they need no ledger.
    pub(super) updated: Option<Updated>,
    settlement: Settlement,
    homes: Homes,
    stranded: Vec<u32>,
    notes_matched: bool,
}

/// The ledger, with what it takes to tell of its parts.
#[derive(Default)]
pub(super) struct Books {
    pub(super) ledger: Ledger,
    /// The step's rules so far: each one's index, sites and arguments.
    sources: Vec<(usize, Arc<Vec<Site>>, Vec<Label>)>,
    max_size: u64,
}

impl Gluer {
    /// Starts a step. `splits` says whether any of its rules can split an item.
    pub fn begin(&mut self, splits: bool, is_described: bool, max_size: u64) {
        self.books.ledger.clear();
        self.books.sources.clear();
        self.updated = None;
        (self.books.ledger.keeps_all, self.books.max_size) = (is_described, max_size);
        self.notes_matched = splits || is_described;
        self.recorder.batch.edits.clear();
        self.recorder.batch.words.clear();
        self.restart_recorder();
    }

    /// Its batch must be empty.
    pub(super) fn restart_recorder(&mut self) {
        self.recorder.made = [0; 2];
        self.books.ledger.change_recorder();
    }

    /// Announces a rule whose parts are to come.
    pub fn enlist<'a>(
        &mut self,
        rule: usize,
        compiled: &'a CompiledRule,
        search: &Search,
    ) -> Job<'a> {
        let recipes = &compiled.recipes;
        self.books.sources.push((rule, recipes.sites.clone(), search.host.arguments.to_vec()));
        let source = self.books.sources.len() as u32 - 1;
        Job {
            recipes,
            source,
            rule,
            notes_matched: self.notes_matched,
            batch: search.matcher.tuning.batch,
        }
    }

    /// Adds the part at the match in the registers.
    #[inline]
    pub fn add<'a>(&mut self, job: &Job<'a>, search: &mut Search<'a>) -> Result<(), StopReason> {
        let graph = search.host.graph;
        self.recorder.record(job, search, &mut |batch| self.books.take(batch, graph))
    }

    /// Does all that can still fail, and changes nothing.
    pub fn settle(&mut self, editor: &mut Editor) -> Result<(), StopReason> {
        let books = &mut self.books;
        books.take(&mut self.recorder.batch, editor.graph)?;
        let needed = self
            .settlement
            .settle(&mut books.ledger, editor.graph)
            .map_err(|refusal| books.explain(refusal))?;
        if needed > u128::from(books.max_size) {
            return Err(StopReason::SizeLimit { needed });
        }
        let (Settlement { dropped, linking, copies, .. }, [nodes, edges]) =
            (&self.settlement, &books.ledger.facts);
        let touched = dropped[0].len() + dropped[1].len() + linking.len();
        editor.reserve(nodes.made.len(), edges.made.len() + *copies as usize, touched)?;
        // An account of the step, and what its readers make of that, cannot take a refusal.
        let told = books.ledger.words.len() + nodes.made.len() + edges.made.len() + linking.len();
        let fits = !books.ledger.keeps_all || has_room(told.saturating_mul(128));
        if fits { Ok(()) } else { Err(StopReason::OutOfMemory) }
    }

    /// The account of a step that is settled, if it was begun as one to describe.
    pub fn announce(&mut self, graph: &Graph) -> Option<Step> {
        let Books { ledger, sources, .. } =
            Some(&self.books).filter(|books| books.ledger.keeps_all)?;
        self.stranded = stranded(ledger, graph);
        self.stranded.sort_unstable();
        let (mut parts, mut at) = (Vec::new(), 0);
        while at < ledger.words.len() {
            let (arguments, PartMatch { rule, each, matching }) =
                (&sources[ledger.words[at] as usize].2, self.books.part(at));
            at += 2 + matching.nodes.len() + matching.edges.len();
            parts.extend(each.is_empty().then(|| Part {
                rule,
                arguments: arguments.clone(),
                matching,
            }));
        }
        let [nodes, edges] = ledger
            .facts
            .each_ref()
            .map(|facts| facts.matched.facts.iter().map(|fact| host_id(fact.target)));
        let matching =
            Matching { nodes: nodes.map(NodeId).collect(), edges: edges.map(EdgeId).collect() };
        Some(Step { parts, is_glued: true, matching, ..Step::default() })
    }

    pub fn commit(&mut self, editor: &mut Editor) {
        commit(&mut self.books.ledger, &mut self.settlement, &mut self.homes, editor);
        if let Some(updated) = self.updated.take() {
            updated.commit(editor);
        }
    }

    /// Adds where R lies to what was announced.
    pub fn describe(&self, step: &mut Step) {
        describe(&self.books.ledger, &self.settlement, &self.homes, &self.stranded, step);
    }
}

impl Books {
    pub(super) fn take(&mut self, batch: &mut Batch, graph: &Graph) -> Result<(), StopReason> {
        self.ledger.take(batch, graph, self.max_size).map_err(|refusal| self.explain(refusal))
    }

    fn explain(&self, refusal: Refusal) -> StopReason {
        match refusal {
            Refusal::TooLarge(needed) => StopReason::SizeLimit { needed },
            Refusal::OutOfMemory => StopReason::OutOfMemory,
            Refusal::Conflict(item, parts) => StopReason::Conflict(Box::new(Conflict {
                item,
                parts: parts.map(|(part, action)| (self.part(part), action)),
            })),
        }
    }

    fn part(&self, part: PartId) -> PartMatch {
        let words = &self.ledger.words[part..];
        let (rule, sites, _) = &self.sources[words[0] as usize];
        let Site { path, size: [nodes, edges] } = &sites[words[1] as usize];
        let (nodes, edges) = words[2..][..nodes + edges].split_at(*nodes);
        let matching = Matching {
            nodes: nodes.iter().copied().map(NodeId).collect(),
            edges: edges.iter().copied().map(EdgeId).collect(),
        };
        PartMatch { rule: *rule, each: path.clone(), matching }
    }
}

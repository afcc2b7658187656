//! One step, opened up.

use std::fmt;
use std::sync::Arc;

use super::error::{Diagnostic, Error};
use super::graph::Graph;
use super::observer::Account;
use super::options::Options;
use super::picture::Picture;
use super::script::Script;
use crate::engine::{self, CompiledRule, Part, Stepper};
use crate::explain::{MatchNamer, PendingAccount, describe_call};
use crate::graph::Journal;
use crate::limits::with_room;
use crate::session::{DroppedAttributes, opened};
use crate::syntax::rule_text::span_form;
use crate::theory;

/// A step G ← D → H that was taken on a copy of G. It displays as its rule and its match.
///
/// Its [result](Step::result) is the engine's. The other parts are built when they are asked for,
/// literally as the theory defines them, which on a big graph takes longer.
#[derive(Clone)]
pub struct Step {
    script: Script,
    parts: Arc<[Part]>,
    host: Graph,
    result: Graph,
    account: Account,
    warnings: Vec<Diagnostic>,
    taken: Arc<engine::Step>,
}

impl Step {
    pub(crate) fn take(
        script: &Script,
        parts: Vec<Part>,
        host: &Graph,
        options: &Options,
    ) -> Result<Step, Error> {
        with_room(|| {
            let (rules, settings) = (&script.rule_set().rules, options.settings());
            let compiled: Vec<CompiledRule> = rules.iter().map(CompiledRule::new).collect();
            let (mut result, mut stepper) = (host.clone(), Stepper::describing());
            let (journal, monitor) = (&mut Journal::default(), options.monitor.engine());
            let taken = result.store_mut().and_then(|graph| {
                stepper.step(&compiled, &parts, graph, journal, settings.max_size, monitor)
            });
            taken.map_err(|reason| script.stopped(&reason, parts[0].rule, &host.0, settings))?;
            let step = stepper.last_step();
            let account = PendingAccount::new(rules, &host.0, &step).finish(&result.0, &step);
            let mut dropped = DroppedAttributes::new(script.rule_set(), &host.0);
            dropped.before_step(&host.0, &step);
            dropped.after_step(&step);
            let warnings = Diagnostic::all(dropped.warnings);
            let (script, parts, host) = (script.clone(), parts.into(), host.clone());
            Ok(Step {
                script,
                parts,
                host,
                result,
                account: Account(account),
                warnings,
                taken: Arc::new(step),
            })
        })
    }

    /// G, the graph before it.
    pub fn host(&self) -> &Graph {
        &self.host
    }

    /// H, the graph after it, just as a run would leave it.
    pub fn result(&self) -> &Graph {
        &self.result
    }

    /// What it did, in words.
    pub fn account(&self) -> &Account {
        &self.account
    }

    /// What a run would [warn of](crate::Outcome::warnings) at it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// D, the polarized complement, with the marks of each node in the order of [`Graph::nodes`]:
    /// `+`, `-`, `+-` or the empty string.
    pub fn context(&self, options: &Options) -> Result<(Graph, Vec<String>), Error> {
        self.open(options, |step| {
            let marks = step.complement.polarities.iter().map(ToString::to_string).collect();
            (Graph::of(step.complement.graph), marks)
        })
    }

    /// H as the pushout builds it: [`Step::result`], but for the order of its items.
    pub fn pushout(&self, options: &Options) -> Result<Graph, Error> {
        self.open(options, |step| Graph::of(step.pushout.graph))
    }

    /// The rule that it applies, as script text. For a step of several parts that is their glued rule.
    pub fn rule_text(&self, options: &Options) -> Result<String, Error> {
        self.open(options, |step| span_form(&step.rule))
    }

    /// The derived rule G ← D → H, called `derived`, as a script that applies it to G.
    pub fn derived(&self, options: &Options) -> Result<String, Error> {
        self.open(options, |step| opened::derived_script(&step.derived(), &self.host.0))
    }

    /// Its two squares, L ← K → R over G ← D → H, as SVG.
    pub fn draw(&self, options: &Options) -> Result<Picture, Error> {
        self.open(options, |step| Picture(opened::diagram(&step)))
    }

    /// Whether it is glued from several matches, by `all`, `each` or `~`.
    pub fn is_glued(&self) -> bool {
        self.parts.len() > 1 || self.script.rule_set().rules[self.parts[0].rule].is_compound()
    }

    /// As it displays, and with the edges where the nodes leave a choice of them.
    pub(crate) fn heading(&self) -> String {
        let [only] = &self.parts[..] else { return self.to_string() };
        let rules = self.script.rule_set();
        let at = MatchNamer::new(&rules.rules[only.rule], &self.host.0).name(&only.matching);
        format!("{} at {at}", describe_call(&rules.rules[only.rule], &only.arguments))
    }

    pub(super) fn script(&self) -> &Script {
        &self.script
    }

    pub(super) fn taken(&self) -> &engine::Step {
        &self.taken
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.parts
    }

    pub(crate) fn open<T>(
        &self,
        options: &Options,
        read: impl FnOnce(theory::Step) -> T,
    ) -> Result<T, Error> {
        let (rules, monitor) = (self.script.rule_set(), options.monitor.engine());
        with_room(|| opened::open(rules, &self.parts, &self.host.0, monitor).map(read)).map_err(
            |reason| {
                self.script.stopped(&reason, self.parts[0].rule, &self.host.0, options.settings())
            },
        )
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.account.heading())
    }
}

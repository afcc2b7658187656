//! The question and its answer.

use std::fmt;
use std::sync::Arc;

use super::pair::CriticalPair;
use super::witness::Witness;
use crate::api::error::{Error, Stop};
use crate::api::graph::Graph;
use crate::api::options::Options;
use crate::api::picture::Picture;
use crate::api::rule::Rule;
use crate::api::script::Script;
use crate::confluence::{self, Analysis, Limits, Question};
use crate::diagnostic::{Code, Problem};
use crate::graph::Label;
use crate::graph::iso::Keys;
use crate::limits::with_room;
use crate::rule::Expr;
use crate::{draw, explore};

/// The most pairs in one picture.
const MOST_DRAWN: usize = 12;

/// Whether the order of some rules matters. It displays as `psq confluence` prints it.
#[derive(Clone)]
pub struct Confluence {
    script: Script,
    pub(crate) analysis: Arc<Analysis>,
    witness: Option<Witness>,
    limit: Option<Stop>,
}

impl Script {
    /// Asks of `(r1 | r2 | …)!` on every host whether the order of its steps matters. With no rules given,
    /// they are those of the default `main`. [`Options::max_states`] and [`Options::max_overlaps`] bound
    /// the work; reaching one, or being stopped, leaves the answer unknown.
    ///
    /// ```
    /// use psq::{Options, Script};
    ///
    /// let script = Script::parse(
    ///     "rule left  { lhs { n: a }  rhs { n: b } }
    ///      rule right { lhs { n: a }  rhs { n: c } }",
    /// )?;
    /// let answer = script.confluence(&[], &Options::default())?;
    /// assert_eq!(answer.is_confluent(), Some(false));
    /// assert_eq!(answer.witness().unwrap().host().node_count(), 1);
    ///
    /// let alone = script.confluence(&[script.rule("left")?], &Options::default())?;
    /// assert_eq!(alone.is_confluent(), Some(true));
    /// # Ok::<(), psq::Error>(())
    /// ```
    pub fn confluence(&self, rules: &[Rule], options: &Options) -> Result<Confluence, Error> {
        with_room(|| {
            let (script, monitor) = (self.checked(), &options.monitor);
            let question = Question {
                rules: self.rule_set(),
                calls: self.calls_in_question(rules, options)?,
                keys: script.spelled_keys.iter().cloned().collect(),
                hosts: script.graphs.values().map(|graph| &*graph.value).collect(),
            };
            let limits = Limits {
                overlaps: options.max_overlaps.map_or(Limits::default().overlaps, u64::from),
                states: options.max_states.map_or(Limits::default().states, u64::from),
            };
            let progress = |states, open_pairs| {
                monitor.publish_explored(explore::Progress {
                    states,
                    waiting: open_pairs,
                    transitions: 0,
                })
            };
            let analysis = confluence::analyse(&question, limits, monitor.engine(), &progress);

            let witness = analysis.witness.as_ref().map(|confluence::Witness { host, ways }| {
                let keys = Keys::only(question.keys.iter().cloned());
                let traces =
                    ways.each_ref().map(|way| explore::trace_of(way, question.rules, host, &keys));
                Witness {
                    script: self.clone(),
                    host: Graph::of(host.clone()),
                    traces: Arc::new(traces),
                }
            });
            let stop = analysis.was_stopped.then(|| Stop::of(&monitor.engine().stop_reason()));
            let limit = analysis.is_confluent().is_none().then(|| stop.unwrap_or(Stop::OtherLimit));
            Ok(Confluence { script: self.clone(), analysis: Arc::new(analysis), witness, limit })
        })
    }

    fn calls_in_question(
        &self,
        rules: &[Rule],
        options: &Options,
    ) -> Result<Vec<(usize, Vec<Label>)>, Error> {
        let mut calls = indexmap::IndexSet::new();
        if rules.is_empty() {
            calls.extend(self.checked().default_rules().map(|rule| (rule, Vec::new())));
            if calls.is_empty() {
                let problem = Problem::error(Code::Usage, "there are no rules to ask about")
                    .note("by default they are those of the script's own file that have no parameters")
                    .with_help("name them, as in `grow` or `grow(3)`");
                return Err(Error::of([problem]));
            }
        }
        for rule in rules {
            if !std::ptr::eq(rule.script.checked(), self.checked()) {
                let message = format!("`{rule}` is a rule of another script");
                return Err(Error::of([Problem::error(Code::Usage, message)]));
            }
            let asks = |expr: &Expr| matches!(expr, Expr::Query(_));
            if let Some(argument) = rule.call.arguments.iter().find(|it| it.expr.contains(&asks)) {
                let problem = Problem::error(Code::Usage, "an argument cannot be a query here")
                    .at_origin(&argument.origin.0, "this asks about one graph")
                    .note("the question is about every host");
                return Err(Error::of([problem]));
            }
            calls.insert((rule.index(), rule.arguments(&Graph::default(), options)?));
        }
        let uses_name = |expr: &Expr| expr.contains(&|part| matches!(part, Expr::Name(_)));
        let mut asked = calls.iter().map(|&(rule, _)| &self.rule_set().rules[rule]);
        if let Some(rule) = asked.find(|rule| rule.expressions().into_iter().any(uses_name)) {
            let message =
                format!("`{}` uses `@name`, so its results cannot be compared", rule.name);
            let problem = Problem::error(Code::NotExplorable, message)
                .at_origin(&rule.origin.0, "this rule")
                .note("graphs that differ only in the names of their nodes are one result")
                .with_help(
                    "name the rules to ask about, or put the name in a label or an attribute",
                );
            return Err(Error::of([problem]));
        }
        Ok(Vec::from_iter(calls))
    }
}

impl Confluence {
    /// True if any two steps from one graph can be joined again, so that rules that always stop have one
    /// result. False if there is a [`Confluence::witness`]. `None` if neither was shown.
    pub fn is_confluent(&self) -> Option<bool> {
        self.analysis.is_confluent()
    }

    /// What ended the search, if the answer is unknown.
    pub fn limit(&self) -> Option<Stop> {
        self.limit
    }

    /// Why the answer is unknown, in a sentence for each reason.
    pub fn doubts(&self) -> Vec<String> {
        self.analysis.doubts(self.script.rule_set())
    }

    /// The critical pairs that were found, those that join strongly last.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = CriticalPair> + '_ {
        let pair = |index| CriticalPair {
            script: self.script.clone(),
            analysis: self.analysis.clone(),
            index,
        };
        (0..self.analysis.pairs.len()).map(pair)
    }

    /// A host on which the order matters.
    pub fn witness(&self) -> Option<Witness> {
        self.witness.clone()
    }

    /// The witness and the first pairs, as SVG.
    pub fn draw(&self) -> Picture {
        let pairs: Vec<CriticalPair> = self.pairs().take(MOST_DRAWN).collect();
        Picture(with_room(|| {
            let forks =
                self.witness.iter().map(Witness::fork).chain(pairs.iter().map(CriticalPair::fork));
            draw::forks_svg(
                self.analysis.verdict(),
                &forks.collect::<Vec<_>>(),
                self.pairs().len() - pairs.len(),
            )
        }))
    }
}

impl fmt::Display for Confluence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let traces = self.witness.as_ref().map_or(&[][..], |witness| &witness.traces[..]);
        with_room(|| self.analysis.write_report(self.script.rule_set(), traces, f))
    }
}

impl fmt::Debug for Confluence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Confluence")
            .field("is_confluent", &self.is_confluent())
            .finish_non_exhaustive()
    }
}

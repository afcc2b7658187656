//! Exploring.

use super::formula::Formula;
use super::space::StateSpace;
use crate::api::error::{Error, Stop};
use crate::api::graph::Graph;
use crate::api::options::Options;
use crate::api::program::Program;
use crate::api::rule::Rule;
use crate::api::script::Deep;
use crate::diagnostic::{Code, Problem};
use crate::draw;
use crate::explore;
use crate::graph::iso::Keys;
use crate::limits::with_room;
use crate::rule::Call;
use crate::session::exploration_problem;

/// What an exploration is after, beyond how the program can end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// Stop at the first graph that this rule matches.
    pub until: Option<Rule>,
    /// Ask this of every run. It cannot go with `until`.
    pub formula: Option<Formula>,
    /// Keep the first states, for [`StateSpace::draw`].
    pub sketch: bool,
}

impl Program {
    /// Follows every match and every alternative, on all cores. At a limit the answer is partial.
    pub fn explore(&self, graph: &Graph, options: &Options) -> Result<StateSpace, Error> {
        self.search(graph, &Search::default(), options)
    }

    /// Asks whether every run satisfies a formula; [`StateSpace::holds`] is the answer.
    pub fn check(
        &self,
        graph: &Graph,
        formula: &Formula,
        options: &Options,
    ) -> Result<StateSpace, Error> {
        self.search(graph, &Search { formula: Some(formula.clone()), ..Search::default() }, options)
    }

    /// As [`Program::explore`], and after more.
    pub fn search(
        &self,
        graph: &Graph,
        search: &Search,
        options: &Options,
    ) -> Result<StateSpace, Error> {
        if search.until.is_some() && search.formula.is_some() {
            let message = "a search cannot both stop at a rule and check a formula";
            let help = "`always not @enabled(RULE)` also finds a shortest trace to a match";
            return Err(Error::of([Problem::error(Code::Usage, message).with_help(help)]));
        }
        let (script, monitor) = (&self.script, &options.monitor);
        let asked = Deep(explore::Options {
            max_states: options.max_states.map(|most| most.max(1)),
            max_steps: options.max_steps,
            max_size: options.max_size,
            keys: Keys::only(script.checked().spelled_keys.iter().cloned()),
            until: search.until.as_ref().map(|rule| self.goal(rule, graph, options)).transpose()?,
            formula: search
                .formula
                .as_ref()
                .map(|formula| formula.in_script(script))
                .transpose()?,
            sketch: if search.sketch { draw::MAX_STATES } else { 0 },
        });
        let watch = &mut |progress| monitor.publish_explored(progress);
        let (rules, engine) = (script.rule_set(), monitor.engine());
        match with_room(|| explore::explore(rules, self.body(), &graph.0, &asked, engine, watch)) {
            Ok(found) => Ok(StateSpace {
                script: script.clone(),
                host: graph.clone(),
                options: asked,
                found,
            }),
            Err(error) => {
                let place = search.formula.as_ref().map(Formula::place);
                let problem = exploration_problem(&error, script.checked(), &place);
                Err(match &*error {
                    explore::Error::Step { stop, .. } => Error::stopped(Stop::of(stop), problem),
                    explore::Error::FormulaTooLarge => Error::stopped(Stop::OtherLimit, problem),
                    explore::Error::UsesName(_) => Error::of([problem]),
                })
            }
        }
    }

    /// The call for a rule, which may be of another script. It must have its arguments.
    fn goal(&self, rule: &Rule, graph: &Graph, options: &Options) -> Result<Call, Error> {
        let callee = self.script.rule(rule.name())?.index();
        let call = with_room(|| Call { callee, ..rule.call.0.clone() });
        Rule::new(&self.script, call.clone()).arguments(graph, options).map(|_| call)
    }
}

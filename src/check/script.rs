//! A script once it has been checked.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::report::{listing, suggest};
use crate::diagnostic::{Code, Loc, Place, Problem, did_you_mean};
use crate::graph::{Graph, Symbol};
use crate::rule::{Formula, Program, Rule, RuleSet};

/// The graphs, rules, programs and expectations of a script and of the scripts that it uses.
#[derive(Clone, Debug, Default)]
pub struct Script {
    /// The script's own graphs come first, in order.
    pub graphs: IndexMap<String, Declared<Arc<Graph>>>,
    /// Rules and programs by name, each a [`Program::Rule`] or a [`Program::Call`].
    pub programs: IndexMap<String, Declared<Program>>,
    /// What those refer to. It may also hold entries that have lost their name to a later definition.
    pub rule_set: RuleSet,
    pub expects: Vec<Expect>,
    /// The keys of the attributes that its rules, arguments and graph blocks spell out.
    pub spelled_keys: IndexSet<Symbol>,
    /// Which named program is `(r1 | r2 | …)!`, the `main` of a script that declares none.
    pub(super) default_main: usize,
}

#[derive(Clone, Debug)]
pub struct Declared<T> {
    pub value: T,
    pub name_place: Place,
    /// The whole item.
    pub place: Place,
    /// Whether it came from the script itself rather than through `use`.
    pub is_own: bool,
}

#[derive(Clone, Debug)]
pub struct Expect {
    pub program: Program,
    pub program_place: Place,
    pub host: HostGraph,
    pub claim: Claim,
    pub place: Place,
}

/// What an `expect` says of its program.
#[derive(Clone, Debug)]
pub enum Claim {
    Gives(HostGraph),
    Fails,
    /// `satisfies` if the formula is to hold of every run, and `violates` if not.
    Property {
        formula: Formula,
        place: Place,
        holds: bool,
    },
}

/// A graph that an `expect` names or spells out.
#[derive(Clone, Debug)]
pub struct HostGraph {
    pub graph: Arc<Graph>,
    pub place: Place,
}

impl Script {
    /// What runs when no other program is asked for.
    pub fn main(&self) -> Program {
        self.programs
            .get("main")
            .map_or(Program::Call(self.default_main.into()), |main| main.value.clone())
    }

    pub fn declares_main(&self) -> bool {
        self.programs.contains_key("main")
    }

    /// The declared rules with their indices, in order.
    pub fn rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.programs.values().filter_map(|declared| {
            let Program::Rule(call) = &declared.value else { return None };
            Some((call.callee, &self.rule_set.rules[call.callee]))
        })
    }

    /// The rules that the default `main` repeats: the script's own that have no parameters.
    pub fn default_rules(&self) -> impl Iterator<Item = usize> {
        self.programs.values().filter(|declared| declared.is_own).filter_map(|declared| {
            let Program::Rule(call) = &declared.value else { return None };
            self.parameters(&declared.value).is_empty().then_some(call.callee)
        })
    }

    /// The parameters of one of the values of `programs`.
    pub fn parameters(&self, declared: &Program) -> &[Symbol] {
        if let Program::Rule(call) = declared {
            return &self.rule_set.rules[call.callee].parameters;
        }
        if let Program::Call(call) = declared {
            &self.rule_set.programs[call.callee].parameters
        } else {
            &[]
        }
    }

    /// The index of a rule that a command names, or an error that says which rules there are.
    pub fn rule_named(&self, name: &str) -> Result<usize, Problem> {
        let message = match self.programs.get(name).map(|declared| &declared.value) {
            Some(Program::Rule(call)) => return Ok(call.callee),
            Some(_) => format!("`{name}` is a program, but a rule is needed here"),
            None => format!("there is no rule called `{name}`"),
        };
        let rules: Vec<&str> = self.rules().map(|(_, rule)| rule.name.as_str()).collect();
        let help =
            did_you_mean(name, rules.iter().copied()).unwrap_or_else(|| known("rules", rules));
        Err(Problem::error(Code::UnknownName, message).with_help(help))
    }

    pub(super) fn no_such_graph(&self, name: &str, place: Place) -> Problem {
        let loc: Loc = place.loc;
        let names = || self.graphs.keys().map(String::as_str);
        let problem =
            Problem::error(Code::UnknownName, format!("there is no graph called `{name}`"));
        suggest(problem.at(place, "not declared"), name, loc, names(), known("graphs", names()))
    }
}

/// Help that lists what a script does declare.
pub fn known<'a>(kind: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    match listing(names) {
        names if names.is_empty() => {
            format!("the script has no {kind}; declare one, or bring one in with `use`")
        }
        names => format!("the script's {kind} are {names}"),
    }
}

//! Checking a whole script: first its names, then each item.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Calls, Resolver, report_recursion};
use super::report::Report;
use super::uses::{Files, Gatherer, Unit, located};
use super::{Declared, Expect, HostGraph, Script, host, lint, rule};
use crate::diagnostic::{Code, Place, Problem, Source};
use crate::graph::Graph;
use crate::limits::{DEFAULT_MAX_SIZE, MAX_COPIES, deeper};
use crate::rule::{Call, Definition, Program};
use crate::syntax::Graphs;
use crate::syntax::spelling::RESERVED;
use crate::syntax::tree::{self, GraphBody, GraphRef, Item, ItemKind, Namespace, Text};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Read side condition 2 as the paper prints it.
    pub strict: bool,
    /// The most nodes plus edges in one graph.
    pub max_size: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options { strict: false, max_size: DEFAULT_MAX_SIZE }
    }
}

/// A script with all its errors and warnings, in the order of the text.
///
/// If there are errors the script must not be run: a faulty rule is an empty one with no name.
pub struct Checked {
    pub script: Script,
    pub problems: Vec<Problem>,
    /// Warnings that apply only if the script has no `main` and is run all the same.
    pub default_main_warnings: Vec<Problem>,
}

impl Checked {
    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| !problem.is_warning)
    }
}

/// Checks a source on top of `base`, whose definitions it may use and replace. Most callers start
/// from `Script::default()`. The result has the `expect`s of this source only.
pub fn check(
    source: &Arc<Source>,
    base: Script,
    files: &mut dyn Files,
    options: Options,
) -> Checked {
    let mut problems = Vec::new();
    let graphs = Graphs::Built { max_size: options.max_size };
    let (units, is_complete) = Gatherer::gather(source, files, graphs, &mut problems);
    let order: Vec<Arc<Source>> = units.iter().map(|unit| unit.source.clone()).collect();
    let mut checker = Checker {
        script: Script { expects: Vec::new(), ..base },
        files,
        options,
        declared: Default::default(),
        broken: FxHashSet::default(),
        is_complete,
        calls: Calls::default(),
        copies_left: MAX_COPIES,
    };
    let default_main_warnings = checker.check(units, &mut problems);
    problems.sort_by_key(|problem| {
        let file =
            |place: &Place| order.iter().position(|source| Arc::ptr_eq(source, &place.source));
        problem.place().map(|place| (file(place), place.loc.start))
    });
    Checked { script: checker.script, problems, default_main_warnings }
}

struct Checker<'a> {
    script: Script,
    files: &'a mut dyn Files,
    options: Options,
    /// The names that this source and its uses declare, for each namespace.
    declared: [FxHashMap<String, Place>; 2],
    /// The names of items that did not parse; their uses are no further errors.
    broken: FxHashSet<String>,
    /// False if a used file is missing, and with it any number of names.
    is_complete: bool,
    calls: Calls,
    copies_left: u64,
}

impl Checker<'_> {
    /// Returns the warnings about the default `main`.
    fn check(&mut self, mut units: Vec<Unit>, problems: &mut Vec<Problem>) -> Vec<Problem> {
        if self.script.rule_set.programs.is_empty() {
            self.script
                .rule_set
                .programs
                .push(Definition { name: "main".into(), ..Definition::default() });
        }
        let mut slots = Vec::new();
        for (index, unit) in units.iter_mut().enumerate() {
            let report = &mut Report::new(&unit.source, problems);
            slots.extend(unit.items.iter_mut().map(|item| self.declare(item, index == 0, report)));
        }
        let own_rules = self.script.programs.values().filter_map(|declared| match declared.value {
            Program::Rule(Call { callee: index, .. }) if declared.is_own => Some(index),
            _ => None,
        });
        self.script.rule_set.programs[self.script.default_main].body =
            match self.script.declares_main() {
                true => self.script.main(),
                false => Program::exhaust(own_rules),
            };
        let items = units
            .iter()
            .enumerate()
            .flat_map(|(index, unit)| unit.items.iter().map(move |item| (index, item)));
        let mut loops = Vec::new();
        for ((unit, item), slot) in items.zip(slots) {
            let report = &mut Report::new(&units[unit].source, problems);
            match (&item.kind, slot) {
                (ItemKind::Program(_, body), slot) => {
                    let body = self.program(body, slot, &mut loops, report);
                    slot.into_iter()
                        .for_each(|index| self.script.rule_set.programs[index].body = body.clone());
                }
                (ItemKind::Expect(expect), _) if unit == 0 => {
                    self.expect(expect, item, &mut loops, report)
                }
                _ => {}
            }
        }
        if report_recursion(&self.script, &self.calls, problems) {
            return Vec::new();
        }
        problems.extend(lint::endless_loops(&self.script, &loops));
        lint::endless_default_main(&self.script)
    }

    /// Enters an item's name, and checks all of it that does not depend on other names.
    /// For a program, returns the place of its body in the rule set.
    fn declare(&mut self, item: &mut Item, is_own: bool, report: &mut Report) -> Option<usize> {
        let place = report.at(item.loc);
        fn declared<T>(value: T, name: &Text, place: Place, is_own: bool) -> Declared<T> {
            Declared { value, name_place: place.source.at(name.loc), place, is_own }
        }
        match &mut item.kind {
            ItemKind::Graph(name, body) => {
                let graph = Arc::new(self.graph(body, report));
                if self.is_new(Namespace::Graphs, name, report) {
                    self.script
                        .graphs
                        .insert(name.text.clone(), declared(graph, name, place, is_own));
                }
            }
            ItemKind::Rule(written) => {
                let checked =
                    rule::check(written, self.options.strict, &mut self.copies_left, report);
                if self.is_new(Namespace::Programs, &written.name, report) {
                    let rule = checked.unwrap_or_default();
                    let value = Program::Rule(self.script.rule_set.rules.len().into());
                    self.script.rule_set.rules.push(rule);

                    self.define(&written.name.text, declared(value, &written.name, place, is_own));
                }
            }
            ItemKind::Program(name, _) if self.is_new(Namespace::Programs, name, report) => {
                let index = self.script.rule_set.programs.len();
                self.script
                    .rule_set
                    .programs
                    .push(Definition { name: name.text.clone(), ..Definition::default() });
                self.define(&name.text, declared(Program::Call(index.into()), name, place, is_own));
                return Some(index);
            }
            ItemKind::Broken(Some((_, name))) => drop(self.broken.insert(name.text.clone())),
            _ => {}
        }
        None
    }

    /// Binds a name; programs of the base that called its old definition call the new one.
    fn define(&mut self, name: &str, declared: Declared<Program>) {
        let new = declared.value.clone();
        if let Some(old) = self.script.programs.insert(name.to_owned(), declared) {
            for definition in &mut self.script.rule_set.programs {
                redirect(&mut definition.body, &old.value, &new);
            }
        }
    }

    fn is_new(&mut self, namespace: Namespace, name: &Text, report: &mut Report) -> bool {
        let Text { text, loc } = name;
        if namespace == Namespace::Programs && RESERVED.contains(&text.as_str()) {
            let message = format!("a rule or program cannot be called `{text}`");
            report.misplaced(message, *loc, format!("programs use this word; try `{text}_`"));
            return false;
        }
        let declared = &mut self.declared[namespace as usize];
        let Some(first) = declared.get(text) else {
            declared.insert(text.clone(), report.at(*loc));
            return true;
        };
        let help = match namespace {
            Namespace::Graphs => "rename one of the two graphs",
            Namespace::Programs => "rename one of the two; rules and programs share their names",
        };
        let problem = report.error(
            Code::Duplicate,
            format!("`{text}` is declared twice"),
            *loc,
            "declared again here",
        );
        report.add(problem.at(first.clone(), "first declared here").with_help(help));
        false
    }

    fn graph(&mut self, body: &mut GraphBody, report: &mut Report) -> Graph {
        match body {
            GraphBody::Built(graph) => std::mem::take(graph),
            GraphBody::Block(block) => host::check(block, report),
            GraphBody::File(path) => {
                let mut problems = Vec::new();
                let read = |problems: &mut Vec<Problem>| {
                    self.files.graph(report.source, &path.text, problems)
                };
                let graph = located(&mut problems, &report.at(path.loc), read);
                problems.into_iter().for_each(|problem| report.add(problem));
                graph.unwrap_or_default()
            }
        }
    }

    fn is_excused(&self, name: &str) -> bool {
        !self.is_complete || self.broken.contains(name)
    }

    fn program(
        &mut self,
        written: &tree::Program,
        caller: Option<usize>,
        loops: &mut Vec<(Program, Place)>,
        report: &mut Report,
    ) -> Program {
        let is_excused = &|name: &str| self.is_excused(name);
        let mut resolver = Resolver { script: &self.script, is_excused, calls: Vec::new(), loops };
        let program = resolver.resolve(written, report);
        let calls = resolver.calls;
        self.calls.extend(caller.map(|caller| (caller, calls)));
        program
    }

    fn expect(
        &mut self,
        expect: &tree::Expect,
        item: &Item,
        loops: &mut Vec<(Program, Place)>,
        report: &mut Report,
    ) {
        let expect = Expect {
            program: self.program(&expect.program, None, loops, report),
            program_place: report.at(expect.program.loc),
            host: self.graph_ref(&expect.host, report),
            result: expect.result.as_ref().map(|result| self.graph_ref(result, report)),
            place: report.at(item.loc),
        };
        self.script.expects.push(expect);
    }

    fn graph_ref(&self, written: &GraphRef, report: &mut Report) -> HostGraph {
        let place = report.at(written.loc());
        let graph = match written {
            GraphRef::Block(block) => Arc::new(host::check(block, report)),
            GraphRef::Name(name) => match self.script.graphs.get(&name.text) {
                Some(declared) => declared.value.clone(),
                None => {
                    if !self.is_excused(&name.text) {
                        report.add(self.script.no_such_graph(&name.text, place.clone()));
                    }
                    Arc::default()
                }
            },
        };
        HostGraph { graph, place }
    }
}

fn redirect(program: &mut Program, old: &Program, new: &Program) {
    if program == old {
        *program = new.clone();
    }
    deeper(|| program.parts_mut().into_iter().for_each(|part| redirect(part, old, new)));
}

//! Checking a whole script: first its names, then each item.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lint::{self, Loop};
use super::program::Resolver;
use super::recursion::report_recursion;
use super::redefine::{Replacement, redirect};
use super::report::Report;
use super::scope::Totals;
use super::script::{Claim, Declared, Expect, HostGraph, Script};
use super::uses::{Files, Loader, Unit, located};
use super::{host, rule};
use crate::diagnostic::{Code, Place, Problem, Source};
use crate::graph::{Graph, Symbol};
use crate::limits::DEFAULT_MAX_SIZE;
use crate::rule::{Definition, Program, Rule};
use crate::syntax::Graphs;
use crate::syntax::keywords::RESERVED;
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
    let (units, is_complete) = Loader::gather(source, files, graphs, &mut problems);
    let order: Vec<Arc<Source>> = units.iter().map(|unit| unit.source.clone()).collect();
    let mut checker = Checker {
        script: Script { expects: Vec::new(), ..base },
        files,
        options,
        declared: Default::default(),
        broken: FxHashSet::default(),
        is_complete,
        totals: Totals::default(),
        replacements: Vec::new(),
        loops: Vec::new(),
    };
    let default_main_warnings = checker.check(units, &mut problems);
    problems.sort_by_key(|problem| {
        let file =
            |place: &Place| order.iter().position(|source| Arc::ptr_eq(source, &place.source));
        problem.place().map(|place| (file(place), place.loc.start))
    });
    checker.script.spelled_keys.extend(checker.totals.keys);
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
    totals: Totals,
    replacements: Vec<Replacement>,
    loops: Vec<Loop>,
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
        let base = self.script.rule_set.programs.len();
        let mut slots = Vec::new();
        for (index, unit) in units.iter_mut().enumerate() {
            let report = &mut Report::new(&unit.source, problems);
            slots.extend(unit.items.iter_mut().map(|item| self.declare(item, index == 0, report)));
        }
        redirect(&mut self.script, base, &self.replacements, problems);
        self.script.rule_set.programs[self.script.default_main].body =
            match self.script.declares_main() {
                true => self.script.main(),
                false => Program::exhaust(self.script.default_rules()),
            };
        let items = units
            .iter()
            .enumerate()
            .flat_map(|(index, unit)| unit.items.iter().map(move |item| (index, item)));
        for ((unit, item), slot) in items.zip(slots) {
            let report = &mut Report::new(&units[unit].source, problems);
            if let ItemKind::Program(written) = &item.kind {
                let body = self.resolve(item, &written.parameters, report, |it, report| {
                    it.resolve(&written.body, report)
                });
                if let Some(index) = slot {
                    self.script.rule_set.programs[index].body = body;
                }
            } else if let (ItemKind::Expect(expect), 0) = (&item.kind, unit) {
                self.expect(expect, item, report);
            }
        }
        if report_recursion(&self.script, problems) {
            return Vec::new();
        }
        // The runs that a property speaks of are often meant to go on for ever.
        if !self.script.expects.iter().any(|expect| matches!(expect.claim, Claim::Property { .. }))
        {
            problems.extend(lint::endless_loops(&self.script, &self.loops));
        }
        lint::endless_default_main(&self.script)
            .into_iter()
            .chain(lint::empty_default_main(&self.script))
            .collect()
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
                let checked = rule::check(written, self.options.strict, &mut self.totals, report);
                if self.is_new(Namespace::Programs, &written.name, report) {
                    let parameters = parameters(&written.name, &written.parameters, report);
                    let rules = &mut self.script.rule_set.rules;
                    let value = Program::Rule(rules.len().into());
                    rules.push(checked.unwrap_or(Rule { parameters, ..Rule::default() }));
                    self.define(&written.name.text, declared(value, &written.name, place, is_own));
                }
            }
            ItemKind::Program(written) => {
                let (name, is_atomic) = (&written.name, written.is_atomic);
                if self.is_new(Namespace::Programs, name, report) {
                    let parameters = parameters(name, &written.parameters, report);
                    let programs = &mut self.script.rule_set.programs;
                    let index = programs.len();
                    programs.push(Definition {
                        name: name.text.clone(),
                        parameters,
                        is_atomic,
                        body: Program::Skip,
                    });
                    self.define(
                        &name.text,
                        declared(Program::Call(index.into()), name, place, is_own),
                    );
                    return Some(index);
                }
            }
            ItemKind::Broken(name) => {
                self.broken.extend(name.iter().map(|(_, name)| name.text.clone()))
            }
            ItemKind::Use(_) | ItemKind::Expect(_) => {}
        }
        None
    }

    /// Binds a name; programs of the base that called its old definition are to call the new one.
    fn define(&mut self, name: &str, declared: Declared<Program>) {
        let (new, place) = (declared.value.clone(), declared.name_place.clone());
        if let Some(old) = self.script.programs.insert(name.to_owned(), declared) {
            let arity = self.script.parameters(&new).len();
            self.replacements.push(Replacement { old: old.value, new, arity, name: place });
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
            GraphBody::Built(graph, keys) => {
                self.totals.keys.extend(keys.drain(..));
                std::mem::take(graph)
            }
            GraphBody::Block(block) => host::check(block, &mut self.totals.keys, report),
            GraphBody::File(path, nodes) => {
                let mut problems = Vec::new();
                let read = |problems: &mut Vec<Problem>| {
                    let nodes = nodes.as_ref().map(|table| &*table.text);
                    self.files.graph(report.source, &path.text, nodes, problems)
                };
                let loc = nodes.as_ref().map_or(path.loc, |table| path.loc.to(table.loc));
                let graph = located(&mut problems, &report.at(loc), read);
                problems.into_iter().for_each(|problem| report.add(problem));
                graph.unwrap_or_default()
            }
        }
    }

    /// Does some work with the names of the script and the parameters of an item.
    fn resolve<T>(
        &mut self,
        item: &Item,
        parameters: &[Text],
        report: &mut Report,
        work: impl FnOnce(&mut Resolver, &mut Report) -> T,
    ) -> T {
        let is_excused = |name: &str| !self.is_complete || self.broken.contains(name);
        let mut resolver = Resolver::new(
            &self.script,
            &is_excused,
            &mut self.totals,
            item.loc,
            parameters,
            report,
        );
        let result = work(&mut resolver, report);
        self.loops.extend(resolver.loops);
        result
    }

    fn expect(&mut self, written: &tree::Expect, item: &Item, report: &mut Report) {
        let program =
            self.resolve(item, &[], report, |it, report| it.resolve(&written.program, report));
        let host = self.graph_ref(&written.host, report);
        let claim = match &written.claim {
            tree::Claim::Gives(result) => Claim::Gives(self.graph_ref(result, report)),
            tree::Claim::Fails => Claim::Fails,
            tree::Claim::Satisfies(text) | tree::Claim::Violates(text) => {
                // What a formula looks at has no bearing on the other expectations.
                let keys = self.totals.keys.len();
                let formula =
                    self.resolve(item, &[], report, |it, report| it.formula(text, report));
                self.totals.keys.truncate(keys);
                let holds = matches!(written.claim, tree::Claim::Satisfies(_));
                Claim::Property { formula, place: report.at(text.loc), holds }
            }
        };
        let (program_place, place) = (report.at(written.program.loc), report.at(item.loc));
        self.script.expects.push(Expect { program, program_place, host, claim, place });
    }

    fn graph_ref(&mut self, written: &GraphRef, report: &mut Report) -> HostGraph {
        let place = report.at(written.loc());
        let graph = match written {
            GraphRef::Block(block) => Arc::new(host::check(block, &mut self.totals.keys, report)),
            GraphRef::Name(name) => match self.script.graphs.get(&name.text) {
                Some(declared) => declared.value.clone(),
                None => {
                    if self.is_complete && !self.broken.contains(&name.text) {
                        report.add(self.script.no_such_graph(&name.text, place.clone()));
                    }
                    Arc::default()
                }
            },
        };
        HostGraph { graph, place }
    }
}

fn parameters(name: &Text, written: &[Text], report: &mut Report) -> Vec<Symbol> {
    if let Some(first) = written.first().filter(|_| name.text == "main") {
        let problem = report.error(
            Code::Arguments,
            "`main` cannot have parameters",
            first.loc,
            "nothing gives this a value",
        );
        report.add(problem.with_help(
            "call it something else, and give the values in `main` or with `--program 'p(3)'`",
        ));
    }
    written.iter().map(Text::symbol).collect()
}

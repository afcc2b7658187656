//! Resolving the names in programs, and refusing recursion.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::report::{Report, suggest};
use super::script::known;
use super::{Script, lint};
use crate::diagnostic::{Code, Loc, Place, Problem, Source};
use crate::limits::{MAX_REPEAT, deeper};
use crate::rule::Program;
use crate::syntax::parse_program;
use crate::syntax::tree::{self, ProgramKind};

/// For each named program, the programs that it calls and where.
pub type Calls = FxHashMap<usize, Vec<(usize, Place)>>;

/// Checks program text, such as that of `--program`, against a script. `None` if it has errors.
pub fn check_program(
    source: &Arc<Source>,
    script: &Script,
    problems: &mut Vec<Problem>,
) -> Option<Program> {
    let written = parse_program(source).map_err(|problem| problems.push(problem)).ok()?;
    let mut loops = Vec::new();
    let mut report = Report::new(source, problems);
    let mut resolver =
        Resolver { script, is_excused: &|_| false, calls: Vec::new(), loops: &mut loops };
    let program = resolver.resolve(&written, &mut report);
    let is_sound = report.error_count() == 0;
    problems.extend(lint::endless_loops(script, &loops));
    is_sound.then_some(program)
}

pub struct Resolver<'a> {
    pub script: &'a Script,
    /// Whether a name is missing because of an error that is already reported.
    pub is_excused: &'a dyn Fn(&str) -> bool,
    pub calls: Vec<(usize, Place)>,
    /// The body of each `!`, with the place of the whole loop.
    pub loops: &'a mut Vec<(Program, Place)>,
}

impl Resolver<'_> {
    pub fn resolve(&mut self, written: &tree::Program, report: &mut Report) -> Program {
        deeper(|| match &written.kind {
            ProgramKind::Skip => Program::Skip,
            ProgramKind::Fail => Program::Fail,
            ProgramKind::Call(name) => self.call(name, written.loc, report),
            ProgramKind::Group(inner) => self.resolve(inner, report),
            ProgramKind::Loop(body) => match self.resolve(body, report) {
                // A loop round a loop ends when the inner one does, as far as the lint can tell.
                body @ Program::Loop(_) => Program::Loop(Box::new(body)),
                body => {
                    self.loops.push((lint::outline(&body), report.at(written.loc)));
                    Program::Loop(Box::new(body))
                }
            },
            ProgramKind::Repeat(body, count) => {
                if *count > MAX_REPEAT {
                    let message = format!("a program can be repeated at most {MAX_REPEAT} times");
                    let problem =
                        report.error(Code::Limit, message, written.loc, "too many repeats");
                    report.add(problem.with_help("`P!` repeats P for as long as it succeeds"));
                }
                Program::Repeat(Box::new(self.resolve(body, report)), *count)
            }
            ProgramKind::Choice(parts) => Program::Choice(self.all(parts, report)),
            ProgramKind::Sequence(parts) if parts.is_empty() => Program::Skip,
            ProgramKind::Sequence(parts) => Program::Sequence(self.all(parts, report)),
            ProgramKind::Branch { is_try, condition, then, otherwise } => {
                let mut part = |part: Option<&tree::Program>| {
                    Box::new(part.map_or(Program::Skip, |part| self.resolve(part, report)))
                };
                Program::Branch {
                    keeps_condition: *is_try,
                    condition: part(Some(condition)),
                    then: part(then.as_deref()),
                    otherwise: part(otherwise.as_deref()),
                }
            }
        })
    }

    fn all(&mut self, parts: &[tree::Program], report: &mut Report) -> Vec<Program> {
        parts.iter().map(|part| self.resolve(part, report)).collect()
    }

    fn call(&mut self, name: &str, loc: Loc, report: &mut Report) -> Program {
        let callee = match self.script.programs.get(name) {
            Some(declared) => declared.value.clone(),
            None if name == "main" => self.script.main(),
            None => {
                if !(self.is_excused)(name) {
                    report.add(self.unknown(name, loc, report));
                }
                Program::Fail
            }
        };
        if let Program::Call(crate::rule::Call { callee: index, .. }) = callee {
            self.calls.push((index, report.at(loc)));
        }
        callee
    }

    fn unknown(&self, name: &str, loc: Loc, report: &Report) -> Problem {
        let label =
            if self.script.graphs.contains_key(name) { "this is a graph" } else { "not declared" };
        let problem = report.error(
            Code::UnknownName,
            format!("there is no rule or program called `{name}`"),
            loc,
            label,
        );
        let names = || self.script.programs.keys().map(String::as_str);
        suggest(
            problem,
            name,
            loc,
            names().chain(["skip", "fail"]),
            known("rules and programs", names()),
        )
    }
}

/// Reports each circle of calls, and says whether there was one.
pub fn report_recursion(script: &Script, calls: &Calls, problems: &mut Vec<Problem>) -> bool {
    let before = problems.len();
    let visited = vec![Visit::NotYet; script.rule_set.programs.len()];
    let mut search = CircleSearch { script, calls, visited, trail: Vec::new(), problems };
    for declared in script.programs.values() {
        search.follow(&declared.value);
    }
    problems.len() > before
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    /// On the trail, at this position.
    Open(usize),
    Done,
}

struct CircleSearch<'a> {
    script: &'a Script,
    calls: &'a Calls,
    visited: Vec<Visit>,
    trail: Vec<usize>,
    problems: &'a mut Vec<Problem>,
}

impl CircleSearch<'_> {
    fn follow(&mut self, program: &Program) {
        deeper(|| match *program {
            Program::Call(crate::rule::Call { callee: index, .. }) => match self.visited[index] {
                Visit::NotYet => {
                    self.visited[index] = Visit::Open(self.trail.len());
                    self.trail.push(index);
                    self.follow(&self.script.rule_set.programs[index].body);
                    self.trail.pop();
                    self.visited[index] = Visit::Done;
                }
                Visit::Open(start) => {
                    self.visited[index] = Visit::Done;
                    self.report(start);
                }
                Visit::Done => {}
            },
            _ => program.parts().into_iter().for_each(|part| self.follow(part)),
        })
    }

    fn report(&mut self, start: usize) {
        let circle = &self.trail[start..];
        let name = |index: usize| &self.script.rule_set.programs[index].name;
        let mut problem = Problem::error(
            Code::Recursion,
            format!("the program `{}` calls itself", name(circle[0])),
        );
        for (&caller, &callee) in circle.iter().zip(circle.iter().cycle().skip(1)).take(8) {
            let mut sites = self.calls.get(&caller).into_iter().flatten();
            if let Some((_, place)) = sites.find(|(called, _)| *called == callee) {
                problem = problem
                    .at(place.clone(), format!("`{}` calls `{}`", name(caller), name(callee)));
            }
        }
        self.problems.push(
            problem.with_help("programs cannot recurse; to repeat something, write `P!` or `P^N`"),
        );
    }
}

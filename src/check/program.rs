//! Resolving the names and arguments in programs.

use std::sync::Arc;

use super::lint::{self, Loop};
use super::report::{Report, suggest};
use super::scope::{Scope, Totals};
use super::script::{Script, known};
use crate::diagnostic::{Code, Loc, Problem, Source, plural};
use crate::graph::Label;
use crate::limits::{MAX_REPEAT, deeper};
use crate::rule::{Call, Clause, Expr, Program};
use crate::syntax::parse_program;
use crate::syntax::tree::{self, ProgramKind, Text};

/// Checks program text, such as that of `--program`, against a script. `None` if it has errors.
pub fn check_program(
    source: &Arc<Source>,
    script: &Script,
    problems: &mut Vec<Problem>,
) -> Option<Program> {
    let written = parse_program(source).map_err(|problem| problems.push(problem)).ok()?;
    let (report, totals) = (&mut Report::new(source, problems), &mut Totals::default());
    let mut resolver = Resolver::new(script, &|_| false, totals, written.loc, &[], report);
    let program = resolver.resolve(&written, report);
    let is_sound = report.error_count() == 0;
    problems.extend(lint::endless_loops(script, &resolver.loops));
    is_sound.then_some(program)
}

/// What a `break` would leave first.
#[derive(Clone, Copy)]
enum Exit {
    Program,
    Loop,
    Test(Loc),
}

pub struct Resolver<'a> {
    pub script: &'a Script,
    /// Whether a name is missing because of an error that is already reported.
    is_excused: &'a dyn Fn(&str) -> bool,
    pub scope: Scope<'a>,
    exit: Exit,
    /// Each `!` so far.
    pub loops: Vec<Loop>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        script: &'a Script,
        is_excused: &'a dyn Fn(&str) -> bool,
        totals: &'a mut Totals,
        text: Loc,
        parameters: &[Text],
        report: &mut Report,
    ) -> Self {
        let scope = Scope::new(totals, text, parameters, report);
        Resolver { script, is_excused, scope, exit: Exit::Program, loops: Vec::new() }
    }

    pub fn resolve(&mut self, written: &tree::Program, report: &mut Report) -> Program {
        deeper(|| match &written.kind {
            ProgramKind::Skip => Program::Skip,
            ProgramKind::Fail => Program::Fail,
            ProgramKind::Call(call) if self.is_break(call) => self.leave(call.loc, report),
            ProgramKind::Call(call) => self.call(&call.name, &call.arguments, call.loc, report),
            ProgramKind::All { calls, may_be_call: true } if self.takes_arguments("all") => {
                self.call_of_all(&calls[0], written.loc, report)
            }
            ProgramKind::All { calls, .. } => {
                let rule = |call: &tree::Call| {
                    self.rule_call(&call.name, &call.arguments, call.loc, "`all`", report)
                };
                Program::All(calls.iter().filter_map(rule).collect())
            }
            ProgramKind::Group(inner) => self.resolve(inner, report),
            ProgramKind::Loop(body) => {
                let body = self.within(Exit::Loop, body, report);
                self.loops.extend(Loop::of(&body, report.at(written.loc)));
                Program::Loop(body)
            }
            ProgramKind::Repeat(body, count) => {
                if *count > MAX_REPEAT {
                    let message = format!("a program can be repeated at most {MAX_REPEAT} times");
                    let problem =
                        report.error(Code::Limit, message, written.loc, "too many repeats");
                    report.add(problem.with_help("`P!` repeats P for as long as it succeeds"));
                }
                Program::Repeat(self.within(Exit::Loop, body, report), *count)
            }
            ProgramKind::Choice(parts) => Program::Choice(self.list(parts, report)),
            ProgramKind::Sequence(parts) if parts.is_empty() => Program::Skip,
            ProgramKind::Sequence(parts) => Program::Sequence(self.list(parts, report)),
            ProgramKind::Branch { is_try, condition, then, otherwise } => {
                let condition = self.within(Exit::Test(condition.loc), condition, report);
                let [then, otherwise] = [then, otherwise].map(|part| {
                    Box::new(part.as_ref().map_or(Program::Skip, |part| self.resolve(part, report)))
                });
                Program::Branch { keeps_condition: *is_try, condition, then, otherwise }
            }
        })
    }

    fn list(&mut self, parts: &[tree::Program], report: &mut Report) -> Vec<Program> {
        parts.iter().map(|part| self.resolve(part, report)).collect()
    }

    fn within(&mut self, exit: Exit, written: &tree::Program, report: &mut Report) -> Box<Program> {
        let outer = std::mem::replace(&mut self.exit, exit);
        let program = self.resolve(written, report);
        self.exit = outer;
        Box::new(program)
    }

    fn is_break(&self, call: &tree::Call) -> bool {
        let name = &call.name.text;
        name == "break"
            && call.arguments.is_empty()
            && !self.script.programs.contains_key(name)
            && !(self.is_excused)(name)
    }

    fn leave(&self, loc: Loc, report: &mut Report) -> Program {
        let problem = match self.exit {
            Exit::Loop => return Program::Break,
            Exit::Program => report.refusal(
                "this `break` is in no loop",
                loc,
                "`break` ends a `!` or `^N` around it in the same program text: `(step;  if done then break)!`",
            ),
            Exit::Test(test) => {
                let problem = report.refusal("`break` cannot leave the test of an `if` or a `try`", loc, "put it in a branch: `if done then break`");
                if test == loc { problem } else { problem.at(report.at(test), "the test") }
            }
        };
        report.add(problem);
        Program::Fail
    }

    fn takes_arguments(&self, name: &str) -> bool {
        self.script
            .programs
            .get(name)
            .is_some_and(|it| !self.script.parameters(&it.value).is_empty())
    }

    /// `all(x)` where the script declares `all`, so that x is a label.
    fn call_of_all(&mut self, argument: &tree::Call, loc: Loc, report: &mut Report) -> Program {
        let head = argument.name.symbol();
        let expr = match self.arguments(&argument.arguments, report) {
            args if args.is_empty() => Expr::Const(Label::Symbol(head)),
            args => Expr::term(head, args.into_iter().map(|arg| arg.expr).collect()),
        };
        let name = Text { text: "all".to_owned(), loc };
        self.apply(&name, vec![Clause { expr, origin: report.origin(argument.loc) }], loc, report)
    }

    /// A call that must be of a rule, because `user` takes nothing else.
    pub fn rule_call(
        &mut self,
        name: &Text,
        arguments: &[tree::Expr],
        loc: Loc,
        user: &str,
        report: &mut Report,
    ) -> Option<Call> {
        let declared = self.script.programs.get(&name.text);
        let is_program = match declared {
            Some(declared) => matches!(declared.value, Program::Call(_)),
            None => {
                matches!(&*name.text, "skip" | "fail" | "break" | "main")
                    && !(self.is_excused)(&name.text)
            }
        };
        if is_program {
            let help = match user {
                "`all`" => {
                    "list the rules, as in `all (r | s)`; to run a program for as long as it succeeds, write `p!`"
                }
                _ => "ask about its first rules, as in `@enabled(r) or @enabled(s)`",
            };
            let problem = report.refusal(
                format!("{user} takes only rules, and `{}` is a program", name.text),
                name.loc,
                help,
            );
            report
                .add(problem.at_origin(&declared.map(|it| it.name_place.clone()), "declared here"));
            return None;
        }
        if let Program::Rule(call) = self.call(name, arguments, loc, report) {
            Some(call)
        } else {
            None
        }
    }

    fn call(
        &mut self,
        name: &Text,
        arguments: &[tree::Expr],
        loc: Loc,
        report: &mut Report,
    ) -> Program {
        let arguments = self.arguments(arguments, report);
        self.apply(name, arguments, loc, report)
    }

    fn arguments(&mut self, written: &[tree::Expr], report: &mut Report) -> Vec<Clause> {
        let lower = |argument: &tree::Expr| {
            self.scope.restart(argument.loc);
            self.scope.clause(argument, report)
        };
        written.iter().map(lower).collect()
    }

    fn apply(&self, name: &Text, arguments: Vec<Clause>, loc: Loc, report: &mut Report) -> Program {
        let declared = self.script.programs.get(&name.text);
        let mut program = match declared {
            Some(declared) => declared.value.clone(),
            None if name.text == "main" => self.script.main(),
            None => {
                if !(self.is_excused)(&name.text) {
                    report.add(self.unknown(name, report));
                }
                return Program::Fail;
            }
        };
        let parameters = self.script.parameters(&program);
        if parameters.len() != arguments.len() {
            let message = format!(
                "`{}` takes {}, not {}",
                name.text,
                plural(parameters.len(), "argument"),
                arguments.len()
            );
            let names: Vec<String> =
                parameters.iter().map(|name| format!("?{}", name.as_str())).collect();
            let help = match parameters.len() {
                0 => format!(
                    "write `{0}` alone, or `{0}^3` to repeat it; a parameter is declared as in `{0}(?x) {{ … }}`",
                    name.text
                ),
                _ => format!(
                    "give a value for each parameter of `{}({})`",
                    name.text,
                    names.join(", ")
                ),
            };
            let problem = report.error(Code::Arguments, message, loc, "called here");
            report.add(
                problem
                    .at_origin(&declared.map(|it| it.name_place.clone()), "declared here")
                    .with_help(help),
            );
        }
        if let Program::Rule(call) | Program::Call(call) = &mut program {
            (call.arguments, call.origin) = (arguments, report.origin(loc));
        }
        program
    }

    fn unknown(&self, Text { text: name, loc }: &Text, report: &Report) -> Problem {
        let label =
            if self.script.graphs.contains_key(name) { "this is a graph" } else { "not declared" };
        let message = format!("there is no rule or program called `{name}`");
        let problem = report.error(Code::UnknownName, message, *loc, label);
        let names = || self.script.programs.keys().map(String::as_str);
        match &name[..] {
            "all" => {
                problem.with_help("`all` takes rules, on the same line: `all r`, or `all (r | s)`")
            }
            "break" => problem.with_help("`break` takes no arguments; it ends the innermost loop"),
            _ => suggest(
                problem,
                name,
                *loc,
                names().chain(["skip", "fail"]),
                known("rules and programs", names()),
            ),
        }
    }
}

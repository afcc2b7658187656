//! Making the programs of a base script call the definitions that replace its own.

use super::script::Script;
use crate::diagnostic::{Code, Place, Problem, plural};
use crate::limits::deeper;
use crate::rule::{Call, Program};

/// A name that had a definition and has got another. Both are a rule or a call.
pub struct Replacement {
    pub old: Program,
    pub new: Program,
    pub arity: usize,
    pub name: Place,
}

/// Redirects the calls of the first `base` programs, and reports those that no longer fit.
pub fn redirect(
    script: &mut Script,
    base: usize,
    replacements: &[Replacement],
    problems: &mut Vec<Problem>,
) {
    let named = script.programs.values().filter_map(|declared| {
        if let Program::Call(call) = &declared.value { Some(call.callee) } else { None }
    });
    for index in named.filter(|&index| index < base) {
        for replacement in replacements {
            replacement.apply(&mut script.rule_set.programs[index].body, problems);
        }
    }
}

/// Whether it is a rule, and its index.
fn callee(program: &Program) -> Option<(bool, usize)> {
    let (Program::Rule(call) | Program::Call(call)) = program else { return None };
    Some((matches!(program, Program::Rule(_)), call.callee))
}

impl Replacement {
    fn apply(&self, program: &mut Program, problems: &mut Vec<Problem>) {
        let (old, Some((is_rule, new))) = (callee(&self.old), callee(&self.new)) else { return };
        if let Program::All(calls) = program {
            for call in calls.iter_mut().filter(|call| Some((true, call.callee)) == old) {
                match is_rule {
                    true => self.retarget(call, new, problems),
                    false => problems.push(self.misfit(
                        Code::Syntax,
                        "is now a program, and `all` takes only rules",
                        call,
                    )),
                }
            }
        } else if callee(program) == old
            && let Program::Rule(call) | Program::Call(call) = program
        {
            self.retarget(call, new, problems);
            *program = if is_rule { Program::Rule } else { Program::Call }(std::mem::take(call));
        }
        deeper(|| program.parts_mut().into_iter().for_each(|part| self.apply(part, problems)));
    }

    fn retarget(&self, call: &mut Call, callee: usize, problems: &mut Vec<Problem>) {
        call.callee = callee;
        if call.arguments.len() != self.arity {
            let change = format!(
                "now takes {}, but a program gives it {}",
                plural(self.arity, "argument"),
                call.arguments.len()
            );
            problems.push(self.misfit(Code::Arguments, &change, call));
        }
    }

    fn misfit(&self, code: Code, change: &str, call: &Call) -> Problem {
        Problem::error(code, format!("`{}` {change}", self.name.text()))
            .at(self.name.clone(), "declared anew here")
            .at_origin(&call.origin.0, "called here")
            .with_help("declare that program anew in the same entry, or choose another name")
    }
}

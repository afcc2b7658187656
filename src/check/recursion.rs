//! Refusing programs that call themselves.

use super::script::Script;
use crate::diagnostic::{Code, Problem};
use crate::limits::deeper;
use crate::rule::{Call, Program};

/// Reports each circle of calls, and says whether there was one.
pub fn report_recursion(script: &Script, problems: &mut Vec<Problem>) -> bool {
    let before = problems.len();
    let visited = vec![Visit::NotYet; script.rule_set.programs.len()];
    let mut search = CircleSearch { script, visited, trail: Vec::new(), problems };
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
    visited: Vec<Visit>,
    /// The calls that led here.
    trail: Vec<&'a Call>,
    problems: &'a mut Vec<Problem>,
}

impl<'a> CircleSearch<'a> {
    fn follow(&mut self, program: &'a Program) {
        let Program::Call(call) = program else {
            return deeper(|| program.parts().into_iter().for_each(|part| self.follow(part)));
        };
        match self.visited[call.callee] {
            Visit::NotYet => {
                self.visited[call.callee] = Visit::Open(self.trail.len());
                self.trail.push(call);
                deeper(|| self.follow(&self.script.rule_set.programs[call.callee].body));
                self.trail.pop();
            }
            Visit::Open(start) => self.report(start, call),
            Visit::Done => {}
        }
        self.visited[call.callee] = Visit::Done;
    }

    fn report(&mut self, start: usize, last: &Call) {
        let circle = &self.trail[start..];
        let name = |call: &Call| &self.script.rule_set.programs[call.callee].name;
        let mut problem =
            Problem::error(Code::Recursion, format!("the program `{}` calls itself", name(last)));
        for (caller, call) in circle.iter().zip(circle[1..].iter().chain([&last])).take(8) {
            problem = problem
                .at_origin(&call.origin.0, format!("`{}` calls `{}`", name(caller), name(call)));
        }
        self.problems.push(
            problem.with_help("programs cannot recurse; to repeat something, write `P!` or `P^N`"),
        );
    }
}

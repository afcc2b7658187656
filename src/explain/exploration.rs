//! An exploration in words. The text is a script: the answers are comments and the graphs are graphs.

use std::io::{self, Write};

use crate::diagnostic::plural;
use crate::explore::{DEFAULT_MAX_STATES, Exploration, Limit, Options, Trace};
use crate::format::psq;
use crate::limits::{MAX_LABEL_SIZE, MAX_NESTING};
use crate::rule::RuleSet;

impl Limit {
    /// Why the answer is partial, and what to do about it.
    pub fn explain(self, options: &Options) -> String {
        let max_states = options.max_states.unwrap_or(DEFAULT_MAX_STATES);
        match self {
            Limit::States => {
                format!("there are more than {max_states} states; raise `--max-states` to go on")
            }
            Limit::Growth => "the graphs keep growing; set `--max-states` to go on".to_owned(),
            Limit::Memory => "the states fill the memory".to_owned(),
            Limit::Steps => "some runs are longer than `--max-steps`".to_owned(),
            Limit::Size => {
                format!("some graphs grow past {} nodes and edges (`--max-size`)", options.max_size)
            }
            Limit::Label => format!(
                "some labels grow past {MAX_LABEL_SIZE} bytes and parts, or nest {MAX_NESTING} deep"
            ),
            Limit::Alternatives => "the program has too many ways on from one state".to_owned(),
            Limit::Interrupted => "the search was interrupted".to_owned(),
        }
    }
}

impl Exploration {
    /// `218 states, 1308 transitions`.
    pub fn counts(&self) -> String {
        format!("{}, {}", plural(self.states, "state"), plural(self.transitions, "transition"))
    }

    /// The answers, then the traces that bear them out, then the results.
    pub fn write_report(
        &self,
        rules: &RuleSet,
        options: &Options,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let tell = |out: &mut dyn Write, title: &str, trace: &Trace| {
            let none = if trace.moves.is_empty() { " no step is needed." } else { "" };
            writeln!(out, "\n// {title}:{none}")?;
            trace.lines(rules).iter().try_for_each(|line| writeln!(out, "//   {line}"))
        };
        match self.limit {
            Some(limit) => writeln!(
                out,
                "// {}. The answer is partial: {}.",
                self.counts(),
                limit.explain(options)
            )?,
            None if !self.is_complete() => writeln!(out, "// {} were searched.", self.counts())?,
            None => writeln!(out, "// {}. The search is complete.", self.counts())?,
        }
        if options.formula.is_some() {
            let Some(run) = &self.counterexample else {
                return match self.holds {
                    Some(_) => writeln!(out, "// Every run satisfies the formula."),
                    None => {
                        writeln!(out, "// It is unknown whether every run satisfies the formula.")
                    }
                };
            };
            writeln!(out, "// The formula does not hold.")?;
            if run.trace.moves.is_empty() {
                return writeln!(out, "// {}", run.moral());
            }
            tell(out, "A run that shows it", &run.trace)?;
            writeln!(out, "// {}", run.moral())?;
            return psq::write(&run.trace.end, "reached", out);
        }
        if let Some(until) = &options.until {
            let name = &rules.rules[until.callee].name;
            let Some(trace) = &self.goal else {
                let which =
                    if self.is_complete() { "that the program can reach" } else { "found so far" };
                return writeln!(out, "// `{name}` matches no graph {which}.");
            };
            tell(out, &format!("A shortest trace to a graph that `{name}` matches"), trace)?;
            return psq::write(&trace.end, "found", out);
        }
        self.write_answers(out)?;
        if let Some(endless) = &self.endless {
            let cycle = endless.trace.last_moves(endless.cycle);
            let title = format!("A run without end, in which {cycle} can be repeated");
            tell(out, &title, &endless.trace)?;
        }
        match &self.failure {
            Some(trace) if trace.moves.is_empty() => {
                writeln!(out, "\n// It can fail before any step.")?
            }
            Some(trace) => tell(out, "A shortest trace after which it can fail", trace)?,
            None => {}
        }
        let differ = self.results().len() > 1;
        for (index, trace) in self.traces.iter().enumerate() {
            let name = if differ { format!("result_{}", index + 1) } else { "result".to_owned() };
            if differ && index < 2 {
                tell(out, &format!("A shortest trace to {name}"), trace)?;
            } else {
                writeln!(out)?;
            }
            psq::write(&trace.end, &name, out)?;
        }
        match self.results().len() - self.traces.len() {
            0 => Ok(()),
            rest => {
                writeln!(out, "\n// And {}; `--to json` has them all.", plural(rest, "more result"))
            }
        }
    }

    fn write_answers(&self, out: &mut dyn Write) -> io::Result<()> {
        let results = match (self.results().len(), self.is_complete()) {
            (0, true) => "none".to_owned(),
            (0, false) => "none so far".to_owned(),
            (1, true) => "exactly 1".to_owned(),
            (1, false) => "1 so far".to_owned(),
            (count, true) => format!("{count}, so the result depends on the choices made"),
            (count, false) => {
                format!("at least {count}, so the result depends on the choices made")
            }
        };
        let answer = |found: bool| match (found, self.is_complete()) {
            (true, _) => "yes",
            (false, true) => "no",
            (false, false) => "unknown",
        };
        writeln!(out, "// Results:          {results}")?;
        writeln!(out, "// Can run for ever: {}", answer(self.endless.is_some()))?;
        writeln!(out, "// Can fail:         {}", answer(self.failure.is_some()))
    }
}

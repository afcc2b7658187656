//! Why a rule has no match: now, or when the last run failed.

use super::context::{Done, Repl};
use crate::api::{Graph, Outcome, Rule};
use crate::diagnostic::plural;
use crate::explain::joined;

impl Repl<'_> {
    /// Without a rule, it is about those on which the last run failed.
    pub(super) fn why(&self, text: Option<&str>) -> Done {
        let (rule, host) = (text.map(|text| self.rule_to_match(text)).transpose()?, self.host()?);
        let failure = self.failure.as_ref().filter(|it| rule.is_none() || it.steps() > 0);
        let Some(failure) = failure else {
            let help =
                "name a rule, as in `:why grow`; a bare `:why` is for a run that has just failed";
            let rule =
                rule.ok_or_else(|| self.console.usage("there is no failure to explain", help))?;
            return self.explain(&rule, &host);
        };
        let then = self.console.ok(failure.graph())?;
        let steps = plural(failure.steps(), "step");
        let Some(rule) = rule else {
            let how = if failure.rules().next().is_none() { "came to `fail`" } else { "failed" };
            self.print(format!("The last run {how} after {steps}."))?;
            self.print_if_small("The graph then: ", &then)?;
            return failure.rules().try_for_each(|rule| self.explain(&rule, &then));
        };
        self.print(format!("When the last run failed, after {steps}:"))?;
        self.explain(&rule, &then)?;
        self.print("On the current graph, with those steps undone:")?;
        self.explain(&rule, &host)
    }

    fn explain(&self, rule: &Rule, graph: &Graph) -> Done {
        let answer = self.search(|options| rule.why(graph, options))?;
        self.print(
            if self.palette.is_on { answer.coloured() } else { answer.to_string() }.trim_end(),
        )
    }

    /// After a run that has left the graph as it was.
    pub(super) fn suggest_why(&mut self, outcome: &Outcome) -> Done {
        self.failure = outcome.failure().cloned();
        // The rules may well match now, so what kept them from it is shown at once.
        if let Some(failure) = outcome.failure().filter(|failure| failure.steps() > 0) {
            let report = self.search(|options| Ok(failure.report(options)))?;
            self.console.report(&[report]);
            return Ok(());
        }
        let idle = outcome.stats().filter(|stats| stats.failures > 0 && stats.steps == 0);
        let mut idle: Vec<String> = idle.map(|stats| stats.rule.to_owned()).collect();
        for failed in outcome.failure().iter().flat_map(|failure| failure.rules()) {
            idle.iter_mut()
                .filter(|name| *name == failed.name())
                .for_each(|it| *it = failed.to_string());
        }
        match &idle[..] {
            [] => Ok(()),
            [rule] => self.no_match(rule),
            rules => {
                let names = joined(rules.iter().map(|rule| format!("`{rule}`")).collect());
                self.print(format!("{names} have no match; `:why RULE` says why"))
            }
        }
    }

    pub(super) fn no_match(&self, rule: &str) -> Done {
        let asked = if self.state.script.rule_to_match(rule).is_ok() { rule } else { "RULE" };
        self.print(format!("`{rule}` has no match; `:why {asked}` says why"))
    }
}

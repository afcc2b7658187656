//! The theory's tools, on the session's rules and graphs.

use clap::ValueEnum;

use super::call::path;
use super::context::{Done, Repl, in_session_terms};
use super::state::TakenStep;
use crate::api::{Search, Step};
use crate::diagnostic::printable;
use crate::format::Format;
use crate::session::forms::describe_approaches;
use crate::session::opened;
use crate::syntax::rule_text::span_form;
use crate::terminal::options::FormName;
use crate::terminal::watch::{confluence_progress, explore_progress, watched};

/// `:explore` keeps so many bytes of its report, of which it prints the start.
const LONGEST_REPORT: usize = 1 << 18;

impl Repl<'_> {
    pub(super) fn show_as(&self, name: &str, form: &str) -> Done {
        let form = FormName::from_str(form, true).map_err(|_| {
            let help = "the forms are `span`, `clone` and `normal`";
            self.console.usage(format!("a rule has no form `{form}`"), help)
        })?;
        let rule = self.rule(name)?;
        let (text, warnings) = self.console.ok(rule.translate(form.into()))?;
        self.print_code(&text)?;
        self.console.report(&warnings);
        self.print(describe_approaches(rule.checked()))
    }

    pub(super) fn open(&self, part: &str) -> Done {
        let is_picture = Format::of_path(&path(part)) == Some(Format::Svg);
        if !is_picture && !matches!(part, "context" | "derived" | "glued") {
            let help = "give `context`, `derived`, `glued`, or a file that ends in .svg";
            return Err(self.console.usage(format!("a step has no part `{part}`"), help));
        }
        let Some(TakenStep { host, parts }) = self.state.last_step.as_deref() else {
            let help = "take one with `:step RULE` first";
            return Err(self.console.usage("the last change was not a single step", help));
        };
        let step =
            self.search(|options| Step::take(&self.state.script, parts.clone(), host, options))?;
        if is_picture {
            let picture = self.search(|options| step.draw(options))?;
            return self.write_picture(picture, "a picture of the step", &path(part));
        }
        let text = self.search(|options| match part {
            "context" => step.open(options, |step| opened::context_text(&step.complement)),
            "derived" => step.open(options, |step| span_form(&step.derived())),
            _ => step.rule_text(options),
        })?;
        self.print_abridged(&text, "`psq step --show` prints it all")
    }

    pub(super) fn explore(&self, program: &str, until: Option<&str>, check: Option<&str>) -> Done {
        let (host, program) = (self.host()?, self.program(program)?);
        let until = until.map(|rule| self.rule(rule)).transpose()?;
        let formula = check.map(|text| self.state.script.formula_from(text, "--check"));
        let search =
            Search { until, formula: self.console.ok(formula.transpose())?, sketch: false };
        search.formula.iter().for_each(|formula| self.console.report(formula.warnings()));
        let explore = || program.search(&host, &search, &self.options);
        let space = self.console.ok(watched(self.console, Some(explore_progress), explore))?;
        let mut buffer = vec![0; LONGEST_REPORT];
        let mut room = &mut buffer[..];
        // Writing fails once the buffer is full, which spares spelling out a million results.
        let _ = space.write_report(&mut room);
        let length = LONGEST_REPORT - room.len();
        let report = String::from_utf8_lossy(&buffer[..length]);
        let (verdict, rest) = report.split_once('\n').unwrap_or((&report, ""));
        let report = format!("{}\n{rest}", in_session_terms(verdict));
        self.print_abridged(&report, "`psq explore` prints it all")
    }

    pub(super) fn confluence(&self, rules: &[&str]) -> Done {
        let rules = rules.iter().map(|rule| self.rule(rule)).collect::<Done<Vec<_>>>()?;
        let ask = || self.state.script.confluence(&rules, &self.options);
        let answer = self.console.ok(watched(self.console, Some(confluence_progress), ask))?;
        self.print_abridged(
            &in_session_terms(&answer.to_string()),
            "`psq confluence` prints it all",
        )
    }

    pub(super) fn iso(&self, a: Option<&str>, b: &str, attributes: bool) -> Done {
        let find = |name: &str| Ok((self.find_graph(&path(name), None)?, format!("`{name}`")));
        let current = || self.host().map(|host| (host, "the current graph".to_owned()));
        let ((a, a_name), (b, b_name)) = (a.map_or_else(current, find)?, find(b)?);
        match a.isomorphism(&b, attributes) {
            Ok(_) => self.print("isomorphic"),
            Err(why) => self
                .print(format!("not isomorphic: {}", printable(&why.describe(&a_name, &b_name)))),
        }
    }
}

//! The theory's tools, on the session's rules and graphs.

use clap::ValueEnum;

use super::call::path;
use super::rewrite::in_session_terms;
use super::state::TakenStep;
use super::{Done, Repl};
use crate::cli::explore::explore_watched;
use crate::cli::iso::compare;
use crate::diagnostic::printable;
use crate::engine::CompiledRule;
use crate::explore::Options;
use crate::format::Format;
use crate::session::forms::{Form, describe_approaches, label_warnings};
use crate::session::opened;
use crate::syntax::rule_text::span_form;

/// `:explore` keeps so many bytes of its report, of which it prints the start.
const LONGEST_REPORT: usize = 1 << 18;

impl Repl<'_> {
    pub(super) fn show_as(&self, name: &str, form: &str) -> Done {
        let form = Form::from_str(form, true).map_err(|_| {
            let help = "the forms are `span`, `clone` and `normal`";
            self.console.usage(format!("a rule has no form `{form}`"), help)
        })?;
        let index = self.rule_named(name)?;
        let rule = &self.rules()[index];
        self.print_code(&form.text(rule))?;
        self.console.report(&label_warnings(self.state.script(), index, form));
        self.print(describe_approaches(rule))
    }

    pub(super) fn open(&self, part: &str) -> Done {
        let is_picture = Format::of_path(&path(part)) == Some(Format::Svg);
        if !is_picture && !matches!(part, "context" | "derived") {
            let help = "give `context`, `derived`, or a file that ends in .svg";
            return Err(self.console.usage(format!("a step has no part `{part}`"), help));
        }
        let Some(TakenStep { rule: index, host, matching }) = self.state.last_step.as_deref()
        else {
            let help = "take one with `:step RULE` first";
            return Err(self.console.usage("the last change was not a single step", help));
        };
        let rule = &self.rules()[*index];
        let step = opened::open(rule, &CompiledRule::new(rule), host, matching, u64::MAX)
            .map_err(|stop| self.report_stop(&stop, *index, host))?;
        let advice = "`psq step --show` prints it all";
        match part {
            "context" => self.print_abridged(&opened::context_text(&step.complement), advice),
            "derived" => self.print_abridged(&span_form(&step.derived()), advice),
            file => {
                self.write_picture(opened::diagram(&step), "a picture of the step", &path(file))
            }
        }
    }

    pub(super) fn explore(&self, program: &str, until: Option<&str>) -> Done {
        let (host, program, script) = (self.host()?, self.program(program)?, self.state.script());
        let options = Options {
            max_states: self.max_states,
            max_steps: self.settings.max_steps,
            max_size: self.settings.max_size,
            until: until.map(|name| self.rule_named(name)).transpose()?,
            ..Options::default()
        };
        let found = explore_watched(script, &program, &host, &options, self.console)?;
        let mut buffer = vec![0; LONGEST_REPORT];
        let mut room = &mut buffer[..];
        // Writing fails once the buffer is full, which spares spelling out a million results.
        let _ = found.write_report(&script.rule_set, &options, &mut room);
        let length = LONGEST_REPORT - room.len();
        let report = String::from_utf8_lossy(&buffer[..length]);
        let (verdict, rest) = report.split_once('\n').unwrap_or((&report, ""));
        let report = format!("{}\n{rest}", in_session_terms(verdict));
        self.print_abridged(&report, "`psq explore` prints it all")
    }

    pub(super) fn iso(&self, a: Option<&str>, b: &str) -> Done {
        let find = |name: &str| Ok((self.find_graph(&path(name), None)?, format!("`{name}`")));
        let current = || self.host().map(|host| (host, "the current graph".to_owned()));
        let ((a, a_name), (b, b_name)) = (a.map_or_else(current, find)?, find(b)?);
        match compare(&a, &b, &a_name, &b_name) {
            Ok(_) => self.print("isomorphic"),
            Err(why) => self.print(format!("not isomorphic: {}", printable(&why))),
        }
    }
}

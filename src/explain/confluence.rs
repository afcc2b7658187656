//! Whether the order matters, in words. The texts are scripts: answers are comments and graphs are graphs.

use std::fmt::{self, Write};

use indexmap::IndexMap;

use super::matches::{MatchNamer, describe_call};
use super::trace::call_text;
use super::words::{clipped, joined, subject};
use crate::confluence::{Analysis, Deed, Joins, Pair, Stake};
use crate::diagnostic::plural;
use crate::explore::Trace;
use crate::format::psq;
use crate::graph::Graph;
use crate::rule::RuleSet;
use crate::syntax::rule_text::span_form;

/// The most pairs that a report lists.
const MOST_LISTED: usize = 10;

fn graph_text(graph: &Graph, name: &str) -> String {
    let mut text = Vec::new();
    psq::write(graph, name, &mut text).expect("a vector takes all that is written");
    String::from_utf8_lossy(&text).into_owned()
}

/// On one line, if it is short.
fn short_graph_text(graph: &Graph, name: &str) -> String {
    let text = graph_text(graph, name);
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    match lines[..] {
        [first, ref inside @ .., last] if text.len() < 160 => {
            format!("{first} {} {last}\n", inside.join(";  "))
        }
        _ => text,
    }
}

impl Pair {
    /// `grow`, or `paint(red)`, for each of its two steps.
    pub fn calls(&self, rules: &RuleSet) -> [String; 2] {
        self.parts.each_ref().map(|part| describe_call(&rules.rules[part.rule], &part.arguments))
    }

    /// `grow at a=x, b=y`, for each.
    pub fn steps(&self, rules: &RuleSet) -> [String; 2] {
        let at = |side: usize| {
            let part = &self.parts[side];
            MatchNamer::new(&rules.rules[part.rule], &self.overlap).name(&part.matching)
        };
        [0, 1].map(|side| {
            format!("{} at {}", self.calls(rules)[side], at(side).replace("  via", " via"))
        })
    }

    pub fn item_at_stake(&self) -> Option<String> {
        self.stake.item.map(|item| clipped(subject(&self.overlap, item)))
    }

    /// `` `twin` clones n, which `cut` matches ``.
    pub fn describe_stake(&self, rules: &RuleSet) -> String {
        let (Stake { by, deed, .. }, calls) = (self.stake, self.calls(rules));
        let [doer, other] = match calls[0] == calls[1] {
            true => [["the first step", "the second"], ["the second step", "the first"]][by]
                .map(String::from),
            false => [by, 1 - by].map(|side| format!("`{}`", calls[side])),
        };
        let item = self.item_at_stake();
        let at = item.as_ref().map_or(String::new(), |item| format!(", at {item},"));
        let verb = match deed {
            Deed::Deletes => "deletes",
            Deed::Clones => "clones",
            Deed::Merges => "merges",
            Deed::Trims => "trims the edges of",
            Deed::Relabels => "relabels",
            Deed::WritesAttributes => "writes attributes of",
            Deed::Forbids => return format!("{doer}{at} brings about what {other} forbids"),
            Deed::Disturbs => return format!("{doer}{at} changes what {other} looks at"),
        };
        format!("{doer} {verb} {}, which {other} matches", item.unwrap_or_default())
    }

    /// Whether it joins, and if that is open, why: what follows "it".
    pub fn describe_join(&self) -> &'static str {
        match self.joins {
            Joins::Strongly => "joins strongly",
            Joins::Never => "does not join",
            Joins::Weakly if !self.can_be_proved => {
                "joins on this graph, but no proof covers its steps"
            }
            Joins::Weakly if self.is_cut_short => {
                "joins on this graph, but no strong join was found within the limit"
            }
            Joins::Weakly => "joins on this graph, but not strongly",
            Joins::Unknown if self.results.is_none() => {
                "may not occur: no labels were found for which both steps can be taken"
            }
            Joins::Unknown => "was not seen to join within the limit",
        }
    }

    /// What is at stake and whether it joins, as two sentences.
    pub fn describe(&self, rules: &RuleSet) -> String {
        let stake = self.describe_stake(rules).replacen("the first step", "The first step", 1);
        format!(
            "{}. It {}.",
            stake.replacen("the second step", "The second step", 1),
            self.describe_join()
        )
    }

    /// The overlap, the two results, the two rules, and a `main` that takes a step of either.
    pub fn script(&self, rules: &RuleSet) -> String {
        let mut text = format!("// A critical pair. {}\n", self.describe(rules));
        text += &graph_text(&self.overlap, "overlap");
        let results = self.results.iter().flatten().zip(["first", "second"]);
        for ((result, name), step) in results.zip(self.steps(rules)) {
            text += &format!("\n// After {step}.\n{}", graph_text(result, name));
        }
        let mut used = self.parts.iter().map(|part| &rules.rules[part.rule]).collect::<Vec<_>>();
        used.dedup_by_key(|rule| &rule.name);
        used.iter().for_each(|rule| text += &format!("\n{}", span_form(rule)));
        if used.iter().all(|rule| rule.name != "main") {
            let calls = self
                .parts
                .iter()
                .map(|part| call_text(&rules.rules[part.rule].name, &part.arguments));
            let mut calls: Vec<String> = calls.collect();
            calls.dedup();
            text += &format!("\nprogram main {{ {} }}\n", calls.join(" | "));
        }
        text
    }
}

impl Analysis {
    pub fn verdict(&self) -> &'static str {
        match self.is_confluent() {
            Some(true) => {
                "The order does not matter: any two steps from one graph can be joined again."
            }
            Some(false) => {
                "The order matters: from one host, two different results can be reached."
            }
            None => "It is unknown whether the order matters.",
        }
    }

    /// `3 critical pairs, of which 2 join strongly`.
    pub fn counts(&self) -> String {
        let strong = self.pairs.iter().filter(|pair| pair.joins == Joins::Strongly).count();
        let (all, at_least) = (
            plural(self.pairs.len(), "critical pair"),
            if self.has_all_pairs { "" } else { "at least " },
        );
        match (self.pairs.len(), strong) {
            (0, _) if self.has_all_pairs => "no critical pairs".to_owned(),
            (0, _) => "no critical pairs so far".to_owned(),
            (_, 0) => format!("{at_least}{all}, of which none joins strongly"),
            (_, 1) => format!("{at_least}{all}, of which 1 joins strongly"),
            _ => format!("{at_least}{all}, of which {strong} join strongly"),
        }
    }

    /// A sentence for each thing that stands in the way of an answer.
    pub fn doubts(&self, rules: &RuleSet) -> Vec<String> {
        if self.is_confluent().is_some() {
            return Vec::new();
        }
        let mut doubts: Vec<String> = (self.far_sights.iter())
            .map(|it| {
                format!(
                    "`{}` uses {}, which no proof covers.",
                    rules.rules[it.rule].name, it.feature
                )
            })
            .collect();
        if !self.has_all_pairs && !self.was_stopped {
            doubts.push("Not all overlaps were looked at; raise `--max-overlaps` and `--max-states` to go on.".into());
        }
        let mut open: IndexMap<&str, Vec<String>> = Default::default();
        for (pair, number) in
            self.pairs.iter().zip(1..).filter(|(it, _)| it.joins != Joins::Strongly)
        {
            open.entry(pair.describe_join()).or_default().push(format!("{number}"));
        }
        doubts.extend(open.into_iter().map(|(why, numbers)| match &numbers[..] {
            [number] => format!("Pair {number} {why}."),
            _ => format!("Each of the pairs {} {why}.", joined(numbers)),
        }));
        let advice = if self.was_stopped {
            ", when the search was stopped"
        } else {
            "; raise `--max-states` to look further"
        };
        doubts.push(format!("No witness was found in {}{advice}.", plural(self.states, "state")));
        doubts
    }

    /// The answer, then the witness with these traces, then the pairs.
    pub fn write_report(
        &self,
        rules: &RuleSet,
        traces: &[Trace],
        out: &mut dyn Write,
    ) -> fmt::Result {
        let calls = self.calls.iter().map(|(rule, it)| describe_call(&rules.rules[*rule], it));
        writeln!(
            out,
            "// Asked of {}, on every host.",
            joined(calls.map(|it| format!("`{it}`")).collect())
        )?;
        writeln!(out, "// {}", self.verdict())?;
        if self.is_confluent() == Some(true) {
            writeln!(out, "// So wherever these rules always stop, they have one result.")?;
        }
        self.doubts(rules).iter().try_for_each(|doubt| writeln!(out, "//   {doubt}"))?;
        if let Some(witness) = &self.witness {
            write!(out, "{}", short_graph_text(&witness.host, "witness"))?;
        }
        for (trace, (title, name)) in
            traces.iter().zip([("One way", "result_1"), ("Another", "result_2")])
        {
            writeln!(out, "\n// {title}:")?;
            trace.lines(rules).iter().try_for_each(|line| writeln!(out, "//   {line}"))?;
            write!(out, "{}", short_graph_text(&trace.end, name))?;
        }
        writeln!(out, "\n// The rules have {}.", self.counts())?;
        for (pair, number) in self.pairs.iter().zip(1..).take(MOST_LISTED) {
            writeln!(out, "\n// Pair {number}: {}.", pair.steps(rules).join(", and "))?;
            writeln!(out, "// {}", pair.describe(rules))?;
            write!(out, "{}", short_graph_text(&pair.overlap, &format!("pair_{number}")))?;
        }
        match self.pairs.len().saturating_sub(MOST_LISTED) {
            0 => Ok(()),
            more => {
                writeln!(out, "\n// … and {more} more; `--pair N` shows any, and `--to json` all.")
            }
        }
    }
}

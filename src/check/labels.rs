//! The labels of R: inheritance, and the two side conditions. Nodes and edges are treated alike.

use rustc_hash::FxHashSet;

use super::block::BlockItem;
use super::fresh::FreshVariable;
use super::kept::KeptItem;
use super::report::Report;
use crate::diagnostic::{Code, Loc, Problem};
use crate::rule::Expr;

/// How a rule gives its K, which decides what the way out of an error is.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Inferred,
    Keep,
    Clone,
}

pub struct Labels<'a> {
    pub lhs: &'a [BlockItem],
    pub copies: &'a [KeptItem],
    pub rhs: &'a [BlockItem],
    /// In an `each`, how many items of `rhs` are those around it.
    pub outer: usize,
    pub form: Form,
    pub strict: bool,
    pub variable: &'a FreshVariable,
    /// How these items are erased: `: _` or `-_->`.
    pub erasure: &'a str,
}

impl Labels<'_> {
    /// The label of each item of R, written or inherited.
    pub fn check(&self, report: &mut Report) -> Vec<Option<Expr>> {
        let mut members = vec![Vec::new(); self.rhs.len()];
        for copy in self.copies {
            members[copy.kept.image].push(copy);
        }
        let label = |(index, (image, members)): (usize, (&BlockItem, Vec<&KeptItem>))| {
            if index >= self.outer {
                return self.label_of(image, &members, report);
            }
            let wildcards = members.iter().filter(|copy| self.original(copy).pattern().is_none());
            wildcards.for_each(|wildcard| report.add(self.absorbed(wildcard, image, report)));
            None
        };
        self.rhs.iter().zip(members).enumerate().map(label).collect()
    }

    fn original(&self, copy: &KeptItem) -> &BlockItem {
        &self.lhs[copy.kept.original]
    }

    fn label_of(
        &self,
        image: &BlockItem,
        members: &[&KeptItem],
        report: &mut Report,
    ) -> Option<Expr> {
        let holders: Vec<&KeptItem> =
            members.iter().copied().filter(|copy| copy.kept.holds_label).collect();
        let held = holders.first().and_then(|holder| self.original(holder).pattern());
        self.check_holders(image, &holders, report);
        if held.is_none() && image.pattern().is_some_and(Expr::has_blank) {
            let help = "bind that part to a variable in `lhs`, and use the variable here";
            report.misplaced("a new label cannot have `_` inside it", image.label_loc(), help);
        }
        let label = image.pattern().or(held);
        let is_wildcard = |copy: &&KeptItem| self.original(copy).pattern().is_none();
        let mut wildcards = members.iter().copied().filter(is_wildcard);
        let Some(wildcard) = wildcards.next() else { return label.cloned() };
        let differs = |other: &&KeptItem| other.kept.original != wildcard.kept.original;
        if label.is_some() {
            let mut seen = FxHashSet::default();
            let wildcards = members.iter().copied().filter(is_wildcard);
            for wildcard in wildcards.filter(|copy| seen.insert(copy.kept.original)) {
                report.add(self.relabelled(wildcard, image, holders.first().copied(), report));
            }
        } else if let Some(other) = wildcards.find(differs) {
            report.add(self.merged(wildcard, other, image, report));
        } else if let Some(erased) = members.iter().copied().find(differs).filter(|_| self.strict) {
            report.add(self.merged_with_erased(wildcard, erased, image, report));
        }
        label.cloned()
    }

    /// A label that K holds must arrive in R as it is.
    fn check_holders(&self, image: &BlockItem, holders: &[&KeptItem], report: &mut Report) {
        let Some(&first) = holders.first() else { return };
        if let Some((written, loc)) = &image.label {
            for &holder in
                holders.iter().filter(|holder| self.original(holder).pattern() != Some(written))
            {
                let verb = if image.writes_blank() { "erases" } else { "changes" };
                let message =
                    format!("`rhs` {verb} the label of {}, which `keep` holds", holder.item.title);
                let problem = report
                    .error(Code::LabelChanged, message, *loc, "a different label")
                    .at(report.at(self.original(holder).label_loc()), "its label in `lhs`")
                    .at(report.at(holder.item.loc), "kept with that label");
                report.add(self.erase(problem, holder, image));
            }
        }
        let held = self.original(first).pattern();
        let agrees = |holder: &&&KeptItem| {
            image.label.is_none() || self.original(holder).pattern() == image.pattern()
        };
        // `f(_)` and `f(_)` read alike, but may have matched different labels.
        let clashes = |other: &&&KeptItem| {
            self.original(other).pattern() != held
                || (other.kept.original != first.kept.original && held.is_some_and(Expr::has_blank))
        };
        if agrees(&&first)
            && let Some(&other) = holders.iter().filter(agrees).find(clashes)
        {
            let message = format!(
                "{} and {} are merged, but their labels may differ",
                first.item.title, other.item.title
            );
            let problem = report
                .error(
                    Code::LabelChanged,
                    message,
                    first.item.loc.min(other.item.loc).max(image.loc),
                    "merged here",
                )
                .at(report.at(self.original(first).label_loc()), "one label")
                .at(report.at(self.original(other).label_loc()), "the other");
            report.add(self.erase(problem, other, image));
        }
    }

    /// Adds the way out that is to erase a copy's label.
    fn erase(&self, problem: Problem, holder: &KeptItem, image: &BlockItem) -> Problem {
        let (title, erasure) = (&holder.item.title, self.erasure);
        match self.form {
            Form::Keep => problem
                .with_help(format!("erase the label of {title} in `keep` with `{erasure}`"))
                .fix("Erase the label in `keep`", vec![holder.item.relabel("_")]),
            _ => problem
                .with_help(format!(
                    "write the merged item's label in `rhs`, or `{erasure}` to erase the old ones"
                ))
                .fix("Erase the labels in `rhs`", vec![image.relabel("_")]),
        }
    }

    /// The edits that turn a wildcard into a variable whose label this copy gives up.
    fn bind(&self, wildcard: &KeptItem, image: &BlockItem) -> Vec<(Loc, String)> {
        let erasure = match self.form {
            Form::Keep => Some(wildcard.item.relabel("_")),
            Form::Inferred if image.label.is_none() => Some(image.relabel("_")),
            _ => None,
        };
        [self.original(wildcard).relabel(self.variable)].into_iter().chain(erasure).collect()
    }

    fn bind_help(&self, wildcard: &KeptItem, image: &BlockItem) -> String {
        let (title, variable, erasure) =
            (&self.original(wildcard).title, self.variable, self.erasure);
        let then = match self.form {
            Form::Keep => format!(", and erase it in `keep` with `{erasure}`"),
            Form::Inferred if image.label.is_none() => {
                format!(", and erase it in `rhs` with `{erasure}`")
            }
            _ => String::new(),
        };
        format!("to drop whatever label {title} has, match it as `{variable}` in `lhs`{then}")
    }

    /// Side condition 1.
    fn relabelled(
        &self,
        wildcard: &KeptItem,
        image: &BlockItem,
        holder: Option<&KeptItem>,
        report: &Report,
    ) -> Problem {
        let original = self.original(wildcard);
        let message = format!("{} is a wildcard, so it cannot be given a label", original.title);
        let inherited_from = holder.filter(|_| image.pattern().is_none());
        let problem = match inherited_from {
            None => report.error(
                Code::WildcardRelabelled,
                message,
                image.label_loc(),
                "this label would collide with it",
            ),
            Some(holder) => report
                .error(
                    Code::WildcardRelabelled,
                    message,
                    image.loc,
                    format!("merged with {} here", holder.item.title),
                )
                .at(
                    report.at(self.original(holder).label_loc()),
                    "this label would collide with it",
                ),
        };
        let problem = problem.at(report.at(original.label_loc()), CARRIES);
        match inherited_from {
            Some(holder) => self.erase(problem, holder, image),
            None => problem
                .with_help(format!(
                    "{}; to match only items without a label, use `()`",
                    self.bind_help(wildcard, image)
                ))
                .fix(
                    format!("Bind the wildcard to `{}`", self.variable),
                    self.bind(wildcard, image),
                ),
        }
    }

    /// Side condition 1, for a node of an `each` that merges into one around it.
    fn absorbed(&self, wildcard: &KeptItem, image: &BlockItem, report: &Report) -> Problem {
        let (original, variable) = (self.original(wildcard), self.variable);
        let message = format!(
            "{} is a wildcard, so it cannot lose its label to {}",
            original.title, image.title
        );
        report
            .error(
                Code::WildcardRelabelled,
                message,
                wildcard.item.loc,
                "merged into a node around the `each`",
            )
            .at(report.at(original.label_loc()), CARRIES)
            .with_help(format!(
                "to drop whatever label {} has, match it as `{variable}`",
                original.title
            ))
            .fix(format!("Bind the wildcard to `{variable}`"), vec![original.relabel(variable)])
    }

    /// Side condition 2.
    fn merged(
        &self,
        first: &KeptItem,
        second: &KeptItem,
        image: &BlockItem,
        report: &Report,
    ) -> Problem {
        let [one, other] = [first, second].map(|copy| self.original(copy));
        let message = format!(
            "{} and {} are both wildcards, so they cannot be merged",
            one.title, other.title
        );
        report
            .error(Code::WildcardsMerged, message, image.loc, "their labels would collide here")
            .at(report.at(one.label_loc()), CARRIES)
            .at(report.at(other.label_loc()), "and so does this one")
            .with_help(format!(
                "{}; or give both `{}` to merge only equal labels",
                self.bind_help(second, image),
                self.variable
            ))
            .fix(format!("Bind the wildcard to `{}`", self.variable), self.bind(second, image))
    }

    /// Side condition 2 as the paper prints it.
    fn merged_with_erased(
        &self,
        wildcard: &KeptItem,
        erased: &KeptItem,
        image: &BlockItem,
        report: &Report,
    ) -> Problem {
        let original = self.original(wildcard);
        let message = format!(
            "the wildcard {} is merged with {}, whose label is erased",
            original.title, erased.item.title
        );
        report
            .error(Code::WildcardsMerged, message, image.loc, "merged here")
            .at(report.at(original.label_loc()), CARRIES)
            .at(report.at(erased.item.label_loc()), "erased here")
            .note("no label can collide here; only `--strict` refuses it, as the paper's side condition 2 does")
            .with_help(format!("match {} as `{}` in `lhs`", original.title, self.variable))
    }
}

const CARRIES: &str = "this wildcard carries the host's label along";

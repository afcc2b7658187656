//! The checker's problems as diagnostics and quick fixes.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, NumberOrString, Range, Url, WorkspaceEdit,
};

use super::analysis::Analysis;
use super::lines::Lines;
use super::workspace::{Workspace, url_of};
use crate::diagnostic::{Loc, Place, Problem};

/// Nobody reads more, and editors slow down.
const MAX_PROBLEMS: usize = 500;

/// Adds the diagnostics of a script, and those of the files that it names unless they are open.
pub fn gather(
    analysis: &Analysis,
    workspace: &Workspace,
    all: &mut BTreeMap<Url, Vec<Diagnostic>>,
) {
    let mut own = Vec::new();
    for problem in analysis.problems.iter().take(MAX_PROBLEMS) {
        own.push(in_script(analysis, problem));
        let elsewhere = problem.place().filter(|place| !analysis.is_here(place));
        if let Some(Location { uri, range }) = elsewhere.and_then(|place| location(analysis, place))
            && workspace.buffer(&uri).is_none()
        {
            let (list, found) = (all.entry(uri).or_default(), diagnostic(analysis, problem, range));
            if !list.contains(&found) {
                list.push(found);
            }
        }
    }
    all.insert(analysis.file().url.clone(), own);
}

/// A problem of another file is shown where the script has a part in it, or else names that file.
fn in_script(analysis: &Analysis, problem: &Problem) -> Diagnostic {
    let range = |loc: Loc| analysis.file().lines.range(loc);
    let own = problem.labels.iter().find(|(place, _)| analysis.is_here(place));
    match (own, problem.place()) {
        (Some((own, _)), _) => diagnostic(analysis, problem, range(own.loc)),
        (None, None) => diagnostic(analysis, problem, Range::default()),
        (None, Some(place)) => {
            let entrance = analysis.entrance(&place.source).unwrap_or_default();
            let found = diagnostic(analysis, problem, range(entrance));
            let name = Path::new(&place.source.name).file_name().unwrap_or_default().display();
            let line = location(analysis, place).map_or(0, |it| it.range.start.line) + 1;
            Diagnostic { message: format!("in {name}, line {line}: {}", found.message), ..found }
        }
    }
}

fn diagnostic(analysis: &Analysis, problem: &Problem, range: Range) -> Diagnostic {
    let notes = problem.notes.iter().map(|note| format!("\nnote: {note}"));
    let help = problem.help.iter().map(|help| format!("\nhelp: {help}"));
    let related = problem.labels.iter().filter_map(|(place, label)| {
        Some(DiagnosticRelatedInformation {
            location: location(analysis, place)?,
            message: label.clone(),
        })
    });
    let severity = match problem.is_warning {
        true => DiagnosticSeverity::WARNING,
        false => DiagnosticSeverity::ERROR,
    };
    Diagnostic {
        range,
        severity: Some(severity),
        code: Some(NumberOrString::String(problem.code.name().to_owned())),
        source: Some("psq".to_owned()),
        message: [problem.message.clone()].into_iter().chain(notes).chain(help).collect(),
        related_information: Some(related.collect()),
        ..Default::default()
    }
}

fn location(analysis: &Analysis, place: &Place) -> Option<Location> {
    if let Some(file) = analysis.file_of(&place.source) {
        return Some(file.location(place.loc));
    }
    let url = url_of(Path::new(&place.source.name))?;
    Some(Location::new(url, Lines::new(&place.source).range(place.loc)))
}

/// The fixes of the problems that have a part on these lines, those under the cursor first.
pub fn quick_fixes(analysis: &Analysis, range: Range) -> Vec<CodeAction> {
    let file = analysis.file();
    let is_on_lines = |(place, _): &(Place, String)| {
        analysis.is_here(place) && {
            let Range { start, end } = file.lines.range(place.loc);
            start.line <= range.end.line && range.start.line <= end.line
        }
    };
    let mut actions: Vec<CodeAction> = Vec::new();
    for problem in analysis.problems.iter().take(MAX_PROBLEMS) {
        let is_own = problem.place().is_some_and(|place| analysis.is_here(place));
        for fix in problem.fixes.iter().filter(|_| is_own && problem.labels.iter().any(is_on_lines))
        {
            let edits = fix.edits.iter().map(|(loc, text)| file.edit(*loc, text)).collect();
            let edit = Some(WorkspaceEdit::new(HashMap::from([(file.url.clone(), edits)])));
            let solved = in_script(analysis, problem);
            match actions.iter_mut().find(|action| action.edit == edit) {
                Some(same) => same.diagnostics.get_or_insert_default().push(solved),
                None => actions.push(CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![solved]),
                    is_preferred: Some(problem.fixes.len() == 1),
                    edit,
                    ..Default::default()
                }),
            }
        }
    }
    let is_under_cursor =
        |it: &Diagnostic| it.range.start <= range.end && range.start <= it.range.end;
    actions.sort_by_key(|action| !action.diagnostics.iter().flatten().any(is_under_cursor));
    actions
}

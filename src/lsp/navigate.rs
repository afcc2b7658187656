//! From a name to its definition and its other mentions.

use std::rc::Rc;

use lsp_types::{DocumentHighlight, Location, Range};

use super::analysis::{Analysis, GraphFiles, paths_in};
use super::file::File;
use super::workspace::{Workspace, resolve, url_of};
use crate::assist::{Referent, Sort, touches};
use crate::diagnostic::Loc;

pub fn definition(analysis: &Analysis, offset: usize) -> Option<Location> {
    let file = analysis.file();
    if let Some(path) = paths_in(file.item_from(offset)?).find(|path| touches(path.loc, offset)) {
        let path = resolve(&file.source, &path.text);
        return Some(Location::new(url_of(&path).filter(|_| path.is_file())?, Range::default()));
    }
    let (file, loc) = analysis.definition(&file.mention_at(offset)?.referent)?;
    Some(file.location(loc))
}

pub fn highlights(file: &File, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let locs = mentions_in(file, &file.mention_at(offset)?.referent);
    let highlight = |loc| DocumentHighlight { range: file.lines.range(loc), kind: None };
    Some(locs.into_iter().map(highlight).collect())
}

pub fn references(
    analysis: &Analysis,
    workspace: &Workspace,
    offset: usize,
    with_definition: bool,
) -> Option<Vec<Location>> {
    let referent = &analysis.file().mention_at(offset)?.referent;
    let mut found = Vec::new();
    for file in audience(analysis, workspace, referent) {
        found.extend(mentions_in(&file, referent).into_iter().map(|loc| file.location(loc)));
    }
    if let Some((file, loc)) = analysis.definition(referent).filter(|_| !with_definition) {
        found.retain(|location| *location != file.location(loc));
    }
    Some(found)
}

/// In the order of the text.
pub fn mentions_in(file: &File, referent: &Referent) -> Vec<Loc> {
    let mentions = file.mentions().iter().filter(|mention| mention.referent == *referent);
    let mut locs: Vec<Loc> = mentions.map(|mention| mention.loc).collect();
    locs.sort();
    locs
}

/// Every file in which the name means what it does in this script: all that some script brings
/// together with the definition.
pub fn audience(analysis: &Analysis, workspace: &Workspace, referent: &Referent) -> Vec<Rc<File>> {
    let mut files = analysis.files_sharing(referent).to_vec();
    if !matches!(referent.sort, Sort::Graph | Sort::Program) {
        return files;
    }
    let home = analysis.definition(referent).map_or(analysis.file(), |(home, _)| home);
    let scripts = workspace.all_scripts(&[analysis.file(), home]);
    for script in scripts.iter().filter(|script| script.text().contains("use")) {
        let together = Analysis::of(script, workspace, GraphFiles::Skip).files;
        if together.iter().any(|file| file.identity == home.identity) {
            for file in together {
                if files.iter().all(|known| known.identity != file.identity) {
                    files.push(file);
                }
            }
        }
    }
    files
}

//! Rows that are a node and its neighbours.

use super::cell::Notation;
use super::rows::Rows;
use crate::diagnostic::Problem;
use crate::format::loader::Loader;
use crate::graph::Label;

/// Under a header, which has one column for all neighbours, a cell may list several.
pub(super) fn read(
    rows: &mut Rows,
    has_header: bool,
    notation: Notation,
    loader: &mut Loader,
) -> Result<(), Problem> {
    let mut row = Vec::new();
    while rows.next(&mut row)? {
        let name = notation.unguarded(&row[0].text);
        let name = name.strip_suffix(':').filter(|_| !row[0].at.starts_with('"')).unwrap_or(name);
        if name.is_empty() {
            return Err(loader.input.error(row[0].at, "this row has no node", "here"));
        }
        let source = loader.node(name, row[0].at)?;
        for cell in row[1..].iter().filter(|cell| !matches!(cell.at, ":" | "->")) {
            let names = cell.text.split(|c| has_header && matches!(c, ',' | ';' | '|'));
            let is_wrapping = |c| has_header && matches!(c, ' ' | '[' | ']' | '\'' | '"');
            for name in names
                .map(|it| notation.unguarded(it).trim_matches(is_wrapping))
                .filter(|it| !it.is_empty())
            {
                let target = loader.node(name, cell.at)?;
                loader.edge([source, target], Label::None, cell.at)?;
            }
        }
    }
    Ok(())
}

//! An adjacency matrix: each cell that is not 0 is an edge from its row to its column.

use super::cell::Notation;
use super::rows::{Cell, Rows};
use super::shape::{Titles, is_gap, is_tick};
use crate::diagnostic::{Problem, plural};
use crate::format::loader::Loader;
use crate::format::marks::WEIGHT;
use crate::graph::NodeId;

pub(super) fn read<'a>(
    rows: &mut Rows<'a>,
    header: Option<&[Cell]>,
    titles: Titles,
    notation: Notation,
    loader: &mut Loader<'a>,
) -> Result<(), Problem> {
    let skipped = usize::from(titles.of_rows);
    let (mut row, mut ahead) = (Vec::new(), rows.clone());
    let (mut height, mut width, mut has_weights) = (0, 0, false);
    while ahead.next(&mut row)? {
        (height, width) = (height + 1, width.max(row.len() - skipped));
        has_weights |= row[skipped..].iter().any(|it| !is_gap(&it.text) && !is_tick(&it.text));
    }
    let mut columns: Vec<NodeId> = Vec::new();
    match header.zip(titles.of_columns) {
        Some((header, start)) => {
            for title in &header[start..] {
                columns.push(loader.declare(notation.unguarded(&title.text), title.at)?);
            }
        }
        None if titles.of_rows => {
            let mut ahead = rows.clone();
            while ahead.next(&mut row)? {
                columns.push(loader.declare(notation.unguarded(&row[0].text), row[0].at)?);
            }
        }
        None => {
            for number in 0..width {
                columns.push(loader.node(&number.to_string(), loader.input.point(0))?);
            }
        }
    }
    let (mut entries, weight) = (Vec::new(), loader.key(WEIGHT));
    for index in 0.. {
        if !rows.next(&mut row)? {
            break;
        }
        if row.len() - skipped > columns.len() || !titles.of_rows && height != columns.len() {
            let (cells, nodes) =
                (plural(row.len() - skipped, "cell"), plural(columns.len(), "node"));
            let message = format!(
                "this matrix of {nodes} has {}, and {cells} in this one",
                plural(height, "row")
            );
            let help =
                "a matrix is square, or has titles; pass `--layout edges` if each row is an edge";
            return Err(loader.input.error(row[0].at, message, "here").with_help(help));
        }
        let source = match titles.of_rows {
            true => loader.node(notation.unguarded(&row[0].text), row[0].at)?,
            false => columns[index],
        };
        for (cell, &target) in row[skipped..].iter().zip(&columns).filter(|it| !is_gap(&it.0.text))
        {
            if has_weights {
                entries.extend(notation.value(cell, loader).map(|value| (weight.clone(), value)));
            }
            loader.edge_with([source, target], &mut entries, cell.at)?;
        }
    }
    Ok(())
}

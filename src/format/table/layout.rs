//! Finding a table's delimiter, and the row where it starts.

use super::plan::{Known, Plan, Shape};
use super::rows::Cell;
use super::sample::{Sample, TITLE_ROWS, texts};
use super::shape::Fit;
use super::{columns, guess};
use crate::diagnostic::Problem;
use crate::format::loader::Loader;
use crate::format::options::Layout;

/// The plan for a table, of which none of the `samples` is blank.
pub(super) fn detect<'a>(
    samples: Vec<Sample<'a>>,
    known: Known,
    loader: &mut Loader<'a>,
) -> Result<Plan<'a>, Problem> {
    if known.header != Some(false) {
        let matrix = samples.iter().filter(|_| known.layout.is_none()).find_map(|sample| {
            let start = sample
                .start()
                .filter(|&at| !texts(&sample.rows[at]).starts_with(&["source", "target"]))?;
            Some(sample.matrix(start, sample.evidence(start).titled_matrix()?))
        });
        let has_ends = matches!(known.layout, None | Some(Layout::Edges | Layout::Triples));
        if let Some(plan) = matrix.or_else(|| has_ends.then(|| by_header(&samples, loader))?) {
            return Ok(plan);
        }
    }
    let (sample, mut start) = by_shape(samples, loader)?;
    let is_adjacency = |start| match known.layout {
        None => sample.evidence(start).adjacency() == Fit::Likely,
        layout => layout == Some(Layout::Adjacency),
    };
    // There a row with one cell is a node without neighbours.
    if start > 0
        && known.header != Some(true)
        && !sample.rows[0][0].at.contains(' ')
        && is_adjacency(0)
    {
        start = 0;
    } else if start > 0 {
        let help = "if it is meant as an edge, it needs a source and a target";
        loader.warn("a line above the table is skipped as a title", sample.rows[0][0].at, help);
    }
    guess::plan(&sample, start, known, loader)
}

/// The plan for a table with a row that names the source and the target.
fn by_header<'a>(samples: &[Sample<'a>], loader: &mut Loader<'a>) -> Option<Plan<'a>> {
    let (options, depth) = (loader.options, if samples[0].is_list() { 1 } else { TITLE_ROWS });
    let (sample, index, ends) = (0..depth).find_map(|index| {
        samples.iter().find_map(|sample| {
            let row = sample.rows.get(index)?;
            Some((sample, index, columns::named_ends(&texts(row), options)?))
        })
    })?;
    let header = &sample.rows[index];
    let is_like_an_edge = |row: &&Vec<Cell>| row.len() == header.len() && options.header.is_none();
    if let Some(row) = sample.rows[..index].iter().find(is_like_an_edge) {
        let help = "pass `--header yes` if it is a title, or `--header no` if every row is an edge";
        loader.warn("a row above the header is skipped", row[0].at, help);
    }
    Some(sample.plan(index, true, Shape::Edges(ends)))
}

/// The delimiter that splits the most rows, and the row where the table starts.
fn by_shape<'a>(
    mut samples: Vec<Sample<'a>>,
    loader: &Loader<'a>,
) -> Result<(Sample<'a>, usize), Problem> {
    samples
        .sort_by_key(|sample| (sample.failure.is_some() && sample.score() == 0, !sample.score()));
    let mut best = samples.remove(0);
    if best.is_list() && !best.rows.is_empty() {
        return Ok((best, 0));
    }
    let Some(start) = best.start() else {
        let failure = best.failure.take().or_else(|| samples.pop()?.failure);
        return Err(failure.unwrap_or_else(|| {
            let message = "no row of this table has both a source and a target";
            loader.input.error(best.rows[0][0].at, message, "this is one cell").with_help(
                "name what separates the cells with `--delimiter`, or pass `--from edges` if it is spaces",
            )
        }));
    };
    let is_rival = |other: &&Sample| {
        other.score() == best.score()
            && other.failure.is_none()
            && other.width() >= best.width()
            && best.delimiter() != b'\t'
    };
    if let Some(rival) = samples.iter().find(is_rival) {
        let [one, other] = [&best, rival].map(|sample| char::from(sample.delimiter()));
        let message = format!("either `{one}` or `{other}` could separate the cells of this table");
        let help = format!("pass `--delimiter '{one}'` or `--delimiter '{other}'`");
        let problem = loader.input.error(best.rows[start][0].at, message, "in this row");
        return Err(problem.with_help(help));
    }
    Ok((best, start))
}

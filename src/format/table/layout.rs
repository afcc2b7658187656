//! Working out a CSV file's delimiter, header and columns from its first rows.

use super::columns::{self, folded};
use super::rows::{Cell, Rows};
use crate::diagnostic::Problem;
use crate::format::input::{listed, shortened};
use crate::format::label_text::number;
use crate::format::loader::Loader;

const DELIMITERS: [u8; 4] = *b"\t;|,";
const SAMPLED_ROWS: usize = 100;
/// How far down a header is looked for.
const TITLE_ROWS: usize = 20;

pub(super) struct Layout<'a> {
    /// The rows after the title and the header.
    pub rows: Rows<'a>,
    pub header: Option<Vec<Cell<'a>>>,
    pub ends: [usize; 2],
}

/// The first rows, as one delimiter splits them.
struct Sample<'a> {
    rows: Vec<Vec<Cell<'a>>>,
    /// The reader before each row, and after the last.
    readers: Vec<Rows<'a>>,
    /// What cut the sample short.
    failure: Option<Problem>,
}

impl<'a> Sample<'a> {
    fn new(mut reader: Rows<'a>) -> Self {
        let mut sample = Sample { rows: Vec::new(), readers: vec![reader.clone()], failure: None };
        let mut row = Vec::new();
        while sample.rows.len() < SAMPLED_ROWS {
            if !reader.next(&mut row).map_err(|it| sample.failure = Some(it)).unwrap_or(false) {
                break;
            }
            sample.rows.push(std::mem::take(&mut row));
            sample.readers.push(reader.clone());
        }
        sample
    }

    /// The first row that is not a title or a comment.
    fn start(&self) -> Option<usize> {
        self.rows.iter().position(|row| row.len() > 1 && !row[0].at.starts_with("# "))
    }

    /// How many rows have room for an edge.
    fn score(&self) -> usize {
        self.rows.iter().filter(|row| row.len() > 1).count()
    }

    fn delimiter(&self) -> u8 {
        self.readers[0].delimiter
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}

pub(super) fn texts<'c>(row: &'c [Cell]) -> Vec<&'c str> {
    row.iter().map(|cell| &*cell.text).collect()
}

/// `None` for a file with nothing in it.
pub(super) fn detect<'a>(loader: &mut Loader<'a>) -> Result<Option<Layout<'a>>, Problem> {
    let (input, options) = (loader.input, loader.options);
    // Excel's way to name the delimiter.
    let (declared, body) = match input.text.as_bytes() {
        [b's', b'e', b'p', b'=', it, b'\r' | b'\n', ..] => (Some(*it), &input.text[5..]),
        _ => (None, input.text),
    };
    let delimiters = options.delimiter.or(declared).map_or(DELIMITERS.to_vec(), |it| vec![it]);
    let samples: Vec<_> =
        delimiters.into_iter().map(|it| Sample::new(Rows::new(input, body, it))).collect();
    if samples.iter().any(|sample| sample.rows.is_empty() && sample.failure.is_none()) {
        return Ok(None);
    }
    if options.header != Some(false)
        && let Some(layout) = by_header(&samples, loader)
    {
        return Ok(Some(layout));
    }
    let (sample, start) = by_shape(samples, loader)?;
    if start > 0 {
        let help = "if it is meant as an edge, it needs a source and a target";
        loader.warn("a line above the table is skipped as a title", sample.rows[0][0].at, help);
    }
    let has_header = match options.header {
        Some(has_header) => has_header,
        None => guess_header(&sample.rows[start..], loader)?,
    };
    let header = has_header.then(|| sample.rows[start].clone());
    let ends = chosen_ends(&sample.rows[start], has_header, loader)?;
    let rows = sample.readers[start + usize::from(has_header)].clone();
    Ok(Some(Layout { rows, header, ends }))
}

/// The layout of a file with a row that names the source and the target.
fn by_header<'a>(samples: &[Sample<'a>], loader: &mut Loader<'a>) -> Option<Layout<'a>> {
    let options = loader.options;
    let (sample, index, ends) = (0..TITLE_ROWS).find_map(|index| {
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
    Some(Layout { rows: sample.readers[index + 1].clone(), header: Some(header.clone()), ends })
}

/// The delimiter that splits the most rows, and the row where the table starts.
fn by_shape<'a>(
    mut samples: Vec<Sample<'a>>,
    loader: &Loader<'a>,
) -> Result<(Sample<'a>, usize), Problem> {
    samples
        .sort_by_key(|sample| (sample.failure.is_some() && sample.score() == 0, !sample.score()));
    let mut best = samples.remove(0);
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
        return Err(loader
            .input
            .error(best.rows[start][0].at, message, "in this row")
            .with_help(help));
    }
    Ok((best, start))
}

/// Whether a first row that does not name the source and the target is a header all the same.
fn guess_header(rows: &[Vec<Cell>], loader: &mut Loader) -> Result<bool, Problem> {
    let (options, first, later) = (loader.options, &rows[0], &rows[1..]);
    let chosen = [&options.source_column, &options.target_column];
    if chosen.into_iter().flatten().any(|choice| columns::numbered(choice).is_none()) {
        return Ok(true);
    }
    if folded(&first[0].text) == "id" && folded(&first[1].text) == "label" {
        let problem = loader.input.error(first[0].at, "this is a table of nodes", "not a source");
        return Err(problem.with_help(
            "psq reads a table of edges; if this is one, pass `--source-column` and `--target-column`",
        ));
    }
    let is_number = |cell: &Cell| number(&cell.text.replace(',', ".")).is_some();
    let recurs = |cell: &Cell| later.iter().flatten().any(|other| other.text == cell.text);
    if first.iter().any(is_number) || first[..2].iter().any(recurs) {
        return Ok(false);
    }
    let tops_numbers = |column: usize| {
        !later.is_empty() && later.iter().all(|row| row.get(column).is_some_and(is_number))
    };
    let is_usual =
        |cell: &Cell| ["weight", &folded(&options.edge_label)].contains(&&*folded(&cell.text));
    if (0..first.len()).any(tops_numbers) || first[2..].iter().any(is_usual) {
        let help = "pass `--header yes` if it is one, or `--header no` if it is an edge";
        loader.warn("the first row is taken for a header", first[0].at, help);
        return Ok(true);
    }
    if !later.is_empty() {
        let help = "pass `--header no` if it is one, or `--header yes` if it names the columns";
        loader.warn("the first row is taken for an edge", first[0].at, help);
    }
    Ok(false)
}

/// The columns that the user chose, or else the first two.
pub(super) fn chosen_ends(
    first: &[Cell],
    is_header: bool,
    loader: &mut Loader,
) -> Result<[usize; 2], Problem> {
    let (options, names) = (loader.options, texts(first));
    let column = |choice: &Option<String>| {
        let Some(choice) = choice else { return Ok(None) };
        let named = || columns::find(&names, choice).filter(|_| is_header);
        columns::numbered(choice).or_else(named).map(Some).ok_or_else(|| {
            let message = format!("the table has no column `{}`", shortened(choice));
            let help =
                format!("give a number from 1, or a name in the header: {}", listed(names.clone()));
            loader.input.error(first[0].at, message, "in this row").with_help(help)
        })
    };
    let (source, target) = (column(&options.source_column)?, column(&options.target_column)?);
    if is_header && names.len() > 2 && source.and(target).is_none() {
        let help = "name them with `--source-column` and `--target-column`";
        loader.warn("the first columns are taken for the source and the target", first[0].at, help);
    }
    let source = source.unwrap_or(usize::from(target == Some(0)));
    Ok([source, target.unwrap_or(usize::from(source == 0))])
}

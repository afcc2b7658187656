//! Settling a table whose first row does not plainly name the source and the target.
//! Each guess is said, with the option that settles it.

use super::columns::{self, Ends, folded};
use super::plan::{Known, Plan, Shape};
use super::rows::Cell;
use super::sample::{Sample, texts};
use super::shape::Fit;
use crate::diagnostic::Problem;
use crate::format::input::{listed, shortened};
use crate::format::loader::Loader;
use crate::format::options::Layout;

/// The plan for the rows of `sample` from `start` on.
pub(super) fn plan<'a>(
    sample: &Sample<'a>,
    start: usize,
    known: Known,
    loader: &mut Loader<'a>,
) -> Result<Plan<'a>, Problem> {
    Guess { sample, start, known, at: sample.rows[start][0].at, loader }.plan()
}

struct Guess<'s, 'a> {
    sample: &'s Sample<'a>,
    start: usize,
    known: Known,
    at: &'a str,
    loader: &'s mut Loader<'a>,
}

impl<'a> Guess<'_, 'a> {
    fn plan(mut self) -> Result<Plan<'a>, Problem> {
        let Guess { sample, start, known, .. } = self;
        let (evidence, names) = (sample.evidence(start), texts(&sample.rows[start]));
        let names_neighbours = known.header != Some(false) && columns::names_neighbours(&names);
        match known.layout {
            Some(Layout::Matrix) => return Ok(sample.matrix(start, evidence.titles(known.header))),
            None if !names_neighbours => {}
            None | Some(Layout::Adjacency) => {
                return Ok(sample.plan(
                    start,
                    known.header.unwrap_or(names_neighbours),
                    Shape::Adjacency,
                ));
            }
            Some(Layout::Edges | Layout::Triples) => {}
        }
        let options = self.loader.options;
        if let Some(ends) = columns::hinted_ends(&names)
            .filter(|_| options.source_column.is_none() && options.target_column.is_none())
            && known.header.unwrap_or_else(|| {
                evidence.rows.len() > usize::from(sample.is_list())
                    && self.could_have_header(ends.columns)
            })
        {
            if evidence.is_plain_list && known.header.is_none() {
                self.warn_of_header();
            }
            return Ok(sample.plan(start, true, Shape::Edges(ends)));
        }
        if known.layout.is_none() {
            let (fit, titles) = evidence.bare_matrix();
            let agrees = known.header.is_none_or(|header| header == titles.of_columns.is_some());
            if agrees && self.takes(fit, MATRIX) {
                return Ok(sample.matrix(start, titles));
            }
        }
        let has_header = known.header.map_or_else(|| self.has_header(), Ok)?;
        let body = if has_header { evidence.after_first() } else { evidence };
        let is_triples = known
            .layout
            .map_or_else(|| self.takes(body.triples(), TRIPLES), |it| it == Layout::Triples);
        if !is_triples
            && known.layout.is_none()
            && !has_header
            && self.takes(body.adjacency(), ADJACENCY)
        {
            return Ok(sample.plan(start, false, Shape::Adjacency));
        }
        if known.header.is_none()
            && !has_header
            && !sample.is_list()
            && evidence.rows.len() > 1
            && self.could_have_header(if is_triples { [0, 2] } else { [0, 1] })
        {
            self.warn_of_edge();
        }
        let ends = if is_triples { Ends::TRIPLE } else { self.chosen_ends(has_header)? };
        Ok(sample.plan(start, has_header, Shape::Edges(ends)))
    }

    /// Whether to take a reading, which is pointed out unless the rows do not fit it at all.
    fn takes(&mut self, fit: Fit, [taken, left, help]: [&'static str; 3]) -> bool {
        match fit {
            Fit::No => {}
            Fit::Perhaps => self.loader.warn(left, self.at, help),
            Fit::Likely => self.loader.warn(taken, self.at, help),
        }
        fit == Fit::Likely
    }

    fn could_have_header(&self, ends: [usize; 2]) -> bool {
        let (evidence, first) = (self.sample.evidence(self.start), &self.sample.rows[self.start]);
        let recurs = |cell: &Cell| {
            self.loader
                .input
                .text
                .split_ascii_whitespace()
                .filter(|it| *it == cell.at)
                .nth(1)
                .is_some()
        };
        evidence.could_have_header(ends)
            && !(evidence.is_plain_list && evidence.is_partial && first.iter().take(2).any(recurs))
    }

    fn has_header(&mut self) -> Result<bool, Problem> {
        let (options, first) = (self.loader.options, &self.sample.rows[self.start]);
        let chosen = [&options.source_column, &options.target_column];
        if chosen.into_iter().flatten().any(|choice| columns::numbered(choice).is_none()) {
            return Ok(true);
        }
        if !self.sample.is_list()
            && first.len() > 1
            && folded(&first[0].text) == "id"
            && folded(&first[1].text) == "label"
        {
            let problem =
                self.loader.input.error(self.at, "this is a table of nodes", "not a source");
            return Err(problem.with_help(
                "pass it with `--nodes`, beside a table of edges; if it is one, pass `--source-column` and `--target-column`",
            ));
        }
        let fit = self.sample.evidence(self.start).header(&options.edge_label);
        if fit == Fit::No || !self.could_have_header([0, 1]) {
            return Ok(false);
        }
        if fit == Fit::Likely {
            self.warn_of_header()
        } else {
            self.warn_of_edge()
        }
        Ok(fit == Fit::Likely)
    }

    fn warn_of_header(&mut self) {
        let help = "pass `--header yes` if it is one, or `--header no` if it is an edge";
        self.loader.warn("the first row is taken for a header", self.at, help);
    }

    fn warn_of_edge(&mut self) {
        let help = "pass `--header no` if it is one, or `--header yes` if it names the columns";
        self.loader.warn("the first row is taken for an edge", self.at, help);
    }

    /// The columns that the user chose, or else the first two.
    fn chosen_ends(&mut self, is_header: bool) -> Result<Ends, Problem> {
        let (options, names) = (self.loader.options, texts(&self.sample.rows[self.start]));
        let column = |choice: &Option<String>| {
            let Some(choice) = choice else { return Ok(None) };
            let named = || columns::find(&names, choice).filter(|_| is_header);
            columns::numbered(choice).or_else(named).map(Some).ok_or_else(|| {
                let message = format!("the table has no column `{}`", shortened(choice));
                let help = format!(
                    "give a number from 1, or a name in the header: {}",
                    listed(names.clone())
                );
                self.loader.input.error(self.at, message, "in this row").with_help(help)
            })
        };
        let (source, target) = (column(&options.source_column)?, column(&options.target_column)?);
        if is_header && names.len() > 2 && source.and(target).is_none() && options.layout.is_none()
        {
            let help = "name them with `--source-column` and `--target-column`, or pass another `--layout`";
            self.loader.warn(
                "the first columns are taken for the source and the target",
                self.at,
                help,
            );
        }
        let source = source.unwrap_or(usize::from(target == Some(0)));
        Ok(Ends { columns: [source, target.unwrap_or(usize::from(source == 0))], relation: None })
    }
}

/// What is said when a reading is taken, what when it is not, and the help.
const MATRIX: [&str; 3] = [
    "the table is read as an adjacency matrix",
    "each row is read as an edge, but the table could be an adjacency matrix",
    "pass `--layout matrix` if it is one, or `--layout edges` if each row is an edge",
];
const TRIPLES: [&str; 3] = [
    "the rows are read as triples, with the relation in the middle",
    "the second column is read as the target, but could be the relation of a triple",
    "pass `--layout triples` if the third column is the target, or `--layout edges` if the second is",
];
const ADJACENCY: [&str; 3] = [
    "the table is read as an adjacency list",
    "each row is read as one edge, but the table could be an adjacency list",
    "pass `--layout adjacency` if a row is a node and its neighbours, or `--layout edges` if it is an edge",
];

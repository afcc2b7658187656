//! The evidence in a table's first rows for what they stand for, where no header says so.

use rustc_hash::FxHashSet;

use super::columns::{self, folded};
use super::rows::Cell;
use super::sample::texts;
use crate::format::label_text::number;

type Row<'a> = Vec<Cell<'a>>;

/// How well the rows fit a reading.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    No,
    /// Enough to point it out.
    Perhaps,
    /// Enough to read them so.
    Likely,
}

/// Where a matrix names its nodes.
#[derive(Clone, Copy)]
pub(super) struct Titles {
    /// The cell of the first row at which the columns' titles start, if it has them.
    pub of_columns: Option<usize>,
    pub of_rows: bool,
}

/// The first rows of a table, from the one where it starts.
#[derive(Clone, Copy)]
pub(super) struct Evidence<'r, 'a> {
    pub rows: &'r [Row<'a>],
    /// Whether more may follow.
    pub is_partial: bool,
    /// Whether single spaces separate at most three fields, as in the edge lists that psq writes.
    /// Those are seldom anything else, so it takes more to read them otherwise.
    pub is_plain_list: bool,
}

fn is_number(cell: &Cell) -> bool {
    number(&cell.text.replace(',', ".")).is_some()
}

/// Whether a matrix's cell says that there is no edge.
pub(super) fn is_gap(text: &str) -> bool {
    match text.as_bytes() {
        b"0" | b"" => true,
        [b'1'..=b'9', ..] => false,
        _ => {
            let is_word =
                ["-", "na", "n/a", "nan", "false"].iter().any(|it| it.eq_ignore_ascii_case(text));
            is_word || text.replace(',', ".").parse() == Ok(0.0)
        }
    }
}

/// Whether it says that there is one, and no more.
pub(super) fn is_tick(text: &str) -> bool {
    matches!(text, "1" | "1,0" | "x" | "X")
        || text.eq_ignore_ascii_case("true")
        || text.parse() == Ok(1.0)
}

fn is_entry(cell: &Cell) -> bool {
    is_gap(&cell.text) || is_tick(&cell.text) || is_number(cell)
}

impl<'r, 'a> Evidence<'r, 'a> {
    fn column(self, index: usize) -> FxHashSet<&'r str> {
        self.rows.iter().filter_map(|row| Some(&*row.get(index)?.text)).collect()
    }

    pub fn after_first(self) -> Self {
        Evidence { rows: &self.rows[1..], ..self }
    }

    fn has_rows(self, count: usize) -> bool {
        self.rows.len() == count || (self.is_partial && self.rows.len() < count)
    }

    /// A matrix whose rows and columns have the same titles.
    pub fn titled_matrix(self) -> Option<Titles> {
        let (first, body) = (self.rows.first()?, self.after_first());
        let fits = |&start: &usize| {
            let titles: FxHashSet<&str> = texts(&first[start..]).into_iter().collect();
            let is_row = |row: &Row| {
                (row.len() == titles.len() + 1 || start == 1 && row.len() <= titles.len())
                    && titles.contains(&*row[0].text)
                    && row[1..].iter().all(is_entry)
            };
            titles.len() > usize::from(!first[0].text.is_empty())
                && titles.len() == first.len() - start
                && (!is_number(&first[0]) || start == 0 && titles.len() > 2)
                && body.has_rows(titles.len())
                && body.column(0).len() == body.rows.len()
                && body.rows.iter().all(is_row)
        };
        Some(Titles { of_columns: Some([1, 0].into_iter().find(fits)?), of_rows: true })
    }

    /// A square of numbers that is all 0 and 1, or has no loops, perhaps under the columns' titles.
    pub fn bare_matrix(self) -> (Fit, Titles) {
        let (first, size) = (&self.rows[0], self.rows[0].len());
        let has_titles = !first.iter().any(is_number);
        let body = if has_titles { self.after_first() } else { self };
        let is_square = size > 2
            && body.has_rows(size)
            && body.rows.iter().all(|row| row.len() == size && row.iter().all(is_number));
        let is_binary =
            || body.rows.iter().flatten().all(|it| is_gap(&it.text) || is_tick(&it.text));
        let has_no_loops = || body.rows.iter().enumerate().all(|(at, row)| is_gap(&row[at].text));
        let fit = match is_square && (is_binary() || has_no_loops()) {
            true if self.is_plain_list && !body.rows[0][0].text.contains('.') => Fit::Perhaps,
            true => Fit::Likely,
            false if is_square && size > 4 => Fit::Perhaps,
            false => Fit::No,
        };
        (fit, Titles { of_columns: has_titles.then_some(0), of_rows: false })
    }

    /// The titles of what the user says is a matrix.
    pub fn titles(self, header: Option<bool>) -> Titles {
        let (first, body) = (&self.rows[0], self.after_first());
        let has_header =
            header.unwrap_or(first[0].text.is_empty() || !first[1..].iter().all(is_entry));
        let of_rows = body.rows.iter().any(|row| !is_entry(&row[0]));
        let has_corner = body.rows.iter().all(|row| row.len() <= first.len());
        let of_rows = of_rows || has_header && (first[0].text.is_empty() || !has_corner);
        let guessed = Titles {
            of_columns: has_header.then_some(usize::from(of_rows && has_corner)),
            of_rows,
        };
        self.titled_matrix().filter(|_| header != Some(false)).unwrap_or(guessed)
    }

    /// Each node has one row, and the cells after the second name nodes as well.
    pub fn adjacency(self) -> Fit {
        let rows = self.rows;
        if rows.len() > 1 && rows.iter().all(|row| row[0].at.len() > 1 && row[0].at.ends_with(':'))
        {
            return Fit::Likely;
        }
        let (sources, targets) = (self.column(0), self.column(1));
        let has_repeats = |row: &Row| {
            texts(&row[1..]).into_iter().collect::<FxHashSet<_>>().len() < row.len() - 1
        };
        if sources.len() < rows.len() || rows.iter().any(has_repeats) {
            return Fit::No;
        }
        let later = rows.iter().flat_map(|row| row.iter().skip(2));
        if later.clone().any(|cell| cell.text.is_empty() || cell.at.starts_with('{')) {
            return Fit::No;
        }
        let is_node = |cell: &&Cell| sources.contains(&*cell.text) || targets.contains(&*cell.text);
        let (known, all) = (later.clone().filter(is_node).count(), later.clone().count());
        let widths: FxHashSet<usize> = rows.iter().map(Vec::len).collect();
        let is_wide = widths.iter().any(|&width| width > 3);
        let are_numbers = later.clone().any(is_number);
        match (widths.len(), is_wide) {
            (2.., true) if 2 * known >= all => Fit::Likely,
            (3.., true) => Fit::Perhaps,
            (1, true) if known == all && rows.len() > 3 => Fit::Likely,
            _ if all == 0 || known < all || rows.len() < 2 => Fit::No,
            (2.., false) if rows.len() > 2 && !are_numbers && !self.is_plain_list => Fit::Likely,
            (2.., false) => Fit::Perhaps,
            _ if are_numbers || rows.len() < 3 => Fit::No,
            _ => Fit::Perhaps,
        }
    }

    /// Three columns, of which the middle one has a few words that name no node.
    pub fn triples(self) -> Fit {
        let rows = self.rows;
        let is_triple = |row: &Row| {
            row.len() == 3
                && !is_number(&row[1])
                && !row[2].at.starts_with('{')
                && (is_number(&row[0]) || !is_number(&row[2]))
        };
        let [first, middle, last] = [0, 1, 2].map(|index| self.column(index));
        if rows.is_empty()
            || !rows.iter().all(is_triple)
            || !middle.is_disjoint(&first)
            || !middle.is_disjoint(&last)
        {
            return Fit::No;
        }
        let is_fewer = middle.len() < last.len();
        let are_predicates = middle.iter().all(|word| columns::is_predicate(word));
        let is_wary = self.is_plain_list || rows.iter().any(|row| is_number(&row[2]));
        match !first.is_disjoint(&last) {
            true if is_fewer || !is_wary => Fit::Likely,
            true => Fit::Perhaps,
            false if are_predicates && !is_wary => Fit::Likely,
            false if is_fewer || are_predicates => Fit::Perhaps,
            false => Fit::No,
        }
    }

    /// Whether the first row could name the columns: it has no number, and its ends no other edge.
    pub fn could_have_header(self, ends: [usize; 2]) -> bool {
        let (first, later) = (&self.rows[0], self.rows[1..].iter().flatten());
        let recurs = |cell: &Cell| later.clone().any(|other| other.text == cell.text);
        !first.iter().any(is_number) && !ends.iter().filter_map(|&end| first.get(end)).any(recurs)
    }

    /// Whether a first row that could be a header is one, though it does not name the ends.
    pub fn header(self, label_key: &str) -> Fit {
        let (first, later) = (&self.rows[0], &self.rows[1..]);
        let tops_numbers = |column: usize| {
            let cells = later.iter().filter_map(|row| row.get(column));
            !first[column].at.starts_with('{')
                && cells.clone().count() * 2 > later.len()
                && cells.clone().all(is_number)
        };
        let is_usual = |cell: &Cell| ["weight", &folded(label_key)].contains(&&*folded(&cell.text));
        let any_tops_numbers = (0..first.len()).any(tops_numbers);
        let is_paired = first.len() > 1
            && !later.is_empty()
            && columns::common_stem(&first[0].text, &first[1].text).is_some_and(|stem| {
                later
                    .iter()
                    .all(|row| row.iter().take(2).all(|it| !folded(&it.text).starts_with(&stem)))
            });
        if !self.is_plain_list {
            let is_header = any_tops_numbers || is_paired || first.iter().skip(2).any(is_usual);
            return if is_header { Fit::Likely } else { Fit::No };
        }
        let names_numbers =
            first.len() == 3 && tops_numbers(2) && columns::is_quantity(&first[2].text);
        let tops_ids = first.len() > 1 && tops_numbers(0) && tops_numbers(1);
        if names_numbers || tops_ids && later.len() > 1 || is_paired && any_tops_numbers {
            Fit::Likely
        } else if is_paired || tops_ids || any_tops_numbers && later.len() > 1 {
            Fit::Perhaps
        } else {
            Fit::No
        }
    }
}

//! How a table is to be read.

use super::columns::Ends;
use super::rows::{Cell, Rows};
use super::sample::Sample;
use super::shape::{Evidence, Titles};
use crate::format::loader::Loader;
use crate::format::options::Layout;

pub(super) struct Plan<'a> {
    /// The rows after the title and the header.
    pub rows: Rows<'a>,
    pub header: Option<Vec<Cell<'a>>>,
    pub shape: Shape,
}

pub(super) enum Shape {
    Edges(Ends),
    Matrix(Titles),
    Adjacency,
}

/// What the user or the file has said of its rows.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub layout: Option<Layout>,
    pub header: Option<bool>,
}

impl Known {
    pub fn of(loader: &Loader) -> Known {
        let options = loader.options;
        let has_ends = options.source_column.is_some() || options.target_column.is_some();
        Known {
            layout: options.layout.or(has_ends.then_some(Layout::Edges)),
            header: options.header,
        }
    }
}

impl<'a> Sample<'a> {
    pub fn plan(&self, start: usize, has_header: bool, shape: Shape) -> Plan<'a> {
        let rows = self.readers[start + usize::from(has_header)].clone();
        Plan { rows, header: has_header.then(|| self.rows[start].clone()), shape }
    }

    pub fn matrix(&self, start: usize, titles: Titles) -> Plan<'a> {
        self.plan(start, titles.of_columns.is_some(), Shape::Matrix(titles))
    }

    pub fn evidence(&self, start: usize) -> Evidence<'_, 'a> {
        let is_plain_list =
            self.is_list() && self.width() <= 3 && !self.readers[self.rows.len()].has_tabs;
        Evidence { rows: &self.rows[start..], is_partial: self.is_partial(), is_plain_list }
    }
}

//! Where the attributes of a graph's nodes, or of its edges, are stored.
//!
//! What a file says of an item is a *row*: shared between clones, in the file's order, types and
//! spellings. A key that rules use also has a *column*, a plain array of labels, so that it is as cheap
//! to read and write as a label. Where there is a column its cell is the value, and the row only says
//! how that was spelled, for as long as the two agree.

use std::borrow::Cow;
use std::sync::Arc;

use super::attributes::{Attributes, SharedAttributes};
use super::label::Label;
use super::value::AttributeValue;

/// Writing by key opens no more columns than this, since each takes room for every item.
const MOST_COLUMNS_UNASKED: usize = 32;

static ABSENT: Label = Label::None;

/// It stays empty, and costs nothing, until an item has attributes.
#[derive(Clone, Debug, Default)]
pub(super) struct AttributeTable {
    rows: Vec<SharedAttributes>,
    columns: Vec<Column>,
}

#[derive(Clone, Debug)]
struct Column {
    key: Arc<str>,
    cells: Vec<Label>,
}

/// The cell for an id in a column, which ends after its last value.
#[inline]
pub fn cell(cells: &[Label], id: u32) -> &Label {
    cells.get(id as usize).unwrap_or(&ABSENT)
}

#[inline(always)]
fn put<T: Clone + Default>(list: &mut Vec<T>, id: u32, value: T, is_default: bool) {
    if let Some(slot) = list.get_mut(id as usize) {
        *slot = value;
    } else if !is_default {
        append(list, id, value);
    }
}

#[inline(never)]
fn append<T: Clone + Default>(list: &mut Vec<T>, id: u32, value: T) {
    list.resize(id as usize, T::default());
    list.push(value);
}

impl AttributeTable {
    #[inline]
    pub(super) fn is_unused(&self) -> bool {
        self.rows.is_empty() && self.columns.is_empty()
    }

    pub(super) fn has_rows(&self) -> bool {
        !self.rows.is_empty()
    }

    #[inline]
    pub(super) fn of(&self, id: u32) -> ItemAttributes<'_> {
        ItemAttributes { row: self.row(id), columns: &self.columns, id }
    }

    #[inline]
    fn row(&self, id: u32) -> Option<&Arc<Attributes>> {
        self.rows.get(id as usize)?.as_ref()
    }

    #[inline]
    pub(super) fn clear(&mut self, id: u32) {
        if !self.is_unused() {
            self.set(id, None);
        }
    }

    pub(super) fn set(&mut self, id: u32, row: SharedAttributes) {
        for Column { key, cells } in &mut self.columns {
            let label = label_in(row.as_ref(), key);
            let is_none = label.is_none();
            put(cells, id, label, is_none);
        }
        let is_none = row.is_none();
        put(&mut self.rows, id, row, is_none);
    }

    pub(super) fn copy(&mut self, from: u32, to: u32) {
        for Column { cells, .. } in &mut self.columns {
            let label = cell(cells, from).clone();
            let is_none = label.is_none();
            put(cells, to, label, is_none);
        }
        let row = self.row(from).cloned();
        let is_none = row.is_none();
        put(&mut self.rows, to, row, is_none);
    }

    pub(super) fn write(&mut self, id: u32, key: &str, label: Label) {
        let has_room = self.columns.len() < MOST_COLUMNS_UNASKED;
        if let Some(column) = self.find(key).or_else(|| has_room.then(|| self.open(key))) {
            return self.set_cell(column, id, label);
        }
        // A short row is made anew, with the cells in it, so that the key comes after theirs.
        if let Some(Some(row)) = self.rows.get_mut(id as usize)
            && row.len() > MOST_COLUMNS_UNASKED
            && row.get(key).is_none()
            && !label.is_none()
        {
            return Arc::make_mut(row).push(key.into(), AttributeValue::of(&label));
        }
        let old = self.of(id).iter().filter(|(other, _)| !label.is_none() || &***other != key);
        let old = old.map(|(key, value)| (key.clone(), value.into_owned()));
        let new = (!label.is_none()).then(|| (key.into(), AttributeValue::of(&label)));
        let row = Arc::new(old.chain(new).collect());
        put(&mut self.rows, id, Some(row), false);
    }

    #[inline]
    pub(super) fn find(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| &*column.key == key)
    }

    pub(super) fn open(&mut self, key: &str) -> usize {
        self.find(key).unwrap_or_else(|| {
            self.columns.push(Column { key: key.into(), cells: self.gather(key) });
            self.columns.len() - 1
        })
    }

    pub(super) fn key(&self, column: usize) -> &str {
        &self.columns[column].key
    }

    /// What the rows hold for a key.
    pub(super) fn gather(&self, key: &str) -> Vec<Label> {
        let mut cells = Vec::new();
        for (id, row) in (0..).zip(&self.rows) {
            let label = label_in(row.as_ref(), key);
            let is_none = label.is_none();
            put(&mut cells, id, label, is_none);
        }
        cells
    }

    #[inline]
    pub(super) fn cells(&self, column: usize) -> &[Label] {
        &self.columns[column].cells
    }

    /// A column, long enough to have this id.
    #[inline(always)]
    pub(super) fn cells_up_to(&mut self, column: usize, id: u32) -> &mut [Label] {
        let cells = &mut self.columns[column].cells;
        if id as usize >= cells.len() {
            append(cells, id, Label::None);
        }
        cells
    }

    #[inline(always)]
    pub(super) fn set_cell(&mut self, column: usize, id: u32, label: Label) {
        let is_none = label.is_none();
        put(&mut self.columns[column].cells, id, label, is_none);
    }
}

fn label_in(row: Option<&Arc<Attributes>>, key: &str) -> Label {
    row.and_then(|row| row.get(key)).map_or(Label::None, AttributeValue::label)
}

/// The attributes of one item: those of its file in their order, then any others.
#[derive(Clone, Copy)]
pub struct ItemAttributes<'a> {
    row: Option<&'a Arc<Attributes>>,
    columns: &'a [Column],
    id: u32,
}

impl<'a> ItemAttributes<'a> {
    pub fn get(self, key: &str) -> Option<Cow<'a, AttributeValue>> {
        self.current(key, self.row.and_then(|row| row.get(key)))
    }

    /// The value as a rule sees it; `()` if there is none.
    pub fn label(self, key: &str) -> Label {
        self.cell(key).map_or_else(|| label_in(self.row, key), Label::clone)
    }

    pub fn iter(self) -> impl Iterator<Item = (&'a Arc<str>, Cow<'a, AttributeValue>)> + Clone {
        let from_row = self.row.into_iter().flat_map(|row| row.iter());
        let from_row =
            from_row.filter_map(move |(key, value)| Some((key, self.current(key, Some(value))?)));
        let is_new = move |key: &str| self.row.is_none_or(|row| row.get(key).is_none());
        let others = self.cells().filter(move |(key, _)| is_new(key));
        from_row.chain(others.map(|(key, label)| (key, Cow::Owned(AttributeValue::of(label)))))
    }

    /// The keys and values that rules see.
    pub fn labels(self) -> impl Iterator<Item = (&'a Arc<str>, Cow<'a, Label>)> + Clone {
        let from_row = self.row.into_iter().flat_map(|row| row.iter()).map(move |(key, value)| {
            (key, self.cell(key).map_or_else(|| Cow::Owned(value.label()), Cow::Borrowed))
        });
        let is_new = move |key: &str| self.row.is_none_or(|row| row.get(key).is_none());
        let others = self.cells().filter(move |(key, _)| is_new(key));
        let others = others.map(|(key, label)| (key, Cow::Borrowed(label)));
        from_row.filter(|(_, label)| !label.is_none()).chain(others)
    }

    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    /// All of them as a row, which is the stored one if no rule has changed any.
    pub fn shared(self) -> SharedAttributes {
        let agrees =
            |column: &Column| *cell(&column.cells, self.id) == label_in(self.row, &column.key);
        if self.columns.iter().all(agrees) {
            return self.row.cloned();
        }
        let entries = self.iter().map(|(key, value)| (key.clone(), value.into_owned()));
        (!self.is_empty()).then(|| Arc::new(entries.collect()))
    }

    fn cells(self) -> impl Iterator<Item = (&'a Arc<str>, &'a Label)> + Clone {
        let all =
            self.columns.iter().map(move |column| (&column.key, cell(&column.cells, self.id)));
        all.filter(|(_, label)| !label.is_none())
    }

    fn cell(self, key: &str) -> Option<&'a Label> {
        let column = self.columns.iter().find(|column| &*column.key == key)?;
        Some(cell(&column.cells, self.id))
    }

    fn current(
        self,
        key: &str,
        in_row: Option<&'a AttributeValue>,
    ) -> Option<Cow<'a, AttributeValue>> {
        match self.cell(key) {
            Some(label) if in_row.is_none_or(|value| value.label() != *label) => {
                (!label.is_none()).then(|| Cow::Owned(AttributeValue::of(label)))
            }
            _ => in_row.map(Cow::Borrowed),
        }
    }
}

#[cfg(test)]
#[test]
fn keys_past_the_last_column_keep_their_order_and_their_values() {
    let mut table = AttributeTable::default();
    let entries = || (0..100).map(|number| (format!("k{}", number * 7 % 100), Label::Int(number)));
    entries().for_each(|(key, label)| table.write(0, &key, label));
    table.copy(0, 1);
    table.write(1, "extra", Label::Int(-1));
    let found = table.of(0).labels().map(|(key, label)| (key.to_string(), label.into_owned()));
    assert_eq!(found.collect::<Vec<_>>(), entries().collect::<Vec<_>>());
    assert_eq!(table.of(1).labels().count(), 101);
}

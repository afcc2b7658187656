//! An item as the keys and values that a format writes, so that no writer need think of labels,
//! of keys that are taken, or of values that need a mark to read back.

use std::borrow::Cow;

use super::dot_text::label_of;
use super::label_text::{self, LITERAL, TYPE_KEY};
use super::marks::{self, BOOLEAN, DOT_LABEL, ESCAPE, SPELLING, TYPE_OF};
use super::options::DEFAULT_LABEL;
use super::output::{EDGE_KEY, Output, Owner};
use crate::graph::{AttributeValue, Attributes, EdgeId, Graph, Item, Label, NodeId, Sort};

pub(super) struct Field<'a> {
    pub key: Cow<'a, str>,
    pub value: Cow<'a, AttributeValue>,
}

impl<'a> Field<'a> {
    pub fn new(key: impl Into<Cow<'a, str>>, value: AttributeValue) -> Self {
        Field { key: key.into(), value: Cow::Owned(value) }
    }
}

/// What a format can say by itself.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// The keys that mean something else, by [`Owner`].
    pub reserved: [&'static [&'static str]; 3],
    /// The characters that it cannot write.
    pub is_banned: fn(char) -> bool,
    /// Whether it holds an XML value with this markup.
    pub holds_xml: fn(&str) -> bool,
    /// Whether it holds this list, object or `null` as more than text.
    pub holds_json: fn(&str) -> bool,
    pub has_terms: bool,
    pub has_truth_values: bool,
    /// Whether a `label` has a type. If not, one that looks like a number is read as one.
    pub has_typed_labels: bool,
}

impl Dialect {
    /// Text, numbers and truth values.
    pub const PLAIN: Dialect = Dialect {
        reserved: [&[]; 3],
        is_banned: |_| false,
        holds_xml: |_| false,
        holds_json: |_| false,
        has_terms: false,
        has_truth_values: true,
        has_typed_labels: true,
    };
}

/// The label as a value, in its file's spelling if it is still the number that the file had.
pub(super) fn label_value(graph: &Graph, item: Item) -> Option<AttributeValue> {
    Some(match graph.label(item) {
        Label::None => return None,
        Label::Symbol(text) => AttributeValue::Text(text.clone()),
        label => match graph.attributes(item).get(SPELLING).as_deref() {
            Some(AttributeValue::SpelledLabel(spelled)) if spelled.value == *label => {
                AttributeValue::Spelled(spelled.clone())
            }
            _ => AttributeValue::of(label),
        },
    })
}

/// Takes the field with this key out, if its value is one that `fits`.
pub(super) fn take<'a>(
    fields: &mut Vec<Field<'a>>,
    key: &str,
    fits: impl Fn(&AttributeValue) -> bool,
) -> Option<Cow<'a, AttributeValue>> {
    let index = fields.iter().position(|field| field.key == key && fits(&field.value))?;
    Some(fields.remove(index).value)
}

impl<'a> Output<'a> {
    /// Replaces `fields` by an item's label and attributes.
    pub fn fields(
        &mut self,
        item: impl Into<Item>,
        dialect: &Dialect,
        fields: &mut Vec<Field<'a>>,
    ) {
        let item = item.into();
        fields.clear();
        if !self.label_is_only_name(item) {
            self.push_label(item, dialect, fields);
        }
        self.push_attributes(item, dialect, fields);
        if let Some(AttributeValue::DotLabel { source, is_html }) =
            self.graph.attributes(item).get(SPELLING).as_deref()
            && (*is_html || source.as_str().contains('\\'))
            && label_of(source.as_str(), *is_html) == *self.graph.label(item)
        {
            let key = DOT_LABEL[usize::from(*is_html)];
            fields.push(Field::new(key, AttributeValue::Text(source.clone())));
        }
    }

    /// Under `--node-label id`, a label that only repeats the name gives way to the file's own.
    pub fn label_is_only_name(&self, item: Item) -> bool {
        let graph = self.graph;
        item.sort == Sort::Node
            && self.options.node_label == "id"
            && graph.attributes(item).get(DEFAULT_LABEL).is_some()
            && {
                let (label, name) = (graph.label(item), graph.name(NodeId(item.id)).text());
                label_text::plain(label) == name || *label == label_text::guess(&name)
            }
    }

    fn push_label(&mut self, item: Item, dialect: &Dialect, fields: &mut Vec<Field<'a>>) {
        let Some(value) = label_value(self.graph, item) else { return };
        let (key, label) = (self.label_key(item.sort.into()), self.graph.label(item));
        let is_text = matches!(label, Label::Symbol(_) | Label::Term(_)) && !dialect.has_terms;
        let is_typed = dialect.has_typed_labels || key != DEFAULT_LABEL;
        match is_text.then(|| label_text::typed(label, dialect.is_banned)) {
            Some((text, Some(kind))) if kind == LITERAL || !is_typed => fields.extend([
                Field::new(key, AttributeValue::text(&text)),
                Field::new(TYPE_KEY, AttributeValue::text(kind)),
            ]),
            _ => fields.push(Field::new(key, value)),
        }
    }

    /// Adds an item's attributes alone.
    pub fn push_attributes(&mut self, item: Item, dialect: &Dialect, fields: &mut Vec<Field<'a>>) {
        let (graph, owner) = (self.graph, item.sort.into());
        for (key, value) in graph.attributes(item).iter() {
            let is_taken = if &**key == self.label_key(owner) {
                !self.label_is_only_name(item)
            } else {
                owner == Owner::Edge
                    && &**key == EDGE_KEY
                    && self.clashing.contains(&EdgeId(item.id))
            };
            self.push(owner, Field { key: Cow::Borrowed(key), value }, is_taken, dialect, fields);
        }
    }

    /// The attributes of the graph, or of a part of the file such as a subgraph.
    pub fn graph_fields(
        &mut self,
        attributes: &'a Attributes,
        dialect: &Dialect,
    ) -> Vec<Field<'a>> {
        let mut fields = Vec::new();
        for (key, value) in attributes.iter() {
            let field = Field { key: Cow::Borrowed(key), value: Cow::Borrowed(value) };
            self.push(Owner::Graph, field, false, dialect, &mut fields);
        }
        fields
    }

    fn push(
        &mut self,
        owner: Owner,
        Field { mut key, value }: Field<'a>,
        is_taken: bool,
        dialect: &Dialect,
        fields: &mut Vec<Field<'a>>,
    ) {
        let is_held =
            matches!(&*value, AttributeValue::Xml(it) if (dialect.holds_xml)(it.as_str()));
        if !is_held && !self.is_portable(&key, &value) {
            return;
        }
        if matches!(&*value, AttributeValue::Json(it) if !(dialect.holds_json)(it.as_str())) {
            self.lose_structure(&key);
        }
        let has_banned = matches!(value.label(), Label::Symbol(text) if text.as_str().contains(dialect.is_banned));
        if has_banned || key.contains(dialect.is_banned) {
            self.losses.add_named("the control characters in these attributes", &key);
        }
        let is_reserved = marks::is_ours(&key) || dialect.reserved[owner as usize].contains(&&*key);
        if (is_taken || is_reserved) && !is_held {
            self.losses.add_named("these keys as they are, so `psq_attr_` goes before them", &key);
            key = format!("{ESCAPE}{key}").into();
        }
        let (value, kind) = match &*value {
            AttributeValue::Term(term) if !dialect.has_terms => {
                (AttributeValue::text(&label_text::portable(term, dialect.is_banned)), LITERAL)
            }
            AttributeValue::Bool(truth) if !dialect.has_truth_values => {
                (AttributeValue::Int(i64::from(*truth)), BOOLEAN)
            }
            _ => return fields.push(Field { key, value }),
        };
        let mark = Field::new(format!("{TYPE_OF}{key}"), AttributeValue::text(kind));
        fields.extend([Field::new(key, value), mark]);
    }
}

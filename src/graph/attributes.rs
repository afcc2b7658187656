//! What other formats say about a graph beyond its labels.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;

use super::label::Label;
use super::symbol::Symbol;

/// The value of an attribute, with the type that its file gave it.
#[derive(Clone, Debug, PartialEq)]
pub enum AttributeValue {
    Text(Symbol),
    Int(i64),
    Float(f64),
    Bool(bool),
    /// A term, which only a script can give.
    Term(Label),
    /// Any other JSON value, as its source: an array, an object, `null` or a huge number.
    Json(Symbol),
    /// What stood between the angle brackets of an HTML string in DOT.
    Html(Symbol),
    /// The elements inside a GraphML `<data>`, such as yEd's graphics.
    Xml(Symbol),
    /// How a DOT file spelled the item's label, for as long as the label stays the same.
    Spelling {
        source: Symbol,
        is_html: bool,
    },
    /// The DOT subgraphs that mention a node, as indices into [`Header::subgraphs`].
    Subgraphs(Arc<[u32]>),
}

impl AttributeValue {
    pub fn text(text: &str) -> Self {
        AttributeValue::Text(Symbol::new(text))
    }

    /// What a label that a rule wrote becomes.
    pub fn of(label: &Label) -> Self {
        match label {
            Label::Int(number) => Self::Int(*number),
            Label::Decimal(number) => Self::Float(number.value()),
            Label::Symbol(word) if word.as_bytes() == b"true" => Self::Bool(true),
            Label::Symbol(word) if word.as_bytes() == b"false" => Self::Bool(false),
            Label::Symbol(text) => Self::Text(text.clone()),
            Label::None | Label::Term(_) => Self::Term(label.clone()),
        }
    }

    /// What a rule sees; `()` is as good as absent.
    pub fn label(&self) -> Label {
        match self {
            Self::Text(text) | Self::Json(text) | Self::Html(text) | Self::Xml(text) => {
                Label::Symbol(text.clone())
            }
            Self::Int(number) => Label::Int(*number),
            Self::Float(number) => Label::decimal(*number).unwrap_or_default(),
            Self::Bool(truth) => Label::symbol(if *truth { "true" } else { "false" }),
            Self::Term(label) => label.clone(),
            Self::Spelling { .. } | Self::Subgraphs(_) => Label::None,
        }
    }

    /// The value for a format that has only text.
    pub fn as_text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Json(text) | Self::Html(text) | Self::Xml(text) => {
                text.as_str().into()
            }
            Self::Spelling { source, .. } => source.as_str().into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) => format!("{number:?}").into(),
            Self::Bool(truth) => truth.to_string().into(),
            Self::Term(label) => label.to_string().into(),
            Self::Subgraphs(indices) => format!("{indices:?}").into(),
        }
    }
}

/// The attributes of one item, in the order of its file.
///
/// A plain list, since a graph can have millions of these and each is short.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Box<[(Arc<str>, AttributeValue)]>);

impl Attributes {
    pub fn get(&self, key: &str) -> Option<&AttributeValue> {
        self.iter().find(|(other, _)| &***other == key).map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Arc<str>, &AttributeValue)> + Clone {
        self.0.iter().map(|(key, value)| (key, value))
    }
}

/// A repeated key keeps its first place and takes its last value.
impl FromIterator<(Arc<str>, AttributeValue)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (Arc<str>, AttributeValue)>>(entries: I) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let is_new = |at: usize| entries[..at].iter().all(|(key, _)| *key != entries[at].0);
        if entries.len() <= 16 && (0..entries.len()).all(is_new) {
            return Attributes(entries.into());
        }
        Attributes(entries.into_iter().collect::<IndexMap<_, _>>().into_iter().collect())
    }
}

/// An item's attributes, shared with its clones; `None` when it has none.
pub type SharedAttributes = Option<Arc<Attributes>>;

/// What a file says about the graph as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    /// Rules see each edge as it was written; the graph is written back undirected.
    pub undirected: bool,
    pub attributes: Attributes,
    /// The graph's name in DOT, or its id in GraphML.
    pub name: Option<Symbol>,
    /// DOT's `strict`.
    pub strict: bool,
    /// JSON's ids were numbers or arrays, so names that spell those are written back as such.
    pub typed_ids: bool,
    /// DOT's subgraphs, each after its parent.
    pub subgraphs: Vec<Subgraph>,
    /// The `xmlns:…` declarations that [`AttributeValue::Xml`] values rely on.
    pub xml_namespaces: Vec<(String, String)>,
    /// The GraphML keys that belong to a tool such as yEd.
    pub xml_keys: Vec<XmlKey>,
    /// GraphML data that belongs to the file rather than to its graph.
    pub xml_resources: Attributes,
}

/// A DOT subgraph. Its nodes name it in [`AttributeValue::Subgraphs`], so that clones stay in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subgraph {
    pub name: Option<Symbol>,
    pub parent: Option<u32>,
    pub attributes: Attributes,
}

/// A GraphML `<key>` that has to be written back as it was for its tool to know it.
#[derive(Clone, Debug, PartialEq)]
pub struct XmlKey {
    /// The attribute that holds its data.
    pub name: Arc<str>,
    /// Its `for`.
    pub domain: String,
    /// Its XML attributes but `id` and `for`.
    pub declaration: Vec<(String, String)>,
}

/// The attributes of a merged item: those of all its members, the first member's winning.
pub fn merged<'a>(mut members: impl Iterator<Item = &'a Arc<Attributes>>) -> SharedAttributes {
    let first = members.next()?;
    let mut others = members.filter(|member| !Arc::ptr_eq(member, first)).peekable();
    if others.peek().is_none() {
        return Some(first.clone());
    }
    let mut all: IndexMap<_, _> = first.iter().collect();
    for (key, value) in others.flat_map(|member| member.iter()) {
        all.entry(key).or_insert(value);
    }
    if all.len() == first.0.len() {
        return Some(first.clone());
    }
    let entries = all.into_iter().map(|(key, value)| (key.clone(), value.clone()));
    Some(Arc::new(Attributes(entries.collect())))
}

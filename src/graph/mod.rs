//! Labels, the host store and isomorphism. Nothing here knows of rules or of text.

mod attributes;
mod bits;
mod builder;
pub mod iso;
mod journal;
mod label;
mod matching;
mod name;
mod slots;
mod store;
mod symbol;

pub use attributes::{
    AttributeValue, Attributes, Header, SharedAttributes, Subgraph, XmlKey,
    merged as merged_attributes,
};
pub use bits::Bits;
pub use builder::GraphBuilder;
pub use journal::{Change, Journal};
pub use label::Label;
pub use matching::{Matching, Morphism};
pub use name::Name;
pub use store::{EdgeId, Graph, NodeId, Side};
pub use symbol::Symbol;

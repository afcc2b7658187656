//! Labels, the host store and isomorphism. Nothing here knows of rules or of text.

mod attributes;
mod bits;
mod builder;
mod change;
mod growth;
mod header;
mod id;
pub mod iso;
mod journal;
mod label;
mod matching;
mod name;
mod names;
mod record;
mod slots;
mod store;
mod symbol;
mod table;
mod value;

pub use attributes::{Attributes, SharedAttributes, merged as merged_attributes};
pub use bits::Bits;
pub use builder::GraphBuilder;
pub use change::{Aspects, Change};
pub use header::{DIRECTED, Subgraph, XmlKey};
pub use id::{EdgeId, Item, NodeId, Side, Sort};
pub use journal::{Checkpoint, Journal};
pub use label::Label;
pub use matching::{Matching, Morphism};
pub use name::Name;
pub use record::NodeRecord;
pub use store::Graph;
pub use symbol::Symbol;
pub use table::{ItemAttributes, cell};
pub use value::{AttributeValue, Spelled};

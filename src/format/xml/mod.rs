//! What GraphML, GEXF and GXL share.

mod parser;
mod write;

pub(super) use parser::{Content, Element, Piece, Xml, declared_encoding};
pub(super) use write::{
    Columns, DECLARATION, DIALECT, is_banned, typed_text, write_attribute, write_escaped,
    write_name,
};

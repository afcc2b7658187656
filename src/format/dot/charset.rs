//! The encoding that a DOT file declares, which has to be found before the file can be decoded.

use encoding_rs::Encoding;

use super::lexer::{Keyword, Kind, Lexer};
use crate::format::input::Input;
use crate::format::text::encoding_named;

pub(super) const CHARSET: &str = "charset";

/// The encoding that the graph's attribute `charset` names.
pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(bytes);
    if !text.contains(CHARSET) {
        return None;
    }
    let mut lexer = Lexer::new(Input { name: "", text: &text });
    let (mut previous, mut is_for_graph, mut in_list) = (lexer.next().ok()?, false, false);
    loop {
        let token = lexer.next().ok()?;
        match token.kind {
            Kind::End => return None,
            Kind::Mark('[') => {
                in_list = true;
                if previous.kind != Kind::Mark(']') {
                    is_for_graph = previous.kind == Kind::Keyword(Keyword::Graph);
                }
            }
            Kind::Mark(']') => in_list = false,
            Kind::Mark('=')
                if (is_for_graph || !in_list)
                    && previous.is_id()
                    && previous.value() == CHARSET =>
            {
                let name = lexer.next().ok().filter(|name| name.is_id())?.value();
                return encoding_named(name.as_bytes()).filter(|it| it.is_ascii_compatible());
            }
            _ => {}
        }
        previous = token;
    }
}

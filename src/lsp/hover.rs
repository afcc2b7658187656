//! A hover in the protocol's terms.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::analysis::Analysis;
use crate::assist;

pub fn hover(analysis: &Analysis, offset: usize, is_markdown: bool) -> Option<Hover> {
    let file = analysis.file();
    let found = assist::hover(file, &analysis.script, offset)?;
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let contents = HoverContents::Markup(MarkupContent { kind, value: found.text(is_markdown) });
    Some(Hover { contents, range: Some(file.lines.range(found.loc)) })
}

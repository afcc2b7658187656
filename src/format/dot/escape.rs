//! DOT's two layers of escapes: those of a quoted string, and those of a label inside one.

/// Older Graphviz refuses a string of 16 KiB, so a longer one is written as a sum.
const LONGEST_PIECE: usize = 4000;

/// A DOT string, quotes included, that Graphviz draws as exactly this text when it is a label.
pub fn quoted(text: &str) -> String {
    in_quotes(&label_source(text))
}

/// The value of a label that is drawn as this text.
pub(super) fn label_source(text: &str) -> String {
    let mut source = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c {
            '\\' => source.push_str("\\\\"),
            '\n' => source.push_str("\\n"),
            '&' if entity(&text[at..]).is_some() => source.push_str("&amp;"),
            c if c.is_control() && c != '\t' => source.extend(c.escape_unicode().flat_map(doubled)),
            c => source.push(c),
        }
    }
    source
}

fn doubled(c: char) -> impl Iterator<Item = char> {
    std::iter::repeat_n(c, 1 + usize::from(c == '\\'))
}

/// The name of the entity that the text starts with.
fn entity(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '#')?;
    rest[length..].starts_with(';').then(|| &rest[..length])
}

/// A value in quotes. A backslash before a quote, a line end or the end must be one of a pair.
pub(super) fn in_quotes(value: &str) -> String {
    let mut string = String::with_capacity(value.len() + 2);
    let (mut piece_start, mut is_escaped) = (0, false);
    string.push('"');
    for c in value.chars() {
        if string.len() - piece_start > LONGEST_PIECE && !is_escaped {
            string.push_str("\" + \"");
            piece_start = string.len();
        }
        if c == '"' {
            string.push('\\');
        }
        string.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    string + "\""
}

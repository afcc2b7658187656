//! The lines of a rule.

use unicode_width::UnicodeWidthStr;

use crate::limits::deeper;

const LINE_WIDTH: usize = 100;
/// Deeper lines are not indented further, as in the formatter.
const MAX_INDENT: usize = 40;

pub enum Line {
    /// A keyword, the statements in its braces, and what follows them.
    Block(&'static str, Vec<String>, String),
    Text(String),
    Each(Vec<Line>),
}

/// Writes the blocks, each on one line where it fits, with the braces of those lines aligned.
pub fn write(lines: &[Line], depth: usize, text: &mut String) {
    let [indent, inner] = [depth, depth + 1].map(|depth| "  ".repeat(depth.min(MAX_INDENT)));
    let keywords = lines
        .iter()
        .map(|line| if let Line::Block(keyword, ..) = line { keyword.len() } else { 0 });
    let width = keywords.max().unwrap_or(0);
    for line in lines {
        *text += &indent;
        match line {
            Line::Block(keyword, statements, tail) if statements.is_empty() => {
                *text += &format!("{keyword:width$} {{ }}{tail}")
            }
            Line::Block(keyword, statements, tail) => {
                let line = format!("{keyword:width$} {{ {} }}", statements.join(";  "));
                *text += &match indent.len() + line.width() <= LINE_WIDTH {
                    true => line,
                    false => format!(
                        "{keyword} {{\n{inner}{}\n{indent}}}",
                        statements.join(&format!("\n{inner}"))
                    ),
                };
                *text += tail;
            }
            Line::Text(line) => *text += line,
            Line::Each(lines) => {
                *text += "each {\n";
                deeper(|| write(lines, depth + 1, text));
                *text += &format!("{indent}}}");
            }
        }
        text.push('\n');
    }
}

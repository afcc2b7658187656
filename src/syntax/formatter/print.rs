//! Indentation, and the space between pieces.

use super::columns::{Column, Page};
use super::pieces::{Between, Kind, Lead, Piece};

/// Deeper lines are not indented further, so that the output stays in proportion to the input.
const MAX_INDENT: usize = 40;

pub fn print(pieces: &[Piece], line_end: &str) -> String {
    let mut printer = Printer { pieces, page: Page::default(), opens: Vec::new(), indent: 0 };
    // The solid piece that the current one is, or comes before.
    let mut solid = 0;
    let (mut item, mut is_one_line) = (0, false);
    for (index, piece) in pieces.iter().enumerate() {
        while solid < index || pieces.get(solid).is_some_and(|piece| !piece.is_solid()) {
            solid += 1;
        }
        if piece.lead == Lead::Item {
            (item, is_one_line) = (index, fits_one_line(&pieces[index..]));
        }
        if index > 0 && piece.breaks > 0 {
            (0..piece.breaks).for_each(|_| printer.page.push(line_end));
            printer.indent(piece, pieces.get(solid));
        } else if index > 0 {
            printer.page.push(space(&pieces[index - 1], piece));
            printer.mark_column(index, item, is_one_line);
        }
        match piece.kind {
            Kind::Open => printer.opens.push((printer.indent, index)),
            Kind::Close => drop(printer.opens.pop()),
            _ => {}
        }
        printer.page.push(piece.text);
    }
    if !pieces.is_empty() {
        printer.page.push(line_end);
    }
    printer.page.aligned()
}

struct Printer<'a> {
    pieces: &'a [Piece<'a>],
    page: Page,
    /// For each open bracket, the indentation of its line, and its index.
    opens: Vec<(usize, usize)>,
    indent: usize,
}

impl Printer<'_> {
    /// Starts a line with `first`. A comment is indented like the solid piece that it comes before.
    fn indent(&mut self, first: &Piece, solid: Option<&Piece>) {
        let continues = solid.is_some_and(|solid| match solid.lead {
            _ if solid.kind == Kind::Close => false,
            Lead::Item | Lead::Section => false,
            // The steps of an `expect` have no bracket to indent them.
            Lead::Level => self.opens.is_empty() && solid.text != "{",
            Lead::Continuation => solid.text != "{",
        });
        self.indent = match self.opens.last() {
            Some(&(open, _)) if first.kind == Kind::Close => open,
            open => open.map_or(0, |(open, _)| open + 1) + usize::from(continues),
        };
        (0..self.indent.min(MAX_INDENT)).for_each(|_| self.page.push("  "));
    }

    /// Notes that the piece at `index` lines up with its like on other lines, if it does.
    fn mark_column(&mut self, index: usize, item: usize, is_one_line: bool) {
        let (previous, piece) = (&self.pieces[index - 1], &self.pieces[index]);
        let keyword = self.pieces[item].text;
        let column = match (piece.text, piece.lead) {
            (text, _) if text.starts_with("//") => Column::Comment,
            ("{", _)
                if previous.lead == Lead::Section
                    && previous.breaks > 0
                    && previous.text != "each" =>
            {
                let is_padded = self.pieces[index + 1].breaks == 0;
                Column::Section {
                    rule: self.opens.last().map_or(item, |&(_, open)| open),
                    is_padded,
                }
            }
            _ if !is_one_line => return,
            ("{", _) if self.opens.is_empty() => match keyword {
                "graph" => Column::GraphBody,
                "program" | "atomic" => Column::ProgramBody,
                "rule" | "dpo" => Column::RuleBody,
                _ => return,
            },
            _ if self.opens.len() > 1 => return,
            ("keep" | "clone", Lead::Section) => Column::Middle,
            ("rhs", Lead::Section) => Column::Rhs,
            _ => return,
        };
        self.page.mark(column);
    }
}

/// Whether the item that these pieces start with has no line end inside it.
fn fits_one_line(pieces: &[Piece]) -> bool {
    let rest = pieces[1..].iter().take_while(|piece| piece.lead != Lead::Item);
    !rest.skip_while(|piece| piece.breaks == 0).any(Piece::is_solid)
}

fn space(previous: &Piece, piece: &Piece) -> &'static str {
    let is_wide = piece.text.starts_with("//")
        || (piece.lead == Lead::Section && piece.text != "lhs")
        || (previous.kind == Kind::Separator(Between::Chains) && previous.text == ";");
    // `- 3` negates three, but `-3` is one number.
    let would_fuse =
        previous.kind == Kind::Negation && piece.text.starts_with(|c: char| c.is_ascii_digit());
    if is_wide {
        "  "
    } else if (previous.clings[1] || piece.clings[0]) && !would_fuse {
        ""
    } else {
        " "
    }
}

//! A rule as L ← K → R, with its conditions, and each `each` as such a span in a frame below it.

use super::clauses::{DANGLING, clauses, condition, heading};
use super::figure::{Figure, hidden_labels_note};
use super::geometry::point;
use super::panels::{Panel, Row, grid, key_to};
use super::picture::Picture;
use super::span::{self, Around, Piece};
use super::svg::{Block, Font};
use super::text::{counted, grouped};
use super::{layout, paint};
use crate::rule::{Pattern, Rule, Span};

const MAX_UNLESS: usize = 24;
pub(super) const MAX_EACH: usize = 24;

/// What has gone into a picture so far.
#[derive(Default)]
struct Sheet {
    figures: Vec<Figure>,
    notes: Vec<String>,
    hidden_labels: usize,
    each: usize,
}

pub fn rule_svg(rule: &Rule) -> Picture {
    let mut sheet = Sheet::default();
    let (body, width) = sheet.body(rule, &Around::default());
    sheet.notes.extend(each_note(rule));
    sheet.notes.extend(hidden_labels_note(sheet.hidden_labels));
    let key = key_to(&sheet.figures.iter().collect::<Vec<_>>(), width);
    Block::column([headline(rule, width), body, key], 12.0).picture(&heading(rule), sheet.notes)
}

pub(super) fn each_note(rule: &Rule) -> Option<String> {
    let count = rule.with_each().len() - 1;
    (count > MAX_EACH).then(|| {
        format!("The picture shows {MAX_EACH} of {}.", counted(count as u64, "each block"))
    })
}

impl Sheet {
    /// The span with what stands below it, and the width of the span.
    fn body(&mut self, rule: &Rule, around: &Around) -> (Block, f64) {
        let pieces = span::pieces(&rule.span, around);
        let (panels, hidden_labels) = span_panels(&rule.span, &pieces);
        let diagram = grid(&[panels]);
        let width = diagram.size.x;
        self.hidden_labels += hidden_labels;
        pieces.into_iter().for_each(|piece| self.keep(piece));

        let unless = &rule.span.lhs.unless;
        let forbidden: Vec<Block> = unless
            .iter()
            .take(MAX_UNLESS)
            .map(|unless| self.forbidden(&rule.span, unless, width))
            .collect();
        if unless.len() > MAX_UNLESS {
            let all = counted(unless.len() as u64, "unless pattern");
            self.notes.push(format!("The picture shows {} of {all}.", grouped(MAX_UNLESS as u64)));
        }
        let mut blocks = vec![diagram, Block::flow(forbidden, point(12.0, 12.0), width)];
        for each in &rule.each {
            if self.each == MAX_EACH {
                break;
            }
            self.each += 1;
            let (body, width) = self.body(each, &around.within(&rule.span));
            let content = Block::column([clause_lines(each, width), body], 8.0);
            let subtitle = "at every match that extends the one around it".to_owned();
            let panel = Panel { title: "each", subtitle, content };
            blocks.push(panel.framed(panel.size()));
        }
        (Block::column(blocks, 12.0), width)
    }

    fn forbidden(&mut self, span: &Span, unless: &Pattern, width: f64) -> Block {
        let piece = span::forbidden(span, unless);
        let drawing = layout::draw(&piece.figure.skeleton());
        self.hidden_labels += piece.figure.hidden_labels(&drawing);
        let condition =
            condition(unless).map(|text| Block::paragraph(&text, Font::BODY, width - 40.0));
        let content = Block::column(
            [paint::block(&piece.figure, &drawing)].into_iter().chain(condition),
            10.0,
        );
        self.keep(piece);
        let panel = Panel { title: "unless", subtitle: String::new(), content };
        panel.framed(panel.size())
    }

    fn keep(&mut self, piece: Piece) {
        self.notes.extend(piece.note);
        self.figures.push(piece.figure);
    }
}

/// The rule's name, its clauses, and what `dpo` asks.
pub(super) fn headline(rule: &Rule, width: f64) -> Block {
    let title = Block::paragraph(&heading(rule), Font::TITLE, width);
    let dangling = rule.dpo.then(|| Block::paragraph(DANGLING, Font::SMALL, width));
    Block::column([title, clause_lines(rule, width)].into_iter().chain(dangling), 3.0)
}

fn clause_lines(rule: &Rule, width: f64) -> Block {
    Block::column(clauses(rule).iter().map(|text| Block::paragraph(text, Font::BODY, width)), 3.0)
}

/// The panels for L, K and R, and how many edge labels they have no room for.
pub(super) fn span_panels(span: &Span, pieces: &[Piece; 3]) -> ([Panel; 3], usize) {
    let [left, middle, right] = pieces;
    let kept = middle.shown().iter().map(|&node| span.kept_nodes[node].kept);
    let maps: Vec<_> =
        kept.map(|kept| [left.position(kept.original), right.position(kept.image)]).collect();
    let Row { contents: [lhs, keep, rhs], hidden_labels } =
        Row::of(pieces.each_ref().map(|piece| &piece.figure), &maps);
    let panels = [("L", "lhs", lhs), ("K", "keep", keep), ("R", "rhs", rhs)]
        .map(|(title, block, content)| Panel { title, subtitle: block.to_owned(), content });
    (panels, hidden_labels)
}

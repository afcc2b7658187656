//! A rule as L ← K → R, with its conditions.

use super::figure::hidden_labels_note;
use super::geometry::point;
use super::panels::{Panel, Row, grid, key_to};
use super::picture::Picture;
use super::span::{self, DANGLING, Piece};
use super::svg::{Block, Font};
use super::text::{counted, grouped};
use super::{layout, paint};
use crate::rule::{Rule, Span};

const MAX_UNLESS: usize = 24;

pub fn rule_svg(rule: &Rule) -> Picture {
    let pieces = span::pieces(&rule.span);
    let (panels, mut hidden_labels) = span_panels(&rule.span, &pieces);
    let diagram = grid(&[panels]);
    let width = diagram.size.x;
    let mut notes: Vec<String> = pieces.iter().filter_map(|piece| piece.note.clone()).collect();

    let mut forbidden = Vec::new();
    for unless in rule.span.lhs.unless.iter().take(MAX_UNLESS) {
        let Piece { figure, note } = span::forbidden(&rule.span, unless);
        let drawing = layout::draw(&figure.skeleton());
        hidden_labels += figure.hidden_labels(&drawing);
        notes.extend(note);
        let condition = span::condition(&unless.condition(), &unless.diagram)
            .map(|text| Block::paragraph(&text, Font::BODY, width - 40.0));
        let content =
            Block::column([paint::block(&figure, &drawing)].into_iter().chain(condition), 10.0);
        forbidden.push(Panel { title: "unless", subtitle: String::new(), content });
    }
    if rule.span.lhs.unless.len() > MAX_UNLESS {
        let all = counted(rule.span.lhs.unless.len() as u64, "unless pattern");
        notes.push(format!("The picture shows {} of {all}.", grouped(MAX_UNLESS as u64)));
    }
    notes.extend(hidden_labels_note(hidden_labels));

    let forbidden = forbidden.iter().map(|panel| panel.framed(panel.size()));
    let blocks = [
        headline(rule, width),
        diagram,
        Block::flow(forbidden, point(12.0, 12.0), width),
        key_to(&pieces.each_ref().map(|piece| &piece.figure), width),
    ];
    Block::column(blocks, 12.0).picture(&span::heading(rule), notes)
}

/// The rule's name, its `where`, and what `dpo` asks.
pub(super) fn headline(rule: &Rule, width: f64) -> Block {
    let title = Block::paragraph(&span::heading(rule), Font::TITLE, width);
    let condition = span::condition(&rule.span.lhs.condition(), &rule.span.lhs)
        .map(|text| Block::paragraph(&text, Font::BODY, width));
    let dangling = rule.dpo.then(|| Block::paragraph(DANGLING, Font::SMALL, width));
    Block::column([title].into_iter().chain(condition).chain(dangling), 3.0)
}

/// The panels for L, K and R, and how many edge labels they have no room for.
pub(super) fn span_panels(span: &Span, pieces: &[Piece; 3]) -> ([Panel; 3], usize) {
    let figures = pieces.each_ref().map(|piece| &piece.figure);
    let shown = |side: usize, node: usize| (node < figures[side].nodes.len()).then_some(node);
    let kept = span.kept_nodes[..figures[1].nodes.len()].iter().map(|node| node.kept);
    let maps: Vec<_> = kept.map(|kept| [shown(0, kept.original), shown(2, kept.image)]).collect();
    let Row { contents: [lhs, keep, rhs], hidden_labels } = Row::of(figures, &maps);
    let panels = [("L", "lhs", lhs), ("K", "keep", keep), ("R", "rhs", rhs)]
        .map(|(title, block, content)| Panel { title, subtitle: block.to_owned(), content });
    (panels, hidden_labels)
}

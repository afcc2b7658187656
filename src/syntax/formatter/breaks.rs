//! Where statements and lines end.

use super::pieces::{Between, Kind, Lead, Piece};

pub fn settle(pieces: &mut Vec<Piece>) {
    drop_idle_separators(pieces);
    let mut opens = Vec::new();
    let mut last_break = 0;
    for index in 0..pieces.len() {
        let piece = pieces[index];
        if piece.breaks > 0 {
            last_break = index;
        }
        match piece.text {
            "{" => opens.push(index),
            "}" => {
                if let Some(open) = opens.pop().filter(|&open| last_break > open) {
                    unfold(&mut pieces[open + 1..=index]);
                }
            }
            _ if piece.lead == Lead::Item => start_line(&mut pieces[..=index]),
            _ => {}
        }
    }
}

/// Keeps one separator between two statements on a line, and no other.
fn drop_idle_separators(pieces: &mut Vec<Piece>) {
    let mut is_idle = vec![false; pieces.len()];
    let mut previous: Option<usize> = None;
    for next in 0..=pieces.len() {
        if pieces.get(next).is_some_and(|piece| !piece.is_solid()) {
            continue;
        }
        let gap = previous.map_or(0, |previous| previous + 1)..next;
        let mut is_wanted = previous.zip(pieces.get(next)).is_some_and(|(previous, piece)| {
            pieces[previous].kind != Kind::Open
                && piece.kind != Kind::Close
                && pieces[gap.start..=next].iter().all(|piece| piece.breaks == 0)
        });
        // Without its separator, a `where` that ends in the symbol `not` would negate the next keyword.
        let mut is_needed = previous.is_some_and(|previous| pieces[previous].text == "not")
            && pieces.get(next).is_some_and(|piece| piece.lead == Lead::Section);
        for index in gap {
            if let Kind::Separator(between) = pieces[index].kind {
                is_idle[index] = !(is_needed || (is_wanted && between != Between::Sections));
                (is_wanted, is_needed) = (false, false);
            }
        }
        previous = Some(next);
    }
    let (mut is_idle, mut breaks) = (is_idle.into_iter(), 0);
    pieces.retain_mut(|piece| {
        piece.breaks = piece.breaks.max(breaks);
        let is_idle = is_idle.next() == Some(true);
        breaks = if is_idle { piece.breaks } else { 0 };
        !is_idle
    });
}

/// Gives the braces of a block of several lines their own line ends, with no empty line next to them.
/// `inside` runs from after the `{` to the `}`.
fn unfold(inside: &mut [Piece]) {
    let first = inside.iter().position(|piece| piece.is_solid() || piece.breaks > 0);
    let first = first.filter(|&first| inside[first].breaks > 0).unwrap_or(0);
    inside[first].breaks = 1;
    inside[inside.len() - 1].breaks = 1;
}

/// Makes the last of these pieces the first solid one of its line.
fn start_line(pieces: &mut [Piece]) {
    let Some((last, before)) = pieces.split_last_mut() else { return };
    let earlier = before.iter().rev().find(|piece| piece.is_solid() || piece.breaks > 0);
    if earlier.is_some_and(Piece::is_solid) {
        last.breaks = last.breaks.max(1);
    }
}

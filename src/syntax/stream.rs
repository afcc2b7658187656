//! Reads a file that is one plain graph a piece at a time: one thread reads and splits the text
//! while the other builds the graph.

use std::io::Read;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread;

use super::assemble::Assembler;
use super::batch::Batch;
use super::plain::{Reader, Statement, skip_between};
use crate::graph::Graph;

/// How much is read at a time. A statement longer than this is left to the general reader.
pub const PIECE: u64 = 1 << 18;

/// The graph, if the input is UTF-8 and holds just one plain `graph` item of at most `max_size`.
/// For anything else, errors included, the caller reads the whole text as a script.
pub fn stream_graph(input: impl Read + Send, piece: u64, max_size: u64) -> Option<Graph> {
    thread::scope(|scope| {
        let (sender, batches) = sync_channel(4);
        let reader = thread::Builder::new()
            .spawn_scoped(scope, move || split(input, piece, &sender))
            .ok()?;
        let mut assembler = Assembler::default();
        for batch in batches {
            batch.pour(&mut assembler, |assembler, more| assembler.has_room_for(more, max_size))?;
        }
        reader.join().ok()?.map(|()| assembler.finish().0)
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Header,
    Body,
    Trailer,
}

fn split(mut input: impl Read, piece: u64, batches: &SyncSender<Batch>) -> Option<()> {
    let (mut bytes, mut stage, mut events) = (Vec::new(), Stage::Header, Batch::default());
    loop {
        let is_last = input.by_ref().take(piece).read_to_end(&mut bytes).ok()? < piece as usize;
        // No token but a comment goes past the end of a line.
        let end =
            if is_last { bytes.len() } else { bytes.iter().rposition(|&byte| byte == b'\n')? + 1 };
        let text = str::from_utf8(&bytes[..end]).ok()?;
        let done = split_piece(text, &mut stage, &mut events)?;
        let next = events.successor();
        batches.send(std::mem::replace(&mut events, next)).ok()?;
        if is_last || done == 0 {
            return (is_last && stage == Stage::Trailer && done == end).then_some(());
        }
        bytes.drain(..done);
    }
}

/// Takes the statements that are sure to be whole, and returns where the rest starts.
fn split_piece(text: &str, stage: &mut Stage, events: &mut Batch) -> Option<usize> {
    let mut reader = Reader::new(text, skip_between(text, 0));
    if *stage == Stage::Header {
        reader.header()?;
        *stage = Stage::Body;
    }
    while *stage == Stage::Body {
        let (start, mark) = (reader.at, events.mark());
        match reader.statement(events) {
            Statement::Close => *stage = Stage::Trailer,
            Statement::Chain if reader.at < text.len() => {}
            // At the end of the piece, an arrow may yet follow.
            _ => {
                events.go_back_to(mark);
                return Some(start);
            }
        }
    }
    Some(skip_between(text, reader.at))
}

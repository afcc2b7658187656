//! What the worker does for this module: it passes texts on to the page.

use std::io::{self, Write};

#[cfg(target_family = "wasm")]
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    // They only read the bytes, and before they return.
    safe fn attach(content: *const u8, length: usize);
    safe fn reply(text: *const u8, length: usize);
    safe fn progress(text: *const u8, length: usize);
}

// The workspace is also checked for machines that have no page.
#[cfg(not(target_family = "wasm"))]
use {nowhere as attach, nowhere as progress, nowhere as reply};
#[cfg(not(target_family = "wasm"))]
fn nowhere(_: *const u8, _: usize) {}

/// The `file` of the next reply, which may be too large to be worth holding here or spelling in JSON.
pub struct Attachment;

impl Write for Attachment {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        attach(piece.as_ptr(), piece.len());
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn send_reply(json: &str) {
    reply(json.as_ptr(), json.len());
}

/// Options whose work shows its progress. The page stops it by ending the worker.
pub fn watched() -> psq::Options {
    let mut options = psq::Options::default();
    options.monitor = psq::Monitor::polling(|now| {
        let figures = [
            (now.steps, "steps"),
            (now.nodes, "nodes"),
            (now.edges, "edges"),
            (now.states, "states"),
        ];
        let told = figures.iter().filter(|(count, _)| *count > 0);
        let text = told
            .map(|&(count, noun)| format!("{} {noun}", grouped(count)))
            .collect::<Vec<_>>()
            .join(", ");
        progress(text.as_ptr(), text.len());
        true
    });
    options
}

/// `12,000`.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

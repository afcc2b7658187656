//! The language server: the checker and the formatter, for editors.

mod analysis;
mod completion;
mod diagnostics;
mod file;
mod folders;
mod hover;
mod lines;
mod navigate;
mod outline;
mod rename;
mod server;
mod workspace;

#[cfg(test)]
mod tests;

use std::io::{self, ErrorKind};
use std::sync::mpsc;

use lsp_server::Message;

pub use folders::scripts_below;
use server::Server;

/// Serves on standard input and output. True if the client asked for a shutdown before it left.
/// Deeply nested scripts need the large stack that every command runs on.
pub fn serve() -> io::Result<bool> {
    let (sender, inbox) = mpsc::channel();
    // The crate's own transport gives up at the first message that it cannot read.
    std::thread::spawn(move || {
        while let Some(message) = Message::read(&mut io::stdin().lock()).transpose() {
            let is_over =
                message.as_ref().is_err_and(|error| error.kind() != ErrorKind::InvalidData);
            if is_over || sender.send(message).is_err() {
                break;
            }
        }
    });
    let (mut server, mut out) = (Server::default(), io::stdout().lock());
    loop {
        // Checking waits for a pause, so that a burst of keystrokes costs one check.
        let message = match inbox.try_recv() {
            Ok(message) => message,
            Err(_) => {
                server.publish().iter().try_for_each(|message| message.write(&mut out))?;
                let Ok(message) = inbox.recv() else { break };
                message
            }
        };
        let replies = match message {
            Ok(Message::Notification(notice)) if notice.method == "exit" => break,
            Ok(message) => server.handle(message),
            Err(error) => vec![server::log(format!("skipped a message: {error}"))],
        };
        replies.iter().try_for_each(|reply| reply.write(&mut out))?;
    }
    Ok(server.is_shut_down())
}

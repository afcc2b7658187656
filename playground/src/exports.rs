//! What the worker calls. Only bytes cross, so that building needs no tool to generate bindings.

use std::cell::RefCell;

use serde_json::json;

use crate::page::send_reply;
use crate::server::Server;

thread_local! {
    static INPUT: RefCell<Vec<u8>> = RefCell::default();
    static SERVER: RefCell<Server> = RefCell::default();
}

/// Makes room for a request, and says where to write it: any file's content, and then the JSON.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        *input = vec![0; length];
        input.as_mut_ptr()
    })
}

/// Answers the request that was written there, whose JSON begins at `start`.
#[unsafe(no_mangle)]
extern "C" fn serve(start: usize) {
    let mut payload = INPUT.take();
    let request = serde_json::from_slice(&payload.split_off(start));
    let answer = SERVER.with_borrow_mut(|server| server.answer(request?, payload));
    let reply = match answer {
        Ok(answer) => json!({ "answer": answer }),
        Err(error) => json!({ "refused": error.to_string() }),
    };
    send_reply(&reply.to_string());
}

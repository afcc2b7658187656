//! One step from several parts: `all`, `each` and `~`.
//!
//! The glued rule is never built. Each part is *recorded* as a few edits to host items, computed on the
//! graph before the step. A *ledger* gathers the edits by item, which is where parts agree or conflict,
//! and takes no more room for a billion matches than for what they do. When all are in, it is *settled*
//! into classes of merged items, and only then *committed*.

mod commit;
mod edits;
mod gluer;
mod ledger;
mod record;
mod settle;
mod sweep;
mod track;
mod update;

pub use gluer::Gluer;

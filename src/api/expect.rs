//! A script's `expect`s.

use super::error::Error;
use super::error::Stop;
use super::options::Options;
use super::place::Place;
use super::script::Script;
use crate::check::Expect;
use crate::limits::with_room;
use crate::session::{Exploring, check_expect, room_for_copies};

/// An `expect` of a script.
#[derive(Clone, Copy)]
pub struct Expectation<'a> {
    script: &'a Script,
    expect: &'a Expect,
}

impl Script {
    /// Its own `expect`s, in order.
    pub fn expectations(&self) -> impl ExactSizeIterator<Item = Expectation<'_>> {
        self.checked().expects.iter().map(|expect| Expectation { script: self, expect })
    }
}

impl Expectation<'_> {
    /// Where it is written.
    pub fn place(&self) -> Place {
        Place(self.expect.place.clone())
    }

    /// Runs it. The error is the report of `psq test`.
    pub fn check(&self, options: &Options) -> Result<(), Error> {
        let monitor = options.monitor.engine();
        if let Err(reason) = room_for_copies(&self.expect.host.graph, 1) {
            return Err(self.script.stopped(
                &reason,
                0,
                &self.expect.host.graph,
                options.settings(),
            ));
        }
        let failure = with_room(|| {
            let watch = &mut |progress| options.monitor.publish_explored(progress);
            let exploring = Exploring { max_states: options.max_states, watch };
            check_expect(self.expect, self.script.checked(), options.settings(), exploring, monitor)
        });
        match failure {
            None => Ok(()),
            Some(problem) if monitor.should_stop() => {
                Err(Error::stopped(Stop::of(&monitor.stop_reason()), problem))
            }
            Some(problem) => Err(Error::of([problem])),
        }
    }
}

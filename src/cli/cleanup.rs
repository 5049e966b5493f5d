//! Undoes unfinished work when the process is interrupted.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

type Actions = BTreeMap<u64, Box<dyn FnOnce() + Send>>;

static ACTIONS: Mutex<Actions> = Mutex::new(BTreeMap::new());

/// The exit status that shells give a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Keeps an action ready. Dropping it withdraws the action without running it.
#[must_use]
pub(super) struct OnInterrupt(u64);

fn actions() -> MutexGuard<'static, Actions> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Where no handler can be set, the signal ends the process as usual.
        let _ = ctrlc::set_handler(|| {
            // The lock is held until the exit, so nothing new is begun meanwhile.
            let mut actions = ACTIONS.lock().unwrap_or_else(PoisonError::into_inner);
            std::mem::take(&mut *actions)
                .into_values()
                .rev()
                .for_each(|action| action());
            super::report::tell("interrupted\n");
            std::process::exit(INTERRUPTED);
        });
    });
    ACTIONS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts something and registers how to undo it, with no moment between for a signal to fall in.
/// The undoing runs on Ctrl-C, SIGTERM or SIGHUP, latest first, and then the process exits.
pub(super) fn undoable<T, E, U: FnOnce() + Send + 'static>(
    start: impl FnOnce() -> Result<(T, U), E>,
) -> Result<(T, OnInterrupt), E> {
    let mut actions = actions();
    let (started, undo) = start()?;
    let key = actions.last_key_value().map_or(0, |(key, _)| key + 1);
    actions.insert(key, Box::new(undo));
    Ok((started, OnInterrupt(key)))
}

impl Drop for OnInterrupt {
    fn drop(&mut self) {
        actions().remove(&self.0);
    }
}

//! Runs jobs on several threads and takes their results in order, with a bound on those in hand.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread;

use super::{Result, Stop};

enum Event<J, R> {
    Job(J),
    NoMoreJobs,
    Done(u64, R),
    Panicked(Box<dyn std::any::Any + Send>),
}

/// How many jobs may be waiting, under way, or done and not yet taken.
pub(super) fn in_hand(threads: usize) -> usize {
    (8 * threads).clamp(16, 96).max(3 * threads)
}

/// Calls `work` on each job and `take` on each result, in the order of the jobs. `stop` is set when
/// `take` fails or returns `false`, so that long jobs can give up. One thread means this one alone.
pub(super) fn map<J: Send + 'static, R: Send + 'static>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send + 'static,
    stop: &AtomicBool,
    work: impl Fn(J) -> R + Sync,
    mut take: impl FnMut(R) -> Result<bool>,
) -> Result<()> {
    if threads == 1 {
        for job in jobs {
            if !take(work(job))? {
                break;
            }
        }
        return Ok(());
    }
    let no_thread = |cause| {
        Stop::with_help(
            format!("cannot start a thread: {cause}"),
            "try a lower `--jobs`",
        )
    };
    let (events, inbox) = mpsc::channel();
    // Each job holds a place in this queue from before it is read until its result is taken.
    let (occupy, places) = mpsc::sync_channel(in_hand(threads));
    // The reader is never joined, since it may be waiting on an input that will not end.
    let reports = events.clone();
    let read = move || {
        let all = jobs.map(Event::Job).chain([Event::NoMoreJobs]);
        let sent = catch_unwind(AssertUnwindSafe(|| {
            all.into_iter()
                .all(|event| occupy.send(()).is_ok() && reports.send(event).is_ok())
        }));
        sent.map_err(|panic| reports.send(Event::Panicked(panic)))
            .is_ok()
    };
    thread::Builder::new().spawn(read).map_err(no_thread)?;

    let (assign, queue) = mpsc::channel::<(u64, J)>();
    let queue = Mutex::new(queue);
    let next_job = || {
        queue
            .lock()
            .ok()?
            .recv()
            .ok()
            .filter(|_| !stop.load(Ordering::Relaxed))
    };
    thread::scope(|scope| {
        let assign = assign;
        for _ in 0..threads {
            let (events, next_job, work) = (events.clone(), &next_job, &work);
            let serve = move || {
                while let Some((number, job)) = next_job() {
                    let result = catch_unwind(AssertUnwindSafe(|| work(job)));
                    let _ =
                        events
                            .send(result.map_or_else(Event::Panicked, |result| {
                                Event::Done(number, result)
                            }));
                }
            };
            thread::Builder::new()
                .spawn_scoped(scope, serve)
                .map_err(no_thread)?;
        }
        let (mut waiting, mut assigned, mut taken, mut ended) = (BTreeMap::new(), 0, 0, false);
        while !(ended && taken == assigned) {
            match inbox.recv() {
                Ok(Event::Job(job)) => {
                    let _ = assign.send((assigned, job));
                    assigned += 1;
                }
                Ok(Event::Done(number, result)) => drop(waiting.insert(number, result)),
                Ok(Event::Panicked(panic)) => resume_unwind(panic),
                Ok(Event::NoMoreJobs) | Err(_) => ended = true,
            }
            while let Some(result) = waiting.remove(&taken) {
                taken += 1;
                let _ = places.try_recv();
                let more = take(result);
                if !matches!(more, Ok(true)) {
                    stop.store(true, Ordering::Relaxed);
                    return more.map(drop);
                }
            }
        }
        Ok(())
    })
}

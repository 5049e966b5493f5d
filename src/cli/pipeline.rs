//! The pipeline that every command uses: read, do a step in parallel, then write in order.
//!
//! The reading thread only cuts batches. Workers parse them, run the command's step and encode the
//! results, and the calling thread takes those in input order. Batches start at one puzzle and grow
//! while they are quick, so that slow puzzles spread over the cores and fast ones cost little.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::input::{Inputs, Reading};
use super::output::{Output, Target};
use super::progress::Progress;
use super::report::{self, Diagnostic};
use super::{Common, Exit, Result, ordered};
use crate::format::{Batch, Collector, Feature, Features, Format, ReadError};
use crate::puzzle::Record;
use crate::puzzle::words::{counted, thousands};

const BATCH_TIME: Duration = Duration::from_millis(4);
/// The puzzles in all the batches that are in hand, at the most. Handing a batch from thread to thread
/// costs as much as verifying a hundred easy classics, so batches are as large as this allows.
const MOST_IN_HAND: usize = 1 << 17;

/// Where the records of a run come from.
pub(super) enum Feed {
    Inputs(Reading),
    /// Records that the workers make, one for each number.
    Made(Range<u64>, Arc<dyn Fn(u64) -> Record + Send + Sync>),
    Records(Box<dyn Iterator<Item = Record> + Send>),
}

impl From<Inputs> for Feed {
    fn from(inputs: Inputs) -> Feed {
        Feed::Inputs(inputs.read())
    }
}

enum Job {
    Read(Batch),
    Make(Range<u64>, Arc<dyn Fn(u64) -> Record + Send + Sync>),
}

impl Feed {
    /// The next job, and the share of all the work that is done with it.
    fn next_job(&mut self, want: usize) -> Option<(Job, Option<f64>)> {
        match self {
            Feed::Inputs(reading) => {
                Some((Job::Read(reading.next_batch(want)?), reading.share_done()))
            }
            Feed::Made(numbers, make) => {
                let some =
                    numbers.start..numbers.end.min(numbers.start.saturating_add(want as u64));
                numbers.start = some.end;
                let share = numbers.start as f64 / numbers.end as f64;
                (!some.is_empty()).then(|| (Job::Make(some, make.clone()), Some(share)))
            }
            Feed::Records(records) => {
                let items: Vec<_> = records
                    .take(want)
                    .map(|record| crate::format::Item::Record(Box::new(record)))
                    .collect();
                (!items.is_empty()).then(|| (Job::Read(items.into()), None))
            }
        }
    }
}

/// What a step can do about its record, besides changing it.
pub(super) struct Handling<'a> {
    /// Where the step appends the record's bytes when the target is [`Target::Own`].
    pub(super) bytes: &'a mut Vec<u8>,
    messages: &'a mut String,
    omitted: bool,
    failed: bool,
}

impl Handling<'_> {
    /// Leaves the record out of the output.
    pub(super) fn omit(&mut self) {
        self.omitted = true;
    }

    /// Makes the exit status 1. The record is still written unless it is omitted.
    pub(super) fn fail(&mut self) {
        self.failed = true;
    }

    /// Has text, with its line ends, printed on standard error in input order.
    pub(super) fn tell(&mut self, text: &str) {
        self.messages.push_str(text);
    }
}

/// What becomes of a record, decided in input order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// It goes to the output, unless its step omitted it.
    Keep,

    Drop,
    /// It is kept, and the run ends with it.
    Last,
}

/// A record after its step. Its bytes and its id end where the next record's start.
struct Stepped<T> {
    value: T,
    bytes_end: usize,
    id_end: usize,
    messages_end: usize,
    fate: Fate,
    failed: bool,
}

#[derive(Clone, Copy)]
enum Fate {
    Omitted,
    Encoded {
        dropped: Features,
    },
    /// The format cannot hold it. Its bytes are the message that says so.
    Refused,
}

/// A batch after its steps.
struct Worked<T> {
    /// `None` stands for something unreadable, so that it is counted in its place.
    records: Vec<Option<Stepped<T>>>,
    bytes: Vec<u8>,
    ids: String,
    messages: String,
    share_done: Option<f64>,
}

struct Worker<'a, T, S> {
    worked: Worked<T>,
    step: &'a S,
    target: Target,
    needs_ids: bool,
    quiet: bool,
    stop: &'a AtomicBool,
}

impl<T, S: Fn(&mut Record, &mut Handling) -> T> Collector for Worker<'_, T, S> {
    fn record(&mut self, record: &mut Record) {
        if self.stop.load(Relaxed) {
            return;
        }
        let Worked {
            records,
            bytes,
            ids,
            messages,
            ..
        } = &mut self.worked;
        let mut handling = Handling {
            bytes,
            messages,
            omitted: false,
            failed: false,
        };
        let value = (self.step)(record, &mut handling);
        let Handling {
            omitted, failed, ..
        } = handling;
        let encoded = match self.target {
            _ if omitted => None,
            Target::Nothing => None,
            Target::Own(_) => Some(Ok(Features::NONE)),
            Target::Readable => Some(
                Format::READABLE
                    .encode(record, bytes)
                    .map(|_| Features::NONE),
            ),
            Target::Format(format) => Some(format.encode(record, bytes)),
        };
        let fate = match encoded {
            None => Fate::Omitted,
            Some(Ok(dropped)) => Fate::Encoded { dropped },
            Some(Err(cause)) => {
                let message = format!("{} was not written: {cause}", record.id);
                let help = "`cagewright formats` shows what each format holds";
                bytes.extend(
                    Diagnostic::error(&message)
                        .code("cannot-hold")
                        .about(record)
                        .help(help)
                        .render()
                        .bytes(),
                );
                Fate::Refused
            }
        };
        if self.needs_ids {
            ids.push_str(&record.id);
        }
        let (bytes_end, id_end, messages_end) = (bytes.len(), ids.len(), messages.len());
        records.push(Some(Stepped {
            value,
            bytes_end,
            id_end,
            messages_end,
            fate,
            failed,
        }));
    }

    fn error(&mut self, error: ReadError) {
        self.worked.messages.push_str(&report::read_error(&error));
        self.worked.records.push(None);
    }

    fn note(&mut self, note: String) {
        if !self.quiet {
            self.worked
                .messages
                .push_str(&Diagnostic::warning(&note).render());
        }
    }
}

/// What a run came to.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    /// Records that went through the step.
    pub(super) records: u64,
    /// Records written.
    pub(super) written: u64,
    /// Records that their step marked as failed.
    pub(super) failed: u64,
    /// Puzzles and whole inputs that could not be read.
    pub(super) unreadable: u64,
    /// Records that the output's format cannot hold.
    pub(super) refused: u64,
    dropped: Features,
}

impl Tally {
    /// Prints the closing summary, which is the command's own words and then whatever could not be
    /// read or written, and gives the exit status.
    pub(super) fn close(&self, summary: &str) -> Exit {
        let troubles = [
            (self.unreadable, "unreadable"),
            (self.refused, "could not be written"),
        ];
        let troubles = troubles.iter().filter(|(count, _)| *count > 0);
        let troubles: String = troubles
            .map(|(count, what)| format!("; {} {what}", thousands(*count)))
            .collect();
        report::tell(&format!("{summary}{troubles}\n"));
        self.exit()
    }

    pub(super) fn exit(&self) -> Exit {
        if self.failed + self.unreadable + self.refused == 0 {
            Exit::Success
        } else {
            Exit::SomeFailed
        }
    }

    /// `12 puzzles`, for the records that went through the step.
    pub(super) fn puzzles(&self) -> String {
        counted(self.records, "puzzle")
    }

    /// Decides about each record of a batch and writes it. Returns whether the run goes on.
    fn take<T>(
        &mut self,
        worked: Worked<T>,
        output: &mut Output,
        progress: &Progress,
        route: &mut impl FnMut(T) -> Route,
    ) -> Result<bool> {
        let (mut bytes_start, mut id_start, mut told) = (0, 0, 0);
        for record in worked.records {
            let Some(record) = record else {
                self.unreadable += 1;
                continue;
            };
            self.records += 1;
            self.failed += u64::from(record.failed);
            if record.messages_end > told {
                // On a terminal, a message must come after the records before it.
                if output.on_terminal {
                    output.flush()?;
                }
                progress.tell(&worked.messages[told..record.messages_end]);
            }
            let (bytes, id) = (
                &worked.bytes[bytes_start..record.bytes_end],
                &worked.ids[id_start..record.id_end],
            );
            (bytes_start, id_start, told) = (record.bytes_end, record.id_end, record.messages_end);
            let route = route(record.value);
            match record.fate {
                _ if route == Route::Drop => {}
                Fate::Omitted => {}
                Fate::Encoded { dropped } => {
                    output.add(id, bytes)?;
                    self.written += 1;
                    self.dropped = self.dropped.with(dropped);
                }
                Fate::Refused => {
                    progress.tell(&String::from_utf8_lossy(bytes));
                    self.refused += 1;
                }
            }
            if route == Route::Last {
                return Ok(false);
            }
        }
        output.flush()?;
        if worked.messages.len() > told {
            progress.tell(&worked.messages[told..]);
        }
        Ok(true)
    }
}

/// Runs `step` on every record in parallel and `route` on what it returns in input order, writes
/// the records that are kept, and finishes the output.
pub(super) fn run<T: Send + 'static>(
    common: &Common,
    feed: impl Into<Feed>,
    mut output: Output,
    step: impl Fn(&mut Record, &mut Handling) -> T + Sync,
    mut route: impl FnMut(T) -> Route,
) -> Result<Tally> {
    let (target, needs_ids) = (output.target, output.needs_ids());
    let (want, stop) = (Arc::new(AtomicUsize::new(1)), AtomicBool::new(false));
    let (mut feed, wanted) = (feed.into(), want.clone());
    let jobs = std::iter::from_fn(move || feed.next_job(wanted.load(Relaxed)));

    let largest_batch = MOST_IN_HAND / ordered::in_hand(common.jobs());
    let work = |(job, share_done)| {
        let (began, records) = (Instant::now(), Vec::with_capacity(want.load(Relaxed)));
        let worked = Worked {
            records,
            bytes: Vec::new(),
            ids: String::new(),
            messages: String::new(),
            share_done,
        };
        let mut worker = Worker {
            worked,
            step: &step,
            target,
            needs_ids,
            quiet: common.quiet,
            stop: &stop,
        };
        match job {
            Job::Read(batch) => batch.parse(&mut worker),
            Job::Make(numbers, make) => {
                numbers
                    .take_while(|_| !stop.load(Relaxed))
                    .for_each(|number| worker.record(&mut make(number)));
            }
        }
        let count = worker.worked.records.len();
        let affordable = count as f64 * BATCH_TIME.div_duration_f64(began.elapsed());
        want.store(
            (affordable as usize).min(4 * count).clamp(1, largest_batch),
            Relaxed,
        );
        worker.worked
    };

    let mut tally = Tally::default();
    let mut progress = Progress::new(!common.quiet && !output.on_terminal);
    ordered::map(common.jobs(), jobs, &stop, work, |worked| {
        let share_done = worked.share_done.filter(|&share| share > 0.0);
        let more = tally.take(worked, &mut output, &progress, &mut route)?;
        progress.show(
            tally.records,
            share_done.map(|share| (tally.records as f64 / share) as u64),
        );
        Ok(more)
    })?;
    drop(progress);

    output.refuse_loss(tally.unreadable + tally.refused)?;
    // When nothing at all came through, a file that is already there is worth more than an empty one.
    if tally.written > 0 || tally.unreadable + tally.refused == 0 {
        output.finish()?;
    }
    if let (Target::Format(format), false) = (target, common.quiet) {
        warn_of_dropped(format, tally.dropped);
    }
    Ok(tally)
}

/// Says once which notes a format had no place for.
pub(super) fn warn_of_dropped(format: Format, dropped: Features) {
    if dropped != Features::NONE {
        let message = format!(
            "`{format}` has no place for these, so they were dropped: {}",
            dropped.names(&Feature::NOTES)
        );
        report::tell(&Diagnostic::warning(&message).render());
    }
}

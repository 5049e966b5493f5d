//! Saves each puzzle as it arrives, and knows what earlier runs saved.
//!
//! A file of JSON Lines is appended to, and a folder gets a file a puzzle. Any other file cannot be
//! appended to, so its puzzles wait in the journal and it is rewritten whole when the run ends. The
//! journal is a hidden file beside the output. It also holds the lock, and what an unfinished run has
//! learnt, such as which ids are missing.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::journal::Journal;
use crate::cli::destination::{TEMPORARY_PREFIX, write_file};
use crate::cli::input::Inputs;
use crate::cli::output::{Output, OutputArgs, Target};
use crate::cli::{Result, Stop};
use crate::format::{
    Features, Format, ReadOptions, WriteError, Writer, safe_file_stem, uncompressed_name,
};
use crate::puzzle::Record;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Entry {
    Record(Box<Record>),
    Fact(String, Value),
    /// The run reached its end, and the records before this are in the output.
    Finished,
}

enum Place {
    /// Standard output or a device, which cannot be read back.
    Stream(Output),
    Lines(Journal),
    Folder(PathBuf),
    Rewritten(PathBuf),
}

pub(super) struct Store {
    place: Place,
    format: Format,
    journal: Option<Journal>,
    /// The ids of the puzzles that are held. For a folder, the names of their files.
    held: HashSet<String>,
    facts: HashMap<String, Value>,
}

impl Store {
    pub(super) fn open(args: &OutputArgs) -> Result<Store> {
        let target = args.target(&[])?;
        let format = if let Target::Format(format) = target {
            format
        } else {
            Format::READABLE
        };
        let (mut held, mut facts) = (HashSet::new(), HashMap::new());
        let Some(path) = args
            .path()
            .filter(|path| !crate::cli::destination::is_device(path))
        else {
            return Ok(Store {
                place: Place::Stream(args.open(target, &Inputs::default())?),
                format,
                journal: None,
                held,
                facts,
            });
        };
        let failed = |cause| Stop::writing(path.display(), cause);
        let (real, existed) = (
            fs::canonicalize(path).unwrap_or_else(|_| path.into()),
            path.exists(),
        );
        let name = format!(".{}.fetch", real.file_name().unwrap_or_default().display());
        let journal_path = if args.is_folder() {
            real.join(".fetch")
        } else {
            real.with_file_name(name)
        };
        fs::create_dir_all(journal_path.parent().unwrap_or(path)).map_err(failed)?;

        let mut finished = false;
        let mut journal = Journal::open(&journal_path, path, |line| {
            let Ok(entry) = serde_json::from_slice(line) else {
                return false;
            };
            finished = matches!(entry, Entry::Finished);
            match entry {
                Entry::Record(record) => drop(held.insert(record.id)),
                Entry::Fact(key, fact) => drop(facts.insert(key, fact)),
                Entry::Finished => facts.clear(),
            }
            true
        })?;
        let is_lines = format == Format::JSONL
            && Some(uncompressed_name(path).as_os_str()) == path.file_name();
        if !existed && (finished || is_lines) {
            // The output has been removed, so the user wants a fresh start.
            journal.clear().map_err(failed)?;
            (held, facts) = Default::default();
        }
        let place = Store::take_stock(args.is_folder(), is_lines, format, path, &mut held)
            .inspect_err(|_| {
                if journal.is_empty() {
                    let _ = fs::remove_file(&journal.path);
                }
            })?;
        Ok(Store {
            place,
            format,
            journal: Some(journal),
            held,
            facts,
        })
    }

    /// Finds out what the output holds already.
    fn take_stock(
        is_folder: bool,
        is_lines: bool,
        format: Format,
        path: &Path,
        held: &mut HashSet<String>,
    ) -> Result<Place> {
        if is_folder {
            for entry in fs::read_dir(path)
                .map_err(|cause| Stop::writing(path.display(), cause))?
                .flatten()
            {
                let name = entry.file_name().to_string_lossy().into_owned();
                if name.starts_with(TEMPORARY_PREFIX) {
                    // A run that was killed left this half written.
                    let _ = fs::remove_file(entry.path());
                }
                held.extend(
                    name.strip_suffix(&format!(".{}", format.extension()))
                        .map(str::to_owned),
                );
            }
            Ok(Place::Folder(path.into()))
        } else if is_lines {
            let accept = |line: &[u8]| {
                serde_json::from_slice::<Record>(line)
                    .map(|record| held.insert(record.id))
                    .is_ok()
            };
            Ok(Place::Lines(Journal::open(path, path, accept)?))
        } else {
            each_existing(path, |record| {
                held.insert(record.id);
                Ok(())
            })?;
            Ok(Place::Rewritten(path.into()))
        }
    }

    fn key(&self, id: &str) -> String {
        match self.place {
            Place::Folder(_) => safe_file_stem(&self.format.file_stem(id)),
            _ => id.to_owned(),
        }
    }

    pub(super) fn has(&self, id: &str) -> bool {
        self.held.contains(&self.key(id))
    }

    pub(super) fn count(&self, prefix: &str) -> u64 {
        self.held.iter().filter(|id| id.starts_with(prefix)).count() as u64
    }

    /// Whether the format keeps a record's `check`.
    pub(super) fn keeps_everything(&self) -> bool {
        self.format.holds() == Features::ALL && self.format != Format::READABLE
    }

    pub(super) fn is_on_terminal(&self) -> bool {
        matches!(&self.place, Place::Stream(output) if output.on_terminal)
    }

    pub(super) fn can_resume(&self) -> bool {
        self.journal.is_some()
    }

    /// Saves a puzzle. The inner error is the format's refusal of it.
    pub(super) fn add(&mut self, record: Record) -> Result<Result<(), WriteError>> {
        let (key, mut piece) = (self.key(&record.id), Vec::new());
        if let Err(refusal) = self.format.encode(&record, &mut piece) {
            return Ok(Err(refusal));
        }
        match &mut self.place {
            Place::Stream(output) => output
                .add(&record.id, &piece)
                .and_then(|()| output.flush())?,
            Place::Lines(lines) => lines.append(&piece)?,
            Place::Folder(folder) => {
                let path = folder.join(format!("{key}.{}", self.format.extension()));
                let bytes = Writer::new(Vec::new(), self.format)
                    .and_then(|mut writer| writer.write(&record).and_then(|()| writer.finish()));
                write_file(&path, &bytes.map_err(Stop::new)?)
                    .map_err(|cause| Stop::writing(path.display(), cause))?;
            }
            Place::Rewritten(_) if self.format.holds_one() && !self.held.is_empty() => {
                return Err(crate::cli::output::only_one());
            }
            Place::Rewritten(_) => self.log(&Entry::Record(Box::new(record)))?,
        }
        self.held.insert(key);
        Ok(Ok(()))
    }

    fn log(&mut self, entry: &Entry) -> Result<()> {
        let Some(journal) = &mut self.journal else {
            return Ok(());
        };
        journal.append((serde_json::to_string(entry).map_err(Stop::new)? + "\n").as_bytes())
    }

    pub(super) fn remember(&mut self, key: &str, fact: Value) -> Result<()> {
        self.log(&Entry::Fact(key.to_owned(), fact))
    }

    pub(super) fn recall(&self, key: &str) -> Option<Value> {
        self.facts.get(key).cloned()
    }

    /// Ends the output. `complete` says that no later run needs to know what this one learnt.
    pub(super) fn finish(mut self, complete: bool) -> Result<()> {
        // A format with no place for ids needs its journal, to tell a later run what it holds.
        let mut keeps_journal = false;
        if let (Place::Rewritten(path), Some(journal)) = (&self.place, &self.journal)
            && !self.held.is_empty()
        {
            rewrite(path, self.format, &journal.path)?;
            keeps_journal = !self.keeps_everything();
        }
        if complete && keeps_journal {
            self.log(&Entry::Finished)?;
        } else if let Some(journal) = self
            .journal
            .as_ref()
            .filter(|journal| complete || journal.is_empty())
        {
            let _ = fs::remove_file(&journal.path);
        }
        match self.place {
            Place::Stream(output) => output.finish(),
            Place::Lines(lines) if lines.is_empty() && !complete => {
                let _ = fs::remove_file(&lines.path);
                Ok(())
            }
            Place::Lines(_) | Place::Folder(_) | Place::Rewritten(_) => Ok(()),
        }
    }
}

/// Visits the puzzles of an output, which must all be readable, or rewriting it would lose some.
fn each_existing(path: &Path, mut visit: impl FnMut(Record) -> Result<()>) -> Result<()> {
    if !fs::metadata(path).is_ok_and(|metadata| metadata.len() > 0) {
        return Ok(());
    }
    let unreadable = |cause| {
        Stop::with_help(
            format!("nothing was added to the output, since it cannot be read: {cause}"),
            "write to another file",
        )
    };
    let stream = fs::File::open(path).map_err(|cause| Stop::writing(path.display(), cause))?;
    let mut records = ReadOptions::new()
        .stream(&path.to_string_lossy(), stream)
        .map_err(unreadable)?;
    records.try_for_each(|record| visit(record.map_err(unreadable)?))
}

/// Writes the output again, with the journal's puzzles that it does not have yet.
fn rewrite(path: &Path, format: Format, journal: &Path) -> Result<()> {
    let args = OutputArgs {
        output: Some(path.into()),
        ..OutputArgs::default()
    };
    let (mut output, mut piece) = (
        args.open(Target::Format(format), &Inputs::default())?,
        Vec::new(),
    );
    let mut write = |record: &Record| {
        piece.clear();
        format
            .encode(record, &mut piece)
            .map_err(Stop::new)
            .and_then(|_| output.add(&record.id, &piece))
    };
    let (hasher, mut written) = (RandomState::new(), HashMap::<u64, u64>::new());
    let identity = |record: &Record| {
        let givens = record
            .draft
            .givens
            .as_ref()
            .filter(|givens| !givens.is_blank());
        hasher.hash_one((
            (format.holds() == Features::ALL).then_some(&record.id),
            givens,
            &record.draft.cages,
        ))
    };
    each_existing(path, |record| {
        *written.entry(identity(&record)).or_default() += 1;
        write(&record)
    })?;
    let failed = |cause| Stop::writing(path.display(), cause);
    for line in BufReader::new(fs::File::open(journal).map_err(failed)?).lines() {
        let Ok(Entry::Record(record)) = serde_json::from_str(&line.map_err(failed)?) else {
            continue;
        };
        match written.get_mut(&identity(&record)) {
            Some(copies @ 1..) => *copies -= 1,
            _ => write(&record)?,
        }
    }
    output.finish()
}

//! The inputs of a command: files, folders, links, puzzle strings and standard input.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use walkdir::WalkDir;

use super::{Result, Stop};
use crate::format::{
    Batch, Batches, Format, Input, Item, ReadError, ReadOptions, uncompressed_name,
};

#[derive(clap::Args, Clone, Debug)]
pub(super) struct InputArgs {
    /// Files, folders, puzzle links or puzzle strings; `-` or none for standard input
    #[arg(value_name = "INPUT", value_hint = clap::ValueHint::AnyPath)]
    pub(super) inputs: Vec<OsString>,
    /// The format of the inputs, as `cagewright formats` lists it [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = readable_format(), ignore_case = true)]
    #[arg(hide_possible_values = true, help_heading = "Input")]
    pub(super) from: Option<Format>,
    /// Let typed cages leave cells uncovered, lack a sum or be disconnected
    #[arg(long, help_heading = "Input")]
    pub(super) freeform: bool,
}

fn readable_format() -> impl TypedValueParser<Value = Format> {
    let names = Format::all()
        .filter(|format| format.can_read())
        .map(Format::name);
    PossibleValuesParser::new(names).try_map(|name| Format::named(&name).ok_or("no such format"))
}

#[derive(Debug)]
enum Place {
    Stdin,
    /// A link or a puzzle on the command line, and what to call it.
    Text {
        name: String,
        text: String,
    },
    File {
        path: PathBuf,
        bytes: u64,
        in_folder: bool,
    },
    Unreadable(ReadError),
}

/// A file, whichever of its names it is reached by.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

impl FileId {
    /// The identity of a regular file that exists.
    pub(super) fn of(path: &Path) -> Option<FileId> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        #[cfg(unix)]
        return Some(FileId((
            std::os::unix::fs::MetadataExt::dev(&metadata),
            std::os::unix::fs::MetadataExt::ino(&metadata),
        )));
        #[cfg(not(unix))]
        return metadata
            .is_file()
            .then(|| fs::canonicalize(path).ok().map(FileId))?;
    }
}

/// The inputs of a command, found but not yet read. The default is none at all.
#[derive(Debug, Default)]
pub(super) struct Inputs {
    places: Vec<Place>,
    options: ReadOptions,
    /// The files that an output must not replace.
    pub(super) files: Arc<HashSet<FileId>>,
}

impl InputArgs {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions::new().format(self.from).freeform(self.freeform)
    }

    /// Finds the inputs. Folders are listed now, so what the command writes is never read back.
    pub(super) fn open(&self) -> Result<Inputs> {
        if self.inputs.is_empty() && io::stdin().is_terminal() {
            let help = "name a file, a folder, a link or a puzzle; or `-` to type one and end it with Ctrl-D";
            return Err(Stop::with_help("no input was given", help));
        }
        let mut places = Vec::new();
        for (index, argument) in self.inputs.iter().enumerate() {
            let (path, text) = (Path::new(argument), argument.to_string_lossy());
            match fs::metadata(path) {
                _ if argument == "-" => places.push(Place::Stdin),
                Ok(metadata) if metadata.is_dir() => list_folder(path, &mut places),
                Ok(metadata) => places.push(Place::File {
                    path: path.into(),
                    bytes: metadata.len(),
                    in_folder: false,
                }),
                Err(_) if is_puzzle_text(&text) => {
                    let name = if self.inputs.len() == 1 {
                        "puzzle".into()
                    } else {
                        format!("puzzle-{}", index + 1)
                    };
                    places.push(Place::Text {
                        name,
                        text: text.into_owned(),
                    });
                }
                Err(cause) if self.inputs.len() == 1 => {
                    return Err(Stop::new(format!("cannot read {text}: {cause}")));
                }
                Err(cause) => places.push(Place::Unreadable(ReadError::io(&text, cause))),
            }
        }
        if self.inputs.is_empty() {
            places.push(Place::Stdin);
        } else if places.is_empty() {
            return Err(Stop::new(format!(
                "there is no file in {}",
                self.inputs[0].display()
            )));
        }
        let files = places.iter().filter_map(|place| match place {
            Place::File { path, .. } => FileId::of(path),
            Place::Stdin => FileId::of(Path::new("/dev/stdin")),
            Place::Text { .. } | Place::Unreadable(_) => None,
        });
        Ok(Inputs {
            files: Arc::new(files.collect()),
            places,
            options: self.options(),
        })
    }
}

/// Whether an argument that names no file is meant as a puzzle rather than as a file's name.
fn is_puzzle_text(text: &str) -> bool {
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    let named_like_file = (2..=10).contains(&extension.len())
        && extension
            .chars()
            .all(|symbol| symbol.is_ascii_lowercase() || symbol.is_ascii_digit())
        && extension.starts_with(char::is_lowercase);
    let cells = text
        .chars()
        .filter(|symbol| symbol.is_ascii_digit() || ".-_*".contains(*symbol))
        .count();
    text.contains("://")
        || text.contains(['\n', '~', '<', '{'])
        || (!named_like_file
            && text.len() >= 14
            && (2 * cells > text.len() || crate::format::read_str(text).is_ok()))
}

/// Adds the files under a folder, in name order. Hidden ones are passed over.
fn list_folder(folder: &Path, places: &mut Vec<Place>) {
    let walk = WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter();
    for entry in walk.filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    }) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let bytes = entry.metadata().map_or(0, |metadata| metadata.len());
                places.push(Place::File {
                    path: entry.into_path(),
                    bytes,
                    in_folder: true,
                });
            }
            Ok(_) => {}
            Err(cause) => {
                let name = cause
                    .path()
                    .unwrap_or(folder)
                    .to_string_lossy()
                    .into_owned();
                let cause = cause
                    .into_io_error()
                    .unwrap_or_else(|| io::Error::other("it links to a folder that it is in"));
                places.push(Place::Unreadable(ReadError::io(&name, cause)));
            }
        }
    }
}

impl Inputs {
    /// Starts to read.
    pub(super) fn read(self) -> Reading {
        let sizes = self.places.iter().map(|place| match place {
            Place::File { bytes, .. } => Some(*bytes),
            Place::Stdin => None,
            Place::Text { .. } | Place::Unreadable(_) => Some(0),
        });
        let total = sizes.sum::<Option<u64>>().filter(|&total| total > 0);
        let (places, options) = (self.places.into_iter(), self.options);
        Reading {
            places,
            options,
            current: None,
            total,
            finished: 0,
            size: 0,
            taken: Arc::default(),
        }
    }
}

/// The inputs, one after another.
pub(super) struct Reading {
    places: std::vec::IntoIter<Place>,
    options: ReadOptions,
    current: Option<Box<dyn Batches>>,
    /// Bytes in all the files, in those that are finished, in the current one, and read from it.
    total: Option<u64>,
    finished: u64,
    size: u64,
    taken: Arc<AtomicU64>,
}

struct Counted(File, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

impl Reading {
    pub(super) fn next_batch(&mut self, want: usize) -> Option<Batch> {
        loop {
            if let Some(batch) = self
                .current
                .as_mut()
                .and_then(|current| current.next_batch(want))
            {
                return Some(batch);
            }
            self.finished += std::mem::take(&mut self.size);
            self.taken.store(0, Ordering::Relaxed);
            let place = self.places.next()?;
            self.current = Some(
                self.open(place)
                    .unwrap_or_else(|item| Box::new(std::iter::once(item))),
            );
        }
    }

    /// How far the reading has come, from 0 to 1, if the size of the inputs is known.
    pub(super) fn share_done(&self) -> Option<f64> {
        let taken =
            self.taken.load(Ordering::Relaxed) as f64 * self.current.as_ref()?.share_handed_on();
        Some((self.finished as f64 + taken) / self.total? as f64)
    }

    fn open(&mut self, place: Place) -> Result<Box<dyn Batches>, Item> {
        let opened = match place {
            Place::Stdin => Input {
                name: "stdin",
                path: None,
                stream: Box::new(io::stdin()),
            }
            .open(&self.options),
            Place::Text { name, text } => Input {
                name: &name,
                path: None,
                stream: Box::new(Cursor::new(text)),
            }
            .open(&self.options),
            Place::Unreadable(error) => Err(error),
            Place::File {
                path,
                bytes,
                in_folder,
            } => {
                self.size = bytes;
                let name = path.to_string_lossy();
                let file =
                    File::open(&path).map_err(|cause| Item::Error(ReadError::io(&name, cause)))?;
                let stream = Box::new(Counted(file, self.taken.clone()));
                match (Input {
                    name: &name,
                    path: Some(&path),
                    stream,
                })
                .open(&self.options)
                {
                    Err(error)
                        if in_folder
                            && error.is_unknown_format()
                            && !is_named_like_puzzles(&path) =>
                    {
                        return Err(Item::Note(format!(
                            "{name}: passed over, since it is not a file of puzzles"
                        )));
                    }
                    opened => opened,
                }
            }
        };
        opened.map_err(Item::Error)
    }
}

fn is_named_like_puzzles(path: &Path) -> bool {
    let name = uncompressed_name(path);
    let extension = name.extension().unwrap_or_default().to_string_lossy();
    let is_readme = name
        .file_stem()
        .is_some_and(|stem| stem.eq_ignore_ascii_case("readme"));
    !is_readme
        && (extension.eq_ignore_ascii_case("txt") || Format::for_extension(&extension).is_some())
}

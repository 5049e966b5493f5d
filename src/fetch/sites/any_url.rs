//! Any address of a file or a page in a format that we read.

use std::io::Cursor;
use std::time::Duration;

use url::Url;

use super::Site;
use crate::fetch::Halt;
use crate::fetch::client::Request;
use crate::fetch::reply::Reply;
use crate::fetch::session::{Answer, Session};
use crate::format::{
    Code, Fault, Format, ReadOptions, limits, linked_puzzle, safe_file_stem, short_id,
    uncompressed_name,
};
use crate::puzzle::Record;

pub(super) static SITE: Site = Site {
    name: "url",
    about: "Any file or page in a format that cagewright reads; the word `url` may be left out",
    selection: "addresses",
    example: "https://example.org/puzzles.txt",
    probe: None,
    home: "",
    delay: Duration::from_secs(1),
    run,
};

/// The page, once it has something that may be a puzzle.
const SCRIPT: &str = "document.readyState !== 'loading' && (
    [...document.querySelectorAll('pre, textarea')].some(block => /\\d/.test(block.textContent))
    || document.querySelector('a[href*=f-puzzles], a[href*=sudokupad], a[href*=\"bd=\"], a[href*=\"?s=\"], input#editmask')
) && document.documentElement.outerHTML";

/// What a download is called while it is read, so that the ids made from that name can be told.
const UNNAMED: &str = "download";

pub(in crate::fetch) type Records = Box<dyn Iterator<Item = Result<Record, Fault>>>;

/// The puzzles in a reply, unless it has none. If its only one is refused, that is the error.
pub(in crate::fetch) fn records_in(
    body: &[u8],
    format: Option<Format>,
) -> Option<Result<Records, Fault>> {
    let fault = |error: crate::format::ReadError| match error.line() {
        Some(line) if line > 1 => Fault::new(
            error.0.fault.code,
            format!("line {line}: {}", error.message()),
        ),
        _ => error.0.fault,
    };
    let first = ReadOptions::new()
        .format(format)
        .stream(UNNAMED, Cursor::new(body.to_vec()))
        .map(|mut reader| (reader.next(), reader.peekable()));
    let failed = match first {
        Ok((first, mut rest)) => match first? {
            Err(error) if rest.peek().is_none() => fault(error),
            first => {
                return Some(Ok(Box::new(
                    std::iter::once(first)
                        .chain(rest)
                        .map(move |result| result.map_err(fault)),
                )));
            }
        },
        Err(error) => fault(error),
    };
    (!matches!(failed.code, Code::Empty | Code::UnknownFormat)).then_some(Err(failed))
}

/// Hands on the puzzles of one reply, each after `annotate`.
pub(in crate::fetch) fn deliver_all(
    session: &mut Session,
    name: &str,
    url: &Url,
    records: Records,
    mut annotate: impl FnMut(&mut Record),
) -> Result<(), Halt> {
    for (place, record) in (1..).zip(records) {
        match record {
            Ok(mut record) => {
                if record.id.starts_with(UNNAMED) {
                    record.id = fingerprinted(name, &record);
                }
                record.source.url.get_or_insert_with(|| url.to_string());
                annotate(&mut record);
                // Many files number their puzzles from 1.
                if session.observer.has_other(&record) {
                    record.id = fingerprinted(&record.id, &record);
                }
                session.deliver(record)?;
            }
            Err(fault) if fault.code == Code::Unsupported => session.settle(
                &format!("{name}-{place}"),
                Answer::Unsupported(fault.message),
            )?,
            Err(fault) => session.observer.fetched(crate::fetch::Fetched::Failed {
                id: format!("{name}-{place}"),
                cause: fault.message,
            })?,
        }
    }
    Ok(())
}

/// An id made from the puzzle itself, since what is at an address can change from day to day.
fn fingerprinted(name: &str, record: &Record) -> String {
    let bare = Record::new(
        "",
        crate::puzzle::Draft {
            solution: None,
            ..record.draft.clone()
        },
    );
    format!(
        "{name}-{:012x}",
        xxhash_rust::xxh3::xxh3_64(serde_json::json!(bare).to_string().as_bytes()) >> 16
    )
}

/// Hands on the puzzle that a link holds, if it is such a link. That takes no request.
pub(super) fn in_link(session: &mut Session, link: &str) -> Result<bool, Halt> {
    match linked_puzzle(link) {
        None => return Ok(false),
        Some(Ok(mut record)) => {
            (record.id, record.source.url) = (fingerprinted("link", &record), Some(link.into()));
            session.deliver(record)?;
        }
        Some(Err(fault)) if fault.code == Code::Unsupported => {
            session.settle("the link", Answer::Unsupported(fault.message))?
        }
        Some(Err(fault)) => session.fail("the link", fault.message)?,
    }
    Ok(true)
}

fn run(session: &mut Session) -> Result<(), Halt> {
    let selection = &session.fetch.selection;
    session.fetch.needs(!selection.is_empty())?;
    for address in selection {
        if let Some(short) = short_id(address) {
            super::sudokupad::puzzle(session, &short)?;
        } else if !in_link(session, address)? && !is_done(session, address)? {
            download(session, address)?;
        }
    }
    Ok(())
}

/// Whether a run that was cut short got all of this address. If so, its puzzles are counted.
fn is_done(session: &mut Session, address: &str) -> Result<bool, Halt> {
    let count = session
        .observer
        .recall(address)
        .and_then(|count| count.as_u64());
    count.map_or(Ok(false), |count| session.already(count).map(|()| true))
}

fn download(session: &mut Session, address: &str) -> Result<(), Halt> {
    let request = Request {
        limit: limits::DOWNLOAD,
        script: Some(SCRIPT),
        ..session.request_url(address)?
    };
    let file = uncompressed_name(request.url.path().as_ref())
        .file_stem()
        .map(|stem| stem.to_string_lossy());
    let name = safe_file_stem(
        file.as_deref()
            .or(request.url.host_str())
            .unwrap_or_default(),
    );
    let answer = match session.ask(&name, &request, &|reply: &Reply| {
        records_in(&reply.body, None)
    })? {
        Answer::Absent => Answer::Failed("the server has no such page (404)".into()),
        Answer::Lacking => {
            Answer::Failed("there is no puzzle in it, in any format that cagewright reads".into())
        }
        answer => answer,
    };
    let Some((records, reply)) = session.found(address, answer)? else {
        return Ok(());
    };
    let (before, tag) = (
        session.held,
        xxhash_rust::xxh3::xxh3_64(address.as_bytes()) >> 40,
    );
    session.keep(&format!("{name}-{tag:06x}"), &reply, true)?;
    deliver_all(session, &name, &reply.url, records, |_| {})?;
    session
        .observer
        .remember(address, (session.held - before).into())
}

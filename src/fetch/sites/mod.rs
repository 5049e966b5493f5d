//! The table of sites. Each file says what to ask for; `format::site` reads what comes back.

mod any_url;
mod dks;
mod exchange;
mod krazydad;
mod sudoku_com;
mod sudokupad;
mod websudoku;

use std::time::Duration;

use super::Halt;
use super::client::Request;
use super::session::{Reader, Session};
use crate::puzzle::Record;

pub(super) use any_url::{deliver_all, records_in};

pub(crate) struct Site {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    /// What can be selected, in words.
    pub(crate) selection: &'static str,
    pub(crate) example: &'static str,
    /// A selection of one puzzle that should always be there, for `sites --check`.
    pub(crate) probe: Option<&'static str>,
    pub(crate) home: &'static str,
    /// The wait between requests, unless the user sets another.
    pub(crate) delay: Duration,
    pub(super) run: fn(&mut Session) -> Result<(), Halt>,
}

pub(crate) static SITES: &[&Site] = &[
    &dks::SITE,
    &sudoku_com::SITE,
    &krazydad::SITE,
    &websudoku::SITE,
    &exchange::SITE,
    &sudokupad::SITE,
    &any_url::SITE,
];

/// The script for a page that the usual parser can read once it has this element.
fn page_with(selector: &str) -> String {
    format!(
        "document.querySelector({}) && document.documentElement.outerHTML",
        serde_json::json!(selector)
    )
}

/// Draws from an address at which the server picks the puzzle, until `wanted` puzzles whose ids
/// start with `prefix` are held or nothing new comes. `read` must give each puzzle such an id.
fn draw(
    session: &mut Session,
    prefix: &str,
    wanted: Option<u64>,
    request: &Request,
    read: Reader<Record>,
) -> Result<(), Halt> {
    const REPEATS: u32 = 30;
    let mut held = session
        .observer
        .count(prefix)
        .min(wanted.unwrap_or(u64::MAX));
    session.already(held)?;
    let (mut drawn, mut fruitless) = (std::collections::HashSet::new(), 0);
    while wanted.is_none_or(|wanted| held < wanted) {
        if fruitless == REPEATS {
            session.observer.note(&format!(
                "the last {REPEATS} draws brought nothing new, so there seem to be no more"
            ));
            break;
        }
        fruitless += 1;
        let Some((mut record, reply)) =
            session.required(prefix.trim_end_matches('-'), request, read)?
        else {
            continue;
        };
        if drawn.insert(record.id.clone()) && !session.observer.has(&record.id) {
            (held, fruitless) = (held + 1, 0);
            session.keep(&record.id, &reply, true)?;
            record.source.url.get_or_insert(reply.url.into());
            session.deliver(record)?;
        }
    }
    Ok(())
}

/// The share of `--count` that goes to the level at this position among several.
fn share(count: u64, levels: usize, position: usize) -> u64 {
    count / levels as u64 + u64::from((position as u64) < count % levels as u64)
}

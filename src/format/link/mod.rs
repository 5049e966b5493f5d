//! Links that hold a whole puzzle. The four link formats share one reader, so a file may mix them.

pub(super) mod exchange;
pub(super) mod fpuzzles;
mod lz;
pub(super) mod sudokupad;
pub(super) mod sudokuwiki;
mod zipped;

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::batch::Parser;
use super::error::quote;
use super::page::{is_idle, is_separator};
use super::table::Reading;
use super::{Code, Fault, Fit, Head};
use crate::puzzle::Record;

/// A link in parts. It is taken apart by hand, because a URL parser would change its payload: `+`
/// often arrives as a space, and `//` or `/../` may be part of the data.
pub(super) struct Link<'a> {
    host: String,
    /// Without its first `/`.
    path: &'a str,
    query: &'a str,
}

impl<'a> Link<'a> {
    /// The link that a line holds, perhaps after some words and without its scheme.
    pub(super) fn find(line: &'a str) -> Option<Link<'a>> {
        let line = line.trim_matches(is_separator).trim_end_matches(['>', ')']);
        let (host, rest) = line
            .split_once("://")
            .map_or(line, |(_, address)| address)
            .split_once('/')?;
        let is_host = host.contains('.')
            && host
                .chars()
                .all(|symbol| symbol.is_ascii_alphanumeric() || ".-:".contains(symbol));
        let (path, query) = rest
            .split('#')
            .next()?
            .split_once('?')
            .unwrap_or((rest, ""));
        (is_host && (line.contains("://") || host.contains(char::is_alphabetic))).then(|| Link {
            host: host.to_lowercase(),
            path,
            query,
        })
    }

    fn is_on(&self, domain: &str) -> bool {
        self.host
            .strip_suffix(domain)
            .is_some_and(|before| before.is_empty() || before.ends_with('.'))
    }

    fn parameter(&self, name: &str) -> Option<Cow<'a, str>> {
        let mut pairs = self
            .query
            .split('&')
            .filter_map(|pair| pair.split_once('='));
        pairs
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| percent_decode_str(value).decode_utf8_lossy())
    }

    fn needs(&self, name: &str) -> Result<Cow<'a, str>, Fault> {
        self.parameter(name).ok_or_else(|| {
            Fault::syntax(format!("this link has no `{name}=`, so it holds no puzzle"))
        })
    }

    /// The puzzle in the link, unless its site is not one whose links hold puzzles.
    pub(super) fn puzzle(&self) -> Option<Result<Record, Fault>> {
        [
            fpuzzles::from_link,
            sudokupad::from_link,
            sudokuwiki::from_link,
            exchange::from_link,
        ]
        .iter()
        .find_map(|read| read(self))
    }
}

const fn reading(fit: fn(&Head) -> Fit) -> Reading {
    Reading::text(fit, open)
}

/// Whether an input is made of links, and one of the first passes a test.
fn fit(head: &Head, test: impl Fn(&Link) -> bool) -> Fit {
    let lines = || head.text.lines().filter(|line| !is_idle(line)).take(5);
    let is_bare = |line: &&str| {
        !line.contains(['{', '='])
            || line
                .find("://")
                .is_none_or(|at| !line[..at].contains(['{', '=']))
    };
    let links = lines()
        .filter(is_bare)
        .filter_map(Link::find)
        .filter(|link| test(link))
        .count();
    // A link above a grid only says where that came from.
    Fit::Sure.when(
        links > 0
            && head.mostly(|line| {
                Link::find(line).is_some()
                    || sudokupad::is_payload(line)
                    || line.contains(' ') && line.contains(char::is_alphabetic)
            }),
    )
}

fn open(head: &Head) -> Result<Parser, Fault> {
    let titles = head.lines_before(|line| {
        Link::find(line).is_some() || sudokupad::is_payload(line) || line.trim().starts_with('{')
    });
    if head
        .text
        .lines()
        .nth(titles)
        .is_some_and(|line| line.trim().starts_with('{'))
    {
        return super::json::open(head);
    }
    Ok(Parser::lines(titles, |line, page| {
        page.settle_plain(line, puzzle(line.trim_matches(is_separator)))
    }))
}

fn puzzle(line: &str) -> Result<Record, Fault> {
    if sudokupad::is_payload(line) {
        return sudokupad::from_id(line);
    }
    let link = Link::find(line)
        .ok_or_else(|| Fault::syntax(format!("expected a link, found {}", quote(line))).at(line))?;
    link.puzzle().unwrap_or_else(|| {
        let message = format!("this link to {} does not hold a puzzle", link.host);
        Err(Fault::new(Code::Unsupported, message)
            .help("`cagewright fetch URL` downloads a page and reads that"))
    })
}

/// The puzzle that a link holds, if it is a link of that kind.
pub(crate) fn linked_puzzle(link: &str) -> Option<Result<Record, Fault>> {
    Link::find(link)?.puzzle()
}

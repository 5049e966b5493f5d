//! Works out an input's format from how it starts.

use itertools::Itertools;

use super::page::content_lines;
use super::{Code, Fault, Format};

/// How well the start of an input fits a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    /// Nearly the format: its parser will say best what is wrong.
    Near,
    /// The format, though another could fit as well.
    Good,
    /// It bears a mark that only this format has.
    Sure,
}

impl Fit {
    pub(super) fn when(self, condition: bool) -> Fit {
        if condition { self } else { Fit::No }
    }
}

/// The start of an input.
pub(super) struct Head<'a> {
    /// As it is in the file.
    pub(super) raw: &'a str,
    /// With look-alike characters replaced.
    pub(super) text: &'a str,
    /// The first lines of `text` that are neither blank nor comments.
    pub(super) lines: Vec<&'a str>,
}

impl<'a> Head<'a> {
    /// Bytes of an input that are looked at.
    pub(super) const SIZE: usize = 64 << 10;

    pub(super) fn new(raw: &'a str, text: &'a str) -> Head<'a> {
        Head {
            raw,
            text,
            lines: content_lines(text).take(60).collect(),
        }
    }

    /// Whether at least half of the lines pass a test.
    pub(super) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.lines.is_empty()
            && 2 * self.lines.iter().filter(|line| test(line)).count() >= self.lines.len()
    }

    /// How many lines come before the first that passes a test: the titles, if there is such a line.
    pub(super) fn lines_before(&self, test: impl Fn(&str) -> bool) -> usize {
        self.text
            .lines()
            .position(|line| !super::page::is_idle(line) && test(line))
            .unwrap_or(0)
    }
}

/// The format that the lines at hand settle alone, so that a slow pipe is not kept waiting for more.
pub(super) fn at_a_glance(text: &str) -> Option<Format> {
    if super::jsonl::is_plain(text.lines().next()?) {
        Some(Format::JSONL)
    } else {
        Format::named("line").filter(|_| text.lines().take(20).all(super::line::is_plain))
    }
}

/// The format that fits best. The extension only decides between equals.
pub(super) fn detect(head: &Head, extension: &str) -> Result<Format, Fault> {
    let mut fits = Vec::new();
    for format in Format::all() {
        match format.fit(head) {
            Fit::Sure => return Ok(format),
            fit => fits.push((format, fit)),
        }
    }
    let best = fits.iter().map(|&(_, fit)| fit).max().unwrap_or(Fit::No);
    let equals: Vec<Format> = fits
        .iter()
        .filter(|&&(_, fit)| fit == best)
        .map(|&(format, _)| format)
        .collect();
    let mut hinted = equals
        .iter()
        .filter(|format| format.0.extensions.contains(&extension) && extension != "txt");
    match (best, hinted.next(), equals.as_slice()) {
        (Fit::Good, None, [_, _, ..]) => {
            let names = equals.iter().map(|format| format!("`{format}`")).join(" or as ");
            let help = equals.iter().map(|format| format!("`--from {format}`")).join(" or ");
            Err(Fault::new(Code::Ambiguous, format!("this could be read as {names}")).help(format!("choose with {help}")))
        }
        (Fit::No, Some(&format), _) if format.can_read() && extension != "csv" => Ok(format),
        (Fit::No, ..) | (_, None, []) => Err(Fault::new(Code::UnknownFormat, "this is not in any format that cagewright knows")
            .help("`cagewright formats` lists them; with `--from FORMAT` that format says what it expected")),
        (_, Some(&format), _) | (_, None, &[format, ..]) => Ok(format),
    }
}

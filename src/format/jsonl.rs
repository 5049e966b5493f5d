//! `jsonl`: the record, one a line.

use super::batch::Parser;
use super::table::{Reading, Spec, Writing};
use super::{Fault, Features, Fit, Head, Joined, Page, Refusal};
use crate::puzzle::{Marks, Record};

pub(super) static FORMAT: Spec = Spec {
    name: "jsonl",
    about: "The record, one JSON object a line",
    extensions: &["jsonl", "ndjson"],
    holds: Features::ALL,
    sizes: &[],
    reading: Reading::Text {
        fit,
        open,
        verbatim: true,
    },
    writing: Writing::Many(write, Joined::tight),
};

/// Whether a line is one whole object.
pub(super) fn is_plain(line: &str) -> bool {
    line.starts_with("{\"")
        && line.ends_with('}')
        && serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok()
}

fn fit(head: &Head) -> Fit {
    Fit::Sure.when(head.mostly(|line| line.starts_with('{')))
}

fn open(head: &Head) -> Result<Parser, Fault> {
    Ok(Parser::lines(
        head.lines_before(|line| line.contains('{')),
        parse,
    ))
}

fn parse(line: &str, page: &mut Page) {
    match serde_json::from_str::<Record>(line) {
        Ok(mut record) => page.emit(line, &mut record, Marks::default()),
        Err(cause) => page.fail(line, Fault::syntax(cause.to_string())),
    }
}

pub(super) fn write(record: &Record, out: &mut Vec<u8>) -> Result<(), Refusal> {
    serde_json::to_writer(&mut *out, record).map_err(|cause| Refusal::new(cause.to_string()))?;
    out.push(b'\n');
    Ok(())
}

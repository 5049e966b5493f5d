//! `csv`: a puzzle a row, with the user's own columns kept.

mod read;
mod write;

use super::Features;
use super::table::{Reading, Spec, Writing};

pub(super) static FORMAT: Spec = Spec {
    name: "csv",
    about: "A puzzle a row; columns are found by header or content, and others are kept",
    extensions: &["csv"],
    holds: Features::ALL,
    sizes: &[],
    reading: Reading::Text {
        fit: read::fit,
        open: read::open,
        verbatim: true,
    },
    writing: Writing::Many(write::encode, || Box::new(write::Table::default())),
};

/// Whether a spreadsheet would run this text as a formula, once any `'` before it were taken off.
/// Such text is written with one more `'`, which reading removes.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Text as a field that a spreadsheet will not run.
pub(crate) fn inert_text(text: &str) -> std::borrow::Cow<'_, str> {
    if is_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// What the name of a user's column starts with where it would otherwise be taken for one of ours.
const META: &str = "meta.";

//! The forms that are written when the user wants text and has not named a format.

use super::table::{Reading, Spec, Writing};
use super::{Features, Joined};

/// For a terminal.
pub(super) static READABLE: Spec = Spec {
    name: "text",
    about: "",
    extensions: &["txt"],
    holds: Features::ALL,
    sizes: &[],
    reading: Reading::No,
    writing: Writing::Many(super::jsonl::write, Joined::spaced),
};

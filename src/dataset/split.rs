//! Divides puzzles into parts that share nothing, and describes the result.

use std::collections::HashSet;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Serialize;

use super::canonical::Key;
use super::random;
use super::transform::{Transform, can_transform};
use crate::puzzle::Record;

/// Names with weights, as in `train=80,test=20`.
#[derive(Clone, Debug)]
pub(crate) struct Parts(pub(crate) Vec<(String, f64)>);

impl FromStr for Parts {
    type Err = String;

    fn from_str(text: &str) -> Result<Parts, String> {
        let mut parts: Vec<(String, f64)> = Vec::new();
        for part in text.split(',') {
            let (name, weight) = part
                .trim()
                .split_once('=')
                .ok_or("expected NAME=WEIGHT, as in train=80,test=20")?;
            let weight = weight
                .trim_end_matches('%')
                .parse()
                .ok()
                .filter(|weight: &f64| (1e-9..1e12).contains(weight));
            let is_plain = |symbol: char| symbol.is_alphanumeric() || matches!(symbol, '-' | '_');
            if name.is_empty()
                || !name.chars().all(is_plain)
                || name.eq_ignore_ascii_case("manifest")
            {
                return Err(format!(
                    "`{name}` cannot name a part's file: use letters, digits, - and _"
                ));
            } else if parts
                .iter()
                .any(|(known, _)| known.eq_ignore_ascii_case(name))
            {
                return Err(format!("`{name}` is named twice"));
            }
            parts.push((
                name.to_owned(),
                weight.ok_or(format!("the weight of `{name}` must be a number above 0"))?,
            ));
        }
        Ok(Parts(parts))
    }
}

impl Parts {
    /// The position of a puzzle's part. It depends on nothing but the key and the seed, so equivalent
    /// puzzles stay together, and a puzzle keeps its part when the collection grows.
    pub(crate) fn place(&self, key: Key, seed: u64) -> usize {
        let total: f64 = self.0.iter().map(|part| part.1).sum();
        let mut point = key.draw(seed) as f64 / u64::MAX as f64 * total;
        let passed = self.0.iter().take_while(|part| {
            point -= part.1;
            point >= 0.0
        });
        passed.count().min(self.0.len() - 1)
    }
}

/// Up to `count` equivalent copies, all written differently from the original and from each other.
/// They have no check, grade or run, which were the original's.
pub(crate) fn copies(record: &Record, count: usize, seed: u64) -> Vec<Record> {
    /// Misses in a row after which there is taken to be no new copy.
    const PATIENCE: usize = 400;
    let written = Key::as_written(&record.draft);
    let (mut random, mut seen) = (random(seed, written.draw(0)), HashSet::from([written]));
    let mut copies = Vec::new();
    while copies.len() < count && can_transform(&record.draft) {
        let mut images = (0..PATIENCE)
            .map(|_| Transform::random(&record.draft, &mut random).apply(&record.draft));
        let Some(draft) = images.find(|image| seen.insert(Key::as_written(image))) else {
            break;
        };
        let id = format!("{}-copy-{}", record.id, copies.len() + 1);
        let mut copy = Record {
            id,
            draft,
            check: None,
            grade: None,
            origin: None,
            ..record.clone()
        };
        copy.other.shift_remove("run");
        copy.meta
            .insert("copy_of".into(), record.id.as_str().into());
        copies.push(copy);
    }
    copies
}

/// How a set of puzzles was split, and what came of it.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "cagewright split manifest")]
pub(crate) struct Manifest {
    /// The version of this manifest.
    #[schemars(range(min = 1, max = 1))]
    pub(crate) version: u32,
    /// The release that made the split.
    pub(crate) cagewright: &'static str,
    /// The version of that release's rules and weights for grading.
    pub(crate) ladder: u32,
    /// The words of the command that makes the same parts again, less `-o` and the folder.
    pub(crate) command: Vec<String>,
    /// The seed.
    pub(crate) seed: u64,
    /// The inputs that held puzzles, in order.
    pub(crate) sources: Vec<SourceEntry>,
    /// The parts, in the order that they were named.
    pub(crate) parts: Vec<PartEntry>,
}

/// One input.
#[derive(Serialize, JsonSchema)]
pub(crate) struct SourceEntry {
    /// Its name, as it was given.
    pub(crate) file: String,
    /// Puzzles read from it.
    pub(crate) count: u64,
    /// The SHA-256 of its bytes, in hex. Absent unless it is a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sha256: Option<String>,
}

/// One part.
#[derive(Serialize, JsonSchema)]
pub(crate) struct PartEntry {
    /// Its name.
    pub(crate) name: String,
    /// Its weight, as it was given.
    pub(crate) weight: f64,
    /// Its file, beside the manifest.
    pub(crate) file: String,
    /// Puzzles in the file, the copies included.
    pub(crate) count: u64,
    /// How many of those are copies made by `--augment`.
    pub(crate) copies: u64,
    /// The SHA-256 of the file's bytes, in hex.
    pub(crate) sha256: String,
}

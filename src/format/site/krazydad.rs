//! KrazyDad: a JSON object in a script, with a letter for each cell's cage and then the sums.

use itertools::Itertools;
use serde_json::Value;

use super::{expected, objects_after};
use crate::format::Fault;
use crate::format::value::{grid, text};
use crate::puzzle::{Cage, Draft, Record, Shape};

/// The site's code for each level and its name, from the easiest.
pub(crate) const LEVELS: [(&str, &str); 5] = [
    ("IM", "intermediate"),
    ("CH", "challenging"),
    ("TF", "tough"),
    ("ST", "super-tough"),
    ("IN", "insane"),
];

pub(crate) fn from_page(text: &str) -> Option<Result<Record, Fault>> {
    objects_after(text, "pRec", &['=']).next().map(|object| {
        from_json(&object?).unwrap_or_else(|| Err(expected("KrazyDad", "`puzzle_data`")))
    })
}

pub(crate) fn from_json(object: &Value) -> Option<Result<Record, Fault>> {
    let data = object.get("puzzle_data")?;
    let cages = data["puzz"].as_str().and_then(cages).ok_or_else(|| {
        expected(
            "KrazyDad",
            "`K`, 81 cage letters, `;` and the sums in `puzz`",
        )
    });
    Some(cages.and_then(|cages| {
        let mut record = Record::new("", Draft::killer(Shape::CLASSIC, cages));
        record.draft.solution = text(&data["solved"])
            .map(|_| grid(Shape::CLASSIC, &data["solved"]))
            .transpose()?;
        record.source.site = Some("krazydad".into());
        record.source.title = text(&data["ptitle"]);
        if let Some((id, level)) = record.source.title.as_deref().and_then(identify) {
            (record.id, record.source.label) = (id, Some(level.into()));
        }
        Ok(record)
    }))
}

pub(crate) fn id(code: &str, volume: u64, book: u64, puzzle: u64) -> String {
    format!("krazydad-{code}-v{volume}-b{book}-p{puzzle}")
}

/// The id and the level in a title such as `KD_Killer_IM1-B1-P1`.
fn identify(title: &str) -> Option<(String, &'static str)> {
    let place = title.rsplit('_').next()?;
    let (code, level) = LEVELS
        .into_iter()
        .find(|(code, _)| place.starts_with(code))?;
    let (volume, book, puzzle) = place
        .split('-')
        .filter_map(|part| part.trim_start_matches(char::is_alphabetic).parse().ok())
        .collect_tuple()?;
    Some((id(code, volume, book, puzzle), level))
}

fn cages(text: &str) -> Option<Vec<Cage>> {
    let (letters, sums) = text
        .strip_prefix('K')?
        .split_once(';')
        .filter(|(letters, _)| letters.len() == 81)?;
    let sums: Vec<u32> = sums
        .split(';')
        .next()?
        .split_terminator(',')
        .map(|sum| sum.trim().parse().ok())
        .collect::<Option<_>>()?;
    let alphabet: Vec<char> = ('A'..='Z').chain('a'..='z').collect();
    let members = letters.chars().zip(Shape::CLASSIC.cells()).into_group_map();
    let cage = |(letter, cells)| {
        Some(Cage::new(
            Some(*sums.get(alphabet.iter().position(|&known| known == letter)?)?),
            cells,
        ))
    };
    (members.len() == sums.len()).then(|| members.into_iter().map(cage).collect())?
}

//! sudoku.com: JSON with the givens and the solution. A killer's cages come without their sums.

use itertools::Itertools;
use serde_json::Value;

use super::expected;
use crate::format::Fault;
use crate::format::value::{grid, list, text};
use crate::puzzle::{Cage, Cell, Digit, Draft, Record, Shape};

/// How the ids of its puzzles start.
pub(crate) const PREFIX: &str = "sudokucom-";
const SITE: &str = "sudoku.com";

pub(crate) fn from_json(reply: &Value) -> Option<Result<Record, Fault>> {
    reply.get("mission").map(|mission| puzzle(reply, mission))
}

fn puzzle(reply: &Value, mission: &Value) -> Result<Record, Fault> {
    let shape = Shape::CLASSIC;
    let solution = text(&reply["solution"])
        .map(|_| grid(shape, &reply["solution"]))
        .transpose()?;
    let cage = |indexes: &Value| {
        let cells: Vec<Cell> = serde_json::from_value(indexes.clone()).ok()?;
        let sum = cells
            .iter()
            .map(|&cell| solution.as_ref()?.get(cell).map(Digit::value))
            .sum::<Option<u32>>()?;
        Some(Cage::new(Some(sum), cells))
    };
    let cages = list(&reply["cages"]).iter().map(|indexes| {
        cage(indexes).ok_or_else(|| expected(SITE, "cages of cell indexes, and a full solution"))
    });
    let cages: Vec<Cage> = cages.try_collect()?;
    let givens =
        Some(grid(shape, mission)?).filter(|givens| !givens.is_blank() || cages.is_empty());
    let id = text(&reply["id"])
        .map(|id| format!("{PREFIX}{id}"))
        .unwrap_or_default();
    let mut record = Record::new(
        id,
        Draft {
            givens,
            solution,
            ..Draft::killer(shape, cages)
        },
    );
    (record.source.site, record.source.label) = (Some(SITE.into()), text(&reply["difficulty"]));
    record.meta.extend(
        reply
            .get("win_rate")
            .map(|rate| ("win_rate".into(), rate.clone())),
    );
    Ok(record)
}

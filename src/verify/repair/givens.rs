//! Slips in the givens.

use super::odds;
use super::reading::Reading;
use super::tweak::Tweak;
use crate::puzzle::{Cell, Grid, Shape};
use crate::verify::digits::repeats;

const MOST_CLASHES: usize = 3;

/// The readings in which no givens clash, each clash being mended by one slip.
pub(super) fn mended(shape: Shape, reading: Reading) -> Vec<Reading> {
    let clashes = |reading: &Reading| {
        reading
            .givens
            .as_ref()
            .map(|grid| repeats(shape, &[], grid))
            .unwrap_or_default()
    };
    let found = clashes(&reading);
    let (Some(givens), Some(first)) = (&reading.givens, found.first()) else {
        return vec![reading];
    };
    let surplus = |reading: &Reading| {
        clashes(reading)
            .iter()
            .map(|repeat| repeat.cells.len() - 1)
            .sum::<usize>()
    };
    let before = surplus(&reading);
    if before > MOST_CLASHES {
        return Vec::new();
    }
    let mut readings = Vec::new();
    for &cell in &first.cells {
        for (tweak, cost) in misreadings(shape, givens, cell)
            .into_iter()
            .chain([removal(cell)])
        {
            let mut next = tweak.applied_to(&reading);
            next.add_slip(cost);
            // Taking a given out always ends a clash, so it is the last resort.
            next.slips += usize::from(tweak == removal(cell).0);
            if surplus(&next) < before {
                readings.extend(mended(shape, next));
            }
        }
    }
    readings
}

/// What the given in a cell may be a slip for: another digit, or the same one in a cell nearby.
pub(super) fn misreadings(shape: Shape, givens: &Grid, cell: Cell) -> Vec<(Tweak, f64)> {
    let others = shape
        .digits()
        .filter(|&digit| Some(digit) != givens.get(cell));
    let mut tweaks: Vec<_> = others
        .map(|digit| (Tweak::Given(cell, Some(digit)), odds::GIVEN_WRONG))
        .collect();
    let (row, column) = shape.position(cell);
    for near in shape.cells() {
        let (near_row, near_column) = shape.position(near);
        let further = match (
            row.abs_diff(near_row),
            column.abs_diff(near_column),
            givens.get(near),
        ) {
            (0, 1, None) => 0.0,
            (1, 0, None) => 0.5,
            (0, 1, Some(_)) => 1.5,
            (0, 2, None) | (1, 1, None) => 2.0,
            _ => continue,
        };
        tweaks.push((
            Tweak::ExchangeGivens(cell, near),
            odds::GIVEN_DISPLACED + further,
        ));
    }
    tweaks
}

pub(super) fn removal(cell: Cell) -> (Tweak, f64) {
    (Tweak::Given(cell, None), odds::GIVEN_TOO_MANY)
}

/// Each digit that an empty cell may have had.
pub(super) fn omissions(shape: Shape, givens: &Grid) -> impl Iterator<Item = (Tweak, f64)> {
    let empty = shape.cells().filter(|&cell| givens.get(cell).is_none());
    empty.flat_map(move |cell| {
        shape
            .digits()
            .map(move |digit| (Tweak::Given(cell, Some(digit)), odds::GIVEN_LEFT_OUT))
    })
}

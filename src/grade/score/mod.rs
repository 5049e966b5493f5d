//! The score: a weighted sum of measurements of a puzzle, which predicts how long people take.
//!
//! `classic.rs` and `killer.rs` say what is measured. The weights beside them are written by
//! `scripts/fit-score`.

mod classic;
mod killer;

use std::collections::BTreeMap;
use std::fmt::Arguments;
use std::sync::OnceLock;

use serde::Deserialize;

use super::Before;
use crate::puzzle::{CellSet, Puzzle, Width};
use crate::rules::{Position, Rating, Round, Rule};

/// A weights file.
#[derive(Deserialize)]
struct Model {
    intercept: f64,
    weights: BTreeMap<String, f64>,
}

/// The intercept, then the weights in the order that the measurements are taken.
type Weights = (f64, Vec<f64>);

static CLASSIC: OnceLock<Weights> = OnceLock::new();
static KILLER: OnceLock<Weights> = OnceLock::new();

fn model(is_killer: bool) -> Model {
    let text = if is_killer {
        include_str!("killer.json")
    } else {
        include_str!("classic.json")
    };
    serde_json::from_str(text).expect("a test reads the weights")
}

/// Takes a measurement with its name, which is only spelt out if someone asks for it.
trait Note: FnMut(Arguments<'_>, f64) {}

impl<F: FnMut(Arguments<'_>, f64)> Note for F {}

/// The ratings at which the ladder's solve of a killer is measured.
const BANDS: [Rating; 9] = [
    Rating::at_most(1.5),
    Rating::at_most(1.8),
    Rating::at_most(2.3),
    Rating::at_most(2.4),
    Rating::at_most(2.6),
    Rating::at_most(3.1),
    Rating::at_most(3.6),
    Rating::at_most(4.4),
    Rating::at_most(6.4),
];

/// What the ladder did with some of its rules.
#[derive(Clone, Copy, Default)]
struct Phase {
    rounds: f64,
    /// The open cells over the steps on offer, summed over the rounds: how hard a move was to find.
    scarcity: f64,
    /// The open cells when it was first needed.
    first: f64,
}

/// What the score needs to know of the ladder's solve.
pub(super) struct Trace<W: Width> {
    /// The open cells before each round.
    opens: Vec<CellSet<W>>,
    /// Full houses, hidden singles in boxes, those in lines, and all else.
    phases: [Phase; 4],
    /// The rounds rated over each of [`BANDS`], and the candidates left at the first.
    bands: [(f64, f64); BANDS.len()],
    rating: Rating,
}

impl<W: Width> Trace<W> {
    pub(super) fn new() -> Self {
        Trace {
            opens: Vec::with_capacity(64),
            phases: Default::default(),
            bands: Default::default(),
            rating: Rating::LOWEST,
        }
    }

    pub(super) fn add(&mut self, before: Before<W>, round: Round) {
        let cells = before.open.len() as f64;
        self.opens.push(before.open);
        let phase = &mut self.phases[match round.rule {
            Rule::FullHouse => 0,
            Rule::HiddenSingleBox => 1,
            Rule::HiddenSingleLine => 2,
            _ => 3,
        }];
        phase.rounds += 1.0;
        phase.scarcity += cells / f64::from(round.steps.max(1));
        phase.first = phase.first.max(cells);
        for (_, (rounds, left)) in BANDS
            .iter()
            .zip(&mut self.bands)
            .take_while(|(band, _)| round.rating > **band)
        {
            (*rounds, *left) = (*rounds + 1.0, left.max(before.candidates.into()));
        }
        self.rating = self.rating.max(round.rating);
    }

    /// The score of the puzzle that was solved from one position to the other.
    pub(super) fn score(&self, puzzle: Puzzle<'_>, ends: [&Position<W>; 2]) -> f64 {
        let is_killer = !puzzle.cages().is_empty();
        // Every puzzle of a kind has the same measurements, so the first to come sorts the weights.
        let (intercept, weights) = if is_killer { &KILLER } else { &CLASSIC }.get_or_init(|| {
            let (model, mut weights) = (model(is_killer), Vec::new());
            self.measure(puzzle, ends, &mut |name: Arguments<'_>, _| {
                weights.push(model.weights.get(&name.to_string()).copied().unwrap_or(0.0));
            });
            (model.intercept, weights)
        });
        let (mut sum, mut weights) = (*intercept, weights.iter());
        self.measure(puzzle, ends, &mut |_: Arguments<'_>, value: f64| {
            sum += weights.next().map_or(0.0, |weight| weight * value);
        });
        // This is the sum itself for all but the easiest puzzles, and keeps those above zero.
        let positive = sum.max(0.0) + (-sum.abs()).exp().ln_1p();
        // The killers that the weights are fitted to have no givens, so those are allowed for here.
        let open = ends[0].open().len() as f64 / puzzle.shape().cells().count() as f64;
        rounded(if is_killer { positive * open } else { positive })
    }

    /// The measurements behind the score, by name.
    pub(super) fn features(
        &self,
        puzzle: Puzzle<'_>,
        ends: [&Position<W>; 2],
    ) -> BTreeMap<String, f64> {
        let mut features = BTreeMap::new();
        self.measure(puzzle, ends, &mut |name: Arguments<'_>, value| {
            features.insert(name.to_string(), rounded(value));
        });
        features
    }

    fn measure(&self, puzzle: Puzzle<'_>, ends: [&Position<W>; 2], note: &mut impl Note) {
        if puzzle.cages().is_empty() {
            classic::measure(self, ends, note);
        } else {
            killer::measure(self, puzzle, ends[0], note);
        }
    }
}

/// Rounds away the last bits, in which one platform's logarithm may differ from another's.
fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dataset::generate::sample;
    use crate::puzzle::{Narrow, Shape};

    #[test]
    fn there_is_a_weight_for_each_measurement_and_no_other() {
        for is_killer in [false, true] {
            let draft = sample(Shape::CLASSIC, is_killer, 1);
            let puzzle = crate::verify::as_puzzle(&draft);
            let start = Position::<Narrow>::new(puzzle);
            let features = Trace::new().features(puzzle, [&start; 2]);
            assert!(
                features.keys().eq(model(is_killer).weights.keys()),
                "run scripts/fit-score --write"
            );
        }
    }
}

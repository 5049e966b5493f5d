//! Grading: runs the ladder of rules on a puzzle, and makes a rating, a level and a score of it.

mod needs;
mod score;
#[cfg(test)]
mod tests;
mod walkthrough;

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::puzzle::{CellSet, Check, Grade, Puzzle, Record, RuleUse, Status, Width, with_width};
use crate::rules::{Position, Progress, Rating, Round, Rule, RuleSet, Solver, Tally, UnknownRule};
use crate::verify;
use score::Trace;
pub(crate) use walkthrough::Walkthrough;

/// The version of the rules and weights. Raise it whenever any grade changes.
pub(crate) const LADDER: u32 = 1;

/// How to grade. The default is the whole ladder.
///
/// ```
/// let options = cagewright::GradeOptions::default().rules("singles,pairs")?.minimal(true);
/// # Ok::<(), cagewright::UnknownRule>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GradeOptions {
    pub(crate) rules: RuleSet,
    pub(crate) max_rating: Rating,
    pub(crate) minimal: bool,
    /// Whether to put what the score is made from in the grade.
    pub(crate) features: bool,
}

impl Default for GradeOptions {
    fn default() -> GradeOptions {
        GradeOptions {
            rules: RuleSet::ALL,
            max_rating: Rating::HIGHEST,
            minimal: false,
            features: false,
        }
    }
}

impl GradeOptions {
    /// Allows only these rules and groups, with commas between, as `cagewright rules` names them.
    pub fn rules(self, list: &str) -> Result<GradeOptions, UnknownRule> {
        Ok(GradeOptions {
            rules: list.parse()?,
            ..self
        })
    }

    /// Allows no step that is rated higher than this.
    #[must_use]
    pub fn max_rating(self, rating: f64) -> GradeOptions {
        GradeOptions {
            max_rating: Rating::at_most(rating),
            ..self
        }
    }

    /// Whether to fill [`Grade::needs`], which takes a further solve for each rule used.
    #[must_use]
    pub fn minimal(self, minimal: bool) -> GradeOptions {
        GradeOptions { minimal, ..self }
    }

    fn is_limited(&self) -> bool {
        self.rules != RuleSet::ALL
            || Rule::ALL
                .iter()
                .any(|rule| rule.top_rating() > self.max_rating)
    }

    fn solver<W: Width>(&self, position: Position<W>) -> Solver<W> {
        Solver::new(position, self.rules.iter()).up_to(self.max_rating)
    }
}

impl Grade {
    /// Whether this release, with its whole ladder, would give the same grade.
    pub(crate) fn is_current(&self) -> bool {
        self.ladder == LADDER && !self.limited
    }
}

/// Verifies a puzzle and grades it, or else gives the check that says why it is not valid.
///
/// ```
/// use cagewright::{Draft, GradeOptions, Grid, Level, Record, Shape};
///
/// let shape = Shape::new(4)?;
/// let record = Record::new("small", Draft::classic(shape, Grid::parse(shape, "1.3..4.22.4..3.1")?));
/// let grade = cagewright::grade(&record, &GradeOptions::default());
/// assert_eq!(grade.map(|grade| grade.level), Ok(Some(Level::Easy)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn grade(record: &Record, options: &GradeOptions) -> Result<Grade, Check> {
    let check = verify::verify(record);
    match check.status {
        Status::Valid => Ok(proper(verify::as_puzzle(&record.draft), options)),
        _ => Err(check),
    }
}

/// Grades a puzzle that is known to have exactly one solution.
pub(crate) fn proper(puzzle: Puzzle<'_>, options: &GradeOptions) -> Grade {
    with_width!(puzzle.shape(), W => proper_in::<W>(puzzle, options))
}

fn proper_in<W: Width>(puzzle: Puzzle<'_>, options: &GradeOptions) -> Grade {
    let start = Position::<W>::new(puzzle);
    let (mut solver, mut trace) = (options.solver(start.clone()), Trace::new());
    let outcome = run(&mut solver, |before, round| trace.add(before, round));
    let ends = [&start, solver.position()];
    let used = || {
        RuleSet::ALL
            .iter()
            .filter(|&rule| outcome.tally.of(rule).steps > 0)
    };
    let use_of = |rule: Rule| {
        let effort = outcome.tally.of(rule);
        (
            Cow::from(rule.name()),
            RuleUse {
                steps: effort.steps as u32,
                eliminations: effort.eliminations as u32,
            },
        )
    };
    let solved = outcome.solved;
    // A grid that is full from the start needs no rule, and has the lowest rating.
    let rating = solved.then(|| outcome.hardest.map_or(Rating::LOWEST, |(rating, _)| rating));
    let needs = || {
        needs::find::<W>(
            puzzle,
            &GradeOptions {
                rules: used().collect(),
                ..*options
            },
        )
    };
    Grade {
        ladder: LADDER,
        limited: options.is_limited(),
        solved,
        candidates_left: outcome.candidates_left,
        hardest: outcome
            .hardest
            .filter(|_| solved)
            .map(|(_, rule)| rule.name().into()),
        rating: rating.map(Rating::number),
        level: rating.map(Rating::level),
        score: solved.then(|| trace.score(puzzle, ends)),
        rules: used().map(use_of).collect::<BTreeMap<_, _>>(),
        needs: (solved && options.minimal)
            .then(|| needs().iter().map(|rule| rule.name().into()).collect()),
        features: (solved && options.features).then(|| trace.features(puzzle, ends)),
    }
}

/// What a solve came to.
struct Outcome {
    solved: bool,
    candidates_left: u32,
    /// Of the rules that share the highest rating, the last on the ladder.
    hardest: Option<(Rating, Rule)>,
    tally: Tally,
}

/// How much was unsolved before a round.
#[derive(Clone, Copy)]
struct Before<W: Width> {
    open: CellSet<W>,
    candidates: u32,
}

/// Runs a solver until it has finished or stalled.
fn run<W: Width>(solver: &mut Solver<W>, mut watch: impl FnMut(Before<W>, Round)) -> Outcome {
    let (mut tally, mut hardest) = (Tally::default(), None);
    loop {
        let position = solver.position();
        let before = Before {
            open: position.open(),
            candidates: position.candidates_left(),
        };
        match solver.round(&mut tally) {
            Progress::Advanced(round) => {
                hardest = hardest.max(Some((round.rating, round.rule)));
                watch(before, round);
            }
            end => {
                let solved = end == Progress::Solved;
                return Outcome {
                    solved,
                    candidates_left: before.candidates,
                    hardest,
                    tally,
                };
            }
        }
    }
}

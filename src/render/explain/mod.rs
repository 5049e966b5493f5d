//! A solve, step by step: in words, as data, and as a page.

mod marks;
mod names;
pub(crate) mod page;
mod sentences;
mod sums;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use serde::Serialize;

use super::{Figure, terminal};
use crate::grade::Walkthrough;
use crate::puzzle::words::counted;
use crate::puzzle::{Cell, Grade, Level, Record, Shape};
use crate::rules::{Candidate, Step};
use marks::Marks;
use names::Names;

/// A candidate as the data spells it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Entry {
    cell: Cell,
    digit: u8,
}

impl From<&Candidate> for Entry {
    fn from(candidate: &Candidate) -> Entry {
        Entry {
            cell: candidate.cell,
            digit: candidate.digit.get(),
        }
    }
}

/// One step, as `--to jsonl` and the page have it.
#[derive(Serialize)]
struct Told {
    step: usize,
    rule: &'static str,
    rating: f64,
    level: Level,
    hard: bool,
    hardest: bool,
    text: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    details: Vec<String>,
    placements: Vec<Entry>,
    eliminations: Vec<Entry>,
    swept: Vec<Entry>,
    evidence: Marks,
}

fn tell(shape: Shape, solve: &Walkthrough) -> impl Iterator<Item = Told> {
    let entries = |candidates: &[Candidate]| candidates.iter().map(Entry::from).collect();
    solve
        .steps
        .iter()
        .zip(1..)
        .map(move |(step, number): (&Step, usize)| Told {
            step: number,
            rule: step.rule.name(),
            rating: step.rating.number(),
            level: step.rating.level(),
            hard: solve.is_hard(step),
            hardest: solve.is_hardest(step),
            text: Names(shape).sentence(step),
            details: Names(shape).details(step),
            placements: entries(&step.placed),
            eliminations: entries(&step.removed),
            swept: entries(&step.swept),
            evidence: Marks::of(step),
        })
}

/// A JSON object a line for each step.
pub(crate) fn jsonl(record: &Record, solve: &Walkthrough, hard_only: bool) -> String {
    #[derive(Serialize)]
    struct Line<'a> {
        id: &'a str,
        #[serde(flatten)]
        told: Told,
    }
    let steps = tell(record.draft.shape, solve).filter(|told| told.hard || !hard_only);
    let lines = steps.filter_map(|told| {
        serde_json::to_string(&Line {
            id: &record.id,
            told,
        })
        .ok()
    });
    lines.map(|line| line + "\n").collect()
}

/// The puzzle, its steps in words, and the grid in which they end.
pub(crate) fn text(record: &Record, solve: &Walkthrough, hard_only: bool, colour: bool) -> String {
    let style = |style: anstyle::Style| if colour { style } else { anstyle::Style::new() };
    let (bold, dim) = (
        style(anstyle::Style::new().bold()),
        style(anstyle::Style::new().dimmed()),
    );
    let title: String = super::title(record)
        .chars()
        .filter(|it| !it.is_control())
        .collect();
    let mut text = format!(
        "{bold}{title}{bold:#}\n{}\n",
        terminal::draw(&Figure::of(&record.draft), colour)
    );
    let mut shown = 0;
    for told in tell(record.draft.shape, solve).filter(|told| told.hard || !hard_only) {
        let Told {
            step, rule, rating, ..
        } = told;
        let (label, note) = if told.hardest {
            (bold, ", hardest")
        } else {
            (dim, "")
        };
        let _ = writeln!(
            text,
            "{step:>4}. {} {label}[{rule} {rating:.1}{note}]{label:#}",
            told.text
        );
        told.details
            .iter()
            .for_each(|detail| text += &format!("        {detail}\n"));
        shown += 1;
    }
    let end = Figure {
        entered: Some(&solve.grid),
        ..Figure::of(&record.draft)
    };
    let end = Figure {
        candidates: (!solve.grade.solved).then_some(&solve.last_candidates),
        ..end
    };
    let skipped = match solve.steps.len() - shown {
        0 => String::new(),
        count => format!(" {} not shown.", counted(count, "routine step")),
    };
    format!(
        "{text}\n{}\n{}{skipped}\n\n",
        terminal::draw(&end, colour),
        verdict(&solve.grade, solve.steps.len())
    )
}

/// How the solve ended, in a sentence or two.
fn verdict(grade: &Grade, steps: usize) -> String {
    let steps = counted(steps, "step");
    match (grade.hardest.as_deref(), grade.rating, grade.level) {
        (Some(rule), Some(rating), Some(level)) => {
            format!(
                "Solved in {steps}. The hardest is {rule}, rated {rating:.1}, so the level is {level}."
            )
        }
        _ if grade.solved => "The grid is full from the start.".to_owned(),
        _ => format!(
            "The rules stall after {steps}, with {} candidates left.",
            grade.candidates_left
        ),
    }
}

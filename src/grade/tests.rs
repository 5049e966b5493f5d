//! What must hold of every grade.

use super::*;
use crate::dataset::generate::sample;
use crate::puzzle::{Cage, Digit, Draft, Grid, Shape, Turn};
use crate::rules::tests::assortment;
use crate::verify::as_puzzle;

fn graded(draft: &Draft, options: GradeOptions) -> Grade {
    proper(as_puzzle(draft), &options)
}

/// The puzzle turned, and if it is a classic with its digits renamed.
fn disguised(draft: &Draft, turn: Turn) -> Draft {
    let shape = draft.shape;
    let cage = |cage: &Cage| {
        Cage::new(
            cage.sum,
            cage.cells.iter().map(|&cell| turn.apply(shape, cell)),
        )
    };
    let mut givens = Grid::empty(shape);
    for (cell, digit) in as_puzzle(draft).placed() {
        let renamed = Digit::from_index((digit.index() * 4 + 2) % 9);
        givens.set(
            turn.apply(shape, cell),
            Some(if draft.is_killer() { digit } else { renamed }),
        );
    }
    Draft {
        givens: Some(givens),
        ..Draft::killer(shape, draft.cages.iter().map(cage).collect())
    }
}

#[test]
fn a_disguise_does_not_change_the_rating() {
    for (seed, killer) in itertools::iproduct!(0..40, [false, true]) {
        let draft = sample(Shape::CLASSIC, killer, seed);
        let twin = disguised(&draft, Turn::ALL[1 + seed as usize % 7]);
        let [one, other] = [&draft, &twin].map(|draft| graded(draft, GradeOptions::default()));
        assert!(one.solved);
        assert_eq!(one.rating, other.rating, "seed {seed}");
    }
}

#[test]
fn a_ceiling_just_under_the_rating_leaves_no_rating_or_a_lower_one() {
    for draft in assortment(20) {
        let full = graded(&draft, GradeOptions::default());
        let rating = full.rating.unwrap();
        assert!(full.is_current() && full.candidates_left == 0);
        assert_eq!(
            graded(&draft, GradeOptions::default().max_rating(rating)).rating,
            full.rating
        );
        let under = graded(&draft, GradeOptions::default().max_rating(rating - 0.1));
        assert!(!under.is_current() && under.rating < full.rating);
        assert_eq!(under.solved, under.candidates_left == 0);
        assert_eq!(
            [
                under.hardest.is_some(),
                under.level.is_some(),
                under.score.is_some()
            ],
            [under.solved; 3]
        );
    }
}

#[test]
fn the_rules_needed_suffice_and_none_can_be_dropped() {
    for (seed, killer) in itertools::iproduct!(0..6, [false, true]) {
        let draft = sample(Shape::CLASSIC, killer, seed);
        let needs = graded(&draft, GradeOptions::default().minimal(true))
            .needs
            .unwrap();
        let needs: RuleSet = needs.join(",").parse().unwrap();
        let solves = |rules| {
            graded(
                &draft,
                GradeOptions {
                    rules,
                    ..GradeOptions::default()
                },
            )
            .solved
        };
        assert!(solves(needs) && needs.iter().all(|rule| !solves(needs.without(rule))));
    }
}

#[test]
fn a_killer_without_its_cage_rules_keeps_every_candidate() {
    let mut draft = sample(Shape::CLASSIC, true, 1);
    draft.givens = None;
    let grade = graded(&draft, GradeOptions::default().rules("singles").unwrap());
    assert_eq!(
        (grade.solved, grade.candidates_left, grade.rules.len()),
        (false, 729, 0)
    );
}

#[test]
fn a_full_grid_is_solved_by_no_rule() {
    let solution = sample(Shape::CLASSIC, false, 1).solution.unwrap();
    let grade = graded(
        &Draft::classic(Shape::CLASSIC, solution),
        GradeOptions::default(),
    );
    assert_eq!(
        (grade.solved, grade.rating, grade.hardest),
        (true, Some(0.0), None)
    );
}

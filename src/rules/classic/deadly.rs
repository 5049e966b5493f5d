//! What follows from a deadly pattern, which a puzzle with one solution never contains.
//!
//! A few cells of the pattern have extra candidates, and at least one extra is true.

use arrayvec::ArrayVec;

use super::subsets::{self, Masks};
use crate::puzzle::{Cell, CellSet, Digit, DigitSet, Width};
use crate::rules::{Candidate, Escape, Evidence, Findings, Position, Rating};

/// The cells that have extras, each with them.
pub(super) type Extras<W> = ArrayVec<(Cell, DigitSet<W>), 12>;

pub(super) struct Pattern<'a, W: Width> {
    pub(super) cells: CellSet<W>,
    /// The two digits of a loop.
    pub(super) pair: Option<[Digit; 2]>,
    pub(super) extras: &'a Extras<W>,
    /// The rating when one cell has the extras, and when several do.
    pub(super) ratings: [Rating; 2],
}

impl<W: Width> Pattern<'_, W> {
    pub(super) fn report(&self, position: &Position<W>, found: &mut Findings<W>) {
        let guards: CellSet<W> = self.extras.iter().map(|&(cell, _)| cell).collect();
        let digits = self
            .extras
            .iter()
            .fold(DigitSet::EMPTY, |all, &(_, extras)| all | extras);
        if let Some(cell) = guards.single() {
            if found.rate(self.ratings[0]) {
                found.remove_each(guards, position.candidates(cell) - digits);
                found.because(|| self.evidence(Escape::OneCell));
            }
            return;
        }
        if let Some(digit) = digits.single() {
            let victims = position.seeing(guards) & position.places(digit);
            if !victims.is_empty() && !guards.is_empty() && found.rate(self.ratings[1]) {
                found.remove(victims, digit);
                found.because(|| self.evidence(Escape::OneDigit));
            }
        } else {
            self.subsets(position, guards, digits, found);
        }
        self.locked(position, guards, found);
    }

    /// Within a house that has them all, the guards are like one cell that holds an extra.
    fn subsets(
        &self,
        position: &Position<W>,
        guards: CellSet<W>,
        extras: DigitSet<W>,
        found: &mut Findings<W>,
    ) {
        for house in position.houses_over(guards) {
            let others = (house.cells & position.open()) - guards;
            let with_extras = |cell| (cell, (position.candidates(cell) | extras).mask());
            let masks: Masks<Cell> = others.iter().map(with_extras).collect();
            for partners in extras.len().max(2) - 1..=3 {
                let rating = self.ratings[1].plus(partners);
                subsets::for_each(&masks, partners, partners + 1, |cells, digits| {
                    let digits = DigitSet::from_mask(digits);
                    let victims = others - cells.iter().copied().collect();
                    if position.candidates_in(victims).intersects(digits) && found.rate(rating) {
                        found.remove_each(victims, digits);
                        found.because(|| {
                            let (cells, digits) = (cells.to_vec(), digits.iter().collect());
                            self.evidence(Escape::Subset {
                                house: house.name,
                                cells,
                                digits,
                            })
                        });
                    }
                });
            }
        }
    }

    /// If one of two guards must hold a digit of the pattern, the other holds an extra. So neither
    /// holds any other digit of the pattern.
    fn locked(&self, position: &Position<W>, guards: CellSet<W>, found: &mut Findings<W>) {
        let &[first, second] = &self.extras[..] else {
            return;
        };
        let [one, other] = [first, second].map(|(cell, extras)| position.candidates(cell) - extras);
        for house in position.houses_over(guards) {
            for digit in (one | other) - first.1 - second.1 {
                let is_locked = (position.places(digit) & house.cells).is_subset(guards);
                if is_locked && (one | other).has_several() && found.rate(self.ratings[1]) {
                    found.remove_each(CellSet::only(first.0), one.without(digit));
                    found.remove_each(CellSet::only(second.0), other.without(digit));
                    found.because(|| {
                        self.evidence(Escape::Locked {
                            house: house.name,
                            digit,
                        })
                    });
                }
            }
        }
    }

    fn evidence(&self, escape: Escape) -> Evidence {
        let each = |&(cell, digits): &(Cell, DigitSet<W>)| {
            digits.iter().map(move |digit| Candidate { cell, digit })
        };
        let extras = self.extras.iter().flat_map(each).collect();
        Evidence::Deadly {
            cells: self.cells.iter().collect(),
            pair: self.pair,
            extras,
            escape,
        }
    }
}

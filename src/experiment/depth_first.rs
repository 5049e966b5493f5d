//! The search that all the textbook methods share. They differ in what they infer after placing a
//! digit, and backjumping in how far it goes back.

use super::first_stage::Start;
use super::limits::Limits;
use super::network::{Domains, Network};
use super::{Method, Order, Outcome, Settings, arc_consistency};
use crate::puzzle::{Cell, CellSet, Digit, DigitSet, Grid, Puzzle, Width};
use crate::rules::{Progress, Solver, Tally};

/// What inference has concluded at a node.
#[derive(Clone)]
struct Inferred<W: Width> {
    domains: Domains<W>,
    solver: Option<Solver<W>>,
}

struct Search<'a, W: Width> {
    network: &'a Network<'a, W>,
    settings: &'a Settings,
    limits: &'a mut Limits,
    tally: &'a mut Tally,
    placed: Grid,
    /// The cells filled since the start, in order.
    trail: Vec<Cell>,
    /// For each place, from 1 when it is on the trail, and otherwise 0.
    depth: Vec<usize>,
}

pub(super) fn solve<W: Width>(
    puzzle: Puzzle,
    network: &Network<W>,
    start: Start<W>,
    settings: &Settings,
    limits: &mut Limits,
    tally: &mut Tally,
) -> Outcome {
    let mut root = Inferred {
        domains: start.domains,
        solver: start.solver,
    };
    let depth = vec![0; puzzle.shape().area()];
    let mut search = Search {
        network,
        settings,
        limits,
        tally,
        placed: start.placed,
        trail: Vec::new(),
        depth,
    };
    let method = if settings.method == Method::Ac3 {
        Method::Mac
    } else {
        settings.method
    };
    if !search.propagate(method, &mut root.domains, network.geometry.cells) {
        return Outcome::NoSolution;
    }
    search.extend(&root).err().unwrap_or(Outcome::NoSolution)
}

impl<W: Width> Search<'_, W> {
    /// Tries to fill the open cells. A failure gives its conflict set: the cells whose digits had a
    /// part in it. Anything that ends the search, a solution included, is the `Err`.
    fn extend(&mut self, inferred: &Inferred<W>) -> Result<CellSet<W>, Outcome> {
        let Some(cell) = self.next_cell(&inferred.domains) else {
            return Err(Outcome::Solved(self.placed.clone()));
        };
        let jumps = self.settings.method == Method::Backjump;
        let domain = inferred.domains[cell.index()];
        let agreeing = self.network.agreeing(&self.placed, cell, domain);
        let mut conflict = CellSet::EMPTY;
        if jumps {
            (domain - agreeing)
                .iter()
                .for_each(|digit| conflict |= self.culprits(cell, digit));
        }
        for digit in agreeing {
            self.limits.visit()?;
            let before = self.trail.len();
            self.place(cell, digit);
            let below = self.descend(inferred, cell, digit)?;
            self.take_back_to(before);
            self.limits.backtracks += 1;
            if jumps && !below.contains(cell) {
                // This cell had no part in the failure, so no other digit here can mend it.
                return Ok(below);
            }
            conflict |= below.without(cell);
        }
        Ok(conflict)
    }

    /// Infers what follows from a digit that was just placed, and searches on.
    fn descend(
        &mut self,
        inferred: &Inferred<W>,
        cell: Cell,
        digit: Digit,
    ) -> Result<CellSet<W>, Outcome> {
        let method = self.settings.method;
        let propagates = matches!(
            method,
            Method::ForwardCheck | Method::Mac | Method::AllDifferent
        );
        if !propagates && inferred.solver.is_none() {
            return self.extend(inferred);
        }
        let mut next = inferred.clone();
        next.domains[cell.index()] = DigitSet::only(digit);
        let holds = self
            .apply_rules(&mut next, cell, digit)
            .is_some_and(|changed| self.propagate(method, &mut next.domains, changed));
        if holds {
            self.extend(&next)
        } else {
            Ok(CellSet::EMPTY)
        }
    }

    fn next_cell(&self, domains: &Domains<W>) -> Option<Cell> {
        let mut open = self
            .network
            .geometry
            .cells
            .iter()
            .filter(|&cell| self.placed.get(cell).is_none());
        match self.settings.order {
            Order::Fixed => open.next(),
            Order::FailFirst => open.min_by_key(|&cell| {
                self.network
                    .agreeing(&self.placed, cell, domains[cell.index()])
                    .len()
            }),
        }
    }

    fn place(&mut self, cell: Cell, digit: Digit) {
        self.placed.set(cell, Some(digit));
        self.trail.push(cell);
        self.depth[cell.index()] = self.trail.len();
    }

    fn take_back_to(&mut self, length: usize) {
        for cell in self.trail.drain(length..) {
            self.placed.set(cell, None);
            self.depth[cell.index()] = 0;
        }
    }

    /// Why a digit does not agree: the earliest cell that holds it, or else its cage's filled cells.
    fn culprits(&self, cell: Cell, digit: Digit) -> CellSet<W> {
        let holders = self
            .network
            .neighbours(cell)
            .iter()
            .filter(|&other| self.placed.get(other) == Some(digit));
        match holders.min_by_key(|other| self.depth[other.index()]) {
            Some(earliest) => CellSet::only(earliest),
            None => {
                let mates = self
                    .network
                    .sum_of(cell)
                    .into_iter()
                    .flat_map(|(cage, _)| cage.cells.iter().copied());
                mates
                    .filter(|&mate| self.placed.get(mate).is_some())
                    .collect()
            }
        }
    }

    /// The method's own inference, after some cells changed. Returns `false` if a domain empties.
    fn propagate(&self, method: Method, domains: &mut Domains<W>, changed: CellSet<W>) -> bool {
        match method {
            Method::ForwardCheck => {
                let near = changed.iter().fold(CellSet::EMPTY, |near, cell| {
                    near | self.network.neighbours(cell)
                });
                near.iter()
                    .filter(|&cell| self.placed.get(cell).is_none())
                    .all(|cell| {
                        domains[cell.index()] =
                            self.network
                                .agreeing(&self.placed, cell, domains[cell.index()]);
                        !domains[cell.index()].is_empty()
                    })
            }
            Method::Mac => arc_consistency::ac3(self.network, domains, changed, self.limits),
            Method::AllDifferent => {
                arc_consistency::with_all_different(self.network, domains, changed, self.limits)
            }
            _ => true,
        }
    }

    /// Runs the rules, if there are any, and takes over what they conclude; the digits that they
    /// place are not nodes. Gives the cells that have changed, or `None` on a contradiction.
    fn apply_rules(
        &mut self,
        inferred: &mut Inferred<W>,
        cell: Cell,
        digit: Digit,
    ) -> Option<CellSet<W>> {
        let mut changed = CellSet::only(cell);
        let Some(solver) = &mut inferred.solver else {
            return Some(changed);
        };
        for open in solver.position().open().without(cell) {
            (solver.position().candidates(open) - inferred.domains[open.index()])
                .iter()
                .for_each(|lost| solver.remove(open, lost));
        }
        solver.place(cell, digit);
        while !self.limits.is_late() && matches!(solver.round(self.tally), Progress::Advanced(_)) {}
        let position =
            Some(solver.position()).filter(|position| position.contradiction().is_none())?;
        for other in self.network.geometry.cells {
            let mut digits = position
                .digit(other)
                .map_or(position.candidates(other), DigitSet::only);
            if self.placed.get(other).is_some() {
                continue;
            } else if position.digit(other).is_some() {
                // The chosen rules may know nothing of sums.
                digits = self.network.agreeing(&self.placed, other, digits);
                self.place(other, digits.first()?);
            }
            if std::mem::replace(&mut inferred.domains[other.index()], digits) != digits {
                changed.insert(other);
            }
        }
        Some(changed)
    }
}

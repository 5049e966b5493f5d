//! AC-3, with a cage's sum as one constraint over all its cells, and Régin's filter on top.

use std::collections::{HashSet, VecDeque};

use super::limits::Limits;
use super::network::{Domains, Network};
use crate::puzzle::{Cage, Cell, CellSet, Digit, DigitSet, Width};
use crate::rules::all_different;

/// A cell, and the constraint in which each of its digits needs support.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Arc {
    Differs { cell: Cell, from: Cell },
    Sum(Cell),
}

/// Makes every arc consistent, given that all were before the `changed` cells lost digits. Returns
/// `false` if a domain empties. It stops early, which is sound, when the time is up.
pub(super) fn ac3<W: Width>(
    network: &Network<W>,
    domains: &mut Domains<W>,
    changed: CellSet<W>,
    limits: &Limits,
) -> bool {
    let mut agenda = Agenda {
        queue: VecDeque::new(),
        differs: vec![CellSet::EMPTY; domains.len()],
        sums: CellSet::EMPTY,
    };
    changed
        .iter()
        .for_each(|cell| agenda.add_arcs_towards(network, cell));
    changed.iter().for_each(|cell| agenda.add(Arc::Sum(cell)));
    while let Some(arc) = agenda.next() {
        let (cell, supported) = match arc {
            // Any digit is supported by another cell that has two or more.
            Arc::Differs { cell, from } if domains[from.index()].has_several() => {
                (cell, domains[cell.index()])
            }
            Arc::Differs { cell, from } => (cell, domains[cell.index()] - domains[from.index()]),
            Arc::Sum(_) if limits.is_late() => break,
            Arc::Sum(cell) => match network.sum_of(cell) {
                Some((cage, sum)) => (
                    cell,
                    domains[cell.index()]
                        .iter()
                        .filter(|&digit| has_support(cage, sum, domains, cell, digit))
                        .collect(),
                ),
                None => continue,
            },
        };
        if supported.is_empty() {
            return false;
        } else if supported != domains[cell.index()] {
            domains[cell.index()] = supported;
            agenda.add_arcs_towards(network, cell);
        }
    }
    true
}

/// AC-3 and Régin's filter on every house and cage, in turn until neither removes anything.
pub(super) fn with_all_different<W: Width>(
    network: &Network<W>,
    domains: &mut Domains<W>,
    mut changed: CellSet<W>,
    limits: &Limits,
) -> bool {
    while !changed.is_empty() {
        if !ac3(network, domains, std::mem::take(&mut changed), limits) {
            return false;
        }
        let houses = network.geometry.houses.iter().map(|house| &house.members);
        for cells in houses.chain(network.cages.iter().map(|cage| &cage.cells)) {
            let mut filtered: Vec<DigitSet<W>> =
                cells.iter().map(|cell| domains[cell.index()]).collect();
            if !all_different(&mut filtered) {
                return false;
            }
            for (&cell, digits) in cells.iter().zip(filtered) {
                if std::mem::replace(&mut domains[cell.index()], digits) != digits {
                    changed.insert(cell);
                }
            }
        }
    }
    true
}

/// The arcs that wait to be revised, each once.
struct Agenda<W: Width> {
    queue: VecDeque<Arc>,
    differs: Vec<CellSet<W>>,
    sums: CellSet<W>,
}

impl<W: Width> Agenda<W> {
    /// The set that says whether an arc is waiting, and its member that stands for the arc.
    fn flag(&mut self, arc: Arc) -> (&mut CellSet<W>, Cell) {
        match arc {
            Arc::Differs { cell, from } => (&mut self.differs[from.index()], cell),
            Arc::Sum(cell) => (&mut self.sums, cell),
        }
    }

    fn add(&mut self, arc: Arc) {
        let (waiting, cell) = self.flag(arc);
        if !waiting.contains(cell) {
            waiting.insert(cell);
            self.queue.push_back(arc);
        }
    }

    fn add_arcs_towards(&mut self, network: &Network<W>, from: Cell) {
        network
            .neighbours(from)
            .iter()
            .for_each(|cell| self.add(Arc::Differs { cell, from }));
        let mates = network
            .sum_of(from)
            .into_iter()
            .flat_map(|(cage, _)| &cage.cells);
        mates
            .filter(|&&cell| cell != from)
            .for_each(|&cell| self.add(Arc::Sum(cell)));
    }

    fn next(&mut self) -> Option<Arc> {
        let arc = self.queue.pop_front()?;
        let (waiting, cell) = self.flag(arc);
        waiting.remove(cell);
        Some(arc)
    }
}

/// Whether the cage's other cells have different digits that make the sum with this one.
fn has_support<W: Width>(
    cage: &Cage,
    sum: u32,
    domains: &Domains<W>,
    cell: Cell,
    digit: Digit,
) -> bool {
    let others: Vec<DigitSet<W>> = cage
        .cells
        .iter()
        .filter(|&&other| other != cell)
        .map(|other| domains[other.index()])
        .collect();
    completes(
        &others,
        DigitSet::only(digit),
        i64::from(sum) - i64::from(digit.value()),
        &mut HashSet::new(),
    )
}

/// `hopeless` holds the sets of used digits that have already led nowhere.
fn completes<W: Width>(
    others: &[DigitSet<W>],
    used: DigitSet<W>,
    left: i64,
    hopeless: &mut HashSet<DigitSet<W>>,
) -> bool {
    let Some((&domain, rest)) = others.split_first() else {
        return left == 0;
    };
    let reach = |end: fn(DigitSet<W>) -> Option<Digit>| {
        others
            .iter()
            .filter_map(|&digits| end(digits - used))
            .map(|digit| i64::from(digit.value()))
            .sum()
    };
    if !(reach(DigitSet::first)..=reach(DigitSet::last)).contains(&left)
        || (rest.len() > 1 && !hopeless.insert(used))
    {
        return false;
    }
    (domain - used).iter().any(|digit| {
        completes(
            rest,
            used | DigitSet::only(digit),
            left - i64::from(digit.value()),
            hopeless,
        )
    })
}

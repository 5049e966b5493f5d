//! The strong links of a position, and the shortest chains along them from a candidate.
//!
//! Two candidates are *weakly* linked if they cannot both be true, and *strongly* if they cannot
//! both be false. A true candidate makes its weak partners false, and those make their strong
//! partners true. Nothing else is remembered along the way, so a chain can be read from either end.

use crate::puzzle::{CellSet, DigitSet, HouseName, Width};
use crate::rules::{Candidate, Link, Position};

/// Which links a chain may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A digit with two places in a house; the chain keeps to that digit.
    Places,
    /// A cell with two candidates; the chain changes digit only in such cells.
    Cells,
    Mixed,
}

/// A candidate that has been shown true.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub(super) candidate: Candidate,
    /// How many strong links led here.
    pub(super) depth: usize,
    /// The last of them, and where in the search the candidate that made it start stands.
    link: u32,
    parent: u32,
}

#[derive(Clone, Copy)]
struct Strong {
    from: Candidate,
    to: Candidate,
    house: Option<HouseName>,
    /// The next link from the same candidate.
    next: u32,
}

const NONE: u32 = u32::MAX;

pub(super) struct Links<'a, W: Width> {
    position: &'a Position<W>,
    kind: Kind,
    strong: Vec<Strong>,
    /// Each candidate's first strong link.
    first: Vec<u32>,
    /// For each digit, the cells where it has a strong link; and the same for each cell.
    linked: Vec<CellSet<W>>,
    linked_digits: Vec<DigitSet<W>>,
    /// The search: the true candidates, nearest first, and by digit the true and the false.
    pub(super) reached: Vec<Reached>,
    on: Vec<CellSet<W>>,
    off: Vec<CellSet<W>>,
}

impl<'a, W: Width> Links<'a, W> {
    pub(super) fn new(position: &'a Position<W>, kind: Kind) -> Self {
        let (area, by_digit) = (
            position.geometry.shape.area(),
            vec![CellSet::EMPTY; position.size()],
        );
        let mut links = Links {
            position,
            kind,
            strong: Vec::with_capacity(256),
            first: vec![NONE; area * position.size()],
            linked: by_digit.clone(),
            linked_digits: vec![DigitSet::EMPTY; area],
            reached: Vec::with_capacity(128),
            on: by_digit.clone(),
            off: by_digit,
        };
        for cell in position
            .bivalue_cells()
            .iter()
            .filter(|_| kind != Kind::Places)
        {
            links.join(
                position
                    .candidates(cell)
                    .iter()
                    .map(|digit| Candidate { cell, digit }),
                None,
            );
        }
        for house in position
            .geometry
            .houses
            .iter()
            .filter(|_| kind != Kind::Cells)
        {
            for digit in position.missing(house) {
                let places = (position.places(digit) & house.cells).iter();
                links.join(
                    places.map(|cell| Candidate { cell, digit }),
                    Some(house.name),
                );
            }
        }
        links
    }

    /// Links these candidates, if there are just two.
    #[inline]
    fn join(&mut self, mut candidates: impl Iterator<Item = Candidate>, house: Option<HouseName>) {
        let (Some(one), Some(other), None) =
            (candidates.next(), candidates.next(), candidates.next())
        else {
            return;
        };
        for (from, to) in [(one, other), (other, one)] {
            let slot = self.slot(from);
            let next = std::mem::replace(&mut self.first[slot], self.strong.len() as u32);
            self.strong.push(Strong {
                from,
                to,
                house,
                next,
            });
            self.linked[from.digit.index()].insert(from.cell);
            self.linked_digits[from.cell.index()].insert(from.digit);
        }
    }

    /// A candidate's place in a table of them all.
    #[inline(always)]
    pub(super) fn slot(&self, candidate: Candidate) -> usize {
        candidate.cell.index() * self.position.size() + candidate.digit.index()
    }

    pub(super) fn is_linked(&self, candidate: Candidate) -> bool {
        self.first[self.slot(candidate)] != NONE
    }

    /// Finds all that is true, within `most` strong links, if the candidate is true or false.
    pub(super) fn search(&mut self, start: Candidate, is_true: bool, most: usize) {
        self.reached.clear();
        self.on.fill(CellSet::EMPTY);
        self.off.fill(CellSet::EMPTY);
        if is_true {
            self.on[start.digit.index()].insert(start.cell);
            self.reached.push(Reached {
                candidate: start,
                depth: 0,
                link: NONE,
                parent: NONE,
            });
        } else {
            self.off[start.digit.index()].insert(start.cell);
            self.follow(start, 1, NONE);
        }
        let mut at = 0;
        while let Some(&Reached {
            candidate, depth, ..
        }) = self.reached.get(at).filter(|it| it.depth < most)
        {
            let Candidate { cell, digit } = candidate;
            let peers =
                (self.position.peers(cell) & self.linked[digit.index()]) - self.off[digit.index()];
            self.off[digit.index()] |= peers;
            for cell in peers {
                self.follow(Candidate { cell, digit }, depth + 1, at as u32);
            }
            if self.kind == Kind::Mixed {
                for digit in self.linked_digits[cell.index()].without(digit) {
                    if !self.off[digit.index()].contains(cell) {
                        self.off[digit.index()].insert(cell);
                        self.follow(Candidate { cell, digit }, depth + 1, at as u32);
                    }
                }
            }
            at += 1;
        }
    }

    /// Makes the strong partners of a false candidate true.
    #[inline(always)]
    fn follow(&mut self, from: Candidate, depth: usize, parent: u32) {
        let mut link = self.first[self.slot(from)];
        while let Some(&Strong { to, next, .. }) = self.strong.get(link as usize) {
            if !self.on[to.digit.index()].contains(to.cell) {
                self.on[to.digit.index()].insert(to.cell);
                self.reached.push(Reached {
                    candidate: to,
                    depth,
                    link,
                    parent,
                });
            }
            link = next;
        }
    }

    /// The strong links that led to a candidate, from the start.
    pub(super) fn path(&self, end: &Reached) -> Vec<Link> {
        let back = std::iter::successors(Some(end), |it| self.reached.get(it.parent as usize));
        let strong = back.filter_map(|it| self.strong.get(it.link as usize));
        let mut path: Vec<_> = strong
            .map(|it| Link {
                from: it.from.into(),
                to: it.to.into(),
                house: it.house,
            })
            .collect();
        path.reverse();
        path
    }
}

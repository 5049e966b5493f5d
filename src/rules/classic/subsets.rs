//! The search behind naked subsets, hidden subsets, fish and wings: a few sets with a small union.

use arrayvec::ArrayVec;

use crate::puzzle::{Cell, CellSet, Digit, DigitSet, House, Width};
use crate::rules::Position;

/// Bit masks, each with a label: a cell with its candidates, or a digit with its places.
pub(super) type Masks<T> = ArrayVec<(T, u32), { Digit::LARGEST as usize }>;

/// Whether a mask has no more than this many bits, which is few.
#[inline(always)]
pub(super) fn at_most(mask: u32, bits: usize) -> bool {
    (0..bits).fold(mask, |mask, _| mask & mask.wrapping_sub(1)) == 0
}

/// Visits each choice of `count` masks, five at most, whose union has exactly `bits` bits.
#[inline]
pub(super) fn for_each<T: Copy>(
    masks: &[(T, u32)],
    count: usize,
    bits: usize,
    mut visit: impl FnMut(&[T], u32),
) {
    if masks.len() < count {
        return;
    }
    // The masks chosen so far, by place, and the union before each.
    let (mut chosen, mut unions) = ([0; 5], [0; 6]);
    let (mut depth, mut next) = (0, 0);
    loop {
        if next + count - depth > masks.len() {
            if depth == 0 {
                return;
            }
            depth -= 1;
            next = chosen[depth] + 1;
            continue;
        }
        let union = unions[depth] | masks[next].1;
        chosen[depth] = next;
        next += 1;
        if !at_most(union, bits) {
            continue;
        }
        if depth + 1 < count {
            depth += 1;
            unions[depth] = union;
        } else if !at_most(union, bits - 1) {
            let labels: ArrayVec<T, 5> = chosen[..count].iter().map(|&at| masks[at].0).collect();
            visit(&labels, union);
        }
    }
}

/// Visits each choice of `count` open cells of a house that have `digits` candidates between them.
#[inline]
pub(super) fn for_each_in_house<W: Width>(
    position: &Position<W>,
    house: &House<W>,
    count: usize,
    digits: usize,
    mut visit: impl FnMut(CellSet<W>, DigitSet<W>),
) {
    let mut masks: Masks<Cell> = Masks::new();
    for &cell in &house.members {
        let mask = position.candidates(cell).mask();
        if at_most(mask, digits) && !at_most(mask, 1) {
            masks.push((cell, mask));
        }
    }
    for_each(&masks, count, digits, |cells, union| {
        visit(cells.iter().copied().collect(), DigitSet::from_mask(union));
    });
}

/// The places of a mask's bits, from 0.
#[inline]
pub(super) fn bits(mask: u32) -> impl Iterator<Item = usize> {
    let rest = |mask: &u32| Some(mask & mask.wrapping_sub(1));
    let masks = std::iter::successors(Some(mask), rest).take_while(|&mask| mask != 0);
    masks.map(|mask| mask.trailing_zeros() as usize)
}

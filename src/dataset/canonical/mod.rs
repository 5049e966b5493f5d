//! Keys that are equal exactly when puzzles are equivalent.

mod classic;
mod colours;
mod seen;
#[cfg(test)]
mod tests;

pub(crate) use seen::Seen;

use xxhash_rust::xxh3::{xxh3_64_with_seed, xxh3_128};

use super::transform::{Transform, can_transform, is_plain_classic};
use crate::puzzle::{Digit, Draft, Shape};

/// A 128-bit hash of a puzzle's canonical form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(u128);

impl Key {
    /// The same for two puzzles with the same shape, givens and cages.
    pub(crate) fn as_written(draft: &Draft) -> Key {
        let mut bytes = header(draft.shape);
        match &draft.givens {
            Some(givens) => bytes.extend(
                givens
                    .digits()
                    .iter()
                    .map(|digit| digit.map_or(0, Digit::get)),
            ),
            None => bytes.resize(bytes.len() + draft.shape.area(), 0),
        }
        for cage in &draft.cages {
            bytes.extend(cage.sum.unwrap_or(u32::MAX).to_le_bytes());
            bytes.extend((cage.cells.len() as u32).to_le_bytes());
            bytes.extend(
                cage.cells
                    .iter()
                    .flat_map(|cell| (cell.index() as u16).to_le_bytes()),
            );
        }
        Key(xxh3_128(&bytes))
    }

    /// The same for two puzzles when a [`Transform`] turns one into the other.
    pub(crate) fn of(draft: &Draft) -> Key {
        if is_plain_classic(draft) {
            return classic::key(draft);
        }
        let written = |transform: Transform| {
            let mut image = transform.apply(draft);
            if let Some(givens) = image.givens.as_mut().filter(|_| !draft.is_killer()) {
                let mut names = FirstSeen::default();
                givens
                    .clone()
                    .filled()
                    .for_each(|(cell, digit)| givens.set(cell, Digit::new(names.name(digit))));
            }
            Key::as_written(&image)
        };
        // The group is small, so the least key over all of it is the canonical one.
        let least = can_transform(draft).then(|| Transform::all(draft).map(written).min());
        least.flatten().unwrap_or_else(|| Key::as_written(draft))
    }

    /// A number that is evenly spread, and unrelated from one seed to the next.
    pub(crate) fn draw(self, seed: u64) -> u64 {
        xxh3_64_with_seed(&self.0.to_le_bytes(), seed)
    }
}

/// The start of a form: the shape, with room for what follows.
fn header(shape: Shape) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(shape.area() * 6);
    bytes.extend(
        [
            shape.box_rows(),
            shape.box_columns(),
            shape.side(),
            shape.diagonals().into(),
        ]
        .map(|part| part as u8),
    );
    bytes
}

/// Names digits from 1 in the order in which they are met.
#[derive(Default)]
struct FirstSeen {
    names: [u8; Digit::LARGEST as usize],
    count: u8,
}

impl FirstSeen {
    #[inline]
    fn name(&mut self, digit: Digit) -> u8 {
        let name = &mut self.names[digit.index()];
        if *name == 0 {
            self.count += 1;
            *name = self.count;
        }
        *name
    }
}

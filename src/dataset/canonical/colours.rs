//! Colours for the lines and digits of a classic, that no equivalence changes.
//!
//! A line's colour is a hash of what its givens see: their crossing lines, digits and boxes, and its
//! band. Each round of refining lets it see one step further. Hashes are only ever added up, so the
//! order of lines and the names of digits play no part.

use std::num::Wrapping;

use crate::puzzle::{Digit, Grid, Shape};

pub(super) const MOST_LINES: usize = Digit::LARGEST as usize;
pub(super) type Colour = Wrapping<u64>;
type Colours = [Colour; MOST_LINES];

/// Rows are axis 0 and columns axis 1.
pub(super) struct Pattern {
    pub(super) size: usize,
    /// Lines in a band, along each axis.
    pub(super) band: [usize; 2],
    /// Each given's row and column, its box and its digit.
    givens: Vec<([u8; 2], u8, Digit)>,
}

impl Pattern {
    pub(super) fn new(shape: Shape, grid: Option<&Grid>) -> Pattern {
        let (size, sides) = (shape.size(), [shape.box_rows(), shape.box_columns()]);
        // Where a box is just a line, all the lines may be reordered, each way: they are one band.
        let band = if sides.contains(&1) { [size; 2] } else { sides };
        let mut givens = Vec::with_capacity(shape.area());
        for (row, digits) in (0..).zip(grid.map_or(&[][..], Grid::digits).chunks(size)) {
            let first_box = row / band[0] as u8 * (size / band[1]) as u8;
            for (column, digit) in (0..).zip(digits) {
                givens.extend(
                    digit.map(|digit| ([row, column], first_box + column / band[1] as u8, digit)),
                );
            }
        }
        Pattern { size, band, givens }
    }

    pub(super) fn givens(&self) -> impl Iterator<Item = ([usize; 2], Digit)> {
        self.givens
            .iter()
            .map(|&(lines, _, digit)| (lines.map(usize::from), digit))
    }
}

#[inline]
pub(super) fn mix(colour: Colour) -> Colour {
    let mixed = (colour ^ colour >> 31) * Wrapping(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 29
}

#[derive(Clone)]
pub(super) struct Colouring {
    /// A line without givens is always 0.
    pub(super) lines: [Colours; 2],
    digits: Colours,
    boxes: Colours,
}

impl Colouring {
    pub(super) fn new() -> Colouring {
        let blank = [Wrapping(0); MOST_LINES];
        Colouring {
            lines: [blank; 2],
            digits: blank,
            boxes: blank,
        }
    }

    /// The colour of the band that starts at a line.
    #[inline]
    pub(super) fn band(&self, pattern: &Pattern, axis: usize, start: usize) -> Colour {
        self.lines[axis][start..start + pattern.band[axis]]
            .iter()
            .sum()
    }

    /// One round. Rows and columns are treated alike, so transposing exchanges their colours.
    pub(super) fn refine(&mut self, pattern: &Pattern) {
        let mut seen = self.lines;
        for (axis, lines) in seen.iter_mut().enumerate() {
            for start in (0..pattern.size).step_by(pattern.band[axis]) {
                let band = mix(self.band(pattern, axis, start) + Wrapping(1));
                lines[start..start + pattern.band[axis]]
                    .iter_mut()
                    .for_each(|line| *line = mix(*line + band));
            }
        }
        let mut next = Colouring::new();
        for &(lines, in_box, digit) in &pattern.givens {
            let ([row, column], in_box) = (lines.map(usize::from), usize::from(in_box));
            let (across, down) = (seen[0][row], seen[1][column]);
            let shared =
                self.digits[digit.index()] * Wrapping(3) + self.boxes[in_box] * Wrapping(5);
            let (from_row, from_column) = (
                mix(shared + across * Wrapping(7) + down),
                mix(shared + down * Wrapping(7) + across),
            );
            next.lines[0][row] += from_row;
            next.lines[1][column] += from_column;
            next.digits[digit.index()] += mix(from_row + from_column);
            next.boxes[in_box] += from_row * from_column;
        }
        *self = next;
    }
}

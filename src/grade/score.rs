use super::Before;
use crate::puzzle::Puzzle;
use crate::rules::Round;
use std::collections::BTreeMap;

pub(super) struct Features(Vec<(Before, Round)>);
impl Features {
    pub(super) fn new(_: Puzzle<'_>) -> Self {
        Features(Vec::new())
    }
    pub(super) fn add(&mut self, before: Before, round: Round) {
        self.0.push((before, round));
    }
    pub(super) fn score(&self) -> f64 {
        self.0
            .iter()
            .map(|(b, r)| (b.candidates as f64 / r.steps as f64).ln_1p() * r.rating.number())
            .sum::<f64>()
            .ln_1p()
    }
    pub(super) fn by_name(&self) -> BTreeMap<String, f64> {
        self.0
            .iter()
            .enumerate()
            .map(|(i, (b, r))| {
                (
                    format!(
                        "{i:04} {} {} {} {} {}",
                        r.rule.name(),
                        b.cells,
                        b.candidates,
                        r.steps,
                        r.eliminations
                    ),
                    r.rating.number(),
                )
            })
            .collect()
    }
}

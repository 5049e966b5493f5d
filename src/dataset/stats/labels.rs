//! How well the score agrees with a publisher's labels.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::{Counts, Spread};

/// Names that publishers use, in an order that agrees with each one's own.
const NAMED_LEVELS: [&str; 25] = [
    "beginner",
    "very-easy",
    "warmup",
    "simple",
    "gentle",
    "easy",
    "mild",
    "medium",
    "moderate",
    "intermediate",
    "tricky",
    "challenging",
    "hard",
    "difficult",
    "tough",
    "very-hard",
    "super-tough",
    "expert",
    "fiendish",
    "evil",
    "master",
    "diabolical",
    "extreme",
    "insane",
    "deadly",
];
/// More labels than this are shown in this many ranges.
const MOST_ROWS: usize = 16;

/// The scores of one site's puzzles of one kind, by label.
#[derive(Serialize)]
pub(crate) struct Agreement {
    pub(crate) site: String,
    pub(crate) kind: &'static str,
    /// Spearman's correlation, where the labels have a known order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) correlation: Option<f64>,
    pub(crate) scores: Vec<LabelScores>,
}

#[derive(Serialize)]
pub(crate) struct LabelScores {
    pub(crate) label: String,
    #[serde(flatten)]
    pub(crate) spread: Spread,
}

fn number(label: &str) -> Option<f64> {
    label
        .trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

fn named_level(label: &str) -> Option<f64> {
    let name = label.trim().to_lowercase().replace([' ', '_'], "-");
    NAMED_LEVELS
        .iter()
        .position(|known| *known == name)
        .map(|place| place as f64)
}

impl Agreement {
    pub(super) fn new(
        site: String,
        kind: &'static str,
        labels: BTreeMap<String, Counts>,
    ) -> Agreement {
        let order = [number, named_level]
            .into_iter()
            .find(|place| labels.keys().all(|label| place(label).is_some()));
        let place = |label: &str, counts: &Counts| {
            order
                .and_then(|place| place(label))
                .unwrap_or_else(|| counts.spread().median)
        };
        let mut rows = labels
            .into_iter()
            .map(|(label, counts)| (place(&label, &counts), label, counts))
            .collect_vec();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let pooled = |rows: &[(f64, String, Counts)]| {
            let mut all = Counts::default();
            rows.iter().for_each(|row| all.merge(&row.2));
            all
        };
        let ranks = rows.chunk_by(|a, b| a.0 == b.0).map(pooled).collect_vec();
        let scores = rows
            .chunks(rows.len().div_ceil(MOST_ROWS).max(1))
            .map(|rows| LabelScores {
                label: [&rows[0].1, &rows[rows.len() - 1].1]
                    .into_iter()
                    .dedup()
                    .join(" to "),
                spread: pooled(rows).spread(),
            });
        Agreement {
            site,
            kind,
            correlation: order.and_then(|_| spearman(&ranks)),
            scores: scores.collect(),
        }
    }
}

/// The rank correlation between a group's place in the list and its members' values. Ties share the
/// mean of their ranks. `None` if either side is all one value.
fn spearman(groups: &[Counts]) -> Option<f64> {
    let mut all = Counts::default();
    groups.iter().for_each(|group| all.merge(group));
    let total = all.total() as f64;
    // Ranks are measured from the middle one.
    let ranker = || {
        let mut passed = 0.0;
        move |times: u64| {
            passed += times as f64;
            passed - (times as f64 + total) / 2.0
        }
    };
    let (mut value_rank, mut group_rank) = (ranker(), ranker());
    let value_ranks: BTreeMap<i64, f64> = all
        .0
        .iter()
        .map(|(&value, &times)| (value, value_rank(times)))
        .collect();
    let [mut both, mut of_groups, mut of_values] = [0.0; 3];
    for group in groups {
        let x = group_rank(group.total());
        for (value, &times) in &group.0 {
            let (y, times) = (value_ranks[value], times as f64);
            both += times * x * y;
            of_groups += times * x * x;
            of_values += times * y * y;
        }
    }
    Some(both / (of_groups * of_values).sqrt()).filter(|correlation| correlation.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agreement(rows: &[(&str, f64)]) -> Agreement {
        let mut labels: BTreeMap<String, Counts> = BTreeMap::new();
        rows.iter()
            .for_each(|&(label, score)| labels.entry(label.into()).or_default().add(score));
        Agreement::new(String::new(), "killer", labels)
    }

    #[test]
    fn labels_are_ordered_as_numbers_or_by_name_and_ties_share_a_rank() {
        assert_eq!(
            agreement(&[("2", 1.0), ("9", 2.0), ("10", 3.0)]).correlation,
            Some(1.0)
        );
        assert_eq!(
            agreement(&[("Easy", 3.0), ("Medium", 2.0), ("Hard", 1.0)]).correlation,
            Some(-1.0)
        );
        let tied = agreement(&[("1", 1.0), ("1", 3.0), ("2", 2.0), ("2", 4.0)])
            .correlation
            .unwrap();
        assert!((tied - 0.2_f64.sqrt()).abs() < 1e-12);
        assert_eq!(agreement(&[("red", 1.0), ("blue", 2.0)]).correlation, None);
        assert_eq!(agreement(&[("1", 1.0), ("1", 2.0)]).correlation, None);
    }
}

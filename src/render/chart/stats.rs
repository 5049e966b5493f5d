//! The charts of a collection.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Chart, Report, Row};
use crate::dataset::stats::Stats;
use crate::puzzle::Level;
use crate::puzzle::words::{noun_for, thousands};
use crate::rules::Rule;

/// Rules that made fewer of the eliminations than the first of these many are shown together.
const MOST_RULES: usize = 14;

pub(crate) fn of_stats(stats: &Stats) -> Report {
    let mut charts = vec![
        bars(
            "Kind",
            "",
            stats
                .kinds
                .iter()
                .map(|(kind, &count)| (kind.clone(), count))
                .collect(),
        ),
        bars("Level", "What a solver must know.", levels(stats)),
        bars(
            "Hardest rule",
            "From the easiest rule to the hardest.",
            in_ladder_order(&stats.hardest),
        ),
        bars(
            "Eliminations by rule",
            "Candidates that each rule removed, over all the solves.",
            largest_first(&stats.eliminations),
        ),
    ];
    for clues in stats.clues.chunk_by(|a, b| a.kind == b.kind) {
        let what = if clues[0].kind.starts_with("killer") {
            "Cages"
        } else {
            "Givens"
        };
        let rows = clues
            .iter()
            .map(|clues| Row::spread(clues.level, clues.spread));
        charts.push(Chart {
            title: format!("{what} by level: {}", clues[0].kind),
            note: String::new(),
            logarithmic: false,
            rows: rows.collect(),
        });
    }
    for agreement in &stats.labels {
        let note = agreement.correlation.map_or(
            "No correlation: that takes two labels or more, in a known order.".to_owned(),
            |correlation| format!("Spearman correlation {correlation:.3}."),
        );
        let rows = agreement
            .scores
            .iter()
            .map(|scores| Row::spread(&scores.label, scores.spread));
        let title = format!(
            "Score by publisher's label: {}",
            format!("{} {}s", agreement.site, agreement.kind).trim()
        );
        charts.push(Chart {
            title,
            note,
            logarithmic: false,
            rows: rows.collect(),
        });
    }
    charts.retain(|chart| !chart.rows.is_empty());
    let headlines = [
        (stats.puzzles, noun_for(stats.puzzles, "puzzle")),
        (stats.not_valid, "not valid".into()),
        (stats.unsolved, "not finished by the rules".into()),
        (stats.repeats, noun_for(stats.repeats, "repeat")),
        (
            stats.exact_repeats,
            noun_for(stats.exact_repeats, "exact repeat"),
        ),
    ];
    let headlines = headlines.map(|(count, what)| (thousands(count), what));
    Report {
        title: "Puzzle collection".into(),
        headlines: headlines.into(),
        table: Vec::new(),
        charts,
    }
}

fn bars(title: &str, note: &str, counts: Vec<(String, u64)>) -> Chart {
    let total = counts.iter().map(|&(_, count)| count).sum();
    let rows = counts
        .into_iter()
        .filter(|_| total > 0)
        .map(|(label, count)| Row::share(label, count, total));
    Chart {
        title: title.into(),
        note: note.into(),
        logarithmic: false,
        rows: rows.collect(),
    }
}

fn levels(stats: &Stats) -> Vec<(String, u64)> {
    let levels = Level::ALL.map(|level| {
        (
            level.to_string(),
            stats.levels.get(&level).copied().unwrap_or(0),
        )
    });
    levels
        .into_iter()
        .chain((stats.unsolved > 0).then(|| ("unsolved".to_owned(), stats.unsolved)))
        .collect()
}

fn in_ladder_order(counts: &BTreeMap<String, u64>) -> Vec<(String, u64)> {
    counts
        .clone()
        .into_iter()
        .sorted_by_key(|(name, _)| Rule::named(name))
        .collect()
}

fn largest_first(counts: &BTreeMap<String, u64>) -> Vec<(String, u64)> {
    let mut counts = counts
        .clone()
        .into_iter()
        .sorted_by_key(|&(_, count)| std::cmp::Reverse(count))
        .collect_vec();
    if counts.len() > MOST_RULES + 1 {
        let others = counts.split_off(MOST_RULES);
        counts.push((
            format!("{} other rules", others.len()),
            others.iter().map(|&(_, count)| count).sum(),
        ));
    }
    counts
}

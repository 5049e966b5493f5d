//! The results of an experiment: a row for each run, and a table and plots of them all.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::report::RuleWork;
use super::{Method, Outcome, Report, Settings};
use crate::dataset::stats::Counts;
use crate::puzzle::words::noun_for;
use crate::render::chart::{self, Chart, Mark, Row, short};
use crate::rules::Rule;

/// What the runs of one combination came to. Runs that reached a limit count with what they had
/// used by then.
#[derive(Default)]
struct Totals {
    runs: u64,
    solved: u64,
    nodes: Counts,
    backtracks: Counts,
    milliseconds: Counts,
    rules: BTreeMap<Option<Rule>, RuleWork>,
}

pub(crate) struct Summary {
    combinations: Vec<(Settings, Totals)>,
    /// The rules that any combination uses, in the ladder's order.
    rules: Vec<Rule>,
}

impl Summary {
    pub(crate) fn new(combinations: &[Settings]) -> Summary {
        Summary {
            combinations: combinations
                .iter()
                .map(|settings| (settings.clone(), Totals::default()))
                .collect(),
            rules: combinations
                .iter()
                .flat_map(Settings::ordered_rules)
                .sorted()
                .dedup()
                .collect(),
        }
    }

    pub(crate) fn header(&self) -> Vec<String> {
        let results = [
            "outcome",
            "nodes",
            "backtracks",
            "seconds",
            "rules_seconds",
            "candidates",
        ];
        let rules = self.rules.iter().flat_map(|rule| {
            ["runs", "eliminations"].map(|what| format!("{}_{what}", rule.name()))
        });
        ["id"]
            .into_iter()
            .chain(Settings::NAMES)
            .chain(results)
            .map(String::from)
            .chain(rules)
            .collect()
    }

    /// Counts a run of the combination at a position, and gives its row.
    pub(crate) fn add(&mut self, id: String, combination: usize, report: &Report) -> Vec<String> {
        let (settings, totals) = &mut self.combinations[combination];
        totals.runs += 1;
        totals.solved += u64::from(matches!(report.outcome, Outcome::Solved(_)));
        totals.nodes.add(report.nodes as f64);
        totals.backtracks.add(report.backtracks as f64);
        totals.milliseconds.add(report.seconds * 1000.0);
        for (name, work) in &report.rules {
            let total = totals.rules.entry(Rule::named(name)).or_default();
            total.runs += work.runs;
            total.eliminations += work.eliminations;
        }
        let mut row = vec![id];
        row.extend(settings.values());
        row.extend([
            report.outcome.name().to_owned(),
            report.nodes.to_string(),
            report.backtracks.to_string(),
        ]);
        row.extend([
            report.seconds.to_string(),
            report.rules_seconds.to_string(),
            report.candidates.to_string(),
        ]);
        let works = self
            .rules
            .iter()
            .map(|rule| report.rules.get(rule.name()).copied().unwrap_or_default());
        row.extend(works.flat_map(|work| [work.runs.to_string(), work.eliminations.to_string()]));
        row
    }

    /// The table, and the plots if they are wanted. Only the settings that vary are shown.
    pub(crate) fn report(&self, title: &str, plots: bool) -> chart::Report {
        let values = self
            .combinations
            .iter()
            .map(|(settings, _)| settings.values())
            .collect_vec();
        let varies = |&at: &usize| {
            !values
                .iter()
                .map(|values| &values[at])
                .filter(|value| !value.is_empty())
                .all_equal()
        };
        let mut shown = (0..Settings::NAMES.len()).filter(varies).collect_vec();
        // A setting that is made in some runs and not in others is shown only if the rest is the same.
        if shown.is_empty()
            || !values
                .iter()
                .map(|values| shown.iter().map(|&at| &values[at]).collect_vec())
                .all_unique()
        {
            shown = (0..Settings::NAMES.len())
                .filter(|&at| at == 0 || !values.iter().map(|values| &values[at]).all_equal())
                .collect();
        }
        let header = shown.iter().map(|&at| Settings::NAMES[at]).chain([
            "solved",
            "median nodes",
            "mean nodes",
            "median backtracks",
            "median ms",
        ]);
        let mut table = vec![header.map(String::from).collect_vec()];
        let mut labels = Vec::new();
        for (values, (_, totals)) in values.iter().zip(&self.combinations) {
            let median = |counts: &Counts| counts.spread().median;
            let figures = [
                median(&totals.nodes),
                totals.nodes.mean(),
                median(&totals.backtracks),
                median(&totals.milliseconds),
            ];
            let settings = shown.iter().map(|&at| values[at].clone());
            table.push(
                settings
                    .chain([format!("{} of {}", totals.solved, totals.runs)])
                    .chain(figures.map(short))
                    .collect(),
            );
            let word = |&at: &usize| {
                if at < 4 {
                    values[at].clone()
                } else {
                    format!("{} {}", Settings::NAMES[at], values[at])
                }
            };
            labels.push(
                shown
                    .iter()
                    .filter(|&&at| !values[at].is_empty())
                    .map(word)
                    .join(" · "),
            );
        }
        let runs: u64 = self
            .combinations
            .iter()
            .map(|(_, totals)| totals.runs)
            .sum();
        let count = self.combinations.len() as u64;
        let headlines = [
            (runs / count.max(1), "puzzle"),
            (count, "combination"),
            (runs, "run"),
        ];
        chart::Report {
            title: title.to_owned(),
            headlines: headlines
                .map(|(count, what)| (short(count as f64), noun_for(count, what)))
                .into(),
            table,
            charts: if plots {
                self.plots(&labels)
            } else {
                Vec::new()
            },
        }
    }

    fn plots(&self, labels: &[String]) -> Vec<Chart> {
        let plot = |title: &str,
                    logarithmic,
                    row: &dyn Fn(&String, &Settings, &Totals) -> Option<Row>| {
            Chart {
                title: title.into(),
                note: if logarithmic {
                    "The scale is logarithmic. A run that reached a limit counts with what it had used.".into()
                } else {
                    String::new()
                },
                logarithmic,
                rows: labels
                    .iter()
                    .zip(&self.combinations)
                    .filter_map(|(label, (settings, totals))| row(label, settings, totals))
                    .collect(),
            }
        };
        let rule_row = |&rule: &Rule| {
            let works = self
                .combinations
                .iter()
                .filter_map(|(_, totals)| totals.rules.get(&Some(rule)));
            let (runs, removed) = works.fold((0.0, 0.0), |(runs, removed), work| {
                (runs + work.runs as f64, removed + work.eliminations as f64)
            });
            (removed > 0.0).then(|| Row {
                label: rule.name().into(),
                mark: Mark::Bar(removed),
                reading: format!("{} in {} runs", short(removed), short(runs)),
            })
        };
        let mut charts = vec![
            plot("Puzzles solved", false, &|label, _, totals| {
                Some(Row::share(label, totals.solved, totals.runs))
            }),
            plot("Nodes", true, &|label, settings, totals| {
                (settings.method != Method::Rules)
                    .then(|| Row::spread(label, totals.nodes.spread()))
            }),
            plot("Milliseconds", true, &|label, _, totals| {
                Some(Row::spread(label, totals.milliseconds.spread()))
            }),
            Chart {
                title: "Eliminations by rule".into(),
                note: "Over all the runs.".into(),
                logarithmic: false,
                rows: self.rules.iter().filter_map(rule_row).collect(),
            },
        ];
        charts.retain(|chart| !chart.rows.is_empty());
        charts
    }
}

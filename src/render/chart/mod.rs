//! Bar charts and box plots, for the terminal and as a page.

pub(crate) mod html;
mod stats;
pub(crate) mod text;

pub(crate) use stats::of_stats;

use crate::dataset::stats::Spread;
use crate::puzzle::words::thousands;

/// Headline numbers, perhaps a table, then charts.
pub(crate) struct Report {
    pub(crate) title: String,
    /// Each a number and what it counts.
    pub(crate) headlines: Vec<(String, String)>,
    /// The first row is the header.
    pub(crate) table: Vec<Vec<String>>,
    pub(crate) charts: Vec<Chart>,
}

pub(crate) struct Chart {
    pub(crate) title: String,
    pub(crate) note: String,
    pub(crate) logarithmic: bool,
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    pub(crate) label: String,
    pub(crate) mark: Mark,
    /// The numbers in words.
    pub(crate) reading: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Bar(f64),
    Box(Spread),
}

impl Mark {
    /// The values that a mark is drawn through, ascending.
    fn values(self) -> [f64; 5] {
        match self {
            Mark::Bar(length) => [0.0, 0.0, length, length, length],
            Mark::Box(spread) => [
                spread.least,
                spread.lower_quartile,
                spread.median,
                spread.upper_quartile,
                spread.most,
            ],
        }
    }
}

impl Row {
    /// A bar for a part of a whole.
    pub(crate) fn share(label: impl ToString, count: u64, total: u64) -> Row {
        let percent = 100.0 * count as f64 / total.max(1) as f64;
        let reading = format!("{} ({percent:.1}%)", thousands(count));
        Row {
            label: label.to_string(),
            mark: Mark::Bar(count as f64),
            reading,
        }
    }

    pub(crate) fn spread(label: impl ToString, spread: Spread) -> Row {
        let reading = format!(
            "median {} (n = {})",
            short(spread.median),
            thousands(spread.count)
        );
        Row {
            label: label.to_string(),
            mark: Mark::Box(spread),
            reading,
        }
    }
}

/// A number to about three figures.
pub(crate) fn short(number: f64) -> String {
    if number >= 100.0 {
        return thousands(number.round() as u64);
    }
    let decimals = if number.abs() >= 10.0 {
        1
    } else if number.abs() >= 1.0 {
        2
    } else {
        3
    };
    format!("{number:.decimals$}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// Where values lie along a chart's axis.
struct Axis {
    logarithmic: bool,
    /// Round values, ascending, from one end of the axis to the other.
    ticks: Vec<f64>,
}

impl Axis {
    fn of(chart: &Chart) -> Axis {
        let values = || chart.rows.iter().flat_map(|row| row.mark.values());
        let (least, most) = (
            values().fold(f64::MAX, f64::min),
            values().fold(f64::MIN, f64::max),
        );
        let ticks = if chart.logarithmic {
            let least = values()
                .filter(|&value| value > 0.0)
                .fold(most.max(1.0), f64::min);
            let first = least.log10().floor() as i32;
            (first..=(most.log10().ceil() as i32).max(first + 1))
                .map(|power| 10_f64.powi(power))
                .collect()
        } else {
            let rough = if most > least {
                (most - least) / 5.0
            } else {
                1.0
            };
            let unit = 10_f64.powf(rough.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .map(|times| times * unit)
                .into_iter()
                .find(|&step| step >= rough)
                .unwrap_or(10.0 * unit);
            let first = (least / step).floor() as i64;
            (first..=((most / step).ceil() as i64).max(first + 1))
                .map(|tick| tick as f64 * step)
                .collect()
        };
        Axis {
            logarithmic: chart.logarithmic,
            ticks,
        }
    }

    /// From 0 at the first tick to 1 at the last.
    fn place(&self, value: f64) -> f64 {
        let scaled = |value: f64| {
            if self.logarithmic {
                value.max(f64::MIN_POSITIVE).ln()
            } else {
                value
            }
        };
        let (first, last) = (
            scaled(self.ticks[0]),
            scaled(self.ticks[self.ticks.len() - 1]),
        );
        ((scaled(value) - first) / (last - first)).clamp(0.0, 1.0)
    }
}

//! A report for the terminal.

use comfy_table::{CellAlignment, Table};
use itertools::Itertools;

use super::{Axis, Chart, Mark, Report, short};

const WIDTH: usize = 32;
const EIGHTHS: [char; 9] = [' ', '▏', '▎', '▍', '▌', '▋', '▊', '▉', '█'];

pub(crate) fn write(report: &Report) -> String {
    let headlines = report
        .headlines
        .iter()
        .map(|(number, what)| format!("{number} {what}"))
        .join(", ");
    let mut parts = vec![headlines + "\n"];
    parts.extend((!report.table.is_empty()).then(|| table(&report.table)));
    parts.extend(report.charts.iter().map(chart));
    parts
        .join("\n")
        .replace(|symbol: char| symbol.is_control() && symbol != '\n', " ")
}

/// A table in Markdown's form, with columns of numbers set to the right.
fn table(rows: &[Vec<String>]) -> String {
    let mut table = Table::new();
    table
        .load_style(comfy_table::presets::ASCII_MARKDOWN)
        .set_header(&rows[0])
        .add_rows(&rows[1..]);
    for (at, column) in table.column_iter_mut().enumerate() {
        if rows[1..]
            .iter()
            .all(|row| row[at].starts_with(|symbol: char| symbol.is_ascii_digit() || symbol == '-'))
        {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    format!("{table}\n")
}

fn chart(chart: &Chart) -> String {
    let axis = Axis::of(chart);
    let labels = chart
        .rows
        .iter()
        .map(|row| row.label.chars().count())
        .max()
        .unwrap_or(0);
    let mut text = [&chart.title, &chart.note]
        .into_iter()
        .filter(|part| !part.is_empty())
        .join(". ")
        + "\n";
    for row in &chart.rows {
        let places = row.mark.values().map(|value| axis.place(value));
        let drawn: String = match row.mark {
            Mark::Bar(length) => {
                let eighths =
                    ((places[2] * (WIDTH * 8) as f64) as usize).max(usize::from(length > 0.0));
                (0..WIDTH)
                    .map(|at| EIGHTHS[eighths.saturating_sub(at * 8).min(8)])
                    .collect()
            }
            Mark::Box(_) => {
                let [least, lower, median, upper, most] =
                    places.map(|place| (place * (WIDTH - 1) as f64).round() as usize);
                let symbol = |at: usize| match at {
                    _ if at == median => '█',
                    _ if (lower..=upper).contains(&at) => '▒',
                    _ if (least..=most).contains(&at) => '─',
                    _ => ' ',
                };
                (0..WIDTH).map(symbol).collect()
            }
        };
        text += &format!("  {:<labels$}  {drawn}  {}\n", row.label, row.reading);
    }
    if let (Some(Mark::Box(_)), [first, .., last]) = (
        chart.rows.first().map(|row| row.mark),
        axis.ticks.as_slice(),
    ) {
        text += &format!(
            "  {:labels$}  {:<half$}{:>half$}\n",
            "",
            short(*first),
            short(*last),
            half = WIDTH / 2
        );
    }
    text
}

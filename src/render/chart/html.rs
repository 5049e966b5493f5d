//! A report as one page that needs nothing else. Each row of a chart is a small SVG whose lengths
//! are percentages, so the charts stretch to any width and the type keeps its size.

use html_escape::encode_text;

use super::{Axis, Chart, Mark, Report, Row, short};

pub(crate) fn write(report: &Report) -> String {
    let headline = |(number, what): &(String, String)| {
        format!(
            "<li><strong>{}</strong> {}</li>\n",
            encode_text(number),
            encode_text(what)
        )
    };
    format!(
        include_str!("page.html"),
        title = encode_text(&report.title),
        style = include_str!("page.css"),
        headlines = report.headlines.iter().map(headline).collect::<String>(),
        table = table(&report.table),
        charts = report.charts.iter().map(chart).collect::<String>(),
    )
}

fn table(rows: &[Vec<String>]) -> String {
    let row = |(at, cells): (usize, &Vec<String>)| {
        let tag = if at == 0 { "th" } else { "td" };
        let cells: String = cells
            .iter()
            .map(|cell| format!("<{tag}>{}</{tag}>", encode_text(cell)))
            .collect();
        format!("<tr>{cells}</tr>\n")
    };
    let body: String = rows.iter().enumerate().map(row).collect();
    if rows.is_empty() {
        body
    } else {
        format!("<section class=\"table\"><table>\n{body}</table></section>")
    }
}

fn chart(chart: &Chart) -> String {
    let axis = Axis::of(chart);
    let rows: String = chart.rows.iter().map(|each| row(each, &axis)).collect();
    let every = axis.ticks.len().div_ceil(4);
    let tick = |&tick: &f64| {
        format!(
            "<text x=\"{:.1}%\" y=\"14\">{}</text>",
            axis.place(tick) * 100.0,
            compact(tick)
        )
    };
    let ticks: String = axis.ticks.iter().step_by(every).map(tick).collect();
    format!(
        "<figure>\n<figcaption><h2>{}</h2><p>{}</p></figcaption>\n<div class=\"chart\">\n{rows}\
         <span></span><svg class=\"axis\" aria-hidden=\"true\">{ticks}</svg>\n</div>\n</figure>\n",
        encode_text(&chart.title),
        encode_text(&chart.note),
    )
}

/// A tick's value in few characters.
fn compact(number: f64) -> String {
    let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) = units
        .into_iter()
        .find(|&(unit, _)| number >= unit)
        .unwrap_or((1.0, ""));
    short(number / unit) + suffix
}

fn row(row: &Row, axis: &Axis) -> String {
    let upright = |class: &str, x: f64, from: u8, to: u8| {
        format!(
            "<line class=\"{class}\" x1=\"{x:.2}%\" x2=\"{x:.2}%\" y1=\"{from}%\" y2=\"{to}%\"/>"
        )
    };
    let grid: String = axis
        .ticks
        .iter()
        .map(|&tick| upright("grid", axis.place(tick) * 100.0, 0, 100))
        .collect();
    let [least, lower, median, upper, most] =
        row.mark.values().map(|value| axis.place(value) * 100.0);
    let body = format!(
        "<rect x=\"{lower:.2}%\" width=\"{:.2}%\" y=\"18%\" height=\"64%\" rx=\"2\"/>",
        upper - lower
    );
    let mark = match row.mark {
        Mark::Bar(_) => format!("<g class=\"bar\">{body}</g>"),
        Mark::Box(_) => format!(
            "<g class=\"box\"><title>least, quartiles and most: {}</title><line x1=\"{least:.2}%\" x2=\"{most:.2}%\" y1=\"50%\" y2=\"50%\"/>{body}{}</g>",
            row.mark.values().map(short).join(", "),
            upright("median", median, 14, 86),
        ),
    };
    let (label, reading) = (encode_text(&row.label), encode_text(&row.reading));
    format!(
        "<span class=\"label\">{label}</span><svg aria-hidden=\"true\">{grid}{mark}</svg><span class=\"reading\">{reading}</span>\n"
    )
}

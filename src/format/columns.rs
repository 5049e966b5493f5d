//! What the columns of a table of puzzles mean, in our own tables and in other people's.

use super::decode::fold;
use super::symbols::{is_empty_mark, read_run, rounded_away};
use super::{Fault, line};
use crate::puzzle::{Grid, Layout, Shape};

/// How a field of the record is spelt in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Text,
    /// A number, `true` or `false`, or nested data.
    Json,
    /// `2x3`.
    Box,
    /// `11=0+1 4=2`: each cage's sum and cells.
    Cages,
    /// Names with spaces between them.
    Words,
}

/// One of the columns that a record is written in.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Column {
    pub(super) name: &'static str,
    /// The object of the record that holds the field, if it is not at the top.
    pub(super) group: Option<&'static str>,
    pub(super) key: &'static str,
    pub(super) spelling: Spelling,
}

const fn column(
    name: &'static str,
    group: Option<&'static str>,
    key: &'static str,
    spelling: Spelling,
) -> Column {
    Column {
        name,
        group,
        key,
        spelling,
    }
}

const fn plain(group: Option<&'static str>, key: &'static str, spelling: Spelling) -> Column {
    column(key, group, key, spelling)
}

const SOURCE: Option<&str> = Some("source");
const CHECK: Option<&str> = Some("check");
const GRADE: Option<&str> = Some("grade");

pub(super) static COLUMNS: [Column; 30] = [
    plain(None, "id", Spelling::Text),
    plain(None, "size", Spelling::Json),
    plain(None, "box", Spelling::Box),
    plain(None, "layout", Spelling::Text),
    plain(None, "diagonals", Spelling::Json),
    plain(None, "givens", Spelling::Text),
    plain(None, "cages", Spelling::Cages),
    plain(None, "freeform", Spelling::Json),
    plain(None, "solution", Spelling::Text),
    plain(SOURCE, "label", Spelling::Text),
    plain(CHECK, "status", Spelling::Text),
    column("solution_count", CHECK, "solutions", Spelling::Json),
    plain(CHECK, "problems", Spelling::Json),
    plain(CHECK, "repairs", Spelling::Json),
    plain(GRADE, "ladder", Spelling::Json),
    plain(GRADE, "solved", Spelling::Json),
    plain(GRADE, "candidates_left", Spelling::Json),
    plain(GRADE, "hardest", Spelling::Text),
    plain(GRADE, "rating", Spelling::Json),
    plain(GRADE, "level", Spelling::Text),
    plain(GRADE, "score", Spelling::Json),
    plain(GRADE, "rules", Spelling::Json),
    plain(GRADE, "needs", Spelling::Words),
    column("source_site", SOURCE, "site", Spelling::Text),
    column("source_url", SOURCE, "url", Spelling::Text),
    column("source_date", SOURCE, "date", Spelling::Text),
    column("source_title", SOURCE, "title", Spelling::Text),
    column("source_author", SOURCE, "author", Spelling::Text),
    column("source_file", SOURCE, "file", Spelling::Text),
    column("source_line", SOURCE, "line", Spelling::Json),
];

/// The column of JSON that holds whatever has no column of its own.
pub(super) const EXTRA: &str = "extra_json";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    Givens,
    Solution,
    Label,
    Field(&'static Column),
    Extra,
    /// The user's own column.
    Meta,
}

/// The names that each main role goes by. Where a table has several, the earliest has the role.
const NAMES: [(Role, &[&str]); 4] = [
    (Role::Id, &["id"]),
    (
        Role::Givens,
        &[
            "puzzle", "puzzles", "quizzes", "quiz", "question", "givens", "sudoku", "board", "grid",
        ],
    ),
    (Role::Solution, &["solution", "solutions", "answer"]),
    (Role::Label, &["label", "difficulty", "level", "rating"]),
];

/// The role of each column. Words as common as `level` and `status` mean our grade and check only
/// beside `ladder` and `problems`.
pub(super) fn roles(names: &[&str]) -> Vec<Role> {
    let names: Vec<String> = names
        .iter()
        .map(|name| fold(name).trim().to_lowercase())
        .collect();
    let find = |wanted: &str| names.iter().position(|name| name == wanted);
    let has = |wanted: &str| find(wanted).is_some();
    let mut roles = vec![Role::Meta; names.len()];
    for column in COLUMNS.iter().filter(|column| {
        !NAMES.iter().any(|(_, names)| names[0] == column.name) && column.name != "givens"
    }) {
        let meant = match column.group {
            CHECK => has("status") && has("problems"),
            GRADE => has("ladder") && has("solved"),
            _ => !matches!(column.name, "size" | "box" | "layout") || has("givens") || has("cages"),
        };
        if let Some(position) = find(column.name).filter(|_| meant) {
            roles[position] = Role::Field(column);
        }
    }
    for (role, known) in NAMES.into_iter().chain([(Role::Extra, &[EXTRA][..])]) {
        if let Some(position) = known
            .iter()
            .filter_map(|name| find(name))
            .find(|&position| roles[position] == Role::Meta)
        {
            roles[position] = role;
        }
    }
    roles
}

/// Reads a field that holds a grid, of the given shape or else of the shape that its length means.
pub(super) fn grid(field: &str, shape: Option<Shape>) -> Result<(Shape, Grid), Fault> {
    let folded = fold(field);
    // Spreadsheets are told that digits are text with `'123` or `="123"`.
    let text = folded
        .trim()
        .trim_start_matches(['\'', '='])
        .trim_matches('"');
    let squeezed: String;
    let text = if text
        .bytes()
        .any(|byte| byte == b' ' || byte == b'\n' || byte == b'|')
    {
        squeezed = text.split([' ', '\n', '|']).collect();
        &squeezed
    } else {
        text
    };
    let layout = || {
        [Layout::Samurai, Layout::Tripledoku]
            .map(Shape::overlapping)
            .into_iter()
            .find(|shape| shape.area() == text.len() && text.contains('-'))
    };
    let exact = || {
        Shape::new(text.len().isqrt()).ok().filter(|shape| {
            shape.area() == text.len()
                && text.contains(|symbol| symbol != '0' && is_empty_mark(symbol))
        })
    };
    let shape = shape
        .or_else(|| line::shape_of(text.len()))
        .or_else(layout)
        .or_else(exact)
        .unwrap_or_else(|| line::nearest_shape(text.len()));
    let grid = rounded_away(text).map_or_else(|| read_run(shape, text), Err);
    Ok((
        shape,
        grid.map_err(|fault| {
            if std::ptr::eq(text, field) {
                fault
            } else {
                fault.at(field)
            }
        })?,
    ))
}

//! SudokuPad's "zipped" JSON: short bare keys, single quotes, and nothing for an empty object.

use serde_json::{Map, Value};

use crate::format::limits;

/// The short keys that matter to a puzzle.
const KEYS: [(&str, &str); 9] = [
    ("ce", "cells"),
    ("ca", "cages"),
    ("re", "regions"),
    ("v", "value"),
    ("l", "lines"),
    ("a", "arrows"),
    ("o", "overlays"),
    ("u", "underlays"),
    ("t", "title"),
];

pub(super) fn parse(text: &str) -> Option<Value> {
    let mut rest = text;
    value(&mut rest, 0).filter(|value| value.is_object() && rest.trim().is_empty())
}

fn eat(rest: &mut &str, symbol: char) -> bool {
    rest.trim_start()
        .strip_prefix(symbol)
        .map(|after| *rest = after)
        .is_some()
}

fn value(rest: &mut &str, depth: usize) -> Option<Value> {
    if depth > limits::NESTING {
        None
    } else if eat(rest, '{') {
        let mut members = Map::new();
        while !eat(rest, '}') {
            let key = quoted(rest).unwrap_or_else(|| bare(rest).to_owned());
            let key = KEYS
                .iter()
                .find(|(short, _)| *short == key)
                .map_or(key, |(_, long)| long.to_string());
            eat(rest, ':').then_some(())?;
            members.insert(key, value(rest, depth + 1)?);
            eat(rest, ',');
        }
        Some(members.into())
    } else if eat(rest, '[') {
        let mut items = Vec::new();
        loop {
            items.push(value(rest, depth + 1)?);
            if !eat(rest, ',') {
                return eat(rest, ']').then(|| items.into());
            }
        }
    } else {
        Some(quoted(rest).map(Value::from).unwrap_or_else(|| {
            match bare(rest) {
                "" => Map::new().into(),
                "t" | "true" => true.into(),
                "f" | "false" => false.into(),
                "null" => Value::Null,
                word => word
                    .parse::<i64>()
                    .map_or_else(|_| word.into(), Value::from),
            }
        }))
    }
}

fn bare<'a>(rest: &mut &'a str) -> &'a str {
    let (word, after) = rest.split_at(rest.find([',', ':', ']', '}']).unwrap_or(rest.len()));
    *rest = after;
    word.trim()
}

/// A string in either kind of quotes. One that never ends takes all the rest.
fn quoted(rest: &mut &str) -> Option<String> {
    let quote = ['\'', '"'].into_iter().find(|&quote| eat(rest, quote))?;
    let (mut text, mut symbols) = (String::new(), rest.chars());
    while let Some(symbol) = symbols.next().filter(|&symbol| symbol != quote) {
        text.push(match symbol {
            '\\' => symbols.next().map_or(
                symbol,
                |escaped| if escaped == 'n' { '\n' } else { escaped },
            ),
            _ => symbol,
        });
    }
    *rest = symbols.as_str();
    Some(text)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn short_keys_and_empty_elements_are_filled_out() {
        let parsed = super::parse(r"{ce:[[,{v:3},],[]],ca:[{v:'title: it\'s',hidden:t}],c:#F}");
        let cages = json!([{"value": "title: it's", "hidden": true}]);
        assert_eq!(
            parsed,
            Some(json!({"cells": [[{}, {"value": 3}, {}], [{}]], "cages": cages, "c": "#F"}))
        );
    }

    #[test]
    fn endless_nesting_is_refused() {
        assert_eq!(super::parse(&"{a:[".repeat(100_000)), None);
    }
}

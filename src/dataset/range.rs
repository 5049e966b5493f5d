//! A range of numbers as the command line spells it.

use std::str::FromStr;

/// `A..B` with both ends included, `A..`, `..B`, or one number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    least: f64,
    most: f64,
}

impl Range {
    pub(crate) fn contains(self, number: f64) -> bool {
        (self.least..=self.most).contains(&number)
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Range, String> {
        let (least, most) = text.split_once("..").unwrap_or((text, text));
        let end = |end: &str, open: f64| match end.trim() {
            "" if text.contains("..") => Ok(open),
            end => end
                .parse()
                .ok()
                .filter(|end: &f64| end.is_finite())
                .ok_or("expected a number, A..B, A.. or ..B"),
        };
        let range = Range {
            least: end(least, f64::MIN)?,
            most: end(most.trim_start_matches('='), f64::MAX)?,
        };
        if range.least <= range.most {
            Ok(range)
        } else {
            Err("the range starts after it ends".into())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends() {
        let holds = |text: &str| {
            [2.5, 2.6, 4.0, 4.1].map(|number| text.parse::<Range>().unwrap().contains(number))
        };
        assert_eq!(holds("2.6..4"), [false, true, true, false]);
        assert_eq!(holds("..2.6"), [true, true, false, false]);
        assert_eq!(holds("4.."), [false, false, true, true]);
        assert_eq!(holds("4"), [false, false, true, false]);
        assert!(
            ["", "5..3", "nan", "a..b"]
                .iter()
                .all(|text| text.parse::<Range>().is_err())
        );
    }
}

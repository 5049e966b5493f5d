//! Parses HTML, within limits that keep its time and memory in step with its size.

use std::collections::HashMap;

use html5ever::tendril::TendrilSink;
use scraper::{ElementRef, Html, HtmlTreeSink, Selector};

use crate::format::{Code, Fault, limits};

/// Parses a page, unless that would take minutes or gigabytes.
pub(crate) fn document(text: &str) -> Result<Html, Fault> {
    check_tags(text)?;
    let sink = HtmlTreeSink::new(Html::new_document());
    let (mut parser, mut rest) = (html5ever::parse_document(sink, Default::default()), text);
    // Every paragraph opens anew each `<b>` that was left open, so a small page can make a huge tree.
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(rest.ceil_char_boundary(1024));
        parser.process(piece.into());
        rest = after;
        if parser.tokenizer.sink.sink.0.borrow().tree.nodes().len() > limits::PAGE_NODES {
            return Err(too_much("has more than", limits::PAGE_NODES, "parts"));
        }
    }
    Ok(parser.finish())
}

fn too_much(verb: &str, limit: usize, what: &str) -> Fault {
    Fault::new(Code::Limit, format!("this page {verb} {limit} {what}"))
}

/// The parser compares each element with those around it, and each attribute with those before it.
fn check_tags(text: &str) -> Result<(), Fault> {
    const NEVER_NESTED: [&str; 14] = [
        "a", "br", "hr", "img", "input", "link", "meta", "option", "p", "li", "td", "th", "tr",
        "path",
    ];
    let (mut open, mut depth) = (HashMap::<String, usize>::new(), 0);
    for tag in text.split('<').skip(1) {
        let name = tag
            .trim_start_matches('/')
            .chars()
            .take_while(char::is_ascii_alphanumeric);
        let name = name.take(20).collect::<String>().to_ascii_lowercase();
        if name.is_empty() {
            continue;
        }
        if attributes(tag) > limits::PAGE_ATTRIBUTES {
            return Err(too_much(
                "has a tag with more than",
                limits::PAGE_ATTRIBUTES,
                "attributes",
            ));
        }
        // In a script, `i<n` is no tag, and no `>` follows it.
        let closes_itself = tag
            .split_once('>')
            .is_none_or(|(inside, _)| inside.ends_with('/'));
        if closes_itself || NEVER_NESTED.contains(&name.as_str()) {
            continue;
        }
        let count = open.entry(name).or_default();
        if !tag.starts_with('/') {
            (*count, depth) = (*count + 1, depth + 1);
        } else if *count > 0 {
            (*count, depth) = (*count - 1, depth - 1);
        }
        if depth > limits::PAGE_NESTING {
            return Err(too_much(
                "is nested more than",
                limits::PAGE_NESTING,
                "deep",
            ));
        }
    }
    Ok(())
}

/// About how many attributes a tag has: the words outside quotes that start with a letter.
fn attributes(tag: &str) -> usize {
    let (mut count, mut quote, mut before) = (0, None, b'<');
    for byte in tag.bytes() {
        match (quote, byte) {
            (Some(mark), _) => quote = quote.filter(|_| byte != mark),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'>') => break,
            (None, _) => {
                let starts_word = before.is_ascii_whitespace() || b"\"'/".contains(&before);
                count += usize::from(starts_word && byte.is_ascii_alphabetic());
            }
        }
        before = byte;
    }
    count
}

/// The elements that a CSS selector matches, in the order of the page.
pub(crate) fn select<'a>(html: &'a Html, selector: &str) -> Vec<ElementRef<'a>> {
    Selector::parse(selector)
        .map(|selector| html.select(&selector).collect())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn a_page_that_would_cost_far_more_than_its_size_is_refused() {
        let numbered = |count, spell: fn(usize) -> String| (0..count).map(spell).join("");
        let reopened = format!(
            "<p>{}{}",
            numbered(900, |id| format!("<b id={id}>")),
            "<p>x".repeat(9000)
        );
        let crowded = format!("<a {}>", numbered(20_000, |id| format!("a{id}='>' ")));
        for page in [reopened, crowded] {
            assert_eq!(
                document(&page).err().map(|fault| fault.code),
                Some(Code::Limit)
            );
        }
    }

    #[test]
    fn a_long_page_is_parsed_whole() {
        let path = format!("<path d='{}'/>", "M 1 L 2 ".repeat(20_000));
        let html = document(&(path + &"<p>é…</p>".repeat(5000))).ok().unwrap();
        let texts = select(&html, "p")
            .into_iter()
            .map(|paragraph| paragraph.inner_html());
        assert_eq!(texts.counts(), HashMap::from([("é…".to_owned(), 5000)]));
    }
}

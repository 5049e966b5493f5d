use crate::support::Sandbox;

#[test]
fn a_line_becomes_a_record() {
    let ran = Sandbox::new()
        .write("tiny.txt", "1....2....3....4\n")
        .run("convert tiny.txt")
        .exits(0);
    let record = r#"{"version":1,"id":"tiny","size":4,"givens":"1....2....3....4","source":{"file":"tiny.txt","line":1}}"#;
    assert_eq!(ran.stdout.trim_end(), record);
}

const TINY: &str = "1....2....3....4\n";
const KILLER: &str = "2 2 False\n1 4 2 4 3 +\n3 4 4 4 7 +\n";

#[test]
fn inputs_may_be_files_folders_strings_links_or_standard_input() {
    let sandbox = Sandbox::new();
    sandbox
        .write("in/b.txt", TINY.repeat(2))
        .write("in/a/z.txt", KILLER)
        .write("in/.hidden", "x")
        .write("in/README.md", "About these");
    let link = format!(
        "https://www.sudokuwiki.org/sudoku.htm?bd=5{}",
        "0".repeat(80)
    );
    let ran = sandbox
        .pipe(&format!("convert in {} - {link}", TINY.trim()), TINY)
        .exits(0)
        .says("README.md: passed over");
    let ids: Vec<_> = ran
        .records()
        .iter()
        .map(|record| record["id"].clone())
        .collect();
    assert_eq!(ids, ["z", "b-1", "b-2", "puzzle-2", "stdin", "puzzle-4"]);
}

#[test]
fn the_output_is_the_same_for_any_number_of_jobs() {
    let lines: String = (0..20_000)
        .map(|number| {
            if number % 997 == 5 {
                "oops\n".into()
            } else {
                format!("{number:081}\n")
            }
        })
        .collect();
    let sandbox = Sandbox::new();
    let one = sandbox
        .write("many.txt", lines)
        .run("convert many.txt --jobs 1")
        .exits(1)
        .says("converted 19,979 puzzles; 21 unreadable");
    let five = sandbox.run("convert many.txt --jobs 5").exits(1);
    assert!(one.stdout == five.stdout && one.stderr == five.stderr);
}

#[test]
fn the_extension_of_the_output_picks_its_format_and_its_compression() {
    let sandbox = Sandbox::new();
    let original = sandbox
        .write("tiny.txt", TINY)
        .run("convert tiny.txt")
        .stdout;
    let names = [
        ("a.csv", true),
        ("a.json.gz", true),
        ("a.jsonl.zst", cfg!(feature = "zstd")),
        ("a.parquet", cfg!(feature = "parquet")),
    ];
    for (name, _) in names.into_iter().filter(|&(_, built)| built) {
        sandbox.run(&format!("convert tiny.txt -o {name}")).exits(0);
        assert_eq!(
            sandbox.run(&format!("convert {name}")).exits(0).stdout,
            original
        );
        assert_eq!(
            sandbox
                .pipe("convert", std::fs::read(sandbox.path(name)).unwrap())
                .exits(0)
                .stdout,
            original
        );
    }
    assert!(sandbox.read("a.csv").starts_with("id,size,givens,"));
}

#[test]
fn a_folder_gets_a_file_for_each_puzzle_whatever_its_id() {
    let records = ["a", "A", "../up", "nul"].map(|id| {
        format!(
            "{{\"id\":\"{id}\",\"size\":4,\"givens\":\"{}\"}}\n",
            TINY.trim()
        )
    });
    let sandbox = Sandbox::new();
    sandbox
        .pipe("convert --to grid -o out/", records.concat())
        .exits(0);
    assert_eq!(
        sandbox.list("out"),
        ["A-2.txt", "_up.txt", "a.txt", "puzzle_nul.txt"]
    );
}

#[test]
fn a_conversion_that_would_change_a_puzzle_is_refused_and_dropped_notes_warn_once() {
    let sandbox = Sandbox::new();
    sandbox
        .write("k.txt", KILLER)
        .write("c.txt", format!("{} # note\n", TINY.trim()).repeat(3));
    let ran = sandbox
        .run("convert k.txt c.txt --to line")
        .exits(1)
        .says("k was not written: `line` cannot hold cages");
    assert_eq!(
        (ran.stdout, ran.stderr.matches("dropped: meta").count()),
        (TINY.repeat(3), 1)
    );
    assert_eq!(
        sandbox
            .run("convert c.txt --to line --quiet")
            .exits(0)
            .stdout,
        TINY.repeat(3)
    );
    sandbox
        .run("generate --kind killer --count 2 --to cage-csv -o two.csv")
        .exits(2)
        .says("a folder");
    sandbox
        .run("convert k.txt --to slam")
        .exits(2)
        .says("did you mean `salam`?");
}

#[test]
fn a_read_error_shows_its_line() {
    let ran = Sandbox::new()
        .write("k.txt", KILLER.replace("7 +", "T +"))
        .run("convert k.txt")
        .exits(1);
    let expected = "\
error[syntax]: expected a number, found `T`
 --> k.txt:3:9
  |
3 | 3 4 4 4 T +
  |         ^
  |
  = note: read as `salam`
converted 0 puzzles; 1 unreadable
";
    assert_eq!(ran.stderr, expected);
}

#[test]
fn a_template_once_filled_in_is_a_puzzle() {
    let sandbox = Sandbox::new();
    sandbox.run("template --size 4 -o t.txt").exits(0);
    sandbox.run("template -o t.txt").exits(2);
    sandbox
        .run("convert t.txt")
        .exits(1)
        .says("no cage has been filled in");
    let filled = sandbox
        .read("t.txt")
        .replacen(". . |", "a a |", 1)
        .replace("sums:\n", "sums:\na=3\n");
    let records = sandbox
        .write("t.txt", filled)
        .run("convert t.txt --freeform")
        .exits(0)
        .records();
    assert_eq!(
        (&records[0]["cages"], &records[0]["freeform"]),
        (
            &serde_json::json!([{"sum": 3, "cells": [0, 1]}]),
            &true.into()
        )
    );
}

//! Runs the README's commands.

use std::path::Path;
use std::process::Command;

use crate::manual::README;
use crate::support::{Sandbox, shipped};

/// Whether text is as expected, where a line of `...` stands for any lines.
fn agrees(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| agrees(rest, &actual[skipped..])),
        Some((line, rest)) => actual.first() == Some(line) && agrees(rest, &actual[1..]),
    }
}

/// Every `console` block is run, and must print what it shows. Those that need a site are `sh` blocks.
#[test]
fn the_readme_commands_print_what_it_says() {
    let sandbox = Sandbox::new();
    for folder in ["datasets", "plans"] {
        std::os::unix::fs::symlink(shipped(folder), sandbox.path(folder)).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_cagewright"))
        .parent()
        .unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let blocks = README
        .split("```console")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let transcripts: Vec<&str> = blocks
        .flat_map(|block| block.split("\n$ ").skip(1))
        .collect();
    assert!(transcripts.len() >= 6);
    for transcript in transcripts {
        let lines: Vec<&str> = transcript.lines().collect();
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1; {}", lines[0])])
            .env("PATH", &path)
            .current_dir(sandbox.path(""));
        let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        assert!(
            agrees(
                &lines[1..],
                &printed.lines().map(str::trim_end).collect::<Vec<_>>()
            ),
            "$ {}\n{printed}",
            lines[0]
        );
    }
}

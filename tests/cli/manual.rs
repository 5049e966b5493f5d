//! Holds the README, the manual and the help to the binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use walkdir::WalkDir;

use crate::support::{Sandbox, shipped};

const README: &str = include_str!("../../README.md");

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
#[cfg(all(unix, feature = "pictures", feature = "parquet"))]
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

#[test]
fn the_readme_lists_every_page_and_every_link_leads_somewhere() {
    let pages = WalkDir::new(shipped("docs"))
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let pages: Vec<_> = pages
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .collect();
    for page in &pages {
        assert!(
            README.contains(&format!("(docs/{})", page.file_name().unwrap().display())),
            "{page:?}"
        );
    }
    for page in pages
        .into_iter()
        .chain(["README.md", "datasets/README.md"].map(shipped))
    {
        let text = fs::read_to_string(&page).unwrap();
        for target in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(
                target.contains("://") || page.parent().unwrap().join(target).exists(),
                "{target} in {page:?}"
            );
        }
    }
}

#[test]
fn every_command_has_an_example_its_memory_use_and_completions() {
    let sandbox = Sandbox::new();
    let help = sandbox.run("--help").exits(0).stdout;
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty());
    let commands = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    let commands: Vec<&str> = commands.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 16, "{commands:?}");
    let scripts = ["bash", "zsh", "fish"]
        .map(|shell| sandbox.run(&format!("completions {shell}")).exits(0).stdout);
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).exits(0).stdout;
        let examples = help.split("Example").last().unwrap();
        assert!(
            examples.contains(&format!("cagewright {command}")) && help.contains("Memory:"),
            "{command}"
        );
        assert!(
            scripts.iter().all(|script| script.contains(command)),
            "{command}"
        );
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_an_option() {
    let sandbox = Sandbox::new();
    sandbox.write("complete", sandbox.run("completions bash").stdout);
    let script = "source ./complete; COMP_WORDS=(cagewright verify --sug); COMP_CWORD=2; _cagewright cagewright --sug verify; echo $COMPREPLY";
    let output = Command::new("bash")
        .args(["-c", script])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "--suggest\n");
}

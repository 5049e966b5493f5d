//! Holds the source to `docs/architecture.md`.

use walkdir::WalkDir;

use crate::support::shipped;

/// The modules that a module's row in the table of that page says it imports.
fn allowed(module: &str) -> Vec<&'static str> {
    let mut rows = include_str!("../../docs/architecture.md").lines();
    let row = rows
        .find(|row| row.starts_with(&format!("| `{module}` |")))
        .unwrap();
    row.split('|')
        .nth(3)
        .unwrap()
        .split('`')
        .skip(1)
        .step_by(2)
        .collect()
}

#[test]
fn imports_run_one_way() {
    let modules = [
        "puzzle",
        "search",
        "verify",
        "rules",
        "grade",
        "format",
        "fetch",
        "dataset",
        "render",
        "experiment",
        "cli",
    ];
    for (place, module) in modules.into_iter().enumerate().take(modules.len() - 1) {
        let allowed = allowed(module);
        assert!(
            allowed.iter().all(|other| modules[..place].contains(other)),
            "{module}"
        );
        let files = WalkDir::new(shipped("src").join(module))
            .into_iter()
            .map(|entry| entry.unwrap().into_path());
        for file in files.filter(|file| {
            file.is_file()
                && !file
                    .strip_prefix(shipped("src"))
                    .unwrap()
                    .to_string_lossy()
                    .contains("tests")
        }) {
            let text = std::fs::read_to_string(&file).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            for other in code.flat_map(|line| {
                modules
                    .into_iter()
                    .filter(|other| line.contains(&format!("crate::{other}")))
            }) {
                assert!(
                    other == module || allowed.contains(&other),
                    "{file:?} imports {other}"
                );
            }
        }
    }
}

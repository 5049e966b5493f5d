use crate::support::{Sandbox, shipped};

const PLAN: &str = "inputs = ['small.jsonl']\n[settings]\nmethod = ['backtrack', 'mac']\nrules = ['none', 'singles']\nrules_at = ['first', 'each-node']\n";

#[test]
fn there_is_a_row_for_each_run_and_then_a_table() {
    let sandbox = Sandbox::new();
    sandbox
        .write("lab/plan.toml", PLAN)
        .run("generate --size 6 --count 3 -o lab/small.jsonl")
        .exits(0);
    let ran = sandbox
        .run("experiment lab/plan.toml")
        .exits(0)
        .says("3 of 3")
        .says("made 18 runs");
    let mut rows = csv::Reader::from_reader(ran.stdout.as_bytes());
    let outcome = rows
        .headers()
        .unwrap()
        .iter()
        .position(|name| name == "outcome")
        .unwrap();
    assert_eq!(
        rows.records()
            .filter(|row| &row.as_ref().unwrap()[outcome] == "solved")
            .count(),
        18
    );

    sandbox
        .run("experiment lab/plan.toml -o results.html")
        .exits(0);
    assert!(sandbox.read("results.html").contains("<h2>Nodes</h2>"));
    assert_eq!(sandbox.read("results.csv").lines().count(), 19);

    sandbox
        .run("experiment lab/plan.toml -o results.html")
        .exits(0);
    sandbox
        .write("results.csv", "mine\n")
        .run("experiment lab/plan.toml -o results.html")
        .exits(2)
        .says("--overwrite");
    assert_eq!(sandbox.read("results.csv"), "mine\n");
}

#[test]
fn a_setting_is_never_taken_for_another() {
    let sandbox = Sandbox::new();
    sandbox.run("generate -o one.jsonl").exits(0);
    let stalled = sandbox
        .run("solve one.jsonl --method rules --rules none")
        .exits(0)
        .records();
    assert_eq!(stalled[0]["run"]["outcome"], "stalled");
    sandbox
        .run("solve one.jsonl --method mac --derived-cages")
        .exits(2)
        .says("--method minizinc");
    sandbox
        .write("plan.toml", "[settings]\nmethod = []")
        .run("experiment plan.toml one.jsonl")
        .exits(2)
        .says("empty");
}

#[test]
fn a_misspelt_key_is_named_with_its_line() {
    Sandbox::new()
        .write("plan.toml", PLAN.replace("rules_at", "rule_at"))
        .run("experiment plan.toml")
        .exits(2)
        .says("`rule_at`")
        .says("line 5");
}

#[test]
fn the_shipped_plans_follow_the_schema_and_run() {
    let sandbox = Sandbox::new();
    let schema = sandbox.schema("plan");
    for (name, runs) in [
        ("inference", 8),
        ("consistency", 3),
        ("killer-search", 9),
        ("gecode", 3),
    ] {
        let path = shipped(&format!("plans/{name}.toml"));
        schema
            .validate(&toml::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap())
            .unwrap();
        assert_eq!(
            sandbox
                .run_on("experiment --limit 1", &path)
                .exits(0)
                .stdout
                .lines()
                .count(),
            runs + 1
        );
    }
}

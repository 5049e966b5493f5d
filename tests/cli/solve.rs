use std::process::Command;

use crate::support::{Sandbox, corpus, example};

#[test]
fn a_solution_is_added_only_where_there_is_exactly_one() {
    let records = Sandbox::new()
        .pipe("solve", "1.3..4.22.4..3.1\n..343412..434321\n")
        .exits(1)
        .says("many-solutions")
        .records();
    assert_eq!(records[0]["solution"], "1234341221434321");
    assert!(records[1].get("solution").is_none());
}

#[test]
fn a_method_reports_its_work_and_a_limit_is_not_an_error() {
    let (sandbox, killer) = (Sandbox::new(), example("killer.txt"));
    let exact = sandbox.pipe("solve", &killer).records().remove(0);
    let solved = sandbox
        .pipe(
            "solve --method mac --order fail-first --rules cages",
            &killer,
        )
        .exits(0)
        .records()
        .remove(0);
    assert_eq!(
        (&solved["solution"], &solved["run"]["outcome"]),
        (&exact["solution"], &"solved".into())
    );
    assert!(
        solved["run"]["rules"]["cage-combinations"]["eliminations"]
            .as_u64()
            .unwrap()
            > 0
    );
    let stopped = sandbox
        .pipe("solve --method backtrack --node-limit 50", &killer)
        .exits(0)
        .records()
        .remove(0);
    assert_eq!(
        (&stopped["run"]["outcome"], &stopped["run"]["nodes"]),
        (&"node-limit".into(), &50.into())
    );
    assert!(stopped.get("solution").is_none());
    sandbox
        .pipe("solve --order fixed", &killer)
        .exits(2)
        .says("--method");
}

#[test]
fn minizinc_finds_the_exact_solution_of_every_kind() {
    let sandbox = Sandbox::new();
    let kinds = [
        "--level easy",
        "--kind killer --level easy",
        "--kind killer --size 6 --diagonals",
        "--layout tripledoku --level easy",
    ];
    let made = kinds
        .map(|kind| sandbox.run(&format!("generate {kind}")).exits(0).stdout)
        .concat();
    for options in ["", "--derived-cages", "--rules cages --order fail-first"] {
        let solved = sandbox
            .pipe(&format!("solve --method minizinc {options}"), &made)
            .exits(0);
        let outcomes: Vec<_> = solved
            .records()
            .iter()
            .map(|record| record["run"]["outcome"].clone())
            .collect();
        assert_eq!(outcomes, ["solved"; 4]);
        sandbox.pipe("verify", solved.stdout).exits(0);
    }
    let hard = sandbox.run("generate --kind killer --level hard").stdout;
    assert_eq!(
        sandbox
            .pipe("solve --method minizinc --node-limit 2", hard)
            .exits(0)
            .records()[0]["run"]["outcome"],
        "node-limit"
    );
}

#[test]
fn a_written_model_runs_by_itself() {
    let sandbox = Sandbox::new();
    sandbox
        .pipe(
            "convert --derived-cages -o model.mzn",
            example("killer.txt"),
        )
        .exits(0);
    assert!(sandbox.read("model.mzn").contains("constraint sum("));
    let output = Command::new("minizinc")
        .args(["--solver", "gecode"])
        .arg(sandbox.path("model.mzn"))
        .output()
        .unwrap();
    let rows: String = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .take(9)
        .collect();
    assert_eq!(
        sandbox.pipe("solve", example("killer.txt")).records()[0]["solution"],
        rows
    );
}

#[test]
fn without_minizinc_the_message_says_what_to_install() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.write("killer.txt", example("killer.txt")).command([
        "solve",
        "--method",
        "minizinc",
        "killer.txt",
    ]);
    crate::support::Ran::from(command.env("PATH", "").output().unwrap())
        .exits(2)
        .says("apt install minizinc");
}

#[test]
#[ignore = "needs CAGEWRIGHT_CORPUS"]
fn salam_rows_count_from_the_bottom() {
    let records = Sandbox::new()
        .run_on("solve", &corpus("files/salam/calcudoku-1.txt"))
        .exits(0)
        .records();
    let solution = records[0]["solution"].as_str().unwrap();
    assert_eq!((&solution[19..20], &solution[53..54]), ("7", "3"));
}

#[test]
fn a_text_file_gets_a_puzzle_that_reads_back_and_the_rules_alone_are_all_of_them() {
    let sandbox = Sandbox::new();
    sandbox
        .pipe("solve --method rules -o solved.txt", example("killer.txt"))
        .exits(0)
        .says("1 solved");
    assert!(sandbox.run("verify solved.txt").exits(0).records()[0]["solution"].is_string());
}

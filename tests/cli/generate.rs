use crate::support::{Sandbox, shipped};

#[test]
fn puzzles_are_valid_and_grade_as_asked() {
    let sandbox = Sandbox::new();
    let wishes = [
        ("--level easy", "level", "easy"),
        ("--level expert --symmetry quarter-turn", "level", "expert"),
        ("--hardest xy-wing --symmetry none", "hardest", "xy-wing"),
        (
            "--kind killer --level hard --symmetry mirror",
            "level",
            "hard",
        ),
        (
            "--kind killer --hardest innie-outie-2 --diagonals",
            "hardest",
            "innie-outie-2",
        ),
        ("--kind killer --size 6 --level easy", "level", "easy"),
    ];
    for (options, field, value) in wishes {
        let graded = sandbox
            .pipe(
                "grade",
                sandbox
                    .run(&format!("generate --count 3 {options}"))
                    .exits(0)
                    .stdout,
            )
            .exits(0)
            .records();
        assert_eq!(
            graded
                .iter()
                .map(|record| &record["grade"][field])
                .collect::<Vec<_>>(),
            [value; 3],
            "{options}"
        );
    }
}

#[test]
fn killers_look_like_published_ones() {
    let records = Sandbox::new()
        .run("generate --kind killer --count 40")
        .exits(0)
        .records();
    assert!(
        records
            .iter()
            .all(|record| record.get("givens").is_none() && record.get("freeform").is_none())
    );
    let sizes: Vec<usize> = records
        .iter()
        .flat_map(|record| record["cages"].as_array().unwrap())
        .map(|cage| cage["cells"].as_array().unwrap().len())
        .collect();
    assert!(sizes.iter().filter(|size| (2..=5).contains(*size)).count() * 100 > sizes.len() * 95);
}

#[test]
fn a_seed_gives_the_same_bytes_whatever_the_jobs_and_the_count() {
    let run = |options: &str| {
        Sandbox::new()
            .run(&format!("generate --kind killer {options}"))
            .exits(0)
            .stdout
    };
    let few = run("--count 5 --seed 9 --jobs 1");
    assert!(run("--count 12 --seed 9 --jobs 3").starts_with(&few));
    assert_ne!(run("--count 5 --seed 10").replace("-10-", "-9-"), few);
}

#[test]
fn a_request_that_cannot_be_met_says_so() {
    let sandbox = Sandbox::new();
    sandbox
        .run("generate --hardest cage-fit")
        .exits(2)
        .says("only to killers");
    sandbox
        .run("generate --hardest x-wing --level easy")
        .exits(2)
        .says("never the hardest rule");
    assert_eq!(
        sandbox
            .run("generate --size 4 --level extreme --count 5 --jobs 1")
            .exits(1)
            .says("work budget")
            .stdout,
        ""
    );
}

#[test]
fn the_starter_collection_is_what_its_command_makes() {
    let sandbox = Sandbox::new();
    let sets = itertools::iproduct!(
        ["classic", "killer"],
        ["easy", "medium", "hard", "expert", "extreme"]
    );
    for (seed, (kind, level)) in (1..).zip(sets) {
        let stored = sandbox
            .run_on(
                "convert",
                &shipped(&format!("datasets/starter/{kind}-{level}.jsonl.gz")),
            )
            .exits(0)
            .records();
        let made = sandbox
            .run(&format!(
                "generate --kind {kind} --level {level} --count 2 --seed {seed}"
            ))
            .exits(0)
            .records();
        assert_eq!(
            (stored.len(), &stored[..2]),
            (100, &made[..]),
            "run scripts/datasets"
        );
    }
}

#[test]
fn sets_of_other_kinds_and_levels_share_no_solution() {
    let sandbox = Sandbox::new();
    let made = ["", "--level easy", "--kind killer"].map(|options| {
        sandbox
            .run(&format!("generate --count 5 --seed 1 {options}"))
            .exits(0)
            .records()
    });
    let solutions = made
        .iter()
        .flatten()
        .map(|record| record["solution"].as_str());
    assert_eq!(
        solutions.collect::<std::collections::HashSet<_>>().len(),
        15
    );
}

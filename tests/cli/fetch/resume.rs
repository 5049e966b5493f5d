use std::process::Stdio;
use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::support::json_lines;

/// Starts a run, and kills it with no warning once the server has had this many more requests.
fn kill_after(sandbox: &Sandbox, server: &Server, args: &str, requests: usize) {
    let before = server.requests().len();
    let mut run = sandbox
        .command(arguments(server, args).split_whitespace())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(|| server.requests().len() >= before + requests);
    run.kill().unwrap();
    run.wait().unwrap();
}

/// Fetches from a server that fails one request in five, killing the run three times.
fn survives_faults_and_kills(count: u64) {
    let seen = AtomicU64::new(0);
    let server = Server::start(move |request| {
        match (seen.fetch_add(1, Ordering::Relaxed) % 25, number(request)) {
            (4, _) => Response::status(500, "oops"),
            (9, _) => Response::status(429, "slow down"),
            (14, _) => Response::Reset,
            (19, Some(number)) => Response::Truncated(dks_page(number, 1)),
            (24, _) => Response::Stall,
            _ => dks(request),
        }
    });
    let (sandbox, args) = (
        Sandbox::new(),
        format!("dks 1..{count} -o out.jsonl --timeout 0.2"),
    );
    killer(0);
    for _ in 0..3 {
        kill_after(&sandbox, &server, &args, count as usize / 4);
    }
    let held = json_lines(&sandbox.read("out.jsonl")).len() as u64;
    server.forget();
    fetch(&sandbox, &server, &args).exits(0).says("0 failed");
    assert!(
        held > count / 3
            && server
                .requests()
                .iter()
                .filter_map(number)
                .all(|number| number > held)
    );
    let records = json_lines(&sandbox.read("out.jsonl"));
    assert_eq!(records.len() as u64, count);
    for (number, record) in (1..).zip(&records) {
        assert_eq!(
            (text(record, "id"), &record["cages"]),
            (format!("dks-{number}").as_str(), &killer(number)["cages"])
        );
    }
    assert_eq!(sandbox.list("."), ["out.jsonl"]);
}

#[test]
fn a_run_survives_a_bad_server_and_being_killed() {
    survives_faults_and_kills(200);
}

#[test]
#[ignore = "takes a minute, nearly all of it waiting"]
fn so_do_two_thousand_puzzles() {
    survives_faults_and_kills(2000);
}

#[test]
fn every_kind_of_output_carries_on_and_asks_for_nothing_twice() {
    let server = Server::start(|request| {
        if number(request) == Some(2) {
            Response::not_found()
        } else {
            dks(request)
        }
    });
    for output in [
        "out.csv",
        "out.jsonl.gz",
        "out.txt --to salam",
        "out/ --to cage-csv",
    ] {
        let (sandbox, args) = (
            Sandbox::new(),
            format!("dks 1..12 --delay 0.03 -o {output}"),
        );
        kill_after(&sandbox, &server, &args, 6);
        server.forget();
        fetch(&sandbox, &server, &args).exits(0).says("1 missing");
        assert!(
            server
                .requests()
                .iter()
                .filter_map(number)
                .all(|number| number > 4),
            "{output}: {:?}",
            server.paths()
        );
        server.forget();
        fetch(&sandbox, &server, &format!("dks 11..13 -o {output}"))
            .exits(0)
            .says("1 new, 2 already there");
        assert_eq!(server.paths(), ["/robots.txt", "/puzzle/13"]);
        assert_eq!(
            sandbox
                .run(&format!("verify {}", output.split(' ').next().unwrap()))
                .exits(0)
                .records()
                .len(),
            12,
            "{output}"
        );
    }
}

#[test]
fn a_torn_last_line_is_mended_and_a_file_of_other_things_is_left_alone() {
    let (sandbox, server) = (Sandbox::new(), Server::start(dks));
    let whole = fetch(&sandbox, &server, "dks 1..3").exits(0).stdout;
    for cut in [1, 40] {
        fetch(
            sandbox.write("out.jsonl", &whole[..whole.len() - cut]),
            &server,
            "dks 1..3 -o out.jsonl",
        )
        .exits(0);
        assert_eq!(sandbox.read("out.jsonl"), whole);
    }
    for name in ["notes.jsonl", "notes.csv"] {
        fetch(
            sandbox.write(name, "my notes\n"),
            &server,
            &format!("dks 1 -o {name}"),
        )
        .exits(2)
        .says("nothing was added");
        assert_eq!(sandbox.read(name), "my notes\n");
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_torn_line() {
    let (sandbox, server) = (Sandbox::new(), Server::start(dks));
    sandbox
        .limited("-f 8", &arguments(&server, "dks 1..20 -o out.jsonl"))
        .exits(2)
        .says("carries on");
    assert!((1..20).contains(&json_lines(&sandbox.read("out.jsonl")).len()));
    fetch(&sandbox, &server, "dks 1..20 -o out.jsonl").exits(0);
    assert_eq!(json_lines(&sandbox.read("out.jsonl")).len(), 20);
}

#[test]
fn a_second_run_on_one_output_is_turned_away() {
    let (sandbox, server) = (Sandbox::new(), Server::start(|_| Response::Stall));
    let mut first = sandbox
        .command(arguments(&server, "dks 1 -o out.jsonl").split_whitespace())
        .spawn()
        .unwrap();
    wait_until(|| !server.requests().is_empty());
    let second = fetch(&sandbox, &server, "dks 1 -o ./out.jsonl");
    first.kill().unwrap();
    first.wait().unwrap();
    second.exits(2).says("another run is writing");
}

#[test]
fn a_file_is_added_to_only_if_nothing_in_it_would_change() {
    let server =
        Server::start(
            |request| match (request.path.starts_with("/puzzle"), number(request)) {
                (false, Some(number)) => Response::ok(text(classic(number), "givens")),
                _ => dks(request),
            },
        );
    let sandbox = Sandbox::new();
    let get = |path: &str, output: &str| {
        sandbox.run(&format!(
            "fetch {}/{path} --delay 0 -o {output}",
            server.url
        ))
    };
    let classics = [
        "line",
        "grid",
        "sdk",
        "ss",
        "opensudoku",
        "solo",
        "fpuzzles",
        "text",
        "json",
        "csv",
    ];
    let killers = [
        "salam",
        "cage-map",
        "drawn",
        "arrows",
        "jsudoku",
        "iss",
        "sudokupad",
        "sudokuwiki",
    ];
    for (folder, format) in classics
        .map(|it| ("c", it))
        .into_iter()
        .chain(killers.map(|it| ("puzzle", it)))
    {
        for number in 1..=3 {
            get(
                &format!("{folder}/{number}"),
                &format!("out-{format} --to {format}"),
            )
            .exits(0);
        }
        assert_eq!(
            sandbox
                .run(&format!("verify out-{format}"))
                .exits(0)
                .records()
                .len(),
            3,
            "{format}"
        );
    }
    for (folder, name) in [("c", "c.txt"), ("puzzle", "k.txt")] {
        for number in 1..=3 {
            get(&format!("{folder}/{number}"), name)
                .exits(0)
                .says("1 new");
        }
        assert_eq!(
            sandbox
                .run(&format!("verify {name}"))
                .exits(0)
                .records()
                .len(),
            3
        );
    }
    let noted = format!("# mine\n{}", sandbox.read("out-line"));
    sandbox.write("out-line", &noted);
    get("c/4", "out-line --to line")
        .exits(2)
        .says("nothing was added");
    assert_eq!(sandbox.read("out-line"), noted);
    get("c/4", "out-json --to csv")
        .exits(2)
        .says("nothing was added");
}

#[test]
fn another_selection_does_not_trust_what_an_unfinished_run_found_missing() {
    let sandbox = Sandbox::new();
    let before = Server::start(|request| match number(request) {
        Some(1) => dks(request),
        Some(2) => Response::status(400, "no"),
        _ => Response::not_found(),
    });
    fetch(&sandbox, &before, "dks 1..4 -o out.jsonl")
        .exits(1)
        .says("2 missing");
    fetch(&sandbox, &Server::start(dks), "dks 3..4 -o out.jsonl")
        .exits(0)
        .says("2 new");
}

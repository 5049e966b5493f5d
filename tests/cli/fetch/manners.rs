use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use super::*;

#[test]
fn the_delay_and_robots_txt_are_kept_and_the_agent_is_honest() {
    let server = Server::start(|request| match request.path.as_str() {
        "/robots.txt" => Response::ok("User-agent: *\nDisallow: /puzzle/2\n"),
        _ => dks(request),
    });
    let sandbox = Sandbox::new();
    fetch(&sandbox, &server, "dks 1..4 --delay 0.2")
        .exits(1)
        .says("robots.txt forbids /puzzle/2")
        .says("3 new");
    assert_eq!(
        server.paths(),
        ["/robots.txt", "/puzzle/1", "/puzzle/3", "/puzzle/4"]
    );
    assert!(
        server.gaps().iter().all(|&gap| gap >= 0.2),
        "{:?}",
        server.gaps()
    );
    assert!(
        server
            .requests()
            .iter()
            .all(|request| request.headers.contains("user-agent: cagewright/"))
    );
    assert_eq!(
        ids(&fetch(&sandbox, &server, "dks 2 --ignore-robots")
            .exits(0)
            .records()),
        ["dks-2"]
    );
}

#[test]
fn a_crawl_delay_outranks_a_shorter_one_of_ours() {
    let server = Server::start(|request| {
        if number(request).is_some() {
            dks(request)
        } else {
            Response::ok("User-agent: cagewright\nCrawl-delay: 0.3\n")
        }
    });
    fetch(&Sandbox::new(), &server, "dks 1..2").exits(0);
    assert!(
        server.gaps().iter().all(|&gap| gap >= 0.3),
        "{:?}",
        server.gaps()
    );
}

#[test]
fn retry_after_is_obeyed_in_full_as_seconds_or_as_a_date() {
    let seen = AtomicU64::new(0);
    let server = Server::start(move |request| {
        // The server's clock is a day behind, which must not shorten the wait.
        let date = |ahead: u64| {
            httpdate::fmt_http_date(SystemTime::now() - Duration::from_secs(86_400 - ahead))
        };
        match seen.fetch_add(1, Ordering::Relaxed) {
            1 => Response::status(429, "slow down").with("Retry-After: 1"),
            2 => Response::status(503, "busy")
                .with(&format!("Date: {}", date(0)))
                .with(&format!("Retry-After: {}", date(2))),
            _ => dks(request),
        }
    });
    fetch(&Sandbox::new(), &server, "dks 1")
        .exits(0)
        .says("1 new");
    assert!(
        matches!(server.gaps()[..], [_, first, second] if first >= 1.0 && second >= 2.0),
        "{:?}",
        server.gaps()
    );
}

#[test]
fn retries_back_off_and_a_puzzle_that_never_comes_does_not_stop_the_others() {
    let server = Server::start(|request| {
        if number(request) == Some(1) {
            Response::status(500, "")
        } else {
            dks(request)
        }
    });
    let ran = fetch(&Sandbox::new(), &server, "dks 1..2 --retries 3")
        .exits(1)
        .says("dks-1: the server answered 500, in 4 tries");
    assert_eq!(ids(&ran.records()), ["dks-2"]);
    assert!(
        server.gaps()[1..4]
            .iter()
            .zip([0.05, 0.1, 0.2])
            .all(|(&gap, least)| gap >= least),
        "{:?}",
        server.gaps()
    );
}

#[test]
fn a_challenge_or_a_run_of_refusals_stops_the_run() {
    for (status, body, cause, requests) in [
        (403, "no", "blocked us", 5),
        (503, "<title>Just a moment...</title>", "challenge", 3),
        (
            200,
            "<p>Verify you are human<script></script>",
            "challenge",
            3,
        ),
    ] {
        let server = Server::start(move |request| {
            if number(request) > Some(1) {
                Response::status(status, body)
            } else {
                dks(request)
            }
        });
        let sandbox = Sandbox::new();
        fetch(&sandbox, &server, "dks 1..50 -o out.jsonl")
            .exits(1)
            .says(cause)
            .says("1 new");
        assert_eq!(
            (
                server.requests().len(),
                sandbox.read("out.jsonl").lines().count()
            ),
            (requests, 1)
        );
    }
}

#[test]
fn a_redirect_is_followed_without_a_recipe_s_headers() {
    let elsewhere = Server::start(dks);
    let target = format!("Location: {}/puzzle/5", elsewhere.url);
    let server = Server::start(move |request| match number(request) {
        Some(5) => Response::status(302, "").with(&target),
        Some(6) => Response::status(302, "").with("Location: file:///puzzle.txt"),
        Some(_) => Response::status(302, "").with("Location: /7"),
        None => Response::not_found(),
    });
    let sandbox = Sandbox::new();
    sandbox.write(
        "r.toml",
        "name = 'r'\nurl = 'https://example.org/{id}'\nheaders = { X-Key = 'secret' }",
    );
    let ran = fetch(&sandbox, &server, "r.toml 5..7")
        .exits(1)
        .says("not a web address")
        .says("redirects more than");
    assert_eq!(ids(&ran.records()), ["r-5"]);
    assert_eq!(elsewhere.paths(), ["/robots.txt", "/puzzle/5"]);
    assert!(
        elsewhere
            .requests()
            .iter()
            .all(|request| !request.headers.contains("secret"))
    );
}

#[test]
fn a_reply_that_unpacks_past_the_limit_is_refused() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&vec![b' '; 5 << 20]).unwrap();
    let packed = packed.finish().unwrap();
    let server =
        Server::start(move |_| Response::ok(packed.clone()).with("Content-Encoding: gzip"));
    fetch(&Sandbox::new(), &server, "dks 1")
        .exits(1)
        .says("larger than the limit of 4 MiB");
}

#[test]
fn an_id_from_a_page_cannot_choose_a_path() {
    let server = Server::start(|_| {
        Response::ok(json!({"id": "../../escaped", "givens": classic(0)["givens"]}).to_string())
    });
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!(
            "fetch {}/..%2F..%2Fp.json --delay 0 -o a/b/out/ --keep-pages a/b/pages",
            server.url
        ))
        .exits(0);
    assert_eq!(
        (sandbox.list("a"), sandbox.list("a/b")),
        (
            vec!["b".to_owned()],
            vec!["out".to_owned(), "pages".to_owned()]
        )
    );
    assert_eq!(sandbox.list("a/b/out"), ["_.._escaped.jsonl"]);
}

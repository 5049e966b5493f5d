//! The page that `explain --to html` writes, in a real browser. These need chromedriver and
//! Chromium on PATH.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use fantoccini::key::Key;
use fantoccini::wd::WebDriverCompatibleCommand;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use url::Url;

use crate::grade::with_puzzles;
use crate::support::Sandbox;

/// A chromedriver that ends when it is dropped.
struct Driver(Child);

impl Drop for Driver {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// Asks for one of the browser's logs.
#[derive(Debug)]
struct Log(&'static str);

impl WebDriverCompatibleCommand for Log {
    fn endpoint(&self, base: &Url, session: Option<&str>) -> Result<Url, url::ParseError> {
        base.join(&format!("session/{}/se/log", session.unwrap()))
    }

    fn method_and_body(&self, _: &Url) -> (reqwest::Method, Option<String>) {
        (
            reqwest::Method::POST,
            Some(json!({"type": self.0}).to_string()),
        )
    }
}

#[derive(Clone)]
struct Page(Client);

impl Page {
    async fn eval(&self, expression: &str) -> Value {
        self.0
            .execute(&format!("return {expression}"), Vec::new())
            .await
            .unwrap()
    }

    async fn text(&self, selector: &str) -> String {
        let text = self
            .eval(&format!(
                "[...document.querySelectorAll('{selector}')].map(it => it.textContent).join(' ')"
            ))
            .await;
        text.as_str().unwrap().to_owned()
    }

    async fn click(&self, selector: &str) {
        self.0
            .find(Locator::Css(selector))
            .await
            .unwrap()
            .click()
            .await
            .unwrap();
    }

    async fn press(&self, keys: &str) {
        self.0
            .find(Locator::Css("body"))
            .await
            .unwrap()
            .send_keys(keys)
            .await
            .unwrap();
    }

    async fn wait_for(&self, selector: &str) {
        self.0
            .wait()
            .for_element(Locator::Css(selector))
            .await
            .unwrap();
    }

    /// Fails if the console has a message, or anything was asked for besides the page.
    async fn assert_silent(&self, address: &str) {
        assert_eq!(self.0.issue_cmd(Log("browser")).await.unwrap(), json!([]));
        let log = self.0.issue_cmd(Log("performance")).await.unwrap();
        let events = log.as_array().unwrap().iter().map(|entry| {
            serde_json::from_str::<Value>(entry["message"].as_str().unwrap()).unwrap()["message"].take()
        });
        let requests = events.filter(|event| event["method"] == "Network.requestWillBeSent");
        let addresses = requests.map(|event| {
            event["params"]["request"]["url"]
                .as_str()
                .unwrap()
                .to_owned()
        });
        assert_eq!(
            addresses
                .filter(|it| !it.starts_with("data:"))
                .collect::<Vec<_>>(),
            [address]
        );
    }
}

/// Opens the sandbox's `page.html`, runs the checks, and then checks that the page was silent.
async fn browse<F: Future<Output = ()> + Send + 'static>(
    sandbox: &Sandbox,
    checks: impl FnOnce(Page) -> F,
) {
    let mut command = Command::new("chromedriver");
    let started = command
        .arg("--port=0")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    let mut driver = Driver(started.expect("chromedriver is on PATH"));
    let mut lines = BufReader::new(driver.0.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let port = lines
        .find_map(|line| Some(line.split_once("successfully on port ")?.1.replace('.', "")))
        .unwrap();
    let arguments = [
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1300,1000",
    ];
    let wishes = json!({"goog:chromeOptions": {"args": arguments}, "goog:loggingPrefs": {"browser": "ALL", "performance": "ALL"}});
    let mut builder = ClientBuilder::new(HttpConnector::new());
    builder.capabilities(wishes.as_object().unwrap().clone());
    let page = Page(
        builder
            .connect(&format!("http://127.0.0.1:{port}"))
            .await
            .unwrap(),
    );
    let address = Url::from_file_path(sandbox.path("page.html"))
        .unwrap()
        .to_string();
    let (opened, checks) = (page.clone(), checks(page.clone()));
    // In a task of its own, so that the browser is closed even when a check fails.
    let outcome = tokio::spawn(async move {
        opened.0.goto("about:blank").await.unwrap();
        opened.0.issue_cmd(Log("performance")).await.unwrap();
        opened.0.goto(&address).await.unwrap();
        checks.await;
        opened.assert_silent(&address).await;
    });
    let outcome = outcome.await;
    page.0.close().await.unwrap();
    outcome.unwrap();
}

#[tokio::test]
async fn a_killer_is_stepped_to_its_solution_and_filtered_on_the_way() {
    let sandbox = with_puzzles(1);
    sandbox.run("explain killers.jsonl -o page.html").exits(0);
    let steps = sandbox
        .run("explain killers.jsonl --to jsonl")
        .exits(0)
        .records();
    let solution = sandbox.run("solve killers.jsonl").records()[0]["solution"].clone();
    browse(&sandbox, async move |page| {
        page.click("#next").await;
        assert_eq!(page.text("#sentence").await, steps[0]["text"]);
        let removals = steps[0]["eliminations"].as_array().unwrap().len();
        assert_eq!(
            page.eval("document.querySelectorAll('#board .spot.removed').length")
                .await,
            removals
        );
        page.press(&format!("{}{}{}", Key::Right, Key::Right, Key::Left))
            .await;
        assert_eq!(page.text("#sentence").await, steps[1]["text"]);
        page.click("#hardest").await;
        assert!(page.text("#rule").await.starts_with('★'));

        // The first target is the number of row 1. At full speed the filter plays to its end.
        page.eval("document.getElementById('speed').value = 10")
            .await;
        page.click("#first").await;
        page.click("#targets .target").await;
        page.wait_for("#filter-next:disabled").await;
        assert_eq!(page.text("#phases [aria-current]").await, "Removals");
        assert_eq!(
            page.eval("document.querySelectorAll('#graph .edge.matched').length")
                .await,
            9
        );
        page.press(&Key::Escape.to_string()).await;

        page.click("#play").await;
        page.wait_for("#steps li:nth-child(n + 3) [aria-current]")
            .await;
        page.click("#play").await;
        assert_eq!(page.text("#play").await, "Play");
        page.click("#first").await;
        page.press(&Key::Right.repeat(steps.len() + 1)).await;
        assert_eq!(page.text("#count").await, "Solved");
        assert_eq!(
            page.text("#board .entered").await.replace(' ', ""),
            solution
        );

        // The filter on a row with four components, and on two cells that need an augmenting path.
        let row =
            "'18 23 23 245 456 456 279 378 23589'.split(' ').map(cell => [...cell].map(Number))";
        let left = page
            .eval(&format!(
                "cagewright.allDifferent({row}).left.map(cell => cell.join('')).join(' ')"
            ))
            .await;
        assert_eq!(left, "1 23 23 45 456 456 79 78 89");
        let kinds =
            page.eval("cagewright.allDifferent([[1, 2], [1]]).events.map(it => it.kind).join(' ')");
        assert_eq!(
            kinds.await,
            "graph greedy greedy path moved matched components cut done"
        );
    })
    .await;
}

#[tokio::test]
async fn a_title_stays_text_and_the_page_fits_a_phone() {
    let title = "</title></script><script>console.error(1)</script><img src=x><!--{{script}}-->";
    let record = json!({"id": title, "size": 4, "givens": "1.3..4.22.4..3.1", "source": {"title": title, "author": "<b>"}});
    let sandbox = Sandbox::new();
    sandbox
        .pipe("explain -o page.html", record.to_string())
        .exits(0);
    browse(&sandbox, async move |page| {
        assert_eq!(page.text("h1").await, format!("{title}, by <b>"));
        assert_eq!(
            page.eval("document.querySelectorAll('img, b').length")
                .await,
            0
        );
        page.0.set_window_size(360, 740).await.unwrap();
        page.click("#next").await;
        assert_eq!(
            page.eval("document.documentElement.scrollWidth <= innerWidth && innerWidth <= 500")
                .await,
            true
        );
    })
    .await;
}

//! Opens a page that the binary wrote in a real browser. It needs chromedriver and Chromium on PATH.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use fantoccini::wd::WebDriverCompatibleCommand;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use url::Url;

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
pub struct Page(pub Client);

impl Page {
    pub async fn eval(&self, expression: &str) -> Value {
        self.0
            .execute(&format!("return {expression}"), Vec::new())
            .await
            .unwrap()
    }

    pub async fn text(&self, selector: &str) -> String {
        let text = self
            .eval(&format!(
                "[...document.querySelectorAll('{selector}')].map(it => it.textContent).join(' ')"
            ))
            .await;
        text.as_str().unwrap().to_owned()
    }

    pub async fn click(&self, selector: &str) {
        self.0
            .find(Locator::Css(selector))
            .await
            .unwrap()
            .click()
            .await
            .unwrap();
    }

    pub async fn press(&self, keys: &str) {
        self.0
            .find(Locator::Css("body"))
            .await
            .unwrap()
            .send_keys(keys)
            .await
            .unwrap();
    }

    pub async fn wait_for(&self, selector: &str) {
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
pub async fn browse<F: Future<Output = ()> + Send + 'static>(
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
    let mut arguments = vec![
        "--headless",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1300,1000",
    ];
    #[cfg(unix)]
    if rustix::process::geteuid().is_root() {
        arguments.push("--no-sandbox");
    }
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

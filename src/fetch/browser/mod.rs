//! A real browser, driven through WebDriver. One session serves a whole run.

mod driver;

use std::any::Any;
use std::time::{Duration, Instant};

use fantoccini::ClientBuilder;
use fantoccini::error::CmdError;
use hyper_util::client::legacy::connect::HttpConnector;
use itertools::Itertools;
use serde_json::{Value, json};
use tokio::runtime::Runtime;
use url::Url;

use self::driver::Driver;
use super::client::{AGENT, Request, Trouble, root_cause, runtime, too_large};
use super::reply::Reply;
use super::{Fetch, FetchError, Observer};

/// The longest that the driver may take to start a browser or to answer a command.
const DRIVER_TIMEOUT: Duration = Duration::from_secs(60);

/// Reports on the page, with `EXPRESSION`'s value once it has one. The page that was there before
/// is marked, since it answers until the new one has replaced it.
const PROBE: &str = "
    if (window.cagewrightLeft) return null;
    const [limit, wantsPage] = arguments;
    let data = null;
    try { data = (EXPRESSION
    ); } catch (notYet) {}
    if (data !== null && data !== undefined && data !== false && data !== '') {
        data = typeof data === 'string' ? data : JSON.stringify(data);
    } else data = null;
    const visit = performance.getEntriesByType('navigation')[0];
    const page = wantsPage && document.documentElement ? document.documentElement.outerHTML : '';
    return {
        data: data && data.slice(0, limit + 1),
        page: page.slice(0, limit),
        status: (visit && visit.responseStatus) || 0,
        loaded: document.readyState === 'complete',
        broken: /^(chrome-error|about):/.test(document.documentURI),
    };";

/// Spares the server the request for `/favicon.ico` that a browser makes of its own accord.
const NO_ICON: &str = "addEventListener('DOMContentLoaded', () =>
    document.head.append(Object.assign(document.createElement('link'), {rel: 'icon', href: 'data:,'})))";

pub(super) struct Browser {
    session: fantoccini::Client,
    /// The session's address, for the commands that only Chromium's driver has.
    address: String,
    direct: reqwest::Client,
    host: String,
    /// Whether the last page was reached through a redirect.
    pub(super) was_redirected: bool,
    runtime: Runtime,
    _on_interrupt: Vec<Box<dyn Any>>,
    _driver: Option<Driver>,
}

fn capabilities(hosts: &[String]) -> Value {
    let allowed = hosts
        .iter()
        .map(|host| format!(", EXCLUDE {}", host.trim_matches(['[', ']'])))
        .join("");
    let mut flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--no-pings",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-breakpad",
        "--disable-auto-reload",
        "--blink-settings=imagesEnabled=false",
    ]
    .map(String::from)
    .to_vec();
    // No other host resolves, so nothing in a page can send a request elsewhere.
    flags.extend([
        format!("--user-agent={AGENT}"),
        format!("--host-resolver-rules=MAP * ~NOTFOUND{allowed}"),
    ]);
    #[cfg(unix)]
    flags.extend(
        rustix::process::geteuid()
            .is_root()
            .then(|| "--no-sandbox".into()),
    );
    json!({
        // Adverts can keep a page loading for minutes, and it is the data that is waited for.
        "pageLoadStrategy": "none",
        "unhandledPromptBehavior": "dismiss",
        "goog:chromeOptions": {"args": flags, "prefs": {"download_restrictions": 3, "net": {"network_prediction_options": 2}}},
        "goog:loggingPrefs": {"performance": "ALL"},
        "moz:firefoxOptions": {"args": ["-headless"], "prefs": {"general.useragent.override": AGENT, "permissions.default.image": 2}},
    })
}

async fn in_time<T, E: std::error::Error>(
    command: impl Future<Output = Result<T, E>>,
) -> Result<T, String> {
    let answer = tokio::time::timeout(DRIVER_TIMEOUT, command)
        .await
        .map_err(|_| "it does not answer")?;
    answer.map_err(|cause| root_cause(&cause))
}

impl Browser {
    /// Starts a browser that can reach the site of this address, and the hosts that the user allows.
    pub(super) fn start(
        fetch: &Fetch,
        url: &Url,
        observer: &mut dyn Observer,
    ) -> Result<Browser, FetchError> {
        let driver = fetch.webdriver.is_none().then(Driver::start).transpose()?;
        let mut on_interrupt = driver
            .iter()
            .map(|driver| observer.on_interrupt(Box::new(driver.ender())))
            .collect_vec();
        let server = driver
            .as_ref()
            .map(|driver| &driver.address)
            .or(fetch.webdriver.as_ref());
        let server = format!(
            "{}/",
            server.map_or("", |server| server.trim_end_matches('/'))
        );
        let failed = |cause: String| {
            FetchError::NoBrowser(format!(
                "the WebDriver at {server} could not start a browser: {cause}"
            ))
        };

        let host = url.host_str().unwrap_or_default().to_owned();
        let site = host.strip_prefix("www.").unwrap_or(&host);
        let hosts = [site.to_owned(), format!("*.{site}")]
            .into_iter()
            .chain(fetch.hosts.iter().cloned())
            .collect_vec();
        let Value::Object(capabilities) = capabilities(&hosts) else {
            return Err(failed(String::new()));
        };
        let runtime = runtime().map_err(|cause| failed(cause.to_string()))?;
        let direct = reqwest::Client::builder()
            .no_proxy()
            .tls_certs_only([])
            .pool_max_idle_per_host(0)
            .timeout(DRIVER_TIMEOUT)
            .build();
        let direct = direct.map_err(|cause| failed(root_cause(&cause)))?;
        let (session, id) = runtime
            .block_on(async {
                let session = in_time(
                    ClientBuilder::new(HttpConnector::new())
                        .capabilities(capabilities)
                        .connect(&server),
                )
                .await?;
                let id = in_time(session.session_id()).await?;
                Ok((session, id.unwrap_or_default()))
            })
            .map_err(failed)?;
        let address = format!("{server}session/{id}");
        if driver.is_none() {
            let close = direct.delete(&address).timeout(Duration::from_secs(5));
            let close = move || {
                drop(
                    super::client::runtime()
                        .map(|runtime| runtime.block_on(async { close.send().await })),
                )
            };
            on_interrupt.push(observer.on_interrupt(Box::new(close)));
        }
        let browser = Browser {
            session,
            address,
            direct,
            host,
            was_redirected: false,
            runtime,
            _on_interrupt: on_interrupt,
            _driver: driver,
        };
        browser.runtime.block_on(browser.devtools(
            "Page.addScriptToEvaluateOnNewDocument",
            json!({"source": NO_ICON}),
        ));
        Ok(browser)
    }

    pub(super) fn may_visit(&self, url: &Url) -> bool {
        url.host_str() == Some(&self.host)
    }

    /// Sends a command that only Chromium's driver knows. With another driver the answer is null.
    async fn chromium(&self, path: &str, body: Value) -> Value {
        let post = self
            .direct
            .post(format!("{}/{path}", self.address))
            .header("content-type", "application/json");
        let answer = async {
            serde_json::from_slice::<Value>(
                &post
                    .body(body.to_string())
                    .send()
                    .await
                    .ok()?
                    .bytes()
                    .await
                    .ok()?,
            )
            .ok()
        };
        answer
            .await
            .and_then(|mut answer| answer.get_mut("value").map(Value::take))
            .unwrap_or_default()
    }

    async fn devtools(&self, command: &str, parameters: Value) {
        self.chromium(
            "goog/cdp/execute",
            json!({"cmd": command, "params": parameters}),
        )
        .await;
    }

    /// Chromium's network events for the page itself since the last call. WebDriver gives none.
    async fn page_events(&self) -> Vec<Value> {
        let log = self
            .chromium("se/log", json!({"type": "performance"}))
            .await;
        let entries = log.as_array().into_iter().flatten();
        let entries = entries
            .filter_map(|entry| serde_json::from_str::<Value>(entry["message"].as_str()?).ok());
        let is_page = |entry: &Value| {
            let about = &entry["message"]["params"];
            about["type"] == "Document" && about["frameId"] == entry["webview"]
        };
        entries
            .filter(is_page)
            .map(|mut entry| entry["message"].take())
            .collect()
    }

    /// Loads a page and waits until `script` has a value, which is then the reply's body. If it never
    /// has, the body is the page. The outer error means that the browser itself has failed.
    pub(super) fn load(
        &mut self,
        request: &Request,
        script: &str,
        timeout: Duration,
    ) -> Result<Result<Reply, Trouble>, String> {
        let watched = self.runtime.block_on(self.watch(request, script, timeout));
        let events = if watched.is_ok() {
            self.runtime.block_on(self.page_events())
        } else {
            Vec::new()
        };
        self.was_redirected = events
            .iter()
            .any(|event| event["params"]["redirectResponse"].is_object());
        Ok(watched?.and_then(|report| reply(request, &report, response(&events))))
    }

    /// Goes to a page, and gives the last report of [`PROBE`] on it.
    async fn watch(
        &self,
        request: &Request<'_>,
        script: &str,
        timeout: Duration,
    ) -> Result<Result<Value, Trouble>, String> {
        let headers: Value = request.headers.iter().copied().collect();
        self.devtools("Network.setExtraHTTPHeaders", json!({"headers": headers}))
            .await;
        in_time(
            self.session
                .execute("window.cagewrightLeft = true", Vec::new()),
        )
        .await?;
        // A page that cannot be loaded is an error to some drivers, and an error page to others.
        if let Err(cause) = in_time(self.session.goto(request.url.as_str())).await {
            return if cause.contains("net::") || cause.contains("neterror") {
                Ok(Err(Trouble::Passing(cause)))
            } else {
                Err(cause)
            };
        }
        let probe = PROBE.replace("EXPRESSION", script.trim().trim_end_matches(';'));
        let (began, mut loaded, mut last_look) = (Instant::now(), None::<Instant>, false);
        let report = loop {
            let look = self
                .session
                .execute(&probe, vec![json!(request.limit), json!(last_look)]);
            let report = match tokio::time::timeout(timeout.max(Duration::from_secs(5)), look)
                .await
                .map_err(|_| "the page does not answer")?
            {
                Err(CmdError::Standard(error))
                    if error.message.contains("SyntaxError")
                        || error.message.contains("Unexpected ") =>
                {
                    return Ok(Err(FetchError::Usage(format!(
                        "the script is not a JavaScript expression: {}",
                        root_cause(&error)
                    ))
                    .into()));
                }
                // A script is cut off when the page under it is replaced.
                Err(CmdError::Standard(error))
                    if ["javascript error", "timeout", "script timeout"]
                        .contains(&error.error.description()) =>
                {
                    Value::Null
                }
                report => report.map_err(|cause| root_cause(&cause))?,
            };
            if report["data"].is_string() || last_look {
                break report;
            }
            loaded = loaded.or((report["loaded"] == true).then(Instant::now));
            let refused = report["status"].as_u64() >= Some(400) && report["loaded"] == true;
            let idle = loaded.is_some_and(|since| since.elapsed() > timeout / 2);
            last_look = refused || idle || report["broken"] == true || began.elapsed() > timeout;
            tokio::time::sleep(
                (began.elapsed() / 5).clamp(Duration::from_millis(10), Duration::from_millis(200)),
            )
            .await;
        };
        Ok(Ok(report))
    }
}

/// The status and headers of the page that was loaded last.
fn response(events: &[Value]) -> Option<(u16, Vec<(String, String)>)> {
    let event = events
        .iter()
        .rfind(|event| event["method"] == "Network.responseReceived")?;
    let response = &event["params"]["response"];
    let headers = response["headers"]
        .as_object()?
        .iter()
        .filter_map(|(name, value)| Some((name.to_lowercase(), value.as_str()?.to_owned())));
    Some((
        u16::try_from(response["status"].as_u64()?).ok()?,
        headers.collect(),
    ))
}

fn reply(
    request: &Request,
    report: &Value,
    response: Option<(u16, Vec<(String, String)>)>,
) -> Result<Reply, Trouble> {
    let (status, headers) = response.unwrap_or_else(|| match report["status"].as_u64() {
        // The header cannot be seen, so the wait is a generous guess.
        Some(status @ (429 | 503)) => (status as u16, vec![("retry-after".into(), "60".into())]),
        status => (
            status.filter(|&status| status > 0).unwrap_or(200) as u16,
            Vec::new(),
        ),
    });
    let is_extract = report["data"].is_string();
    let body = report[if is_extract { "data" } else { "page" }]
        .as_str()
        .unwrap_or_default();
    if !is_extract && status < 400 && (report.is_null() || report["broken"] == true) {
        return Err(Trouble::Passing(
            "the browser could not load the page".into(),
        ));
    }
    if is_extract && body.len() > request.limit {
        return Err(too_large(request.limit));
    }
    let headers = headers
        .into_iter()
        .filter(|(name, _)| name != "content-type")
        .collect();
    Ok(Reply {
        url: request.url.clone(),
        status,
        headers,
        body: body.into(),
        is_extract,
    })
}

impl Drop for Browser {
    fn drop(&mut self) {
        // A session ends only if its closing is awaited.
        let close = self.session.clone().close();
        let _ = self
            .runtime
            .block_on(async { tokio::time::timeout(Duration::from_secs(5), close).await });
    }
}

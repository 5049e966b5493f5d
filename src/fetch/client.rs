//! The one request path. It keeps robots.txt and the delay for each host, follows redirects, waits
//! as long as a server asks, backs off on failures and stops at a block.

use std::collections::HashMap;
use std::error::Error;
use std::time::{Duration, Instant};

use texting_robots::Robot;
use tokio::runtime::Runtime;
use url::{Origin, Position, Url};

use super::browser::Browser;
use super::reply::Reply;
use super::{Fetch, FetchError, Halt, Observer, usage};
use crate::format::limits;

pub(super) const AGENT: &str = concat!(
    "cagewright/",
    env!("CARGO_PKG_VERSION"),
    " (Sudoku dataset tool)"
);
const REDIRECTS: usize = 10;
/// Replies of 403 in a row that mean we are not welcome.
const REFUSALS: u32 = 3;
const LONGEST_BACKOFF: Duration = Duration::from_secs(30);
/// A year: no wait is cut short of this, and adding it to the clock cannot overflow.
const LONGEST_WAIT: Duration = Duration::from_secs(365 * 24 * 3600);

#[derive(Clone)]
pub(super) struct Request<'a> {
    pub(super) url: Url,
    pub(super) headers: &'a [(&'a str, &'a str)],
    /// The most bytes that the body may have, after decompression.
    pub(super) limit: usize,
    /// With a JavaScript expression, the page is loaded in the browser until that has a value.
    pub(super) script: Option<&'a str>,
}

impl Request<'_> {
    pub(super) fn new(url: Url) -> Self {
        Request {
            url,
            headers: &[],
            limit: limits::RECORD,
            script: None,
        }
    }

    /// The request after a redirect. A recipe's headers may hold a secret, which is for its own site.
    pub(super) fn moved_to(&self, url: Url) -> Self {
        let headers = if url.origin() == self.url.origin() {
            self.headers
        } else {
            &[]
        };
        Request {
            url,
            headers,
            ..self.clone()
        }
    }
}

/// Why there is no reply.
pub(super) enum Trouble {
    /// Another try may work.
    Passing(String),
    /// It will not.
    Lasting(String),
    /// The browser was redirected, and so went where no one had checked that it may.
    Redirected,
    /// The run must stop.
    Halt(Halt),
}

impl From<FetchError> for Trouble {
    fn from(error: FetchError) -> Trouble {
        Trouble::Halt(error.into())
    }
}

#[derive(Default)]
struct Host {
    /// When the last request to it ended, and how long to wait from then besides the delay.
    last: Option<(Instant, Duration)>,
    crawl_delay: Duration,
    /// The longest that a good reply has taken.
    slowest: Option<Duration>,
    refusals: u32,
    /// Whether it has redirected the browser.
    redirects: bool,
}

pub(super) struct Client<'a> {
    fetch: &'a Fetch,
    delay: Duration,
    hosts: HashMap<String, Host>,
    robots: HashMap<Origin, Option<Robot>>,
    http: reqwest::Client,
    browser: Option<Browser>,
    runtime: Runtime,
}

/// An error and its causes, of which the last usually says most.
pub(super) fn root_cause(error: &dyn Error) -> String {
    let cause = std::iter::successors(Some(error), |&error| error.source())
        .last()
        .unwrap_or(error);
    cause
        .to_string()
        .lines()
        .next()
        .unwrap_or_default()
        .to_owned()
}

pub(super) fn runtime() -> std::io::Result<Runtime> {
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
}

impl<'a> Client<'a> {
    pub(super) fn new(fetch: &'a Fetch, delay: Duration) -> Result<Client<'a>, Halt> {
        // This fails only if the program has chosen a provider already, which is as good.
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but builds with no extra tools"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let no_network =
            |cause: &dyn Error| usage(format!("cannot set up networking: {}", root_cause(cause)));
        let builder = || {
            reqwest::Client::builder()
                .user_agent(AGENT)
                .redirect(reqwest::redirect::Policy::none())
        };
        // A machine with no root certificates can still speak plain HTTP.
        let http = builder()
            .build()
            .or_else(|_| builder().tls_certs_only([]).build())
            .map_err(|cause| no_network(&cause))?;
        let runtime = runtime().map_err(|cause| no_network(&cause))?;
        Ok(Client {
            fetch,
            delay,
            hosts: HashMap::new(),
            robots: HashMap::new(),
            http,
            browser: None,
            runtime,
        })
    }

    /// The reply at the end of any redirects, or else why there is none.
    pub(super) fn get(
        &mut self,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Result<Reply, String>, Halt> {
        // Headers may hold a secret, so a request that has some is not risked even once.
        let may_stray = self.host(&request.url).redirects || !request.headers.is_empty();
        let outcome = if request.script.is_some() && may_stray {
            self.lead_browser(request, observer)
        } else {
            self.follow(request, !self.fetch.ignore_robots, observer)
        };
        match outcome {
            Ok(reply) => Ok(Ok(reply)),
            Err(Trouble::Redirected) => self.get(request, observer),
            Err(Trouble::Passing(cause) | Trouble::Lasting(cause)) => Ok(Err(cause)),
            Err(Trouble::Halt(halt)) => Err(halt),
        }
    }

    /// A browser follows redirects by itself, with no robots.txt and no delay. So this follows them
    /// over plain HTTP, and sends the browser straight to where they end.
    fn lead_browser(
        &mut self,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Reply, Trouble> {
        let plain = Request {
            script: None,
            ..request.clone()
        };
        let reply = self.follow(&plain, !self.fetch.ignore_robots, observer)?;
        if reply.status >= 300 {
            return Ok(reply);
        }
        self.persist(&request.moved_to(reply.url), observer)
    }

    fn follow(
        &mut self,
        request: &Request,
        heed_robots: bool,
        observer: &mut dyn Observer,
    ) -> Result<Reply, Trouble> {
        let mut request = request.clone();
        for _ in 0..=REDIRECTS {
            if heed_robots {
                self.check_robots(&request.url, observer)?;
            }
            let reply = self.persist(&request, observer)?;
            let Some(location) = reply
                .header("location")
                .filter(|_| (300..400).contains(&reply.status))
            else {
                return Ok(reply);
            };
            let next = request
                .url
                .join(location)
                .ok()
                .filter(|url| matches!(url.scheme(), "http" | "https"));
            let next = next.ok_or_else(|| {
                Trouble::Lasting("it redirects to something that is not a web address".into())
            })?;
            request = request.moved_to(next);
        }
        Err(Trouble::Lasting(format!(
            "it redirects more than {REDIRECTS} times"
        )))
    }

    fn check_robots(&mut self, url: &Url, observer: &mut dyn Observer) -> Result<(), Trouble> {
        if !self.robots.contains_key(&url.origin()) {
            let address = url.join("/robots.txt").unwrap_or_else(|_| url.clone());
            let robot = match self.follow(&Request::new(address.clone()), false, observer) {
                Ok(reply) => Robot::new("cagewright", &reply.body)
                    .ok()
                    .filter(|_| reply.status == 200),
                Err(Trouble::Lasting(_)) => None,
                // RFC 9309 takes a robots.txt that cannot be reached to forbid everything.
                Err(Trouble::Passing(cause)) => {
                    return Err(
                        FetchError::Unreachable(format!("cannot read {address}: {cause}")).into(),
                    );
                }
                Err(halt) => return Err(halt),
            };
            let asked = robot
                .as_ref()
                .and_then(|robot| Duration::try_from_secs_f32(robot.delay?).ok())
                .unwrap_or_default();
            if asked > self.delay {
                observer.note(&format!(
                    "robots.txt asks for {:.1} s between requests",
                    asked.as_secs_f64()
                ));
            }
            self.host(url).crawl_delay = asked;
            self.robots.insert(url.origin(), robot);
        }
        match &self.robots[&url.origin()] {
            Some(robot) if !robot.allowed(url.as_str()) => {
                let path = &url[Position::BeforePath..];
                Err(Trouble::Lasting(format!(
                    "robots.txt forbids {path} (with the site's leave, --ignore-robots overrides it)"
                )))
            }
            _ => Ok(()),
        }
    }

    fn host(&mut self, url: &Url) -> &mut Host {
        self.hosts
            .entry(url.host_str().unwrap_or_default().to_owned())
            .or_default()
    }

    /// Makes a request until it is answered or the retries are used up.
    fn persist(
        &mut self,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Reply, Trouble> {
        let (delay, timeout, mut attempt) = (self.delay, self.fetch.timeout, 0);
        loop {
            let host = self.host(&request.url);
            if let Some((ended, wait)) = host.last {
                std::thread::sleep(
                    wait.max(delay)
                        .max(host.crawl_delay)
                        .min(LONGEST_WAIT)
                        .saturating_sub(ended.elapsed()),
                );
            }
            // A server that has always answered at once and is now silent has most likely lost the
            // request. So the first try gives up sooner, and the later ones have the whole timeout.
            let brief = host
                .slowest
                .filter(|_| attempt == 0)
                .map(|slowest| (10 * slowest).max(Duration::from_secs(5)));
            let began = Instant::now();
            let outcome = match request.script {
                Some(script) => self.load(request, script, observer),
                None => self.runtime.block_on(send(
                    &self.http,
                    request,
                    brief.unwrap_or(timeout).min(timeout),
                    timeout,
                )),
            };
            let name = request.url.host_str().unwrap_or_default();
            let (retries, host) = (self.fetch.retries, self.host(&request.url));
            let asked = outcome
                .as_ref()
                .ok()
                .and_then(Reply::retry_after)
                .unwrap_or_default();
            host.last = Some((Instant::now(), asked));
            if asked > Duration::from_secs(5) {
                observer.alert(&format!("{name} asks us to wait {} s", asked.as_secs()));
            }
            // A host that cannot even be connected to is more likely mistyped than busy.
            let retries = if outcome.is_err() && host.slowest.is_none() {
                retries.min(4)
            } else {
                retries
            };
            let cause = match outcome {
                Ok(reply) if reply.status >= 400 && reply.is_challenge() => {
                    return Err(challenge(name).into());
                }
                Ok(reply) if matches!(reply.status, 408 | 429 | 500..) => {
                    format!("the server answered {}", reply.status)
                }
                Ok(reply) => {
                    host.slowest = host.slowest.max(Some(began.elapsed()));
                    host.refusals = if matches!(reply.status, 401 | 403) {
                        host.refusals + 1
                    } else {
                        0
                    };
                    if host.refusals >= REFUSALS {
                        let message = format!(
                            "{name} refused {REFUSALS} requests in a row with {}, so it has blocked us",
                            reply.status
                        );
                        return Err(FetchError::Blocked(message).into());
                    }
                    return Ok(reply);
                }
                Err(Trouble::Passing(cause)) => cause,
                Err(lasting) => return Err(lasting),
            };
            if attempt >= retries {
                return Err(Trouble::Passing(if attempt == 0 {
                    cause
                } else {
                    format!("{cause}, in {} tries", attempt + 1)
                }));
            }
            let backoff = delay
                .max(Duration::from_millis(50))
                .saturating_mul(1 << attempt.min(16))
                .min(LONGEST_BACKOFF);
            host.last = Some((Instant::now(), asked.max(backoff)));
            attempt += 1;
        }
    }

    /// Loads a page in the browser, which is started anew if it has died.
    fn load(
        &mut self,
        request: &Request,
        script: &str,
        observer: &mut dyn Observer,
    ) -> Result<Reply, Trouble> {
        let running = self
            .browser
            .take()
            .filter(|browser| browser.may_visit(&request.url));
        let mut browser =
            running.map_or_else(|| Browser::start(self.fetch, &request.url, observer), Ok)?;
        let loaded = browser.load(request, script, self.fetch.timeout);
        let was_redirected = browser.was_redirected;
        self.browser = loaded.is_ok().then_some(browser);
        if was_redirected && !std::mem::replace(&mut self.host(&request.url).redirects, true) {
            return Err(Trouble::Redirected);
        }
        loaded.unwrap_or_else(|cause| Err(Trouble::Passing(format!("the browser failed: {cause}"))))
    }
}

pub(super) fn challenge(host: &str) -> FetchError {
    FetchError::Blocked(format!(
        "{host} answered with a challenge page, to keep programs out"
    ))
}

/// One request. `silence` is how long the server may send nothing.
async fn send(
    http: &reqwest::Client,
    request: &Request<'_>,
    silence: Duration,
    timeout: Duration,
) -> Result<Reply, Trouble> {
    let silent = |_| {
        Trouble::Passing(format!(
            "the server sent nothing for {:.1} s",
            silence.as_secs_f64()
        ))
    };
    let broken = |cause: reqwest::Error| match cause.is_builder() {
        true => Trouble::Halt(usage(format!(
            "the request is not valid: {}",
            root_cause(&cause)
        ))),
        false => Trouble::Passing(root_cause(&cause)),
    };
    let sent = request
        .headers
        .iter()
        .fold(http.get(request.url.clone()), |sent, (name, value)| {
            sent.header(*name, *value)
        });
    let mut response = tokio::time::timeout(silence, sent.send())
        .await
        .map_err(silent)?
        .map_err(broken)?;
    let headers = response.headers().iter().map(|(name, value)| {
        (
            name.to_string(),
            String::from_utf8_lossy(value.as_bytes()).into_owned(),
        )
    });
    let (url, status) = (request.url.clone(), response.status().as_u16());
    let mut reply = Reply {
        url,
        status,
        headers: headers.collect(),
        body: Vec::new(),
        is_extract: false,
    };
    let began = Instant::now();
    loop {
        match tokio::time::timeout(silence, response.chunk())
            .await
            .map_err(silent)
            .and_then(|chunk| chunk.map_err(broken))
        {
            Ok(Some(chunk)) if reply.body.len() + chunk.len() > request.limit => {
                return Err(too_large(request.limit));
            }
            Ok(Some(chunk)) => reply.body.extend_from_slice(&chunk),
            Ok(None) => return Ok(reply),
            // The status and Retry-After of a refusal count even if its body breaks off.
            Err(_) if status >= 300 => return Ok(reply),
            Err(trouble) => return Err(trouble),
        }
        // Past the timeout, a body must keep up 4 kB a second, so that a trickle cannot hold the run.
        if began.elapsed() > timeout + Duration::from_millis(reply.body.len() as u64 / 4) {
            return Err(Trouble::Passing("the reply is coming too slowly".into()));
        }
    }
}

pub(super) fn too_large(limit: usize) -> Trouble {
    Trouble::Lasting(format!(
        "the reply is larger than the limit of {}",
        limits::spell(limit)
    ))
}

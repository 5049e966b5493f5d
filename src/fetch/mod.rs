//! Downloading: one request path, one browser, and one file for each site.
//!
//! A site says what to ask for and how to read it. The `session` decides between plain HTTP and the
//! browser and watches for a site that has changed, and every request of either kind passes the
//! `client`, which keeps the delay and robots.txt and retries.

mod browser;
mod client;
mod recipe;
mod reply;
mod selection;
mod session;
mod sites;

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use serde_json::Value;
use url::Url;

pub(crate) use recipe::Recipe;
pub(crate) use sites::SITES;

use crate::puzzle::Record;
use session::Session;

/// When to load pages in a real browser, through WebDriver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BrowserUse {
    /// When a page that came over plain HTTP lacks the puzzle.
    #[default]
    Auto,
    /// For every page.
    Always,
    /// Never.
    Never,
}

/// What came of asking a site for one puzzle.
#[derive(Debug)]
#[non_exhaustive]
pub enum Fetched {
    /// The puzzle, not yet verified.
    Puzzle(Box<Record>),
    /// The site has no such puzzle.
    #[non_exhaustive]
    Missing {
        /// The id that it would have had.
        id: String,
    },
    /// It has rules other than houses and cages.
    #[non_exhaustive]
    Unsupported {
        /// The id that it would have had.
        id: String,
        /// Which rules.
        cause: String,
    },
    /// It could not be downloaded or read. Another try may do better.
    #[non_exhaustive]
    Failed {
        /// The id that it would have had.
        id: String,
        /// What went wrong.
        cause: String,
    },
}

/// Why a download did not start, or did not reach its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FetchError {
    /// The site, the selection, a recipe or an option is wrong.
    #[error("{0}")]
    Usage(String),
    /// A browser is needed, and none could be started.
    #[error("{0}")]
    NoBrowser(String),
    /// The site does not want these requests: it sent a challenge page or a run of refusals.
    #[error("{0}")]
    Blocked(String),
    /// The site's pages are not as expected.
    #[error("{0}")]
    Changed(String),
    /// Nothing is getting through.
    #[error("{0}")]
    Unreachable(String),
}

/// Why a site's loop ends early.
#[derive(Debug)]
pub(crate) enum Halt {
    Error(FetchError),
    /// The observer asked for it.
    Asked,
}

impl From<FetchError> for Halt {
    fn from(error: FetchError) -> Halt {
        Halt::Error(error)
    }
}

fn usage(message: impl Into<String>) -> Halt {
    FetchError::Usage(message.into()).into()
}

/// Takes what a download finds, and knows what earlier ones found.
pub(crate) trait Observer {
    fn fetched(&mut self, fetched: Fetched) -> Result<(), Halt>;

    /// Whether the puzzle with this id is held already.
    fn has(&self, _id: &str) -> bool {
        false
    }

    /// Whether a different puzzle is held under this record's id.
    fn has_other(&self, _record: &Record) -> bool {
        false
    }

    /// How many of the puzzles held have an id that starts so.
    fn count(&self, _prefix: &str) -> u64 {
        0
    }

    /// Puzzles were passed over because they are held already.
    fn already(&mut self, _count: u64) {}

    /// Keeps a fact for a run that carries on after this one is cut short.
    fn remember(&mut self, _key: &str, _fact: Value) -> Result<(), Halt> {
        Ok(())
    }

    fn recall(&self, _key: &str) -> Option<Value> {
        None
    }

    /// A reply as it came, under a name that is safe as a file's.
    fn page(&mut self, _name: &str, _body: &[u8], _holds_puzzles: bool) -> Result<(), Halt> {
        Ok(())
    }

    /// About how many puzzles the whole run will ask for.
    fn expect(&mut self, _total: u64) {}

    fn note(&mut self, _note: &str) {}

    /// A note that the user needs even in a quiet run.
    fn alert(&mut self, _note: &str) {}

    /// Has `undo` run if the process is interrupted, until what is returned is dropped.
    fn on_interrupt(&mut self, _undo: Box<dyn FnOnce() + Send>) -> Box<dyn std::any::Any> {
        Box::new(())
    }
}

/// A download from one site. `cagewright sites` lists the sites and the selections that they take.
///
/// It keeps to robots.txt and to a delay between requests, and stops if the site blocks it.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use cagewright::{Fetch, Fetched};
///
/// // `Fetch::new("dks", ["1..500"])` would make requests. This link holds its own puzzle.
/// let link = format!("https://sudokuexchange.com/play/?s=123{}", "0".repeat(78));
/// let mut records = Vec::new();
/// Fetch::new("url", [link]).run(|fetched| {
///     if let Fetched::Puzzle(record) = fetched {
///         records.push(record);
///     }
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(records.len(), 1);
/// # Ok::<(), cagewright::FetchError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fetch {
    pub(crate) site: String,
    pub(crate) selection: Vec<String>,
    pub(crate) dates: Vec<String>,
    pub(crate) difficulties: Vec<String>,
    pub(crate) count: Option<u64>,
    pub(crate) base_url: Option<String>,
    pub(crate) delay: Option<Duration>,
    pub(crate) timeout: Duration,
    pub(crate) retries: u32,
    pub(crate) ignore_robots: bool,
    pub(crate) browser: BrowserUse,
    pub(crate) webdriver: Option<String>,
    /// Other hosts from which the browser may load a page's scripts and data.
    pub(crate) hosts: Vec<String>,
}

impl Fetch {
    pub(crate) const TIMEOUT_SECONDS: u64 = 20;
    pub(crate) const RETRIES: u32 = 7;

    /// A download of a selection, such as `["1..500", "872"]`. `site` is a site's name, a URL, or
    /// the path of a recipe.
    pub fn new(
        site: impl Into<String>,
        selection: impl IntoIterator<Item = impl Into<String>>,
    ) -> Fetch {
        Fetch {
            site: site.into(),
            selection: selection.into_iter().map(Into::into).collect(),
            dates: Vec::new(),
            difficulties: Vec::new(),
            count: None,
            base_url: None,
            delay: None,
            timeout: Duration::from_secs(Fetch::TIMEOUT_SECONDS),
            retries: Fetch::RETRIES,
            ignore_robots: false,
            browser: BrowserUse::Auto,
            webdriver: None,
            hosts: Vec::new(),
        }
    }

    /// Asks this server in place of the site's own.
    #[must_use]
    pub fn base_url(self, url: impl Into<String>) -> Fetch {
        Fetch {
            base_url: Some(url.into()),
            ..self
        }
    }

    /// Waits this long between requests to a host, in place of the site's default.
    #[must_use]
    pub fn delay(self, delay: Duration) -> Fetch {
        Fetch {
            delay: Some(delay),
            ..self
        }
    }

    /// Stops after this many puzzles.
    #[must_use]
    pub fn count(self, count: u64) -> Fetch {
        Fetch {
            count: Some(count),
            ..self
        }
    }

    /// Sets when a browser is used.
    #[must_use]
    pub fn browser(self, browser: BrowserUse) -> Fetch {
        Fetch { browser, ..self }
    }

    /// Downloads, and calls `each` for every puzzle asked for until it breaks. This blocks, so an
    /// asynchronous program must call it on a thread of its own.
    pub fn run(&self, each: impl FnMut(Fetched) -> ControlFlow<()>) -> Result<(), FetchError> {
        struct Callback<F>(F);
        impl<F: FnMut(Fetched) -> ControlFlow<()>> Observer for Callback<F> {
            fn fetched(&mut self, fetched: Fetched) -> Result<(), Halt> {
                self.0(fetched).continue_value().ok_or(Halt::Asked)
            }
        }
        self.observe(&mut Callback(each))
    }

    pub(crate) fn observe(&self, observer: &mut dyn Observer) -> Result<(), FetchError> {
        match self.start(observer) {
            Ok(()) | Err(Halt::Asked) => Ok(()),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    fn start(&self, observer: &mut dyn Observer) -> Result<(), Halt> {
        if self.site.contains("://") {
            let selection = std::iter::once(&self.site)
                .chain(&self.selection)
                .cloned()
                .collect();
            return Fetch {
                site: "url".into(),
                selection,
                ..self.clone()
            }
            .start(observer);
        }
        if self.site.ends_with(".toml") {
            return Recipe::load(Path::new(&self.site))?.run(self, observer);
        }
        let site = SITES
            .iter()
            .find(|site| site.name.eq_ignore_ascii_case(&self.site))
            .ok_or_else(|| {
                let names: Vec<&str> = SITES.iter().map(|site| site.name).collect();
                usage(format!(
                    "there is no site `{}`: give one of {}, a URL or a recipe ending in .toml",
                    self.site,
                    names.join(", ")
                ))
            })?;
        let mut session = Session::new(self, site.home, site.delay, observer)?;
        (site.run)(&mut session)?;
        session.finish()
    }
}

/// An `http` or `https` address.
fn web_address(text: &str) -> Result<Url, Halt> {
    let url = Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https") && url.has_host());
    url.ok_or_else(|| usage(format!("`{text}` is not an http or https address")))
}

//! Counts a run's nodes and time, and says when it must stop.

use std::time::{Duration, Instant};

use super::{Outcome, Settings};

pub(super) struct Limits {
    started: Instant,
    timeout: Option<Duration>,
    pub(super) node_limit: Option<u64>,
    /// Digits placed by the search.
    pub(super) nodes: u64,
    /// Those of them that it took back.
    pub(super) backtracks: u64,
}

/// A number of seconds as a duration. One that is too large to hold is as good as none.
pub(super) fn duration(seconds: Option<f64>) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds?).ok()
}

impl Limits {
    pub(super) fn start(settings: &Settings) -> Limits {
        Limits {
            started: Instant::now(),
            timeout: duration(settings.timeout),
            node_limit: settings.node_limit,
            nodes: 0,
            backtracks: 0,
        }
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.timeout
            .map(|timeout| timeout.saturating_sub(self.elapsed()))
    }

    pub(super) fn is_late(&self) -> bool {
        self.time_left() == Some(Duration::ZERO)
    }

    /// Counts a node, unless a limit has been reached.
    pub(super) fn visit(&mut self) -> Result<(), Outcome> {
        if self.node_limit == Some(self.nodes) {
            return Err(Outcome::NodeLimit);
        } else if self.is_late() {
            return Err(Outcome::Timeout);
        }
        self.nodes += 1;
        Ok(())
    }
}

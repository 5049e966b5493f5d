//! The rules that follow implications from one candidate to the next.

pub(super) mod alternating;
pub(super) mod forcing;
mod links;
mod pruning;
pub(super) mod trial;

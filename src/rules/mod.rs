//! The deductions that people make, one file a rule, and the ladder that orders them.
//!
//! A rule looks at a [`Position`] and reports every deduction it can see to a `Findings`. The
//! [`Solver`] applies them together as one round, so no result depends on the order of a scan.

mod cage;
mod chain;
mod classic;
mod evidence;
mod findings;
mod ladder;
mod matching;
mod offers;
mod passes;
mod position;
mod rating;
mod rule_set;
#[cfg(test)]
mod sketch;
mod solver;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use cage::{Reach, Scope, derived_cages};
pub(crate) use evidence::{
    Branch, Candidate, Contradiction, Escape, Evidence, Link, Node, Step, SumFacts, SumReason,
    SumSource,
};
pub(crate) use ladder::{Group, Rule};
pub(crate) use matching::all_different;
pub(crate) use offers::Offers;
pub(crate) use passes::{Move, passes};
pub(crate) use position::Position;
pub(crate) use rating::Rating;
pub(crate) use rule_set::RuleSet;
pub use rule_set::UnknownRule;
pub(crate) use solver::{Progress, Round, Solver, Tally};

use findings::Findings;
use position::Changes;

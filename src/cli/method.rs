//! The options that choose a textbook solving method.

use crate::experiment::{Method, Order, Priorities, Rules, RulesAt, Settings};

#[derive(clap::Args)]
#[command(next_help_heading = "Textbook methods")]
#[group(requires = "method")]
pub(super) struct MethodArgs {
    /// Solve with this method, and add its nodes, backtracks and time to the record as `run`
    #[arg(long, value_enum)]
    method: Option<Method>,
    /// Which cell to fill next [default: fixed]
    #[arg(long, value_enum)]
    order: Option<Order>,
    /// Stop after this many nodes; that is a result, not an error
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Stop after this long; that is a result, not an error
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<f64>,
    /// Use these rules and groups, as `cagewright rules` names them
    #[arg(long, value_name = "LIST")]
    rules: Option<Rules>,
    /// When to use them [default: first]
    #[arg(long, value_enum, requires = "rules")]
    rules_at: Option<RulesAt>,
    /// End the first stage once the candidates have fallen to this many
    #[arg(long, value_name = "N", requires = "rules")]
    rules_until: Option<u32>,
    /// End the first stage after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "rules")]
    rules_timeout: Option<f64>,
    /// Try rules or groups of a higher number sooner; the others have 0
    #[arg(long, value_name = "RULE=N,...", requires = "rules")]
    priorities: Option<Priorities>,
    /// The most houses that innies and outies combine [default: any number]
    #[arg(long, value_name = "N")]
    most_houses: Option<usize>,
    /// The most cells in a derived cage [default: 5]
    #[arg(long, value_name = "N")]
    most_cells: Option<usize>,
    /// Give MiniZinc the derived cages as further constraints
    #[arg(long)]
    derived_cages: bool,
    /// MiniZinc's solver [default: gecode]
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&seconds| seconds >= 0.0)
        .ok_or("expected a number of seconds, 0 or more")
}

impl MethodArgs {
    /// The settings, if a method was chosen.
    pub(super) fn settings(self) -> Option<Settings> {
        Some(Settings {
            method: self.method?,
            order: self.order.unwrap_or_default(),
            rules: self.rules.unwrap_or_default(),
            rules_at: self.rules_at.unwrap_or_default(),
            rules_until: self.rules_until,
            rules_timeout: self.rules_timeout,
            most_houses: self.most_houses,
            most_cells: self.most_cells,
            priorities: self.priorities.unwrap_or_default(),
            derived_cages: self.derived_cages,
            solver: self.solver,
            node_limit: self.node_limit,
            timeout: self.timeout,
        })
    }
}

//! What a run is asked to do.

use std::collections::BTreeMap;
use std::str::FromStr;

use clap::ValueEnum;
use itertools::Itertools;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::rules::{Reach, Rule, RuleSet, UnknownRule};

/// A way to search.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// Try each digit that agrees with those placed; go back one step on failure
    #[default]
    Backtrack,
    /// The same, but go back to the latest cell that had a part in the failure
    Backjump,
    /// After each digit, take from the open cells what no longer agrees
    ForwardCheck,
    /// AC-3 once, then backtracking
    Ac3,
    /// Arc consistency at every node
    Mac,
    /// Arc consistency and Régin's filter at every node
    AllDifferent,
    /// A model, solved by the installed `minizinc`
    Minizinc,
    /// The rules alone, with no search
    Rules,
}

/// Which cell to fill next.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Order {
    /// Row by row
    #[default]
    Fixed,
    /// The first of those with the fewest digits that agree
    FailFirst,
}

/// When the rules are used.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RulesAt {
    /// Once, before the search
    #[default]
    First,
    /// As the inference at each node
    EachNode,
}

/// Rules, with the list that named them. Two lists of the same rules are equal.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
pub(crate) struct Rules {
    pub(crate) list: String,
    set: RuleSet,
    is_chosen: bool,
}

impl PartialEq for Rules {
    fn eq(&self, other: &Rules) -> bool {
        self.set == other.set
    }
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            list: "none".into(),
            set: RuleSet::NONE,
            is_chosen: false,
        }
    }
}

impl FromStr for Rules {
    type Err = UnknownRule;

    fn from_str(list: &str) -> Result<Rules, UnknownRule> {
        let (list, set) = match list {
            "" | "none" => ("none", RuleSet::NONE),
            _ => (list, list.parse()?),
        };
        Ok(Rules {
            list: list.into(),
            set,
            is_chosen: true,
        })
    }
}

impl TryFrom<String> for Rules {
    type Error = UnknownRule;

    fn try_from(list: String) -> Result<Rules, UnknownRule> {
        list.parse()
    }
}

/// Rules or groups with priorities. The higher is tried sooner, and the others have 0.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(try_from = "BTreeMap<String, i32>")]
#[schemars(with = "BTreeMap<String, i32>")]
pub(crate) struct Priorities(Vec<(String, RuleSet, i32)>);

impl TryFrom<BTreeMap<String, i32>> for Priorities {
    type Error = UnknownRule;

    fn try_from(named: BTreeMap<String, i32>) -> Result<Priorities, UnknownRule> {
        let entry = |(name, priority): (String, i32)| {
            RuleSet::named(&name).map(|rules| (name, rules, priority))
        };
        Ok(Priorities(named.into_iter().map(entry).try_collect()?))
    }
}

impl FromStr for Priorities {
    type Err = String;

    fn from_str(list: &str) -> Result<Priorities, String> {
        let entry = |entry: &str| {
            entry.split_once('=').and_then(|(name, number)| {
                Some((name.trim().to_owned(), number.trim().parse().ok()?))
            })
        };
        let named: Option<BTreeMap<String, i32>> = list.split(',').map(entry).collect();
        named
            .ok_or("expected RULE=NUMBER, as in cage-fit=2,pairs=1")?
            .try_into()
            .map_err(|cause: UnknownRule| cause.to_string())
    }
}

impl Priorities {
    /// Where several entries name a rule, the one of the fewest rules counts.
    fn of(&self, rule: Rule) -> i32 {
        let naming = self.0.iter().filter(|(_, rules, _)| rules.contains(rule));
        naming
            .min_by_key(|(_, rules, _)| rules.iter().count())
            .map_or(0, |&(.., priority)| priority)
    }
}

/// One value for each setting.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub(crate) method: Method,
    pub(crate) order: Order,
    pub(crate) rules: Rules,
    pub(crate) rules_at: RulesAt,
    pub(crate) rules_until: Option<u32>,
    pub(crate) rules_timeout: Option<f64>,
    pub(crate) most_houses: Option<usize>,
    pub(crate) most_cells: Option<usize>,
    pub(crate) priorities: Priorities,
    pub(crate) derived_cages: bool,
    pub(crate) solver: Option<String>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) timeout: Option<f64>,
}

impl Settings {
    /// The names of the settings, as [`values`](Self::values) orders them.
    pub(crate) const NAMES: [&str; 13] = [
        "method",
        "order",
        "rules",
        "rules_at",
        "rules_until",
        "rules_timeout",
        "most_houses",
        "most_cells",
        "priorities",
        "derived_cages",
        "solver",
        "node_limit",
        "timeout",
    ];

    /// Each setting as text, which is empty where the setting is not made or has no effect.
    pub(crate) fn values(&self) -> [String; 13] {
        fn text(value: Option<impl ToString>) -> String {
            value.map(|value| value.to_string()).unwrap_or_default()
        }
        fn name(value: impl ValueEnum) -> Option<String> {
            value
                .to_possible_value()
                .map(|value| value.get_name().to_owned())
        }
        let searches = self.method != Method::Rules;
        [
            text(name(self.method)),
            text(name(self.order).filter(|_| searches)),
            self.rules.list.clone(),
            text(name(self.rules_at).filter(|_| searches && self.has_rules())),
            text(self.rules_until),
            text(self.rules_timeout),
            text(self.most_houses),
            text(self.most_cells),
            self.priorities
                .0
                .iter()
                .map(|(name, _, priority)| format!("{name}={priority}"))
                .join(","),
            text((self.method == Method::Minizinc).then_some(self.derived_cages)),
            text(self.solver.as_ref()),
            text(self.node_limit),
            text(self.timeout),
        ]
    }

    fn has_rules(&self) -> bool {
        self.rules.set != RuleSet::NONE
    }

    pub(super) fn has_rules_at_nodes(&self) -> bool {
        self.rules_at == RulesAt::EachNode
    }

    /// The rules in the order that they are tried. Below a guess there may be no solution at all, so
    /// rules that assume exactly one are left out of the search.
    pub(super) fn ordered_rules(&self) -> Vec<Rule> {
        let rules = if self.has_rules_at_nodes() {
            self.rules.set.without_uniqueness()
        } else {
            self.rules.set
        };
        rules
            .iter()
            .sorted_by_key(|&rule| std::cmp::Reverse(self.priorities.of(rule)))
            .collect()
    }

    pub(super) fn reach(&self) -> Reach {
        let usual = Reach::default();
        Reach {
            houses: self.most_houses.unwrap_or(usual.houses),
            cells: self.most_cells.unwrap_or(usual.cells),
        }
    }

    /// The same settings with those that have no effect put back to their defaults, so that two
    /// runs which would do the same have equal settings.
    pub(crate) fn in_effect(&self) -> Settings {
        let mut kept = self.clone();
        if kept.method != Method::Minizinc {
            (kept.derived_cages, kept.solver) = (false, None);
        }
        if kept.method == Method::Rules {
            (kept.order, kept.node_limit) = (Order::default(), None);
            if !kept.rules.is_chosen {
                kept.rules = Rules {
                    list: "all".into(),
                    set: RuleSet::ALL,
                    is_chosen: true,
                };
            }
        }
        if !kept.has_rules() || matches!(kept.method, Method::Rules | Method::Minizinc) {
            kept.rules_at = RulesAt::First;
        }
        if !kept.has_rules() || kept.has_rules_at_nodes() {
            (kept.rules_until, kept.rules_timeout) = (None, None);
        }
        if kept.has_rules_at_nodes() && kept.method == Method::Backjump {
            // A rule's conclusion may rest on any digit placed so far, so no jump would be safe.
            kept.method = Method::Backtrack;
        }
        if !kept.derived_cages && !kept.rules.set.iter().any(Rule::needs_cages) {
            (kept.most_houses, kept.most_cells) = (None, None);
        }
        if kept.ordered_rules().is_sorted() {
            kept.priorities = Priorities::default();
        }
        kept
    }
}

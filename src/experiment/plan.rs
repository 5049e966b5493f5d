//! An experiment's plan: inputs, and a list of values for each setting.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, IntoDeserializer};
use serde::{Deserialize, Deserializer};

use super::{Method, Order, Priorities, Rules, RulesAt, Settings};

/// More combinations than this are a mistake in the plan.
const MOST_COMBINATIONS: usize = 10_000;

/// Puzzles, and the settings to run on each.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "cagewright experiment plan")]
pub(crate) struct Plan {
    /// The heading of the results.
    pub(crate) title: Option<String>,
    /// Files and folders, from the plan's own folder. Inputs on the command line replace them.
    #[serde(default)]
    pub(crate) inputs: Vec<PathBuf>,
    /// Use only this many puzzles, the first ones.
    pub(crate) limit: Option<usize>,
    /// A table of settings, or several. Each gives every combination of its values.
    #[serde(default)]
    settings: Values<Lists>,
}

/// For each setting, a value or a list of values.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Lists {
    /// How to search. Default: `backtrack`.
    method: Values<Method>,
    /// Which cell to fill next. Default: `fixed`.
    order: Values<Order>,
    /// Rules and groups with commas between, or `none`, which is the default.
    rules: Values<Rules>,
    /// When the rules are used. Default: `first`.
    rules_at: Values<RulesAt>,
    /// End the first stage once the candidates have fallen to this many.
    rules_until: Values<u32>,
    /// End the first stage after this many seconds.
    rules_timeout: Values<f64>,
    /// The most houses that innies and outies combine. Default: any number.
    most_houses: Values<usize>,
    /// The most cells in a derived cage. Default: 5.
    most_cells: Values<usize>,
    /// Rules or groups with numbers. The higher is tried sooner, and the others have 0.
    priorities: Values<Priorities>,
    /// Give MiniZinc the derived cages as further constraints. Default: false.
    derived_cages: Values<bool>,
    /// MiniZinc's solver. Default: `gecode`.
    solver: Values<String>,
    /// Stop a run after this many nodes.
    node_limit: Values<u64>,
    /// Stop a run after this many seconds.
    timeout: Values<f64>,
}

/// One value, or a list of them.
#[derive(Debug, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
enum Values<T> {
    List(Vec<T>),
    One(T),
}

impl<T> Default for Values<T> {
    fn default() -> Self {
        Values::List(Vec::new())
    }
}

impl<T> Values<T> {
    fn as_slice(&self) -> &[T] {
        match self {
            Values::List(values) => values,
            Values::One(value) => std::slice::from_ref(value),
        }
    }
}

/// An untagged enum would say only that nothing matched. This keeps the error of the value itself.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Values<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Visitor<T>(std::marker::PhantomData<T>);

        macro_rules! scalars {
            ($($visit:ident $scalar:ty),*) => {$(
                fn $visit<E: de::Error>(self, value: $scalar) -> Result<Values<T>, E> {
                    T::deserialize(value.into_deserializer()).map(Values::One)
                }
            )*};
        }

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Values<T>;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a value or a list of values")
            }

            scalars!(visit_bool bool, visit_i64 i64, visit_u64 u64, visit_f64 f64, visit_str &str);

            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Values<T>, A::Error> {
                match Vec::deserialize(SeqAccessDeserializer::new(list))? {
                    values if values.is_empty() => Err(de::Error::custom("this list is empty")),
                    values => Ok(Values::List(values)),
                }
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Values<T>, A::Error> {
                T::deserialize(MapAccessDeserializer::new(table)).map(Values::One)
            }
        }

        from.deserialize_any(Visitor(std::marker::PhantomData))
    }
}

/// Replaces each of the settings by a copy for each value of one more setting.
fn vary<T: Clone>(all: &mut Vec<Settings>, values: &Values<T>, set: impl Fn(&mut Settings, T)) {
    let with = |(mut settings, value): (Settings, &T)| {
        set(&mut settings, value.clone());
        settings
    };
    if !values.as_slice().is_empty() {
        *all = itertools::iproduct!(std::mem::take(all), values.as_slice())
            .map(with)
            .take(MOST_COMBINATIONS + 1)
            .collect();
    }
}

impl Lists {
    fn combinations(&self) -> Vec<Settings> {
        let mut all = vec![Settings::default()];
        vary(&mut all, &self.method, |it, value| it.method = value);
        vary(&mut all, &self.order, |it, value| it.order = value);
        vary(&mut all, &self.rules, |it, value| it.rules = value);
        vary(&mut all, &self.rules_at, |it, value| it.rules_at = value);
        vary(&mut all, &self.rules_until, |it, value| {
            it.rules_until = Some(value)
        });
        vary(&mut all, &self.rules_timeout, |it, value| {
            it.rules_timeout = Some(value)
        });
        vary(&mut all, &self.most_houses, |it, value| {
            it.most_houses = Some(value)
        });
        vary(&mut all, &self.most_cells, |it, value| {
            it.most_cells = Some(value)
        });
        vary(&mut all, &self.priorities, |it, value| {
            it.priorities = value
        });
        vary(&mut all, &self.derived_cages, |it, value| {
            it.derived_cages = value
        });
        vary(&mut all, &self.solver, |it, value| it.solver = Some(value));
        vary(&mut all, &self.node_limit, |it, value| {
            it.node_limit = Some(value)
        });
        vary(&mut all, &self.timeout, |it, value| {
            it.timeout = Some(value)
        });
        all
    }
}

impl Plan {
    /// Every combination that differs in effect from those before it.
    pub(crate) fn combinations(&self) -> Result<Vec<Settings>, String> {
        let mut distinct: Vec<Settings> = Vec::new();
        for (count, settings) in self
            .settings
            .as_slice()
            .iter()
            .flat_map(Lists::combinations)
            .enumerate()
        {
            let settings = settings.in_effect();
            if count == MOST_COMBINATIONS {
                return Err(format!(
                    "the plan has more than {MOST_COMBINATIONS} combinations"
                ));
            } else if [settings.timeout, settings.rules_timeout]
                .into_iter()
                .flatten()
                .any(|seconds| seconds.is_nan() || seconds < 0.0)
            {
                return Err("a timeout must be a number of seconds, 0 or more".into());
            } else if !distinct.contains(&settings) {
                distinct.push(settings);
            }
        }
        if distinct.is_empty() {
            Err("the plan has no [settings]".into())
        } else {
            Ok(distinct)
        }
    }
}

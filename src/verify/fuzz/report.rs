//! What a campaign found, in a form that shards can be merged into.

use std::collections::{BTreeMap, BTreeSet};

use super::{Meshes, Observation, Table};
use crate::element::Net;
use crate::error::{Error, Result};

/// The outcome of a fuzzing campaign, or of some of its shards.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Everything that decides which samples are drawn and how they are checked, by name.
    pub(crate) settings: BTreeMap<String, String>,
    pub(crate) shard_count: u64,
    pub(crate) shards: BTreeSet<u64>,
    pub(crate) interrupted: bool,
    pub(crate) strata: BTreeMap<String, Tally>,
    pub(crate) flavours: BTreeMap<String, u64>,
    pub(crate) table: Table,
    pub(crate) counterexample: Option<Counterexample>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    pub pairs: u64,
    pub failures: u64,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        *self = Self {
            pairs: self.pairs.saturating_add(other.pairs),
            failures: self.failures.saturating_add(other.failures),
        };
    }
}

/// The first failing pair or mesh of a campaign, shrunk.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The number of the sample that it was shrunk from.
    pub pair: u64,
    /// The lowest degree at which it fails.
    pub degree: usize,
    /// The order r at which it does.
    pub smoothness: usize,
    /// The dimension there, by the definition.
    pub dimension: usize,
    /// The name of its stratum.
    pub stratum: String,
    /// What went wrong.
    pub reason: String,
    /// The control nets.
    pub nets: Vec<Net>,
}

impl Report {
    /// What was drawn.
    pub fn meshes(&self) -> Meshes {
        let is_named = |meshes: &Meshes| self.settings.get("meshes") == Some(&meshes.to_string());
        Meshes::ALL.iter().copied().find(is_named).unwrap_or_default()
    }

    fn total(&self) -> Tally {
        let mut total = Tally::default();
        self.strata.values().for_each(|tally| total.add(*tally));
        total
    }

    /// How many pairs or meshes were checked.
    pub fn pairs(&self) -> u64 {
        self.total().pairs
    }

    /// How many of them failed.
    pub fn failures(&self) -> u64 {
        self.total().failures
    }

    /// The name of each stratum that was reached, with its number of samples.
    pub fn strata(&self) -> impl Iterator<Item = (&str, u64)> {
        self.strata.iter().map(|(name, tally)| (name.as_str(), tally.pairs))
    }

    /// Whether the campaign was [`tabulated`](super::Campaign::tabulated).
    pub fn is_tabulated(&self) -> bool {
        self.settings.contains_key("tabulate")
    }

    /// The dimension polynomials that such a campaign met, by stratum and order.
    pub fn observations(&self) -> impl Iterator<Item = &Observation> {
        self.table.rows()
    }

    /// The failing sample with the lowest number, shrunk.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexample.as_ref()
    }

    /// Whether the campaign was stopped before its last sample.
    pub fn is_interrupted(&self) -> bool {
        self.interrupted
    }

    /// Whether it covers the whole campaign, and not only some shards.
    pub fn has_all_shards(&self) -> bool {
        self.shards.len() as u64 == self.shard_count
    }

    /// Adds the report of other shards of the same campaign.
    ///
    /// # Errors
    /// If it is of another campaign, or shares a shard with this one.
    pub fn merge(&mut self, other: Self) -> Result<()> {
        let names = self.settings.keys().chain(other.settings.keys());
        if let Some(name) = names.into_iter().find(|&name| self.settings.get(name) != other.settings.get(name)) {
            let [here, before] = [&other, &*self]
                .map(|report| report.settings.get(name).map_or("not set".into(), |value| format!("`{value}`")));
            return Err(Error::new(
                format!("its {name} is {here}, but {before} in the reports before it"),
                "merge the shards of one campaign only",
            ));
        }
        if self.has_all_shards() || other.has_all_shards() {
            return Err(Error::new(
                "it overlaps the reports before it: one of the two sides is the whole campaign",
                "list each shard once",
            ));
        }
        if self.shard_count != other.shard_count {
            let cause = format!(
                "it is one of {} shards, but the reports before it are of {}",
                other.shard_count, self.shard_count
            );
            return Err(Error::new(cause, "run every shard with the same N in --shard I/N"));
        }
        if let Some(shard) = self.shards.intersection(&other.shards).next() {
            return Err(Error::new(
                format!("it overlaps the reports before it: both have shard {shard}/{}", self.shard_count),
                "list each shard once",
            ));
        }
        self.interrupted |= other.interrupted;
        self.shards.extend(other.shards);
        self.table.join(other.table);
        other.strata.into_iter().for_each(|(name, tally)| self.strata.entry(name).or_default().add(tally));
        for (name, pairs) in other.flavours {
            let sum = self.flavours.entry(name).or_default();
            *sum = sum.saturating_add(pairs);
        }
        self.counterexample =
            self.counterexample.take().into_iter().chain(other.counterexample).min_by_key(|found| found.pair);
        Ok(())
    }
}

//! Checks the samples of a shard on all threads, and gathers what they show.

use std::collections::HashMap;

use rayon::prelude::*;

use super::sample::{Class, Flavour, Sampler};
use super::shrink::shrink;
use super::trial::{Failure, Stage, Trial, series_of};
use super::{Campaign, Check, Counterexample, Observation, Report, Table, Tally, nets};
use crate::error::Result;
use crate::progress::Progress;

/// The counts of some samples, before their strata have names.
#[derive(Default)]
struct Partial {
    strata: HashMap<Class, Tally>,
    flavours: HashMap<Flavour, u64>,
    table: Table,
    first_failure: Option<(u64, Failure)>,
}

impl Partial {
    fn join(mut self, other: Self) -> Self {
        other.strata.into_iter().for_each(|(stratum, tally)| self.strata.entry(stratum).or_default().add(tally));
        other.flavours.into_iter().for_each(|(flavour, pairs)| *self.flavours.entry(flavour).or_default() += pairs);
        self.table.join(other.table);
        self.note_failure(other.first_failure);
        self
    }

    /// Of two failures of one sample, the earlier stays.
    fn note_failure(&mut self, failure: Option<(u64, Failure)>) {
        self.first_failure = self.first_failure.take().into_iter().chain(failure).min_by_key(|found| found.0);
    }
}

pub(super) fn run(campaign: &Campaign, progress: &dyn Progress) -> Result<Report> {
    let sampler = Sampler::new(campaign.filter.clone(), &campaign.orders)?;
    let trial = Trial { formula: campaign.formula.as_ref(), tamper: campaign.tamper };
    let (first, stride) = (campaign.shard.0 - 1, campaign.shard.1);
    let samples = campaign.count.saturating_sub(first).div_ceil(stride);
    progress.begin(campaign.filter.meshes.plural(), samples as usize);
    let check = |mut partial: Partial, number: u64| {
        let sample = sampler.sample(campaign.seed, number);
        let degrees = sample.degrees(&campaign.degrees);
        let with_bases = |degree| match campaign.check {
            Check::Dimension => false,
            Check::Basis => degree == degrees[(number % degrees.len() as u64) as usize],
            Check::EveryBasis => true,
        };
        let mut tally = Tally { pairs: 1, failures: 0 };
        for &order in &campaign.orders {
            let place = || format!("{} {number} at r = {order}", campaign.filter.meshes.singular());
            let series = campaign.tabulates.then(|| series_of(&sample, order).map_err(|error| error.at(place())));
            let series = series.transpose()?;
            let failure = trial.run(&sample, order, degrees, series.as_ref(), with_bases)?;
            // Only a formula of the user's may be wrong where a polynomial is listed.
            if let Some(series) = series.filter(|_| failure.as_ref().is_none_or(|it| it.stage == Stage::Formula)) {
                partial.table.add(Observation::new(&sample, number, &series));
            }
            tally.failures |= u64::from(failure.is_some());
            partial.note_failure(failure.map(|failure| (number, failure)));
        }
        *partial.flavours.entry(sample.blueprint.flavour).or_default() += 1;
        partial.strata.entry(sample.stratum()).or_default().add(tally);
        progress.advance(1);
        Ok(partial)
    };
    let numbers = (0..samples).into_par_iter().map(|k| first + k * stride).take_any_while(|_| !progress.should_stop());
    let partial = numbers.try_fold(Partial::default, check).try_reduce(Partial::default, |a, b| Ok(a.join(b)))?;
    let shrunk = |(number, failure)| {
        progress.begin("shrinking", 0);
        let (sample, Failure { degree, order, dimension, reason, .. }) =
            shrink(&sampler, trial, &campaign.degrees, sampler.sample(campaign.seed, number), failure);
        let (stratum, nets) = (sample.stratum().to_string(), nets::to_rational(sample.nets()));
        Counterexample { pair: number, degree, smoothness: order, dimension, stratum, reason, nets }
    };
    let drawn = |flavour: Flavour| (flavour.name().into(), partial.flavours.get(&flavour).copied().unwrap_or(0));
    Ok(Report {
        settings: campaign.settings(),
        shard_count: stride,
        shards: [campaign.shard.0].into(),
        interrupted: partial.flavours.values().sum::<u64>() < samples,
        strata: partial.strata.into_iter().map(|(stratum, tally)| (stratum.to_string(), tally)).collect(),
        flavours: Flavour::ALL.map(drawn).into(),
        table: partial.table,
        counterexample: partial.first_failure.map(shrunk),
    })
}

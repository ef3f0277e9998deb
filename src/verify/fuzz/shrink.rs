//! Makes a failing pair as small as it will go: the lowest degree first, and then the shortest numbers.

use super::draw::Draw;
use super::sample::{Blueprint, Flavour, Sample, Sampler};
use super::trial::{Failure, Trial};
use crate::algebra::{Integer, Natural, Ring, make_primitive};
use crate::geometry::{Net, Pair};

pub(super) struct Shrinker<'a> {
    pub sampler: &'a Sampler,
    pub trial: &'a Trial<'a>,
    pub degrees: &'a [usize],
}

fn size(nets: &[Net<Integer>; 2]) -> Natural {
    nets.iter().flat_map(Net::values).map(Integer::unsigned_abs_ref).sum()
}

impl<'a> Shrinker<'a> {
    pub fn shrink(&self, sample: Sample<'a>, failure: Failure) -> (Sample<'a>, Failure) {
        const REDRAWS: u64 = 200;
        let blueprint = sample.blueprint;
        let failure = self.failure(&sample).unwrap_or(failure);
        let mut best = (sample, failure);
        // Moving one coordinate leaves a special stratum, so first build the same kind of pair from small numbers.
        for (flavour, number) in [Flavour::Generic, Flavour::Special, blueprint.flavour]
            .into_iter()
            .flat_map(|f| (0..REDRAWS).map(move |k| (f, k)))
        {
            if let Some(pair) = (Blueprint { flavour, ..blueprint }).realize(&mut Draw::new(0, number, 1 + number % 3))
            {
                self.offer(&mut best, pair.nets);
            }
        }
        const MOST_STEPS: usize = 2_000;
        for _ in 0..MOST_STEPS {
            if !smaller_variants(&best.0.pair).into_iter().any(|nets| self.offer(&mut best, nets)) {
                break;
            }
        }
        best
    }

    fn failure(&self, sample: &Sample) -> Option<Failure> {
        let degrees = super::degrees_for(self.degrees, &sample.pair);
        self.trial.run(sample, degrees, |_| true).ok().flatten()
    }

    /// Takes the nets if they are valid, still fail, and do so at a lower degree or with smaller numbers.
    fn offer(&self, best: &mut (Sample<'a>, Failure), nets: [Net<Integer>; 2]) -> bool {
        let is_smaller = size(&nets) < size(&best.0.pair.nets);
        if !is_smaller && Some(&best.1.degree) == super::degrees_for(self.degrees, &best.0.pair).first() {
            return false;
        }
        // A file counts an element as what it is, so a net must not drop below the degree that it was tested as.
        let pair = Pair::validated(nets)
            .filter(|pair| pair.nets.iter().map(Net::true_degree).max() == Some(pair.geometry_degree()));
        let failing = pair
            .and_then(|pair| self.sampler.admit(best.0.blueprint, pair))
            .and_then(|sample| Some((self.failure(&sample)?, sample)));
        let better = failing
            .filter(|(failure, _)| failure.degree < best.1.degree || (failure.degree == best.1.degree && is_smaller));
        better.map(|(failure, sample)| *best = (sample, failure)).is_some()
    }
}

fn smaller_variants(pair: &Pair<Integer>) -> Vec<[Net<Integer>; 2]> {
    let at_origin = pair.nets.each_ref().map(|net| net.map_patches(|patch| patch.map(|x| x - &patch[(0, 0)])));
    let mut values: Vec<Integer> = at_origin.iter().flat_map(Net::values).cloned().collect();
    make_primitive(&mut values);
    let mut values = values.into_iter();
    let mut variants = vec![at_origin.map(|net| net.map(|_| values.next().unwrap_or_default()))];
    variants
        .extend([1_000_000, 2].map(|divisor| pair.nets.each_ref().map(|net| net.map(|x| x / Integer::from(divisor)))));
    for (l, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let patch = &pair.nets[l].coordinates()[axis];
        let shared = |i: usize| i == 0 && pair.degrees[0] == pair.degrees[1];
        for (i, j) in patch.shape().indices(patch.degree()).filter(|&index| !patch[index].is_zero()) {
            let x = &patch[(i, j)];
            for smaller in [
                Integer::zero(),
                x / Integer::from(2),
                x - x / Integer::from(8),
                x - Integer::from(if *x > 0u32 { 1 } else { -1 }),
            ] {
                let mut nets = pair.nets.clone();
                nets[if shared(i) { 0..2 } else { l..l + 1 }]
                    .iter_mut()
                    .for_each(|net| net.coordinates_mut()[axis][(i, j)] = smaller.clone());
                variants.push(nets);
            }
        }
    }
    variants
}

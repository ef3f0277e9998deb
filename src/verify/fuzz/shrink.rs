//! Makes a failing sample as small as it will go: the lowest degree, then the fewest elements, then the shortest numbers.

use super::draw::Draw;
use super::nets::{self, Spot};
use super::sample::{Blueprint, Flavour, Sample, Sampler};
use super::trial::{Failure, Stage, Trial, series_of};
use crate::algebra::{Integer, Ring};
use crate::element::Net;

struct Shrinker<'a> {
    sampler: &'a Sampler,
    trial: Trial<'a>,
    degrees: &'a [usize],
    best: Sample<'a>,
    failure: Failure,
}

/// One way to make nets smaller.
enum Step {
    Remove(usize),
    /// The first point goes to the second, and the straight elements that have both vanish.
    Collapse(Spot, Spot),
    /// This point becomes the origin, and common factors go.
    Centre(Spot),
    Divide([u32; 2]),
    /// This multiple of the other coordinate is added to one. Affine maps keep every special position of a mesh.
    Shear(usize, i32),
    Move(Spot, Spot),
}

pub(super) fn shrink<'a>(
    sampler: &'a Sampler,
    trial: Trial<'a>,
    degrees: &'a [usize],
    sample: Sample<'a>,
    failure: Failure,
) -> (Sample<'a>, Failure) {
    let mut shrinker = Shrinker { sampler, trial, degrees, best: sample, failure };
    if let Some(failure) = shrinker.failure_below(&shrinker.best, shrinker.failure.degree) {
        shrinker.failure = failure;
    }
    shrinker.redraw();
    shrinker.descend();
    (shrinker.best, shrinker.failure)
}

impl<'a> Shrinker<'a> {
    /// Moving one coordinate leaves a special position, so first build the same kind of sample from small numbers.
    fn redraw(&mut self) {
        const REDRAWN_ELEMENTS: usize = 400;
        let (blueprint, redraws) = (self.best.blueprint, (REDRAWN_ELEMENTS / self.best.nets().len().min(4)) as u64);
        let near = Some(Flavour::Near).filter(|&near| near == blueprint.flavour);
        for flavour in [Flavour::Generic, Flavour::Special].into_iter().chain(near) {
            for number in 0..redraws {
                let mut draw = Draw::new(0, number, 1 + number % 3);
                if let Some(sample) = self.sampler.realize(Blueprint { flavour, ..blueprint }, &mut draw) {
                    self.offer(sample);
                }
            }
        }
    }

    /// Tries the steps in turn, each again while it helps, until none does.
    fn descend(&mut self) {
        const MOST_TRIES: usize = 50_000;
        let (mut steps, mut next, mut refused) = (Step::all(self.best.nets()), 0, 0);
        for _ in 0..MOST_TRIES {
            if refused == steps.len() {
                return;
            }
            let nets = steps[next % steps.len()].apply(self.best.nets());
            let is_smaller = nets::size(&nets) < nets::size(self.best.nets());
            let sample = is_smaller.then(|| self.sampler.admit(self.best.blueprint, nets)).flatten();
            if sample.is_some_and(|sample| self.offer(sample)) {
                (steps, refused) = (Step::all(self.best.nets()), 0);
            } else {
                (next, refused) = ((next + 1) % steps.len(), refused + 1);
            }
        }
    }

    fn failure_below(&self, sample: &Sample, bound: usize) -> Option<Failure> {
        let degrees = sample.degrees(self.degrees);
        let degrees = &degrees[..degrees.partition_point(|&degree| degree < bound)];
        if degrees.is_empty() {
            return None;
        }
        let Failure { order, stage, .. } = self.failure;
        let series = (stage == Stage::Series).then(|| series_of(sample, order)).transpose().ok()?;
        self.trial.run(sample, order, degrees, series.as_ref(), |_| stage == Stage::Basis).ok()?
    }

    /// Takes the sample if it fails at a lower degree, or at the same and is smaller.
    fn offer(&mut self, sample: Sample<'a>) -> bool {
        let is_smaller = nets::size(sample.nets()) < nets::size(self.best.nets());
        // A file counts an element as what it is, so a net must not drop below the degree that it was tested as.
        let keeps_degree =
            sample.nets().iter().map(Net::true_degree).max() == sample.nets().iter().map(Net::degree).max();
        let failure = keeps_degree.then(|| self.failure_below(&sample, self.failure.degree + usize::from(is_smaller)));
        failure.flatten().map(|failure| (self.best, self.failure) = (sample, failure)).is_some()
    }
}

impl Step {
    fn all(all: &[Net<Integer>]) -> Vec<Self> {
        let (mut steps, spots) = (Vec::new(), nets::spots(all));
        if all.len() > 2 {
            steps.extend((0..all.len()).map(Self::Remove));
            for corners in all.iter().filter(|net| net.degree() == 1).map(|net| nets::spots(std::slice::from_ref(net)))
            {
                let others = |from: &Spot| {
                    let others = corners.iter().filter(|&to| to != from);
                    others.map(|to| Self::Collapse(from.clone(), to.clone())).collect::<Vec<Self>>()
                };
                steps.extend(corners.iter().flat_map(others));
            }
        }
        steps.extend(spots.iter().cloned().map(Self::Centre));
        steps.extend([1_000_000, 2, 3].into_iter().flat_map(|n| [[n, n], [n, 1], [1, n]]).map(Self::Divide));
        steps.extend([(0, 1), (0, -1), (1, 1), (1, -1)].map(|(axis, multiple)| Self::Shear(axis, multiple)));
        for (from, axis) in spots.iter().flat_map(|spot| [(spot, 0), (spot, 1)]) {
            let (x, unit) = (&from[axis], Integer::from(if from[axis].sign().is_gt() { 1 } else { -1 }));
            for smaller in [Integer::zero(), x / Integer::from(2), x - x / Integer::from(8), x - unit] {
                let mut to = from.clone();
                to[axis] = smaller;
                steps.push(Self::Move(from.clone(), to));
            }
        }
        steps
    }

    fn apply(&self, all: &[Net<Integer>]) -> Vec<Net<Integer>> {
        match self {
            Self::Remove(element) => [&all[..*element], &all[element + 1..]].concat(),
            Self::Collapse(from, to) => {
                let mut moved = nets::moved(all, from, to);
                moved.retain(|net| nets::spots(std::slice::from_ref(net)).len() == net.shape().size(net.degree()));
                moved
            }
            Self::Centre(origin) => {
                nets::primitive(&nets::to_rational(&nets::mapped(all, |[x, y]| [x - &origin[0], y - &origin[1]])))
            }
            Self::Divide([a, b]) => nets::mapped(all, |[x, y]| [x / Integer::from(*a), y / Integer::from(*b)]),
            Self::Shear(axis, multiple) => nets::mapped(all, |mut spot| {
                spot[*axis] = &spot[*axis] + &spot[1 - axis] * Integer::from(*multiple);
                spot
            }),
            Self::Move(from, to) => nets::moved(all, from, to),
        }
    }
}

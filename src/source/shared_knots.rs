//! Patches that share a side but not their knots along it: each knot goes into the neighbour too.

use std::collections::BTreeSet;

use super::{Block, BlockSide, Form, Geometry};
use crate::algebra::{Rational, Ring, dot, ratio};
use crate::bernstein::{Knots, Turn};
use crate::element::Point;
use crate::error::Result;
use crate::limits;

/// A side's direction in its patch.
fn axis(side: BlockSide) -> usize {
    1 - side.side % 2
}

/// The parameter that lies at this fraction of the knots' range.
fn at_fraction(knots: &Knots, fraction: &Rational) -> Rational {
    let [start, end] = [knots.degree, knots.dimension()].map(|k| &knots.all()[k]);
    start + (end - start) * fraction
}

impl Geometry {
    /// The point at a fraction of a side's parameter range.
    pub(super) fn point_on(&self, BlockSide { block, side }: BlockSide, fraction: &Rational) -> Point {
        let block = &self.blocks[block];
        let Some(knots) = block.knots() else {
            let alone = Block { points: (0..block.points.len()).collect(), ..block.clone() };
            let points = block.points.iter().map(|&point| self.points[point].clone()).collect();
            let net = Self { points, blocks: vec![alone], ..Self::default() }.nets().remove(0);
            return net.side(Turn::sides(net.shape())[side]).evaluate(fraction);
        };
        let end = Rational::from(side as i64 / 2);
        let at = if side % 2 == 0 { [&end, fraction] } else { [fraction, &end] };
        let [in_u, in_v] = [0, 1].map(|axis| knots[axis].values(&at_fraction(&knots[axis], at[axis]), 0));
        let alive = |values: &[Rational]| (0..values.len()).filter(|&k| !values[k].is_zero()).collect::<Vec<_>>();
        let (mut shares, mut points, columns) = (Vec::new(), Vec::new(), alive(&in_v));
        for (i, &j) in alive(&in_u).into_iter().flat_map(|i| columns.iter().map(move |j| (i, j))) {
            let k = i * in_v.len() + j;
            shares.push(block.weights.iter().fold(&in_u[i] * &in_v[j], |share, weights| share * &weights[k]));
            points.push(&self.points[block.points[k]]);
        }
        let total = shares.iter().fold(Rational::zero(), |sum, share| sum + share);
        Point((0..points[0].len()).map(|c| dot(&shares, points.iter().map(|point| &point[c])) / &total).collect())
    }

    /// The knots along a side, as fractions of their range.
    fn fractions(&self, side: BlockSide) -> BTreeSet<Rational> {
        let ends = || [0, 1].map(|_| vec![Rational::zero(), Rational::one()]);
        let breaks = &self.blocks[side.block].breaks().unwrap_or_else(ends)[axis(side)];
        breaks.iter().map(|at| (at - &breaks[0]) / (&breaks[breaks.len() - 1] - &breaks[0])).collect()
    }

    /// Sides of patches that are one curve to within this fraction of their size, and whether they run against each other.
    fn shared_sides(&self, tolerance: &Rational) -> Vec<([BlockSide; 2], bool)> {
        let patches = (0..self.blocks.len()).filter(|&block| self.blocks[block].knots().is_some());
        let mut sides: Vec<(Point, Rational, BlockSide)> = patches
            .flat_map(|block| (0..4).map(move |side| BlockSide { block, side }))
            .map(|side| {
                let [start, middle] = [0, 1].map(|k| self.point_on(side, &ratio(k, 2)));
                let reach = start.to(&middle).extent() * tolerance * Rational::from(4);
                (middle, reach, side)
            })
            .collect();
        sides.sort();
        let mut shared = Vec::new();
        for (k, (middle, reach, a)) in sides.iter().enumerate() {
            let window = sides[k + 1..].iter().take_while(|other| &other.0.0[0] - &middle.0[0] <= *reach);
            for (_, _, b) in window.filter(|other| other.0.to(middle).extent() <= *reach) {
                // A few points tell a lens from a shared side. The elements are compared exactly later.
                let agree = |&is_reversed: &bool| {
                    [0, 1, 3, 5, 7].into_iter().all(|k| {
                        let [t, other] = [k, if is_reversed { 7 - k } else { k }].map(|k| ratio(k, 7));
                        self.point_on(*a, &t).to(&self.point_on(*b, &other)).extent() <= *reach
                    })
                };
                shared.extend([false, true].into_iter().find(agree).map(|is_reversed| ([*a, *b], is_reversed)));
            }
        }
        shared
    }

    /// Sides within `tolerance` of each other count as shared.
    pub fn match_knots(&mut self, tolerance: &Rational, slits: bool) -> Result<()> {
        if self.blocks.iter().all(|block| !matches!(block.form, Form::Spline(_)) || block.spans() == [1, 1]) {
            return Ok(());
        }
        let mut shared = self.shared_sides(tolerance.max(&Rational::new(1, 1_000_000)));
        if slits || matches!(self.joints, super::Joints::Binding(_)) {
            let statement = self.statement();
            shared.retain(|&(both, _)| statement(both) != Some(false));
        }
        loop {
            let mut is_complete = true;
            for (from, to, is_reversed) in shared.iter().flat_map(|&([a, b], turn)| [(a, b, turn), (b, a, turn)]) {
                let (own, knots) = (self.fractions(to), self.blocks[to.block].knots().expect("it is a patch"));
                for t in self.fractions(from).into_iter().map(|t| if is_reversed { Rational::one() - t } else { t }) {
                    if !own.contains(&t) {
                        self.blocks[to.block].cuts[axis(to)].push(at_fraction(&knots[axis(to)], &t));
                        is_complete = false;
                    }
                }
            }
            limits::ELEMENTS.check(self.element_count())?;
            if is_complete {
                return Ok(());
            }
        }
    }
}

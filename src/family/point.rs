//! The loci of one control point of a pair, as curves and rational points in the plane of the mesh.

use rayon::prelude::*;

use super::Loci;
use super::curve::{PlaneCurve, Xy, common_zeros, distance_squared, value};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Rational, Ring};

pub(crate) struct Places {
    /// Each with the number of its locus, where the closings come after the special loci.
    pub curves: Vec<(usize, PlaneCurve)>,
    /// The rational points of the loci that are no curves, and those at which curves cross themselves or each other.
    pub points: Vec<Xy>,
}

impl Loci {
    /// The equations and the assumptions of each special locus, and then of each closing.
    pub fn systems(&self) -> impl Iterator<Item = [&[Multivariate]; 2]> {
        let special = self.special.iter().map(|locus| [&locus.equations[..], &locus.assumptions]);
        special.chain(self.closings.iter().map(|closing| [&closing.equations[..], &[]]))
    }
}

impl Places {
    pub fn new(loci: &Loci) -> Self {
        let systems: Vec<_> = loci.systems().map(|system| system[0]).collect();
        let parts = |(k, equations): (usize, &&[Multivariate])| match equations {
            [only] => only.factors_in_the_plane().into_iter().map(|part| (k, PlaneCurve::new(part))).collect(),
            _ => Vec::new(),
        };
        let curves: Vec<(usize, PlaneCurve)> = systems.par_iter().enumerate().flat_map_iter(parts).collect();
        let pairs = (0..curves.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        let pairs = pairs.map(|both| both.map(|k| curves[k].1.equation.clone()).to_vec());
        let finite: Vec<Vec<Multivariate>> = (systems.iter().filter(|all| all.len() > 1).map(|all| all.to_vec()))
            .chain(pairs.filter(|both| both[0] != both[1]))
            .collect();
        let mut points: Vec<Xy> = finite.par_iter().flat_map_iter(|equations| common_zeros(equations)).collect();
        points.extend(curves.iter().flat_map(|curve| curve.1.singular_points.clone()));
        points.sort();
        points.dedup();
        Self { curves, points }
    }

    /// The nearest point within `reach`, or else the nearest rational point that is found on a curve.
    pub fn near(&self, start: &Xy, reach: &Rational) -> Option<Xy> {
        let nearest = |all: Vec<Xy>| all.into_iter().min_by_key(|point| distance_squared(point, start));
        let on_curve = |(_, curve): &(usize, PlaneCurve)| match value(&curve.equation, start).is_zero() {
            true => Some(start.clone()),
            false => curve.point_near(start, reach),
        };
        nearest(self.points.clone())
            .filter(|point| distance_squared(point, start) <= reach.power(2))
            .or_else(|| nearest(self.curves.iter().filter_map(on_curve).collect()))
    }
}

//! `explore`: the loci of one control point of a pair, and the rational points on them.

use super::{Draft, Loci, Locus};
use crate::algebra::{Rational, Ring};
use crate::error::{Error, Result};
use crate::family::{self, Family, Places, RationalPoints, value};
use crate::numeric::curves::zero_set;

/// Where a pair becomes special as one control point, (x, y), moves. [`Draft`] has an example.
pub struct PointLoci {
    loci: Loci,
    places: Places,
}

/// One locus within a window: a curve, or some points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    /// Its number in [`Loci::special`]. A locus has a track for each irreducible factor of its equation.
    pub locus: usize,
    /// What holds there, with the equations of this track.
    pub holds: Locus,
    /// By how much the C^1 dimension exceeds the generic one; `None` where the topology changes.
    pub gain: Option<i64>,
    /// Whether [`PointLoci::snap`] can slide along the curve; `None` for a locus of points.
    pub rational_points: Option<RationalPoints>,
    /// The curve, sampled.
    pub lines: Vec<Vec<[f64; 2]>>,
    /// The points of a locus of points that are irrational, and so cannot be reached.
    pub irrational_points: Vec<[f64; 2]>,
}

impl Draft {
    /// The loci of one control point. They do not depend on where it stands.
    ///
    /// # Errors
    /// Unless the mesh is a polynomial pair of geometry degree at most 2, without rules or slits.
    pub fn loci(&self, point: usize) -> Result<PointLoci> {
        const NAMES: [&str; 2] = ["x", "y"];
        let (mesh, point) = (&self.model.mesh, self.point(point)?);
        let refused = |what: &str| {
            Err(Error::new(format!("there are no loci, because {what}"), "they follow the paper's cases of a pair"))
        };
        if mesh.is_rational() {
            return refused("the mesh has weights");
        } else if mesh.only_interface().is_none() || !mesh.polygons.is_empty() || mesh.interface_list().is_some() {
            return refused("the mesh is not two elements that meet in one side");
        } else if mesh.has_rules() {
            return refused("an edge or a vertex has its own smoothness");
        }
        let family = Family::around_file_values(&self.handles.freed(point, NAMES)?, &NAMES)?;
        if family.nets.iter().any(|net| net.true_degree() > 2) {
            return refused("the geometry degree is above 2");
        }
        let found = family::loci(&family)?;
        let places = Places::new(&found);
        Ok(PointLoci { loci: Loci { title: self.model.title.clone(), family, found, window: None }, places })
    }
}

impl PointLoci {
    /// The equations, as `isoglue loci` gives them.
    pub fn loci(&self) -> &Loci {
        &self.loci
    }

    /// The rational points of the loci that are no curves, and those at which curves cross themselves or each other.
    pub fn points(&self) -> &[[Rational; 2]] {
        &self.places.points
    }

    /// The nearest of [`PointLoci::points`] within about `reach`, or else a rational point on the nearest curve there.
    pub fn snap(&self, near: &[Rational; 2], reach: &Rational) -> Option<[Rational; 2]> {
        // Both are rough, so fractions near them serve.
        const BITS: u64 = 64;
        let (near, reach) = (near.each_ref().map(|x| x.approximation(BITS)), reach.approximation(BITS));
        reach.is_positive().then(|| self.places.near(&near, &reach))?
    }

    /// The numbers of the loci whose equations and provisos hold at a point.
    pub fn holding_at(&self, point: &[Rational; 2]) -> Vec<usize> {
        let holds = |[equations, assumptions]: &[&[_]; 2]| {
            equations.iter().all(|p| value(p, point).is_zero())
                && !assumptions.iter().any(|p| value(p, point).is_zero())
        };
        self.loci.found.systems().enumerate().filter(|found| holds(&found.1)).map(|found| found.0).collect()
    }

    /// What a picture of these ranges of x and y shows.
    ///
    /// # Errors
    /// Unless both are increasing.
    pub fn tracks(&self, window: [[f64; 2]; 2]) -> Result<Vec<Track>> {
        const STEPS: usize = 160;
        super::loci::check_window(window)?;
        let (found, described, mut tracks) = (&self.loci.found, self.loci.special(), Vec::new());
        let is_rational = |point: &[f64; 2]| {
            let is_near =
                |c: usize, x: &Rational| (x.to_f64() - point[c]).abs() <= 1e-9 * (window[c][1] - window[c][0]);
            self.points().iter().any(|[x, y]| is_near(0, x) && is_near(1, y))
        };
        for (locus, [equations, _]) in found.systems().enumerate() {
            let curves = self.places.curves.iter().filter(|curve| curve.0 == locus);
            let curves = curves.map(|(_, curve)| (std::slice::from_ref(&curve.equation), Some(curve.rational_points)));
            for (equations, rational_points) in curves.chain((equations.len() > 1).then_some((equations, None))) {
                let set = zero_set(equations, window, STEPS);
                tracks.push(Track {
                    locus,
                    holds: Locus { equations: self.loci.infix(equations), ..described[locus].clone() },
                    gain: found.special.get(locus).map(|special| special.excess - found.generic.excess),
                    rational_points,
                    lines: set.curves,
                    irrational_points: set.points.into_iter().filter(|point| !is_rational(point)).collect(),
                });
            }
        }
        Ok(tracks)
    }
}

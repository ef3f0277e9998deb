//! The dimension that rounded geometry has to within its rounding. It is an estimate, and decides no reported number.
//!
//! A special position is a drop in the rank of the conditions, which the rounding turns into singular values that are
//! small and not zero. Elimination with pivoting reveals them as its last pivots, at the cost of a sparse rank. It runs
//! on the mesh and on copies that are off by the file's rounding, all in step. A pivot that is due to rounding differs
//! among the copies by as much as it is large, and a true one does not, however small it is.

mod collocation;
mod contact;
mod elimination;
mod facet;
mod judgement;
mod number;
mod places;
mod wording;

use qd::Quad;
use rayon::prelude::*;

use self::contact::{Contacts, Demand};
use self::elimination::Rank;
use self::facet::Reduced;
use self::judgement::Gap;
use self::number::{COPIES, Float};
use self::places::Places;
pub(crate) use self::wording::Estimates;
use crate::mesh::{Domain, Either, View};
use crate::progress::Progress;
use crate::smoothness::Description;
use crate::space::Numbering;

/// The products for the facets in doubles, which take about ten seconds, and in pairs of doubles.
const FACET_BUDGETS: [u64; 2] = [4_000_000_000, 100_000_000];
/// What a facet costs besides its elimination, in such products.
const FACET_OVERHEAD: u64 = 10_000;
/// The products for the whole mesh: a fixed share, and one for each facet, so that the time grows as the proof's does.
const WHOLE_BUDGET: [u64; 2] = [100_000_000, 4_000];

/// What the estimate says of one space.
#[derive(Clone, Debug)]
enum Finding {
    /// The rounding decides nothing.
    Agrees,
    /// With the factor between the conditions that count as zero and the others.
    Differs { dimension: usize, gap: f64, places: Places },
    /// Some conditions are neither clearly rounding nor clearly true, the first of them at this place.
    Undecided { about: usize, place: String },
    /// The mesh is too large for the whole estimate, and its pairs and stars show this.
    Partial(Places),
    /// Why there is none.
    Unavailable(&'static str),
}

pub(crate) struct Estimate {
    finding: Finding,
    /// The largest rounding of a cell's coordinates, in units of its size.
    rounding: f64,
}

impl Estimate {
    fn unavailable(reason: &'static str) -> Self {
        Self { finding: Finding::Unavailable(reason), rounding: 0.0 }
    }
}

/// A rounded mesh or volume with its jittered copies.
pub(crate) struct Nearby<'a> {
    own: View<'a>,
    /// `None` if one of them cannot be cut as the mesh was.
    copies: Option<Vec<Either>>,
}

impl<'a> Nearby<'a> {
    /// `None` for exact input.
    pub fn new(own: View<'a>) -> Option<Self> {
        own.rounding()?;
        Some(Self { own, copies: own.jittered(COPIES - 1) })
    }

    /// Without a proved dimension, it is for a surface that is smooth only to within its rounding.
    pub fn estimate(&self, description: &Description, proved: Option<usize>, progress: &dyn Progress) -> Estimate {
        let Some(copies) = &self.copies else {
            return Estimate::unavailable("its cells cannot be cut alike once they are moved by their rounding");
        };
        let copies = std::array::from_fn(|k| k.checked_sub(1).map_or(self.own, |k| copies[k].as_either()));
        let numbering = Numbering::new(self.own.complex(), description, |facet| self.own.shares_coefficients(facet));
        estimate(&Contacts { copies, description, numbering }, proved, progress)
    }
}

fn estimate(space: &Contacts, proved: Option<usize>, progress: &dyn Progress) -> Estimate {
    let cost = |facet: usize| {
        if let Demand::Agree(contact) = space.demand(facet) { FACET_OVERHEAD + contact.cost() } else { 0 }
    };
    let cost = (0..space.facets()).into_par_iter().map(cost).reduce(|| 0, u64::saturating_add);
    if cost > FACET_BUDGETS[0] {
        return Estimate::unavailable("the degree or the order is too high for it on so many elements");
    }
    let mut estimate = attempt(space, Reduced::in_doubles, proved, progress);
    // The errors of doubles are as large as the rounding of most files, so any other finding is confirmed with longer floats.
    let is_settled = matches!(estimate.finding, Finding::Agrees | Finding::Partial(_));
    if !is_settled && cost <= FACET_BUDGETS[1] {
        let finer = attempt(space, Reduced::<Quad>::new, proved, progress);
        if !matches!(finer.finding, Finding::Partial(_)) {
            estimate = finer;
        }
    }
    // Places are found modulo a prime of Q.
    if !space.copies[0].field().is_rational() {
        return match estimate.finding {
            Finding::Partial(_) => Estimate::unavailable("it is too large, and has irrational numbers"),
            _ => estimate,
        };
    }
    if let Finding::Differs { places, .. } | Finding::Partial(places) = &mut estimate.finding
        && proved.is_some()
    {
        progress.begin("testing pairs and stars", 0);
        *places = Places::find(space);
    }
    estimate
}

/// The estimate in one kind of floats, without its places.
fn attempt<F: Float>(
    space: &Contacts,
    reduce: fn(&Demand, usize) -> Option<Reduced<F>>,
    proved: Option<usize>,
    progress: &dyn Progress,
) -> Estimate {
    progress.begin("estimating the conditions", space.facets());
    let all = (0..space.facets()).into_par_iter().map(|facet| reduce(&space.demand(facet), facet));
    let Some(facets) = all.inspect(|_| progress.advance(1)).collect::<Option<Vec<_>>>() else {
        return Estimate::unavailable("its numbers are beyond the range of floats, or det J is nearly zero");
    };
    if proved.is_none() && facets.iter().any(|facet| facet.has_jump) {
        return Estimate::unavailable("the surface is not smooth to within its rounding");
    }
    let rounding = facets.iter().map(|facet| facet.rounding).fold(0.0, f64::max);
    let budget = WHOLE_BUDGET[0] + WHOLE_BUDGET[1] * facets.len() as u64;
    progress.begin("estimating the rank", 0);
    let finding = match elimination::rank(facets.into_iter().enumerate(), space.unknowns(), budget) {
        Some(Rank { rank, gap }) => Finding::new(space, space.unknowns() - rank, gap, rounding, proved),
        None => Finding::Partial(Places::default()),
    };
    Estimate { finding, rounding }
}

impl Finding {
    fn new(space: &Contacts, dimension: usize, gap: Gap, rounding: f64, proved: Option<usize>) -> Self {
        let undecided = |facet: usize| Self::Undecided { about: dimension + gap.doubtful, place: space.place(facet) };
        let is_vague = gap.is_beyond_floats || gap.rounded_facet.is_some() && !gap.is_clear(rounding);
        let is_unreliable = Some(dimension) < proved || Some(dimension) > proved && is_vague;
        match (is_unreliable, gap.doubted_facet, gap.rounded_facet) {
            (true, _, Some(facet)) if Some(dimension) > proved => undecided(facet),
            (true, ..) => Self::Unavailable("some of its conditions are too small for floats"),
            (false, Some(facet), _) => undecided(facet),
            _ if Some(dimension) == proved => Self::Agrees,
            _ => Self::Differs { dimension, gap: gap.width(), places: Places::default() },
        }
    }
}

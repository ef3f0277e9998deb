//! The pairs of cells and the stars on which the rounding changes the rank.

use rayon::prelude::*;

use super::contact::{Contacts, Demand};
use super::elimination;
use super::facet::Reduced;
use crate::algebra::sparse::{Elimination, Sparse};
use crate::algebra::{Prime, Residue};
use crate::space::sorted_set;

/// A message needs one place and a rough count, so the search ends after this many.
const ENOUGH: usize = 100;
/// So many are tested between two looks at that count.
const BATCH: usize = 512;
/// The products for one star. Only a large degree takes more.
const STAR_BUDGET: u64 = 20_000_000;

/// Where conditions are independent as the numbers stand, and dependent to within their rounding.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    /// The first, in words.
    pub first: Option<String>,
    pub count: usize,
    /// Whether the search ended before it had seen all.
    pub are_more: bool,
}

/// The conditions of a facet modulo a prime.
fn residues(demand: &Demand) -> Vec<Sparse<u64>> {
    match demand {
        Demand::Zero(unknowns) => unknowns.iter().map(|&unknown| vec![(unknown, 1)]).collect(),
        Demand::Agree(contact) => {
            let collocated = contact.collocate::<Residue>();
            let sparse = |row: &Vec<Residue>| collocated.unknowns.iter().zip(row).map(|(&k, x)| (k, x.0)).collect();
            collocated.rows.iter().map(sparse).collect()
        }
    }
}

fn loses_rank(space: &Contacts, facets: &[usize]) -> Option<bool> {
    let demands: Vec<Demand> = facets.iter().map(|&facet| space.demand(facet)).collect();
    let mut exact: Vec<Sparse<u64>> = demands.iter().flat_map(residues).collect();
    let mut rounded: Vec<Reduced> =
        demands.iter().map(|demand| Reduced::in_doubles(demand, 0)).collect::<Option<_>>()?;
    if rounded.iter().any(|facet| facet.gap.is_beyond_floats && facet.gap.rounded_facet.is_none()) {
        return None;
    }
    let unknowns = sorted_set(exact.iter().flatten().map(|term| term.0));
    let numbers = exact.iter_mut().flatten().map(|term| &mut term.0);
    for number in
        numbers.chain(rounded.iter_mut().flat_map(|facet| facet.rows.iter_mut().flatten()).map(|term| &mut term.0))
    {
        *number = unknowns.partition_point(|other| other < number);
    }
    let found = elimination::rank(rounded.into_iter().enumerate(), unknowns.len(), STAR_BUDGET)?;
    Some(found.rank < Elimination::rank_of(exact, Prime::FIRST))
}

impl Places {
    /// The pairs that show it, or else the stars.
    pub(super) fn find(space: &Contacts) -> Self {
        let pair = |facet: usize| loses_rank(space, &[facet])?.then(|| space.place(facet));
        let star = |number: usize| {
            let star = space.star(number);
            loses_rank(space, &star.facets)?.then_some(star.place)
        };
        let pairs = Self::among(space.facets(), pair);
        if pairs.count > 0 { pairs } else { Self::among(space.stars(), star) }
    }

    fn among(total: usize, place: impl Fn(usize) -> Option<String> + Sync) -> Self {
        let mut found = Self::default();
        for start in (0..total).step_by(BATCH) {
            if found.count >= ENOUGH {
                return Self { are_more: true, ..found };
            }
            let places: Vec<String> = (start..total.min(start + BATCH)).into_par_iter().filter_map(&place).collect();
            found.count += places.len();
            found.first = found.first.or(places.into_iter().next());
        }
        found
    }
}

//! The rank of the conditions of many facets to within the rounding, by sparse elimination with threshold pivoting.

use super::facet::Reduced;
use super::judgement::{Gap, Judgement, Measure};
use super::number::{Float, Number, Spread};
use crate::algebra::Ring;
use crate::algebra::sparse::{Least, Sparse};
use crate::workers::checkpoint;

/// A pivot is at least this share of the largest entry of its row, so that errors grow slowly.
const PIVOT_SHARE: f64 = 0.25;
/// An entry within so many units in the last place is left out if it is noise, or the rows would fill with such.
const NEGLIGIBLE_UNITS: f64 = 1e6;
/// Leaving it out is an error that no copy shows, so it must be no more than this many times what they do show.
const NOISE: f64 = 8.0;

struct Row<F> {
    entries: Sparse<Spread<F>>,
    /// The size of the largest term that went into it.
    unit: f64,
    rounding: f64,
    facet: usize,
    measure: Measure,
    judgement: Judgement,
}

impl<F: Float> Row<F> {
    fn new(entries: Sparse<Spread<F>>, rounding: f64, facet: usize) -> Self {
        let unit = entries.iter().map(|term| term.1.size()).fold(1.0, f64::max);
        let measure = Measure::of(entries.iter().map(|term| &term.1), unit);
        let mut row = Self { entries: Vec::new(), unit, rounding, facet, measure, judgement: Judgement::True };
        row.entries = entries.into_iter().filter(|term| !row.neglects(&term.1)).collect();
        row.judged()
    }

    fn judged(self) -> Self {
        let measure = Measure::of(self.entries.iter().map(|term| &term.1), self.unit);
        Self { measure, judgement: measure.judge(self.rounding), ..self }
    }

    fn judge(&self, entry: &Spread<F>) -> Judgement {
        Measure::of([entry], self.unit).judge(self.rounding)
    }

    fn neglects(&self, entry: &Spread<F>) -> bool {
        let Measure { size, spread, .. } = Measure::of([entry], self.unit);
        size + spread <= NEGLIGIBLE_UNITS * F::EPSILON && size <= NOISE * spread
    }

    fn entry(&self, column: usize) -> Option<&Spread<F>> {
        self.entries.binary_search_by_key(&column, |term| term.0).ok().map(|k| &self.entries[k].1)
    }

    fn is_large(&self, entry: &Spread<F>) -> bool {
        entry.size() >= PIVOT_SHARE * self.measure.size * self.unit
    }
}

/// The rank, and how clearly it was found.
pub(super) struct Rank {
    pub rank: usize,
    pub gap: Gap,
}

struct Active<F> {
    rows: Vec<Option<Row<F>>>,
    /// The rows that have, or once had, an entry in each column.
    members: Vec<Vec<u32>>,
    counts: Vec<usize>,
    /// Columns by count, without those that offered no pivot since they last changed.
    by_count: Least,
    /// The products that may still be spent.
    budget: u64,
}

/// `None` if that takes more products than the budget. The unknowns are numbered from 0.
pub(super) fn rank<F: Float>(
    facets: impl Iterator<Item = (usize, Reduced<F>)>,
    unknowns: usize,
    budget: u64,
) -> Option<Rank> {
    let (mut gap, mut rows) = (Gap::default(), Vec::new());
    for (facet, reduced) in facets {
        gap = gap.joined(reduced.gap);
        rows.extend(reduced.rows.into_iter().map(|entries| Row::new(entries, reduced.rounding, facet)));
    }
    let (mut active, mut rank) = (Active::new(rows, unknowns, budget), 0);
    // A row that looks like rounding waits, since it may be true once the others are taken out of it.
    for least in [Judgement::True, Judgement::Doubtful] {
        active.by_count = Least::new(active.counts.iter().copied());
        while let Some((row, column)) = active.choose_pivot(least) {
            let pivot = active.rows[row].take()?;
            gap.record(pivot.measure, pivot.judgement, pivot.facet);
            active.eliminate(&pivot, column)?;
            rank += 1;
        }
    }
    active.rows.iter().flatten().for_each(|row| gap.record(row.measure, Judgement::Zero, row.facet));
    Some(Rank { rank, gap })
}

impl<F: Float> Active<F> {
    fn new(rows: Vec<Row<F>>, unknowns: usize, budget: u64) -> Self {
        let mut members = vec![Vec::new(); unknowns];
        for (k, row) in rows.iter().enumerate() {
            row.entries.iter().for_each(|term| members[term.0].push(k as u32));
        }
        let counts: Vec<usize> = members.iter().map(Vec::len).collect();
        let by_count = Least::new(counts.iter().copied());
        Self { rows: rows.into_iter().map(Some).collect(), members, counts, by_count, budget }
    }

    /// The shortest row that may be the pivot row of the sparsest column that has one.
    fn choose_pivot(&mut self, least: Judgement) -> Option<(usize, usize)> {
        loop {
            let column = self.by_count.get()?;
            let offer = |&number: &u32| {
                let row = self.rows[number as usize].as_ref().filter(|row| row.judgement >= least)?;
                let entry = row.entry(column)?;
                // The only entry of its column changes no other row, so it may be small.
                let suits = row.is_large(entry) || self.counts[column] == 1 && row.judge(entry) == Judgement::True;
                suits.then_some((row.entries.len(), number as usize))
            };
            self.budget = self.budget.saturating_sub(self.members[column].len() as u64);
            match self.members[column].iter().filter_map(offer).min() {
                Some((_, row)) => return Some((row, column)),
                None => self.by_count.set(column, 0),
            }
        }
    }

    fn eliminate(&mut self, pivot: &Row<F>, column: usize) -> Option<()> {
        checkpoint();
        let inverse = pivot.entry(column)?.reciprocal().negated();
        pivot.entries.iter().for_each(|term| self.counts[term.0] -= 1);
        for number in std::mem::take(&mut self.members[column]) {
            let Some(row) = self.rows[number as usize].take_if(|row| row.entry(column).is_some()) else { continue };
            self.budget = self.budget.checked_sub((row.entries.len() + pivot.entries.len()) as u64)?;
            let factor = row.entry(column)?.times(&inverse);
            self.rows[number as usize] = Some(self.sum(row, number, factor, pivot, column));
        }
        pivot.entries.iter().for_each(|term| self.by_count.set(term.0, self.counts[term.0]));
        Some(())
    }

    /// A row plus the multiple of the pivot row that clears the pivot's column.
    fn sum(&mut self, mut row: Row<F>, number: u32, factor: Spread<F>, pivot: &Row<F>, column: usize) -> Row<F> {
        let (before, mut added) = (std::mem::take(&mut row.entries), pivot.entries.iter().peekable());
        row.unit = row.unit.max(factor.size() * pivot.measure.size * pivot.unit);
        row.rounding = row.rounding.max(pivot.rounding);
        row.entries.reserve(before.len() + pivot.entries.len());
        let mut own = before.into_iter().peekable();
        while let Some(next) = own.peek().map(|term| term.0).into_iter().chain(added.peek().map(|term| term.0)).min() {
            let old = own.next_if(|term| term.0 == next).map(|term| term.1);
            let mut entry = old.unwrap_or_else(Spread::zero);
            added.next_if(|term| term.0 == next).iter().for_each(|term| entry.add_product(&factor, &term.1));
            let is_kept = next != column && !row.neglects(&entry);
            if is_kept {
                row.entries.push((next, entry));
            }
            if is_kept && old.is_none() {
                self.members[next].push(number);
            }
            self.counts[next] = self.counts[next] + usize::from(is_kept) - usize::from(old.is_some());
            // The row has changed, so each of its columns may offer a pivot again.
            self.by_count.set(next, self.counts[next]);
        }
        row.judged()
    }
}

//! The conditions at one facet that are independent beyond the rounding, by elimination with complete pivoting.

use qd::Quad;

use super::collocation::{Collocated, Miss};
use super::contact::{Contact, Demand};
use super::judgement::{Gap, Judgement, Measure};
use super::number::{Float, Number, Spread};
use crate::algebra::Ring;
use crate::algebra::sparse::Sparse;
use crate::workers::checkpoint;

/// A pivot may be this share of the largest entry, if that keeps the rows short.
const PIVOT_SHARE: f64 = 0.05;

/// Independent conditions, each with an entry 1 and none much larger.
pub(super) struct Reduced<F = f64> {
    pub rows: Vec<Sparse<Spread<F>>>,
    /// The rounding of the cells' coordinates, in units of their size.
    pub rounding: f64,
    pub gap: Gap,
    /// On a surface, whether the cells fail to meet smoothly by more than the rounding.
    pub has_jump: bool,
}

impl Reduced {
    /// In doubles, from longer floats where this facet needs them.
    pub fn in_doubles(demand: &Demand, facet: usize) -> Option<Self> {
        let quick = Self::new(demand, facet)?;
        if !quick.gap.is_beyond_floats && quick.gap.doubtful == 0 {
            return Some(quick);
        }
        let Reduced { rows, rounding, gap, has_jump } = Reduced::<Quad>::new(demand, facet)?;
        let rounded = |row: Sparse<Spread<Quad>>| row.into_iter().map(|(k, entry)| (k, entry.to_doubles())).collect();
        Some(Self { rows: rows.into_iter().map(rounded).collect(), rounding, gap, has_jump })
    }
}

impl<F: Float> Reduced<F> {
    /// `None` if the numbers are beyond the range of floats, or a map is singular at a point that is needed.
    pub fn new(demand: &Demand, facet: usize) -> Option<Self> {
        match demand {
            Demand::Zero(unknowns) => {
                let rows = unknowns.iter().map(|&unknown| vec![(unknown, Spread::one())]).collect();
                Some(Self { rows, rounding: 0.0, gap: Gap::default(), has_jump: false })
            }
            Demand::Agree(contact) => Self::of(contact.collocate(), contact.rounding(), facet),
        }
    }

    fn of(collocated: Collocated<Spread<F>>, rounding: f64, facet: usize) -> Option<Self> {
        let Collocated { unknowns, depths, rows: mut open, misses } = collocated;
        if !open.iter().flatten().all(|entry| entry.is_finite()) {
            return None;
        }
        for row in &mut open {
            let factor = Spread::constant(1.0 / row.iter().map(|entry| entry.size()).fold(1.0, f64::max));
            row.iter_mut().for_each(|entry| entry.scale(&factor));
        }
        let has_jump = misses.iter().any(|miss| miss.measure().judge(rounding) != Judgement::Zero);
        let mut gap = Gap::default();
        let mut done: Vec<Vec<Spread<F>>> = Vec::new();
        loop {
            checkpoint();
            let measures: Vec<Measure> = open.iter().map(|row| Measure::of(row, 1.0)).collect();
            let judgements: Vec<Judgement> = measures.iter().map(|measure| measure.judge(rounding)).collect();
            let Some(best) = judgements.iter().copied().max().filter(|&best| best > Judgement::Zero) else {
                measures.iter().for_each(|&measure| gap.record(measure, Judgement::Zero, facet));
                break;
            };
            let candidates = (0..open.len()).filter(|&k| judgements[k] == best);
            let chosen = candidates.max_by(|&a, &b| measures[a].size.total_cmp(&measures[b].size))?;
            gap.record(measures[chosen], best, facet);
            let mut pivot = open.swap_remove(chosen);
            // Solving for the coefficients far from the facet gives the short rows that one would write by hand.
            let large = (0..pivot.len()).filter(|&k| pivot[k].size() >= PIVOT_SHARE * measures[chosen].size);
            let column =
                large.max_by(|&a, &b| depths[a].cmp(&depths[b]).then(pivot[a].size().total_cmp(&pivot[b].size())))?;
            let inverse = pivot[column].reciprocal();
            pivot.iter_mut().for_each(|entry| entry.scale(&inverse));
            for row in open.iter_mut().chain(&mut done) {
                let factor = row[column].negated();
                row.iter_mut().zip(&pivot).for_each(|(entry, by)| entry.add_product(&factor, by));
                row[column] = Spread::zero();
            }
            done.push(pivot);
        }
        let sparse = |row: Vec<Spread<F>>| unknowns.iter().copied().zip(row).filter(|term| !term.1.is_zero()).collect();
        Some(Self { rows: done.into_iter().map(sparse).collect(), rounding, gap, has_jump })
    }
}

impl<F: Float> Miss<Spread<F>> {
    fn measure(&self) -> Measure {
        Measure::of(&self.vector, self.velocity.iter().map(|x| x.size()).fold(0.0, f64::max))
    }
}

impl Contact<'_> {
    /// How far the copies of the cells are apart, in units of the smaller cell's size.
    fn rounding(&self) -> f64 {
        let of_cell = |cell: &super::contact::Neighbour| {
            let (mut size, mut spread): (f64, f64) = (0.0, 0.0);
            for values in &cell.coordinates {
                let coordinate = |k: usize| {
                    let weight = cell.weights.as_ref().map_or(Spread::one(), |weights| Spread::of(weights[k]));
                    Spread::<f64>::of(values[k]).times(&weight.reciprocal())
                };
                let first = coordinate(0);
                for offset in (1..values.len()).map(|k| coordinate(k).minus(&first)) {
                    (size, spread) = (size.max(offset.size()), spread.max(offset.spread()));
                }
            }
            spread / size
        };
        self.cells.iter().map(of_cell).fold(0.0, f64::max)
    }
}

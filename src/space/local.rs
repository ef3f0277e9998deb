//! A basis with small supports, by peeling.

use rayon::prelude::*;

use super::global::{Unwanted, announce};
use super::{BasisFunction, Coefficients, Numbering, sorted_set};
use crate::algebra::sparse::{Peeling, Sparse};
use crate::algebra::{Integer, Rational, Ring};
use crate::progress::Progress;

/// Turns kernel vectors into labelled functions.
pub(super) struct Table<'a> {
    pub unknowns: &'a Numbering<'a>,
    pub places: Vec<Vec<(usize, usize)>>,
    functions: Vec<BasisFunction>,
}

impl<'a> Table<'a> {
    pub fn new(unknowns: &'a Numbering<'a>) -> Self {
        Self { unknowns, places: unknowns.places(), functions: Vec::new() }
    }

    /// The function whose unknowns are a vector over a number.
    pub fn function(&self, label: String, vector: &Sparse, denominator: &Integer) -> BasisFunction {
        if denominator.is_irrational() {
            // One division now spares one for each coefficient later.
            let reciprocal = Rational::from_integers(Integer::one(), denominator.clone());
            let scaled = vector.iter().map(|(number, value)| (*number, value * reciprocal.above())).collect();
            return self.function(label, &scaled, reciprocal.denominator());
        }
        let mut terms: Vec<_> = vector
            .iter()
            .flat_map(|(number, value)| self.places[*number].iter().map(move |&place| (place, value)))
            .collect();
        terms.sort_unstable_by_key(|term| term.0);
        let piece = |terms: &[((usize, usize), &Integer)]| {
            let numerators = terms.iter().map(|((_, position), value)| (*position, (*value).clone())).collect();
            self.unknowns.piece(terms[0].0.0, Coefficients { numerators, denominator: denominator.clone() })
        };
        BasisFunction::new(label, terms.chunk_by(|a, b| a.0.0 == b.0.0).map(piece).collect())
    }

    /// Adds vectors that come sorted by their group, each scaled so that its largest coefficient is 1.
    fn extend(&mut self, found: Vec<(usize, Sparse)>, label: impl Fn(usize) -> String + Sync) {
        let ranks: Vec<usize> = found.chunk_by(|a, b| a.0 == b.0).flat_map(|group| 0..group.len()).collect();
        let function = |((group, vector), rank): ((usize, Sparse), usize)| {
            let largest = vector.iter().map(|term| &term.1).rev().max_by_key(|value| value.abs());
            self.function(format!("{}, no. {rank}", label(group)), &vector, &largest.cloned().unwrap_or_default())
        };
        let functions: Vec<BasisFunction> = found.into_par_iter().zip(ranks).map(function).collect();
        self.functions.extend(functions);
    }
}

/// The conditions of a space, from which a basis is taken.
pub(super) struct Search<'a> {
    pub table: Table<'a>,
    /// For every unknown, its entries in all rows.
    pub columns: Vec<Sparse>,
    /// For every facet, the sorted unknowns that it involves.
    pub near: Vec<Vec<usize>>,
    pub progress: &'a dyn Progress,
}

impl Search<'_> {
    /// The functions, and the number of interior ones that are left out. They are sought along single facets, and then
    /// around ever larger sets of vertices, which come with what to call a function that is found there.
    /// At most `most_global` may be left after that.
    pub fn local_functions(
        self,
        mut reaches: impl Iterator<Item = (String, Vec<Vec<usize>>)>,
        with_interior: bool,
        most_global: usize,
    ) -> Result<(Vec<BasisFunction>, usize), Unwanted> {
        let Self { mut table, columns, near, progress } = self;
        let (unknowns, mut touching) = (table.unknowns, vec![Vec::new(); columns.len()]);
        let (complex, facet) = (unknowns.complex, unknowns.complex.facet_name());
        near.iter().enumerate().for_each(|(k, numbers)| numbers.iter().for_each(|&number| touching[number].push(k)));

        let mut peeling = Peeling::new(&columns);
        let free: Vec<usize> = (0..columns.len()).filter(|&number| touching[number].is_empty()).collect();
        free.iter().for_each(|&number| peeling.remove(number));
        let unit = |&number: &usize| {
            let function =
                table.function(unknowns.label(table.places[number][0]), &vec![(number, 1.into())], &1.into());
            BasisFunction { is_interior: !unknowns.is_shared[number], ..function }
        };
        table.functions =
            free.par_iter().filter(|&&number| with_interior || unknowns.is_shared[number]).map(unit).collect();
        let omitted = free.len() - table.functions.len();

        let private =
            |numbers: &Vec<usize>| numbers.iter().copied().filter(|&number| touching[number].len() == 1).collect();
        progress.begin(&format!("functions along {facet}s"), 0);
        table.extend(peeling.round(&near.iter().map(private).collect::<Vec<_>>(), |_| true, progress), |k| {
            format!("along {facet} {k}")
        });
        progress.begin("counting the other functions", 0);
        let mut missing = peeling.most_dependencies();
        progress.begin("functions around vertices", missing);
        while missing > 0 {
            let Some((name, sets)) = reaches.next() else {
                if missing > most_global {
                    return Err(Unwanted::TooMany);
                }
                announce(&peeling, missing, |number| table.places[number].len(), progress)?;
                progress.begin("global functions", missing);
                let rest = peeling.finish(progress).into_iter().map(|vector| (0, vector)).collect();
                table.extend(rest, |_| "global".into());
                break;
            };
            let group = |vertices: &Vec<usize>| {
                let is_incident =
                    |&k: &usize| complex.facets[k].vertices.iter().any(|corner| vertices.contains(corner));
                let numbers = vertices
                    .iter()
                    .flat_map(|&vertex| &complex.vertices[vertex].facets)
                    .flat_map(|&k| near[k].iter().copied());
                sorted_set(numbers.filter(|&number| touching[number].iter().all(is_incident)))
            };
            // Removing a coefficient that one facet has alone would block it for the functions at its other corners.
            let groups: Vec<_> = sets.par_iter().map(group).collect();
            let found = peeling.round(&groups, |number| touching[number].len() > 1, progress);
            missing -= found.len();
            table.extend(found, |number| format!("{name} {number}"));
        }
        Ok((table.functions, omitted))
    }
}

//! The steps of a check that are about a table as a whole: independence, duality and completeness.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::{Claim, Fault};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Rational, Ring};
use crate::complex::Place;
use crate::error::Result;
use crate::mesh::Domain;
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, Space};

impl<M: Domain> Basis<M> {
    /// Tests by the definition that the functions lie in the table's space, are independent, and span it.
    /// Returns the first fault, or `None` if there is none.
    ///
    /// # Errors
    /// If the pieces do not suit the table's space, or a surface is not smooth enough.
    pub fn check(&self) -> Result<Option<Fault>> {
        self.check_claim(self.own_claim(), &())
    }

    /// Tests only that the functions are independent and C^r for this r.
    ///
    /// # Errors
    /// If a surface is not G^r.
    pub fn check_smoothness(&self, smoothness: usize) -> Result<Option<Fault>> {
        self.check_claim(Claim { space: Space::Full, smoothness, spans: false, is_least: true }, &())
    }

    /// A table that does not name its space claims no more than its smoothness.
    pub(crate) fn own_claim(&self) -> Claim {
        Claim {
            space: self.space.unwrap_or_default(),
            smoothness: self.smoothness,
            spans: self.space.is_some(),
            is_least: false,
        }
    }

    /// The first function that fails a condition, is not dual to the determining set, or depends on others.
    pub(super) fn first_fault(
        &self,
        fault_of: impl Fn(&BasisFunction) -> Option<Fault> + Sync,
        progress: &dyn Progress,
    ) -> Option<Fault> {
        progress.begin("checking the functions", self.functions.len());
        let fault = self.functions.par_iter().enumerate().find_map_first(|(number, function)| {
            progress.advance(1);
            let fault = fault_of(function)?;
            Some(Fault { function: Some(number), reason: format!("{} {}", self.name(number), fault.reason), ..fault })
        });
        let fault = fault.or_else(|| self.departure_from_determining_set());
        fault.or_else(|| self.dependence(|_| true, "earlier ones", progress))
    }

    /// With independence and completeness, duality makes the set a minimal determining one.
    fn departure_from_determining_set(&self) -> Option<Fault> {
        let (points, stride) = (self.domain_points()?, self.complex().stride(self.degree));
        let place = |point: &[usize]| {
            let (element, position) =
                self.complex().find_point(point, self.degree).expect("it is a point of the table");
            element * stride + position
        };
        let places: Vec<usize> = points.map(place).collect();
        let marked: BTreeSet<usize> = places.iter().copied().collect();
        let number = self.functions.par_iter().zip(places).position_first(|(function, place)| {
            !function.terms(stride).filter(|term| marked.contains(&term.0)).eq([(place, Rational::one())])
        })?;
        let reason =
            format!("{} is not 1 at its own point of the determining set and 0 at the others", self.name(number));
        Some(Fault { function: Some(number), ..Fault::of_table(reason) })
    }

    /// `interior` gives the number of the space's interior functions, and the elements and positions where they are zero.
    pub(super) fn incompleteness(
        &self,
        dimension: usize,
        interior: impl FnOnce() -> (usize, Vec<Place>),
        progress: &dyn Progress,
    ) -> Option<Fault> {
        let found = self.functions.len() + self.omitted;
        if found != dimension {
            return Some(Fault::of_table(format!(
                "{found} functions do not span the space: by the definition its dimension is {dimension}"
            )));
        }
        let (interior, skeleton) = (self.omitted > 0).then(interior)?;
        if interior != self.omitted {
            return Some(Fault::of_table(format!(
                "the table leaves out {} interior functions, but the space has {interior}",
                self.omitted
            )));
        }
        let is_outer = self.marks(skeleton);
        self.dependence(|k| is_outer[k], "earlier ones and the interior ones that are left out", progress)
    }

    /// For each entry of a function's vector, whether it is at one of these places.
    pub(super) fn marks(&self, places: Vec<Place>) -> Vec<bool> {
        let stride = self.complex().stride(self.degree);
        let mut is_marked = vec![false; stride * self.complex().cells.len()];
        places.into_iter().for_each(|(element, position)| is_marked[element * stride + position] = true);
        is_marked
    }

    fn name(&self, function: usize) -> String {
        format!("function {function} ({})", crate::error::excerpt(&self.functions[function].label))
    }

    /// Looks only at the coefficients that `counts` admits.
    fn dependence(
        &self,
        counts: impl Fn(usize) -> bool + Sync,
        others: &str,
        progress: &dyn Progress,
    ) -> Option<Fault> {
        progress.begin("checking independence", 0);
        let stride = self.complex().stride(self.degree);
        let vector = |function: &BasisFunction| {
            function.integer_vector(stride).into_iter().filter(|term| counts(term.0)).collect()
        };
        let vectors: Vec<Sparse> = self.functions.par_iter().map(vector).collect();
        let function = sparse::first_dependent(&vectors)?;
        let reason =
            format!("the functions are linearly dependent: {} is a combination of {others}", self.name(function));
        Some(Fault { function: Some(function), ..Fault::of_table(reason) })
    }
}

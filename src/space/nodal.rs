//! The basis that is dual to a user's own functionals, or the proof that there is none.

use rayon::prelude::*;

use super::point_jet::{Forms, PointJet};
use super::{Basis, BasisFunction, Functional};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Polynomial, Rational, Ring, clear_denominators, count};
use crate::element::{Location, Point};
use crate::error::{Error, Result, counted};
use crate::limits;
use crate::progress::Progress;

/// Why some functionals are not unisolvent on a space. At least one of the two witnesses exists.
#[derive(Clone, Debug)]
pub struct NotUnisolvent {
    pub(crate) dimension: usize,
    pub(crate) functionals: Vec<Functional>,
    pub(crate) kernel: Option<Box<Basis>>,
    pub(crate) dependency: Option<Vec<Rational>>,
}

impl NotUnisolvent {
    /// A table of one nonzero function of the space that all functionals annihilate.
    pub fn function(&self) -> Option<&Basis> {
        self.kernel.as_deref()
    }

    /// A factor for each functional, not all zero, with which their sum vanishes on the whole space.
    pub fn dependency(&self) -> Option<&[Rational]> {
        self.dependency.as_deref()
    }
}

impl std::fmt::Display for NotUnisolvent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "the {} are not unisolvent on the space of dimension {}",
            counted(self.functionals.len(), "functional"),
            self.dimension
        )
    }
}

impl Basis {
    /// The values of a functional on the functions with these numbers, taken on one element.
    fn values_on(
        &self,
        functional: &Functional,
        element: usize,
        at: &[Rational; 2],
        alive: &[usize],
    ) -> Result<Sparse<Rational>> {
        let (order, directions) = (functional.directions().len(), functional.directions());
        let jet = PointJet::new(&self.mesh.nets()[element], [0, 1], at, self.degree, order, &mut Forms::default())
            .ok_or_else(|| {
                Error::new("det J vanishes there, so there are no derivatives by x and y", "choose another point")
            })?;
        // Its coefficient a goes with the derivative a times by x, and else by y.
        let symbol = directions.iter().fold(Polynomial::one(), |product, along| {
            product * Polynomial::new(vec![along.0[1].clone(), along.0[0].clone()])
        });
        let terms = (0..=order).flat_map(|a| {
            let factor =
                (1..=a).chain(1..=order - a).fold(symbol.coefficient(a), |product, k| product * count::<Rational>(k));
            jet.coefficient((a, order - a)).map(move |(position, share)| (position, share * &factor))
        });
        let mut form = vec![Rational::zero(); self.mesh.shape(element).size(self.degree)];
        terms.for_each(|(position, share)| form[position] = &form[position] + share);
        let value = |&number: &usize| {
            let terms = self.functions[number].piece(element).into_iter().flat_map(|piece| piece.terms());
            (number, terms.fold(Rational::zero(), |sum, (position, c)| sum + c * &form[position]))
        };
        Ok(sparse::collect(alive.iter().map(value)))
    }

    /// The values of a functional on all functions, which every element at its point must agree on.
    fn values_of(&self, functional: &Functional, alive: &[Vec<usize>]) -> Result<Sparse<Rational>> {
        limits::SMOOTHNESS.check(functional.directions().len())?;
        let (point, mut found) = (Point(functional.point().to_vec()), None);
        for (element, net) in self.mesh.nets().iter().enumerate() {
            let values = match net.locate(&point) {
                Location::Outside => continue,
                Location::At(at) => self.values_on(functional, element, &at, &alive[element])?,
                Location::Irrational => {
                    return Err(Error::new(
                        format!(
                            "the point {point} has no rational parameters on element {element}, so the values there are not rational"
                        ),
                        "choose the image of rational parameters; `isoglue eval --at-parameter` shows one",
                    ));
                }
            };
            let (first, known) = found.get_or_insert_with(|| (element, values.clone()));
            if *known != values {
                let what = if functional.directions().is_empty() { "value" } else { "derivative" };
                return Err(Error::new(
                    format!(
                        "the space does not have this {what} at {point}: it differs between elements {first} and {element}"
                    ),
                    "raise the smoothness there with [[smooth]], or choose another functional",
                ));
            }
        }
        found
            .map(|found| found.1)
            .ok_or_else(|| Error::new(format!("the point {point} is outside the mesh"), "choose a point on an element"))
    }

    /// The basis of the same space that is dual to these functionals.
    pub(super) fn dual_to(
        self,
        functionals: &[Functional],
        progress: &dyn Progress,
    ) -> Result<Result<Self, NotUnisolvent>> {
        if !self.mesh.is_planar() {
            return Err(Error::new("functionals need a planar mesh, and this is a surface", "choose --basis mds"));
        }
        let mut field = self.field();
        let functionals = &functionals.iter().map(|each| each.adopted(&mut field)).collect::<Result<Vec<_>>>()?;
        let (dimension, mut alive) = (self.functions.len(), vec![Vec::new(); self.mesh.nets().len()]);
        limits::DOMAIN_POINTS.check(dimension.max(functionals.len()))?;
        self.functions
            .iter()
            .enumerate()
            .for_each(|(k, function)| function.support().for_each(|element| alive[element].push(k)));
        let row =
            |(k, functional)| self.values_of(functional, &alive).map_err(|error| error.at(format!("functional {k}")));
        let rows: Vec<Result<_>> = functionals.par_iter().enumerate().map(row).collect();
        let rows: Vec<Sparse<Rational>> = rows.into_iter().collect::<Result<_>>()?;
        // The columns of the matrix (values | -identity), with each row cleared of its denominators.
        let mut columns: Vec<Sparse> = vec![Vec::new(); dimension + rows.len()];
        let (mut integer_rows, mut scales) = (Vec::new(), Vec::new());
        for (k, row) in rows.iter().enumerate() {
            let (numerators, denominator) = clear_denominators(row.iter().map(|term| &term.1));
            let terms: Sparse = row.iter().map(|term| term.0).zip(numerators).collect();
            terms.iter().for_each(|(number, value)| columns[*number].push((k, value.clone())));
            columns[dimension + k].push((k, -&denominator));
            integer_rows.push(terms);
            scales.push(denominator);
        }
        let all: Vec<usize> = (0..columns.len()).collect();
        let solutions = sparse::dependencies_in_order(&columns, &all, progress);
        let own = |solution: &Sparse| solution[solution.len() - 1].clone();
        let combination = |solution: &Sparse| {
            let (scale, terms) = (own(solution).1, solution.iter().filter(|term| term.0 < dimension));
            self.sum(
                terms.map(|(k, factor)| (&self.functions[*k], Rational::from_integers(factor.clone(), scale.clone()))),
            )
        };
        let annihilated = solutions.first().filter(|solution| own(solution).0 < dimension).map(combination);
        if annihilated.is_none() && rows.len() == dimension {
            let dual = |(solution, functional): (&Sparse, &Functional)| BasisFunction {
                label: functional.to_string(),
                functional: Some(functional.clone()),
                ..combination(solution)
            };
            let functions = solutions.par_iter().zip(functionals).map(dual).collect();
            return Ok(Ok(Self {
                functions,
                notes: vec!["Each function is 1 under its own functional, and 0 under the others.".into()],
                ..self
            }));
        }
        let dependency =
            sparse::dependencies_in_order(&integer_rows, &all[..rows.len()], progress).first().map(|terms| {
                let (mut factors, (last, lead)) = (vec![Rational::zero(); rows.len()], own(terms));
                let scale: Integer = lead * &scales[last];
                terms
                    .iter()
                    .for_each(|(k, factor)| factors[*k] = Rational::from_integers(factor * &scales[*k], scale.clone()));
                factors
            });
        let kernel = annihilated.map(|function| {
            let size = Rational::one() / function.largest_coefficient();
            let functions = vec![BasisFunction { label: "annihilated".into(), ..self.sum([(&function, size)]) }];
            Box::new(Self { functions, space: None, notes: Vec::new(), ..self })
        });
        Ok(Err(NotUnisolvent { dimension, functionals: functionals.to_vec(), kernel, dependency }))
    }
}

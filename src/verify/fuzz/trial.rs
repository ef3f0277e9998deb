//! The checks on one sample.

use std::borrow::Cow;

use super::sample::{Sample, Subject};
use crate::algebra::count;
use crate::error::Result;
use crate::interface::{Interface, Labelled, Stratum, syzygy};
use crate::mesh::Mesh;
use crate::series::Series;
use crate::smoothness::Smoothness;
use crate::space::{Basis, Splines, pair};
use crate::verify::Formula;
use crate::verify::check::Tests;
use crate::verify::definition::PairDefinition;

/// Changes the interface functions of a stratum before they are checked. Tests use it to plant a fault.
pub(super) type Tamper = fn(&Stratum, &mut [Labelled]);

#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub formula: Option<&'a Formula>,
    pub tamper: Tamper,
}

/// The check that failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    Count,
    Series,
    Formula,
    Basis,
}

#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub degree: usize,
    pub order: usize,
    /// By the definition.
    pub dimension: usize,
    pub stage: Stage,
    pub reason: String,
}

/// The name of a construction with its verb, and the dimension that it gives.
type Count = (&'static str, usize);

/// The code that is tested.
#[expect(clippy::large_enum_variant, reason = "a campaign holds one on each thread")]
enum Engine<'a> {
    /// C^1 on a pair, which is counted without a mesh.
    Pair(PairDefinition, &'a Interface, i64, &'a Stratum),
    Mesh(Cow<'a, Mesh>, usize),
}

impl<'a> Engine<'a> {
    fn new(sample: &'a Sample, order: usize) -> Result<Self> {
        Ok(match &sample.subject {
            Subject::Pair { pair, interface, stratum } if order == 1 => {
                Self::Pair(PairDefinition::new(pair), interface, interface.excess(), stratum)
            }
            _ => Self::Mesh(sample.mesh(order)?, order),
        })
    }

    /// The dimension by the definition, and what the constructions give.
    fn counts(&self, degree: usize) -> Result<(usize, [Option<Count>; 2])> {
        Ok(match self {
            Self::Pair(definition, interface, excess, _) => {
                let paper = interface.paper_dimension(degree).map(|count| ("Corollary 11 gives", count));
                (definition.dimension(degree), [paper, Some(("the syzygies give", interface.count(degree, *excess)))])
            }
            Self::Mesh(mesh, order) => {
                let splines = Splines::new(mesh, degree).smoothness(*order);
                let eliminated = ("the sparse elimination gives", splines.dimension()?);
                (splines.dimension_by_definition()?, [Some(eliminated), None])
            }
        })
    }
}

/// The dimensions of a sample at all degrees.
pub(super) fn series_of(sample: &Sample, order: usize) -> Result<Series> {
    Splines::new(&*sample.mesh(order)?, 0).smoothness(order).series()
}

impl Trial<'_> {
    /// The failure of C^order at the lowest of the degrees. The bases are verified where `with_bases` holds,
    /// and a `series` is one more count.
    pub fn run(
        &self,
        sample: &Sample,
        order: usize,
        degrees: &[usize],
        series: Option<&Series>,
        with_bases: impl Fn(usize) -> bool,
    ) -> Result<Option<Failure>> {
        let engine = Engine::new(sample, order)?;
        let place = |degree: usize| format!("--formula at d = {degree}, in {}", sample.stratum());
        let statement = self.formula.map(|formula| match &sample.subject {
            Subject::Pair { interface, .. } => formula.on_pair(interface, order),
            Subject::Mesh { mesh, .. } => formula.on_mesh(mesh, Smoothness::uniform(order)),
        });
        for &degree in degrees {
            let (dimension, counts) = engine.counts(degree)?;
            let failure = |stage, reason| Ok(Some(Failure { degree, order, dimension, stage, reason }));
            let contradicted = |claim: String| format!("{claim}, but the definition gives {dimension}");
            if let Some((route, count)) = counts.into_iter().flatten().find(|found| found.1 != dimension) {
                return failure(Stage::Count, contradicted(format!("{route} {count}")));
            }
            if let Some(proved) = series.map(|series| series.dimension(degree)).filter(|it| *it != count(dimension)) {
                return failure(Stage::Series, contradicted(format!("the Hilbert series gives {proved}")));
            }
            if let Some(statement) = &statement {
                let objection = statement.as_ref().map_err(Clone::clone).and_then(|it| it.objection(degree, dimension));
                if let Some(objection) = objection.map_err(|error| error.at(place(degree)))? {
                    return failure(Stage::Formula, contradicted(objection));
                }
            }
            let fault = || match &engine {
                Engine::Pair(.., stratum) => {
                    self.fault_in_routes(&*sample.mesh(dimension)?, stratum, degree, dimension)
                }
                Engine::Mesh(mesh, _) => {
                    let basis = Splines::new(mesh, degree).smoothness(order).basis()?;
                    Ok(fault_in(&basis, &basis.own_tests()?, dimension).map(|fault| format!("in the basis, {fault}")))
                }
            };
            let fault = with_bases(degree).then(|| fault().unwrap_or_else(|error| Some(error.cause().into())));
            if let Some(reason) = fault.flatten() {
                return failure(Stage::Basis, reason);
            }
        }
        Ok(None)
    }

    /// Verifies every C^1 basis of a pair.
    fn fault_in_routes(
        &self,
        mesh: &Mesh,
        stratum: &Stratum,
        degree: usize,
        dimension: usize,
    ) -> Result<Option<String>> {
        let (splines, interface) = (Splines::new(mesh, degree).without_interior(), Interface::new(&mesh.pair(0)));
        let weights: i64 = syzygy::reduced_basis(&interface.gluing).iter().map(|syzygy| syzygy.weight).sum();
        if 1 - weights != interface.excess() {
            return Ok(Some(format!("the reduced syzygies have the weight {weights}, against their formula")));
        }
        let mut known = None;
        for &route in interface.routes(degree) {
            let mut functions = interface.functions(route, degree)?;
            (self.tamper)(stratum, &mut functions);
            let basis = pair::assemble(&splines, functions);
            let tests = match &known {
                Some(tests) => tests,
                None => &*known.insert(basis.own_tests()?),
            };
            if let Some(fault) = fault_in(&basis, tests, dimension) {
                return Ok(Some(format!("in the {route:?} basis, {fault}")));
            }
        }
        Ok(None)
    }
}

fn fault_in(basis: &Basis, tests: &Tests, dimension: usize) -> Option<String> {
    let count = basis.functions.len() + basis.omitted;
    let fault = basis.fault_under(tests, &()).map(|fault| fault.to_string());
    fault.or_else(|| (count != dimension).then(|| format!("it has {count} functions for dimension {dimension}")))
}

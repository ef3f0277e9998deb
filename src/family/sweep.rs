//! Along one parameter: every value at which the branch or the dimension is not the generic one.

use std::collections::HashMap;

use rayon::prelude::*;

use super::contact::check_no_slit_closes;
use super::regularity::{self, Regularity, Stretch};
use super::{Family, loci};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Pencil, Polynomial, Rational, RealRoot, Ring, sorted_roots};
use crate::element::{Pair, cross};
use crate::error::{Error, Result};
use crate::interface::{Branch, Interface};
use crate::limits;
use crate::mesh::Domain;
use crate::smoothness::{Description, Smoothness};
use crate::source::Design;
use crate::space::Numbering;
use crate::verify::definition::{Requirements, smoothness_at};

pub(crate) struct Special {
    /// With its minimal polynomial.
    pub value: RealRoot,
    pub branch: Option<Branch>,
    pub dimension: usize,
    pub regularity: Regularity,
}

pub(crate) struct Sweep {
    pub branch: Option<Branch>,
    pub dimension: usize,
    pub special: Vec<Special>,
    pub regularity: Vec<Stretch>,
}

/// A branch, where there is one, and a dimension.
type Outcome = (Option<Branch>, usize);

pub(crate) fn sweep(
    design: &Design,
    name: &str,
    interval @ [from, to]: [&Rational; 2],
    degree: usize,
    smoothness: Smoothness,
) -> Result<Sweep> {
    if let Some(end) = interval.iter().find(|end| !end.is_rational()) {
        return Err(Error::new(format!("the end {end} of the interval is irrational"), "give a decimal near it"));
    }
    if from >= to {
        return Err(Error::new(
            format!("the interval from {from} to {to} is empty or a point"),
            "make --from smaller than --to",
        ));
    }
    limits::SWEEP_ELEMENTS.check(design.geometry.element_count())?;
    smoothness.check()?;
    // The middle first, then points all over the interval, and last the file's own value.
    let members = (0..=40).map(|k| vec![from + (to - from) * Rational::new((20 + 17 * k) % 41, 40)]);
    let family = Family::new(design, &[name], members.chain(design.values(&[name]).ok()))?;
    let generic_degree = family.nets.iter().map(|net| net.true_degree()).max().unwrap_or(1);
    family.mesh.as_either().check_degree(degree)?;
    if degree < generic_degree {
        return Err(Error::new(
            format!("the degree {degree} is below the geometry degree {generic_degree}"),
            "choose a higher degree",
        ));
    }
    let pairs: Vec<(usize, Pair<Polynomial>)> = family
        .mesh
        .interfaces()
        .into_iter()
        .map(|edge| (edge, family.pair(edge).map(Multivariate::to_univariate)))
        .collect();
    let description = family.mesh.as_either().describe(smoothness, degree);
    let is_plain = description == Description::uniform(&family.mesh.complex, degree, 1) && !family.is_rational();
    let is_pair = family.mesh.only_interface().is_some() && is_plain;
    let (generic, candidates, pencil): (Outcome, Vec<Polynomial>, Option<(usize, Pencil)>) =
        if is_pair && generic_degree <= 2 {
            let loci = loci(&family)?;
            let dimension = loci.interior.evaluate(&(degree as i64).into()).to_i64().unwrap_or(0)
                + 2 * degree as i64
                + loci.generic.excess;
            let equations = loci.special.iter().map(|locus| locus.equations[0].to_univariate());
            ((Some(loci.generic.branch), dimension as usize), equations.collect(), None)
        } else {
            let (unknowns, pencil) = pencil(&family, &pairs, description)?;
            ((None, unknowns - pencil.generic_rank), vec![pencil.determinant()], Some((unknowns, pencil)))
        };
    // Where det J vanishes at an end of an edge, the two ends meet, or a coordinate has a pole, there is no space to
    // speak of.
    let corners = pairs
        .iter()
        .flat_map(|(_, pair)| pair.nets.each_ref().map(|net| net.frame()))
        .map(|[across, along]| cross(&across, &along))
        .flat_map(|alpha| [alpha.coefficient(0), alpha.evaluate(&Polynomial::one())]);
    let chords = pairs.iter().map(|(_, pair)| {
        let (weight, end) = (pair.nets[0].side_weight(), Polynomial::one());
        let difference = |x: Polynomial<Polynomial>| {
            x.evaluate(&end) * weight.coefficient(0) - x.coefficient(0) * weight.evaluate(&end)
        };
        let chord = pair.nets[0].across(0).into_iter().map(difference);
        chord.fold(Polynomial::zero(), |common: Polynomial, x| common.gcd(&x))
    });
    let degenerate: Vec<Polynomial> = corners.chain(chords).chain([family.denominator.to_univariate()]).collect();
    let mut roots = sorted_roots(&candidates, from, to);
    roots.retain(|root| !degenerate.iter().any(|p| p.rem(&root.polynomial).is_zero()));
    let outcome = |root: &RealRoot| -> Outcome {
        let minimal = &root.polynomial;
        match &pencil {
            // At a simple root of the determinant the rank drops by exactly one.
            Some(_) if !is_pair && !candidates[0].exact_quotient(minimal).rem(minimal).is_zero() => {
                (None, generic.1 + 1)
            }
            Some((unknowns, pencil)) if !is_pair => (None, unknowns - pencil.rank_at(&root.value())),
            _ => {
                let value = root.value();
                let interface = Interface::new(&pairs[0].1.map(|p| p.evaluate(&value)));
                (interface.branch(), interface.dimension(degree).expect("the degree was checked"))
            }
        }
    };
    // Conjugate values have the same outcome.
    let minimals: HashMap<&Polynomial, &RealRoot> = roots.iter().map(|root| (&root.polynomial, root)).collect();
    let outcomes: HashMap<&Polynomial, Outcome> =
        minimals.into_par_iter().map(|(minimal, root)| (minimal, outcome(root))).collect();
    let stretches = regularity::stretches(&family, interval);
    check_no_slit_closes(&family, interval, &stretches)?;
    let special = roots.iter().map(|root| (root, outcomes[&root.polynomial])).filter(|found| found.1 != generic);
    let special = special.map(|(root, (branch, dimension))| Special {
        value: root.clone(),
        branch,
        dimension,
        regularity: regularity::at(&stretches, root),
    });
    Ok(Sweep { branch: generic.0, dimension: generic.1, special: special.collect(), regularity: stretches })
}

/// The number of unknowns, and the conditions on them. No common factor is taken out of the conditions, so they are
/// the right ones at every value.
fn pencil(family: &Family, pairs: &[(usize, Pair<Polynomial>)], description: Description) -> Result<(usize, Pencil)> {
    // Weights that agree in the member need not agree in general, and then no coefficients are shared.
    let (mesh, mut shared) = (&family.mesh, description.clone());
    pairs.iter().filter(|found| found.1.unequal_weights().is_some()).for_each(|(edge, _)| shared.facets[*edge] = None);
    let (numbering, requirements) =
        (Numbering::new(&mesh.complex, &shared, |edge| mesh.shares_coefficients(edge)), Requirements::new(description));
    limits::SWEEP_COEFFICIENTS.check(numbering.count)?;
    let rows = |edge: usize| {
        let sides = &mesh.edges()[edge].sides;
        let (sides, pair) = ([sides[0], sides[sides.len() - 1]], || family.pair(edge).map(Multivariate::to_univariate));
        let (shapes, unknown) =
            (sides.map(|side| mesh.shape(side.element)), |l: usize, (i, j)| numbering.at(sides[l], [i, j, 0]));
        let conditions = smoothness_at(mesh, edge, &requirements, pair);
        let rows = conditions.iter().flat_map(|condition| condition.rows(shapes, shared.degree, unknown));
        rows.filter(|row| !row.is_empty()).collect::<Vec<_>>()
    };
    let matrix: Vec<_> = (0..mesh.edges().len()).into_par_iter().flat_map_iter(rows).collect();
    limits::SWEEP_CONDITIONS.check(
        matrix.iter().map(|row| row.iter().map(|term| term.1.deg() as usize).max().unwrap_or(0)).sum::<usize>(),
    )?;
    Ok((numbering.count, Pencil::new(&matrix)))
}

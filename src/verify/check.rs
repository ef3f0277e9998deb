//! Holds a basis table, whoever made it, to the definition of its space.

use std::collections::BTreeSet;
use std::fmt;

use rayon::prelude::*;

use super::definition::{self, Condition, Requirements};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Patch, Polynomial, Ring, Shape};
use crate::error::{Error, Result};
use crate::geometry::Side;
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, Space, Splines};

/// The first thing that is wrong with a table. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The number of the function at fault, unless it is the table as a whole.
    pub function: Option<usize>,
    /// The pieces at the edge where a condition fails: two at an interface, one on the boundary.
    pub elements: Vec<usize>,
    /// The order of the derivatives that disagree there.
    pub order: Option<usize>,
    reason: String,
}

impl Fault {
    pub(crate) fn of_table(reason: String) -> Self {
        Self { function: None, elements: Vec::new(), order: None, reason }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

/// What the papers' definitions of a space demand.
fn requirements(space: Space, degree: usize, smoothness: usize, split: usize) -> Requirements {
    let smooth = Requirements::smooth(smoothness);
    match space {
        Space::Full => smooth,
        Space::Argyris => Requirements { at_vertices: 2, normal_degree: Some(degree - 1), ..smooth },
        Space::Bell => Requirements { at_vertices: 2, normal_degree: Some(3), ..smooth },
        Space::BrennerSung => Requirements {
            per_element: split * split,
            inside: degree - 2,
            at_vertices: 2,
            trace_at_knots: degree - 1,
            normal_degree: Some(degree - 1),
            ..smooth
        },
        Space::CloughTocher => Requirements { per_element: 3, at_split_points: degree - 1, ..smooth },
    }
}

impl Splines<'_> {
    /// The dimension as the rank of the space's defining conditions, by code that shares nothing with
    /// [`Splines::dimension`] but arithmetic and geometry.
    ///
    /// # Errors
    /// As for [`Splines::dimension`].
    pub fn dimension_by_definition(&self) -> Result<usize> {
        self.validate()?;
        let requirements = requirements(self.space, self.degree, self.smoothness, self.split());
        Ok(definition::dimension(&self.piece_mesh(), self.degree, &requirements, self.progress))
    }
}

/// What to hold a table to.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub space: Space,
    pub smoothness: usize,
    /// Whether the functions, with those left out on request, must span the space.
    pub spans: bool,
}

impl Basis {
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
        self.check_claim(Claim { space: Space::Full, smoothness, spans: false }, &())
    }

    /// A table that does not name its space claims no more than its smoothness.
    pub(crate) fn own_claim(&self) -> Claim {
        Claim { space: self.space.unwrap_or_default(), smoothness: self.smoothness, spans: self.space.is_some() }
    }

    pub(crate) fn check_claim(&self, claim: Claim, progress: &dyn Progress) -> Result<Option<Fault>> {
        let mesh = &self.mesh;
        if claim.space != Space::Full {
            claim.space.check(mesh, self.degree)?;
        }
        mesh.check_continuity(claim.smoothness)?;
        let requirements = requirements(claim.space, self.degree, claim.smoothness, self.split);
        self.check_layout(claim.space)?;
        let conditions: Vec<Vec<Condition>> = (0..mesh.edges.len())
            .into_par_iter()
            .map(|edge| definition::conditions(mesh, edge, &requirements))
            .collect();
        progress.begin("checking the functions", self.functions.len());
        let fault = self.functions.par_iter().enumerate().find_map_first(|(number, function)| {
            progress.advance(1);
            let edges: BTreeSet<usize> =
                function.support().flat_map(|element| mesh.elements[element].edges.clone()).collect();
            let fault = edges.into_iter().find_map(|edge| self.fault_at(function, edge, &conditions[edge]))?;
            Some(Fault { function: Some(number), reason: format!("{} {}", self.name(number), fault.reason), ..fault })
        });
        Ok(fault.or_else(|| self.dependence(progress)).or_else(|| {
            let (found, dimension) = (
                self.functions.len() + self.omitted,
                claim.spans.then(|| definition::dimension(mesh, self.degree, &requirements, progress))?,
            );
            (found != dimension).then(|| {
                Fault::of_table(format!(
                    "{found} functions do not span the space: by the definition its dimension is {dimension}"
                ))
            })
        }))
    }

    /// The pieces of a split space must be the parts of macro-elements, in the order in which `basis` writes them.
    fn check_layout(&self, space: Space) -> Result<()> {
        let cells = match space {
            Space::CloughTocher => crate::geometry::thirds(),
            Space::BrennerSung => crate::geometry::squares(self.split),
            _ => return Ok(()),
        };
        let is_split = |parts: &[crate::geometry::Net]| {
            let whole = parts[0].restricted(&cells[0].inverse().corners);
            parts.len() == cells.len()
                && parts.iter().zip(&cells).all(|(part, cell)| *part == whole.restricted(&cell.corners))
        };
        match self.mesh.nets().chunks(cells.len()).position(|parts| !is_split(parts)) {
            None => Ok(()),
            Some(k) => Err(Error::new(
                format!("it does not begin the {} parts of one macro-element of the space {space}", cells.len()),
                "check the table with --space full, or write it again with `isoglue basis`",
            )
            .at(format!("element {}", k * cells.len()))),
        }
    }

    fn name(&self, function: usize) -> String {
        format!("function {function} ({})", crate::error::excerpt(&self.functions[function].label))
    }

    fn fault_at(&self, function: &BasisFunction, edge: usize, conditions: &[Condition]) -> Option<Fault> {
        let (mesh, sides) = (&self.mesh, &self.mesh.edges[edge].sides);
        let depth = conditions.iter().map(|condition| condition.order).max().unwrap_or(0);
        let [first, last] = [sides[0], sides[sides.len() - 1]];
        // Both pieces are scaled by the product of their denominators.
        let expansion = |side: Side, other: Side| {
            let Some(own) = function.piece(side.element) else { return vec![Polynomial::zero(); depth + 1] };
            let scale = function
                .piece(other.element)
                .map(|other| &other.denominator)
                .filter(|scale| **scale != own.denominator);
            let shape: Shape = mesh.shape(side.element);
            let numerator = |(i, j): (usize, usize)| {
                own.numerators.binary_search_by_key(&shape.position(self.degree, i, j), |term| term.0).ok()
            };
            let near = Patch::from_fn(shape, self.degree, |i, j| {
                match (i <= depth).then(|| numerator(side.turn.original(shape, self.degree, (i, j)))).flatten() {
                    Some(k) => scale.map_or_else(|| own.numerators[k].1.clone(), |scale| scale * &own.numerators[k].1),
                    None => Integer::zero(),
                }
            });
            (0..=depth).map(|order| near.across(order)).collect()
        };
        let expansions = [expansion(first, last), expansion(last, first)];
        let (order, complaint) = if expansions[0][0] != expansions[1][0] {
            (0, "is not continuous".into())
        } else {
            let failed = conditions.iter().find(|condition| !condition.holds([&expansions[0], &expansions[1]]))?;
            (failed.order, failed.complaint(mesh))
        };
        let [from, to] = mesh.edges[edge].vertices.map(|vertex| &mesh.vertices[vertex].point);
        let elements: Vec<usize> = sides.iter().map(|side| side.element).collect();
        let place = match elements[..] {
            [a, b] => format!("the interface of elements {a} and {b}"),
            _ => format!("the boundary of element {}", first.element),
        };
        let reason = format!("{complaint}: it fails at order {order} on {place}, the edge from {from} to {to}");
        Some(Fault { function: None, elements, order: Some(order), reason })
    }

    fn dependence(&self, progress: &dyn Progress) -> Option<Fault> {
        progress.begin("checking independence", 0);
        let stride = Shape::Quad.size(self.degree);
        let vectors: Vec<Sparse> = self.functions.par_iter().map(|function| function.integer_vector(stride)).collect();
        let function = sparse::first_dependent(&vectors)?;
        let reason =
            format!("the functions are linearly dependent: {} is a combination of earlier ones", self.name(function));
        Some(Fault { function: Some(function), ..Fault::of_table(reason) })
    }
}

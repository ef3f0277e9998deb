//! Holds a basis table, whoever made it, to the definition of its space.

use std::fmt;

use rayon::prelude::*;

use super::Defined;
use super::definition::{self, Condition, Requirements};
use crate::algebra::{Integer, Patch, Polynomial, Rational, Ring, clear_denominators};
use crate::error::{Error, Result};
use crate::geometry::{Description, Mesh, Side, Smoothness, cell_on};
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, Space, Splines, sorted_set};

/// The first thing that is wrong with a table. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The number of the function at fault, unless it is the table as a whole.
    pub function: Option<usize>,
    /// The pieces at the edge or face where a condition fails: two at an interface, one on the boundary.
    pub elements: Vec<usize>,
    /// The order of the derivatives that disagree there.
    pub order: Option<usize>,
    pub(super) reason: String,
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

/// What the papers' definitions of a space demand on the mesh of its pieces.
fn requirements(space: Space, mesh: &Mesh, description: Description, split: usize) -> Requirements {
    let (degree, plain) = (description.degree, Requirements::new(description));
    // With the orders across the edges inside a macro-element, at its corners, and at the vertices inside it.
    let (mut all, inside, at_corners, at_split_points) = match space {
        Space::Full => return plain,
        Space::Argyris => (Requirements { normal_degree: Some(degree - 1), ..plain }, 1, Some(2), None),
        Space::Bell => (Requirements { normal_degree: Some(3), ..plain }, 1, Some(2), None),
        Space::BrennerSung => {
            let (per_element, normal_degree) = (split * split, Some(degree - 1));
            (
                Requirements { per_element, trace_at_knots: degree - 1, normal_degree, ..plain },
                degree - 2,
                Some(2),
                None,
            )
        }
        Space::CloughTocher => (Requirements { per_element: 3, ..plain }, 1, None, Some(degree - 1)),
    };
    let is_inner: Vec<bool> = (0..mesh.edges.len()).map(|edge| all.is_inner(mesh, edge)).collect();
    (0..mesh.edges.len()).filter(|&edge| is_inner[edge]).for_each(|edge| all.description.edges[edge] = Some(inside));
    for (order, vertex) in all.description.vertices.iter_mut().zip(&mesh.vertices) {
        *order = match vertex.edges.iter().filter(|&&edge| is_inner[edge]).count() {
            0 => at_corners,
            inner => at_split_points.filter(|_| inner == vertex.edges.len()),
        };
    }
    all
}

/// The coefficients, by their index in a turned element, at which the interior functions of a space are zero.
fn skeleton(space: Space, mesh: &Mesh, requirements: &Requirements) -> Vec<(Side, (usize, usize))> {
    let (description, edges) = (&requirements.description, 0..mesh.edges.len());
    if space == Space::Full {
        let of_patches = description.orders_of_patches(mesh);
        return edges.flat_map(|edge| description.involved(mesh, edge, of_patches[edge])).collect();
    }
    let two_rows = |&side: &Side| {
        mesh.shape(side.element)
            .indices(description.degree)
            .take_while(|&(i, _)| i <= 1)
            .map(move |index| (side, index))
    };
    edges
        .filter(|&edge| !requirements.is_inner(mesh, edge))
        .flat_map(|edge| &mesh.edges[edge].sides)
        .flat_map(two_rows)
        .collect()
}

/// Two turned pieces on the parts of their sides that they share, with one common factor.
fn on_parts(pieces: [Option<Patch<Integer>>; 2], parts: [&[Rational; 2]; 2]) -> [Option<Patch<Integer>>; 2] {
    let restricted = [0, 1].map(|l| {
        pieces[l]
            .as_ref()
            .map(|piece| piece.map(|c| Rational::from_integer(c.clone())).restricted(&cell_on(piece.shape(), parts[l])))
    });
    let mut integers = clear_denominators(restricted.iter().flatten().flat_map(Patch::values)).0.into_iter();
    restricted.map(|piece| piece.map(|piece| piece.map(|_| integers.next().unwrap_or_default())))
}

impl Splines<'_> {
    /// The dimension as the rank of the space's defining conditions, by code that shares nothing with
    /// [`Splines::dimension`] but arithmetic and geometry.
    ///
    /// # Errors
    /// As for [`Splines::dimension`].
    pub fn dimension_by_definition(&self) -> Result<usize> {
        let settled = self.settled()?;
        settled.validate()?;
        let mesh = settled.piece_mesh();
        let requirements = requirements(self.space, &mesh, self.demands().describe(&mesh, self.degree), self.split());
        Ok(definition::dimension(&mesh, &requirements, &[], self.progress))
    }
}

/// What to hold a table to.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub space: Space,
    pub smoothness: usize,
    /// Whether the functions, with those left out on request, must span the space.
    pub spans: bool,
    /// Whether the order must hold across every interface, also where the table's rules demand less.
    pub is_least: bool,
}

impl Defined for Mesh {
    fn fault(basis: &Basis, claim: Claim, progress: &dyn Progress) -> Result<Option<Fault>> {
        basis.fault_on_mesh(claim, progress)
    }
}

/// The conditions at one edge, with the coefficients that they see.
pub(super) struct EdgeTest {
    conditions: Vec<Condition>,
    /// The highest order across the edge.
    depth: usize,
    /// For the first and the last side, as [`Turn::rows_beside`](crate::geometry::Turn::rows_beside) gives them.
    places: [Vec<(usize, (usize, usize))>; 2],
}

impl EdgeTest {
    fn new(mesh: &Mesh, edge: usize, requirements: &Requirements) -> Option<Self> {
        let (conditions, sides) = (definition::conditions(mesh, edge, requirements), &mesh.edges[edge].sides);
        let (depth, degree) =
            (conditions.iter().map(|condition| condition.order).max()?, requirements.description.degree);
        let places = [sides[0], sides[sides.len() - 1]]
            .map(|side| side.turn.rows_beside(mesh.shape(side.element), degree, depth));
        Some(Self { conditions, depth, places })
    }
}

impl Basis {
    /// The test at each edge for the functions of a table, and of any other with its mesh and its space.
    pub(super) fn own_tests(&self) -> Result<Vec<Option<EdgeTest>>> {
        let description = self.demands().describe(&self.mesh, self.degree);
        self.mesh.check_continuity(&description)?;
        Ok(self.tests(&requirements(self.space.unwrap_or_default(), &self.mesh, description, self.split)))
    }

    fn tests(&self, requirements: &Requirements) -> Vec<Option<EdgeTest>> {
        (0..self.mesh.edges.len()).into_par_iter().map(|edge| EdgeTest::new(&self.mesh, edge, requirements)).collect()
    }

    /// The first function that fails a test or depends on others.
    pub(super) fn fault_under(&self, tests: &[Option<EdgeTest>], progress: &dyn Progress) -> Option<Fault> {
        let fault_of = |function: &BasisFunction| {
            let edges = function.support().flat_map(|element| self.mesh.edges_around(element));
            sorted_set(edges.filter(|&edge| tests[edge].is_some()))
                .into_iter()
                .find_map(|edge| self.fault_at(function, edge, tests[edge].as_ref()?))
        };
        self.first_fault(fault_of, progress)
    }

    fn fault_on_mesh(&self, claim: Claim, progress: &dyn Progress) -> Result<Option<Fault>> {
        let mesh = &self.mesh;
        if claim.space != Space::Full {
            claim.space.check(mesh, self.degree)?;
            if claim.smoothness != 1 {
                let (space, order) = (claim.space, claim.smoothness);
                return Ok(Some(Fault::of_table(format!("the table says C^{order}, but the space {space} is C^1"))));
            }
        }
        let is_own = claim.space == Space::Full && claim.smoothness == self.smoothness;
        Smoothness::uniform(claim.smoothness).check()?;
        let mut description = match is_own {
            true => self.demands().describe(mesh, self.degree),
            false => Description::uniform(mesh, self.degree, claim.smoothness),
        };
        for edge in mesh.interfaces().into_iter().filter(|_| claim.is_least) {
            description.edges[edge] = description.edges[edge].max(Some(claim.smoothness));
        }
        mesh.check_continuity(&description)?;
        self.check_layout(claim.space)?;
        let requirements = requirements(claim.space, mesh, description, self.split);
        let interior = || {
            let skeleton = skeleton(claim.space, mesh, &requirements);
            let place = |&(Side { element, turn }, index): &(Side, _)| {
                let (i, j) = turn.original(mesh.shape(element), self.degree, index);
                (element, mesh.shape(element).position(self.degree, i, j))
            };
            (definition::dimension(mesh, &requirements, &skeleton, progress), skeleton.iter().map(place).collect())
        };
        let dimension = || definition::dimension(mesh, &requirements, &[], progress);
        Ok(self
            .fault_under(&self.tests(&requirements), progress)
            .or_else(|| claim.spans.then(|| self.incompleteness(dimension(), interior, progress))?))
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

    fn fault_at(&self, function: &BasisFunction, edge: usize, test: &EdgeTest) -> Option<Fault> {
        let (mesh, sides) = (&self.mesh, &self.mesh.edges[edge].sides);
        let (EdgeTest { conditions, depth, places }, first) = (test, sides[0]);
        let elements = [first.element, sides[sides.len() - 1].element];
        let both = elements.map(|element| function.piece(element));
        // Both pieces are scaled by the product of their denominators.
        let mut pieces = [0, 1].map(|l| {
            let own = both[l]?;
            let scale = both[1 - l].map(|other| &other.denominator).filter(|scale| **scale != own.denominator);
            let (mut patch, mut terms) = (Patch::zero(mesh.shape(elements[l]), self.degree), &own.numerators[..]);
            for &(position, index) in &places[l] {
                terms = &terms[terms.iter().take_while(|term| term.0 < position).count()..];
                if let Some((_, numerator)) = terms.first().filter(|term| term.0 == position) {
                    patch[index] = scale.map_or_else(|| numerator.clone(), |scale| scale * numerator);
                }
            }
            Some(patch)
        });
        if let [a, b] = &mesh.edges[edge].parts[..] {
            pieces = on_parts(pieces, [a, b]);
        }
        let expand = |l: usize, order| pieces[l].as_ref().map_or_else(Polynomial::zero, |piece| piece.across(order));
        let mut expansions = [0, 1].map(|_| Vec::with_capacity(depth + 1));
        let is_one_trace = matches!(&pieces, [Some(a), Some(b)] if a.row(0) == b.row(0));
        for order in 0..=*depth {
            let first = expand(0, order);
            expansions[1].push(if order == 0 && is_one_trace { first.clone() } else { expand(1, order) });
            expansions[0].push(first);
        }
        let failed = conditions.iter().find(|condition| !condition.holds([&expansions[0], &expansions[1]]))?;
        let (order, complaint) = (failed.order, failed.complaint(mesh));
        let [from, to] = mesh.edges[edge].vertices.map(|vertex| &mesh.vertices[vertex].point);
        let elements: Vec<usize> = sides.iter().map(|side| side.element).collect();
        let place = match elements[..] {
            [a, b] => format!("the interface of elements {a} and {b}"),
            _ => format!("the boundary of element {}", first.element),
        };
        let reason = format!("{complaint}: it fails at order {order} on {place}, the edge from {from} to {to}");
        Some(Fault { function: None, elements, order: Some(order), reason })
    }
}

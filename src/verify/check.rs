//! Holds a basis table, whoever made it, to the definition of its space.

use std::collections::HashMap;
use std::fmt;

use rayon::prelude::*;

use super::definition::{self, Condition, FaceCondition, Requirements};
use crate::algebra::sparse::Sparse;
use crate::algebra::{Integer, Polynomial, Rational, Ring, clear_denominators};
use crate::bernstein::Patch;
use crate::complex::{Complex, Place, Side};
use crate::error::{Error, Result};
use crate::mesh::{Domain, Mesh, View, Volume, cell_on};
use crate::progress::Progress;
use crate::smoothness::{Description, Smoothness};
use crate::space::{AnySplines, Basis, BasisFunction, Space, SpaceChoice, Splines, sorted_set};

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

    fn at_facet(elements: Vec<usize>, order: usize, complaint: &str, facet: &str) -> Self {
        let place = match elements[..] {
            [a, b] => format!("the interface of elements {a} and {b}"),
            _ => format!("the boundary of element {}", elements[0]),
        };
        let reason = format!("{complaint}: it fails at order {order} on {place}, {facet}");
        Self { function: None, elements, order: Some(order), reason }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

/// What the papers' definitions of a space demand on the mesh of its pieces.
fn requirements(space: Space, complex: &Complex, description: Description, split: usize) -> Requirements {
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
                degree.saturating_sub(2),
                Some(2),
                None,
            )
        }
        Space::CloughTocher => (Requirements { per_element: 3, ..plain }, 1, None, Some(degree - 1)),
    };
    let is_inner: Vec<bool> = (0..complex.facets.len()).map(|edge| all.is_inner(complex, edge)).collect();
    (0..is_inner.len()).filter(|&edge| is_inner[edge]).for_each(|edge| all.description.facets[edge] = Some(inside));
    for (order, vertex) in all.description.vertices.iter_mut().zip(&complex.vertices) {
        *order = match vertex.facets.iter().filter(|&&edge| is_inner[edge]).count() {
            0 => at_corners,
            inner => at_split_points.filter(|_| inner == vertex.facets.len()),
        };
    }
    all
}

/// The coefficients at which the interior functions of a space are zero.
fn skeleton(space: Space, complex: &Complex, requirements: &Requirements) -> Vec<Place> {
    let (description, facets) = (&requirements.description, 0..complex.facets.len());
    if space == Space::Full {
        let of_patches = description.orders_of_patches(complex);
        return facets.flat_map(|facet| description.involved(complex, facet, of_patches[facet])).collect();
    }
    let degree = description.degree;
    let two_rows = |&side: &Side| {
        complex.reference(side.element).indices_beside(degree, 1).map(move |index| complex.place(side, degree, index))
    };
    let outer = facets.filter(|&edge| !requirements.is_inner(complex, edge));
    outer.flat_map(|edge| &complex.facets[edge].sides).flat_map(two_rows).collect()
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
        self.any().count_by_definition()
    }
}

impl AnySplines<'_> {
    pub(crate) fn count_by_definition(&self) -> Result<usize> {
        let settled = self.settled()?;
        settled.validate()?;
        let split =
            settled.on_mesh().filter(|_| self.space != Space::Full).map(|named| (named.piece_mesh(), named.split()));
        let (pieces, k) = split.as_ref().map_or((settled.mesh, 1), |(mesh, k)| (mesh.into(), *k));
        let requirements = requirements(self.space, pieces.complex(), pieces.describe(self.demands(), self.degree), k);
        Ok(definition::dimension(pieces, &requirements, &[], self.progress))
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

/// The conditions at each facet, as a table's functions are held against them.
pub(super) enum Tests {
    OnEdges(Vec<Option<EdgeTest>>),
    OnFaces(Vec<Vec<FaceCondition>>),
}

/// The conditions at one edge, with the coefficients that they see.
pub(super) struct EdgeTest {
    conditions: Vec<Condition>,
    /// The highest order across the edge.
    depth: usize,
    /// For the first and the last side, as [`Turn::rows_beside`](crate::bernstein::Turn::rows_beside) gives them.
    places: [Vec<(usize, (usize, usize))>; 2],
}

impl EdgeTest {
    fn new(mesh: &Mesh, edge: usize, requirements: &Requirements) -> Option<Self> {
        let (conditions, sides) = (definition::conditions(mesh, edge, requirements), &mesh.edges()[edge].sides);
        let (depth, degree) =
            (conditions.iter().map(|condition| condition.order).max()?, requirements.description.degree);
        let places = [sides[0], sides[sides.len() - 1]]
            .map(|side| side.turn.rows_beside(mesh.shape(side.element), degree, depth));
        Some(Self { conditions, depth, places })
    }
}

impl<M: Domain> Basis<M> {
    /// What the table's own space demands.
    fn own_requirements(&self) -> Requirements {
        let description = self.mesh.as_either().describe(self.demands(), self.degree);
        requirements(self.space.unwrap_or_default(), self.complex(), description, self.split)
    }

    /// Marks the functions that are zero at all coefficients that a condition involves. A file does not say which.
    pub(crate) fn with_interior_marked(mut self) -> Self {
        let stride = self.complex().stride(self.degree);
        let is_outer = self.marks(skeleton(self.space.unwrap_or_default(), self.complex(), &self.own_requirements()));
        for function in &mut self.functions {
            let is_inner = |piece: &crate::space::Piece| {
                piece.coefficients.numerators.iter().all(|term| !is_outer[piece.element * stride + term.0])
            };
            function.is_interior = function.pieces.iter().all(is_inner);
        }
        self
    }

    /// The tests for the functions of a table, and of any other with its mesh and its space.
    pub(super) fn own_tests(&self) -> Result<Tests> {
        self.mesh.as_either().admit(&self.mesh.as_either().describe(self.demands(), self.degree), self.smoothness)?;
        Ok(self.tests(&self.own_requirements()))
    }

    fn tests(&self, requirements: &Requirements) -> Tests {
        let (facets, stride) = ((0..self.complex().facets.len()).into_par_iter(), self.complex().stride(self.degree));
        let at_face = |volume, face| {
            definition::face_conditions(volume, face, &requirements.description, |(element, k)| element * stride + k)
        };
        match self.mesh.as_either() {
            View::Mesh(mesh) => Tests::OnEdges(facets.map(|edge| EdgeTest::new(mesh, edge, requirements)).collect()),
            View::Volume(volume) => Tests::OnFaces(facets.map(|face| at_face(volume, face)).collect()),
        }
    }

    fn facets_of(&self, function: &BasisFunction) -> Vec<usize> {
        sorted_set(function.support().flat_map(|element| self.complex().facets_around(element)))
    }

    /// The first function that fails a test or depends on others.
    pub(super) fn fault_under(&self, tests: &Tests, progress: &dyn Progress) -> Option<Fault> {
        let fault_of = |function: &BasisFunction| match (self.mesh.as_either(), tests) {
            (View::Mesh(mesh), Tests::OnEdges(tests)) => self
                .facets_of(function)
                .into_iter()
                .find_map(|edge| self.fault_at_edge(mesh, function, edge, tests[edge].as_ref()?)),
            (View::Volume(volume), Tests::OnFaces(tests)) => self.fault_at_faces(volume, function, tests),
            _ => unreachable!("the tests are those of a table on the same pieces"),
        };
        self.first_fault(fault_of, progress)
    }

    /// The first way in which the table falls short of a claim.
    pub(crate) fn check_claim(&self, claim: Claim, progress: &dyn Progress) -> Result<Option<Fault>> {
        let (domain, complex, Claim { space, smoothness, .. }) = (self.mesh.as_either(), self.complex(), claim);
        if space != Space::Full {
            match domain.mesh() {
                Some(mesh) => space.check(mesh, self.degree)?,
                None => SpaceChoice { space, ..SpaceChoice::default() }.on_any(domain, self.degree).check_options()?,
            }
            if smoothness != 1 {
                return Ok(Some(Fault::of_table(format!(
                    "the table says C^{smoothness}, but the space {space} is C^1"
                ))));
            }
        }
        Smoothness::uniform(smoothness).check()?;
        // The rules and the regularity belong to the table's own order.
        let mut description = match space == Space::Full && smoothness == self.smoothness {
            true => domain.describe(self.demands(), self.degree),
            false => Description::uniform(complex, self.degree, smoothness),
        };
        for facet in complex.interfaces().filter(|_| claim.is_least) {
            description.facets[facet] = description.facets[facet].max(Some(smoothness));
        }
        domain.admit(&description, smoothness)?;
        domain.mesh().map_or(Ok(()), |mesh| self.check_layout(mesh, space))?;
        let requirements = requirements(space, complex, description, self.split);
        let interior = || {
            let skeleton = skeleton(space, complex, &requirements);
            (definition::dimension(domain, &requirements, &skeleton, progress), skeleton)
        };
        let dimension = || definition::dimension(domain, &requirements, &[], progress);
        Ok(self
            .fault_under(&self.tests(&requirements), progress)
            .or_else(|| claim.spans.then(|| self.incompleteness(dimension(), interior, progress))?))
    }

    /// The pieces of a split space must be the parts of macro-elements, in the order in which `basis` writes them.
    fn check_layout(&self, mesh: &Mesh, space: Space) -> Result<()> {
        let cells = match space {
            Space::CloughTocher => crate::complex::thirds(),
            Space::BrennerSung => crate::complex::squares(self.split),
            _ => return Ok(()),
        };
        let is_split = |parts: &[crate::element::Net]| {
            let whole = parts[0].restricted(&cells[0].inverse().corners);
            parts.len() == cells.len()
                && parts.iter().zip(&cells).all(|(part, cell)| *part == whole.restricted(&cell.corners))
        };
        match mesh.nets().chunks(cells.len()).position(|parts| !is_split(parts)) {
            None => Ok(()),
            Some(k) => Err(Error::new(
                format!("it does not begin the {} parts of one macro-element of the space {space}", cells.len()),
                "check the table with --space full, or write it again with `isoglue basis`",
            )
            .at(format!("element {}", k * cells.len()))),
        }
    }

    fn fault_at_edge(&self, mesh: &Mesh, function: &BasisFunction, edge: usize, test: &EdgeTest) -> Option<Fault> {
        let sides = &mesh.edges()[edge].sides;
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
        if let [a, b] = &mesh.edges()[edge].parts[..] {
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
        let [from, to] = mesh.ends(edge);
        let place = format!("the edge from {from} to {to}");
        Some(Fault::at_facet(mesh.edges()[edge].elements(), failed.order, &failed.complaint(mesh), &place))
    }

    fn fault_at_faces(&self, volume: &Volume, function: &BasisFunction, tests: &[Vec<FaceCondition>]) -> Option<Fault> {
        let values: HashMap<usize, Integer> =
            function.integer_vector(volume.complex.stride(self.degree)).into_iter().collect();
        let fails = |row: &Sparse| {
            let mut sum = Integer::zero();
            row.iter().filter_map(|(k, c)| values.get(k).zip(Some(c))).for_each(|(x, c)| sum.add_product(x, c));
            !sum.is_zero()
        };
        self.facets_of(function).into_iter().find_map(|face| {
            let failed = tests[face].iter().find(|condition| condition.rows.iter().any(fails))?;
            let complaint = match failed.order {
                _ if !volume.faces()[face].is_interface() => "does not vanish".into(),
                _ if failed.is_at_corners => "is not smooth enough at a vertex".into(),
                0 => "is not continuous".into(),
                order => format!("is not C^{order}"),
            };
            Some(Fault::at_facet(
                volume.faces()[face].elements(),
                failed.order,
                &complaint,
                &volume.describe_face(face),
            ))
        })
    }
}

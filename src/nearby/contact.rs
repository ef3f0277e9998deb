//! A space as the estimate sees it: the two cells at each facet, and what is demanded between them.

use std::ops::Range;

use super::number::{COPIES, Copies};
use crate::algebra::Rational;
use crate::algebra::sparse::Sparse;
use crate::bernstein::Reference;
use crate::mesh::View;
use crate::smoothness::{Description, Order};
use crate::space::Numbering;

/// A cell, turned so that the facet is its facet u = 0.
pub(super) struct Neighbour<'a> {
    pub reference: Reference,
    /// The degree in which its net is stored, and that which its map has.
    pub stored_degree: usize,
    pub degree: usize,
    /// The Bernstein coefficients of each coordinate, times the weights.
    pub coordinates: Vec<Vec<Copies<'a>>>,
    pub weights: Option<Vec<Copies<'a>>>,
    /// The interval of its side that is shared, unless that is the whole.
    pub part: Option<&'a [Rational; 2]>,
    /// Each Bernstein coefficient of a function that the demands can involve, as a form in the unknowns.
    pub coefficients: Vec<Sparse<Rational>>,
}

/// Two cells that share a facet.
pub(super) struct Contact<'a> {
    pub cells: [Neighbour<'a>; 2],
    /// The degree of the functions.
    pub degree: usize,
    /// The orders of the derivatives that must agree on the whole facet, and do not by the choice of the unknowns.
    pub orders: Range<usize>,
    /// For each corner of the facet, the order up to which they must agree there, where that is more.
    pub corners: Vec<Order>,
}

pub(super) enum Demand<'a> {
    /// These unknowns are zero.
    Zero(Vec<usize>),
    Agree(Box<Contact<'a>>),
}

/// Facets whose conditions depend on each other, with their place in words.
pub(super) struct Star {
    pub facets: Vec<usize>,
    pub place: String,
}

/// A space on a mesh or a volume, with the copies of its geometry.
pub(super) struct Contacts<'a> {
    pub copies: [View<'a>; COPIES],
    pub description: &'a Description,
    pub numbering: Numbering<'a>,
}

impl Contacts<'_> {
    pub fn unknowns(&self) -> usize {
        self.numbering.count
    }

    pub fn facets(&self) -> usize {
        self.numbering.complex.facets.len()
    }

    fn neighbour(&self, facet: usize, l: usize, highest: usize) -> Neighbour<'_> {
        let (own, complex, degree) = (self.copies[0], self.numbering.complex, self.description.degree);
        let side = complex.facets[facet].sides[l];
        let (reference, [map_degree, stored_degree]) = (complex.reference(side.element), own.degrees(side.element));
        let positions: Vec<usize> =
            reference.indices(stored_degree).map(|index| complex.place(side, stored_degree, index).1).collect();
        let coordinate = |c: usize| {
            let all = self.copies.map(|copy| copy.coordinate(side.element, c));
            positions.iter().map(|&k| all.each_ref().map(|values| values[k])).collect()
        };
        let weights = own.weights(side.element).map(|weights| {
            let all = self.copies.map(|copy| copy.weights(side.element).unwrap_or(weights));
            positions.iter().map(|&k| all.map(|values| &values[k])).collect()
        });
        let form = |index| self.numbering.coefficient(complex.place(side, degree, index));
        Neighbour {
            reference,
            stored_degree,
            degree: map_degree,
            coordinates: (0..own.points()[0].0.len()).map(coordinate).collect(),
            weights,
            part: complex.facets[facet].part(l),
            coefficients: reference.indices_beside(degree, highest).map(form).collect(),
        }
    }

    pub fn demand(&self, facet: usize) -> Demand<'_> {
        let (complex, description, built_in) =
            (self.numbering.complex, self.description, self.numbering.built_in[facet]);
        let highest = description.highest(complex, facet).filter(|&order| Some(order) > built_in);
        let Some(highest) = highest.filter(|_| complex.facets[facet].is_interface()) else {
            let involved = description.involved(complex, facet, built_in).into_iter();
            return Demand::Zero(involved.map(|place| self.numbering.number(place)).collect());
        };
        let after = |order: Order| order.map_or(0, |order| order + 1);
        Demand::Agree(Box::new(Contact {
            cells: [0, 1].map(|l| self.neighbour(facet, l, highest)),
            degree: description.degree,
            orders: after(built_in)..after(description.facets[facet].max(built_in)),
            corners: description.at_corners(complex, facet).collect(),
        }))
    }

    fn point(&self, vertex: usize) -> String {
        self.copies[0].points()[vertex].approximately()
    }

    /// The cells at a facet and where it lies, in words.
    pub fn place(&self, facet: usize) -> String {
        let own = &self.numbering.complex.facets[facet];
        let [a, b] = [0, own.sides.len() - 1].map(|l| own.sides[l].element);
        let place = match self.copies[0].volume() {
            Some(volume) => volume.describe_face(facet),
            None => format!("from {} to {}", self.point(own.vertices[0]), self.point(own.vertices[1])),
        };
        format!("on the interface of elements {a} and {b}, {place}")
    }

    pub fn stars(&self) -> usize {
        self.numbering.complex.ridges.len() + self.numbering.complex.vertices.len()
    }

    pub fn star(&self, number: usize) -> Star {
        let complex = self.numbering.complex;
        let Some(vertex) = number.checked_sub(complex.ridges.len()) else {
            let [from, to] = complex.ridges[number].vertices.map(|end| self.point(end));
            return Star {
                facets: complex.ridges[number].facets.clone(),
                place: format!("around the edge from {from} to {to}"),
            };
        };
        Star {
            facets: complex.vertices[vertex].facets.clone(),
            place: format!("around the vertex {}", self.point(vertex)),
        }
    }
}

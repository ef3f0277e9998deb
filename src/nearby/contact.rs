//! A space as the estimate sees it: the two cells at each facet, and what is demanded between them.

use std::ops::Range;

use super::number::{COPIES, Copies};
use crate::algebra::sparse::Sparse;
use crate::algebra::{Rational, Reference, Ring};
use crate::geometry::{Description, Mesh, Net, Order, Volume};
use crate::space::{Numbering, VolumeSplines};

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
pub(super) trait Contacts: Sync {
    fn unknowns(&self) -> usize;

    fn facets(&self) -> usize;

    fn demand(&self, facet: usize) -> Demand<'_>;

    /// The cells at a facet and where it lies, in words.
    fn place(&self, facet: usize) -> String;

    fn stars(&self) -> usize;

    fn star(&self, number: usize) -> Star;
}

/// The orders that are open on a facet, and the highest that is demanded there or at a corner.
fn open_orders(built_in: Order, across: Order, corners: &[Order]) -> Option<(Range<usize>, usize)> {
    let after = |order: Order| order.map_or(0, |order| order + 1);
    let highest = corners.iter().copied().fold(across, Order::max).filter(|&order| Some(order) > built_in)?;
    Some((after(built_in)..after(across.max(built_in)), highest))
}

pub(super) struct OnMesh<'a> {
    pub copies: [&'a Mesh; COPIES],
    pub description: &'a Description,
    pub numbering: Numbering,
}

impl OnMesh<'_> {
    fn neighbour(&self, edge: usize, l: usize, highest: usize) -> Neighbour<'_> {
        let (mesh, degree) = (self.copies[0], self.description.degree);
        let side = mesh.edges[edge].sides[l];
        let nets: [&Net; COPIES] = self.copies.map(|copy| &copy.nets()[side.element]);
        let (shape, stored_degree) = (nets[0].shape(), nets[0].degree());
        let places: Vec<_> =
            shape.indices(stored_degree).map(|index| side.turn.original(shape, stored_degree, index)).collect();
        let coordinate = |c: usize| places.iter().map(|&place| nets.map(|net| &net.coordinates()[c][place])).collect();
        let weights = nets[0]
            .weight()
            .map(|own| places.iter().map(|&place| nets.map(|net| &net.weight().unwrap_or(own)[place])).collect());
        let form = |index| {
            let (i, j) = side.turn.original(shape, degree, index);
            self.numbering.form(side.element, [(shape.position(degree, i, j), Rational::one())].into_iter())
        };
        Neighbour {
            reference: shape.into(),
            stored_degree,
            degree: mesh.elements[side.element].degree,
            coordinates: (0..nets[0].coordinates().len()).map(coordinate).collect(),
            weights,
            part: mesh.edges[edge].part(l),
            coefficients: shape.indices(degree).take_while(|&(i, _)| i <= highest).map(form).collect(),
        }
    }
}

impl Contacts for OnMesh<'_> {
    fn unknowns(&self) -> usize {
        self.numbering.count
    }

    fn facets(&self) -> usize {
        self.copies[0].edges.len()
    }

    fn demand(&self, edge: usize) -> Demand<'_> {
        let (mesh, description) = (self.copies[0], self.description);
        if !mesh.edges[edge].is_interface() {
            let involved = description.involved(mesh, edge, None).into_iter();
            return Demand::Zero(involved.map(|(side, index)| self.numbering.at(side, index)).collect());
        }
        let corners = description.at_ends(mesh, edge).to_vec();
        let Some((orders, highest)) = open_orders(self.numbering.built_in[edge], description.edges[edge], &corners)
        else {
            return Demand::Zero(Vec::new());
        };
        let cells = [0, 1].map(|l| self.neighbour(edge, l, highest));
        Demand::Agree(Box::new(Contact { cells, degree: description.degree, orders, corners }))
    }

    fn place(&self, edge: usize) -> String {
        let (mesh, edge) = (self.copies[0], &self.copies[0].edges[edge]);
        let [from, to] = edge.vertices.map(|vertex| mesh.vertices[vertex].point.approximately());
        let [a, b] = [0, edge.sides.len() - 1].map(|l| edge.sides[l].element);
        format!("on the interface of elements {a} and {b}, from {from} to {to}")
    }

    fn stars(&self) -> usize {
        self.copies[0].vertices.len()
    }

    fn star(&self, number: usize) -> Star {
        let vertex = &self.copies[0].vertices[number];
        Star { facets: vertex.edges.clone(), place: format!("around the vertex {}", vertex.point.approximately()) }
    }
}

pub(super) struct OnVolume<'a> {
    pub copies: [&'a Volume; COPIES],
    pub splines: &'a VolumeSplines<'a>,
}

impl OnVolume<'_> {
    fn neighbour(&self, face: usize, l: usize, highest: usize) -> Neighbour<'_> {
        let (volume, degree) = (self.copies[0], self.splines.description.degree);
        let side = volume.faces[face].sides[l];
        let (solid, stored_degree) = (volume.nets[side.element].solid, volume.nets[side.element].degree);
        let point = |index, c: usize| {
            let (element, position) = volume.place(side, stored_degree, index);
            self.copies.map(|copy| &copy.nets[element].points[position].0[c])
        };
        let form = |index| vec![(self.splines.number(volume.place(side, degree, index)), Rational::one())];
        Neighbour {
            reference: solid.into(),
            stored_degree,
            degree: volume.cells[side.element].degree,
            coordinates: (0..3).map(|c| solid.indices(stored_degree).map(|index| point(index, c)).collect()).collect(),
            weights: None,
            part: None,
            coefficients: solid.indices(degree).take_while(|index| index[0] <= highest).map(form).collect(),
        }
    }
}

impl Contacts for OnVolume<'_> {
    fn unknowns(&self) -> usize {
        self.splines.unknowns()
    }

    fn facets(&self) -> usize {
        self.copies[0].faces.len()
    }

    fn demand(&self, face: usize) -> Demand<'_> {
        let (own, description) = (&self.copies[0].faces[face], &self.splines.description);
        if !own.is_interface() {
            return Demand::Zero(self.splines.involved(face));
        }
        let across = description.edges[face];
        let at_corner = |&vertex: &usize| description.vertices[vertex].filter(|&order| Some(order) > across);
        let corners: Vec<Order> = own.vertices.iter().map(at_corner).collect();
        let Some((orders, highest)) = open_orders(Some(0), across, &corners) else { return Demand::Zero(Vec::new()) };
        let cells = [0, 1].map(|l| self.neighbour(face, l, highest));
        Demand::Agree(Box::new(Contact { cells, degree: description.degree, orders, corners }))
    }

    fn place(&self, face: usize) -> String {
        let sides = &self.copies[0].faces[face].sides;
        let [a, b] = [0, sides.len() - 1].map(|l| sides[l].element);
        format!("on the interface of elements {a} and {b}, {}", self.copies[0].describe_face(face))
    }

    fn stars(&self) -> usize {
        self.copies[0].edges.len() + self.copies[0].vertices.len()
    }

    fn star(&self, number: usize) -> Star {
        let Volume { edges, vertices, .. } = self.copies[0];
        match edges.get(number) {
            Some(edge) => {
                let [from, to] = edge.vertices.map(|vertex| vertices[vertex].point.approximately());
                Star { facets: edge.faces.clone(), place: format!("around the edge from {from} to {to}") }
            }
            None => {
                let vertex = &vertices[number - edges.len()];
                Star {
                    facets: vertex.faces.clone(),
                    place: format!("around the vertex {}", vertex.point.approximately()),
                }
            }
        }
    }
}

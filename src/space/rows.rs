//! The one path from the description of a space to linear conditions on its unknowns.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::gluing::{self, Gluing, Operator};
use super::local::{Search, Table};
use super::point_jet::{Forms, PointJet};
use super::{Numbering, sorted_set};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Partition, Ring};
use crate::bernstein::Shape;
use crate::complex::Complex;
use crate::interface::{Jump, Rows};
use crate::mesh::{Mesh, View};
use crate::progress::Progress;
use crate::smoothness::Description;

/// The unknowns of a space, and the conditions that they do not meet by themselves.
pub(super) struct Conditions<'a> {
    complex: &'a Complex,
    gluing: &'a dyn Gluing,
    description: &'a Description,
    pub numbering: Numbering<'a>,
}

/// The operators at each facet, which do not depend on the degree. Spaces of several degrees on one mesh share them.
pub(crate) struct Jumps(Vec<OnceLock<Vec<Operator>>>);

impl Jumps {
    pub fn new(complex: &Complex) -> Self {
        Self(vec![OnceLock::new(); complex.facets.len()])
    }
}

/// A condition, and the vertex if it is about low derivatives there alone.
type Row = (Sparse, Option<usize>);

impl<'a> Conditions<'a> {
    pub fn new(domain: View<'a>, description: &'a Description) -> Self {
        let (complex, gluing) = (domain.complex(), gluing::of_nets(domain));
        let numbering = Numbering::new(complex, description, |facet| domain.shares_coefficients(facet));
        Self { complex, gluing, description, numbering }
    }

    /// For every facet, its own rows and some of those of its corners.
    pub fn blocks(&self, rows: Rows, progress: &dyn Progress) -> Vec<Vec<Sparse>> {
        self.rows(rows, None, progress).into_iter().map(|rows| rows.into_iter().map(|row| row.0).collect()).collect()
    }

    /// The number of unknowns less that of independent conditions.
    pub fn dimension(&self, known: Option<&Jumps>, progress: &dyn Progress) -> usize {
        let (mut blocks, mut at_vertices) = (Vec::new(), vec![Vec::new(); self.complex.vertices.len()]);
        for (facet, rows) in self.rows(Rows::Fewest, known, progress).into_iter().enumerate() {
            let near = rows.iter().enumerate().filter_map(|(place, row)| Some((row.1?, place)));
            near.for_each(|(vertex, place)| at_vertices[vertex].push((facet, place)));
            blocks.push(rows.into_iter().map(|row| row.0).collect());
        }
        let groups = if self.gluing.charts().is_some() { &at_vertices[..] } else { &[] };
        self.numbering.count - sparse::rank_with_groups(blocks, groups, &self.complex.stars(), progress)
    }

    /// The same modulo a prime, which is no less and hardly ever more.
    pub fn dimension_at_most(&self, progress: &dyn Progress) -> usize {
        let rows: Vec<Sparse> = self.blocks(Rows::Fewest, progress).into_iter().flatten().collect();
        self.numbering.count - sparse::rank_at_least(&rows)
    }

    fn rows(&self, kind: Rows, known: Option<&Jumps>, progress: &dyn Progress) -> Vec<Vec<Row>> {
        progress.begin("writing the conditions", self.complex.facets.len());
        let of_facet = |facet: usize| {
            progress.advance(1);
            self.at_facet(facet, kind, known)
        };
        let mut blocks: Vec<Vec<Row>> = (0..self.complex.facets.len()).into_par_iter().map(of_facet).collect();
        if let Some(mesh) = self.gluing.charts() {
            let ruled = self
                .description
                .vertices
                .par_iter()
                .enumerate()
                .filter_map(|(vertex, order)| Some((vertex, (*order)?)));
            let of_vertex = |forms: &mut Forms, (vertex, order)| (vertex, self.at_vertex(mesh, vertex, order, forms));
            for (vertex, rows) in ruled.map_init(Forms::default, of_vertex).collect::<Vec<_>>() {
                rows.into_iter().for_each(|(edge, row)| blocks[edge].push((row, Some(vertex))));
            }
        }
        blocks.iter_mut().for_each(|rows| rows.retain(|row| !row.0.is_empty()));
        blocks
    }

    pub fn search<'s>(&'s self, progress: &'s dyn Progress) -> Search<'s> {
        let columns = sparse::columns(self.blocks(Rows::All, progress), self.numbering.count);
        let near = (0..self.complex.facets.len()).into_par_iter().map(|facet| self.involved(facet)).collect();
        Search { table: Table::new(&self.numbering), columns, near, progress }
    }

    /// The unknowns that a facet involves, even where their factors happen to be zero. They are sorted.
    pub fn involved(&self, facet: usize) -> Vec<usize> {
        let places = self.description.involved(self.complex, facet, self.numbering.built_in[facet]);
        sorted_set(places.into_iter().map(|place| self.numbering.number(place)))
    }

    fn at_facet(&self, facet: usize, kind: Rows, known: Option<&Jumps>) -> Vec<Row> {
        let Self { complex, description, numbering, gluing } = self;
        let (own, built_in) = (&complex.facets[facet], numbering.built_in[facet]);
        let highest =
            if gluing.charts().is_some() { description.facets[facet] } else { description.highest(complex, facet) };
        let Some(highest) = highest.filter(|&order| Some(order) > built_in) else { return Vec::new() };
        if !own.is_interface() {
            return self.involved(facet).into_iter().map(|number| (vec![(number, Integer::one())], None)).collect();
        }
        let orders = built_in.map_or(0, |known| known + 1)..=highest;
        let derive = || gluing.operators(facet, orders.clone(), kind);
        let has_all = |all: &&Vec<Operator>| orders.clone().all(|order| all.iter().any(|each| each.order() == order));
        let operators = known.map(|known| known.0[facet].get_or_init(derive)).filter(has_all);
        let operators = operators.map_or_else(|| Cow::Owned(derive()), Cow::Borrowed);
        let rows_of = |operator: &Operator| match operator {
            Operator::OnEdge(jump) => self.along_edge(facet, jump, highest),
            Operator::OnFace { order, operator } => {
                let at_corners = description.multiplicities(complex, facet, *order);
                let rows = operator
                    .rows(description.degree, at_corners.as_deref(), |l, index| numbering.at(own.sides[l], index));
                rows.into_iter().map(|row| (row, None)).collect()
            }
        };
        operators.iter().filter(|operator| orders.contains(&operator.order())).flat_map(rows_of).collect()
    }

    fn along_edge(&self, edge: usize, jump: &Jump, order: usize) -> Vec<Row> {
        // With three or more slopes at a vertex, its dependencies end at this order (Schumaker, 1979).
        let deepest = |vertex: usize| self.description.vertices[vertex].unwrap_or(0).max(order + order.div_ceil(2));
        let rows = self.numbering.rows(edge, jump);
        let last = rows.len().saturating_sub(1);
        let with_vertex = |(k, row): (usize, Sparse)| {
            let vertex = self.complex.facets[edge].vertices[usize::from(2 * k > last)];
            (row, (jump.order + k.min(last - k) <= deepest(vertex)).then_some(vertex))
        };
        rows.into_iter().enumerate().map(with_vertex).collect()
    }

    /// Compares the jets across enough edges to join all corners at a vertex, and returns each row with its edge.
    ///
    /// Pieces that are C^r across a curve differ by a multiple of its equation to the power r + 1. If x crosses the
    /// curve, that multiple is zero to an order as soon as its terms with more than r factors x are.
    fn at_vertex(&self, mesh: &Mesh, vertex: usize, order: usize, known: &mut Forms) -> Vec<(usize, Sparse)> {
        let (facets, across) = (&self.complex.facets, |edge: usize| self.description.facets[edge]);
        let mut edges = self.complex.vertices[vertex].facets.clone();
        edges.retain(|&edge| facets[edge].is_interface());
        edges.sort_by_key(|&edge| std::cmp::Reverse(across(edge)));
        // An element that meets itself has the vertex at several of its points.
        let (mut corners, mut joined) = (Vec::new(), Partition::new(2 * edges.len()));
        let mut joining = Vec::new();
        for edge in edges {
            let both = [0, 1].map(|l| {
                let at = mesh.parameters_of_end(edge, l, usize::from(facets[edge].vertices[1] == vertex));
                let corner = (facets[edge].sides[l].element, at);
                corners.iter().position(|other| *other == corner).unwrap_or_else(|| {
                    corners.push(corner);
                    corners.len() - 1
                })
            });
            let [a, b] = both.map(|corner| joined.root(corner));
            joined.join(a, b);
            joining.extend((a != b && across(edge) < Some(order)).then_some((edge, both)));
        }
        let mut jets_in = |chart: [usize; 2]| {
            let jet = |corner: usize| {
                let (element, at) = &corners[corner];
                Some((corner, PointJet::new(&mesh.nets()[*element], chart, at, self.description.degree, order, known)?))
            };
            let needed = sorted_set(joining.iter().flat_map(|found| found.1));
            Some((chart, needed.into_iter().map(jet).collect::<Option<HashMap<_, _>>>()?))
        };
        let ([_, y], jets) =
            [[0, 1], [1, 2], [2, 0]].into_iter().find_map(&mut jets_in).expect("the elements have one tangent plane");
        let (jets, corners) = (&jets, &corners);
        let rows_of = |&(edge, [first, second]): &(usize, [usize; 2])| {
            let x_crosses = !mesh.direction(edge, vertex).0[y].is_zero();
            let is_open = move |&(a, b): &(usize, usize)| Some(if x_crosses { a } else { b }) > across(edge);
            Shape::Triangle.indices(order).filter(is_open).map(move |index| {
                let own = self.numbering.form(corners[first].0, jets[&first].coefficient(index));
                let negated = jets[&second].coefficient(index).map(|(position, x)| (position, -x));
                let other = self.numbering.form(corners[second].0, negated);
                (edge, sparse::primitive(&sparse::collect(own.into_iter().chain(other))))
            })
        };
        joining.iter().flat_map(rows_of).collect()
    }
}

//! The one path from the description of a space to linear conditions on its unknowns.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::Numbering;
use super::local::{Search, Table};
use super::point_jet::{Forms, PointJet};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Partition, Ring, Shape};
use crate::geometry::{Description, Mesh};
use crate::interface::{Jump, Rows, smoothness_conditions};
use crate::progress::Progress;

/// The conditions of a space that its unknowns do not meet by themselves.
pub(super) struct Conditions<'a> {
    pub mesh: &'a Mesh,
    pub description: &'a Description,
    pub numbering: &'a Numbering,
}

/// The conditions at each edge, which do not depend on the degree. Spaces of several degrees on one mesh share them.
pub(crate) struct Jumps(Vec<OnceLock<Vec<Jump>>>);

impl Jumps {
    pub fn new(mesh: &Mesh) -> Self {
        Self(vec![OnceLock::new(); mesh.edges.len()])
    }
}

/// A condition, and the vertex if it is about low derivatives there alone.
type Row = (Sparse, Option<usize>);

impl Conditions<'_> {
    /// For every edge, its own rows and some of those of its ends.
    pub fn blocks(&self, rows: Rows, progress: &dyn Progress) -> Vec<Vec<Sparse>> {
        self.rows(rows, None, progress).into_iter().map(|rows| rows.into_iter().map(|row| row.0).collect()).collect()
    }

    /// The number of independent conditions.
    pub fn rank(&self, known: Option<&Jumps>, progress: &dyn Progress) -> usize {
        let (mut blocks, mut at_vertices) = (Vec::new(), vec![Vec::new(); self.mesh.vertices.len()]);
        for (edge, rows) in self.rows(Rows::Fewest, known, progress).into_iter().enumerate() {
            let near = rows.iter().enumerate().filter_map(|(place, row)| Some((row.1?, place)));
            near.for_each(|(vertex, place)| at_vertices[vertex].push((edge, place)));
            blocks.push(rows.into_iter().map(|row| row.0).collect());
        }
        let stars = self.mesh.vertices.iter().map(|vertex| vertex.edges.clone()).collect();
        sparse::rank_with_groups(blocks, &at_vertices, &[stars], progress)
    }

    /// The same modulo a prime, which is no more.
    pub fn rank_at_least(&self, progress: &dyn Progress) -> usize {
        sparse::rank_at_least(&self.blocks(Rows::Fewest, progress).into_iter().flatten().collect::<Vec<_>>())
    }

    fn rows(&self, kind: Rows, known: Option<&Jumps>, progress: &dyn Progress) -> Vec<Vec<Row>> {
        progress.begin("writing the conditions", self.mesh.edges.len());
        let of_edge = |edge: usize| {
            progress.advance(1);
            self.at_edge(edge, kind, known)
        };
        let mut blocks: Vec<Vec<Row>> = (0..self.mesh.edges.len()).into_par_iter().map(of_edge).collect();
        let ruled =
            self.description.vertices.par_iter().enumerate().filter_map(|(vertex, order)| Some((vertex, (*order)?)));
        let of_vertex = |forms: &mut Forms, (vertex, order)| (vertex, self.at_vertex(vertex, order, forms));
        for (vertex, rows) in ruled.map_init(Forms::default, of_vertex).collect::<Vec<_>>() {
            rows.into_iter().for_each(|(edge, row)| blocks[edge].push((row, Some(vertex))));
        }
        blocks.iter_mut().for_each(|rows| rows.retain(|row| !row.0.is_empty()));
        blocks
    }

    pub fn search<'a>(&'a self, progress: &'a dyn Progress) -> Search<'a, Numbering> {
        let columns = sparse::columns(self.blocks(Rows::All, progress), self.numbering.count);
        Search { table: Table::new(self.numbering), columns, near: self.involved(), progress }
    }

    /// For every edge, the unknowns that it involves, even where their factors happen to be zero. They are sorted.
    pub fn involved(&self) -> Vec<Vec<usize>> {
        (0..self.mesh.edges.len()).map(|edge| self.involved_at(edge)).collect()
    }

    fn involved_at(&self, edge: usize) -> Vec<usize> {
        let indices = self.description.involved(self.mesh, edge, self.numbering.built_in[edge]);
        super::sorted_set(indices.into_iter().map(|(side, index)| self.numbering.at(side, index)))
    }

    fn at_edge(&self, edge: usize, kind: Rows, known: Option<&Jumps>) -> Vec<Row> {
        let built_in = self.numbering.built_in[edge];
        let Some(order) = self.description.edges[edge].filter(|&order| Some(order) > built_in) else {
            return Vec::new();
        };
        if !self.mesh.edges[edge].is_interface() {
            return self.involved_at(edge).into_iter().map(|number| (vec![(number, Integer::one())], None)).collect();
        }
        let orders = built_in.map_or(0, |known| known + 1)..=order;
        let derive = || smoothness_conditions(&self.mesh.pair(edge).with_integers(), orders.clone(), kind);
        let has_all = |jumps: &&Vec<Jump>| orders.clone().all(|order| jumps.iter().any(|jump| jump.order == order));
        let jumps = known.map(|known| known.0[edge].get_or_init(derive)).filter(has_all);
        let jumps = jumps.map_or_else(|| Cow::Owned(derive()), Cow::Borrowed);
        // With three or more slopes at a vertex, its dependencies end at this order (Schumaker, 1979).
        let deepest = |vertex: usize| self.description.vertices[vertex].unwrap_or(0).max(order + order.div_ceil(2));
        let rows_of = |jump: &Jump| {
            let (rows, lowest) = (self.numbering.rows(self.mesh, edge, jump), jump.order);
            let last = rows.len().saturating_sub(1);
            rows.into_iter().enumerate().map(move |(k, row)| {
                let vertex = self.mesh.edges[edge].vertices[usize::from(2 * k > last)];
                (row, (lowest + k.min(last - k) <= deepest(vertex)).then_some(vertex))
            })
        };
        jumps.iter().filter(|jump| orders.contains(&jump.order)).flat_map(rows_of).collect()
    }

    /// Compares the jets across enough edges to join all elements at a vertex, and returns each row with its edge.
    ///
    /// Pieces that are C^r across a curve differ by a multiple of its equation to the power r + 1. If x crosses the
    /// curve, that multiple is zero to an order as soon as its terms with more than r factors x are.
    fn at_vertex(&self, vertex: usize, order: usize, known: &mut Forms) -> Vec<(usize, Sparse)> {
        let (mesh, across) = (self.mesh, |edge: usize| self.description.edges[edge]);
        let mut edges: Vec<usize> =
            mesh.vertices[vertex].edges.iter().copied().filter(|&edge| mesh.edges[edge].is_interface()).collect();
        edges.sort_by_key(|&edge| std::cmp::Reverse(across(edge)));
        let elements =
            super::sorted_set(edges.iter().flat_map(|&edge| &mesh.edges[edge].sides).map(|side| side.element));
        let mut joined = Partition::new(elements.len());
        edges.retain(|&edge| {
            let [a, b] =
                [0, 1].map(|l| joined.root(elements.partition_point(|&k| k < mesh.edges[edge].sides[l].element)));
            joined.join(a, b);
            a != b && across(edge) < Some(order)
        });
        let mut jets_in = |chart: [usize; 2]| {
            let mut jets = HashMap::new();
            for (edge, l) in edges.iter().flat_map(|&edge| [(edge, 0), (edge, 1)]) {
                let (element, end) =
                    (mesh.edges[edge].sides[l].element, usize::from(mesh.edges[edge].vertices[1] == vertex));
                if let std::collections::hash_map::Entry::Vacant(slot) = jets.entry(element) {
                    let at = mesh.parameters_of_end(edge, l, end);
                    slot.insert(PointJet::new(
                        &mesh.nets()[element],
                        chart,
                        &at,
                        self.description.degree,
                        order,
                        known,
                    )?);
                }
            }
            Some((chart, jets))
        };
        let ([_, y], jets) =
            [[0, 1], [1, 2], [2, 0]].into_iter().find_map(&mut jets_in).expect("the elements have one tangent plane");
        let rows_of = |&edge: &usize| {
            let x_crosses = !mesh.direction(edge, vertex).0[y].is_zero();
            let is_open = move |&(a, b): &(usize, usize)| Some(if x_crosses { a } else { b }) > across(edge);
            let ([first, second], jets) = ([0, 1].map(|l| mesh.edges[edge].sides[l].element), &jets);
            Shape::Triangle.indices(order).filter(is_open).map(move |index| {
                let own = self.numbering.form(first, jets[&first].coefficient(index));
                let other =
                    self.numbering.form(second, jets[&second].coefficient(index).map(|(position, x)| (position, -x)));
                (edge, sparse::primitive(&sparse::collect(own.into_iter().chain(other))))
            })
        };
        edges.iter().flat_map(rows_of).collect()
    }
}

//! The C^0 space: one number for the Bernstein coefficients that elements share at a vertex or along an edge.

use crate::algebra::Patch;
use crate::geometry::{Mesh, Side};

pub(crate) struct Numbering {
    pub count: usize,
    pub numbers: Vec<Patch<usize>>,
}

impl Numbering {
    /// Vertices come first, then the inner coefficients of each edge, then those of each element.
    pub fn new(mesh: &Mesh, degree: usize) -> Self {
        const UNSET: usize = usize::MAX;
        let mut numbers: Vec<Patch<usize>> =
            mesh.nets().iter().map(|net| Patch::from_fn(net.shape(), degree, |_, _| UNSET)).collect();
        let mut count = mesh.vertices.len();
        for edge in &mesh.edges {
            let along = || std::iter::once(edge.vertices[0]).chain(count..count + degree - 1).chain([edge.vertices[1]]);
            for side in &edge.sides {
                let shape = mesh.shape(side.element);
                along()
                    .enumerate()
                    .for_each(|(j, number)| numbers[side.element][side.turn.original(shape, degree, (0, j))] = number);
            }
            count += degree - 1;
        }
        for patch in &mut numbers {
            for index in patch.shape().indices(degree) {
                if patch[index] == UNSET {
                    patch[index] = count;
                    count += 1;
                }
            }
        }
        Self { count, numbers }
    }

    /// The number of the coefficient with this index in the turned element.
    pub fn at(&self, side: Side, index: (usize, usize)) -> usize {
        let patch = &self.numbers[side.element];
        patch[side.turn.original(patch.shape(), patch.degree(), index)]
    }

    /// The numbers in the rows up to `depth` next to these sides, sorted.
    pub fn near(&self, sides: &[Side], depth: usize) -> Vec<usize> {
        let rows = |&side: &Side| {
            let patch = &self.numbers[side.element];
            patch
                .shape()
                .indices(patch.degree())
                .take_while(move |&(i, _)| i <= depth)
                .map(move |index| self.at(side, index))
        };
        sorted_set(sides.iter().flat_map(rows))
    }

    /// For each number, the elements and positions that have it.
    pub fn places(&self) -> Vec<Vec<(usize, usize)>> {
        let mut places = vec![Vec::new(); self.count];
        for (element, patch) in self.numbers.iter().enumerate() {
            patch.values().iter().enumerate().for_each(|(position, &number)| places[number].push((element, position)));
        }
        places
    }
}

pub(crate) fn sorted_set(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut set: Vec<usize> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

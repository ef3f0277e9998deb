//! The unknowns of a space: B-spline coefficients on a patch and Bernstein coefficients elsewhere, with one number for
//! those that continuity makes equal.

use super::tensor::{Tensor, cells};
use super::{Coefficients, Piece};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Partition, Rational, Ring};
use crate::bernstein::{Shape, Triple, Turn};
use crate::complex::{Complex, EdgeColumns, Place, Side};
use crate::interface::Jump;
use crate::smoothness::{Description, Order};

pub(crate) struct Numbering<'a> {
    pub complex: &'a Complex,
    pub degree: usize,
    pub count: usize,
    /// For each element, the unknown of each function that lives on it.
    numbers: Vec<Vec<usize>>,
    /// For each facet, the order up to which any values of the unknowns are smooth across it.
    pub built_in: Vec<Order>,
    /// Whether each unknown belongs to more than one element or patch.
    pub is_shared: Vec<bool>,
    tensors: Vec<Tensor>,
    cells: Vec<Option<(usize, [usize; 2])>>,
}

impl<'a> Numbering<'a> {
    /// `is_shared` tells whether continuity across an interface means equal Bernstein coefficients.
    pub fn new(complex: &'a Complex, description: &Description, is_shared: impl Fn(usize) -> bool) -> Self {
        let (degree, patches) = (description.degree, complex.spline_patches());
        let cells = cells(patches, complex.cells.len());
        let tensors: Vec<Tensor> = patches.iter().map(|grid| Tensor::new(complex, grid, description)).collect();
        let mut total = 0;
        let mut reserve = |size: usize| {
            total += size;
            total - size
        };
        let starts: Vec<usize> = tensors
            .iter()
            .map(|tensor| reserve(tensor.knots.iter().map(|knots| knots.dimension()).product()))
            .collect();
        let mut own_numbers = |element: usize| {
            let reference = complex.reference(element);
            let Some((patch, cell)) = cells[element] else {
                let start = reserve(reference.size(degree));
                return (start..start + reference.size(degree)).collect();
            };
            let ([a, b], width) = (tensors[patch].first(cell), tensors[patch].knots[1].dimension());
            Shape::Quad.indices(degree).map(|(i, j)| starts[patch] + (a + i) * width + b + j).collect()
        };
        let numbers = (0..complex.cells.len()).map(&mut own_numbers).collect();
        let built_in = description.orders_of_patches(complex);
        let mut all = Self { complex, degree, count: total, numbers, built_in, is_shared: Vec::new(), tensors, cells };
        let mut classes = Partition::new(total);
        for facet in complex.interfaces() {
            let [a, b] = [0, 1].map(|l| complex.facets[facet].sides[l]);
            let is_open = all.built_in[facet].is_none() && description.facets[facet].is_some();
            if is_open && all.along(a) == all.along(b) && is_shared(facet) {
                let on_facet = complex.reference(a.element).indices_beside(degree, 0);
                on_facet.for_each(|index| classes.join(all.at(a, index), all.at(b, index)));
                all.built_in[facet] = Some(0);
            }
        }
        all.renumber(&classes.into_roots());
        all
    }

    /// The order decides which basis elimination finds. On a mesh the vertices come first, then the inner coefficients
    /// of each edge, then those of each element. In a volume the unknowns come as the cells first meet them.
    fn renumber(&mut self, roots: &[usize]) {
        const UNSET: usize = usize::MAX;
        let (complex, degree) = (self.complex, self.degree);
        let at_corner = |&(element, corner): &(usize, usize)| {
            let reference = complex.reference(element);
            self.number((element, reference.position(degree, reference.corners()[corner].map(|c| c * degree))))
        };
        let at_vertices = complex.vertices.iter().flat_map(|vertex| &vertex.corners).map(at_corner);
        let sides = complex.facets.iter().flat_map(|edge| &edge.sides);
        let on_edges =
            sides.flat_map(|&side| (1..degree).map(move |j| (side, j))).map(|(side, j)| self.at(side, [0, j, 0]));
        let first = at_vertices.chain(on_edges).take_while(|_| complex.dimension() == 2);
        let (mut new, mut count) = (vec![UNSET; roots.len()], 0);
        for old in first.chain(self.numbers.iter().flatten().copied()) {
            if new[roots[old]] == UNSET {
                (new[roots[old]], count) = (count, count + 1);
            }
        }
        self.numbers.iter_mut().flatten().for_each(|old| *old = new[roots[*old]]);
        (self.count, self.is_shared) = (count, vec![false; count]);
        (0..roots.len()).filter(|&old| roots[old] != old).for_each(|old| self.is_shared[new[roots[old]]] = true);
    }

    /// The Bernstein coefficients of the B-splines along a side, in its direction; `None` if they are the Bernstein
    /// polynomials.
    fn along(&self, side: Side) -> Option<Vec<Vec<Rational>>> {
        let (patch, cell) = self.cells[side.element]?;
        let number = side.turn.number(Shape::Quad);
        let axis = 1 - number % 2;
        let mut rows = self.tensors[patch].extractions[axis][cell[axis]].1.clone();
        if side.turn != Turn::sides(Shape::Quad)[number] {
            rows.reverse();
            rows.iter_mut().for_each(|row| row.reverse());
        }
        rows.iter().enumerate().any(|(k, row)| row[k] != Rational::one()).then_some(rows)
    }

    pub fn number(&self, (element, position): Place) -> usize {
        self.numbers[element][position]
    }

    /// The unknown with this index in the turned element.
    pub fn at(&self, side: Side, index: Triple) -> usize {
        self.number(self.complex.place(side, self.degree, index))
    }

    /// The rows of a condition on the two sides of an edge, each up to a factor.
    pub fn rows(&self, edge: usize, Jump { operator, implied, .. }: &Jump) -> Vec<Sparse> {
        let (complex, degree, columns) = (self.complex, self.degree, EdgeColumns { degree: self.degree });
        let sides = [0, 1].map(|l| complex.facets[edge].sides[l]);
        let references = sides.map(|side| complex.reference(side.element));
        let (shapes, frames) =
            (references.map(|reference| reference.shape()), [0, 1].map(|l| sides[l].turn.frame(references[l])));
        let place = |l: usize, (i, j)| {
            (sides[l].element, references[l].position(degree, frames[l].original(degree, [i, j, 0])))
        };
        if sides.iter().all(|side| self.cells[side.element].is_none()) && complex.facets[edge].parts.is_empty() {
            return operator.rows(shapes, degree, *implied, |l, index| self.number(place(l, index)));
        }
        let in_unknowns = |row: Sparse| {
            sparse::primitive(&sparse::collect(row.into_iter().flat_map(|(column, value)| {
                let ((l, index), value) = (columns.coefficient(column), Rational::from_integer(value));
                self.coefficient(place(l, index)).into_iter().map(move |(number, share)| (number, share * &value))
            })))
        };
        let rows = operator.rows(shapes, degree, *implied, |l, index| columns.number(l, index));
        complex.on_whole_sides(edge, columns, rows).into_iter().map(in_unknowns).collect()
    }

    /// A form in the Bernstein coefficients of an element, by their position, as terms in the unknowns.
    pub fn form(&self, element: usize, terms: impl Iterator<Item = (usize, Rational)>) -> Vec<(usize, Rational)> {
        if self.cells[element].is_none() {
            return terms.map(|(position, factor)| (self.numbers[element][position], factor)).collect();
        }
        let spread = |(position, factor): (usize, Rational)| {
            self.coefficient((element, position)).into_iter().map(move |(number, share)| (number, share * &factor))
        };
        sparse::collect(terms).into_iter().flat_map(spread).collect()
    }

    /// A Bernstein coefficient as a combination of unknowns.
    pub fn coefficient(&self, place @ (element, position): Place) -> Vec<(usize, Rational)> {
        let Some((patch, cell)) = self.cells[element] else { return vec![(self.number(place), Rational::one())] };
        let [in_u, in_v] = [0, 1].map(|axis| &self.tensors[patch].extractions[axis][cell[axis]].1);
        let (i, j) = (position / (self.degree + 1), position % (self.degree + 1));
        let all = Shape::Quad.indices(self.degree).zip(&self.numbers[element]);
        let alive = all.filter(|&((a, b), _)| !in_u[a][i].is_zero() && !in_v[b][j].is_zero());
        alive.map(|((a, b), &number)| (number, &in_u[a][i] * &in_v[b][j])).collect()
    }

    /// For each unknown, the elements and the positions among their functions that have it.
    pub fn places(&self) -> Vec<Vec<Place>> {
        let mut places = vec![Vec::new(); self.count];
        for (element, numbers) in self.numbers.iter().enumerate() {
            numbers.iter().enumerate().for_each(|(position, &number)| places[number].push((element, position)));
        }
        places
    }

    /// The name of the function at a position of an element.
    pub fn label(&self, place @ (element, _): Place) -> String {
        let index = self.complex.index_at(place, self.degree);
        match self.cells[element] {
            None => format!("b({}), element {element}", written_index(&index)),
            Some((patch, cell)) => {
                let [a, b] = self.tensors[patch].first(cell);
                format!("B({},{}), patch {patch}", a + index[0], b + index[1])
            }
        }
    }

    /// The piece that has these coefficients of the functions that live on an element.
    pub(super) fn piece(&self, element: usize, coefficients: Coefficients) -> Piece {
        let on_patch = self.cells[element].and_then(|(patch, cell)| {
            let local = coefficients.to_patch(Shape::Quad, self.degree);
            Piece::new(element, self.tensors[patch].to_bernstein(cell, &local).values())
        });
        on_patch.unwrap_or_else(|| Piece { element, coefficients: coefficients.into() })
    }
}

/// As in `2,0`.
pub(super) fn written_index(index: &[usize]) -> String {
    index.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}

pub(crate) fn sorted_set(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut set: Vec<usize> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

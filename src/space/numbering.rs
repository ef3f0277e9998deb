//! The unknowns of a space: B-spline coefficients on a patch and Bernstein coefficients elsewhere, with one number for
//! those that continuity makes equal.

use super::local::Unknowns;
use super::tensor::{Tensor, cells};
use super::{Coefficients, Piece};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Partition, Patch, Rational, Ring, Shape};
use crate::geometry::{Description, EdgeColumns, Mesh, Order, Side, Turn};
use crate::interface::Jump;

pub(crate) struct Numbering {
    pub count: usize,
    /// For each element, the unknown of each function that lives on it.
    numbers: Vec<Patch<usize>>,
    /// For each edge, the order up to which any values of the unknowns are smooth across it.
    pub built_in: Vec<Order>,
    /// Whether each unknown belongs to more than one element or patch.
    pub is_shared: Vec<bool>,
    tensors: Vec<Tensor>,
    cells: Vec<Option<(usize, [usize; 2])>>,
}

impl Numbering {
    /// Vertices come first, then the inner coefficients of each edge, then those of each element.
    pub fn new(mesh: &Mesh, description: &Description) -> Self {
        let (degree, cells) = (description.degree, cells(&mesh.grids, mesh.nets().len()));
        let tensors: Vec<Tensor> = mesh.grids.iter().map(|grid| Tensor::new(mesh, grid, description)).collect();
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
            let shape = mesh.shape(element);
            let Some((patch, cell)) = cells[element] else {
                let start = reserve(shape.size(degree));
                return Patch::new(shape, degree, (start..start + shape.size(degree)).collect());
            };
            let ([a, b], width) = (tensors[patch].first(cell), tensors[patch].knots[1].dimension());
            Patch::from_fn(shape, degree, |i, j| starts[patch] + (a + i) * width + b + j)
        };
        let numbers = (0..mesh.nets().len()).map(&mut own_numbers).collect();
        let built_in = description.orders_of_patches(mesh);
        let mut all = Self { count: total, numbers, built_in, is_shared: Vec::new(), tensors, cells };
        let mut classes = Partition::new(total);
        for edge in mesh.interfaces() {
            let [a, b] = [0, 1].map(|l| mesh.edges[edge].sides[l]);
            let is_open = all.built_in[edge].is_none() && description.edges[edge].is_some();
            if is_open && all.along(a) == all.along(b) && mesh.shares_coefficients(edge) {
                (0..=degree).for_each(|j| classes.join(all.at(a, (0, j)), all.at(b, (0, j))));
                all.built_in[edge] = Some(0);
            }
        }
        all.renumber(mesh, &classes.into_roots(), degree);
        all
    }

    fn renumber(&mut self, mesh: &Mesh, roots: &[usize], degree: usize) {
        const UNSET: usize = usize::MAX;
        let at_vertices =
            mesh.vertices.iter().flat_map(|vertex| &vertex.corners).map(|&(k, corner)| *self.numbers[k].corner(corner));
        let sides = mesh.edges.iter().flat_map(|edge| &edge.sides);
        let on_edges =
            sides.flat_map(|&side| (1..degree).map(move |j| (side, j))).map(|(side, j)| self.at(side, (0, j)));
        let (mut new, mut count) = (vec![UNSET; roots.len()], 0);
        for old in at_vertices.chain(on_edges).chain(self.numbers.iter().flat_map(Patch::values).copied()) {
            if new[roots[old]] == UNSET {
                (new[roots[old]], count) = (count, count + 1);
            }
        }
        self.numbers.iter_mut().for_each(|patch| *patch = patch.map(|&old| new[roots[old]]));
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

    /// The unknown with this index in the turned element.
    pub fn at(&self, side: Side, index: (usize, usize)) -> usize {
        let patch = &self.numbers[side.element];
        patch[side.turn.original(patch.shape(), patch.degree(), index)]
    }

    /// The rows of a condition on the pair of an interface, each up to a factor.
    pub fn rows(&self, mesh: &Mesh, edge: usize, Jump { operator, implied, .. }: &Jump) -> Vec<Sparse> {
        let sides = [0, 1].map(|l| mesh.edges[edge].sides[l]);
        let (shapes, columns) =
            (sides.map(|side| mesh.shape(side.element)), EdgeColumns { degree: self.numbers[0].degree() });
        if sides.iter().all(|side| self.cells[side.element].is_none()) && mesh.edges[edge].parts.is_empty() {
            return operator.rows(shapes, columns.degree, *implied, |l, index| self.at(sides[l], index));
        }
        let in_unknowns = |row: Sparse| {
            sparse::primitive(&sparse::collect(row.into_iter().flat_map(|(column, value)| {
                let ((l, index), value) = (columns.coefficient(column), Rational::from_integer(value));
                let shares =
                    self.coefficient(sides[l].element, sides[l].turn.original(shapes[l], columns.degree, index));
                shares.into_iter().map(move |(number, share)| (number, share * &value))
            })))
        };
        let rows = operator.rows(shapes, columns.degree, *implied, |l, index| columns.number(l, index));
        mesh.on_whole_sides(edge, columns, rows).into_iter().map(in_unknowns).collect()
    }

    /// A form in the Bernstein coefficients of an element, by their position, as terms in the unknowns.
    pub fn form(&self, element: usize, terms: impl Iterator<Item = (usize, Rational)>) -> Vec<(usize, Rational)> {
        let numbers = &self.numbers[element];
        if self.cells[element].is_none() {
            return terms.map(|(position, factor)| (numbers.values()[position], factor)).collect();
        }
        let width = numbers.degree() + 1;
        let spread = |(position, factor): (usize, Rational)| {
            self.coefficient(element, (position / width, position % width))
                .into_iter()
                .map(move |(number, share)| (number, share * &factor))
        };
        sparse::collect(terms).into_iter().flat_map(spread).collect()
    }

    /// A Bernstein coefficient as a combination of unknowns.
    fn coefficient(&self, element: usize, (i, j): (usize, usize)) -> Vec<(usize, Rational)> {
        let numbers = &self.numbers[element];
        let Some((patch, cell)) = self.cells[element] else { return vec![(numbers[(i, j)], Rational::one())] };
        let [in_u, in_v] = [0, 1].map(|axis| &self.tensors[patch].extractions[axis][cell[axis]].1);
        let alive =
            numbers.shape().indices(numbers.degree()).filter(|&(a, b)| !in_u[a][i].is_zero() && !in_v[b][j].is_zero());
        alive.map(|(a, b)| (numbers[(a, b)], &in_u[a][i] * &in_v[b][j])).collect()
    }
}

impl Unknowns for Numbering {
    fn is_shared(&self, number: usize) -> bool {
        self.is_shared[number]
    }

    fn places(&self) -> Vec<Vec<(usize, usize)>> {
        let mut places = vec![Vec::new(); self.count];
        for (element, patch) in self.numbers.iter().enumerate() {
            patch.values().iter().enumerate().for_each(|(position, &number)| places[number].push((element, position)));
        }
        places
    }

    fn label(&self, (element, position): (usize, usize)) -> String {
        let numbers = &self.numbers[element];
        let (i, j) = numbers.shape().indices(numbers.degree()).nth(position).unwrap_or_default();
        match self.cells[element] {
            None => format!("b({i},{j}), element {element}"),
            Some((patch, cell)) => {
                let [a, b] = self.tensors[patch].first(cell);
                format!("B({},{}), patch {patch}", a + i, b + j)
            }
        }
    }

    fn piece(&self, element: usize, coefficients: Coefficients) -> Piece {
        let numbers = &self.numbers[element];
        let on_patch = self.cells[element].and_then(|(patch, cell)| {
            let local = coefficients.to_patch(numbers.shape(), numbers.degree());
            Piece::new(element, self.tensors[patch].to_bernstein(cell, &local).values())
        });
        on_patch.unwrap_or_else(|| Piece { element, coefficients: coefficients.into() })
    }
}

pub(crate) fn sorted_set(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut set: Vec<usize> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

//! The conditions at one facet, taken at single points of it.
//!
//! A straight line in the parameters of the first cell crosses the facet at such a point. Its image is followed into
//! the second cell as a power series in the line's parameter s, and both pieces of a function must have the same
//! series along it. That needs no coordinates of its own, so it serves the plane, surfaces and volumes alike.

use super::contact::{Contact, Neighbour};
use super::number::Number;
use crate::algebra::{Polynomial, Ring, binomial, count, dot};
use crate::bernstein::Reference;
use crate::space::sorted_set;
use crate::workers::checkpoint;

/// A power series in s, up to some order.
type Series<N> = Polynomial<N>;

/// The points have this denominator, so that every kind of number holds them exactly.
const GRID: i64 = 1 << 24;

/// The conditions of a facet as a dense matrix.
pub(super) struct Collocated<N> {
    /// The unknown of each column.
    pub unknowns: Vec<usize>,
    /// For each column, the fewest rows of Bernstein coefficients between its function and the facet.
    pub depths: Vec<usize>,
    pub rows: Vec<Vec<N>>,
    /// On a surface, how far the second cell leaves each line's image at each order.
    pub misses: Vec<Miss<N>>,
}

pub(super) struct Miss<N> {
    pub vector: Vec<N>,
    /// The velocity of that image, as a measure of length.
    pub velocity: Vec<N>,
}

/// A line through a point of the facet, and the orders that are compared along it.
struct Line {
    /// v and w, times [`GRID`].
    point: [i64; 2],
    /// How fast v and w change with u, times [`GRID`].
    slopes: [i64; 2],
    orders: std::ops::Range<usize>,
}

/// The Bernstein polynomials along a curve that starts on the facet u = 0, as far as they are not zero to this order.
fn bernstein<N: Number>(reference: Reference, degree: usize, at: &[Series<N>; 3], order: usize) -> Vec<Series<N>> {
    let powers = |x: &Series<N>, highest: usize| {
        let next = |power: &Series<N>| Some(power.times_truncated(x, order));
        std::iter::successors(Some(Series::one()), next).take(highest + 1).collect::<Vec<_>>()
    };
    let axes = &at[..reference.dimension()];
    let own: Vec<_> = axes.iter().map(|x| powers(x, degree)).collect();
    let rests: Vec<_> = match reference.is_simplex() {
        true => vec![powers(&axes.iter().fold(Series::one(), |rest, x| rest - x), degree)],
        false => axes.iter().map(|x| powers(&(Series::one() - x), degree)).collect(),
    };
    let value = |index: [usize; 3]| {
        let (mut product, mut left) = (Series::one(), degree);
        for (axis, &power) in index.iter().enumerate().take(reference.dimension()) {
            product = product.times_truncated(&own[axis][power], order).into_scaled(&binomial(left, power));
            match reference.is_simplex() {
                true => left -= power,
                false => product = product.times_truncated(&rests[axis][degree - power], order),
            }
        }
        if reference.is_simplex() { product.times_truncated(&rests[0][left], order) } else { product }
    };
    reference.indices(degree).take_while(|index| index[0] <= order).map(value).collect()
}

fn reciprocal<N: Number>(series: &Series<N>, order: usize) -> Series<N> {
    let mut terms = vec![series.coefficient(0).reciprocal()];
    for _ in 0..order {
        let known = dot(series.coefficients().iter().skip(1), terms.iter().rev());
        terms.push(known.times(&terms[0]).negated());
    }
    Series::new(terms)
}

/// The map of one cell.
struct Map<N> {
    reference: Reference,
    degree: usize,
    coordinates: Vec<Vec<N>>,
    weights: Option<Vec<N>>,
    /// Where the shared part of its side begins, and its length.
    part: [N; 2],
}

/// A curve in a cell: its image, and the reciprocal of the weight function along it.
struct Path<N> {
    image: Vec<Series<N>>,
    over_weight: Option<Series<N>>,
}

impl<N: Number> Map<N> {
    /// Moved so that a corner of the first cell is the origin, or far from it the digits of the shape would be lost.
    fn both(cells: &[Neighbour; 2]) -> [Self; 2] {
        let convert = |values: &Vec<_>| values.iter().copied().map(N::of).collect::<Vec<N>>();
        let mut maps = cells.each_ref().map(|cell| Self {
            reference: cell.reference,
            degree: cell.stored_degree,
            coordinates: cell.coordinates.iter().map(convert).collect(),
            weights: cell.weights.as_ref().map(convert),
            part: cell.part.map_or([N::zero(), N::one()], |[start, end]| [N::exact(start), N::exact(&(end - start))]),
        });
        let over_weight = maps[0].weights.as_ref().map_or(N::one(), |weights| weights[0].reciprocal());
        let origin: Vec<N> = maps[0].coordinates.iter().map(|values| values[0].times(&over_weight)).collect();
        for Self { coordinates, weights, .. } in &mut maps {
            for (values, shift) in coordinates.iter_mut().zip(&origin) {
                for (k, value) in values.iter_mut().enumerate() {
                    value.decrease(&weights.as_ref().map_or(*shift, |weights| weights[k].times(shift)));
                }
            }
        }
        maps
    }

    fn follow(&self, curve: &[Series<N>; 3], order: usize) -> Path<N> {
        let basis = bernstein(self.reference, self.degree, curve, order);
        let combined = |values: &Vec<N>| Series::combination(values.iter().zip(&basis));
        let over_weight = self.weights.as_ref().map(|weights| reciprocal(&combined(weights), order));
        let coordinate = |values| over_weight.iter().fold(combined(values), |x, by| x.times_truncated(by, order));
        Path { image: self.coordinates.iter().map(coordinate).collect(), over_weight }
    }

    /// The parameters of a point of the facet.
    fn start(&self, [v, w]: [N; 2]) -> [Series<N>; 3] {
        [N::zero(), self.part[0].plus(&self.part[1].times(&v)), w].map(Series::constant)
    }

    /// The derivative by each parameter at a point.
    fn tangents(&self, at: &[Series<N>; 3]) -> Vec<Vec<N>> {
        let along = |axis: usize| {
            let mut line = at.clone();
            line[axis].increase(&Series::monomial(1));
            self.follow(&line, 1).image.iter().map(|x| x.coefficient(1)).collect()
        };
        (0..self.reference.dimension()).map(along).collect()
    }
}

fn cross<N: Number>(a: &[N], b: &[N]) -> Vec<N> {
    [(1, 2), (2, 0), (0, 1)].iter().map(|&(p, q)| a[p].times(&b[q]).minus(&a[q].times(&b[p]))).collect()
}

/// The gradients of the parameters: the vectors of the tangent space that are dual to these tangents.
fn gradients<N: Number>(tangents: &[Vec<N>]) -> Vec<Vec<N>> {
    let mut duals = match tangents {
        [u, v, w] => vec![cross(v, w), cross(w, u), cross(u, v)],
        [u, v] if u.len() == 2 => vec![vec![v[1], v[0].negated()], vec![u[1].negated(), u[0]]],
        _ => {
            let normal = cross(&tangents[0], &tangents[1]);
            vec![cross(&tangents[1], &normal), cross(&normal, &tangents[0])]
        }
    };
    let factor = dot(&duals[0], &tangents[0]).reciprocal();
    duals.iter_mut().flatten().for_each(|x| x.scale(&factor));
    duals
}

impl Contact<'_> {
    fn reference(&self) -> Reference {
        self.cells[0].reference
    }

    /// Enough points that a jump which vanishes at all of them is zero.
    fn point_count(&self) -> usize {
        let Some(order) = self.orders.clone().last() else { return 0 };
        // The k-th derivative has the denominator J^(2k - 1), and with weights k more factors.
        let growth = |cell: &Neighbour| {
            let factors = cell.reference.dimension() + usize::from(cell.weights.is_some());
            let jacobian =
                factors * cell.degree - if cell.reference.is_simplex() { cell.reference.dimension() } else { 1 };
            (2 * order).saturating_sub(1) * jacobian + cell.weights.as_ref().map_or(0, |_| (order + 1) * cell.degree)
        };
        let (length, columns) = (self.degree + 1 + self.cells.iter().map(growth).sum::<usize>(), self.columns());
        match self.reference() {
            reference if reference.dimension() == 2 => length.min(columns) + 1,
            // Scattered points are far from the best ones, so a face gets half as many again.
            reference if reference.is_simplex() => (length * (length + 1) / 2).min(columns) * 3 / 2 + 2,
            _ => (length * length).min(columns) * 3 / 2 + 2,
        }
    }

    fn columns(&self) -> usize {
        self.cells.iter().map(|cell| cell.coefficients.len()).sum()
    }

    /// Chebyshev points on an edge, and on a face points that are scattered with the same density.
    fn points(&self) -> impl Iterator<Item = [i64; 2]> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (total, reference) = (self.point_count(), self.reference());
        let crowded = |x: f64| (1.0 - (std::f64::consts::PI * x).cos()) / 2.0;
        (0..total).map(move |k| {
            let v = crowded((k as f64 + 0.5) / total as f64);
            let w = if reference.dimension() == 2 { 0.0 } else { crowded(((k as f64 + 0.5) * GOLDEN).fract()) };
            // A triangle's points go with its area.
            let at = if reference.dimension() == 3 && reference.is_simplex() {
                [1.0 - v.sqrt(), w * v.sqrt()]
            } else {
                [v, w]
            };
            at.map(|x| (x * GRID as f64) as i64)
        })
    }

    fn lines(&self) -> Vec<Line> {
        let across = |point| Line { point, slopes: [0, 0], orders: self.orders.clone() };
        let (mut lines, reference): (Vec<Line>, _) = (self.points().map(across).collect(), self.reference());
        let corners: &[[i64; 2]] = match self.corners.len() {
            4 => &[[0, 0], [1, 0], [1, 1], [0, 1]],
            _ => &[[0, 0], [1, 0], [0, 1]],
        };
        for (corner, order) in corners.iter().zip(&self.corners).filter_map(|(at, order)| Some((at, (*order)?))) {
            // A form of this degree that vanishes in the directions of such a lattice is zero.
            let slope = |step: usize| GRID * (2 * step as i64 - order as i64) / (order as i64 + 1);
            let lattice = Reference::simplex(reference.dimension()).indices(order).filter(|index| index[0] == 0);
            lines.extend(lattice.map(|[_, a, b]| Line {
                point: corner.map(|c| c * GRID),
                slopes: [slope(a), if reference.dimension() == 2 { 0 } else { slope(b) }],
                orders: self.orders.end..order + 1,
            }));
        }
        lines
    }

    /// About how many products it takes to find the rank of its conditions.
    pub fn cost(&self) -> u64 {
        let rows: usize = self.lines().iter().map(|line| line.orders.len()).sum();
        (rows * self.columns() * rows.min(self.columns())) as u64
    }

    pub fn collocate<N: Number>(&self) -> Collocated<N> {
        let forms = || self.cells.iter().flat_map(|cell| &cell.coefficients);
        let unknowns = sorted_set(forms().flatten().map(|term| term.0));
        let column = |unknown: usize| unknowns.partition_point(|&other| other < unknown);
        let mut depths = vec![usize::MAX; unknowns.len()];
        let forms = self.cells.each_ref().map(|cell| {
            let in_columns = |(index, form): ([usize; 3], &Vec<_>)| {
                let terms = form.iter().map(|(unknown, factor)| (column(*unknown), N::exact(factor)));
                terms.inspect(|term| depths[term.0] = depths[term.0].min(index[0])).collect::<Vec<_>>()
            };
            cell.reference.indices(self.degree).zip(&cell.coefficients).map(in_columns).collect::<Vec<_>>()
        });
        let (maps, mut rows, mut misses) = (Map::<N>::both(&self.cells), Vec::new(), Vec::new());
        for line in self.lines() {
            checkpoint();
            let (order, first) = (line.orders.end - 1, rows.len());
            rows.extend(line.orders.clone().map(|_| vec![N::zero(); unknowns.len()]));
            let curves = matched_curves(&maps, &line, &mut misses);
            for (((map, curve), forms), sign) in maps.iter().zip(&curves).zip(&forms).zip([1, -1]) {
                let over_weight = map.weights.as_ref().and_then(|_| map.follow(curve, order).over_weight);
                let factor = over_weight.unwrap_or_else(Series::one).into_scaled(&N::from_i64(sign));
                for (polynomial, form) in bernstein(map.reference, self.degree, curve, order).iter().zip(forms) {
                    let function = polynomial.times_truncated(&factor, order);
                    for (row, k) in rows[first..].iter_mut().zip(line.orders.clone()) {
                        form.iter()
                            .for_each(|(column, share)| row[*column].add_product(&function.coefficient(k), share));
                    }
                }
            }
        }
        Collocated { unknowns, depths, rows, misses }
    }
}

/// The line in the parameters of the first cell, and the curve in the second that has the same image.
fn matched_curves<N: Number>(maps: &[Map<N>; 2], line: &Line, misses: &mut Vec<Miss<N>>) -> [[Series<N>; 3]; 2] {
    let (order, unit) = (line.orders.end - 1, count::<N>(GRID as usize).reciprocal());
    let on_grid = |x: i64| N::from_i64(x).times(&unit);
    let [mut straight, mut curve] = maps.each_ref().map(|map| map.start(line.point.map(on_grid)));
    for (parameter, slope) in straight.iter_mut().zip([N::one(), on_grid(line.slopes[0]), on_grid(line.slopes[1])]) {
        parameter.increase(&Series::monomial(1).into_scaled(&slope));
    }
    if order == 0 {
        return [straight, curve];
    }
    let (target, tangents) = (maps[0].follow(&straight, order).image, maps[1].tangents(&curve));
    let (gradients, is_surface) = (gradients(&tangents), tangents.len() < target.len());
    // The term of order k enters the image at that order through the tangents alone.
    for k in 1..=order {
        let mut missing: Vec<N> = target.iter().map(|x| x.coefficient(k)).collect();
        if k > 1 {
            missing
                .iter_mut()
                .zip(maps[1].follow(&curve, k).image)
                .for_each(|(x, own)| x.decrease(&own.coefficient(k)));
        }
        let steps: Vec<N> = gradients.iter().map(|gradient| dot(gradient, &missing)).collect();
        for ((parameter, step), tangent) in curve.iter_mut().zip(&steps).zip(&tangents) {
            parameter.increase(&Series::monomial(k).into_scaled(step));
            missing.iter_mut().zip(tangent).for_each(|(x, along)| x.decrease(&along.times(step)));
        }
        if is_surface {
            misses.push(Miss { vector: missing, velocity: target.iter().map(|x| x.coefficient(1)).collect() });
        }
    }
    [straight, curve]
}

//! Minimizes a sum of squares over the span of some basis functions, by sparse Cholesky.
//!
//! The assembled matrix of a fourth-order problem carries rounding errors that grow like h^-4. So its factor only
//! preconditions conjugate gradients, which apply the operator element by element, where they grow like h^-2.

use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, SymbolicSparseColMat};
use faer::{Col, Side};
use rayon::prelude::*;

use crate::algebra::sparse::Sparse;
use crate::error::{Error, Result};
use crate::limits;
use crate::numeric::element::inner;
use crate::numeric::spline::rounded;
use crate::progress::Progress;
use crate::space::BasisFunction;

/// The functional `|B c|^2 / 2 - <load, c>` of the Bernstein coefficients c on each element.
pub(super) struct Problem<'a> {
    /// The rows of B on an element, one after another.
    pub operator: &'a (dyn Fn(usize) -> Vec<f64> + Sync),
    pub loads: &'a [Vec<f64>],
}

struct Span {
    /// For each element, the functions that live on it, by increasing number.
    locals: Vec<Vec<(usize, Sparse<f64>)>>,
    /// For each function, its elements and its place among their functions.
    places: Vec<Vec<(usize, usize)>>,
}

impl Span {
    fn new(functions: &[&BasisFunction], elements: usize) -> Self {
        let mut exact = vec![Vec::new(); elements];
        let mut place = |(number, function): (usize, &&'_ BasisFunction)| {
            let put = |(k, piece): (usize, &crate::space::Piece)| {
                exact[piece.element].push((number, k));
                (piece.element, exact[piece.element].len() - 1)
            };
            function.pieces.iter().enumerate().map(put).collect()
        };
        let places = functions.iter().enumerate().map(&mut place).collect();
        let round = |&(number, k): &(usize, usize)| (number, rounded(&functions[number].pieces[k].coefficients));
        Self { locals: exact.par_iter().map(|on| on.iter().map(round).collect()).collect(), places }
    }

    fn add_to(&self, element: usize, x: &[f64], coefficients: &mut [f64]) {
        for (number, terms) in &self.locals[element] {
            terms.iter().for_each(|&(position, value)| coefficients[position] += x[*number] * value);
        }
    }

    /// The inner product of each function with a covector that is given on the elements.
    fn test(&self, covectors: &[Vec<f64>]) -> Vec<f64> {
        let on = |&(element, k): &(usize, usize)| {
            self.locals[element][k].1.iter().map(|&(position, value)| value * covectors[element][position]).sum::<f64>()
        };
        self.places.par_iter().map(|places| places.iter().map(on).sum()).collect()
    }

    /// The lower triangle of the Gram matrix. Threads take elements and then columns, so no sum depends on them.
    fn assemble(&self, problem: &Problem, progress: &dyn Progress) -> SparseColMat<usize, f64> {
        let gram = |(element, local): (usize, &Vec<(usize, Sparse<f64>)>)| {
            progress.advance(1);
            let (rows, width) =
                (if local.is_empty() { Vec::new() } else { (problem.operator)(element) }, problem.loads[element].len());
            let image = |terms: &Sparse<f64>| {
                rows.chunks_exact(width)
                    .map(|row| terms.iter().map(|&(position, value)| row[position] * value).sum())
                    .collect()
            };
            let images: Vec<Vec<f64>> = local.iter().map(|(_, terms)| image(terms)).collect();
            let mut packed = Vec::with_capacity(local.len() * (local.len() + 1) / 2);
            (0..local.len()).for_each(|k| packed.extend(images[k..].iter().map(|other| inner(&images[k], other))));
            packed
        };
        let grams: Vec<Vec<f64>> = self.locals.par_iter().enumerate().map(gram).collect();
        let column = |places: &Vec<(usize, usize)>| {
            let mut entries: Sparse<f64> = Vec::new();
            for &(element, k) in places {
                let local = &self.locals[element];
                let start = k * local.len() - (k * k - k) / 2;
                entries
                    .extend(local[k..].iter().map(|function| function.0).zip(grams[element][start..].iter().copied()));
            }
            entries.sort_by_key(|entry| entry.0);
            entries
                .chunk_by(|a, b| a.0 == b.0)
                .map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum()))
                .collect()
        };
        let columns: Vec<Sparse<f64>> = self.places.par_iter().map(column).collect();
        let starts = std::iter::once(0)
            .chain(columns.iter().scan(0, |total, column| Some(*total + column.len()).inspect(|sum| *total = *sum)))
            .collect();
        let (rows, values) = columns.iter().flatten().copied().unzip();
        SparseColMat::new(SymbolicSparseColMat::new_checked(columns.len(), columns.len(), starts, None, rows), values)
    }
}

/// `B^T B c`.
fn normal_product(rows: &[f64], coefficients: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; coefficients.len()];
    for row in rows.chunks_exact(coefficients.len()) {
        let value = inner(row, coefficients);
        product.iter_mut().zip(row).for_each(|(sum, entry)| *sum += value * entry);
    }
    product
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |largest, x| largest.max(x.abs()))
}

pub(super) fn ill_conditioned(what: &str) -> Error {
    Error::new(
        format!("{what}: the system is too ill-conditioned for floats"),
        "use fewer levels, a lower degree, a named space, or a less distorted mesh",
    )
}

/// Adds to `coefficients` the combination of `functions` that minimizes the problem's functional.
/// Returns how much larger its largest term is than the result: the factor by which rounding errors have grown.
pub(super) fn minimize(
    problem: &Problem,
    functions: &[&BasisFunction],
    coefficients: &mut [Vec<f64>],
    progress: &dyn Progress,
) -> Result<f64> {
    const MOST_ITERATIONS: usize = 200;
    // On the square of the error's energy, relative to the solution's.
    const TOLERANCE: f64 = 1e-28;
    if functions.is_empty() {
        return Ok(0.0);
    }
    let span = Span::new(functions, coefficients.len());
    limits::MATRIX_ENTRIES.check(span.locals.iter().map(|local| local.len().pow(2) / 2).sum::<usize>())?;
    progress.begin("assembling", coefficients.len());
    let matrix = span.assemble(problem, progress);
    if !matrix.val().iter().all(|entry| entry.is_finite()) {
        return Err(crate::numeric::overflow());
    }
    progress.begin("factorizing and solving", 0);
    let factor = matrix.sp_cholesky(Side::Lower).map_err(|_| ill_conditioned("the Cholesky factorization failed"))?;
    let precondition = |residual: &[f64]| {
        factor.solve(Col::from_fn(residual.len(), |k| residual[k])).iter().copied().collect::<Vec<f64>>()
    };
    let energy_gradient = |element: usize, c: &[f64]| {
        if c.iter().all(|&x| x == 0.0) { c.to_vec() } else { normal_product(&(problem.operator)(element), c) }
    };
    let unbalanced = |(element, c): (usize, &Vec<f64>)| {
        problem.loads[element].iter().zip(energy_gradient(element, c)).map(|(load, force)| load - force).collect()
    };
    let mut residual = span.test(&coefficients.par_iter().enumerate().map(unbalanced).collect::<Vec<_>>());
    let apply = |x: &[f64]| {
        let on = |element: usize| {
            let mut c = vec![0.0; problem.loads[element].len()];
            span.add_to(element, x, &mut c);
            energy_gradient(element, &c)
        };
        span.test(&(0..problem.loads.len()).into_par_iter().map(on).collect::<Vec<_>>())
    };
    let (mut solution, mut direction) = (vec![0.0; functions.len()], precondition(&residual));
    let first = inner(&residual, &direction);
    let mut current = first;
    for _ in 0..MOST_ITERATIONS {
        if !current.is_finite() {
            return Err(crate::numeric::overflow());
        }
        if current <= TOLERANCE * first {
            coefficients.par_iter_mut().enumerate().for_each(|(element, c)| span.add_to(element, &solution, c));
            let terms = span
                .locals
                .iter()
                .flatten()
                .flat_map(|(number, terms)| terms.iter().map(|term| term.1 * solution[*number]));
            return Ok(largest(terms) / largest(coefficients.iter().flatten().copied()).max(f64::MIN_POSITIVE));
        }
        let image = apply(&direction);
        let step = current / inner(&direction, &image);
        solution.iter_mut().zip(&direction).for_each(|(x, d)| *x += step * d);
        residual.iter_mut().zip(&image).for_each(|(r, a)| *r -= step * a);
        let correction = precondition(&residual);
        let next = inner(&residual, &correction);
        direction.iter_mut().zip(correction).for_each(|(d, z)| *d = z + next / current * *d);
        current = next;
    }
    Err(ill_conditioned("the solution did not converge"))
}

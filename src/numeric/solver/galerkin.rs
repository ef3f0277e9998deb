//! Minimizes a sum of squares over the span of some basis functions, by sparse Cholesky.
//!
//! The assembled matrix of a fourth-order problem carries rounding errors that grow like h^-4. So its factor only
//! preconditions conjugate gradients, which apply the operator element by element, where they grow like h^-2.

use std::ops::Range;

use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, SymbolicSparseColMat};
use faer::{Col, Side};
use rayon::prelude::*;

use crate::algebra::sparse::Sparse;
use crate::error::Result;
use crate::limits;
use crate::numeric::element::inner;
use crate::numeric::spline::rounded;
use crate::progress::Progress;
use crate::space::BasisFunction;

pub(super) type Loads<'a> = &'a (dyn Fn() -> Result<Vec<Vec<f64>>> + Sync);

/// The functional `|B c|^2 / 2 - <load, c>` of the Bernstein coefficients c on each element.
pub(super) struct Problem<'a> {
    /// The rows of B on an element, one after another.
    pub operator: &'a (dyn Fn(usize) -> Vec<f64> + Sync),
    /// Asked for while the matrix is factorized, which keeps only one thread busy.
    pub loads: Loads<'a>,
}

/// The functions that live on one element, by increasing number, with their terms end to end.
#[derive(Default)]
struct Local {
    functions: Vec<(usize, Range<usize>)>,
    terms: Sparse<f64>,
}

impl Local {
    fn iter(&self) -> impl Iterator<Item = (usize, &[(usize, f64)])> {
        self.functions.iter().map(|(number, range)| (*number, &self.terms[range.clone()]))
    }
}

struct Span {
    locals: Vec<Local>,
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
        let round = |on: &Vec<(usize, usize)>| {
            let mut local = Local::default();
            for &(number, k) in on {
                let start = local.terms.len();
                local.terms.extend(rounded(&functions[number].pieces[k].coefficients));
                local.functions.push((number, start..local.terms.len()));
            }
            local
        };
        Self { locals: exact.par_iter().map(round).collect(), places }
    }

    fn add_to(&self, element: usize, x: &[f64], coefficients: &mut [f64]) {
        for (number, terms) in self.locals[element].iter() {
            terms.iter().for_each(|&(position, value)| coefficients[position] += x[number] * value);
        }
    }

    /// The inner product of each function with a covector that is given on the elements.
    fn test(&self, covectors: &[Vec<f64>]) -> Vec<f64> {
        let on = |&(element, k): &(usize, usize)| {
            let local = &self.locals[element];
            local.terms[local.functions[k].1.clone()]
                .iter()
                .map(|&(position, value)| value * covectors[element][position])
                .sum::<f64>()
        };
        self.places.par_iter().map(|places| places.iter().map(on).sum()).collect()
    }

    /// The lower triangle of the Gram matrix. Threads take elements and then columns, so no sum depends on them.
    fn assemble(&self, problem: &Problem, widths: &[usize], progress: &dyn Progress) -> SparseColMat<usize, f64> {
        let gram = |(element, local): (usize, &Local)| {
            progress.advance(1);
            let count = local.functions.len();
            let rows = if count == 0 { Vec::new() } else { (problem.operator)(element) };
            let height = rows.len() / widths[element];
            let mut images: Vec<f64> = Vec::with_capacity(count * height);
            for (_, terms) in local.iter() {
                let image = |row: &[f64]| terms.iter().map(|&(position, value)| row[position] * value).sum::<f64>();
                images.extend(rows.chunks_exact(widths[element]).map(image));
            }
            let image = |k: usize| &images[k * height..(k + 1) * height];
            let mut packed = Vec::with_capacity(count * (count + 1) / 2);
            (0..count).for_each(|k| packed.extend((k..count).map(|other| inner(image(k), image(other)))));
            packed
        };
        let grams: Vec<Vec<f64>> = self.locals.par_iter().enumerate().map(gram).collect();
        let column = |places: &Vec<(usize, usize)>| {
            let mut entries: Sparse<f64> = Vec::new();
            for &(element, k) in places {
                let local = &self.locals[element].functions;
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

/// Adds to `coefficients` the combination of `functions` that minimizes the problem's functional.
/// Returns how much larger its largest term is than the result: the factor by which rounding errors have grown.
/// That is infinite if the factorization or the iteration fails.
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
    limits::MATRIX_ENTRIES.check(span.locals.iter().map(|local| local.functions.len().pow(2) / 2).sum::<usize>())?;
    let widths: Vec<usize> = coefficients.iter().map(Vec::len).collect();
    progress.begin("assembling", coefficients.len());
    let matrix = span.assemble(problem, &widths, progress);
    if !matrix.val().iter().all(|entry| entry.is_finite()) {
        return Err(crate::numeric::overflow());
    }
    progress.begin("factorizing and solving", 0);
    let energy_gradient = |element: usize, c: &[f64]| {
        if c.iter().all(|&x| x == 0.0) { c.to_vec() } else { normal_product(&(problem.operator)(element), c) }
    };
    let first_residual = || {
        let loads = (problem.loads)()?;
        let unbalanced = |(element, c): (usize, &Vec<f64>)| {
            loads[element].iter().zip(energy_gradient(element, c)).map(|(load, force)| load - force).collect()
        };
        Ok(span.test(&coefficients.par_iter().enumerate().map(unbalanced).collect::<Vec<_>>()))
    };
    let (factor, residual): (_, Result<_>) = rayon::join(|| matrix.sp_cholesky(Side::Lower), first_residual);
    let (mut residual, Ok(factor)) = (residual?, factor) else { return Ok(f64::INFINITY) };
    let precondition = |residual: &[f64]| {
        factor.solve(Col::from_fn(residual.len(), |k| residual[k])).iter().copied().collect::<Vec<f64>>()
    };
    let apply = |x: &[f64]| {
        let on = |element: usize| {
            let mut c = vec![0.0; widths[element]];
            span.add_to(element, x, &mut c);
            energy_gradient(element, &c)
        };
        span.test(&(0..widths.len()).into_par_iter().map(on).collect::<Vec<_>>())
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
            let solution = &solution;
            let terms = span
                .locals
                .iter()
                .flat_map(Local::iter)
                .flat_map(|(number, terms)| terms.iter().map(move |term| term.1 * solution[number]));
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
    Ok(f64::INFINITY)
}

//! Solves in the span of a basis, by sparse Cholesky in floats.
//!
//! The assembled matrix of a fourth-order problem carries rounding errors that grow like h^-4. So its factor only
//! preconditions conjugate gradients, which apply the operator element by element, where they grow like h^-2.

use faer::linalg::solvers::Solve;
use faer::{Col, Side};
use rayon::prelude::*;

use super::forms::{Forms, Operator, Task, nothing_is_clamped};
use super::span::{Span, largest};
use super::{Coefficients, clamped, signs};
use crate::error::Result;
use crate::numeric::element::inner;
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, Space};

/// The functional `|B c|^2 / 2 - <load, c>` of the Bernstein coefficients c on each element.
struct Problem<'a> {
    operator: Operator<'a>,
    /// Asked for while the matrix is factorized, which keeps only one thread busy.
    loads: &'a (dyn Fn() -> Result<Coefficients> + Sync),
    /// Whether the functions can be dependent to within rounding.
    may_be_dependent: bool,
}

/// The Galerkin solution, and the factor by which rounding errors have grown in it.
/// That is infinite if the basis is unfit for floats.
pub(super) fn solve(forms: &Forms, basis: &Basis, progress: &dyn Progress) -> Result<(Coefficients, f64)> {
    // Peeling picks its pivots modulo a prime, blind to their size.
    let may_be_dependent = basis.space.unwrap_or_default() == Space::Full;
    let inside = Problem { operator: &|element| forms.operator(element), loads: &|| forms.loads(), may_be_dependent };
    let mut found = forms.zero();
    if let Task::Projection(_) = forms.task {
        let growth = minimize(&inside, &basis.functions().iter().collect::<Vec<_>>(), &mut found, progress)?;
        return Ok((found, growth));
    }
    progress.begin("finding the clamped functions", 0);
    let Some(split) = clamped::split(basis, may_be_dependent) else { return Ok((found, f64::INFINITY)) };
    let clamped: Vec<&BasisFunction> = split.inner.iter().copied().chain(&split.combined).collect();
    let mut growth = 0.0;
    if let Some(fit) = &forms.boundary {
        let (operator, loads) = (|element: usize| fit.rows[element].clone(), || Ok(fit.loads(std::iter::repeat(1.0))));
        let problem = Problem { operator: &operator, loads: &loads, may_be_dependent };
        growth = minimize(&problem, &split.complement, &mut found, &())?;
    } else if clamped.is_empty() {
        return Err(nothing_is_clamped());
    }
    if growth.is_finite() {
        growth = growth.max(minimize(&inside, &clamped, &mut found, progress)?);
    }
    Ok((found, growth))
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

/// Adds to `coefficients` the combination of `functions` that minimizes the problem's functional.
/// Returns how much larger its largest term is than the result: the factor by which rounding errors have grown.
/// That is infinite if the factorization or the iteration fails.
fn minimize(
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
    let span = Span::new(functions, coefficients.len())?;
    let widths: Vec<usize> = coefficients.iter().map(Vec::len).collect();
    progress.begin("assembling", coefficients.len());
    let matrix = span.assemble(problem.operator, &widths, progress);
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
    if !inner(&residual, &residual).is_finite() {
        return Err(crate::numeric::overflow());
    }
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
    if problem.may_be_dependent {
        // A combination that cancels to rounding has a pivot of noise, and the iteration would end without it, in a
        // smaller space. It dominates the answer to a random load, whose energy is then far below the factor's.
        let diagonal = (0..span.len()).map(|column| matrix.val_of_col(column)[0]);
        let load: Vec<f64> = diagonal.zip(signs()).map(|(entry, sign)| sign * entry.sqrt()).collect();
        let answer = precondition(&load);
        if !(0.1..10.0).contains(&(inner(&answer, &apply(&answer)) / inner(&answer, &load))) {
            return Ok(f64::INFINITY);
        }
    }
    let (mut solution, mut direction) = (vec![0.0; functions.len()], precondition(&residual));
    let first = inner(&residual, &direction);
    let mut current = first;
    for _ in 0..MOST_ITERATIONS {
        crate::workers::checkpoint();
        if !current.is_finite() {
            break;
        }
        if current <= TOLERANCE * first {
            coefficients.par_iter_mut().enumerate().for_each(|(element, c)| span.add_to(element, &solution, c));
            let size = largest(coefficients.iter().flatten().copied());
            return Ok(span.largest_term(&solution) / size.max(f64::MIN_POSITIVE));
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

//! Solves in the span of a basis, by sparse Cholesky in floats.
//!
//! The assembled matrix of a fourth-order problem carries rounding errors that grow like h^-4. So its factor only
//! preconditions conjugate gradients, which apply the operator element by element, where they grow like h^-2.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::Llt;
use faer::{Col, Side};
use rayon::prelude::*;

use super::forms::{Forms, Operator, Task, misfit, nothing_is_clamped};
use super::span::{Span, largest};
use super::{Coefficients, Solved, clamped, signs};
use crate::error::Result;
use crate::numeric::element::inner;
use crate::numeric::overflow;
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction, Space};

/// Minimizes a functional `|B c|^2 / 2 - <load, c>` of the Bernstein coefficients c over the span of some functions.
struct Minimizer<'a> {
    operator: Operator<'a>,
    span: Span,
    widths: Vec<usize>,
    /// `None` if there is no function.
    factor: Option<Llt<usize, f64>>,
}

/// The Galerkin solution.
pub(super) fn solve(forms: &Forms, basis: &Basis, progress: &dyn Progress) -> Result<Solved> {
    let unfit = || Ok(Solved { coefficients: Vec::new(), cancellation: f64::INFINITY, inwards: 0.0 });
    // Peeling picks its pivots modulo a prime, blind to their size.
    let may_be_dependent = basis.space.unwrap_or_default() == Space::Full;
    let split = if let Task::Projection(_) = forms.task {
        clamped::Split { inner: basis.functions().iter().collect(), combined: Vec::new(), complement: Vec::new() }
    } else {
        progress.begin("finding the clamped functions", 0);
        let Some(split) = clamped::split(basis, may_be_dependent) else { return unfit() };
        split
    };
    let (mut found, mut growth) = (forms.zero(), 0f64);
    // What errors in the boundary data do. Its size is all that counts, so the factors alone give it.
    let mut probe = forms.zero();
    let free: Vec<&BasisFunction> = split.inner.iter().copied().chain(&split.combined).collect();
    if let Some(fit) = &forms.boundary {
        let operator = |element: usize| fit.rows[element].clone();
        let Some(fitter) = Minimizer::new(&operator, &split.complement, &found, may_be_dependent, || (), &())? else {
            return unfit();
        };
        // The first residual is rounded after its product with B^T, which squares the condition number. The second is small.
        for _ in 0..2 {
            growth = growth.max(fitter.minimize(&fit.unbalanced(&fit.data, &found), &mut found)?);
        }
        fitter.add_estimate(&fit.unbalanced(&fit.noise(), &probe), &mut probe);
    } else if free.is_empty() && matches!(forms.task, Task::Plate(_)) {
        return Err(nothing_is_clamped());
    }
    if growth.is_infinite() {
        return unfit();
    }
    let (operator, mut residual) = (|element| forms.operator(element), Ok(Vec::new()));
    let meanwhile = || residual = forms.loads().map(|loads| less_forces(loads, &operator, &found));
    let inside = Minimizer::new(&operator, &free, &found, may_be_dependent, meanwhile, progress)?;
    let (residual, Some(inside)) = (residual?, inside) else { return unfit() };
    growth = growth.max(inside.minimize(&residual, &mut found)?);
    let inwards = forms.boundary.as_ref().map_or(0.0, |fit| {
        inside.add_estimate(&less_forces(forms.zero(), &operator, &probe), &mut probe);
        fit.growth_inwards(&probe)
    });
    Ok(Solved { coefficients: found, cancellation: growth, inwards })
}

/// `B^T B c` on one element.
fn forces(operator: Operator, element: usize, c: &[f64]) -> Vec<f64> {
    if c.iter().all(|&x| x == 0.0) { c.to_vec() } else { misfit(&operator(element), std::iter::repeat(0.0), c) }
}

fn less_forces(mut loads: Coefficients, operator: Operator, coefficients: &Coefficients) -> Coefficients {
    loads.par_iter_mut().zip(coefficients).enumerate().for_each(|(element, (load, c))| {
        load.iter_mut().zip(forces(operator, element, c)).for_each(|(load, force)| *load -= force);
    });
    loads
}

impl<'a> Minimizer<'a> {
    /// `None` if the functions are unfit for floats. `meanwhile` runs beside the factorization, which keeps only one
    /// thread busy. The coefficients are laid out like `layout`.
    fn new(
        operator: Operator<'a>,
        functions: &[&BasisFunction],
        layout: &Coefficients,
        may_be_dependent: bool,
        meanwhile: impl FnOnce() + Send,
        progress: &dyn Progress,
    ) -> Result<Option<Self>> {
        let (span, widths) = (Span::new(functions, layout.len())?, layout.iter().map(Vec::len).collect::<Vec<_>>());
        progress.begin("assembling", layout.len());
        let matrix = span.assemble(operator, &widths, progress);
        if !matrix.val().iter().all(|entry| entry.is_finite()) {
            return Err(overflow());
        }
        progress.begin("factorizing and solving", 0);
        let factorize = || (!functions.is_empty()).then(|| matrix.sp_cholesky(Side::Lower)).transpose();
        let (Ok(factor), ()) = rayon::join(factorize, meanwhile) else { return Ok(None) };
        let minimizer = Self { operator, span, widths, factor };
        if may_be_dependent && !functions.is_empty() {
            // A combination that cancels to rounding has a pivot of noise, and the iteration would end without it, in a
            // smaller space. It dominates the answer to a random load, whose energy is then far below the factor's.
            let diagonal = (0..functions.len()).map(|column| matrix.val_of_col(column)[0]);
            let load: Vec<f64> = diagonal.zip(signs()).map(|(entry, sign)| sign * entry.sqrt()).collect();
            let answer = minimizer.precondition(&load);
            if !(0.1..10.0).contains(&(inner(&answer, &minimizer.apply(&answer)) / inner(&answer, &load))) {
                return Ok(None);
            }
        }
        Ok(Some(minimizer))
    }

    fn precondition(&self, residual: &[f64]) -> Vec<f64> {
        let solve = |factor: &Llt<usize, f64>| factor.solve(Col::from_fn(residual.len(), |k| residual[k]));
        self.factor.as_ref().map_or_else(Vec::new, |factor| solve(factor).iter().copied().collect())
    }

    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let on = |(element, &width): (usize, &usize)| {
            let mut c = vec![0.0; width];
            self.span.add_to(element, x, &mut c);
            forces(self.operator, element, &c)
        };
        self.span.test(&self.widths.par_iter().enumerate().map(on).collect::<Vec<_>>())
    }

    /// The first step of [`Minimizer::minimize`], roughly.
    fn add_estimate(&self, loads: &Coefficients, coefficients: &mut Coefficients) {
        self.span.add(&self.precondition(&self.span.test(loads)), coefficients);
    }

    /// Adds to `coefficients` the combination that balances these loads. Returns how much larger its largest term is
    /// than the result: the factor by which rounding errors have grown. That is infinite if the iteration fails.
    fn minimize(&self, loads: &Coefficients, coefficients: &mut Coefficients) -> Result<f64> {
        const MOST_ITERATIONS: usize = 200;
        // On the square of the error's energy, relative to the solution's.
        const TOLERANCE: f64 = 1e-28;
        let mut residual = self.span.test(loads);
        if !inner(&residual, &residual).is_finite() {
            return Err(overflow());
        }
        // The squares of a tiny load would vanish.
        let unit = largest(residual.iter().copied()).max(f64::MIN_POSITIVE);
        residual.iter_mut().for_each(|r| *r /= unit);
        let (mut solution, mut direction) = (vec![0.0; residual.len()], self.precondition(&residual));
        let first = inner(&residual, &direction);
        let mut current = first;
        for _ in 0..MOST_ITERATIONS {
            crate::workers::checkpoint();
            if !current.is_finite() {
                break;
            }
            if current <= TOLERANCE * first {
                solution.iter_mut().for_each(|x| *x *= unit);
                self.span.add(&solution, coefficients);
                let size = largest(coefficients.iter().flatten().copied());
                return Ok(self.span.largest_term(&solution) / size.max(f64::MIN_POSITIVE));
            }
            let image = self.apply(&direction);
            let step = current / inner(&direction, &image);
            solution.iter_mut().zip(&direction).for_each(|(x, d)| *x += step * d);
            residual.iter_mut().zip(&image).for_each(|(r, a)| *r -= step * a);
            let correction = self.precondition(&residual);
            let next = inner(&residual, &correction);
            direction.iter_mut().zip(correction).for_each(|(d, z)| *d = z + next / current * *d);
            current = next;
        }
        Ok(f64::INFINITY)
    }
}

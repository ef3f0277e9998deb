//! L2 projection and the biharmonic equation: in floats with a basis, or in longer numbers without one.

mod accuracy;
mod clamped;
mod conditioning;
mod dissection;
mod errors;
mod fixed;
mod forms;
mod galerkin;
mod penalty;
mod quadrature;
mod span;
#[cfg(test)]
mod tests;

use accuracy::{HARMLESS_GROWTH, WORST_GROWTH};
pub use errors::Norms;
use forms::Forms;
pub(crate) use forms::Task;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::spline::require_planar;
use super::{Function, Spline};
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::Mesh;
use crate::progress::Progress;
use crate::space::{Basis, BasisKind, Space, Splines, full};
use crate::verify::Claim;

/// For each element, a number for each Bernstein polynomial.
type Coefficients = Vec<Vec<f64>>;

/// The result of one way to solve.
struct Solved {
    coefficients: Coefficients,
    /// The factor by which cancellation has grown the rounding errors. It is infinite if the basis is unfit for floats.
    cancellation: f64,
    /// The factor by which an error in the boundary data grows inside.
    inwards: f64,
}

/// Up to this dimension a solve without a basis takes a fraction of a second.
const SMALL_DIMENSION: usize = 2_000;

/// Refuses a problem that is too large, before its basis is built.
pub(crate) fn check_size(mesh: &Mesh, refinements: usize, degree: usize) -> Result<()> {
    limits::SOLVER_DEGREE.check(degree)?;
    let entries: usize = mesh.nets().iter().map(|net| net.shape().size(degree).pow(2) / 2).sum();
    limits::MATRIX_ENTRIES.check(entries << (2 * refinements))
}

impl Spline {
    /// The L2 projection of a function.
    ///
    /// # Errors
    /// If the function is not finite on the mesh, or the basis is too nearly dependent for floats. A basis
    /// of the whole full space is then left aside, and the problem solved under the conditions of that space.
    pub fn project(basis: &Basis, function: &Function) -> Result<Self> {
        Self::in_span(basis, Task::Projection(function))
    }

    /// The Galerkin solution of the biharmonic equation whose load and Dirichlet data are those of `exact`.
    /// The data are projected on the boundary and imposed strongly.
    ///
    /// # Errors
    /// As for [`Spline::project`], or if the basis is not C^1.
    pub fn biharmonic(basis: &Basis, exact: &Function) -> Result<Self> {
        Self::in_span(basis, Task::Biharmonic(exact))
    }

    /// The deflection of a clamped plate of unit stiffness under a load.
    ///
    /// # Errors
    /// As for [`Spline::biharmonic`], or if no function of the space is clamped.
    pub fn clamped_plate(basis: &Basis, load: &Function) -> Result<Self> {
        Self::in_span(basis, Task::Plate(load))
    }

    fn in_span(basis: &Basis, task: Task) -> Result<Self> {
        if basis.omitted > 0 {
            return Err(Error::new("the basis lacks its interior functions", "solve with the whole basis"));
        }
        let space = Splines {
            smoothness: basis.smoothness,
            regularity: basis.regularity,
            ..Splines::new(basis.mesh(), basis.degree())
        };
        // A table may come from a file, and span less or other than it says.
        let claim = Claim { spans: true, ..basis.own_claim() };
        let is_full = || claim.space == Space::Full && matches!(basis.check_claim(claim, &()), Ok(None));
        solve(space, Some(basis), basis.functions.len(), is_full, task)
    }

    /// Solves in a space. Also returns the pieces of the spline, and the dimension.
    pub(crate) fn solve(space: Splines, task: Task) -> Result<(Self, Mesh, usize)> {
        // More of these take long to find, and are seldom fit for floats.
        const MOST_GLOBAL: usize = 8;
        // Any basis spans the same space. This is the sparsest and best scaled one.
        let basis = if space.space == Space::Full {
            space.validate()?;
            space.any().mesh.check_degree(space.degree)?;
            full::local_basis(&space.kind(BasisKind::Local), MOST_GLOBAL)
        } else {
            Some(space.kind(BasisKind::Bspline).basis()?)
        };
        let dimension = basis.as_ref().map_or_else(|| space.dimension(), |basis| Ok(basis.functions.len()))?;
        let spline = solve(space, basis.as_ref(), dimension, || space.space == Space::Full, task)?;
        Ok((spline, basis.map_or_else(|| space.mesh.clone(), |basis| basis.mesh), dimension))
    }
}

/// Solves with the basis. Where there is none or it loses digits, and `is_full` says that the full space is meant,
/// solves under the conditions of that.
fn solve(
    space: Splines,
    basis: Option<&Basis>,
    dimension: usize,
    is_full: impl Fn() -> bool,
    task: Task,
) -> Result<Spline> {
    let (mesh, degree) = (basis.map_or(space.mesh, Basis::mesh), space.degree);
    require_planar(mesh)?;
    check_size(mesh, 0, degree)?;
    if !matches!(task, Task::Projection(_)) {
        let orders = space.description().facets;
        if space.mesh.interfaces().iter().any(|&edge| orders[edge] < Some(1)) {
            return Err(Error::new(
                "the biharmonic equation needs a C^1 space",
                "leave out -r 0, and any rule below order 1",
            ));
        }
    }
    let mut spline = Spline::zero(mesh, degree);
    let forms = Forms::new(mesh, &spline, task)?;
    if !matches!(task, Task::Projection(_)) {
        accuracy::check_thinness(&forms, space.progress)?;
    }
    let solved = match basis.map(|basis| with_best_basis(&forms, basis, space.progress)).transpose()? {
        Some(found) if found.cancellation <= HARMLESS_GROWTH => found,
        Some(found) if found.cancellation <= WORST_GROWTH => {
            let is_cheap = dimension <= SMALL_DIMENSION && is_full();
            is_cheap.then(|| penalty::solve(&forms, space, dimension).ok()).flatten().unwrap_or(found)
        }
        _ if is_full() => penalty::solve(&forms, space, dimension)?,
        _ => {
            return Err(Error::new(
                "the solution would lose half its digits: the basis is too ill-conditioned for floats",
                "use fewer levels, another degree, or a less distorted mesh",
            ));
        }
    };
    accuracy::check_fit(solved.inwards, space.progress)?;
    spline.coefficients = solved.coefficients;
    Ok(spline)
}

/// Solves with the basis as it is and, where that loses digits, with a better one on the same supports.
/// On a large mesh that costs far less than a solve without a basis.
fn with_best_basis(forms: &Forms, basis: &Basis, progress: &dyn Progress) -> Result<Solved> {
    // Exact elimination can fill in without end. It gets little time, unless it may spare a long solve.
    const SHORT_WORK: u64 = 20_000_000;
    const LONG_WORK: u64 = 400_000_000;
    let first = galerkin::solve(forms, basis, progress)?;
    if basis.space.unwrap_or_default() != Space::Full || first.cancellation <= HARMLESS_GROWTH {
        return Ok(first);
    }
    progress.begin("conditioning the basis", 0);
    let size = basis.functions.len().div_ceil(SMALL_DIMENSION) as u64;
    let budget = size * if first.cancellation <= WORST_GROWTH || size == 1 { SHORT_WORK } else { LONG_WORK };
    let Some(better) = conditioning::reconditioned(basis, budget) else { return Ok(first) };
    let second = galerkin::solve(forms, &better, progress)?;
    Ok(if second.cancellation < first.cancellation { second } else { first })
}

/// Plus and minus one at random, and the same in every run.
fn signs() -> impl Iterator<Item = f64> {
    let mut random = SplitMix64::seed_from_u64(0);
    std::iter::repeat_with(move || if random.next_u64() & 1 == 0 { 1.0 } else { -1.0 })
}

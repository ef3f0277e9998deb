//! `interpolate`, `project` and `biharmonic`: one approximation on a sequence of meshes.

use super::nearby::Counted;
use super::{Model, Plot, Value, eval};
use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::input::Points;
use crate::mesh::Mesh;
use crate::numeric::{Function, Norms, Spline, Task, check_size, overflow};
use crate::progress::{Progress, check_stop};
use crate::space::{Basis, BasisFunction, BasisKind, Piece, Space, SpaceChoice};

/// What a study approximates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Problem {
    /// A function, by a named space's own operator or by the model's functionals.
    Interpolation(Function),
    /// A function, in L2.
    Projection(Function),
    /// The solution of the biharmonic equation, which gives the load and the Dirichlet data.
    Biharmonic(Function),
    /// The deflection of a clamped plate under this load.
    Plate(Function),
}

impl Problem {
    fn exact(&self) -> Option<&Function> {
        match self {
            Self::Interpolation(exact) | Self::Projection(exact) | Self::Biharmonic(exact) => Some(exact),
            Self::Plate(_) => None,
        }
    }
}

/// What [`Model::study`] runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StudyOptions {
    /// The problem.
    pub problem: Problem,
    /// The degree.
    pub degree: usize,
    /// The space.
    pub space: SpaceChoice,
    /// How often the mesh is refined at each level.
    pub levels: Vec<usize>,
    /// Meshes for further levels, in a sequence that is not nested.
    pub then: Vec<Model>,
    /// Points of the plane at which to evaluate each level's spline.
    pub points: Points,
}

impl StudyOptions {
    /// The full C^1 space on the mesh as it is.
    pub fn new(problem: Problem, degree: usize) -> Self {
        let (space, points) = Default::default();
        Self { problem, degree, space, levels: vec![0], then: Vec::new(), points }
    }
}

/// The outcome on one mesh of a study.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// The number of refinements, or the place in a sequence that is not nested.
    pub number: usize,
    /// The dimension of the space.
    pub dofs: usize,
    /// The longest edge.
    pub h: f64,
    /// The errors; `None` for a plate, whose deflection is not known.
    pub errors: Option<Norms>,
    /// The same norms of the exact function.
    pub sizes: Option<Norms>,
    /// The spline at the points.
    pub values: Vec<Value>,
}

/// Errors and rates over a sequence of meshes, and the spline on the last.
///
/// ```
/// use isoglue::{Case, Function, Model, Problem, StudyOptions};
/// let model = Model::from(Case::builtin("domains/square-quad")?.mesh()?);
/// let mut options = StudyOptions::new(Problem::Projection(Function::parse("sin(x + y)")?), 3);
/// options.levels = vec![2, 3];
/// let [_, l2, _, _] = model.study(&options, &())?.rates(1);
/// assert!(l2.is_some_and(|rate| (3.5..4.5).contains(&rate)));
/// # Ok::<(), isoglue::Error>(())
/// ```
pub struct Study {
    pub(crate) title: Option<String>,
    levels: Vec<Level>,
    pieces: Mesh,
    spline: Spline,
}

/// Puts the level before the name of each stage.
struct AtLevel<'a>(&'a dyn Progress, usize);

impl Progress for AtLevel<'_> {
    fn begin(&self, stage: &str, steps: usize) {
        self.0.begin(&format!("level {}: {stage}", self.1), steps);
    }
    fn advance(&self, steps: usize) {
        self.0.advance(steps);
    }
    fn note(&self, text: &str) {
        self.0.note(text);
    }
    fn warn(&self, text: &str) {
        self.0.warn(text);
    }
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

impl Model {
    /// Solves one problem on each level.
    ///
    /// # Errors
    /// If a level is too large, the space does not suit the problem or a mesh, or as for [`Spline::project`].
    pub fn study(&self, options: &StudyOptions, progress: &dyn Progress) -> Result<Study> {
        let interpolates = matches!(options.problem, Problem::Interpolation(_));
        if interpolates && options.space.space == Space::Full && self.functionals.is_empty() {
            let remedy = "choose a named --space, give the case [[functional]] tables, or use `isoglue project`";
            return Err(Error::new("the full space has no interpolation operator", remedy));
        }
        if !options.points.parameters.is_empty() {
            return Err(Error::new("parameters name another point on each level", "give points of the plane"));
        }
        // Each level's coarse mesh, its number, and how often it is refined.
        let further = options.then.iter().zip(options.levels.len()..).map(|(model, number)| (model, number, 0));
        let sequence: Vec<_> = options.levels.iter().map(|&level| (self, level, level)).chain(further).collect();
        for &(model, _, refinements) in &sequence {
            model.named(model.mesh.check_refinement(refinements))?;
            if !interpolates {
                model.named(check_size(&model.mesh, refinements, options.degree))?;
            }
        }
        let (mut levels, mut last, mut has_warned) = (Vec::new(), None, false);
        let mut finest = sequence.iter().map(|level| level.2).max();
        for &(model, number, refinements) in &sequence {
            check_stop(progress)?;
            let at_level = |error: Error| if sequence.len() > 1 { error.at(format!("level {number}")) } else { error };
            let staged = &AtLevel(progress, number);
            let solved = options.space.on(&model.mesh, options.degree).any().validate_either().and_then(|()| {
                let mesh = model.refined(refinements)?;
                Ok((options.solve(&mesh, model, staged)?, mesh))
            });
            let ((level, pieces, spline), mesh) = model.named(solved.map_err(at_level))?;
            // One warning is enough, and the coarsest level is the quickest to give it.
            if !has_warned {
                let counted = Counted { choice: options.space, degree: options.degree, dimension: level.dofs };
                has_warned = model.estimate_on((&mesh).into(), &[counted], staged)?.has_findings();
            }
            // Refinement makes knots, so the finest level tells whether the regularity does anything.
            if finest.take_if(|finest| *finest == refinements).is_some() {
                options.space.on(&mesh, options.degree).warning().iter().for_each(|warning| progress.warn(warning));
            }
            levels.push(level);
            last = Some((pieces, spline));
        }
        let (pieces, spline) = last.ok_or_else(|| Error::new("there is no level", "give at least one"))?;
        Ok(Study { title: self.title.clone(), levels, pieces, spline })
    }
}

impl StudyOptions {
    fn solve(&self, mesh: &Mesh, coarse: &Model, progress: &AtLevel) -> Result<(Level, Mesh, Spline)> {
        let space = self.space.on(mesh, self.degree).functionals(&coarse.functionals).progress(progress);
        let space = space.any().settled()?.on_mesh().expect("both readings of a mesh are meshes");
        let (spline, pieces, dofs) = match &self.problem {
            Problem::Interpolation(exact) => {
                let basis = space.kind(BasisKind::Nodal).basis()?;
                basis.warnings().iter().for_each(|warning| progress.warn(warning));
                (Spline::interpolate(&basis, exact)?, basis.mesh, basis.functions.len())
            }
            Problem::Projection(exact) => Spline::solve(space, Task::Projection(exact))?,
            Problem::Biharmonic(exact) => Spline::solve(space, Task::Biharmonic(exact))?,
            Problem::Plate(load) => Spline::solve(space, Task::Plate(load))?,
        };
        progress.begin("measuring the errors", 0);
        let (errors, sizes) = self.problem.exact().map(|exact| spline.errors(exact)).transpose()?.unzip();
        let values = eval::in_the_plane(&spline, &self.points)?;
        Ok((Level { number: progress.1, dofs, h: mesh.longest_edge(), errors, sizes, values }, pieces, spline))
    }
}

impl Level {
    /// The errors in L-infinity, L2, H1 and H2 over the norms of the exact function, where those are not zero.
    pub fn relative(&self) -> [Option<f64>; 4] {
        let quotient = |k: usize| Some(self.errors?.to_array()[k] / self.sizes?.to_array()[k]);
        std::array::from_fn(|k| quotient(k).filter(|x| x.is_finite()))
    }
}

impl Study {
    /// The levels, of which there is at least one.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The rates in L-infinity, L2, H1 and H2 from the level before to `levels()[index]`, where they are defined.
    pub fn rates(&self, index: usize) -> [Option<f64>; 4] {
        let rate = |k: usize| {
            let (before, level) = (self.levels.get(index.checked_sub(1)?)?, self.levels.get(index)?);
            Some((before.errors?.to_array()[k] / level.errors?.to_array()[k]).ln() / (before.h / level.h).ln())
        };
        std::array::from_fn(|k| rate(k).filter(|rate| rate.is_finite()))
    }

    /// The spline of the last level.
    pub fn spline(&self) -> &Spline {
        &self.spline
    }

    /// The same as a table of one function, whose coefficients are exactly its floats. They are rounded, so the table
    /// claims no more than C^0, and may miss that too.
    ///
    /// # Errors
    /// If one is not finite.
    pub fn table(&self) -> Result<Basis> {
        let piece = |(element, floats): (usize, &Vec<f64>)| {
            let values: Option<Vec<Rational>> = floats.iter().copied().map(Rational::from_f64).collect();
            Ok(Piece::new(element, &values.ok_or_else(overflow)?))
        };
        let pieces = self.spline.coefficients.iter().enumerate().filter_map(|each| piece(each).transpose());
        let function = BasisFunction::new("solution".into(), pieces.collect::<Result<_>>()?);
        let table = Basis::new(self.pieces.clone(), None, self.spline.degree, 0, vec![function]);
        Ok(Basis { title: self.title.clone(), ..table })
    }

    /// Its picture.
    ///
    /// # Errors
    /// If a value is beyond the range of floats.
    pub fn solution(&self) -> Result<Plot> {
        Plot::new(&self.pieces, vec![("solution".into(), self.spline.clone())], self.title.as_deref())
    }
}

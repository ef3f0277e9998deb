//! `isoglue interpolate`, `project` and `biharmonic`: one approximation on a sequence of meshes.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use isoglue::{Case, Error, Format, Function, Output, Plot, Problem, Result, Study, StudyOptions, limits};

use super::Outcome;
use super::console::{self, Bar};
use super::eval::PlanePoints;
use super::options::{Input, SpaceOptions, numbers};
use super::output::{OutputOptions, Target};

const EXACT_HELP: &str = "A function of x and y, with + - * / ^, sin, cos, exp, log, sqrt and pi";

/// Interpolate a function by a named space's operator or a case's functionals, and give the errors and their rates
#[derive(Args)]
#[command(
    after_help = "Example:\n  isoglue interpolate domains/mixed --space argyris -d 5 --exact '4*cos(2*x/3)*sin(2*y/3)' --levels 0..2"
)]
pub(super) struct Interpolate {
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help = EXACT_HELP)]
    exact: String,
    #[command(flatten)]
    study: Shared,
}

/// Project a function in L2, and give the errors and their rates
#[derive(Args)]
#[command(after_help = "Example:\n  isoglue project paper/example1-generic -d 5 --exact 'exp(x)*sin(y)' --levels 0..2")]
pub(super) struct Project {
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help = EXACT_HELP)]
    exact: String,
    #[command(flatten)]
    study: Shared,
}

/// Solve the biharmonic equation for a known solution, or a clamped plate under a load
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue biharmonic domains/mixed --space argyris --exact 'sin(x)*cos(y)' --levels 0..2\n  isoglue biharmonic domains/square-triangles --space argyris --refine 3 --load 1 --at 0.5,0.5"
)]
#[command(group(ArgGroup::new("data").required(true).args(["exact", "load"])))]
pub(super) struct Biharmonic {
    /// The solution, which gives the load and the Dirichlet data: a function of x and y, with + - * / ^, sin, cos, exp, log, sqrt and pi
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    exact: Option<String>,
    /// The load on a clamped plate
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    load: Option<String>,
    #[command(flatten)]
    study: Shared,
}

#[derive(Args)]
struct Shared {
    /// The refinements of the mesh to run, as in 0..4
    #[arg(long, value_name = "A..B", default_value = "0")]
    levels: String,
    /// Take this mesh as the next level instead of refining, for a sequence that is not nested; may be repeated
    #[arg(long, value_name = "MESH", conflicts_with = "levels")]
    then: Vec<PathBuf>,
    #[command(flatten)]
    points: PlanePoints,
    /// Draw the errors against h, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Draw the spline of the last level, as SVG or VTU
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

fn function(option: &str, text: &str) -> Result<Function> {
    Function::parse(text).map_err(|error| error.at(option))
}

impl Interpolate {
    pub fn run(self) -> Result<Outcome> {
        self.study.run(Problem::Interpolation(function("--exact", &self.exact)?))
    }
}

impl Project {
    pub fn run(self) -> Result<Outcome> {
        self.study.run(Problem::Projection(function("--exact", &self.exact)?))
    }
}

impl Biharmonic {
    pub fn run(self) -> Result<Outcome> {
        self.study.run(match &self.load {
            Some(load) => Problem::Plate(function("--load", load)?),
            None => Problem::Biharmonic(function("--exact", self.exact.as_deref().unwrap_or_default())?),
        })
    }
}

impl Shared {
    fn run(&self, problem: Problem) -> Result<Outcome> {
        let (target, has_errors) = (self.output.target::<Study>()?, !matches!(problem, Problem::Plate(_)));
        let errors = Target::beside(self.plot.as_deref(), &[Format::Svg])?;
        let solution = Target::beside(self.solution.as_deref(), Plot::FORMATS)?;
        let mut options = StudyOptions::new(problem, self.space.one_degree()?);
        options.space = self.space.choice()?;
        options.points = self.points.read()?;
        options.levels = numbers("--levels", &self.levels, limits::LEVELS)?;
        if !has_errors && (errors.is_some() || target.format == Format::Svg) {
            return Err(Error::new("a load gives no errors to plot", "draw the deflection with --solution FILE"));
        }
        if !has_errors && options.points.is_empty() && solution.is_none() {
            console::warning("the deflection is shown only with --at X,Y or --solution FILE");
        }
        let (model, geometry) = (self.input.model()?, self.input.geometry.options()?);
        options.then =
            self.then.iter().map(|path| Case::open(path)?.model(&geometry, &Bar::new())).collect::<Result<_>>()?;
        let study = model.study(&options, &Bar::new())?;
        target.write(&study)?;
        errors.map_or(Ok(()), |errors| errors.write(&study))?;
        solution.map_or(Ok(()), |solution| solution.write(&study.solution()?)).map(|()| Outcome::Fine)
    }
}

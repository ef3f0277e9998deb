//! `isoglue eval`

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use isoglue::{Content, Either, Error, Points, Rational, Result, Ring, Table, Values};

use super::Outcome;
use super::output::OutputOptions;

/// Give the value, gradient and Hessian of a basis function or a combination
#[derive(Args)]
#[command(
    after_help = "Example:\n  isoglue basis paper/example1-generic -d 6 -o table.json\n  isoglue eval table.json --function 0 --at 0.5,0.25 --at-parameter 1,1/3,1/2"
)]
#[command(group(ArgGroup::new("what").required(true).args(["function", "weights"])))]
#[command(group(ArgGroup::new("where").required(true).multiple(true).args(["at", "points", "at_parameter", "parameter_points"])))]
pub(super) struct Eval {
    /// A table in JSON, or - for standard input
    table: PathBuf,
    /// Function K, counted from 0, or K:W for W times it; repeat it to add functions up
    #[arg(long, value_name = "K")]
    function: Vec<String>,
    /// A file with a weight for every function, one on each line
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    #[command(flatten)]
    physical: PlanePoints,
    /// The parameters of a point on an element, where the result is also given exactly; with W on a volume; may be repeated
    #[arg(long, value_name = "ELEMENT,U,V", allow_hyphen_values = true)]
    at_parameter: Vec<String>,
    /// A CSV file with the columns element, u and v, and w on a volume
    #[arg(long, value_name = "FILE")]
    parameter_points: Option<PathBuf>,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(Args)]
pub(super) struct PlanePoints {
    /// A point of the plane; may be repeated
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: Vec<String>,
    /// A CSV file with the columns x and y
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
}

fn read(path: Option<&PathBuf>) -> Result<Option<Content>> {
    path.map(Content::read).transpose()
}

impl PlanePoints {
    pub fn read(&self) -> Result<Points> {
        let mut points = Points::default();
        points.parse(&self.at, read(self.points.as_ref())?.as_ref()).map(|()| points)
    }
}

impl Eval {
    fn weights(&self, count: usize) -> Result<Vec<Rational>> {
        if let Some(path) = &self.weights {
            return Content::read(path)?.weights();
        }
        let mut weights = vec![Rational::zero(); count];
        for term in &self.function {
            let (number, weight) = term.split_once(':').unwrap_or((term, "1"));
            let missing = || {
                Error::new(
                    format!("there is no function `{number:.60}`"),
                    format!("the table's {count} functions are numbered from 0"),
                )
            };
            let slot = number
                .trim()
                .parse()
                .ok()
                .and_then(|k: usize| weights.get_mut(k))
                .ok_or_else(missing)
                .map_err(|error| error.at("--function"))?;
            *slot = &*slot + weight.parse::<Rational>().map_err(|error| error.at("--function"))?;
        }
        Ok(weights)
    }

    pub fn run(self) -> Result<Outcome> {
        let (target, mut points) = (self.output.target::<Values>()?, self.physical.read()?);
        let (listed, table) = (read(self.parameter_points.as_ref())?, Content::read(&self.table)?);
        let basis = Table::parse_any(table.name(), table.bytes())?;
        match basis.mesh() {
            Either::Mesh(_) => points.parse_parameters(&self.at_parameter, listed.as_ref()),
            Either::Volume(_) => points.parse_cell_parameters(&self.at_parameter, listed.as_ref()),
        }?;
        let evaluate = || basis.values(&basis.combination(&self.weights(basis.functions().len())?)?, &points);
        target.write(&evaluate().map_err(|error| error.in_file(table.name()))?).map(|()| Outcome::Fine)
    }
}

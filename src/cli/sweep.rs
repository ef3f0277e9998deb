//! `isoglue sweep`

use clap::Args;

use super::Outcome;
use super::console::Bar;
use super::options::{Input, SpaceOptions};
use super::output::{Format, Output};
use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::family::sweep;
use crate::progress::Progress;
use crate::space::Space;

/// Find every value of one parameter at which the branch or the dimension changes
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue sweep paper/example1-generic --set x1=17/20,y1=3/5,x2=-3/5 --vary y2 --from 0 --to 1 -d 5\n  isoglue sweep meshes/morgan-scott-family --vary t --from -1 --to 1 -d 2"
)]
pub(super) struct SweepCommand {
    /// The parameter
    #[arg(long, value_name = "NAME")]
    vary: String,
    /// Its least value
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    from: String,
    /// Its greatest value
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    to: String,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: Output,
}

impl SweepCommand {
    pub fn run(self) -> Result<Outcome> {
        let (format, degree, setting) =
            (self.output.format(Format::GRID)?, self.space.one_degree()?, self.space.setting());
        if setting.space != Space::Full || setting.pieces.is_some() {
            return Err(Error::new("a sweep is for the full space", "leave out --space and --pieces"));
        }
        let end = |option: &str, text: &str| text.parse::<Rational>().map_err(|error| error.at(option));
        let (from, to, case, bar) =
            (end("--from", &self.from)?, end("--to", &self.to)?, self.input.symbolic_case()?, Bar::new());
        bar.begin("sweeping", 0);
        let result = case.named(sweep(&case.design, &self.vary, [&from, &to], degree, setting.smoothness))?;
        drop(bar);
        match format {
            Format::Text => self.output.text(&result.to_text(&self.vary)),
            _ => self.output.grid(format, &result.to_grid(&self.vary), &result.to_json(), ["", ""]),
        }
        .map(|()| Outcome::Fine)
    }
}

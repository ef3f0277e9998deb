//! `isoglue sweep`

use std::path::{Path, PathBuf};

use clap::Args;
use isoglue::{Format, Output, Rational, Result, Sweep};

use super::Outcome;
use super::console::{self, Bar};
use super::files::{check_folder, save};
use super::options::{Input, SpaceOptions};
use super::output::OutputOptions;

/// Find every value of one parameter at which the branch or the dimension changes
#[derive(Args)]
#[command(
    after_help = format!("{}\n\nExamples:\n  isoglue sweep paper/example1-generic --set x1=17/20,y1=3/5,x2=-3/5 --vary y2 --from 0 --to 1 -d 5\n  isoglue sweep meshes/morgan-scott-family --vary t --from -1 --to 1 -d 2", Sweep::PROVED.replace(". ", ".\n"))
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
    /// Save the case at each special value in this folder, with exact numbers
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

impl SweepCommand {
    pub fn run(self) -> Result<Outcome> {
        let (target, degree, space) = (self.output.target::<Sweep>()?, self.space.one_degree()?, self.space.choice()?);
        let end = |option: &str, text: &str| text.parse::<Rational>().map_err(|error| error.at(option));
        let interval = end("--from", &self.from)?..=end("--to", &self.to)?;
        self.save.iter().try_for_each(|folder| check_folder(&folder.join("special.toml")))?;
        let sweep = self.input.symbolic_case()?.sweep(&self.vary, interval, degree, &space, &Bar::new())?;
        target.write(&sweep)?;
        self.save.iter().try_for_each(|folder| save_special_cases(&sweep, folder))?;
        Ok(Outcome::Fine)
    }
}

/// The files are numbered like the rows of the table, from 0.
fn save_special_cases(sweep: &Sweep, folder: &Path) -> Result<()> {
    for (number, special) in sweep.special().iter().enumerate() {
        match sweep.model_at(special) {
            Ok(model) => {
                let path = save(&folder.join(format!("special-{number}.toml")), &model.render(Format::Toml)?)?;
                console::note(&format!("special value {number} is saved as {}", path.display()));
            }
            Err(error) => console::warning(&format!("special value {number} is not saved: {}", error.cause())),
        }
    }
    Ok(())
}

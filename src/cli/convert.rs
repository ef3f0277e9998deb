//! `isoglue convert`

use clap::Args;
use isoglue::{Model, Result};

use super::Outcome;
use super::options::Input;
use super::output::OutputOptions;

/// Write any mesh as a case with plain numbers, after snapping and refinement
#[derive(Args)]
#[command(after_help = "Example:\n  isoglue convert meshes/morgan-scott --refine 1 -o refined.toml")]
pub(super) struct Convert {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OutputOptions,
}

impl Convert {
    pub fn run(self) -> Result<Outcome> {
        let target = self.output.target::<Model>()?;
        target.write(&self.input.any_model()?).map(|()| Outcome::Fine)
    }
}

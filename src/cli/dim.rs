//! `isoglue dim`

use clap::Args;
use isoglue::{DimOptions, Dimensions, Result};

use super::Outcome;
use super::console::Bar;
use super::options::{Input, SpaceOptions};
use super::output::OutputOptions;

/// Give the dimension of a space, proved over Q
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue dim paper/example1-generic -d 2..8\n  isoglue dim meshes/morgan-scott -r 0..2 -d 1..6"
)]
#[command(mut_arg("smoothness", |arg| arg.help("The order of smoothness of the full space, or for a table 0..3 or 1,2 [default: 1]")))]
pub(super) struct Dim {
    /// Take the rank of the defining conditions instead of a construction's count
    #[arg(long)]
    by_definition: bool,
    /// Also give the highest degree up to which the space contains all polynomials in x and y
    #[arg(long)]
    polynomials: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

impl Dim {
    pub fn run(self) -> Result<Outcome> {
        let (target, mut options) = (self.output.target::<Dimensions>()?, DimOptions::new(self.space.degrees()?));
        (options.space, options.orders) = self.space.choice_and_orders()?;
        options.by_definition = self.by_definition;
        options.polynomials = self.polynomials;
        let dimensions = self.input.any_model()?.dimensions(&options, &Bar::new())?;
        target.write(&dimensions).map(|()| Outcome::Fine)
    }
}

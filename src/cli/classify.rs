//! `isoglue classify`

use clap::Args;
use isoglue::{Classified, ClassifyOptions, Format, Result, Selection, Space};

use super::Outcome;
use super::console::{self, Bar};
use super::options::{Input, SpaceOptions};
use super::output::OutputOptions;

/// Show each interface's gluing functions, its case in the paper, and why
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue classify paper/example1-generic -d 6\n  isoglue classify paper/example1-generic --fragment -o example.tex\n  isoglue classify meshes/mixed-curved --interface 3 -r 2"
)]
#[command(mut_arg("smoothness", |arg| arg.help("Also show the jets of the reparameterization rho to this order [default: none]")))]
pub(super) struct Classify {
    /// On a mesh, work out this interface, counted from 0; may be repeated
    #[arg(long, value_name = "K")]
    interface: Vec<usize>,
    /// On a mesh, work out every interface
    #[arg(long, conflicts_with = "interface")]
    all: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

impl Classify {
    pub fn run(self) -> Result<Outcome> {
        let (target, mut options) = (self.output.target::<Classified>()?, ClassifyOptions::default());
        options.degrees = self.space.given_degrees()?.unwrap_or_default();
        options.space = self.space.choice()?;
        options.jets = self.space.choice_and_orders()?.1.first().copied().unwrap_or(0);
        let is_for_people = matches!(target.format, Format::Text | Format::Latex | Format::LatexFragment);
        options.selection = match self.interface {
            numbers if !numbers.is_empty() => Selection::Numbers(numbers),
            _ if is_for_people && !self.all => Selection::Sole,
            _ => Selection::All,
        };
        if options.degrees.is_empty() && (options.space.space != Space::Full || options.space.pieces.is_some()) {
            console::warning("--space and --pieces change only the dimension, which needs -d");
        }
        target.write(&self.input.any_model()?.classify(&options, &Bar::new())?).map(|()| Outcome::Fine)
    }
}

//! `isoglue basis`

use clap::Args;
use isoglue::{Basis, BasisKind, BasisOptions, Format, Result};

use super::Outcome;
use super::console::Bar;
use super::options::{Input, SpaceOptions, one_of};
use super::output::{OutputOptions, Target};

/// Write an exact basis table
#[derive(Args)]
#[command(
    after_help = "Examples:\n  isoglue basis paper/example1-generic -d 6 --no-interior\n  isoglue basis meshes/tri-curved --space clough-tocher -d 4 -o table.json"
)]
pub(super) struct BasisCommand {
    #[command(flatten)]
    choice: BasisChoice,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(Args)]
pub(super) struct BasisChoice {
    /// Which basis: hermite, parameters or syzygy for a pair, local or mds (dual to a minimal determining set) for a mesh, nodal for the case's functionals, nodal or bspline for a named space
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = one_of(BasisKind::ALL), hide_possible_values = true)]
    basis: Option<BasisKind>,
    /// Leave out the functions that belong to a single element
    #[arg(long)]
    no_interior: bool,
}

impl BasisChoice {
    pub fn is_given(&self) -> bool {
        self.basis.is_some() || self.no_interior
    }

    pub fn has_domain_points(&self) -> bool {
        self.basis == Some(BasisKind::Mds)
    }

    pub fn options(&self, space: &SpaceOptions) -> Result<BasisOptions> {
        let mut options = BasisOptions::new(space.one_degree()?);
        options.space = space.choice()?;
        options.kind = self.basis;
        options.interior = !self.no_interior;
        Ok(options)
    }
}

impl BasisCommand {
    pub fn run(self) -> Result<Outcome> {
        let target = self.output.target::<Basis>()?;
        let options = self.choice.options(&self.space)?;
        let model = self.input.any_model()?;
        let found = if options.kind == Some(BasisKind::Nodal) && !model.functionals().is_empty() {
            model.nodal_basis(&options, &Bar::new())?
        } else {
            Ok(model.basis(&options, &Bar::new())?)
        };
        match found {
            Ok(basis) => target.write(&basis).map(|()| Outcome::Fine),
            // The witness is no table, so it must not take the place of one in a file.
            Err(witness) => {
                let format =
                    if target.format == Format::Json && target.path.is_none() { Format::Json } else { Format::Text };
                Target { path: None, format }.write(&witness).map(|()| Outcome::CheckFailed)
            }
        }
    }
}

//! `isoglue plot`

use clap::Args;
use isoglue::{Basis, Content, Either, Error, MeshOptions, Plot, Result, Table, limits};

use super::Outcome;
use super::basis::BasisChoice;
use super::console;
use super::options::{Input, SpaceOptions, numbers};
use super::output::{OutputOptions, Target};

/// Draw a mesh, a basis function or a gallery as SVG, or write them as VTU for ParaView
#[derive(Args)]
#[command(
    after_help = "MESH may also be a basis table in JSON.\n\nExamples:\n  isoglue plot meshes/mixed-curved -o mesh.svg\n  isoglue plot paper/example1-generic -d 6 --gallery -o gallery.svg\n  isoglue plot published/clough-tocher -d 3 --basis mds -o points.svg\n  isoglue plot meshes/tri-curved --space clough-tocher --function 12 -o function.vtu"
)]
pub(super) struct PlotCommand {
    /// Draw this basis function, counted from 0, or several as in 0..5 or 3,7
    #[arg(long, value_name = "K")]
    function: Option<String>,
    /// Draw all functions that are not interior to an element
    #[arg(long, conflicts_with = "function")]
    gallery: bool,
    /// Leave the control nets out of the picture of a mesh
    #[arg(long)]
    no_nets: bool,
    #[command(flatten)]
    choice: BasisChoice,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    space: SpaceOptions,
    #[command(flatten)]
    output: OutputOptions,
}

impl PlotCommand {
    /// The basis in the input, if that is a table.
    fn table(&self) -> Result<Option<Basis<Either>>> {
        let path = &self.input.mesh;
        if !path.is_file() || !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            return Ok(None);
        }
        let content = Content::read(path)?;
        if !content.is_table() {
            return Ok(None);
        }
        if self.space.is_given() || self.choice.is_given() || self.input.geometry.options()? != MeshOptions::default() {
            let remedy = "leave those options out, or give the case";
            return Err(Error::new("a table has its own mesh, space and basis", remedy).in_file(content.name()));
        }
        Table::parse_any(content.name(), content.bytes()).map(Some)
    }

    fn draw(&self, target: &Target) -> Result<()> {
        let functions =
            self.function.as_ref().map(|text| numbers("--function", text, limits::FUNCTION_NUMBER)).transpose()?;
        let write = |plot| match plot {
            Either::Mesh(plot) if self.no_nets => target.write(&Plot::without_nets(plot)),
            plot => target.write(&plot),
        };
        let table = match self.table()? {
            Some(table) => table,
            None if functions.is_some() || self.gallery || self.choice.has_domain_points() => {
                let options = self.choice.options(&self.space)?;
                self.input.any_model()?.basis(&options, &console::Bar::new())?
            }
            None => {
                if self.space.is_given() || self.choice.is_given() {
                    console::warning(
                        "only the mesh is drawn; pass --function, --gallery or --basis mds to see the space",
                    );
                }
                return write(self.input.any_model()?.plot()?);
            }
        };
        // A volume has no picture of its domain points either, and the refusal of a gallery says both.
        let wants_points = functions.is_none() && self.choice.has_domain_points();
        match self.gallery || (wants_points && matches!(table.mesh(), Either::Volume(_))) {
            true => write(Either::Mesh(table.gallery()?)),
            false => write(table.plot(&functions.unwrap_or_default())?),
        }
    }

    pub fn run(self) -> Result<Outcome> {
        let drawn = self.draw(&self.output.target::<Plot>()?);
        drawn.map_err(|error| error.in_file(self.input.mesh.display())).map(|()| Outcome::Fine)
    }
}

//! The calls whose results differ between a mesh and a volume, for pieces that are either.

use super::{Classified, ClassifiedVolume, ClassifyOptions, Model, Plot, Values, VolumePlot, VolumeValues};
use crate::error::{Error, Result};
use crate::input::Points;
use crate::mesh::{Domain, Either, Mesh, Volume};
use crate::progress::Progress;
use crate::space::{Basis, BasisFunction};

impl Model<Either> {
    /// That of [`Model<Mesh>`] or of [`Model<Volume>`].
    ///
    /// # Errors
    /// As for those.
    pub fn classify(
        &self,
        options: &ClassifyOptions,
        progress: &dyn Progress,
    ) -> Result<Either<Classified, ClassifiedVolume>> {
        match self.mesh {
            Either::Mesh(_) => self.clone().into_model::<Mesh>()?.classify(options, progress).map(Either::Mesh),
            Either::Volume(_) => self.clone().into_model::<Volume>()?.classify(options, progress).map(Either::Volume),
        }
    }

    /// That of [`Model<Mesh>`] or of [`Model<Volume>`].
    ///
    /// # Errors
    /// As for those.
    pub fn plot(&self) -> Result<Either<Plot, VolumePlot>> {
        match self.mesh {
            Either::Mesh(_) => self.clone().into_model::<Mesh>()?.plot().map(Either::Mesh),
            Either::Volume(_) => self.clone().into_model::<Volume>()?.plot().map(Either::Volume),
        }
    }
}

impl Basis<Either> {
    /// A table on the same pieces without functions, which is all that evaluating one takes.
    fn emptied<M: Domain>(&self) -> Result<Basis<M>> {
        Basis::new(self.mesh.clone(), None, self.degree, self.smoothness, Vec::new()).into_basis()
    }

    /// Those of [`Basis<Mesh>`] or of [`Basis<Volume>`].
    ///
    /// # Errors
    /// As for those.
    pub fn values(&self, function: &BasisFunction, points: &Points) -> Result<Either<Values, VolumeValues>> {
        match &self.mesh {
            Either::Mesh(_) => self.emptied::<Mesh>()?.values(function, points).map(Either::Mesh),
            Either::Volume(volume) => volume.values(self.degree, function, points).map(Either::Volume),
        }
    }

    /// That of [`Basis<Mesh>`] or of [`Basis<Volume>`].
    ///
    /// # Errors
    /// As for those.
    pub fn plot(&self, functions: &[usize]) -> Result<Either<Plot, VolumePlot>> {
        match self.mesh {
            Either::Mesh(_) => self.clone().into_basis::<Mesh>()?.plot(functions).map(Either::Mesh),
            Either::Volume(_) => self.clone().into_basis::<Volume>()?.plot(functions).map(Either::Volume),
        }
    }

    /// That of [`Basis<Mesh>`].
    ///
    /// # Errors
    /// On a volume, or as for that.
    pub fn gallery(&self) -> Result<Plot> {
        let no_mesh = |_| {
            Error::new(
                "a volume has no gallery, and no picture of its domain points",
                "choose functions with --function",
            )
        };
        self.clone().into_basis::<Mesh>().map_err(no_mesh)?.gallery()
    }
}

//! `basis`

use super::Model;
use super::nearby::Counted;
use crate::error::Result;
use crate::geometry::{Domain, Volume};
use crate::progress::Progress;
use crate::space::{Basis, BasisKind, NotUnisolvent, SpaceChoice, Splines, VolumeSplines};

/// Which basis [`Model::basis`] builds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BasisOptions {
    /// The degree.
    pub degree: usize,
    /// The space.
    pub space: SpaceChoice,
    /// `None` for the space's usual basis.
    pub kind: Option<BasisKind>,
    /// Whether to include the functions that belong to a single element.
    pub interior: bool,
}

impl BasisOptions {
    /// The whole usual basis of the full C^1 space.
    pub fn new(degree: usize) -> Self {
        Self { degree, space: SpaceChoice::default(), kind: None, interior: true }
    }

    fn counted(&self, basis: &Basis<impl Domain>) -> Counted {
        Counted { choice: self.space, degree: self.degree, dimension: basis.functions.len() + basis.omitted }
    }
}

impl Model {
    /// An exact basis, as a table with this model's title.
    ///
    /// # Errors
    /// As for [`Splines::basis`].
    pub fn basis(&self, options: &BasisOptions, progress: &dyn Progress) -> Result<Basis> {
        let splines = self.splines(options, progress)?;
        let basis = self.named(splines.basis())?;
        self.estimate(&[options.counted(&basis)], progress)?;
        Ok(self.titled(basis, &splines))
    }

    /// The basis that is dual to the model's functionals if they are unisolvent, and else a witness that they are not.
    ///
    /// # Errors
    /// As for [`Splines::nodal_basis`].
    pub fn nodal_basis(&self, options: &BasisOptions, progress: &dyn Progress) -> Result<Result<Basis, NotUnisolvent>> {
        let splines = self.splines(options, progress)?;
        let found = self.named(splines.nodal_basis())?;
        // Rounding that takes functions away also spoils unisolvence.
        if self.mesh.readings.rounding().is_some() {
            let dimension = self.named(splines.dimension())?;
            self.estimate(&[Counted { choice: options.space, degree: options.degree, dimension }], progress)?;
        }
        Ok(found.map(|basis| self.titled(basis, &splines)))
    }

    fn splines<'a>(&'a self, options: &BasisOptions, progress: &'a dyn Progress) -> Result<Splines<'a>> {
        self.admit_surface(&[(options.space, options.degree)], progress)?;
        let splines = options.space.on(&self.mesh, options.degree).functionals(&self.functionals).progress(progress);
        Ok(Splines { kind: options.kind, interior: options.interior, ..splines })
    }

    fn titled(&self, basis: Basis, splines: &Splines) -> Basis {
        splines.warning().iter().chain(basis.warnings()).for_each(|warning| splines.progress.warn(warning));
        Basis { title: self.title.clone(), ..basis }
    }
}

impl Model<Volume> {
    /// An exact basis, as a table with this model's title.
    ///
    /// # Errors
    /// If the space is not the full one, the kind is neither local nor mds, or the degree is below the geometry degree.
    pub fn basis(&self, options: &BasisOptions, progress: &dyn Progress) -> Result<Basis<Volume>> {
        let splines = self.named(VolumeSplines::new(&self.mesh, options.space, options.degree))?.settled(progress)?;
        self.mesh.warning(options.space.demands(), options.degree).inspect(|text| progress.warn(text));
        let basis = self.named(splines.basis(options.kind, options.interior, progress))?;
        self.estimate(&[options.counted(&basis)], progress)?;
        Ok(Basis { title: self.title.clone(), ..basis })
    }
}

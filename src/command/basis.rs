//! `basis`

use super::Model;
use super::nearby::Counted;
use crate::error::{Error, Result};
use crate::mesh::Domain;
use crate::progress::Progress;
use crate::space::{AnySplines, Basis, BasisKind, NotUnisolvent, SpaceChoice, Splines};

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
}

impl<M: Domain> Model<M> {
    /// An exact basis, as a table with this model's title.
    ///
    /// # Errors
    /// As for [`Splines::basis`]. A volume has the full space only, and the kinds local and mds.
    pub fn basis(&self, options: &BasisOptions, progress: &dyn Progress) -> Result<Basis<M>> {
        let splines = self.splines(options, progress)?;
        let basis = self.named(splines.any_basis())?;
        let dimension = basis.functions.len() + basis.omitted;
        self.estimate(&[Counted { choice: options.space, degree: options.degree, dimension }], progress)?;
        self.titled(basis, &splines)
    }

    /// The basis that is dual to the model's functionals if they are unisolvent, and else a witness that they are not.
    ///
    /// # Errors
    /// On a volume, or as for [`Splines::nodal_basis`].
    pub fn nodal_basis(
        &self,
        options: &BasisOptions,
        progress: &dyn Progress,
    ) -> Result<Result<Basis<M>, NotUnisolvent>> {
        let splines = self.splines(options, progress)?;
        let no_mesh = || Error::new("a volume has no nodal basis", "choose from: local, mds");
        let found = self.named(splines.on_mesh().ok_or_else(no_mesh).and_then(|splines| splines.nodal_basis()))?;
        // Rounding that takes functions away also spoils unisolvence.
        if splines.mesh.rounding().is_some() {
            let dimension = self.named(splines.counted())?.1;
            self.estimate(&[Counted { choice: options.space, degree: options.degree, dimension }], progress)?;
        }
        found.map_or_else(|witness| Ok(Err(witness)), |basis| self.titled(basis, &splines).map(Ok))
    }

    fn splines<'a>(&'a self, options: &BasisOptions, progress: &'a dyn Progress) -> Result<AnySplines<'a>> {
        self.admit_surface(&[(options.space, options.degree)], progress)?;
        let BasisOptions { degree, space, kind, interior } = *options;
        let splines = space.on_any(self.mesh.as_either(), degree);
        Ok(Splines { kind, interior, functionals: &self.functionals, progress, ..splines })
    }

    fn titled(&self, basis: Basis<impl Domain>, splines: &AnySplines) -> Result<Basis<M>> {
        splines.warning().iter().chain(&basis.warnings).for_each(|warning| splines.progress.warn(warning));
        Basis { title: self.title.clone(), ..basis }.into_basis()
    }
}

//! From a case to the mesh that the commands work on. It is also the result of `convert`.

use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::input::Case;
use crate::mesh::{Domain, Either, Mesh, Split, Volume};
use crate::progress::Progress;
use crate::space::Functional;
use crate::verify::Expectation;

/// What is done to a case on the way to its mesh. By default nothing is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshOptions {
    /// Parameters with their new values or expressions, as for [`Case::set`].
    pub set: Vec<(String, String)>,
    /// As for [`Case::set_snap`].
    pub snap: Option<Rational>,
    /// As for [`Case::keep_slits`].
    pub slits: bool,
    /// As for [`Case::set_nearby`].
    pub nearby: Option<bool>,
    /// As for [`Mesh::with_knots`].
    pub knots: usize,
    /// How many times every element is cut into four, or every cell into eight.
    pub refine: usize,
    /// How every triangle or tetrahedron is split after that.
    pub split: Option<Split>,
}

impl MeshOptions {
    /// Whether they add knots, refine or split.
    pub fn cuts(&self) -> bool {
        self.knots > 0 || self.refine > 0 || self.split.is_some()
    }
}

/// A validated [`Mesh`], [`Volume`] or [`Either`], with the name that errors call it by, its title, and what its file expects of it.
///
/// ```
/// use isoglue::{Case, Format, MeshOptions, Output};
/// let mut options = MeshOptions::default();
/// options.refine = 1;
/// let model = Case::builtin("meshes/morgan-scott")?.model(&options, &())?;
/// assert_eq!(model.render(Format::Toml)?.matches("[[element]]").count(), 28);
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model<M = Mesh> {
    pub(crate) name: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) mesh: M,
    /// The mesh before its split, since that is what a study refines.
    pub(crate) unsplit: Option<(Mesh, Split)>,
    pub(crate) functionals: Vec<Functional>,
    pub(crate) expectations: Vec<Expectation>,
}

impl Case {
    pub(super) fn prepare(&mut self, options: &MeshOptions) -> Result<()> {
        for (parameter, expression) in &options.set {
            self.set(parameter, expression)?;
        }
        if let Some(tolerance) = &options.snap {
            self.set_snap(tolerance.clone()).map_err(|error| error.at("--snap"))?;
        }
        if options.slits {
            self.keep_slits();
        }
        options.nearby.into_iter().for_each(|is_wanted| self.set_nearby(is_wanted));
        if options.cuts() {
            self.expectations.clear();
        }
        Ok(())
    }

    /// As [`Case::model`], for a case that [is a volume](Case::is_volume).
    ///
    /// ```
    /// use isoglue::{Case, DimOptions, MeshOptions};
    /// let model = Case::builtin("volumes/alfeld")?.volume_model(&MeshOptions::default(), &())?;
    /// assert_eq!(model.dimensions(&DimOptions::new([5]), &())?.get(1, 5), Some(68));
    /// # Ok::<(), isoglue::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is none, an option does not suit it, a cell is not regular, or the cells do not meet in whole faces.
    pub fn volume_model(mut self, options: &MeshOptions, progress: &dyn Progress) -> Result<Model<Volume>> {
        self.prepare(options)?;
        let volume = self.volume(progress)?;
        self.finished(volume, Vec::new(), options)
    }

    /// As [`Case::model`] or [`Case::volume_model`], whichever takes the case.
    ///
    /// # Errors
    /// As for those.
    pub fn any_model(self, options: &MeshOptions, progress: &dyn Progress) -> Result<Model<Either>> {
        if self.is_volume() {
            self.volume_model(options, progress)?.into_model()
        } else {
            self.model(options, progress)?.into_model()
        }
    }

    fn finished<M: Domain>(self, mesh: M, functionals: Vec<Functional>, options: &MeshOptions) -> Result<Model<M>> {
        let Self { name, title, expectations, .. } = self;
        let model = Model { name: Some(name), title, mesh, unsplit: None, functionals, expectations };
        if options.cuts() { model.with_cuts(options) } else { Ok(model) }
    }

    /// The mesh after these options. What was snapped or passed over goes to `progress`, also before a refusal.
    /// Expectations are dropped where they no longer describe it.
    ///
    /// # Errors
    /// If an option does not suit the case, or as for [`Case::mesh`].
    pub fn model(mut self, options: &MeshOptions, progress: &dyn Progress) -> Result<Model> {
        self.prepare(options)?;
        let mesh = self.mesh_telling(progress)?;
        let functionals = self.functionals_on(Some(&mesh))?;
        self.finished(mesh, functionals, options)
    }
}

impl<M: Domain> From<M> for Model<M> {
    fn from(mesh: M) -> Self {
        Self { name: None, title: None, mesh, unsplit: None, functionals: Vec::new(), expectations: Vec::new() }
    }
}

impl<M> Model<M> {
    /// The mesh.
    pub fn mesh(&self) -> &M {
        &self.mesh
    }

    /// The title, if the case has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Names this model in an error.
    pub(super) fn named<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.name.iter().fold(error, |error, name| error.in_file(name)))
    }
}

impl<M: Domain> Model<M> {
    /// The same model with another type of pieces, such as a `Model<Either>` for a `Model<Mesh>` or the reverse.
    ///
    /// # Errors
    /// If the pieces are not of that kind.
    pub fn into_model<N: Domain>(self) -> Result<Model<N>> {
        let Self { name, title, mesh, unsplit, functionals, expectations } = self;
        let mesh = N::from_either(mesh.into_either()).map_err(|error| name.iter().fold(error, Error::in_file))?;
        Ok(Model { name, title, mesh, unsplit, functionals, expectations })
    }

    /// The functionals of the case, to which a nodal basis is dual.
    pub fn functionals(&self) -> &[Functional] {
        &self.functionals
    }
}

impl Model {
    /// The mesh with every element cut into four so many times, before any split.
    #[cfg(feature = "solver")]
    pub(super) fn refined(&self, levels: usize) -> Result<Mesh> {
        match &self.unsplit {
            Some((coarse, split)) => coarse.refined(levels)?.with_split(*split),
            None => self.mesh.refined(levels),
        }
    }
}

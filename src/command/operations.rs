//! What is done to a finished model: cuts, rules and functionals, in any order.
//!
//! Each keeps the patches, knots, cracks, rules and functionals, and drops the expectations, which were of another space.

use std::borrow::Cow;

use super::{MeshOptions, Model};
use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::input::CaseBuilder;
use crate::mesh::{Cut, Domain, Split, with_rules};
use crate::smoothness::Rule;
use crate::space::Functional;

impl<M: Domain> Model<M> {
    fn with_mesh(&self, mesh: Result<M>) -> Result<Self> {
        let (name, title, functionals) = (self.name.clone(), self.title.clone(), self.functionals.clone());
        Ok(Self { name, title, functionals, ..Self::from(self.named(mesh)?) })
    }

    fn cut(&self, cut: Cut) -> Result<Self> {
        self.with_mesh(self.mesh.as_either().cut(cut).and_then(M::from_either))
    }

    /// The model with the knots of these options, then with their refinement, and then with their split. A study on it
    /// refines before it splits. The other options are about reading a case, and are passed over.
    ///
    /// # Errors
    /// If a cut does not suit the elements, or the result would be beyond the limits.
    pub fn with_cuts(&self, &MeshOptions { knots, refine, split, .. }: &MeshOptions) -> Result<Self> {
        let mut model = Cow::Borrowed(self);
        for cut in [(knots > 0).then_some(Cut::Knots(knots)), (refine > 0).then_some(Cut::Refine(refine))]
            .into_iter()
            .flatten()
        {
            model = Cow::Owned(model.cut(cut)?);
        }
        let Some(split) = split else { return Ok(model.into_owned()) };
        let unsplit = model.mesh.as_either().mesh().map(|mesh| (mesh.clone(), split));
        Ok(Self { unsplit, ..model.cut(Cut::Split(split))? })
    }

    /// The model with this many equidistant new knots in each span and direction of each patch.
    ///
    /// # Errors
    /// If there are triangles, polygons or tetrahedra, or the result would be beyond the limits.
    pub fn with_knots(&self, knots: usize) -> Result<Self> {
        self.with_cuts(&MeshOptions { knots, ..MeshOptions::default() })
    }

    /// The model with every element cut into four, or every cell into eight, so many times.
    ///
    /// # Errors
    /// If there are polygons, or the result would be beyond the limits.
    pub fn with_refinement(&self, levels: usize) -> Result<Self> {
        self.with_cuts(&MeshOptions { refine: levels, ..MeshOptions::default() })
    }

    /// The model with every triangle or tetrahedron split.
    ///
    /// # Errors
    /// If the split does not suit the elements, or the result would be beyond the limits.
    pub fn with_split(&self, split: Split) -> Result<Self> {
        self.with_cuts(&MeshOptions { split: Some(split), ..MeshOptions::default() })
    }

    /// The model with these rules too.
    ///
    /// ```
    /// use isoglue::{CaseBuilder, DimOptions, MeshOptions, Rule};
    /// let square = CaseBuilder::new("square").vertices([[0, 0], [1, 0], [1, 1], [0, 1]]).faces([[0, 1, 2, 3]]);
    /// let model = square.build()?.model(&MeshOptions::default(), &())?;
    /// let clamped = model.with_knots(2)?.with_rules(&[Rule::VanishOnBoundary(1)])?;
    /// assert_eq!(clamped.dimensions(&DimOptions::new([3]), &())?.get(1, 3), Some(4 * 4));
    /// # Ok::<(), isoglue::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Mesh::with_rules`](crate::Mesh::with_rules). On a volume, a rule names vertices or the whole boundary.
    pub fn with_rules(&self, rules: &[Rule]) -> Result<Self> {
        let builder = CaseBuilder::new(self.name.as_deref().unwrap_or("the model"));
        self.with_additions(&rules.iter().cloned().fold(builder, CaseBuilder::rule))
    }

    /// The model with the rules and functionals of a builder too. There a rule can choose a lip of a crack by `elements`.
    ///
    /// # Errors
    /// If the builder has anything else, names a vertex by a number, gives a volume functionals, or as for
    /// [`Model::with_rules`].
    pub fn with_additions(&self, additions: &CaseBuilder) -> Result<Self> {
        let design = additions.additions()?;
        if !design.functionals.is_empty() && self.mesh.as_either().mesh().is_none() {
            return self.named(Err(Error::new("a volume takes no functionals", "leave them out").at("functionals")));
        }
        let ruled = |rules: Vec<_>| with_rules(self.mesh.clone(), &rules, &Rational::default());
        let mut model = self.with_mesh(design.rules(&[]).and_then(ruled))?;
        model
            .functionals
            .extend(self.named(design.functionals())?.iter().map(|vectors| Functional::of_vectors(vectors)));
        Ok(model)
    }
}

impl Model {
    /// The model with these functionals after its own.
    #[must_use]
    pub fn with_functionals(mut self, functionals: impl IntoIterator<Item = Functional>) -> Self {
        self.functionals.extend(functionals);
        self
    }
}

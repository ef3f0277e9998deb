//! What is done to a finished model: cuts, rules and functionals, in any order.
//!
//! Each keeps the patches, knots, cracks, rules and functionals, and drops the expectations, which were of another space.

use super::Model;
use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::geometry::{Mesh, Rule, Split, Volume};
use crate::input::CaseBuilder;
use crate::space::Functional;

impl<M: Clone> Model<M> {
    fn with_mesh(&self, mesh: Result<M>) -> Result<Self> {
        Ok(Self { mesh: self.named(mesh)?, unsplit: None, expectations: Vec::new(), ..self.clone() })
    }

    fn builder_of(&self, rules: &[Rule]) -> CaseBuilder {
        rules.iter().cloned().fold(CaseBuilder::new(self.name.as_deref().unwrap_or("the model")), CaseBuilder::rule)
    }
}

impl Model {
    /// The model with new knots, as for [`Mesh::with_knots`].
    ///
    /// # Errors
    /// If there are triangles or polygons, or the result would be beyond the limits.
    pub fn with_knots(&self, knots: usize) -> Result<Self> {
        if knots == 0 { Ok(self.clone()) } else { self.with_mesh(self.mesh.with_knots(knots)) }
    }

    /// The model with every element cut into four so many times.
    ///
    /// # Errors
    /// If there are polygons, or the result would be beyond the limits.
    pub fn with_refinement(&self, levels: usize) -> Result<Self> {
        if levels == 0 { Ok(self.clone()) } else { self.with_mesh(self.mesh.refined(levels)) }
    }

    /// The model with every triangle split. A study on it refines before it splits.
    ///
    /// # Errors
    /// As for [`Mesh::with_split`].
    pub fn with_split(&self, split: Split) -> Result<Self> {
        Ok(Self { unsplit: Some((self.mesh.clone(), split)), ..self.with_mesh(self.mesh.with_split(split))? })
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
    /// As for [`Mesh::with_rules`].
    pub fn with_rules(&self, rules: &[Rule]) -> Result<Self> {
        self.with_additions(&self.builder_of(rules))
    }

    /// The model with these functionals after its own.
    #[must_use]
    pub fn with_functionals(mut self, functionals: impl IntoIterator<Item = Functional>) -> Self {
        self.functionals.extend(functionals);
        self
    }

    /// The model with the rules and functionals of a builder too. There a rule can choose a lip of a crack by `elements`.
    ///
    /// # Errors
    /// If the builder has anything else, names a vertex by a number, or as for [`Mesh::with_rules`].
    pub fn with_additions(&self, additions: &CaseBuilder) -> Result<Self> {
        let design = additions.additions()?;
        let ruled = |rules: Vec<_>| Mesh::with_placed_rules(self.mesh.clone(), &rules, &Rational::default());
        let model = self.with_mesh(design.rules(&[]).and_then(ruled))?;
        Ok(model.with_functionals(self.named(design.functionals())?.iter().map(|vectors| functional(vectors))))
    }
}

/// From its point and then its vectors, each with two coordinates.
fn functional(vectors: &[Vec<Rational>]) -> Functional {
    let vectors: Vec<[Rational; 2]> = vectors.iter().map(|each| [each[0].clone(), each[1].clone()]).collect();
    Functional::at(vectors[0].clone(), &vectors[1..])
}

impl Model<Volume> {
    /// The model with this many equidistant new knots in each span and direction of each patch.
    ///
    /// # Errors
    /// If there are tetrahedra, or the result would be beyond the limits.
    pub fn with_knots(&self, knots: usize) -> Result<Self> {
        if knots == 0 { Ok(self.clone()) } else { self.with_mesh(self.mesh.with_knots(knots)) }
    }

    /// The model with every cell cut into eight so many times.
    ///
    /// # Errors
    /// If the result would be beyond the limits.
    pub fn with_refinement(&self, levels: usize) -> Result<Self> {
        if levels == 0 { Ok(self.clone()) } else { self.with_mesh(self.mesh.refined(levels)) }
    }

    /// The model with every tetrahedron split.
    ///
    /// # Errors
    /// If the split does not suit the cells, or the result would be beyond the limits.
    pub fn with_split(&self, split: Split) -> Result<Self> {
        self.with_mesh(self.mesh.with_split(split))
    }

    /// The model with these rules too.
    ///
    /// # Errors
    /// If a rule names edges, or a point that is no vertex.
    pub fn with_rules(&self, rules: &[Rule]) -> Result<Self> {
        self.with_additions(&self.builder_of(rules))
    }

    /// The model with the rules of a builder too.
    ///
    /// # Errors
    /// If the builder has anything else, or a rule names edges, a number, or a point that is no vertex.
    pub fn with_additions(&self, additions: &CaseBuilder) -> Result<Self> {
        let design = additions.additions()?;
        if !design.functionals.is_empty() {
            return self.named(Err(Error::new("a volume takes no functionals", "leave them out").at("functionals")));
        }
        self.with_mesh(design.rules(&[]).and_then(|rules| self.mesh.clone().with_placed_rules(rules)))
    }
}

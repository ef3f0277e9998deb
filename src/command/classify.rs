//! `classify`

use rayon::prelude::*;

use super::{DimOptions, Dimension, Model};
use crate::algebra::NumberField;
use crate::bernstein::Shape;
use crate::element::{Point, Quotient};
use crate::error::{Error, Result};
use crate::interface::Interface;
use crate::progress::Progress;
use crate::space::SpaceChoice;
use crate::verify::Census;

/// Which interfaces are worked out in full. All are classified.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Selection {
    /// Every one.
    #[default]
    All,
    /// The interface of a mesh that has just one, and else none.
    Sole,
    /// These, counted from 0.
    Numbers(Vec<usize>),
}

impl Selection {
    /// The selected ones among so many interfaces.
    pub(super) fn numbers(&self, count: usize) -> Result<Vec<usize>> {
        let numbers: Vec<usize> = match self {
            Self::Numbers(numbers) => numbers.clone(),
            Self::Sole if count > 1 => Vec::new(),
            Self::All | Self::Sole => (0..count).collect(),
        };
        match numbers.iter().find(|&&k| k >= count) {
            Some(k) => {
                Err(Error::new(format!("there is no interface {k}"), format!("the mesh has {count}, numbered from 0")))
            }
            None => Ok(numbers),
        }
    }
}

/// What [`Model::classify`] adds to the gluing functions and the cases.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ClassifyOptions {
    /// The interfaces to work out.
    pub selection: Selection,
    /// The order up to which the jets of the reparameterization are given; 0 for none.
    pub jets: usize,
    /// The degrees at which to give the dimension.
    pub degrees: Vec<usize>,
    /// The space of those dimensions.
    pub space: SpaceChoice,
}

/// The interfaces of a mesh with their cases, some of them as worked examples.
///
/// ```
/// use isoglue::{Branch, Case, ClassifyOptions, Format, Model, Output};
/// let model = Model::from(Case::builtin("paper/example1-generic")?.mesh()?);
/// let classified = model.classify(&ClassifyOptions::default(), &())?;
/// assert_eq!(classified.interfaces()[0].as_ref().and_then(|only| only.branch()), Some(Branch::Lemma8));
/// assert!(classified.render(Format::LatexFragment)?.contains(r"\beta &= v^{2} - v + \frac{5}{4}"));
/// # Ok::<(), isoglue::Error>(())
/// ```
pub struct Classified {
    pub(crate) title: Option<String>,
    /// `None` for a planar pair, which needs no summary.
    pub(crate) census: Option<Census>,
    pub(crate) is_planar: bool,
    pub(crate) has_rules: bool,
    pub(crate) field: NumberField,
    pub(crate) space: SpaceChoice,
    pub(crate) interfaces: Vec<Option<Interface>>,
    pub(crate) worked: Vec<Worked>,
    pub(crate) dimensions: Vec<Dimension>,
}

/// Where an interface lies, and its jets.
pub(crate) struct Worked {
    pub number: usize,
    pub edge: usize,
    pub elements: [usize; 2],
    pub shapes: [Shape; 2],
    pub ends: [Point; 2],
    pub jets: Vec<[Quotient; 2]>,
}

impl Model {
    /// Classifies every interface.
    ///
    /// # Errors
    /// If a selected interface does not exist, a surface is not smooth enough, or as for [`Model::dimensions`].
    pub fn classify(&self, options: &ClassifyOptions, progress: &dyn Progress) -> Result<Classified> {
        let (mesh, space) = (self.mesh.reading_for_any_space(), options.space);
        let edges = mesh.visible_interfaces();
        self.admit_surface(&options.degrees.iter().map(|&degree| (space, degree)).collect::<Vec<_>>(), progress)?;
        let smoothest = space.on(mesh, 1).smoothness(space.smoothness.max(options.jets));
        self.named(smoothest.demands().check().and_then(|()| mesh.check_continuity(&smoothest.description())))?;
        let numbers = self.named(options.selection.numbers(edges.len()))?;
        let interfaces = Interface::where_defined(mesh);
        let dimensions = self.count(&DimOptions { space, ..DimOptions::new(options.degrees.clone()) }, progress)?;
        let work = |number: usize| {
            let (edge, pair) = (edges[number], mesh.pair(edges[number]));
            Worked {
                number,
                edge,
                elements: pair.elements,
                shapes: pair.shapes(),
                ends: mesh.edges()[edge].ends().map(|vertex| mesh.points[vertex].clone()),
                // With weights, the first jet is what stands for the gluing functions.
                jets: pair.jets(options.jets.max(usize::from(pair.is_rational() && mesh.is_planar()))),
            }
        };
        Ok(Classified {
            title: self.title.clone(),
            census: mesh.only_interface().is_none().then(|| Census::of_mesh(mesh)),
            is_planar: mesh.is_planar(),
            has_rules: mesh.has_rules(),
            field: mesh.field(),
            space,
            interfaces,
            worked: numbers.into_par_iter().map(work).collect(),
            dimensions,
        })
    }
}

impl Classified {
    /// Every interface. It is `None` on a surface or with weights, where the paper has no gluing functions.
    pub fn interfaces(&self) -> &[Option<Interface>] {
        &self.interfaces
    }

    /// The dimension at each degree that was asked for.
    pub fn dimensions(&self) -> &[Dimension] {
        &self.dimensions
    }
}

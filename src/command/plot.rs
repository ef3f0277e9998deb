//! `plot`

use super::Model;
use crate::error::{Error, Result};
use crate::interface::{Branch, Interface};
use crate::limits;
use crate::mesh::{Mesh, Volume};
use crate::numeric::{Element, SampledVolume, Spline, bounds, overflow};
use crate::space::{Basis, BasisFunction};

/// A mesh or functions on it, ready to be drawn as SVG or written as VTU.
///
/// ```
/// use isoglue::{Case, Format, Output, Splines};
/// let basis = Splines::new(&Case::builtin("paper/example1-generic")?.mesh()?, 6).basis()?;
/// assert!(basis.plot(&[0, 1])?.render(Format::Svg)?.starts_with("<svg"));
/// # Ok::<(), isoglue::Error>(())
/// ```
pub struct Plot {
    pub(crate) title: Option<String>,
    pub(crate) mesh: Mesh,
    pub(crate) elements: Vec<Element>,
    /// With their labels. If there are none, the mesh is drawn.
    pub(crate) splines: Vec<(String, Spline)>,
    /// That of each interface, where the mesh is drawn and the paper applies.
    pub(crate) branches: Vec<Option<Branch>>,
    pub(crate) with_nets: bool,
    /// The domain points of a basis that is dual to some, each with whether it is one of those.
    pub(crate) domain_points: Vec<([f64; 2], bool)>,
}

impl Plot {
    pub(super) fn new(mesh: &Mesh, splines: Vec<(String, Spline)>, title: Option<&str>) -> Result<Self> {
        let elements: Vec<Element> = mesh.nets().iter().map(Element::new).collect();
        let mut values = splines.iter().flat_map(|(_, spline)| spline.coefficients.iter().flatten());
        let extents = bounds(&elements).map(|[low, high]| high - low);
        if !values.all(|c| c.is_finite())
            || !extents.iter().all(|extent| extent.is_normal() || (*extent == 0.0 && !mesh.is_planar()))
        {
            return Err(overflow());
        }
        let interfaces = if splines.is_empty() { Interface::where_defined(mesh) } else { Vec::new() };
        let branches = (0..mesh.visible_interfaces().len()).map(|k| interfaces.get(k)?.as_ref()?.branch()).collect();
        Ok(Self {
            title: title.map(String::from),
            mesh: mesh.clone(),
            elements,
            splines,
            branches,
            with_nets: true,
            domain_points: Vec::new(),
        })
    }

    /// Leaves the control nets out of the picture of a mesh.
    #[must_use]
    pub fn without_nets(self) -> Self {
        Self { with_nets: false, ..self }
    }
}

impl Model {
    /// The mesh with its control nets, and its interfaces coloured by branch.
    ///
    /// # Errors
    /// If its size is beyond the range of floats.
    pub fn plot(&self) -> Result<Plot> {
        self.named(Plot::new(&self.mesh, Vec::new(), self.title()))
    }
}

/// The functions with these numbers, and their captions.
fn panels<'a>(all: &'a [BasisFunction], numbers: &[usize]) -> Result<Vec<(String, &'a BasisFunction)>> {
    limits::PANELS.check(numbers.len())?;
    let panel = |&k: &usize| match all.get(k) {
        Some(function) => Ok((format!("{k}: {}", function.label()), function)),
        None => {
            let remedy = format!("the {} functions are numbered from 0", all.len());
            Err(Error::new(format!("there is no function {k}"), remedy).at("--function"))
        }
    };
    numbers.iter().map(panel).collect()
}

impl Basis {
    /// The functions with these numbers, or if there are none the mesh of the pieces, with any determining set
    /// marked among its domain points.
    ///
    /// # Errors
    /// If one does not exist, they are too many for a picture, or a value is beyond the range of floats.
    pub fn plot(&self, functions: &[usize]) -> Result<Plot> {
        let panels =
            panels(&self.functions, functions)?.into_iter().map(|(label, each)| (label, Spline::new(self, each)));
        let mut plot = Plot::new(&self.mesh, panels.collect(), self.title.as_deref())?;
        if let Some(set) = self.determining_set() {
            let chosen: std::collections::HashSet<_> = set.iter().collect();
            for (number, element) in plot.elements.iter().enumerate() {
                for (i, j) in element.shape.indices(self.degree) {
                    let [x, y, _] = element.point([i, j].map(|k| k as f64 / self.degree.max(1) as f64));
                    plot.domain_points.push(([x, y], chosen.contains(&[number, i, j])));
                }
            }
        }
        Ok(plot)
    }

    /// All functions that are not interior to an element.
    ///
    /// # Errors
    /// As for [`Basis::plot`].
    pub fn gallery(&self) -> Result<Plot> {
        self.plot(&(0..self.functions.len()).filter(|&k| !self.functions[k].is_interior).collect::<Vec<_>>())
    }
}

/// A volume or functions on it, ready to be written as VTU.
pub struct VolumePlot {
    pub(crate) sampled: SampledVolume,
    /// The caption of each function, and its values at the points.
    pub(crate) fields: Vec<(String, Vec<f64>)>,
}

impl VolumePlot {
    fn new(sampled: SampledVolume, fields: Vec<(String, Vec<f64>)>) -> Result<Self> {
        let is_finite =
            sampled.points.iter().flatten().chain(fields.iter().flat_map(|field| &field.1)).all(|x| x.is_finite());
        if is_finite { Ok(Self { sampled, fields }) } else { Err(overflow()) }
    }
}

impl Model<Volume> {
    /// The cells.
    ///
    /// # Errors
    /// If a point is beyond the range of floats.
    pub fn plot(&self) -> Result<VolumePlot> {
        self.named(VolumePlot::new(SampledVolume::new(&self.mesh, false), Vec::new()))
    }
}

impl Basis<Volume> {
    /// The functions with these numbers, or if there are none the cells.
    ///
    /// # Errors
    /// If one does not exist, they are too many, or a value is beyond the range of floats.
    pub fn plot(&self, functions: &[usize]) -> Result<VolumePlot> {
        let mut sampled = SampledVolume::new(&self.mesh, !functions.is_empty());
        let panels = panels(&self.functions, functions)?.into_iter();
        let fields = panels.map(|(label, function)| (label, sampled.values(self, function))).collect();
        VolumePlot::new(sampled, fields)
    }
}

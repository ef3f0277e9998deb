//! A mesh or a volume: the one type that is either, and all that the pipeline asks of both.

use std::fmt::Debug;

use super::{Mesh, Volume};
use crate::algebra::Rational;
use crate::complex::Complex;
use crate::element::Point;
use crate::error::{Error, Result};
use crate::limits;
use crate::smoothness::{Description, Rules, Smoothness};

/// What belongs to a mesh, or what belongs to a volume. By default it is the mesh or the volume itself.
#[derive(Clone, Copy, Debug)]
pub enum Either<OnMesh = Mesh, OnVolume = Volume> {
    /// On triangles and quadrilaterals.
    Mesh(OnMesh),
    /// On tetrahedra and hexahedra.
    Volume(OnVolume),
}

pub(crate) type View<'a> = Either<&'a Mesh, &'a Volume>;

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Mesh {}
    impl Sealed for super::Volume {}
    impl Sealed for super::Either {}
}

/// The pieces of a [`Model`](crate::Model) or a [`Basis`](crate::Basis): a [`Mesh`], a [`Volume`] or [`Either`].
///
/// ```
/// use isoglue::{BasisOptions, Case, Domain, MeshOptions, Model, Result};
/// fn count<M: Domain>(model: &Model<M>) -> Result<usize> {
///     let basis = model.basis(&BasisOptions::new(3), &())?;
///     assert_eq!(basis.check()?, None);
///     Ok(basis.functions().len())
/// }
/// let options = MeshOptions::default();
/// assert_eq!(count(&Case::builtin("published/clough-tocher")?.model(&options, &())?)?, 12);
/// assert_eq!(count(&Case::builtin("volumes/alfeld")?.volume_model(&options, &())?)?, 20);
/// assert_eq!(count(&Case::builtin("volumes/alfeld")?.any_model(&options, &())?)?, 20);
/// # Ok::<(), isoglue::Error>(())
/// ```
pub trait Domain: sealed::Sealed + Clone + Debug + Send + Sync + 'static {
    /// Which of the two it is.
    fn as_either(&self) -> Either<&Mesh, &Volume>;

    /// The same by value.
    fn into_either(self) -> Either;

    /// The way back.
    ///
    /// # Errors
    /// If it is of the other kind.
    fn from_either(either: Either) -> Result<Self>;

    /// The number of its Bézier elements.
    fn element_count(&self) -> usize {
        self.as_either().complex().cells.len()
    }
}

impl Domain for Mesh {
    fn as_either(&self) -> View<'_> {
        Either::Mesh(self)
    }

    fn into_either(self) -> Either {
        Either::Mesh(self)
    }

    fn from_either(either: Either) -> Result<Self> {
        either.mesh().ok_or_else(super::no_mesh)
    }
}

impl Domain for Volume {
    fn as_either(&self) -> View<'_> {
        Either::Volume(self)
    }

    fn into_either(self) -> Either {
        Either::Volume(self)
    }

    fn from_either(either: Either) -> Result<Self> {
        either.volume().ok_or_else(|| Error::new("it is no volume", "give tetrahedra or hexahedra"))
    }
}

impl Domain for Either {
    fn as_either(&self) -> View<'_> {
        match self {
            Self::Mesh(mesh) => Either::Mesh(mesh),
            Self::Volume(volume) => Either::Volume(volume),
        }
    }

    fn into_either(self) -> Either {
        self
    }

    fn from_either(either: Either) -> Result<Self> {
        Ok(either)
    }
}

impl<A, B> Either<A, B> {
    /// What it has if it belongs to a mesh.
    pub fn mesh(self) -> Option<A> {
        if let Self::Mesh(found) = self { Some(found) } else { None }
    }

    /// What it has if it belongs to a volume.
    pub fn volume(self) -> Option<B> {
        if let Self::Volume(found) = self { Some(found) } else { None }
    }
}

impl<'a> From<&'a Mesh> for View<'a> {
    fn from(mesh: &'a Mesh) -> Self {
        Self::Mesh(mesh)
    }
}

impl Either {
    /// With these rules in place of its own.
    pub(crate) fn ruled(self, rules: Rules) -> Self {
        match self {
            Self::Mesh(mesh) => Self::Mesh(Mesh { rules, readings: mesh.readings.renewed(), ..mesh }),
            Self::Volume(volume) => Self::Volume(Volume { rules, readings: volume.readings.renewed(), ..volume }),
        }
    }
}

impl<'a> View<'a> {
    pub(crate) fn complex(self) -> &'a Complex {
        match self {
            Self::Mesh(mesh) => &mesh.complex,
            Self::Volume(volume) => &volume.complex,
        }
    }

    /// That of each vertex.
    pub(crate) fn points(self) -> &'a [Point] {
        match self {
            Self::Mesh(mesh) => &mesh.points,
            Self::Volume(volume) => &volume.points,
        }
    }

    pub(crate) fn rules(self) -> &'a Rules {
        match self {
            Self::Mesh(mesh) => &mesh.rules,
            Self::Volume(volume) => &volume.rules,
        }
    }

    /// Whether the same cells meet in the same way, in a space of as many dimensions.
    pub(crate) fn has_topology_of(self, other: View) -> bool {
        self.complex().is_like(other.complex()) && self.points()[0].0.len() == other.points()[0].0.len()
    }

    pub(crate) fn has_rules(self) -> bool {
        *self.rules() != Rules::default()
    }

    /// The degree that the map of an element has, and that in which its net is stored.
    pub(crate) fn degrees(self, element: usize) -> [usize; 2] {
        match self {
            Self::Mesh(mesh) => [mesh.elements[element].degree, mesh.nets[element].degree()],
            Self::Volume(volume) => [volume.elements[element].degree, volume.nets[element].degree],
        }
    }

    pub(crate) fn geometry_degree(self) -> usize {
        (0..self.complex().cells.len()).map(|element| self.degrees(element)[0]).max().unwrap_or(1)
    }

    /// The Bernstein coefficients of one coordinate of an element's map, times any weights.
    pub(crate) fn coordinate(self, element: usize, c: usize) -> Vec<&'a Rational> {
        match self {
            Self::Mesh(mesh) => mesh.nets[element].coordinates()[c].values().iter().collect(),
            Self::Volume(volume) => volume.nets[element].points.iter().map(|point| &point.0[c]).collect(),
        }
    }

    pub(crate) fn weights(self, element: usize) -> Option<&'a [Rational]> {
        Some(self.mesh()?.nets[element].weight()?.values())
    }

    /// The control points of an element, in the order of its coefficients.
    pub(crate) fn control_points(self, element: usize) -> Vec<Point> {
        match self {
            Self::Mesh(mesh) => mesh.nets[element].points().values().to_vec(),
            Self::Volume(volume) => volume.nets[element].points.clone(),
        }
    }

    /// Whether continuity across an interface means equal coefficients.
    pub(crate) fn shares_coefficients(self, interface: usize) -> bool {
        self.mesh().is_none_or(|mesh| mesh.shares_coefficients(interface))
    }

    /// This smoothness and its own rules.
    pub(crate) fn describe(self, smoothness: Smoothness, degree: usize) -> Description {
        smoothness.describe(self.complex(), self.rules(), degree)
    }

    /// Refuses a surface that is less smooth than the functions, and a space that is beyond the limits of a volume.
    pub(crate) fn admit(self, description: &Description, order: usize) -> Result<()> {
        match self {
            Self::Mesh(mesh) => mesh.check_continuity(description),
            Self::Volume(volume) => self.check_size(description.degree).and_then(|()| volume.admit(description, order)),
        }
    }

    pub(crate) fn check_size(self, degree: usize) -> Result<()> {
        if self.mesh().is_some() { limits::DEGREE.check(degree) } else { limits::VOLUME_DEGREE.check(degree) }?;
        limits::COEFFICIENTS.check(self.complex().cells.iter().map(|cell| cell.reference.size(degree)).sum::<usize>())
    }

    /// Refuses a degree that is beyond the limits, or whose polynomials do not include the coordinates.
    pub(crate) fn check_degree(self, degree: usize) -> Result<()> {
        self.check_size(degree)?;
        let Some(k) = (0..self.complex().cells.len()).find(|&k| self.degrees(k)[0] > degree) else { return Ok(()) };
        let cause = format!("the degree {degree} is below its geometry degree {}", self.degrees(k)[0]);
        Err(Error::new(cause, format!("choose a degree of at least {}", self.geometry_degree()))
            .at(format!("element {k}")))
    }

    pub(crate) fn to_owned(self) -> Either {
        match self {
            Self::Mesh(mesh) => Either::Mesh(mesh.clone()),
            Self::Volume(volume) => Either::Volume(volume.clone()),
        }
    }
}

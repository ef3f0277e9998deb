//! The choice of a space on a mesh or a volume, and the dispatch to its construction.

use super::rows::Conditions;
use super::{
    Basis, BasisKind, Functional, Jumps, NotUnisolvent, Space, SpaceChoice, argyris, bell, brenner_sung, clough_tocher,
    determining, pair,
};
use crate::error::{Error, Result};
use crate::interface::{Interface, Route};
use crate::limits;
use crate::mesh::{Either, Mesh, View};
use crate::progress::Progress;
use crate::smoothness::{Description, KnotRegularity, Smoothness};

/// A spline space on a mesh: by default the full C^1 space.
///
/// ```
/// use isoglue::{Case, Space, Splines};
/// let mesh = Case::builtin("meshes/tri-curved")?.mesh()?;
/// assert_eq!(Splines::new(&mesh, 4).dimension()?, 51);
/// assert_eq!(Splines::new(&mesh, 4).space(Space::CloughTocher).basis()?.functions().len(), 123);
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Splines<'a, Pieces = &'a Mesh> {
    pub(crate) mesh: Pieces,
    pub(crate) degree: usize,
    pub(crate) space: Space,
    pub(crate) smoothness: usize,
    pub(crate) regularity: Option<KnotRegularity>,
    pub(crate) vertex_smoothness: Option<usize>,
    pub(crate) vanish: Option<usize>,
    pub(crate) functionals: &'a [Functional],
    pub(crate) pieces: Option<usize>,
    pub(crate) kind: Option<BasisKind>,
    pub(crate) interior: bool,
    pub(crate) progress: &'a dyn Progress,
    pub(crate) jumps: Option<&'a Jumps>,
    /// Whether the mesh is taken as it is, and no longer held against the literal reading of its file.
    pub(crate) is_settled: bool,
}

/// The same on a mesh or a volume, which is how the commands ask for it.
pub(crate) type AnySplines<'a> = Splines<'a, View<'a>>;

impl<'a> Splines<'a> {
    /// The full C^1 space of this degree.
    pub fn new(mesh: &'a Mesh, degree: usize) -> Self {
        SpaceChoice::default().on(mesh, degree)
    }

    /// Chooses a named space.
    pub fn space(self, space: Space) -> Self {
        Self { space, ..self }
    }

    /// Chooses the order r of the full space.
    pub fn smoothness(self, smoothness: usize) -> Self {
        Self { smoothness, ..self }
    }

    /// Chooses the smoothness across the knots inside a patch, those of [`Mesh::refined`] too. The default is r.
    pub fn regularity(self, regularity: KnotRegularity) -> Self {
        Self { regularity: Some(regularity), ..self }
    }

    /// Demands that all pieces at each vertex have the same derivatives up to this order.
    pub fn vertex_smoothness(self, order: usize) -> Self {
        Self { vertex_smoothness: Some(order), ..self }
    }

    /// Demands that the derivatives up to this order are zero on the boundary.
    pub fn vanish(self, order: usize) -> Self {
        Self { vanish: Some(order), ..self }
    }

    /// Gives the functionals that the nodal basis is to be dual to.
    pub fn functionals(self, functionals: &'a [Functional]) -> Self {
        Self { functionals, ..self }
    }

    /// Splits each Brenner-Sung element into k x k pieces, instead of the fewest that the degree allows.
    pub fn pieces(self, k: usize) -> Self {
        Self { pieces: Some(k), ..self }
    }

    /// Chooses among the space's bases.
    pub fn kind(self, kind: BasisKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Leaves the functions that belong to a single element out of the basis.
    pub fn without_interior(self) -> Self {
        Self { interior: false, ..self }
    }

    /// Reports the progress of long computations.
    pub fn progress(self, progress: &'a dyn Progress) -> Self {
        Self { progress, ..self }
    }

    /// The dimension, proved over Q. Below the geometry degree, the space does not hold the coordinates.
    /// On a mesh that was snapped, it is that of the numbers as they stand if that is higher, and so is a basis.
    ///
    /// # Errors
    /// If the space does not admit the mesh, the degree or an option, or a surface is not smooth enough.
    pub fn dimension(&self) -> Result<usize> {
        Ok(self.any().counted()?.1)
    }

    /// An exact basis.
    ///
    /// # Errors
    /// As for [`Splines::dimension`], or if the degree is below the geometry degree, or the space has no basis of
    /// the chosen kind.
    pub fn basis(&self) -> Result<Basis> {
        self.any().any_basis()?.into_basis()
    }

    pub(crate) fn any(&self) -> AnySplines<'a> {
        self.moved_to(self.mesh.into())
    }

    /// The dimension, where a formula gives it.
    fn known_dimension(&self) -> Option<usize> {
        let (mesh, degree) = (self.mesh, self.degree);
        Some(match self.space {
            Space::Full => self.pair()?.dimension(degree)?,
            Space::Argyris => argyris::dimension(mesh, degree),
            Space::Bell => bell::dimension(mesh),
            Space::BrennerSung => brenner_sung::dimension(mesh, degree, self.split()),
            Space::CloughTocher => clough_tocher::dimension(mesh, degree),
        })
    }

    /// The basis, unless it is one of the two that the full space has everywhere.
    fn special_basis(&self) -> Result<Option<Basis>> {
        if self.kind == Some(BasisKind::Nodal) && !self.functionals.is_empty() {
            let refuse =
                |witness: NotUnisolvent| Error::new(witness.to_string(), "`isoglue basis --basis nodal` shows why");
            return self.nodal_basis()?.map(Some).map_err(refuse);
        }
        let interface = self.pair();
        let kind = self.chosen_kind(interface.as_ref())?;
        let nodal = kind == BasisKind::Nodal;
        if self.space != Space::Full {
            let coefficients = (self.degree + 1).pow(2) * self.pieces_per_element();
            limits::TABLE_ENTRIES.check(self.dimension()?.saturating_mul(coefficients))?;
        }
        let basis = match (self.space, kind, interface) {
            (Space::Argyris, ..) => Ok(argyris::basis(self, nodal)),
            (Space::Bell, ..) => Ok(bell::basis(self)),
            (Space::BrennerSung, ..) => Ok(brenner_sung::basis(self, nodal)),
            (Space::CloughTocher, ..) => clough_tocher::basis(self, nodal),
            (Space::Full, BasisKind::Hermite, Some(interface)) => pair::basis(self, &interface, Route::Hermite),
            (Space::Full, BasisKind::Parameters, Some(interface)) => pair::basis(self, &interface, Route::Parameters),
            (Space::Full, BasisKind::Syzygy, Some(interface)) => pair::basis(self, &interface, Route::Syzygy),
            (Space::Full, ..) => return Ok(None),
        };
        basis.map(Some)
    }

    /// The basis that is dual to [`Splines::functionals`] if they are unisolvent, and else a witness that they are not.
    ///
    /// # Errors
    /// As for [`Splines::basis`], or if a functional is not defined on the space.
    pub fn nodal_basis(&self) -> Result<Result<Basis, NotUnisolvent>> {
        determining::check_whole("a basis that is dual to functionals", self.interior)?;
        let kind = (self.space == Space::Full).then_some(BasisKind::Local);
        let numbered: Vec<Functional> =
            self.functionals.iter().enumerate().map(|(k, functional)| functional.numbered(k)).collect();
        Self { kind, ..*self }.basis()?.dual_to(&numbered, self.progress)
    }

    /// The interface, where the two-element engine applies.
    pub(crate) fn pair(&self) -> Option<Interface> {
        let edge = self.mesh.only_interface().filter(|_| self.space == Space::Full && self.smoothness == 1)?;
        let is_on_patch = self.mesh.has_knots() && self.kind.is_none_or(|kind| kind == BasisKind::Local);
        (self.description() == Description::uniform(&self.mesh.complex, self.degree, 1) && !is_on_patch)
            .then(|| Interface::new(&self.mesh.pair(edge)))
    }

    fn chosen_kind(&self, interface: Option<&Interface>) -> Result<BasisKind> {
        use BasisKind::{Bspline, Hermite, Local, Mds, Nodal, Parameters, Syzygy};
        let offered: &[BasisKind] = match (self.space, interface) {
            (Space::Full, Some(interface)) if interface.paper_dimension(self.degree).is_some() => {
                &[Hermite, Parameters, Syzygy, Local, Mds]
            }
            (Space::Full, Some(_)) => &[Syzygy, Local, Mds],
            (Space::Full, None) => &[Local, Mds],
            (Space::Argyris | Space::Bell, _) => &[Nodal, Bspline],
            (Space::BrennerSung | Space::CloughTocher, _) => &[Bspline, Nodal],
        };
        match self.kind {
            Some(Nodal) if self.space == Space::Full => Err(Error::new(
                "the full space has no nodal basis without functionals",
                "give it a [[functional]] for each degree of freedom, or choose --basis mds",
            )),
            Some(kind) if !offered.contains(&kind) => Err(Error::new(
                format!("the {} space has no {kind} basis on this mesh at this degree and smoothness", self.space),
                format!("choose from: {}", offered.iter().map(BasisKind::to_string).collect::<Vec<_>>().join(", ")),
            )),
            kind => Ok(kind.unwrap_or(offered[0])),
        }
    }

    /// The k of a Brenner-Sung macro-element; 1 in the other spaces.
    pub(crate) fn split(&self) -> usize {
        if self.space == Space::BrennerSung {
            self.pieces.unwrap_or(brenner_sung::fewest_pieces(self.degree))
        } else {
            1
        }
    }

    fn pieces_per_element(&self) -> usize {
        if self.space == Space::CloughTocher { 3 } else { self.split().pow(2) }
    }

    /// The mesh of the polynomial pieces.
    pub(crate) fn piece_mesh(&self) -> Mesh {
        match (self.space, self.split()) {
            (Space::CloughTocher, _) => self.mesh.split(|_| crate::complex::thirds()),
            (Space::Full, _) => self.mesh.clone(),
            (_, 1) => self.mesh.with_patches(false),
            (_, k) => self.mesh.split(|_| crate::complex::squares(k)),
        }
    }

    /// Refuses options that do not suit each other or the mesh.
    fn check_space(&self) -> Result<()> {
        let (space, degree) = (self.space, self.degree);
        space.check(self.mesh, degree)?;
        if space != Space::Full && self.smoothness != 1 {
            return Err(Error::new(
                format!("the space {space} is C^1, not C^{}", self.smoothness),
                "leave out -r, or choose --space full",
            ));
        }
        if space != Space::Full && self.regularity.is_some() {
            return Err(Error::new(
                format!("the space {space} has its own smoothness across knots"),
                "leave out --regularity, or choose --space full",
            ));
        }
        if space != Space::Full && (self.mesh.has_rules() || self.demands().has_rules()) {
            return Err(Error::new(
                format!("the space {space} has its own conditions, and takes no rules"),
                "leave out [[smooth]], [[vanish]], --vertex-smoothness and --vanish, or choose --space full",
            ));
        }
        match self.pieces {
            Some(_) if space != Space::BrennerSung => {
                return Err(Error::new(
                    format!("the space {space} has no number of pieces"),
                    "leave out --pieces, or choose --space brenner-sung",
                ));
            }
            Some(k) if k < brenner_sung::fewest_pieces(degree) => {
                let fewest = brenner_sung::fewest_pieces(degree);
                return Err(Error::new(
                    format!("{k} pieces are too few at degree {degree}"),
                    format!("choose at least {fewest}"),
                ));
            }
            _ => limits::PIECES.check(self.split())?,
        }
        let pieces = self.mesh.nets().len() * self.pieces_per_element();
        limits::ELEMENTS.check(pieces).map_err(|error| error.at("after the split"))?;
        if self.pieces_per_element() > 1 {
            limits::COEFFICIENTS.check(pieces * self.mesh.shape(0).size(degree))?;
        }
        Ok(())
    }
}

impl<'a, Pieces: Copy + Into<View<'a>>> Splines<'a, Pieces> {
    pub(crate) fn moved_to<Other>(&self, mesh: Other) -> Splines<'a, Other> {
        let Self { space, smoothness, regularity, vertex_smoothness, vanish, pieces, .. } = *self;
        let Self { functionals, kind, interior, progress, jumps, is_settled, .. } = *self;
        let choice = SpaceChoice { space, smoothness, regularity, vertex_smoothness, vanish, pieces };
        Splines { functionals, kind, interior, progress, jumps, is_settled, ..choice.on_any(mesh, self.degree) }
    }

    /// For all that only triangles and quadrilaterals have.
    pub(crate) fn on_mesh(&self) -> Option<Splines<'a>> {
        self.mesh.into().mesh().map(|mesh| self.moved_to(mesh))
    }

    pub(crate) fn demands(&self) -> Smoothness {
        let Self { smoothness: order, regularity, vertex_smoothness: at_vertices, vanish: vanishing, .. } = *self;
        Smoothness { order, regularity, at_vertices, vanishing }
    }

    pub(crate) fn description(&self) -> Description {
        self.mesh.into().describe(self.demands(), self.degree)
    }

    /// Why the space may be other than its options suggest on this mesh.
    pub(crate) fn warning(&self) -> Option<String> {
        self.demands().warning(self.mesh.into().complex(), self.degree)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.check_options()?;
        self.mesh.into().admit(&self.description(), self.smoothness)
    }

    /// Refuses options that do not suit each other or the pieces.
    pub(crate) fn check_options(&self) -> Result<()> {
        match self.on_mesh() {
            Some(on_mesh) => self.demands().check().and_then(|()| on_mesh.check_space()),
            None if self.space == Space::Full && self.pieces.is_none() => Ok(()),
            None => Err(Error::new("a volume has the full space only", "leave out --space and --pieces")),
        }
    }
}

impl AnySplines<'_> {
    pub(super) fn dimension_as_read(&self) -> Result<usize> {
        self.validate()?;
        let by_rank = || Conditions::new(self.mesh, &self.description()).dimension(self.jumps, self.progress);
        Ok(self.on_mesh().and_then(|on_mesh| on_mesh.known_dimension()).unwrap_or_else(by_rank))
    }

    /// As [`Splines::basis`].
    pub(crate) fn any_basis(&self) -> Result<Basis<Either>> {
        let settled = self.settled()?;
        settled.validate()?;
        settled.mesh.check_degree(self.degree)?;
        if let Some(basis) = settled.on_mesh().map(|on_mesh| on_mesh.special_basis()).transpose()?.flatten() {
            return basis.into_basis();
        }
        match self.kind {
            None | Some(BasisKind::Local) => settled.local_basis(),
            Some(BasisKind::Mds) => determining::basis(&settled),
            Some(other) => Err(Error::new(format!("a volume has no {other} basis"), "choose from: local, mds")),
        }
    }
}

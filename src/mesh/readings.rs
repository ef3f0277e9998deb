//! What a mesh or a volume remembers of its file: the literal reading if it was snapped, and the rounding.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use super::{Domain, Either, Mesh, Rounding, Split, View, Volume};
use crate::element::{Net, SolidNet};
use crate::error::Result;

/// A way to cut every cell.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    Knots(usize),
    Refine(usize),
    Split(Split),
}

pub(crate) type Nets = Either<Vec<Net>, Vec<SolidNet>>;

/// The numbers of a file, from which the nets are derived.
pub(crate) trait Jitter: Debug + Send + Sync + RefUnwindSafe {
    /// The nets of so many copies whose numbers are off by their rounding, at random.
    fn jittered(&self, rounding: &Rounding, count: usize) -> Vec<Nets>;
}

/// The other meshes that the file of one may mean. By default there are none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// The mesh of the numbers as they stand, before any cut.
    literal: Option<Arc<Either>>,
    /// The numbers that this mesh has, if they count as rounded.
    rounded: Option<(Arc<dyn Jitter>, Rounding)>,
    /// This mesh before its first cut.
    uncut: Option<Arc<Either>>,
    cuts: Vec<Cut>,
    /// The literal mesh after the same cuts, with the same rules.
    twin: OnceLock<Option<Arc<Either>>>,
}

impl Readings {
    pub fn new(literal: Option<Either>, numbers: &(impl Jitter + Clone + 'static), rounding: Option<Rounding>) -> Self {
        let rounded = rounding.map(|rounding| (Arc::new(numbers.clone()) as Arc<dyn Jitter>, rounding));
        Self { literal: literal.map(Arc::new), rounded, ..Self::default() }
    }

    /// For the same mesh with other rules.
    pub fn renewed(&self) -> Self {
        Self { twin: OnceLock::new(), ..self.clone() }
    }

    fn after_cuts(&self, uncut: Either) -> Option<Either> {
        self.cuts.iter().try_fold(uncut, |mesh, &cut| mesh.as_either().cut(cut).ok())
    }
}

impl<'a> View<'a> {
    fn readings(self) -> &'a Readings {
        match self {
            Self::Mesh(mesh) => &mesh.readings,
            Self::Volume(volume) => &volume.readings,
        }
    }

    /// `None` for exact input.
    pub(crate) fn rounding(self) -> Option<&'a Rounding> {
        self.readings().rounded.as_ref().map(|rounded| &rounded.1)
    }

    pub(crate) fn cut(self, cut: Cut) -> Result<Either> {
        match (self, cut) {
            (Self::Mesh(mesh), Cut::Knots(knots)) => mesh.with_knots(knots).map(Either::Mesh),
            (Self::Mesh(mesh), Cut::Refine(levels)) => mesh.refined(levels).map(Either::Mesh),
            (Self::Mesh(mesh), Cut::Split(split)) => mesh.with_split(split).map(Either::Mesh),
            (Self::Volume(volume), Cut::Knots(knots)) => volume.with_knots(knots).map(Either::Volume),
            (Self::Volume(volume), Cut::Refine(levels)) => volume.refined(levels).map(Either::Volume),
            (Self::Volume(volume), Cut::Split(split)) => volume.with_split(split).map(Either::Volume),
        }
    }

    /// The readings of the mesh that a cut makes of this one.
    pub(crate) fn readings_after(self, cut: Cut) -> Readings {
        let mut readings = self.readings().renewed();
        readings.cuts.push(cut);
        if readings.rounded.is_some() && readings.uncut.is_none() {
            readings.uncut = Some(Arc::new(self.to_owned()));
        }
        readings
    }

    /// The mesh of the file's numbers as they stand, if snapping moved some and they make one with the same topology.
    pub(crate) fn literal(self) -> Option<Self> {
        let readings = self.readings();
        let build = || {
            let twin = readings.after_cuts(readings.literal.as_deref()?.clone())?;
            self.has_topology_of(twin.as_either()).then(|| Arc::new(twin.ruled(self.rules().clone())))
        };
        // Not under the lock: a thread that waits for the cuts may be given another task that asks for the twin.
        if readings.twin.get().is_none() {
            _ = readings.twin.set(build());
        }
        Some(readings.twin.get()?.as_deref()?.as_either())
    }

    /// So many copies whose file is off by its rounding, at random. They keep what knots and cuts make of its numbers.
    pub(crate) fn jittered(self, count: usize) -> Option<Vec<Either>> {
        let readings = self.readings();
        let ((numbers, rounding), uncut) =
            (readings.rounded.as_ref()?, readings.uncut.as_deref().map_or(self, Either::as_either));
        // The same cells and neighbours with other nets, which nothing checks.
        let copy = |nets: Nets| match (uncut, nets) {
            (Self::Mesh(mesh), Either::Mesh(nets)) if nets.len() == mesh.nets.len() => {
                Some(Either::Mesh(Mesh { nets, readings: Readings::default(), ..mesh.clone() }))
            }
            (Self::Volume(volume), Either::Volume(nets)) => {
                Some(Either::Volume(Volume { nets, readings: Readings::default(), ..volume.clone() }))
            }
            _ => None,
        };
        numbers.jittered(rounding, count).into_iter().map(|nets| readings.after_cuts(copy(nets)?)).collect()
    }
}

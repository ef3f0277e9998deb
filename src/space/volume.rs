//! The full C^r space on a volume: its unknowns and rows, for the constructions that meshes use too.

use rayon::prelude::*;

use super::global::Unwanted;
use super::local::{Search, Table, Unknowns};
use super::{Basis, BasisFunction, BasisKind, Coefficients, Piece, Space, SpaceChoice, determining, sorted_set};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{FaceOperator, Integer, Partition, Ring};
use crate::error::{Error, Result};
use crate::geometry::{Description, Domain, Placed, Smoothness, Volume, written_index};
use crate::interface::face_conditions;
use crate::limits;
use crate::progress::Progress;

impl SpaceChoice {
    pub(crate) fn demands(self) -> Smoothness {
        let Self { smoothness: order, regularity, vertex_smoothness: at_vertices, vanish: vanishing, .. } = self;
        Smoothness { order, regularity, at_vertices, vanishing }
    }

    pub(crate) fn is_for_volumes(self) -> bool {
        self.space == Space::Full && self.pieces.is_none()
    }

    /// What this space demands on a volume, if it is defined there.
    pub(crate) fn on_volume(self, volume: &Volume, degree: usize) -> Result<Description> {
        if !self.is_for_volumes() {
            return Err(Error::new("a volume has the full space only", "leave out --space and --pieces"));
        }
        volume.describe(self.demands(), degree)
    }
}

/// A space on a volume. Its unknowns are the Bernstein coefficients, with one for those that continuity makes equal.
pub(crate) struct VolumeSplines<'a> {
    pub volume: &'a Volume,
    pub choice: SpaceChoice,
    pub description: Description,
    /// For each unknown, its elements and its positions there.
    places: Vec<Vec<(usize, usize)>>,
    /// For each element, the unknown at each position.
    numbers: Vec<Vec<usize>>,
}

impl Unknowns for VolumeSplines<'_> {
    fn places(&self) -> Vec<Vec<(usize, usize)>> {
        self.places.clone()
    }

    fn is_shared(&self, number: usize) -> bool {
        self.places[number].len() > 1
    }

    fn label(&self, place: (usize, usize)) -> String {
        format!("b({}), element {}", written_index(self.volume.point_at(place, self.description.degree)), place.0)
    }

    fn piece(&self, element: usize, coefficients: Coefficients) -> Piece {
        Piece { element, coefficients: coefficients.into() }
    }
}

impl<'a> VolumeSplines<'a> {
    pub fn new(volume: &'a Volume, choice: SpaceChoice, degree: usize) -> Result<Self> {
        let (description, offsets) = (choice.on_volume(volume, degree)?, volume.offsets(degree));
        let mut classes = Partition::new(offsets[volume.nets.len()]);
        for (number, face) in volume.faces.iter().enumerate().filter(|(_, face)| face.is_interface()) {
            for index in volume.solid_at(number).indices(degree).take_while(|index| index[0] == 0) {
                let [(a, k), (b, l)] = [0, 1].map(|side| volume.place(face.sides[side], degree, index));
                classes.join(offsets[a] + k, offsets[b] + l);
            }
        }
        // A root comes before the rest of its class, so its entry is replaced by its number before they ask for it.
        let (mut numbers, mut places) = (classes.into_roots(), Vec::<Vec<_>>::new());
        for (element, range) in offsets.windows(2).enumerate() {
            for k in range[0]..range[1] {
                numbers[k] = if numbers[k] == k { places.len() } else { numbers[numbers[k]] };
                places.resize_with(places.len().max(numbers[k] + 1), Vec::new);
                places[numbers[k]].push((element, k - range[0]));
            }
        }
        let numbers = offsets.windows(2).map(|range| numbers[range[0]..range[1]].to_vec()).collect();
        Ok(Self { volume, choice, description, places, numbers })
    }

    pub fn unknowns(&self) -> usize {
        self.places.len()
    }

    pub fn number(&self, (element, position): (usize, usize)) -> usize {
        self.numbers[element][position]
    }

    /// The unknowns that the rows of a face involve, even where their factors happen to be zero.
    pub fn involved(&self, face: usize) -> Vec<usize> {
        if self.volume.faces[face].is_interface() && self.description.highest_at_face(self.volume, face) == Some(0) {
            return Vec::new();
        }
        sorted_set(self.description.involved_at_face(self.volume, face).into_iter().map(|place| self.number(place)))
    }

    fn rows(&self, face: usize) -> Vec<Sparse> {
        let Self { volume, description, .. } = self;
        let (own, degree) = (&volume.faces[face], description.degree);
        if !own.is_interface() {
            return self.involved(face).into_iter().map(|number| vec![(number, Integer::one())]).collect();
        }
        let Some(highest) = description.highest_at_face(volume, face).filter(|&order| order > 0) else {
            return Vec::new();
        };
        let column = |l: usize, index| self.number(volume.place(own.sides[l], degree, index));
        let solid = volume.solid_at(face);
        // Where the geometry is as smooth in the parameters of its patch, smoothness in those is smoothness in space.
        let in_parameters = |k: usize| {
            let [a, b] = volume.knot_factors(face, k)?;
            Some(FaceOperator::new(solid, [((0, [k, 0, 0]), a), ((1, [k, 0, 0]), b)].into(), &[]))
        };
        let jumps = match volume.parametric_order(face) >= highest {
            true => (1..=highest).filter_map(in_parameters).collect(),
            false => face_conditions(solid, &volume.pair(face), highest),
        };
        jumps
            .into_iter()
            .zip(1..)
            .flat_map(|(jump, order)| {
                jump.rows(degree, description.multiplicities(volume, face, order).as_deref(), column)
            })
            .collect()
    }

    fn blocks(&self, progress: &dyn Progress) -> Vec<Vec<Sparse>> {
        progress.begin("writing the conditions", self.volume.faces.len());
        (0..self.volume.faces.len())
            .into_par_iter()
            .map(|face| self.rows(face))
            .inspect(|_| progress.advance(1))
            .collect()
    }

    pub fn dimension(&self, progress: &dyn Progress) -> usize {
        self.places.len() - sparse::rank(self.blocks(progress), &self.volume.stars(), progress)
    }

    pub(super) fn dimension_at_most(&self, progress: &dyn Progress) -> usize {
        self.places.len() - sparse::rank_at_least(&self.blocks(progress).into_iter().flatten().collect::<Vec<_>>())
    }

    pub fn basis(&self, kind: Option<BasisKind>, interior: bool, progress: &dyn Progress) -> Result<Basis<Volume>> {
        let (mut volume, degree) = (self.volume.clone(), self.description.degree);
        volume.check_isoparametric(degree)?;
        volume.rules.extend(self.choice.demands().rules().into_iter().map(Placed::from));
        let regularity = self.choice.regularity.filter(|_| !volume.grids.is_empty());
        let empty =
            Basis { regularity, ..Basis::new(volume, Some(Space::Full), degree, self.choice.smoothness, Vec::new()) };
        match kind.unwrap_or(BasisKind::Local) {
            BasisKind::Local => {
                let is_local = |degree: usize| {
                    Self::new(self.volume, self.choice, degree)
                        .is_ok_and(|higher| higher.local_functions(false, 0, &()).is_ok())
                };
                let found = self.local_functions(interior, usize::MAX, progress);
                let (functions, omitted) = found.map_err(|unwanted| unwanted.refusal(degree, is_local, progress))?;
                let notes = vec!["Each function is scaled so that its largest coefficient is 1.".into()];
                Ok(Basis { functions, omitted, notes, ..empty })
            }
            BasisKind::Mds => {
                determining::check_whole("a determining set", interior)?;
                limits::DOMAIN_POINTS.check(self.places.len())?;
                let keys: Vec<_> = (0..self.numbers.len()).map(|element| self.preferences(element)).collect();
                Ok(self.search(progress).dual_basis(empty, &keys))
            }
            other => Err(Error::new(format!("a volume has no {other} basis"), "choose from: local, mds")),
        }
    }

    fn search<'s>(&'s self, progress: &'s dyn Progress) -> Search<'s, Self> {
        Search {
            table: Table::new(self),
            columns: sparse::columns(self.blocks(progress), self.places.len()),
            near: (0..self.volume.faces.len()).into_par_iter().map(|face| self.involved(face)).collect(),
            progress,
        }
    }

    fn local_functions(
        &self,
        interior: bool,
        most_global: usize,
        progress: &dyn Progress,
    ) -> Result<(Vec<BasisFunction>, usize), Unwanted> {
        let Volume { cells, faces, edges, vertices, .. } = self.volume;
        let grow = |set: Vec<usize>, _| {
            sorted_set(set.iter().flat_map(|&at| &vertices[at].faces).flat_map(|&face| faces[face].vertices.clone()))
        };
        let rings = |radius: usize| (0..vertices.len()).map(|at| (0..radius).fold(vec![at], grow)).collect();
        // A function that is smoother across knots lives on up to d + 1 spans.
        let has_regularity = self.choice.regularity.is_some() && !self.volume.grids.is_empty();
        let widest = if has_regularity { self.description.degree + 2 } else { 2 };
        let reaches = (0..=widest + 2).map(|step| match step {
            0 => ("around vertex".into(), rings(0)),
            1 => ("around the ends of edge".into(), edges.iter().map(|edge| edge.vertices.to_vec()).collect()),
            2 => ("around the corners of element".into(), cells.iter().map(|cell| cell.vertices.clone()).collect()),
            _ => (format!("within {} of vertex", step - 2), rings(step - 2)),
        });
        let (corners_of, faces_at) = (|face: usize| &faces[face].vertices[..], |at: usize| &vertices[at].faces[..]);
        self.search(progress).local_functions("face", corners_of, faces_at, reaches, interior, most_global)
    }

    /// For each domain point of a cell, a key by which the better ones come first: the ring around the nearest vertex,
    /// and then the points of one cell before the next.
    fn preferences(&self, element: usize) -> Vec<[usize; 3]> {
        let (solid, degree) = (self.volume.nets[element].solid, self.description.degree);
        let key = |index| {
            let corners = solid.corners().iter().zip(&self.volume.cells[element].vertices);
            corners.map(|(corner, &vertex)| [solid.distance(corner.map(|c| c * degree), index), vertex, element]).min()
        };
        solid.indices(degree).filter_map(key).collect()
    }
}

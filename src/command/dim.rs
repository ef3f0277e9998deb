//! `dim`

use std::collections::{BTreeMap, BTreeSet};

use super::Model;
use super::nearby::Counted;
use crate::error::{Error, Result};
use crate::interface::Interface;
use crate::limits;
use crate::mesh::{Domain, Mesh};
use crate::nearby::Estimates;
use crate::progress::{Progress, check_stop};
use crate::space::{Jumps, Space, SpaceChoice, Splines};

/// Which dimensions [`Model::dimensions`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DimOptions {
    /// The degrees d.
    pub degrees: Vec<usize>,
    /// The space.
    pub space: SpaceChoice,
    /// Orders r that replace that of `space` in turn, for a table by r and d.
    pub orders: Vec<usize>,
    /// Whether to take the rank of the defining conditions instead of a construction's count.
    pub by_definition: bool,
    /// Whether to give each space's [`Splines::polynomial_degree`] too.
    pub polynomials: bool,
}

impl DimOptions {
    /// The full C^1 space at these degrees.
    pub fn new(degrees: impl IntoIterator<Item = usize>) -> Self {
        let degrees = degrees.into_iter().collect();
        Self { degrees, space: SpaceChoice::default(), orders: Vec::new(), by_definition: false, polynomials: false }
    }

    fn first_degree(&self) -> Result<usize> {
        self.degrees.first().copied().ok_or_else(|| Error::new("no degree is given", "pass one, as in -d 5"))
    }

    fn note_low_degrees(&self, lowest: usize, progress: &dyn Progress) {
        if self.degrees.iter().any(|&degree| degree < lowest) {
            progress.note(&format!(
                "below the geometry degree {lowest} the space does not hold the coordinates, so it is not isoparametric"
            ));
        }
    }

    /// Whether the proof for all degrees costs less than the counts that it spares. It counts the low degrees itself,
    /// and it is slow for higher orders, also those of rules, and for higher geometry.
    fn wants_series(&self, mesh: &Mesh, choice: SpaceChoice) -> bool {
        const LOW: usize = 6;
        const SPARED: usize = 6;
        let is_long = self.degrees.iter().filter(|&&degree| degree > LOW).count() >= SPARED;
        let is_plain =
            choice == SpaceChoice::default() && !mesh.has_rules() && !mesh.is_rational() && mesh.geometry_degree() <= 2;
        is_long
            && is_plain
            && self.degrees.iter().any(|&degree| degree < LOW)
            && !self.by_definition
            && mesh.as_either().literal().is_none()
    }

    fn spaces(&self) -> Vec<SpaceChoice> {
        let orders = if self.orders.is_empty() { std::slice::from_ref(&self.space.smoothness) } else { &self.orders };
        orders.iter().map(|&smoothness| SpaceChoice { smoothness, ..self.space }).collect()
    }
}

/// One entry of a dimension table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dimension {
    /// The order r.
    pub smoothness: usize,
    /// The degree d.
    pub degree: usize,
    /// The dimension, proved over Q.
    pub dimension: usize,
    /// The degree up to which the space has all polynomials, if that was asked for and it has the constants.
    pub polynomial_degree: Option<usize>,
    /// An estimate, from floats, of the dimension that rounded geometry has to within its rounding. It is `None` for
    /// exact input, and where no estimate was made or it is undecided.
    pub nearby: Option<usize>,
}

impl Counted {
    fn entry(self, estimates: &Estimates) -> Dimension {
        let (Self { choice, degree, dimension }, polynomial_degree) = (self, None);
        let nearby = estimates.dimension(choice, degree);
        Dimension { smoothness: choice.smoothness, degree, dimension, polynomial_degree, nearby }
    }
}

/// A table of dimensions by r and d.
///
/// ```
/// use isoglue::{Case, DimOptions, Model};
/// let model = Model::from(Case::builtin("meshes/morgan-scott")?.mesh()?);
/// let mut options = DimOptions::new(2..=4);
/// options.orders = vec![1, 2];
/// assert_eq!(model.dimensions(&options, &())?.get(1, 2), Some(7));
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dimensions {
    pub(crate) title: Option<String>,
    pub(crate) space: SpaceChoice,
    entries: Vec<Dimension>,
    columns: usize,
    pub(crate) has_polynomials: bool,
    /// That of a pair, whose C^1 dimension is a polynomial from the geometry degree on.
    pub(crate) interface: Option<Interface>,
}

impl<M: Domain> Model<M> {
    /// The dimension at every order and degree.
    ///
    /// # Errors
    /// If there is no degree, or as for [`Splines::dimension`]. A volume has the full space only, without its polynomials.
    pub fn dimensions(&self, options: &DimOptions, progress: &dyn Progress) -> Result<Dimensions> {
        let (first, entries) = (options.first_degree()?, self.count(options, progress)?);
        let (spaces, mesh) = (options.spaces(), self.mesh.as_either());
        let interface =
            spaces.iter().filter(|_| !options.by_definition).find_map(|space| space.on(mesh.mesh()?, first).pair());
        // The formula is that of the snapped pair, which the literal reading may have overruled.
        let is_overruled = |interface: &Interface| {
            let differs =
                |entry: &Dimension| interface.dimension(entry.degree).is_some_and(|own| own != entry.dimension);
            mesh.literal().is_some() && entries.iter().filter(|entry| entry.smoothness == 1).any(differs)
        };
        let interface = interface.filter(|interface| !is_overruled(interface));
        Ok(Dimensions { interface, ..Dimensions::new(self.title(), options, entries) })
    }

    /// The entries of [`Model::dimensions`] alone. On a pair that takes half the time.
    ///
    /// # Errors
    /// As for [`Splines::dimension`](crate::Splines::dimension).
    pub fn count(&self, options: &DimOptions, progress: &dyn Progress) -> Result<Vec<Dimension>> {
        let (mesh, space) = (self.mesh.as_either(), options.space.space);
        let lowest = mesh.geometry_degree();
        // What is refused is refused before the first count, which may take long.
        let mut checked = options.degrees.iter().filter(|&&degree| degree >= lowest || space != Space::Full);
        self.named(match mesh.mesh() {
            Some(mesh) => checked.try_for_each(|&degree| space.check(mesh, degree)),
            None if options.polynomials => {
                Err(Error::new("--polynomials is not available on a volume", "leave it out"))
            }
            None => Ok(()),
        })?;
        options.orders.iter().try_for_each(|&order| limits::SMOOTHNESS.check(order))?;
        let spaces = options.spaces();
        let tasks = || spaces.iter().flat_map(|&choice| options.degrees.iter().map(move |&degree| (choice, degree)));
        let jumps = (tasks().count() > 1).then(|| Jumps::new(mesh.complex()));
        self.admit_surface(&tasks().collect::<Vec<_>>(), progress)?;
        if jumps.is_some() {
            self.named(tasks().try_for_each(|(choice, degree)| choice.on_any(mesh, degree).validate_either()))?;
        }
        let mut known = BTreeMap::new();
        // The highest order and degree come first, because their conditions hold those of all others.
        for &choice in BTreeSet::from_iter(&spaces).into_iter().rev() {
            let at = |degree: usize| Splines { jumps: jumps.as_ref(), progress, ..choice.on_any(mesh, degree) };
            // Where that proof does not apply, the counts do.
            let series =
                at(0).on_mesh().filter(|on| options.wants_series(on.mesh, choice)).and_then(|on| on.series().ok());
            for &degree in BTreeSet::from_iter(&options.degrees).into_iter().rev() {
                check_stop(progress)?;
                let splines = at(degree);
                let dimension =
                    self.named(match series.as_ref().and_then(|series| series.dimension(degree).to_i64()) {
                        Some(proved) => Ok(proved as usize),
                        None if options.by_definition => splines.count_by_definition(),
                        None => splines.counted().map(|found| found.1),
                    })?;
                let polynomial_degree = self.named(
                    splines.on_mesh().filter(|_| options.polynomials).map_or(Ok(None), |on| on.polynomial_degree()),
                )?;
                known.insert((choice, degree), (Counted { choice, degree, dimension }, polynomial_degree));
            }
        }
        let estimates = self.estimate(&known.values().map(|found| found.0).collect::<Vec<_>>(), progress)?;
        let entry =
            |&(counted, polynomial_degree): &(Counted, _)| Dimension { polynomial_degree, ..counted.entry(&estimates) };
        let entries = tasks().map(|task| entry(&known[&task])).collect();
        let warning = tasks().find_map(|(choice, degree)| choice.on_any(mesh, degree).warning());
        warning.iter().for_each(|warning| progress.warn(warning));
        options.note_low_degrees(lowest, progress);
        Ok(entries)
    }
}

impl Dimensions {
    fn new(title: Option<&str>, options: &DimOptions, entries: Vec<Dimension>) -> Self {
        let (space, columns, has_polynomials) = (options.spaces()[0], options.degrees.len(), options.polynomials);
        Self { title: title.map(String::from), space, entries, columns, has_polynomials, interface: None }
    }

    /// Every entry: for each order in turn, the degrees as they were given.
    pub fn entries(&self) -> &[Dimension] {
        &self.entries
    }

    /// The dimension at an order and a degree, if the table has them.
    pub fn get(&self, smoothness: usize, degree: usize) -> Option<usize> {
        let found = self.entries.iter().find(|entry| (entry.smoothness, entry.degree) == (smoothness, degree));
        found.map(|entry| entry.dimension)
    }

    /// A row for each order.
    pub(crate) fn rows(&self) -> Vec<&[Dimension]> {
        self.entries.chunks(self.columns).collect()
    }
}

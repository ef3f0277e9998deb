//! What a mesh or a volume remembers of its file: the literal reading if it was snapped, and the rounding.

use std::sync::{Arc, OnceLock};

use super::{Geometry, Mesh, Rounding, Split, Volume};
use crate::error::Result;

/// A way to cut every cell.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    Knots(usize),
    Refine(usize),
    Split(Split),
}

/// The other meshes that the file of one may mean. By default there are none.
#[derive(Clone, Debug)]
pub(crate) struct Readings<M> {
    /// The mesh of the numbers as they stand, before any cut.
    literal: Option<Arc<M>>,
    /// The numbers that this mesh has, if they count as rounded.
    rounded: Option<Arc<(Geometry, Rounding)>>,
    /// This mesh before its first cut.
    uncut: Option<Arc<M>>,
    cuts: Vec<Cut>,
    /// The literal mesh after the same cuts, with the same rules.
    twin: OnceLock<Option<Arc<M>>>,
}

impl<M> Default for Readings<M> {
    fn default() -> Self {
        Self { literal: None, rounded: None, uncut: None, cuts: Vec::new(), twin: OnceLock::new() }
    }
}

impl<M: Read> Readings<M> {
    pub fn new(literal: Option<M>, geometry: &Geometry, rounding: Option<Rounding>) -> Self {
        let rounded = rounding.map(|rounding| Arc::new((geometry.clone(), rounding)));
        Self { literal: literal.map(Arc::new), rounded, ..Self::default() }
    }

    pub fn rounding(&self) -> Option<&Rounding> {
        self.rounded.as_ref().map(|rounded| &rounded.1)
    }

    /// For the same mesh with other rules.
    pub fn renewed(&self) -> Self {
        Self { twin: OnceLock::new(), ..self.clone() }
    }
}

/// A mesh or a volume as one reading of a file.
pub(crate) trait Read: Clone {
    fn readings(&self) -> &Readings<Self>;

    fn cut(&self, cut: Cut) -> Result<Self>;

    /// The same cells and neighbours with the numbers of this geometry, which nothing checks.
    fn with_numbers(&self, geometry: &Geometry) -> Option<Self>;

    fn has_topology_of(&self, other: &Self) -> bool;

    /// This mesh with the rules of another, which has its topology.
    fn with_rules_of(self, other: &Self) -> Option<Self>;

    /// The readings of the mesh that a cut makes of this one.
    fn readings_after(&self, cut: Cut) -> Readings<Self> {
        let mut readings = self.readings().renewed();
        readings.cuts.push(cut);
        if readings.rounded.is_some() && readings.uncut.is_none() {
            readings.uncut = Some(Arc::new(self.clone()));
        }
        readings
    }

    /// The mesh of the file's numbers as they stand, if snapping moved some and they make one with the same topology.
    fn literal(&self) -> Option<&Self> {
        let Readings { literal, cuts, twin, .. } = self.readings();
        let build = || {
            let twin = after_cuts(literal.as_deref()?.clone(), cuts).filter(|twin| twin.has_topology_of(self))?;
            twin.with_rules_of(self).map(Arc::new)
        };
        // Not under the lock: a thread that waits for the cuts may be given another task that asks for the twin.
        if twin.get().is_none() {
            _ = twin.set(build());
        }
        twin.get()?.as_deref()
    }

    /// So many copies whose file is off by its rounding, at random. They keep what knots and cuts make of its numbers.
    fn jittered(&self, count: usize) -> Option<Vec<Self>> {
        let Readings { rounded, uncut, cuts, .. } = self.readings();
        let (geometry, rounding) = rounded.as_deref()?;
        let mut copies: Vec<Geometry> = (0..count as u64).map(|seed| rounding.jittered(geometry, seed)).collect();
        geometry.restore_shapes(&mut copies);
        copies.iter().map(|copy| after_cuts(uncut.as_deref().unwrap_or(self).with_numbers(copy)?, cuts)).collect()
    }
}

fn after_cuts<M: Read>(mesh: M, cuts: &[Cut]) -> Option<M> {
    cuts.iter().try_fold(mesh, |mesh, &cut| mesh.cut(cut).ok())
}

impl Read for Mesh {
    fn readings(&self) -> &Readings<Self> {
        &self.readings
    }

    fn cut(&self, cut: Cut) -> Result<Self> {
        match cut {
            Cut::Knots(knots) => self.with_knots(knots),
            Cut::Refine(levels) => self.refined(levels),
            Cut::Split(split) => self.with_split(split),
        }
    }

    fn with_numbers(&self, geometry: &Geometry) -> Option<Self> {
        let nets = Some(geometry.nets()).filter(|nets| nets.len() == self.nets.len())?;
        Some(Self { nets, readings: Readings::default(), ..self.clone() })
    }

    fn has_topology_of(&self, other: &Self) -> bool {
        self.is_planar() == other.is_planar()
            && self.edges.len() == other.edges.len()
            && self.elements.len() == other.elements.len()
            && self
                .elements
                .iter()
                .zip(&other.elements)
                .all(|(a, b)| (&a.edges, &a.vertices) == (&b.edges, &b.vertices))
    }

    fn with_rules_of(self, other: &Self) -> Option<Self> {
        Some(Self { rules: other.rules.clone(), ..self })
    }
}

impl Read for Volume {
    fn readings(&self) -> &Readings<Self> {
        &self.readings
    }

    fn cut(&self, cut: Cut) -> Result<Self> {
        match cut {
            Cut::Knots(knots) => self.with_knots(knots),
            Cut::Refine(levels) => self.refined(levels),
            Cut::Split(split) => self.with_split(split),
        }
    }

    fn with_numbers(&self, geometry: &Geometry) -> Option<Self> {
        Some(self.with_unchecked_nets(geometry.cell_nets().0))
    }

    fn has_topology_of(&self, other: &Self) -> bool {
        self.cells.len() == other.cells.len()
            && self.cells.iter().zip(&other.cells).all(|(a, b)| (&a.faces, &a.vertices) == (&b.faces, &b.vertices))
    }

    fn with_rules_of(mut self, other: &Self) -> Option<Self> {
        // Rules name their vertices by points.
        let moved = |point: &Vec<_>| {
            let vertex = other.vertices.iter().position(|vertex| vertex.point.0 == *point)?;
            Some(self.vertices.get(vertex)?.point.0.clone())
        };
        let mut rules = other.rules.clone();
        for placed in &mut rules {
            if let super::Rule::Vertices(_, points) = &mut placed.rule {
                *points = points.iter().map(moved).collect::<Option<_>>()?;
            }
        }
        self.rules = rules;
        Some(self)
    }
}

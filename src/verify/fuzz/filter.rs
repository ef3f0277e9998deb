//! What a campaign draws.

use std::fmt;

use crate::bernstein::Shape;
use crate::interface::{Branch, EdgeCase};

/// The meshes of a campaign. It prints as on the command line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meshes {
    /// Two elements with one interface.
    #[default]
    Pairs,
    /// The elements around one vertex, which may lie on the boundary.
    Stars,
    /// Connected meshes of up to 20 elements, without holes.
    Patches,
}

impl Meshes {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Pairs, Self::Stars, Self::Patches];

    pub(crate) fn singular(self) -> &'static str {
        match self {
            Self::Pairs => "pair",
            Self::Stars => "star",
            Self::Patches => "patch",
        }
    }

    pub(crate) fn plural(self) -> &'static str {
        match self {
            Self::Pairs => "pairs",
            Self::Stars => "stars",
            Self::Patches => "patches",
        }
    }
}

impl fmt::Display for Meshes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.plural())
    }
}

/// An empty list of kinds, cases or branches admits all.
#[derive(Clone, Debug)]
pub(super) struct Filter {
    pub meshes: Meshes,
    /// By the number of quadrilaterals in a pair. A mesh with both shapes has kind 1.
    pub kinds: Vec<usize>,
    /// Whether an empty list of kinds stands for triangles only.
    pub prefers_triangles: bool,
    pub cases: Vec<EdgeCase>,
    pub branches: Vec<Branch>,
    pub geometry_degrees: Vec<usize>,
}

impl Default for Filter {
    fn default() -> Self {
        let (kinds, cases, branches) = Default::default();
        Self { meshes: Meshes::Pairs, kinds, prefers_triangles: false, cases, branches, geometry_degrees: vec![2] }
    }
}

impl Filter {
    pub fn named_kinds(&self) -> &[usize] {
        if self.kinds.is_empty() && self.prefers_triangles { &[0] } else { &self.kinds }
    }

    pub fn admits_kind(&self, kind: usize) -> bool {
        self.named_kinds().is_empty() || self.named_kinds().contains(&kind)
    }

    pub fn ordered_shapes(&self) -> Vec<[Shape; 2]> {
        let shapes = [Shape::Triangle, Shape::Quad];
        let all = shapes.into_iter().flat_map(|a| shapes.map(|b| [a, b]));
        all.filter(|[a, b]| self.admits_kind(a.sigma() + b.sigma())).collect()
    }

    /// `None` is an interface beyond the paper, which only a filter without cases and branches admits.
    pub fn admits(&self, branch: Option<Branch>) -> bool {
        (self.cases.is_empty() || branch.is_some_and(|branch| self.cases.contains(&branch.case())))
            && (self.branches.is_empty() || branch.is_some_and(|branch| self.branches.contains(&branch)))
    }
}

//! The names of the spaces and of their bases, and the meshes and degrees that each space admits.

use std::fmt;

use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::{Mesh, View};

/// A family of spline spaces. It prints as on the command line, such as `brenner-sung`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Space {
    /// All C^r functions whose pieces have the degree.
    #[default]
    Full,
    /// A_p on straight mixed meshes, p >= 5 (Grošelj, Kapl, Knez, Takacs and Vitrih, 2020).
    Argyris,
    /// The quintic Bell triangle.
    Bell,
    /// The quadrilaterals and macro-elements of Kapl, Sangalli and Takacs (2021), p >= 3.
    BrennerSung,
    /// Clough-Tocher splines on quadratic triangulations, d >= 4 (Grošelj and Knez, 2025).
    CloughTocher,
}

/// Which of a space's bases to construct. It prints as on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisKind {
    /// For a quadratic pair: dual to Hermite functionals of theta and omega.
    Hermite,
    /// For a quadratic pair: by the free parameters theta_0, tau*, omega*, mu_1 and mu_2.
    Parameters,
    /// For a pair of any degree: multiples of a reduced basis of syzygies.
    Syzygy,
    /// For the full space on any mesh: functions with small supports.
    Local,
    /// Dual to point functionals: those of [`Splines::functionals`](crate::Splines::functionals), or else a named space's own.
    Nodal,
    /// For a named space: Bernstein or B-spline coefficients replace the values inside the elements.
    Bspline,
    /// For the full space on any mesh: dual to a minimal determining set of domain points.
    Mds,
}

impl Space {
    /// Every space.
    pub const ALL: &[Self] = &[Self::Full, Self::Argyris, Self::Bell, Self::BrennerSung, Self::CloughTocher];

    /// The degree to take when none is given.
    pub fn usual_degree(self) -> Option<usize> {
        match self {
            Self::Full => None,
            Self::Argyris | Self::Bell | Self::BrennerSung => Some(5),
            Self::CloughTocher => Some(4),
        }
    }

    /// The degrees, the element shapes (by sigma) and the highest geometry degree that a named space admits.
    fn admits(self) -> (std::ops::RangeInclusive<usize>, [bool; 2], usize) {
        match self {
            Self::Full => (0..=usize::MAX, [true, true], usize::MAX),
            Self::Argyris => (5..=usize::MAX, [true, true], 1),
            Self::Bell => (5..=5, [true, false], 1),
            Self::BrennerSung => (3..=usize::MAX, [false, true], 1),
            Self::CloughTocher => (4..=usize::MAX, [true, false], 2),
        }
    }

    pub(crate) fn admits_degree(self, degree: usize) -> bool {
        self.admits().0.contains(&degree)
    }

    /// The first element that does not fit, and why.
    fn misfit(self, mesh: &Mesh) -> Option<(usize, String)> {
        if self == Self::Full {
            return None;
        }
        let (_, shapes, highest) = self.admits();
        (0..mesh.nets().len()).find_map(|k| {
            let (shape, degree) = (mesh.shape(k), mesh.elements[k].degree);
            let reason = match () {
                () if !mesh.is_planar() => "lies on a surface".into(),
                () if mesh.nets()[k].weight().is_some() => "has weights".into(),
                () if !mesh.elements[k].flat_corners.is_empty() => "has a corner at which det J vanishes".into(),
                () if mesh.complex.facets_around(k).any(|edge| mesh.edges()[edge].is_diagonal) => {
                    "is part of a polygon".into()
                }
                () if mesh.complex.facets_around(k).any(|edge| !mesh.edges()[edge].parts.is_empty()) => {
                    "is beside a hanging vertex".into()
                }
                () if !shapes[shape.sigma()] => format!("is a {}", shape.name()),
                () if degree > highest => format!("is curved, with geometry degree {degree}"),
                () => return None,
            };
            Some((k, reason))
        })
    }

    pub(crate) fn admits_mesh(self, mesh: &Mesh) -> bool {
        self.misfit(mesh).is_none()
    }

    /// Refuses a mesh or degree that the space is not defined for, and suggests those that fit.
    pub(crate) fn check(self, mesh: &Mesh, degree: usize) -> Result<()> {
        let remedy = || {
            let fits = |space: &&Self| space.admits_degree(degree) && space.admits_mesh(mesh);
            let names: Vec<String> =
                Self::ALL.iter().rev().filter(fits).map(|space| format!("--space {space}")).collect();
            format!("at degree {degree} this mesh admits {}", names.join(" or "))
        };
        if let Some((element, reason)) = self.misfit(mesh) {
            return Err(Error::new(format!("it {reason}, which the space {self} does not admit"), remedy())
                .at(format!("element {element}")));
        }
        if self != Self::Full {
            let degrees = self.admits().0;
            if !degrees.contains(&degree) {
                let bound = if degrees.start() == degrees.end() { "exactly" } else { "at least" };
                return Err(Error::new(
                    format!("the space {self} needs a degree of {bound} {}, not {degree}", degrees.start()),
                    remedy(),
                ));
            }
            limits::NAMED_DEGREE.check(degree)?;
        }
        View::from(mesh).check_size(degree)
    }
}

impl BasisKind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Hermite, Self::Parameters, Self::Syzygy, Self::Local, Self::Nodal, Self::Bspline, Self::Mds];
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Full => "full",
            Self::Argyris => "argyris",
            Self::Bell => "bell",
            Self::BrennerSung => "brenner-sung",
            Self::CloughTocher => "clough-tocher",
        })
    }
}

impl fmt::Display for BasisKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hermite => "hermite",
            Self::Parameters => "parameters",
            Self::Syzygy => "syzygy",
            Self::Local => "local",
            Self::Nodal => "nodal",
            Self::Bspline => "bspline",
            Self::Mds => "mds",
        })
    }
}

//! The combination of discrete invariants that a pair falls into.

use std::fmt;

use super::{Branch, Interface, syzygy};
use crate::algebra::Field;
use crate::bernstein::Shape;

/// It prints like the files of `cases/strata`: `tq-c-9-eq30-dw-3-gcd0`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Stratum {
    /// Sorted, so that the order of the elements does not matter.
    pub shapes: [Shape; 2],
    pub kind: StratumKind,
    pub gamma_degree: i64,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum StratumKind {
    Quadratic {
        branch: Branch,
        subcase: Option<&'static str>,
        omega_offset: i64,
    },
    /// Beyond the paper, where the weights of the syzygies tell pairs apart.
    Higher {
        geometry_degree: usize,
        weight_sum: i64,
    },
}

impl Stratum {
    pub fn of<F: Field>(interface: &Interface<F>) -> Self {
        let gluing = &interface.gluing;
        let mut shapes = gluing.shapes;
        shapes.sort();
        let kind = match &interface.classification {
            Some(class) => StratumKind::Quadratic {
                branch: class.branch(),
                subcase: class.subcase(),
                omega_offset: gluing.omega_offset(),
            },
            None => StratumKind::Higher {
                geometry_degree: interface.geometry_degree,
                weight_sum: syzygy::weight_sum(gluing),
            },
        };
        Self { shapes, kind, gamma_degree: gluing.gamma.deg() }
    }

    pub fn branch(&self) -> Option<Branch> {
        match self.kind {
            StratumKind::Quadratic { branch, .. } => Some(branch),
            StratumKind::Higher { .. } => None,
        }
    }

    /// The names of the kinds of pair, by their number of quadrilaterals.
    pub const KINDS: [&str; 3] = ["tt", "tq", "qq"];
}

impl fmt::Display for Stratum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-", Self::KINDS[self.shapes[0].sigma() + self.shapes[1].sigma()])?;
        match self.kind {
            StratumKind::Quadratic { branch, subcase, omega_offset } => {
                write!(f, "{}-{}", branch.case(), branch.to_string().trim_start_matches(char::is_alphabetic))?;
                subcase.iter().try_for_each(|subcase| write!(f, "-{subcase}"))?;
                write!(f, "-dw{}{omega_offset}", if omega_offset >= 0 { "p" } else { "" })?;
            }
            StratumKind::Higher { geometry_degree, weight_sum } => {
                write!(f, "degree{geometry_degree}-weights{weight_sum}")?
            }
        }
        write!(f, "-gcd{}", self.gamma_degree)
    }
}

//! How derivatives pass across each facet. Control nets are one source of that, and the pipeline asks for no more.

use std::ops::RangeInclusive;

use crate::bernstein::FaceOperator;
use crate::interface::{Jump, Rows, face_conditions, smoothness_conditions};
use crate::mesh::{Mesh, View, Volume};

/// What must vanish on a facet for the derivatives of one order to agree across it, once all lower ones do.
#[derive(Clone)]
pub(super) enum Operator {
    /// With polynomials in one variable, for which the rows are banded.
    OnEdge(Jump),
    OnFace {
        order: usize,
        operator: FaceOperator,
    },
}

impl Operator {
    pub fn order(&self) -> usize {
        match self {
            Self::OnEdge(jump) => jump.order,
            Self::OnFace { order, .. } => *order,
        }
    }
}

/// A provider of gluing operators for the interfaces of a complex. It knows no degree and no numbering.
pub(super) trait Gluing: Sync {
    /// One for each of these orders, on the two sides of an interface in their frames.
    fn operators(&self, interface: usize, orders: RangeInclusive<usize>, kind: Rows) -> Vec<Operator>;

    /// The mesh, if its coordinates are to compare the pieces at a vertex. That takes fewer rows than the other way,
    /// in which the operators of higher orders vanish at the corners of the facets.
    fn charts(&self) -> Option<&Mesh>;
}

impl Gluing for Mesh {
    fn operators(&self, interface: usize, orders: RangeInclusive<usize>, kind: Rows) -> Vec<Operator> {
        smoothness_conditions(&self.pair(interface).with_integers(), orders, kind)
            .into_iter()
            .map(Operator::OnEdge)
            .collect()
    }

    fn charts(&self) -> Option<&Mesh> {
        Some(self)
    }
}

impl Gluing for Volume {
    fn operators(&self, interface: usize, orders: RangeInclusive<usize>, _: Rows) -> Vec<Operator> {
        let (solid, highest) = (self.solid_at(interface), *orders.end());
        // Where the geometry is as smooth in the parameters of its patch, smoothness in those is smoothness in space.
        let in_parameters = |k: usize| {
            let [a, b] = self.knot_factors(interface, k)?;
            Some(FaceOperator::new(solid, [((0, [k, 0, 0]), a), ((1, [k, 0, 0]), b)].into(), &[]))
        };
        let all = match self.parametric_order(interface) >= highest {
            true => (1..=highest).filter_map(in_parameters).collect(),
            false => face_conditions(solid, &self.pair(interface), highest),
        };
        let numbered = all.into_iter().zip(1..).filter(|found| orders.contains(&found.1));
        numbered.map(|(operator, order)| Operator::OnFace { order, operator }).collect()
    }

    fn charts(&self) -> Option<&Mesh> {
        None
    }
}

/// The gluing that the control nets give.
pub(super) fn of_nets(domain: View<'_>) -> &dyn Gluing {
    match domain {
        View::Mesh(mesh) => mesh,
        View::Volume(volume) => volume,
    }
}

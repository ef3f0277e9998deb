//! A space as a description: a degree, and an order of smoothness for each facet and each vertex.

use std::collections::BTreeMap;
use std::fmt;

use crate::bernstein::{Reference, Triple};
use crate::complex::{Complex, Grid, Place, Side};
use crate::error::{Error, Result, excerpt};
use crate::limits;

/// The highest order of the derivatives that must agree; `None` where not even the values must.
pub(crate) type Order = Option<usize>;

/// What a space demands of its piecewise polynomials on one mesh.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Description {
    pub degree: usize,
    /// Across each interface, and with zero on each facet of the boundary.
    pub facets: Vec<Order>,
    /// Among all pieces at each vertex, beyond what the facets demand.
    pub vertices: Vec<Order>,
}

/// The rules of a mesh or a volume, by the numbers of its facets and vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rules {
    /// Across an interface, or with zero on the boundary.
    pub facets: BTreeMap<usize, Order>,
    pub vertices: BTreeMap<usize, usize>,
    pub all_vertices: Order,
    pub interior_vertices: Order,
    pub boundary: Order,
}

/// How smooth functions are across the knots inside a patch. It prints and parses as a number or `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum KnotRegularity {
    /// C^Q: less where the geometry is less smooth, and never less than between the patches.
    Order(usize),
    /// The same with Q = d - 1.
    Max,
}

/// The smoothness of a space, apart from any mesh and degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Smoothness {
    /// The r of C^r.
    pub order: usize,
    pub regularity: Option<KnotRegularity>,
    /// Among all pieces at every vertex.
    pub at_vertices: Order,
    /// With zero on the whole boundary.
    pub vanishing: Order,
}

impl Smoothness {
    pub const fn uniform(order: usize) -> Self {
        Self { order, regularity: None, at_vertices: None, vanishing: None }
    }

    pub fn check(self) -> Result<()> {
        [Some(self.order), self.at_vertices, self.vanishing]
            .into_iter()
            .flatten()
            .try_for_each(|k| limits::SMOOTHNESS.check(k))?;
        match self.regularity {
            Some(KnotRegularity::Order(order)) => limits::REGULARITY.check(order),
            _ => Ok(()),
        }
    }

    /// The order across knots where the geometry allows any. Above the degree, orders demand no more.
    pub fn at_knots(self, degree: usize) -> usize {
        let wanted = match self.regularity {
            Some(KnotRegularity::Order(order)) => order.min(degree),
            Some(KnotRegularity::Max) => degree.saturating_sub(1),
            None => 0,
        };
        wanted.max(self.order)
    }

    /// Whether it demands more than the order and the regularity.
    pub fn has_rules(self) -> bool {
        self.at_vertices.is_some() || self.vanishing.is_some()
    }

    /// These rules, and those that it demands.
    pub fn added_to(self, rules: &Rules) -> Rules {
        let (all_vertices, boundary) = (self.at_vertices.max(rules.all_vertices), self.vanishing.max(rules.boundary));
        Rules { all_vertices, boundary, ..rules.clone() }
    }

    /// This smoothness and these rules.
    pub fn describe(self, complex: &Complex, rules: &Rules, degree: usize) -> Description {
        let (rules, mut facets) = (self.added_to(rules), Description::uniform(complex, degree, self.order).facets);
        for grid in complex.grids.iter().filter(|_| self.regularity.is_some()) {
            for (axis, knot) in grid.knots() {
                let order = self.at_knots(degree).min(grid.continuity[axis][knot]).max(self.order);
                complex.facets_on(grid, axis, knot).for_each(|facet| facets[facet] = Some(order));
            }
        }
        rules.facets.iter().for_each(|(&facet, &order)| facets[facet] = order);
        for (order, facet) in facets.iter_mut().zip(&complex.facets) {
            if facet.is_diagonal {
                *order = Some(degree);
            } else if !facet.is_interface() {
                *order = rules.boundary.max(*order);
            }
        }
        let at_vertex = |vertex: usize| {
            let inside = rules.interior_vertices.filter(|_| !complex.is_boundary_vertex(vertex));
            rules.all_vertices.max(inside).max(rules.vertices.get(&vertex).copied())
        };
        Description { degree, facets, vertices: (0..complex.vertices.len()).map(at_vertex).collect() }
    }

    /// Why the regularity is not what it may seem on this complex.
    pub fn warning(self, complex: &Complex, degree: usize) -> Option<String> {
        let (asked, order, wanted) = (self.regularity?, self.order, self.at_knots(degree));
        let has_triangles = || complex.cells.iter().any(|cell| cell.reference == Reference::Triangle);
        Some(match complex.grids.iter().flat_map(|grid| grid.continuity.iter().flatten().copied()).min() {
            None => "the regularity changes nothing, because no patch has inner knots; --knots K adds some".into(),
            _ if asked < KnotRegularity::Order(order) => {
                format!(
                    "the regularity {asked} is below the smoothness, so functions are C^{order} across the knots too"
                )
            }
            Some(lowest) if lowest.max(order) < wanted => format!(
                "the geometry is only C^{lowest} across some knots, so functions are C^{} there, not C^{wanted}",
                lowest.max(order)
            ),
            _ if wanted > order && has_triangles() => {
                format!("triangles are no patches, so functions are C^{order} across all their edges")
            }
            _ => return None,
        })
    }
}

impl Description {
    /// C^r across every interface.
    pub fn uniform(complex: &Complex, degree: usize, order: usize) -> Self {
        let facets = complex.facets.iter().map(|facet| facet.is_interface().then_some(order)).collect();
        Self { degree, facets, vertices: vec![None; complex.vertices.len()] }
    }

    /// The orders at the corners of an interface, where they demand more than the order across it.
    pub fn at_corners<'a>(&'a self, complex: &'a Complex, facet: usize) -> impl Iterator<Item = Order> + Clone {
        let own = &complex.facets[facet];
        let is_more = move |order: &usize| own.is_interface() && Some(*order) > self.facets[facet];
        own.vertices.iter().map(move |&vertex| self.vertices[vertex].filter(is_more))
    }

    /// The highest order that is demanded on a facet or at one of those corners.
    pub fn highest(&self, complex: &Complex, facet: usize) -> Order {
        self.at_corners(complex, facet).fold(self.facets[facet], Order::max)
    }

    /// How often the jump of the derivatives of an order must vanish at each corner of an interface; `None` if it must
    /// on the whole of it.
    pub fn multiplicities(&self, complex: &Complex, facet: usize, order: usize) -> Option<Vec<usize>> {
        let multiplicity = |jet: Order| jet.map_or(0, |jet| (jet + 1).saturating_sub(order));
        (Some(order) > self.facets[facet]).then(|| self.at_corners(complex, facet).map(multiplicity).collect())
    }

    /// The coefficients that the demands on a facet and at its corners can involve. An order up to `given` is taken to
    /// hold anyway.
    pub fn involved(&self, complex: &Complex, facet: usize, given: Order) -> Vec<Place> {
        let Some(deepest) = self.highest(complex, facet).filter(|&order| Some(order) > given) else {
            return Vec::new();
        };
        let (own, degree, corners) = (&complex.facets[facet], self.degree, self.at_corners(complex, facet));
        // B-splines and parts of sides spread what happens at a corner over whole layers.
        let is_spread = !complex.spline_patches().is_empty() || !own.parts.is_empty();
        // The tables of volumes count a face among what its corners involve, and a table that is cited must not change.
        let across = self.facets[facet].filter(|&order| Some(order) > given || complex.dimension() == 3);
        let layers = if is_spread { Some(deepest) } else { across };
        let of_side = |&side: &Side| {
            let (reference, corners) = (complex.reference(side.element), corners.clone());
            let is_involved = move |&index: &Triple| {
                let is_near = |(corner, order)| Some(reference.distance(corner, index)) <= order;
                Some(index[0]) <= layers || reference.facet_corners(degree).zip(corners.clone()).any(is_near)
            };
            reference
                .indices_beside(degree, deepest)
                .filter(is_involved)
                .map(move |index| complex.place(side, degree, index))
        };
        own.sides.iter().flat_map(of_side).collect()
    }

    /// For each inner knot of a grid, the number of derivatives, the value among them, that agree in its parameters
    /// across all its facets: where the geometry is C^k, parametric and physical C^k are the same.
    pub fn parametric_orders(&self, complex: &Complex, grid: &Grid) -> Vec<Vec<usize>> {
        let mut shared: Vec<_> = grid.breaks.iter().map(|breaks| vec![0; breaks.len()]).collect();
        for (axis, knot) in grid.knots() {
            let lowest = complex.facets_on(grid, axis, knot).map(|facet| self.facets[facet]).min().flatten();
            shared[axis][knot] = lowest.map_or(0, |order| order.min(grid.continuity[axis][knot]) + 1);
        }
        shared
    }

    /// For each facet, the order that the B-splines of those knots have across it; `None` where there are none.
    pub fn orders_of_patches(&self, complex: &Complex) -> Vec<Order> {
        let mut orders = vec![None; complex.facets.len()];
        for grid in complex.spline_patches() {
            let shared = self.parametric_orders(complex, grid);
            for (axis, knot) in grid.knots() {
                complex.facets_on(grid, axis, knot).for_each(|facet| orders[facet] = shared[axis][knot].checked_sub(1));
            }
        }
        orders
    }
}

impl fmt::Display for KnotRegularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Order(order) => order.fmt(f),
            Self::Max => f.pad("max"),
        }
    }
}

impl std::str::FromStr for KnotRegularity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = |_| Error::new(format!("`{}` is no regularity", excerpt(text)), "write a whole number, or max");
        if text.trim().eq_ignore_ascii_case("max") {
            Ok(Self::Max)
        } else {
            text.trim().parse().map(Self::Order).map_err(malformed)
        }
    }
}

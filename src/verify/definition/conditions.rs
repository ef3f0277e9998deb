//! The conditions at one edge of a mesh of polynomial pieces.

use crate::algebra::sparse::Sparse;
use crate::algebra::{Integer, Polynomial, Ring, count, dot};
use crate::bernstein::{EdgeOperator, Shape, Term};
use crate::complex::Complex;
use crate::element::{Net, Pair, Reparameterization, cross};
use crate::mesh::Mesh;
use crate::smoothness::Description;

/// What a space demands of its piecewise polynomials.
#[derive(Clone, Debug)]
pub(crate) struct Requirements {
    pub description: Description,
    /// This many consecutive pieces form one macro-element.
    pub per_element: usize,
    /// The order of the trace on a macro-element's edge, at the knots there.
    pub trace_at_knots: usize,
    /// The highest degree of the normal derivative on a macro-element's edges, which must be straight.
    pub normal_degree: Option<usize>,
}

impl Requirements {
    pub fn new(description: Description) -> Self {
        Self { description, per_element: 1, trace_at_knots: 0, normal_degree: None }
    }

    /// Whether an edge lies inside a macro-element.
    pub fn is_inner(&self, complex: &Complex, edge: usize) -> bool {
        matches!(complex.facets[edge].sides[..], [a, b] if a.element / self.per_element == b.element / self.per_element)
    }
}

/// Where the image of an operator must vanish.
#[derive(Clone, Copy, Debug)]
enum Extent {
    Everywhere,
    /// At the end v = 0 or v = 1, with this multiplicity.
    AtEnd(usize, usize),
}

pub(crate) struct Condition<R = Integer> {
    /// The order of the derivatives that it is about.
    pub order: usize,
    /// What a function that fails it is not.
    pub meaning: Meaning,
    operator: EdgeOperator<R>,
    extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    SmoothAcross,
    Vanishes,
    SmoothAt { vertex: usize, order: usize },
    TraceSmoothAt { vertex: usize },
    NormalDegree(usize),
}

impl<R: Ring> Condition<R> {
    /// Whether two pieces, given by their expansions in u, satisfy it.
    pub fn holds(&self, expansions: [&[Polynomial<R>]; 2]) -> bool {
        let image = self.operator.apply(expansions);
        match self.extent {
            Extent::Everywhere => image.is_zero(),
            Extent::AtEnd(end, multiplicity) => {
                (0..multiplicity).all(|k| image.taylor_coefficient(k).evaluate(&count(end)).is_zero())
            }
        }
    }

    pub fn rows(
        &self,
        shapes: [Shape; 2],
        degree: usize,
        column: impl Fn(usize, (usize, usize)) -> usize,
    ) -> Vec<Sparse<R>> {
        let mut rows = self.operator.rows(shapes, degree, 0, column);
        if let Extent::AtEnd(end, multiplicity) = self.extent {
            if end == 1 {
                rows.reverse();
            }
            rows.truncate(multiplicity);
        }
        rows
    }

    /// What to tell a user about a function that fails it.
    pub fn complaint(&self, mesh: &Mesh) -> String {
        let point = |vertex: usize| &mesh.points[vertex];
        match self.meaning {
            Meaning::SmoothAcross if self.order == 0 => "is not continuous".into(),
            Meaning::SmoothAcross => format!("is not C^{}", self.order),
            Meaning::Vanishes => "does not vanish".into(),
            Meaning::SmoothAt { vertex, order } => format!("is not C^{order} at the vertex {}", point(vertex)),
            Meaning::TraceSmoothAt { vertex } => {
                format!("has a trace that is not C^{} at {}", self.order, point(vertex))
            }
            Meaning::NormalDegree(degree) => format!("has a normal derivative of degree above {degree}"),
        }
    }
}

/// The conditions of smoothness at an edge, by increasing order across it, over any ring. Patch l is the edge's side l.
pub(crate) fn smoothness_at<R: Ring>(
    mesh: &Mesh,
    edge: usize,
    requirements: &Requirements,
    pair: impl FnOnce() -> Pair<R>,
) -> Vec<Condition<R>> {
    let is_inner = |edge: usize| requirements.is_inner(&mesh.complex, edge);
    let (mut all, across) = (Vec::new(), requirements.description.facets[edge]);
    if !mesh.edges()[edge].is_interface() {
        let vanishes = |order: usize| Condition {
            order,
            meaning: Meaning::Vanishes,
            operator: EdgeOperator {
                terms: vec![Term { patch: 0, across: order, along: 0, weight: Polynomial::one() }],
            },
            extent: Extent::Everywhere,
        };
        return across.into_iter().flat_map(|order| 0..=order).map(vanishes).collect();
    }
    // For each end: the order of all derivatives there, and that of the trace on the side that leaves it.
    let at_ends = mesh.edges()[edge].ends().map(|vertex| {
        let is_knot = is_inner(edge) && !mesh.vertices()[vertex].facets.iter().all(|&edge| is_inner(edge));
        (requirements.description.vertices[vertex], is_knot.then_some(requirements.trace_at_knots))
    });
    let highest = at_ends.iter().fold(across, |highest, &(jet, trace)| highest.max(jet).max(trace));
    if let Some(highest) = highest {
        let defects = Reparameterization::new(&pair(), highest).defects;
        for (order, operator) in defects.into_iter().enumerate() {
            let mut require =
                |meaning, extent| all.push(Condition { order, meaning, operator: operator.clone(), extent });
            if Some(order) <= across {
                require(Meaning::SmoothAcross, Extent::Everywhere);
                continue;
            }
            for (end, (&vertex, &(jet, trace))) in mesh.edges()[edge].vertices.iter().zip(&at_ends).enumerate() {
                if let Some(jet) = jet.filter(|&jet| order <= jet) {
                    require(Meaning::SmoothAt { vertex, order: jet }, Extent::AtEnd(end, jet - order + 1));
                } else if Some(order) <= trace {
                    require(Meaning::TraceSmoothAt { vertex }, Extent::AtEnd(end, 1));
                }
            }
        }
    }
    all
}

/// Every condition at an edge.
pub(crate) fn conditions(mesh: &Mesh, edge: usize, requirements: &Requirements) -> Vec<Condition> {
    let mut all = smoothness_at(mesh, edge, requirements, || mesh.pair(edge).with_integers().charted_at_both_ends());
    if let Some(degree) = requirements.normal_degree.filter(|_| !requirements.is_inner(&mesh.complex, edge)) {
        for (patch, side) in mesh.edges()[edge].sides.iter().enumerate() {
            let operator = excess_of_normal_derivative(
                &mesh.nets()[side.element].turned(side.turn).with_integers().0,
                patch,
                degree,
            );
            all.push(Condition {
                order: 1,
                meaning: Meaning::NormalDegree(degree),
                operator,
                extent: Extent::Everywhere,
            });
        }
    }
    all
}

/// An operator that vanishes exactly if the normal derivative on the side u = 0 is a polynomial of this degree.
///
/// That derivative is `N / J`, with `N = |t|^2 f_u - <w, t> f_v`, `t = dF/dv` and `w = dF/du`. On a straight element
/// J and `<w, t>` are linear, so its Taylor coefficient m is the sum over s of `N_s J^s (-J')^(m - s)`, over `J^(m + 1)`.
fn excess_of_normal_derivative(net: &Net<Integer>, patch: usize, degree: usize) -> EdgeOperator<Integer> {
    let (t, w, m) = (net.tangent(), net.across(1), degree + 1);
    let (jacobian, length, skew) = (cross(&w, &t), dot(&t, &t), dot(&w, &t));
    let terms = |s: usize| {
        let factor = jacobian.power(s) * jacobian.derivative().negated().power(m - s);
        [(1, s, length.clone()), (0, s + 1, -skew.scaled(&count(s + 1))), (0, s, -skew.derivative().scaled(&count(s)))]
            .map(|(across, along, weight)| Term { patch, across, along, weight: weight * &factor })
    };
    EdgeOperator { terms: (0..=m).flat_map(terms).collect() }
}

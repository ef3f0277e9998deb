//! The conditions at one edge of a mesh of polynomial pieces.

use crate::algebra::sparse::Sparse;
use crate::algebra::{EdgeOperator, Integer, Polynomial, Ring, Shape, Term, count, dot};
use crate::geometry::{Mesh, Net, Reparameterization, cross};

/// What a space demands of its functions, beyond their being continuous and polynomial on each piece.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Requirements {
    /// The order of smoothness across every edge.
    pub smoothness: usize,
    /// This many consecutive pieces form one macro-element.
    pub per_element: usize,
    /// The order across the edges inside a macro-element.
    pub inside: usize,
    /// The order at the vertices of the macro-elements.
    pub at_vertices: usize,
    /// The order at the vertices inside a macro-element.
    pub at_split_points: usize,
    /// The order of the trace on a macro-element's edge, at the knots there.
    pub trace_at_knots: usize,
    /// The highest degree of the normal derivative on a macro-element's edges, which must be straight.
    pub normal_degree: Option<usize>,
}

impl Requirements {
    pub fn smooth(smoothness: usize) -> Self {
        Self {
            smoothness,
            per_element: 1,
            inside: 0,
            at_vertices: 0,
            at_split_points: 0,
            trace_at_knots: 0,
            normal_degree: None,
        }
    }
}

/// Where the image of an operator must vanish.
#[derive(Clone, Copy, Debug)]
enum Extent {
    Everywhere,
    /// At the end v = 0 or v = 1, with this multiplicity.
    AtEnd(usize, usize),
}

pub(crate) struct Condition {
    /// The order of the derivatives that it is about.
    pub order: usize,
    /// What a function that fails it is not.
    pub meaning: Meaning,
    operator: EdgeOperator<Integer>,
    extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    SmoothAcross,
    SmoothAt { vertex: usize, order: usize },
    TraceSmoothAt { vertex: usize },
    NormalDegree(usize),
}

impl Condition {
    /// Whether two pieces, given by their expansions in u, satisfy it.
    pub fn holds(&self, expansions: [&[Polynomial<Integer>]; 2]) -> bool {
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
    ) -> Vec<Sparse> {
        let mut rows = self.operator.rows(shapes, degree, column);
        if let Extent::AtEnd(end, multiplicity) = self.extent {
            if end == 1 {
                rows.reverse();
            }
            rows.truncate(multiplicity);
        }
        rows.retain(|row| !row.is_empty());
        rows
    }

    /// What to tell a user about a function that fails it.
    pub fn complaint(&self, mesh: &Mesh) -> String {
        let point = |vertex: usize| &mesh.vertices[vertex].point;
        match self.meaning {
            Meaning::SmoothAcross => format!("is not C^{}", self.order),
            Meaning::SmoothAt { vertex, order } => format!("is not C^{order} at the vertex {}", point(vertex)),
            Meaning::TraceSmoothAt { vertex } => {
                format!("has a trace that is not C^{} at {}", self.order, point(vertex))
            }
            Meaning::NormalDegree(degree) => format!("has a normal derivative of degree above {degree}"),
        }
    }
}

/// Every condition at an edge but continuity, by increasing order across it. Patch l is the edge's side l.
pub(crate) fn conditions(mesh: &Mesh, edge: usize, requirements: &Requirements) -> Vec<Condition> {
    let is_inner = |edge: usize| match mesh.edges[edge].sides[..] {
        [a, b] => a.element / requirements.per_element == b.element / requirements.per_element,
        _ => false,
    };
    let mut all = Vec::new();
    if mesh.edges[edge].is_interface() {
        let across =
            if is_inner(edge) { requirements.smoothness.max(requirements.inside) } else { requirements.smoothness };
        // For each end: the order of all derivatives there, and that of the trace on the side that leaves it.
        let at_ends = mesh.edges[edge].vertices.map(|vertex| {
            let around = &mesh.vertices[vertex].edges;
            let inner = around.iter().filter(|&&edge| is_inner(edge)).count();
            match inner {
                _ if inner == around.len() => (requirements.at_split_points, 0),
                1.. if is_inner(edge) => (0, requirements.trace_at_knots),
                1.. => (0, 0),
                0 => (requirements.at_vertices, 0),
            }
        });
        let highest = at_ends.iter().fold(across, |highest, &(jet, trace)| highest.max(jet).max(trace));
        let defects = Reparameterization::new(&mesh.pair(edge).with_integers(), highest).defects;
        for (operator, order) in defects.into_iter().zip(1..) {
            let mut require =
                |meaning, extent| all.push(Condition { order, meaning, operator: operator.clone(), extent });
            if order <= across {
                require(Meaning::SmoothAcross, Extent::Everywhere);
                continue;
            }
            for (end, (&vertex, &(jet, trace))) in mesh.edges[edge].vertices.iter().zip(&at_ends).enumerate() {
                if order <= jet {
                    require(Meaning::SmoothAt { vertex, order: jet }, Extent::AtEnd(end, jet - order + 1));
                } else if order <= trace {
                    require(Meaning::TraceSmoothAt { vertex }, Extent::AtEnd(end, 1));
                }
            }
        }
    }
    if let Some(degree) = requirements.normal_degree.filter(|_| !is_inner(edge)) {
        for (patch, side) in mesh.edges[edge].sides.iter().enumerate() {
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

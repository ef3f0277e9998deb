//! A user's own dimension formula, over the invariants of a pair or a mesh.

use std::collections::BTreeMap;

use crate::algebra::expression::{Exact, Expression, Meaning, Operator};
use crate::algebra::{Rational, Ring, Shape};
use crate::error::{Error, Result, unknown};
use crate::geometry::Mesh;
use crate::interface::{Interface, syzygy};
use crate::limits;

/// Every name that a formula may use. `docs/verify.md` says what each means.
const NAMES: [&str; 27] = [
    "d",
    "r",
    "delta",
    "D0",
    "sigma1",
    "sigma2",
    "deg_alpha1",
    "deg_alpha2",
    "deg_alpha_tilde1",
    "deg_alpha_tilde2",
    "deg_gamma",
    "deg_beta",
    "d_tau",
    "d_omega",
    "kappa",
    "m1",
    "m2",
    "vertices",
    "interior_vertices",
    "boundary_vertices",
    "singular_vertices",
    "edges",
    "interior_edges",
    "boundary_edges",
    "triangles",
    "quads",
    "elements",
];
const FUNCTIONS: [&str; 5] = ["min", "max", "binom", "floor", "abs"];

/// The values of those names that are defined for one configuration.
pub(crate) type Invariants = BTreeMap<&'static str, i64>;

/// A dimension formula such as `D0 + 2*d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa`.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub text: String,
    expression: Expression,
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        let expression = Expression::parse(text)?;
        if let Some(name) = expression.names().find(|name| !NAMES.contains(name)) {
            let error = unknown("invariant", name, &NAMES);
            return Err(Error::new(
                error.cause(),
                format!("{} The invariants are {}", error.remedy(), NAMES.join(", ")),
            ));
        }
        for (name, arguments) in expression.calls() {
            let expected = match name {
                "min" | "max" => arguments,
                "binom" => 2,
                "floor" | "abs" => 1,
                _ => return Err(unknown("function", name, &FUNCTIONS)),
            };
            if arguments != expected {
                return Err(Error::new(
                    format!("`{name}` is given {arguments} arguments"),
                    format!("give it {expected}"),
                ));
            }
        }
        Ok(Self { text: text.into(), expression })
    }

    /// The first name in the formula that the configuration does not define.
    pub fn missing(&self, invariants: &Invariants) -> Option<&str> {
        self.expression.names().find(|name| !invariants.contains_key(name))
    }

    pub fn evaluate(&self, invariants: &Invariants) -> Result<Rational> {
        let lookup = |name: &str| {
            let undefined = || {
                Error::new(
                    format!("`{name}` is not defined for this configuration"),
                    "use other invariants, or other configurations",
                )
            };
            invariants.get(name).map(|&value| Rational::from(value)).ok_or_else(undefined)
        };
        self.expression.evaluate(&WithFunctions(Exact(lookup)))
    }

    /// Adds the invariants of a pair. The weights cost a reduced basis, so they come only if the formula uses them.
    pub fn add_pair(&self, invariants: &mut Invariants, interface: &Interface, degree: usize) {
        let (gluing, d) = (&interface.gluing, degree as i64);
        invariants.extend([
            ("D0", gluing.interior_count(degree) as i64),
            ("sigma1", gluing.sigma(0)),
            ("sigma2", gluing.sigma(1)),
            ("deg_alpha1", gluing.alpha[0].deg()),
            ("deg_alpha2", gluing.alpha[1].deg()),
            ("deg_alpha_tilde1", interface.alpha_tilde()[0].deg()),
            ("deg_alpha_tilde2", interface.alpha_tilde()[1].deg()),
            ("deg_gamma", interface.gamma().deg()),
            ("deg_beta", interface.beta().deg()),
            ("d_tau", d + gluing.tau_offset()),
            ("d_omega", d + gluing.omega_offset()),
        ]);
        invariants.extend(interface.branch().map(|branch| ("kappa", branch.kappa() as i64)));
        if self.expression.names().any(|name| name == "m1" || name == "m2") {
            invariants.extend(["m1", "m2"].into_iter().zip(syzygy::reduced_basis(gluing).map(|syzygy| syzygy.weight)));
        }
    }
}

/// The counts that every mesh has.
pub(crate) struct Census {
    pub shapes: [usize; 2],
    pub interior_edges: usize,
    pub vertices: usize,
    pub interior_vertices: usize,
    pub singular_vertices: usize,
    pub geometry_degree: usize,
}

impl Census {
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let vertices = mesh.vertices.len();
        Self {
            shapes: [Shape::Triangle, Shape::Quad].map(|shape| mesh.count_shape(shape)),
            interior_edges: mesh.interfaces().len(),
            vertices,
            interior_vertices: (0..vertices).filter(|&vertex| !mesh.is_boundary_vertex(vertex)).count(),
            singular_vertices: (0..vertices).filter(|&vertex| mesh.is_singular_vertex(vertex)).count(),
            geometry_degree: mesh.geometry_degree(),
        }
    }

    pub fn of_pair(interface: &Interface) -> Self {
        let quads = interface.gluing.shapes.iter().map(|shape| shape.sigma()).sum();
        let geometry_degree = interface.geometry_degree;
        Self {
            shapes: [2 - quads, quads],
            interior_edges: 1,
            vertices: 4 + quads,
            interior_vertices: 0,
            singular_vertices: 0,
            geometry_degree,
        }
    }

    pub fn boundary_edges(&self) -> usize {
        3 * self.shapes[0] + 4 * self.shapes[1] - 2 * self.interior_edges
    }

    pub fn invariants(&self, degree: usize, smoothness: usize) -> Invariants {
        let counts = [
            ("d", degree),
            ("r", smoothness),
            ("delta", self.geometry_degree),
            ("vertices", self.vertices),
            ("interior_vertices", self.interior_vertices),
            ("boundary_vertices", self.vertices - self.interior_vertices),
            ("singular_vertices", self.singular_vertices),
            ("edges", self.interior_edges + self.boundary_edges()),
            ("interior_edges", self.interior_edges),
            ("boundary_edges", self.boundary_edges()),
            ("triangles", self.shapes[0]),
            ("quads", self.shapes[1]),
            ("elements", self.shapes[0] + self.shapes[1]),
        ];
        counts.into_iter().map(|(name, count)| (name, count as i64)).collect()
    }
}

struct WithFunctions<M>(M);

impl<M: Meaning<Value = Rational>> Meaning for WithFunctions<M> {
    type Value = Rational;

    fn number(&self, value: &Rational) -> Result<Rational> {
        self.0.number(value)
    }
    fn name(&self, name: &str) -> Result<Rational> {
        self.0.name(name)
    }
    fn negate(&self, value: Rational) -> Rational {
        -value
    }
    fn binary(&self, operator: Operator, left: Rational, right: Rational) -> Result<Rational> {
        self.0.binary(operator, left, right)
    }

    fn call(&self, function: &str, arguments: Vec<Rational>) -> Result<Rational> {
        match (function, &arguments[..]) {
            ("min", _) => Ok(arguments.into_iter().min().unwrap_or_default()),
            ("max", _) => Ok(arguments.into_iter().max().unwrap_or_default()),
            ("floor", [x]) => Ok(x.floor()),
            ("abs", [x]) => Ok(x.abs()),
            ("binom", [n, k]) => binomial(n, k),
            _ => self.0.call(function, arguments),
        }
    }
}

/// As in dimension formulas, it is zero unless 0 <= k <= n.
fn binomial(n: &Rational, k: &Rational) -> Result<Rational> {
    let (Some(n), Some(k)) = (n.to_i64(), k.to_i64()) else {
        return Err(Error::new("binom is given a number that is not a small integer", "give it whole numbers"));
    };
    if k < 0 || k > n {
        return Ok(Rational::zero());
    }
    limits::EXPONENT.check(k.min(n - k))?;
    Ok((0..k.min(n - k)).fold(Rational::one(), |product, j| product * Rational::new(n - j, j + 1)))
}

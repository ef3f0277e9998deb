//! A user's own claim about the dimension, over the invariants of a pair or a mesh.

mod census;
mod decide;
mod function;
mod invariants;
mod run;
mod value;

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) use census::Census;
pub(crate) use decide::Refutation;
pub use function::FormulaFn;
use invariants::{Configuration, NAMES};

use crate::algebra::expression::{Exact, Expression};
use crate::algebra::{Rational, Sequence, count};
use crate::error::{Error, Result, excerpt, unknown};
use crate::interface::Interface;
use crate::limits;
use crate::mesh::{Mesh, Volume};
use crate::smoothness::Smoothness;

/// The name of the dimension itself.
const DIMENSION: &str = "dim";

/// A sign between two sides, by the orders of them that it admits.
#[derive(Clone, Copy, Debug)]
struct Relation {
    sign: &'static str,
    admits: fn(Ordering) -> bool,
}

impl Relation {
    const EQUAL: Self = Self { sign: "=", admits: Ordering::is_eq };

    /// The relation with which the text begins, and the text after it.
    fn strip(text: &str) -> Option<(Self, &str)> {
        let all: [(&[&'static str], _); 6] = [
            (&["<=", "≤"], Ordering::is_le as fn(Ordering) -> bool),
            (&[">=", "≥"], Ordering::is_ge),
            (&["!=", "≠"], Ordering::is_ne),
            (&["<"], Ordering::is_lt),
            (&[">"], Ordering::is_gt),
            (&["==", "="], Ordering::is_eq),
        ];
        let stripped = |(signs, admits): (&[&'static str], _)| {
            Some((Self { sign: signs[0], admits }, signs.iter().find_map(|sign| text.strip_prefix(sign))?))
        };
        all.into_iter().find_map(stripped)
    }
}

/// A claim such as `dim >= schumaker` or `6 <= dim <= 7`. A missing first side is `dim`, and an expression alone, such
/// as `D0 + 2*d - 1`, is said to equal it.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub text: String,
    sides: Vec<Expression>,
    /// Entry k stands between the sides k and k + 1.
    relations: Vec<Relation>,
    /// What stands for the sides and relations, if the formula is code.
    function: Option<FormulaFn>,
}

impl From<FormulaFn> for Formula {
    fn from(function: FormulaFn) -> Self {
        Self { text: function.title.clone(), sides: Vec::new(), relations: Vec::new(), function: Some(function) }
    }
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        limits::EXPRESSION_LENGTH.check(text.len())?;
        let (mut parts, mut relations, mut rest) = (Vec::new(), Vec::new(), text);
        while let Some((k, (relation, after))) =
            rest.char_indices().find_map(|(k, _)| Some((k, Relation::strip(&rest[k..])?)))
        {
            parts.push(&rest[..k]);
            relations.push(relation);
            rest = after;
        }
        parts.push(rest);
        let is_plain = relations.is_empty();
        if is_plain {
            (parts, relations) = (vec![DIMENSION, text], vec![Relation::EQUAL]);
        } else if parts[0].trim().is_empty() {
            parts[0] = DIMENSION;
        }
        if !is_plain && parts.iter().any(|part| part.trim().is_empty()) {
            let cause = format!("in `{}`, a relation has nothing on its right", excerpt(text));
            return Err(Error::new(cause, "write it like dim >= schumaker, with one of = <= >= < > !="));
        }
        let sides = parts.into_iter().map(parse_side).collect::<Result<Vec<_>>>()?;
        let has_dimension =
            |sides: &[Expression]| sides.iter().flat_map(Expression::names).any(|name| name == DIMENSION);
        if !has_dimension(&sides) || (is_plain && has_dimension(&sides[1..])) {
            let cause = format!("`{}` says nothing about the dimension", excerpt(text));
            return Err(Error::new(cause, "give an expression for it, or a relation such as dim >= schumaker"));
        }
        Ok(Self { text: text.into(), sides, relations, function: None })
    }

    /// The claim about a space on this mesh.
    ///
    /// # Errors
    /// If the mesh does not define one of the names.
    pub fn on_mesh(&self, mesh: &Mesh, smoothness: Smoothness) -> Result<Statement<'_>> {
        let interface = mesh.only_interface().map(|edge| Interface::new(&mesh.pair(edge)));
        let configuration = Configuration { census: Census::of_mesh(mesh), interface: interface.as_ref(), smoothness };
        self.on(|name| configuration.value(name))
    }

    /// As [`Formula::on_mesh`], for C^r on a pair that has no mesh.
    pub fn on_pair(&self, interface: &Interface, order: usize) -> Result<Statement<'_>> {
        let (census, smoothness) = (Census::of_pair(interface), Smoothness::uniform(order));
        let configuration = Configuration { census, interface: Some(interface), smoothness };
        self.on(|name| configuration.value(name))
    }

    /// As [`Formula::on_mesh`], for C^r on a volume.
    pub fn on_volume(&self, volume: &Volume, order: usize) -> Result<Statement<'_>> {
        self.on(|name| invariants::of_volume(volume, order, name))
    }

    fn on(&self, value: impl Fn(&str) -> Option<Sequence>) -> Result<Statement<'_>> {
        let arguments = self.function.iter().flat_map(|function| &function.names).map(String::as_str);
        let names: BTreeSet<&str> = self.sides.iter().flat_map(Expression::names).chain(arguments).collect();
        let entry = |name| {
            let cause = || format!("`{name}` is not defined for this configuration");
            let undefined = || Error::new(cause(), "use other invariants, or other configurations");
            Ok((name, value(name).ok_or_else(undefined)?))
        };
        let invariants = names.into_iter().filter(|&name| name != DIMENSION).map(entry).collect::<Result<_>>()?;
        Ok(Statement { formula: self, invariants })
    }
}

fn check_name(name: &str) -> Result<()> {
    if name == DIMENSION || NAMES.contains(&name) {
        return Ok(());
    }
    let error = unknown("invariant", name, &NAMES);
    Err(Error::new(error.cause(), format!("{} The invariants are {}", error.remedy(), NAMES.join(", "))))
}

fn parse_side(text: &str) -> Result<Expression> {
    let expression = Expression::parse(text)?;
    expression.names().try_for_each(check_name)?;
    expression.calls().try_for_each(|(name, arguments)| value::check_call(name, arguments))?;
    Ok(expression)
}

/// A formula on one configuration: a claim about the degree and the dimension alone.
pub(crate) struct Statement<'a> {
    formula: &'a Formula,
    invariants: BTreeMap<&'a str, Sequence>,
}

impl Statement<'_> {
    /// What the formula says instead, unless it admits this dimension: `the formula gives 9`, or
    /// `the formula demands dim <= 6`.
    pub fn objection(&self, degree: usize, dimension: usize) -> Result<Option<String>> {
        self.objection_at(&count(degree), &count(dimension))
    }

    fn objection_at(&self, degree: &Rational, dimension: &Rational) -> Result<Option<String>> {
        let Formula { sides, relations, function, .. } = self.formula;
        let lookup = |name: &str| Ok(self.invariants.get(name).map_or_else(|| dimension.clone(), |of| of.at(degree)));
        if let Some(FormulaFn { names, objection, .. }) = function {
            return objection(&names.iter().map(|name| lookup(name)).collect::<Result<Vec<_>>>()?, dimension);
        }
        let meaning = value::WithFunctions(Exact(lookup));
        let values = sides.iter().map(|side| side.evaluate(&meaning)).collect::<Result<Vec<Rational>>>()?;
        let broken = (0..relations.len()).find(|&k| !(relations[k].admits)(values[k].cmp(&values[k + 1])));
        let shown = |k: usize| if sides[k].is_name(DIMENSION) { DIMENSION.into() } else { values[k].to_string() };
        Ok(broken.map(|k| match (shown(k), relations[k].sign, shown(k + 1)) {
            (left, "=" | "==", right) if left == DIMENSION => format!("the formula gives {right}"),
            (left, sign, right) => format!("the formula demands {left} {sign} {right}"),
        }))
    }
}

//! Geometry whose coordinates are expressions in named parameters.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};

use super::{Block, Geometry};
use crate::algebra::expression::{ExactValue, Expression};
use crate::algebra::{NumberField, Rational};
use crate::error::{Error, Result, unknown};
use crate::mesh::Digits;
use crate::smoothness::Placed;

/// An expression, with the place where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    pub expression: Expression,
    pub place: String,
}

/// A coordinate. Most are plain numbers, which need no place because they cannot fail.
#[derive(Clone, Debug)]
pub(crate) enum Coordinate {
    /// With the significant digits that it was written with, if that was as a decimal.
    Number(Rational, usize),
    Formula(Box<Located>),
}

impl Coordinate {
    fn digits(&self) -> usize {
        match self {
            Self::Number(_, digits) => *digits,
            Self::Formula(located) => located.expression.digits,
        }
    }
}

/// The rows of points of one element.
pub(crate) type Rows<T> = Vec<Vec<Vec<T>>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Design {
    pub parameters: BTreeMap<String, Located>,
    pub geometry: Geometry<Coordinate>,
    pub rules: Vec<Placed<Coordinate>>,
    /// For each functional, its point and then the vectors that it differentiates along.
    pub functionals: Vec<Vec<Vec<Coordinate>>>,
}

impl Design {
    pub fn check_parameter(&self, name: &str) -> Result<()> {
        if self.parameters.contains_key(name) {
            return Ok(());
        }
        Err(unknown("parameter", name, &self.parameters.keys().collect::<Vec<_>>()))
    }

    /// The geometry, with the `free` parameters replaced by the given values.
    pub fn geometry<F: ExactValue>(&self, free: &[(&str, F)]) -> Result<Geometry<F>> {
        self.geometry.check_no_volume()?;
        self.geometry.check_layout()?;
        self.geometry.try_map(self.evaluator(free)?)
    }

    /// The most significant digits that a decimal of the geometry or of a parameter has.
    pub fn digits(&self) -> usize {
        let Geometry { points, blocks, .. } = &self.geometry;
        let coordinates = points.iter().chain(blocks.iter().flat_map(|block| &block.weights)).flatten();
        let knots = blocks.iter().filter_map(Block::breaks).flatten().flatten();
        let of_knots = knots.filter_map(|knot| Some(Digits::written(&knot)?.significant));
        let of_parameters = self.parameters.values().map(|located| located.expression.digits);
        coordinates.map(Coordinate::digits).chain(of_knots).chain(of_parameters).max().unwrap_or(0)
    }

    /// The geometry of a volume.
    pub fn cells(&self) -> Result<Geometry> {
        if self.geometry.cells.is_empty() {
            return Err(Error::new("it is no volume", "give `cells`, or read it as a mesh"));
        }
        self.geometry.try_map(self.evaluator(&[])?)
    }

    pub fn rules<F: ExactValue>(&self, free: &[(&str, F)]) -> Result<Vec<Placed<F>>> {
        let value = self.evaluator(free)?;
        let evaluate = |Placed { rule, elements, place }: &Placed<Coordinate>| {
            Ok(Placed { rule: rule.try_map(&value)?, elements: elements.clone(), place: place.clone() })
        };
        self.rules.iter().map(evaluate).collect()
    }

    pub fn functionals(&self) -> Result<Rows<Rational>> {
        let value = self.evaluator::<Rational>(&[])?;
        let vectors =
            |vectors: &Vec<Vec<Coordinate>>| vectors.iter().map(|each| each.iter().map(&value).collect()).collect();
        self.functionals.iter().map(vectors).collect()
    }

    /// All its values lie in one number field.
    fn evaluator<'a, F: ExactValue>(
        &'a self,
        free: &[(&'a str, F)],
    ) -> Result<impl Fn(&Coordinate) -> Result<F> + use<'a, F>> {
        let (values, shared) = (self.parameter_values(free)?, Cell::new(NumberField::default()));
        Ok(move |coordinate: &Coordinate| {
            let mut field = shared.get();
            let value = match coordinate {
                Coordinate::Number(number, _) => F::from_number(number)?.adopted(&mut field),
                Coordinate::Formula(located) => {
                    self.evaluate(located, &values)?.adopted(&mut field).map_err(|error| error.at(&located.place))
                }
            };
            shared.set(field);
            value
        })
    }

    /// The values that these parameters have in the file.
    pub fn values(&self, names: &[&str]) -> Result<Vec<Rational>> {
        let values = self.parameter_values::<Rational>(&[])?;
        names.iter().map(|name| self.check_parameter(name).map(|()| values[name].clone())).collect()
    }

    /// A parameter may use others, in any order.
    fn parameter_values<'a, F: ExactValue>(&'a self, free: &[(&'a str, F)]) -> Result<HashMap<&'a str, F>> {
        free.iter().try_for_each(|(name, _)| self.check_parameter(name))?;
        let mut values: HashMap<&str, F> = free.iter().cloned().collect();
        let mut waiting: Vec<_> =
            self.parameters.iter().filter(|(name, _)| !values.contains_key(name.as_str())).collect();
        while let Some(&(stuck, located)) = waiting.first() {
            let is_ready = |located: &Located| {
                located.expression.names().all(|name| values.contains_key(name) || !self.parameters.contains_key(name))
            };
            let ready: Vec<_> = waiting.extract_if(.., |(_, located)| is_ready(located)).collect();
            if ready.is_empty() {
                let cause = format!("the parameter `{stuck}` depends on parameters that are defined in a circle");
                return Err(Error::new(cause, "give one of them a number").at(&located.place));
            }
            for (name, located) in ready {
                values.insert(name, self.evaluate(located, &values)?);
            }
        }
        Ok(values)
    }

    fn evaluate<F: ExactValue>(&self, located: &Located, values: &HashMap<&str, F>) -> Result<F> {
        let lookup = |name: &str| self.check_parameter(name).map(|()| values[name].clone());
        located.expression.number(lookup).map_err(|error| error.at(&located.place))
    }
}

impl From<&Geometry> for Design {
    fn from(geometry: &Geometry) -> Self {
        let geometry = geometry.try_map(|x| Ok(Coordinate::Number(x.clone(), 0))).expect("numbers are coordinates");
        Self { geometry, ..Self::default() }
    }
}

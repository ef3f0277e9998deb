//! The JSON of a call. Exact numbers are strings, as everywhere.

use isoglue::{Edit, Error, Rational, Result, SpaceChoice, limits};
use serde_json::{Map, Value as Json};

pub struct Fields(Map<String, Json>);

fn expected(what: &str) -> Error {
    Error::new(format!("it is not {what}"), "reload the page")
}

pub fn count(value: &Json) -> Result<usize> {
    value
        .as_u64()
        .and_then(|number| number.try_into().ok())
        .ok_or_else(|| expected("a whole number that is not negative"))
}

pub fn text(value: &Json) -> Result<&str> {
    value.as_str().ok_or_else(|| expected("text"))
}

pub fn exact(value: &Json) -> Result<Rational> {
    text(value)?.parse()
}

pub fn two<T>(value: &Json, read: impl Fn(&Json) -> Result<T>) -> Result<[T; 2]> {
    match value.as_array().map(Vec::as_slice) {
        Some([first, second]) => Ok([read(first)?, read(second)?]),
        _ => Err(expected("a list of two")),
    }
}

pub fn float(value: &Json) -> Result<f64> {
    value.as_f64().ok_or_else(|| expected("a number"))
}

/// The whole numbers from the first to the last.
pub fn range(value: &Json, limit: limits::Limit) -> Result<Vec<usize>> {
    let [first, last] = two(value, count)?;
    limit.check(last)?;
    Some((first..=last).collect()).filter(|_| first <= last).ok_or_else(|| expected("an increasing range"))
}

impl Fields {
    /// Refuses a key that is not among `known`.
    pub fn parse(body: &[u8], known: &[&str]) -> Result<Self> {
        let fields: Map<_, _> = serde_json::from_slice(body)
            .map_err(|error| Error::new(format!("the request is no JSON object: {error}"), "reload the page"))?;
        match fields.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => {
                Err(Error::new(format!("unknown key `{key:.60}`"), format!("choose from: {}", known.join(", "))))
            }
            None => Ok(Self(fields)),
        }
    }

    pub fn optional<'a, T>(&'a self, key: &str, read: impl FnOnce(&'a Json) -> Result<T>) -> Result<Option<T>> {
        self.0.get(key).filter(|value| !value.is_null()).map(read).transpose().map_err(|error| error.at(key))
    }

    pub fn require<'a, T>(&'a self, key: &str, read: impl FnOnce(&'a Json) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| Error::new(format!("the key `{key}` is missing"), "reload the page"))
    }

    /// `points`, `edges` and `vertices`, each a table by number. An order of null removes a rule, and -1 cuts an edge.
    pub fn edits(&self) -> Result<Vec<Edit>> {
        let order = |value: &Json| (!value.is_null()).then(|| count(value)).transpose();
        let mut edits = Vec::new();
        for key in ["points", "edges", "vertices"] {
            let edit = |(number, value): (&String, &Json)| {
                let number = number.parse().map_err(|_| expected("a table by number"))?;
                match key {
                    "points" => Ok(Edit::Move(number, two(value, exact)?)),
                    "edges" if value.as_i64() == Some(-1) => Ok(Edit::Cut(number)),
                    "edges" => Ok(Edit::Edge(number, order(value)?)),
                    _ => Ok(Edit::Vertex(number, order(value)?)),
                }
            };
            let table = |value: &Json| {
                let table = value.as_object().ok_or_else(|| expected("a table"))?;
                limits::EDITS.check(table.len())?;
                table.iter().map(edit).collect::<Result<Vec<_>>>()
            };
            edits.extend(self.optional(key, table)?.unwrap_or_default());
        }
        Ok(edits)
    }

    /// `degree`, `smoothness` and `regularity`.
    pub fn space(&self) -> Result<(usize, SpaceChoice)> {
        let mut space = SpaceChoice::default();
        space.smoothness = self.require("smoothness", count)?;
        space.regularity = self.optional("regularity", |value| text(value)?.parse())?;
        Ok((self.require("degree", count)?, space))
    }
}

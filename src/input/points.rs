//! The points at which to evaluate and the weights of a combination, typed or from files.

use super::{Content, point_list};
use crate::algebra::Rational;
use crate::error::{Error, Result, excerpt};

const PLANE: &[&str] = &["x", "y"];
const PARAMETERS: &[&str] = &["element", "u", "v"];

/// Points of the plane, and points on elements by their parameters. Each remembers where it was given, for errors.
#[derive(Clone, Debug, Default)]
pub struct Points {
    pub(crate) plane: Vec<Given>,
    pub(crate) parameters: Vec<Given>,
}

#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub values: Vec<Rational>,
    file: Option<String>,
    place: String,
}

impl Given {
    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.file.iter().fold(error.at(&self.place), |error, file| error.in_file(file)))
    }

    fn parse(option: &str, text: &str, names: &[&str]) -> Result<Self> {
        let bare = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        // In `(1/2),(1/3)` the outer brackets are no pair.
        let bare = bare.filter(|bare| is_balanced(bare)).unwrap_or(text);
        let (parts, place): (Vec<&str>, _) = (outer_parts(bare), format!("{option} {}", excerpt(text)));
        if parts.len() != names.len() {
            let remedy = format!("write {}, with decimal points", names.join(","));
            return Err(Error::new(format!("it has {} numbers", parts.len()), remedy).at(place));
        }
        let values = parts.into_iter().map(str::parse).collect::<Result<_>>().map_err(|error| error.at(&place))?;
        Ok(Self { values, file: None, place })
    }

    fn rows(content: &Content, names: &[&str]) -> Result<impl Iterator<Item = Self>> {
        let rows = point_list::read(&content.bytes, names).map_err(|error| error.in_file(&content.name))?;
        Ok(rows.into_iter().map(|row| Self {
            values: row.values,
            file: Some(content.name.clone()),
            place: format!("line {}", row.line),
        }))
    }
}

/// The depth of brackets after each character, with its place.
fn depths(text: &str) -> impl Iterator<Item = (usize, i64)> {
    text.char_indices().scan(0, |depth, (place, c)| {
        *depth += i64::from(c == '(') - i64::from(c == ')');
        Some((place, *depth))
    })
}

fn is_balanced(text: &str) -> bool {
    depths(text).all(|(_, depth)| depth >= 0)
}

/// Splits at the commas outside all brackets.
fn outer_parts(text: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (place, _) in depths(text).filter(|&(place, depth)| depth == 0 && text[place..].starts_with(',')) {
        parts.push(&text[start..place]);
        start = place + 1;
    }
    parts.push(&text[start..]);
    parts
}

impl Points {
    /// Adds a point of the plane.
    pub fn push(&mut self, point: [Rational; 2]) {
        self.plane.push(Given { values: point.into(), file: None, place: format!("point {}", self.plane.len()) });
    }

    /// Adds the point `[u, v]` of an element, where results are also exact.
    pub fn push_parameter(&mut self, element: u32, [u, v]: [Rational; 2]) {
        let place = format!("parameter point {}", self.parameters.len());
        self.parameters.push(Given { values: vec![i64::from(element).into(), u, v], file: None, place });
    }

    /// Adds points of the plane that are typed as `X,Y`, and then those of a CSV file with the columns x and y.
    ///
    /// # Errors
    /// If one is malformed.
    pub fn parse(&mut self, typed: &[impl AsRef<str>], file: Option<&Content>) -> Result<()> {
        gather("--at", typed, file, PLANE).map(|given| self.plane.extend(given))
    }

    /// As [`Points::parse`], for `ELEMENT,U,V` and the columns element, u and v.
    ///
    /// # Errors
    /// If one is malformed.
    pub fn parse_parameters(&mut self, typed: &[impl AsRef<str>], file: Option<&Content>) -> Result<()> {
        gather("--at-parameter", typed, file, PARAMETERS).map(|given| self.parameters.extend(given))
    }

    /// As [`Points::parse`], for `ELEMENT,U,V,W` on a volume and the columns element, u, v and w.
    ///
    /// # Errors
    /// If one is malformed.
    pub fn parse_cell_parameters(&mut self, typed: &[impl AsRef<str>], file: Option<&Content>) -> Result<()> {
        gather("--at-parameter", typed, file, &["element", "u", "v", "w"]).map(|given| self.parameters.extend(given))
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.plane.is_empty() && self.parameters.is_empty()
    }
}

fn gather(option: &str, typed: &[impl AsRef<str>], file: Option<&Content>, names: &[&str]) -> Result<Vec<Given>> {
    let mut given = typed.iter().map(|text| Given::parse(option, text.as_ref(), names)).collect::<Result<Vec<_>>>()?;
    if let Some(content) = file {
        given.extend(Given::rows(content, names)?);
    }
    Ok(given)
}

impl Content {
    /// Reads it as the weights of a combination, one on each line.
    ///
    /// # Errors
    /// If a line is not one number.
    pub fn weights(&self) -> Result<Vec<Rational>> {
        Ok(Given::rows(self, &["weight"])?.flat_map(|given| given.values).collect())
    }
}

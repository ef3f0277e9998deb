//! A case from a program's own values. They become the tree that a file becomes, so one reader checks both.

use super::document::Position;
use super::{Case, Node, Value, case_file};
use crate::algebra::Rational;
use crate::algebra::expression::{Expression, parse_number, significant_digits};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::smoothness::Rule;
use crate::source::{Coordinate, Design, Located};

/// The coordinate or weight that a text means, in a built case as in a file. Only a quoted one may be an expression.
pub(super) fn coordinate(text: &str, is_quoted: bool, place: impl Fn() -> String) -> Result<Coordinate> {
    let formula = |expression| Coordinate::Formula(Box::new(Located { expression, place: place() }));
    match parse_number(text, limits::DIGITS) {
        Err(_) if is_quoted => Expression::parse(text).map(formula),
        number => number.map(|value| Coordinate::Number(value, significant_digits(text))),
    }
    .map_err(|error| error.at(place()))
}

/// What a [`CaseBuilder`] is given. Integers, [`Rational`]s, strings, arrays and vectors convert into it, and a float
/// means its shortest decimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Argument {
    /// The digits of a number, such as `3`, `-0.25` or `7/30`.
    Number(String),
    /// A number, an expression in the parameters, or a word such as `boundary`.
    Text(String),
    /// Items in their order.
    List(Vec<Argument>),
    /// Keys with their values.
    Table(Vec<(String, Argument)>),
}

macro_rules! scalars {
    ($variant:ident: $($kind:ty),*) => {$(
        impl From<$kind> for Argument {
            fn from(value: $kind) -> Self {
                Self::$variant(value.to_string())
            }
        }
    )*};
}
scalars!(Number: i32, i64, u32, u64, usize, f32, f64);
scalars!(Text: &str, String);

impl From<&Rational> for Argument {
    fn from(value: &Rational) -> Self {
        if value.is_rational() { Self::Number(value.to_string()) } else { Self::Text(value.to_string()) }
    }
}

impl From<Rational> for Argument {
    fn from(value: Rational) -> Self {
        Self::from(&value)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Argument {
    fn from(items: Vec<T>) -> Self {
        list(items)
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Argument {
    fn from(items: [T; N]) -> Self {
        list(items)
    }
}

impl Argument {
    /// A table with these keys and values.
    pub fn table<'k>(entries: impl IntoIterator<Item = (&'k str, Self)>) -> Self {
        Self::Table(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    fn node(&self, place: String, depth: usize) -> Result<Node<'static>> {
        limits::NESTING.check(depth).map_err(|error| error.at(excerpt(&place)))?;
        let item = |(k, item): (usize, &Self)| item.node(format!("{place}[{k}]"), depth + 1);
        let entry = |(key, value): &(String, Self)| {
            Ok((key.clone(), value.node(format!("{place}.{}", excerpt(key)), depth + 1)?))
        };
        let value = match self {
            Self::Number(digits) => Value::Number(digits.clone()),
            Self::Text(text) => Value::Text(text.clone()),
            Self::List(items) => Value::List(items.iter().enumerate().map(item).collect::<Result<_>>()?),
            Self::Table(entries) => Value::Table(entries.iter().map(entry).collect::<Result<_>>()?),
        };
        Ok(Node { position: Position::Argument(place.into()), value })
    }
}

/// Rows of numbers or expressions, such as points or weights: anything that iterates twice down to [`Argument`]s.
pub trait Matrix: IntoIterator<Item: IntoIterator<Item: Into<Argument>>> {}
impl<T: IntoIterator<Item: IntoIterator<Item: Into<Argument>>>> Matrix for T {}

fn list(items: impl IntoIterator<Item: Into<Argument>>) -> Argument {
    Argument::List(items.into_iter().map(Into::into).collect())
}

fn matrix(rows: impl Matrix) -> Argument {
    list(rows.into_iter().map(list))
}

fn net(rows: impl IntoIterator<Item: Matrix>) -> Argument {
    list(rows.into_iter().map(matrix))
}

/// Builds a [`Case`] without a file. Each call adds to a key of the case format, and [`CaseBuilder::build`] checks all.
///
/// A coordinate is a number, or a string with an expression in the parameters. An error names the place among the
/// arguments, such as `faces[3][1]`. Elements are numbered as in a file: polygons, faces or cells, then nets, then patches.
///
/// ```
/// use isoglue::{CaseBuilder, DimOptions, MeshOptions, Split};
/// let tetrahedron = CaseBuilder::new("tetrahedron")
///     .parameter("h", "3/2")
///     .vertices([[0, 0, 0], [1, 0, 0], [0, 1, 0]])
///     .vertices([["0", "0", "h"]])
///     .cells([[0, 1, 2, 3]]);
/// let model = tetrahedron.build()?.volume_model(&MeshOptions::default(), &())?.with_split(Split::Alfeld)?;
/// assert_eq!(model.dimensions(&DimOptions::new([5]), &())?.get(1, 5), Some(68));
///
/// let error = tetrahedron.cells([[0, 1, 2, 4]]).build().unwrap_err();
/// assert_eq!(error.place(), Some("cells[1][3]"));
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CaseBuilder {
    pub(super) name: String,
    keys: Vec<(String, Argument)>,
}

impl CaseBuilder {
    /// An empty case, with the name that errors call it by.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), keys: Vec::new() }
    }

    /// Gives any key of the case format, such as `expect`, or `smooth` with vertices by their numbers. A list or a table
    /// extends the one that the key has, and anything else replaces it.
    pub fn key(mut self, key: &str, value: impl Into<Argument>) -> Self {
        match (self.keys.iter_mut().find(|(name, _)| name == key), value.into()) {
            (Some((_, Argument::List(items))), Argument::List(more)) => items.extend(more),
            (Some((_, Argument::Table(entries))), Argument::Table(more)) => entries.extend(more),
            (Some((_, known)), value) => *known = value,
            (None, value) => self.keys.push((key.into(), value)),
        }
        self
    }

    fn table<const N: usize>(self, key: &str, entries: [(&str, Argument); N]) -> Self {
        self.key(key, [Argument::table(entries)])
    }

    /// Sets the title.
    pub fn title(self, title: &str) -> Self {
        self.key("title", title)
    }

    /// Adds a parameter, whose value may be an expression in the others.
    pub fn parameter(self, name: &str, value: impl Into<Argument>) -> Self {
        self.key("parameters", Argument::table([(name, value.into())]))
    }

    /// Adds points with two or three coordinates. They are numbered from 0.
    pub fn vertices(self, points: impl Matrix) -> Self {
        self.key("vertices", matrix(points))
    }

    /// Adds straight triangles and quadrilaterals, each by the numbers of its vertices in order around it.
    pub fn faces(self, faces: impl IntoIterator<Item: IntoIterator<Item = usize>>) -> Self {
        self.key("faces", matrix(faces))
    }

    /// The same for polygons, whose pieces have total degree d.
    pub fn polygons(self, polygons: impl IntoIterator<Item: IntoIterator<Item = usize>>) -> Self {
        self.key("polygons", matrix(polygons))
    }

    /// The same for the tetrahedra of a volume, or its hexahedra in Gmsh's order of corners.
    pub fn cells(self, cells: impl IntoIterator<Item: IntoIterator<Item = usize>>) -> Self {
        self.key("cells", matrix(cells))
    }

    /// Adds a Bézier element by its control points `[i][j]`. Rows that shrink by one make a triangle.
    pub fn element(self, points: impl IntoIterator<Item: Matrix>) -> Self {
        self.table("element", [("points", net(points))])
    }

    /// The same with a weight for each point.
    pub fn rational_element(self, points: impl IntoIterator<Item: Matrix>, weights: impl Matrix) -> Self {
        self.table("element", [("points", net(points)), ("weights", matrix(weights))])
    }

    /// Adds a Bézier tetrahedron or hexahedron by its control points `[i][j][k]`.
    pub fn curved_cell(self, points: impl IntoIterator<Item: IntoIterator<Item: Matrix>>) -> Self {
        self.table("element", [("points", list(points.into_iter().map(net)))])
    }

    /// Adds a B-spline patch by its knots in u and in v, and its control points `[i][j]`.
    pub fn patch(self, knots: impl Matrix, points: impl IntoIterator<Item: Matrix>) -> Self {
        self.table("patch", [("knots", matrix(knots)), ("points", net(points))])
    }

    /// The same with a weight for each point: a NURBS patch.
    pub fn rational_patch(
        self,
        knots: impl Matrix,
        points: impl IntoIterator<Item: Matrix>,
        weights: impl Matrix,
    ) -> Self {
        self.table("patch", [("knots", matrix(knots)), ("points", net(points)), ("weights", matrix(weights))])
    }

    /// Adds a rule to `smooth` or `vanish`.
    pub fn rule(self, rule: Rule<impl Into<Argument>>) -> Self {
        let order = rule.order().map_or((-1).into(), Argument::from);
        let (key, names) = match rule {
            Rule::Edges(_, edges) => ("smooth", ("edges", net(edges))),
            Rule::Vertices(_, points) => ("smooth", ("vertices", matrix(points))),
            Rule::AllVertices(_) => ("smooth", ("vertices", "all".into())),
            Rule::InteriorVertices(_) => ("smooth", ("vertices", "interior".into())),
            Rule::Vanish(_, edges) => ("vanish", ("edges", net(edges))),
            Rule::VanishOnBoundary(_) => ("vanish", ("edges", "boundary".into())),
        };
        self.table(key, [("order", order), names])
    }

    /// Adds the value at a point of the plane, or the derivative there along each vector in turn.
    pub fn functional<T: Into<Argument>>(self, at: [T; 2], along: impl IntoIterator<Item = [T; 2]>) -> Self {
        self.table("functional", [("at", list(at)), ("along", matrix(along))])
    }

    /// The case. Its geometry is validated when it gives a model.
    ///
    /// # Errors
    /// If the arguments would be refused in a file.
    pub fn build(&self) -> Result<Case> {
        let mut case = self.read(case_file::read)?;
        case.name.clone_from(&self.name);
        Ok(case)
    }

    /// The rules and functionals of a builder that has no geometry.
    pub(crate) fn additions(&self) -> Result<Design> {
        self.read(case_file::read_additions)
    }

    fn read<T>(&self, reader: impl Fn(&Node) -> Result<T>) -> Result<T> {
        let entry = |(key, value): &(String, Argument)| Ok((key.clone(), value.node(plural(key), 1)?));
        let root =
            |entries| Node { position: Position::Argument("the arguments".into()), value: Value::Table(entries) };
        let entries: Result<_> = self.keys.iter().map(entry).collect();
        entries.and_then(|entries| reader(&root(entries))).map_err(|error: Error| error.in_file(&self.name))
    }
}

/// A file repeats `[[element]]`, where a program has a list of `elements`.
fn plural(key: &str) -> String {
    match key {
        "element" | "functional" => format!("{key}s"),
        "patch" => "patches".into(),
        _ => excerpt(key),
    }
}

//! Reads a basis table from JSON. Keys that other programs add are passed over.

use std::path::Path;

use rayon::prelude::*;
use serde_json::value::RawValue;

use super::document::Fields;
use super::{Node, Source, blocks, display_name, json, read_bytes, rules, typography, volume};
use crate::algebra::{NumberField, Rational};
use crate::bernstein::Reference;
use crate::complex::Complex;
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::{Domain, Either, View, Volume, with_rules};
use crate::source::Geometry;
use crate::space::{Basis, BasisFunction, Piece, Space};

impl Basis {
    /// Reads a table in JSON. The path `-` is standard input. Labels and coefficients are kept, but not
    /// the traces and functionals that describe them.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed, or its pieces are no valid mesh.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(&display_name(path.as_ref()), read_bytes(path.as_ref())?)
    }

    /// Reads a table from memory. Errors carry `name`.
    ///
    /// # Errors
    /// As for [`Basis::read`].
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self> {
        match Table::parse(name, content)? {
            Table::OnMesh(basis) => Ok(*basis),
            Table::OnVolume(_) => {
                let cause = "it is a table on a volume, and this takes triangles and quadrilaterals only";
                Err(Error::new(cause, "read it with `Table::parse`").in_file(name))
            }
        }
    }
}

/// A basis table of either kind.
#[derive(Clone, Debug)]
pub enum Table {
    /// On triangles and quadrilaterals.
    OnMesh(Box<Basis>),
    /// On tetrahedra and hexahedra.
    OnVolume(Box<Basis<Volume>>),
}

impl Table {
    /// As [`Basis::parse`], which takes only the first kind.
    ///
    /// # Errors
    /// As for [`Basis::read`].
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self> {
        let basis = Self::parse_any(name, content)?;
        Ok(match basis.mesh {
            Either::Mesh(_) => Self::OnMesh(basis.into_basis()?.into()),
            Either::Volume(_) => Self::OnVolume(basis.into_basis()?.into()),
        })
    }

    /// The same as one type.
    ///
    /// # Errors
    /// As for [`Basis::read`].
    pub fn parse_any(name: &str, content: impl AsRef<[u8]>) -> Result<Basis<Either>> {
        let (basis, stated) = Self::parse_with_count(name, content.as_ref())?;
        if stated != basis.functions.len() {
            let cause = format!("it states the dimension {stated} but lists {} functions", basis.functions.len());
            return Err(Error::new(cause, "write the table again").in_file(name));
        }
        Ok(basis.with_interior_marked())
    }

    /// The table and the dimension that it states, which `check` reports as a fault if it is not the count.
    pub(crate) fn parse_with_count(name: &str, bytes: &[u8]) -> Result<(Basis<Either>, usize)> {
        read(bytes).map_err(|error| error.in_file(name))
    }
}

/// Whether some JSON is meant as a table, and not as a case.
pub(crate) fn is_table(bytes: &[u8]) -> bool {
    Source::decode(bytes).is_ok_and(|source| {
        json::parse_deferring(&source, "functions").is_ok_and(|(_, functions)| !functions.is_empty())
    })
}

fn read(bytes: &[u8]) -> Result<(Basis<Either>, usize)> {
    let mut source = Source::decode(bytes)?;
    if !source.text.is_ascii() {
        source = Source::new(typography::repair(&source.text, false));
    }
    if !source.text.trim_start().starts_with('{') {
        return Err(Error::new(
            "this is not a basis table in JSON",
            "write one with `isoglue basis MESH -d D --format json`",
        ));
    }
    let (root, functions) = json::parse_deferring(&source, "functions")?;
    let fields = root.known_fields(&[
        "format",
        "title",
        "space",
        "split",
        "degree",
        "smoothness",
        "dimension",
        "omitted",
        "notes",
        "element",
        "interfaces",
        "grid",
        "regularity",
        "smooth",
        "vanish",
        "determining_set",
        "functions",
    ])?;
    fields.require("functions")?.list("a list of functions")?;
    // The coefficients are those of the numerators, so even equal weights matter.
    let mut geometry: Geometry = Geometry { keeps_equal_weights: true, ..Geometry::default() };
    for element in fields.require("element")?.tables()? {
        blocks::add_element(&mut geometry, &element.known_fields(blocks::ELEMENT_KEYS)?)?;
    }
    volume::check_alone(&geometry, &fields)?;
    blocks::read_topology(&mut geometry, &fields)?;
    let geometry = geometry.in_one_field()?;
    let pieces = if geometry.cells.is_empty() {
        geometry.mesh(false)?.0.into_either()
    } else {
        geometry.volume()?.into_either()
    };
    let pieces =
        with_rules(pieces, &rules::read(&fields, &Geometry::default(), limits::DEGREE)?, &Rational::default())?;
    Ok((basis(pieces, &fields, &source, functions)?, fields.require("dimension")?.count()?))
}

/// The coefficients of an element one after another.
fn entries<'n, 'a>(reference: Reference, degree: usize, matrix: &'n Node<'a>) -> Result<Vec<&'n Node<'a>>> {
    let entries = match reference.dimension() {
        2 => volume::in_rows(matrix.list("rows of coefficients")?, reference.shape(), degree)?,
        _ => volume::layered(matrix, reference, degree)?,
    };
    let cause = || format!("the rows are not those of a {} of degree {degree}", reference.name());
    entries.ok_or_else(|| matrix.error(cause(), "lay the coefficients out like the points"))
}

fn basis(mesh: Either, fields: &Fields, source: &Source, functions: Vec<&RawValue>) -> Result<Basis<Either>> {
    let (degree, smoothness): (usize, usize) =
        (fields.require("degree")?.count()?, fields.require("smoothness")?.count()?);
    let complex = mesh.as_either().complex();
    mesh.as_either().check_degree(degree)?;
    limits::SMOOTHNESS.check(smoothness)?;
    let functions = functions_in_one_field(mesh.as_either(), degree, source, &functions)?;
    let space = fields.optional("space", |node| node.choice("space", Space::ALL))?;
    let split = fields.optional("split", Node::count)?.unwrap_or(1usize).max(1);
    limits::PIECES.check(split)?;
    let omitted: usize = fields.optional("omitted", Node::count)?.unwrap_or(0);
    limits::COEFFICIENTS.check(omitted)?;
    let notes = fields.optional("notes", |node| {
        node.list("a list of texts")?.iter().map(|note| note.text().map(String::from)).collect()
    })?;
    let determining_set =
        fields.optional("determining_set", |node| domain_points(node, complex, degree, Vec::len(&functions)))?;
    let title = fields.optional("title", Node::text)?.map(String::from);
    let basis = Basis {
        title,
        determining_set,
        regularity: fields.optional("regularity", Node::regularity)?,
        split,
        omitted,
        notes: notes.unwrap_or_default(),
        ..Basis::new(mesh, space, degree, smoothness, functions)
    };
    basis.demands().check()?;
    Ok(basis)
}

fn functions_in_one_field(
    mesh: View,
    degree: usize,
    source: &Source,
    texts: &[&RawValue],
) -> Result<Vec<BasisFunction>> {
    let read = |number: usize, field: &mut NumberField| {
        json::convert(source, texts[number], 2)
            .and_then(|node| function(&node, mesh.complex(), degree, field))
            .map_err(|error| error.at(format!("function {number}")))
    };
    // Those that need a larger field than the mesh are read again, one after another, so that they share it.
    let own = mesh.field();
    let within_own = |number: usize| {
        let mut field = own;
        read(number, &mut field).map(|function| (field == own).then_some(function))
    };
    let (first_pass, mut shared): (Vec<_>, _) = ((0..texts.len()).into_par_iter().map(within_own).collect(), own);
    first_pass
        .into_iter()
        .enumerate()
        .map(|(number, found)| found?.map_or_else(|| read(number, &mut shared), Ok))
        .collect()
}

fn domain_points(node: &Node, complex: &Complex, degree: usize, functions: usize) -> Result<Vec<usize>> {
    let what = &format!("a domain point [element, {}] of the table", ["i", "j", "k"][..complex.dimension()].join(", "));
    let point = |node: &Node| {
        let numbers = node.list(what)?.iter().map(Node::count).collect::<Result<Vec<usize>>>()?;
        complex.find_point(&numbers, degree).map(|_| numbers).ok_or_else(|| node.expected(what))
    };
    match node.list("a list of domain points")? {
        points if points.len() == functions => Ok(points.iter().map(point).collect::<Result<Vec<_>>>()?.concat()),
        points => {
            Err(node.error(format!("it has {} points for {functions} functions", points.len()), "give one for each"))
        }
    }
}

fn function(node: &Node, complex: &Complex, degree: usize, field: &mut NumberField) -> Result<BasisFunction> {
    let fields = node.known_fields(&["label", "pieces"])?;
    let (count, mut pieces, mut seen) = (complex.cells.len(), Vec::new(), std::collections::HashSet::new());
    for piece in fields.require("pieces")?.tables()? {
        let fields = piece.known_fields(&["element", "coefficients"])?;
        let element: usize = fields.require("element")?.count()?;
        if element >= count || !seen.insert(element) {
            let remedy = format!("give each of the elements 0 to {} at most one piece", count - 1);
            return Err(piece.error(format!("element {element} does not exist or has a piece already"), remedy));
        }
        let entries = entries(complex.reference(element), degree, fields.require("coefficients")?)?;
        let mut values: Vec<Rational> =
            entries.into_iter().map(|x| x.real_number(limits::TABLE_DIGITS)).collect::<Result<_>>()?;
        piece.locate(field.adopt_all(&mut values))?;
        pieces.extend(Piece::new(element, &values));
    }
    Ok(BasisFunction::new(fields.optional("label", Node::text)?.unwrap_or_default().into(), pieces))
}

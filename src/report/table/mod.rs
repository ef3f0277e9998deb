//! Basis tables, a file for each format.

mod code;
mod csv;
mod json;
mod latex;
mod markdown;
mod mesh;
mod text;
mod volume;
mod witness;

use std::io::{self, Write};

use rayon::prelude::*;
use serde_json::Value as Json;

use super::code::Language;
use super::{Format, Output};
use crate::algebra::{Polynomial, Rational};
use crate::geometry::{Domain, Point, Rule};
use crate::interface::Trace;
use crate::space::{Basis, BasisFunction, Space};

/// What a format writes before the functions, for each, between two, and after them.
struct Layout<M: Domain> {
    head: String,
    function: fn(&Basis<M>, usize, &BasisFunction) -> String,
    separator: &'static str,
    tail: &'static str,
}

/// What the formats need of the pieces of a table.
trait Tabulated: Domain {
    /// Whether the first version of the JSON format has such elements.
    fn has_plain_elements(&self) -> bool;
    fn elements(&self) -> Vec<Json>;
    fn latex_nets(&self) -> String;
    /// The JSON keys that say more of the pieces than their nets do.
    fn structure(basis: &Basis<Self>) -> Vec<(&'static str, Json)>;
    /// The same in sentences.
    fn remarks(basis: &Basis<Self>) -> Vec<String>;
    /// The B-spline coefficients of a function, if there are patches.
    fn splines(basis: &Basis<Self>, function: &BasisFunction) -> Option<Json>;
    /// The matrices that people read.
    fn matrices(basis: &Basis<Self>, function: &BasisFunction) -> Vec<Matrix>;
    /// How to read them.
    fn convention(basis: &Basis<Self>) -> &'static str;
    /// The definitions that evaluate a table in Mathematica, and in SymPy.
    const CODE: [&str; 2];
    /// The assignments of the geometry.
    fn geometry_code(&self, language: &Language) -> String;
    /// Each piece of a function, as nested lists.
    fn pieces_code(basis: &Basis<Self>, function: &BasisFunction, language: &Language) -> Vec<(usize, String)>;
}

impl<M: Tabulated> Output for Basis<M> {
    const FORMATS: &'static [Format] = Format::GRID_AND_CODE;

    fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        Basis::write(self, format, out)
    }
}

#[expect(private_bounds, reason = "the pieces are a mesh or a volume, and nothing else")]
impl<M: Tabulated> Basis<M> {
    /// Writes the table.
    ///
    /// # Errors
    /// As for [`Output::write`].
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        // Tables can be larger than memory as text, so they are rendered a batch at a time.
        const BATCH: usize = 256;
        Self::check_format(format)?;
        let layout = match format {
            Format::Json => json::layout(self),
            Format::Csv => csv::layout(),
            Format::Latex | Format::LatexFragment => latex::layout(self, format),
            Format::Markdown => markdown::layout(self),
            Format::Mathematica => code::mathematica(self),
            Format::Sympy => code::sympy(self),
            _ => text::layout(self),
        };
        out.write_all(layout.head.as_bytes())?;
        for (batch, functions) in self.functions.chunks(BATCH).enumerate() {
            let render = |(k, function)| (batch * BATCH + k, (layout.function)(self, batch * BATCH + k, function));
            for (number, text) in functions.par_iter().enumerate().map(render).collect::<Vec<_>>() {
                out.write_all(if number > 0 { layout.separator.as_bytes() } else { b"" })?;
                out.write_all(text.as_bytes())?;
            }
        }
        out.write_all(layout.tail.as_bytes())
    }

    /// The JSON table with an empty list of functions.
    pub fn json_head(&self) -> String {
        let layout = json::layout(self);
        layout.head + layout.tail
    }

    /// The entry of one function in that list.
    pub fn json_entry(&self, function: &BasisFunction) -> String {
        json::function(self, 0, function)
    }

    /// The sentences that open a table for people.
    fn description(&self) -> Vec<String> {
        let space = match self.space {
            None | Some(Space::Full) => format!("the C^{} space", self.smoothness),
            Some(space) => format!("the {space} space"),
        };
        let (count, pieces) = (self.functions.len(), self.mesh.element_degrees().len());
        let mut lines = vec![format!(
            "A basis of {space} of degree {} on {pieces} polynomial pieces: dimension {}.",
            self.degree,
            count + self.omitted
        )];
        if self.omitted > 0 {
            lines.push(format!("The table has {count} functions; the {} interior ones are left out.", self.omitted));
        }
        if let Some(regularity) = self.regularity {
            lines.push(format!(
                "The regularity across the knots inside a patch is {regularity}, as far as the geometry has it."
            ));
        }
        lines.extend(M::remarks(self));
        lines.extend(self.notes.iter().chain(&self.warnings).cloned());
        lines
    }
}

fn sentence(rule: &Rule) -> String {
    let point = |point: &Vec<Rational>| Point(point.clone()).to_string();
    let edges = |all: &[[Vec<Rational>; 2]]| {
        all.iter().map(|[a, b]| format!("from {} to {}", point(a), point(b))).collect::<Vec<_>>().join(", ")
    };
    match rule {
        Rule::Edges(None, all) => format!("Functions need not be continuous across the edges {}.", edges(all)),
        Rule::Edges(Some(order), all) => format!("Functions are C^{order} across the edges {}.", edges(all)),
        Rule::Vertices(order, all) => {
            format!("Functions are C^{order} at the vertices {}.", all.iter().map(point).collect::<Vec<_>>().join(", "))
        }
        Rule::AllVertices(order) => format!("Functions are C^{order} at all vertices."),
        Rule::InteriorVertices(order) => format!("Functions are C^{order} at the interior vertices."),
        Rule::Vanish(order, all) => format!("Derivatives up to order {order} vanish along the edges {}.", edges(all)),
        Rule::VanishOnBoundary(order) => format!("Derivatives up to order {order} vanish on the boundary."),
    }
}

/// The coefficients of a function on one element or patch.
struct Matrix {
    owner: &'static str,
    number: usize,
    /// For B-spline coefficients, which stand upright, the index of that at the lower left.
    first: Option<[usize; 2]>,
    /// In a cell, the first index of all these coefficients.
    layer: Option<usize>,
    rows: Vec<Vec<Rational>>,
}

impl Matrix {
    /// The index of the coefficient in a row and a column.
    fn index(&self, row: usize, column: usize) -> [usize; 2] {
        self.first.map_or([row, column], |[i, j]| [i + column, j + self.rows.len() - 1 - row])
    }
}

/// theta, omega, eta_1 and eta_2.
fn polynomials(trace: &Trace) -> [&Polynomial; 4] {
    [&trace.theta, &trace.omega, &trace.eta[0], &trace.eta[1]]
}

//! Basis tables, a file for each format.

mod code;
mod csv;
mod heads;
mod json;
mod latex;
mod markdown;
mod matrices;
mod text;
mod witness;

use std::io::{self, Write};

use rayon::prelude::*;

use self::matrices::Matrix;
use super::{Format, Output};
use crate::algebra::{Polynomial, Rational};
use crate::element::Point;
use crate::interface::Trace;
use crate::mesh::Domain;
use crate::smoothness::Rule;
use crate::space::{Basis, BasisFunction, Space};

/// What a format writes before the functions, for each, between two, and after them.
struct Layout<M: Domain> {
    head: String,
    function: fn(&Basis<M>, usize, &BasisFunction) -> String,
    separator: &'static str,
    tail: &'static str,
}

impl<M: Domain> Output for Basis<M> {
    const FORMATS: &'static [Format] = Format::GRID_AND_CODE;

    fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        Basis::write(self, format, out)
    }
}

impl<M: Domain> Basis<M> {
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
            Format::Csv => csv::layout(self),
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
        let (count, pieces) = (self.functions.len(), self.complex().cells.len());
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
        for (patch, knots) in self.tensors().knots.iter().enumerate().filter(|_| !self.complex().grids.is_empty()) {
            let [in_u, in_v] = knots
                .each_ref()
                .map(|knots| knots.all().iter().map(Rational::to_string).collect::<Vec<_>>().join(", "));
            lines.push(format!("Patch {patch} has the knots {in_u} in u, and {in_v} in v."));
        }
        lines.extend(self.mesh.as_either().named_rules(None).iter().map(|placed| match placed.elements.first() {
            Some(element) => format!("{} That is on element {element}.", sentence(&placed.rule)),
            None => sentence(&placed.rule),
        }));
        let mesh = self.mesh.as_either().mesh();
        if mesh.iter().flat_map(|mesh| &mesh.polygons).any(|polygon| polygon.len() > 3) {
            lines.push("The pieces of a polygon are triangles, on which a function is one polynomial.".into());
        }
        if mesh.is_some_and(|mesh| mesh.is_rational()) {
            lines.push(
                "Where there are weights, a function is the polynomial of its coefficients over the weight function."
                    .into(),
            );
        }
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

/// theta, omega, eta_1 and eta_2.
fn polynomials(trace: &Trace) -> [&Polynomial; 4] {
    [&trace.theta, &trace.omega, &trace.eta[0], &trace.eta[1]]
}

//! The parts of LaTeX that results share. They define no macro, so that several fragments fit into one paper.

use super::{Format, escape, math};
use crate::algebra::{Notation, Rational};
use crate::element::{Net, Point, SolidNet};
use crate::mesh::View;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{\medskipamount}
\begin{document}
";

/// About as many characters of our text as fit on a line of a paper, once they are typeset.
pub(in crate::report) const LINE: usize = 72;

/// What stands before and after the body.
pub(in crate::report) fn frame(format: Format, title: &str) -> (String, &'static str) {
    match format {
        Format::LatexFragment => ("% For \\input. It needs the packages amsmath and graphicx.\n".into(), ""),
        _ => (format!("{PREAMBLE}\\section*{{{}}}\n", escape::latex(title)), "\\end{document}\n"),
    }
}

pub(in crate::report) fn heading(latex: &str) -> String {
    format!("\n\\subsection*{{\\boldmath {latex}}}\n")
}

/// A paragraph that is not justified, so that a long formula in it can break anywhere.
pub(in crate::report) fn ragged(latex: &str) -> String {
    // TeX reads a line at a time into a buffer of a fixed size.
    let latex = if latex.len() > 1_000 { latex.replace(" + ", "\n+ ").replace(" - ", "\n- ") } else { latex.into() };
    format!(
        "\\par\\smallskip{{\\raggedright\\lineskiplimit=3pt\\lineskip=3pt\\hangindent=4em\\noindent {latex}\\par}}\n"
    )
}

/// A table or a matrix, with room for fractions. If it may be too wide, it is scaled down to the line where it is.
pub(in crate::report) fn fitted(latex: &str, width: usize) -> String {
    let spaced = format!("{{\\renewcommand{{\\arraystretch}}{{1.3}}%\n{latex}}}");
    if width <= LINE * 3 / 4 {
        return spaced;
    }
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{spaced}")
}

/// `name = [rows]` on a line of its own. The entries are LaTeX.
pub(in crate::report) fn matrix(name: &str, rows: &[Vec<String>]) -> String {
    let lines: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(1);
    let widest = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|entry| entry.len() + 2).max();
    let array = format!(
        "${name} = \\left[\\begin{{array}}{{{}}}\n{}\n\\end{{array}}\\right]$",
        "c".repeat(columns),
        lines.join(" \\\\\n")
    );
    format!("\\[\\mbox{{{}}}\\]\n", fitted(&array, (0..columns).filter_map(widest).sum()))
}

/// The control points and weights of each element, as papers print them.
fn point(point: &Point) -> String {
    format!("({})", point.0.iter().map(|x| Notation::Latex.number(x)).collect::<Vec<_>>().join(", "))
}

/// The nets of a volume, with a matrix for each layer.
/// The control nets of a mesh or a volume.
pub(in crate::report) fn pieces(domain: View) -> String {
    match domain {
        View::Mesh(mesh) => nets(mesh.nets()),
        View::Volume(volume) => cells(&volume.nets),
    }
}

fn cells(nets: &[SolidNet]) -> String {
    let cell = |(element, net): (usize, &SolidNet)| {
        let layers = net.solid.layers(net.degree, net.points.iter().map(point)).into_iter().enumerate();
        layers.map(|(i, rows)| matrix(&format!("C^{{({element})}}_{{i = {i}}}"), &rows)).collect::<String>()
    };
    nets.iter().enumerate().map(cell).collect()
}

pub(in crate::report) fn nets(nets: &[Net]) -> String {
    nets_as(nets, matrix)
}

/// The same with another way to set a named matrix.
pub(in crate::report) fn nets_as(nets: &[Net], matrix: fn(&str, &[Vec<String>]) -> String) -> String {
    let net = |(element, net): (usize, &Net)| {
        let rows: Vec<Vec<String>> = net.points().rows().map(|row| row.iter().map(point).collect()).collect();
        let weights = net.weight().map(|weight| {
            let row = |row: &[Rational]| row.iter().map(|x| Notation::Latex.number(x)).collect();
            matrix(&format!("w^{{({element})}}"), &weight.rows().map(row).collect::<Vec<_>>())
        });
        matrix(&format!("C^{{({element})}}"), &rows) + &weights.unwrap_or_default()
    };
    nets.iter().enumerate().map(net).collect()
}

/// Rows of equations in our plain notation: aligned if they fit on a line, and else each with line breaks.
pub(in crate::report) fn equations(rows: &[Vec<[String; 2]>]) -> String {
    let width = |row: &Vec<[String; 2]>| row.iter().flatten().map(|side| side.len() + 1).sum::<usize>();
    if rows.iter().any(|row| width(row) > LINE + 12) {
        let line = |[left, right]: &[String; 2]| {
            ragged(&format!("\\hspace*{{2em}}${} = {}$", math::formula(left), math::formula(right)))
        };
        return format!("{}\\smallskip\n", rows.iter().flatten().map(line).collect::<String>());
    }
    format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", aligned(rows).join(" \\\\\n"))
}

/// The lines of an alignment.
pub(in crate::report) fn aligned(rows: &[Vec<[String; 2]>]) -> Vec<String> {
    let side = |text: &str| match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(") / (")) {
        Some((above, below)) => format!("\\frac{{{}}}{{{}}}", math::formula(above), math::formula(below)),
        None if text.contains('/') => math::formula(text).replace('(', "\\left(").replace(')', "\\right)"),
        None => math::formula(text),
    };
    let line = |row: &Vec<[String; 2]>| {
        row.iter().map(|[left, right]| format!("{} &= {}", side(left), side(right))).collect::<Vec<_>>().join(", & ")
    };
    rows.iter().map(line).collect()
}

//! The parts of Markdown that results share. Its mathematics keeps to what both MathJax and KaTeX know.

use super::{escape, latex, math};

/// A formula of our LaTeX within a line.
pub(in crate::report) fn inline(formula: &str) -> String {
    format!("${}$", for_browsers(formula))
}

fn display(formula: &str) -> String {
    format!("\n$${}$$\n\n", for_browsers(formula))
}

/// Browsers have no commands for text, and could take a `<` for the start of a tag, or a `|` for the end of a cell.
fn for_browsers(formula: &str) -> String {
    let changes = [("\\allowbreak\n", ""), ("\\text{\\itshape ", "\\mathit{"), ("<", "\\lt "), ("\\|", "\\Vert{}")];
    changes.iter().fold(formula.trim().into(), |formula, (from, to)| formula.replace(from, to))
}

/// Our own words with formulas between dollars.
pub(in crate::report) fn of_latex(latex: &str) -> String {
    let part = |(k, part): (usize, &str)| if k % 2 == 1 { inline(part) } else { escape::markdown(part) };
    latex.split('$').enumerate().map(part).collect()
}

pub(in crate::report) fn prose(text: &str) -> String {
    math::sentence(text, escape::markdown, inline)
}

pub(in crate::report) fn title(text: &str) -> String {
    heading(&escape::markdown(text))
}

pub(in crate::report) fn heading(markdown: &str) -> String {
    format!("\n#### {markdown}\n\n")
}

/// Rows of equations in our plain notation.
pub(in crate::report) fn equations(rows: &[Vec<[String; 2]>]) -> String {
    display(&format!("\\begin{{aligned}} {} \\end{{aligned}}", latex::aligned(rows).join(" \\\\[3pt] ")))
}

/// `name = [rows]`. The entries are LaTeX.
pub(in crate::report) fn matrix(name: &str, rows: &[Vec<String>]) -> String {
    let lines: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
    display(&format!("{name} = \\begin{{bmatrix}} {} \\end{{bmatrix}}", lines.join(" \\\\[3pt] ")))
}

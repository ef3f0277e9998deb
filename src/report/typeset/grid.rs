//! A small table of results, as aligned text, CSV, LaTeX or Markdown.

use super::{Phrase, latex};

pub(in crate::report) struct Grid {
    rows: Vec<Vec<Phrase>>,
}

impl Grid {
    pub fn new<S: Into<Phrase>>(header: impl IntoIterator<Item = S>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()] }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = Phrase>) {
        self.rows.push(row.into_iter().collect());
    }

    /// For each column, whether it is set to the right.
    fn numeric(&self) -> Vec<bool> {
        let is_numeric = |column: usize| self.rows.iter().any(|row| matches!(row.get(column), Some(Phrase::Number(_))));
        (0..self.rows[0].len()).map(is_numeric).collect()
    }

    fn cells(&self, write: impl Fn(&Phrase) -> String) -> Vec<Vec<String>> {
        self.rows.iter().map(|row| row.iter().map(&write).collect()).collect()
    }

    pub fn to_text(&self) -> String {
        let right = self.numeric();
        align(&self.cells(Phrase::to_text), |column| right[column]).into_iter().map(|line| line + "\n").collect()
    }

    pub fn to_csv(&self) -> String {
        self.cells(Phrase::to_csv).iter().map(|row| row.join(",") + "\n").collect()
    }

    pub fn to_markdown(&self) -> String {
        let mut rows = self.cells(Phrase::to_markdown);
        rows.insert(
            1,
            self.numeric().into_iter().map(|is_right| if is_right { "--:" } else { ":--" }.into()).collect(),
        );
        format!("\n{}\n", rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect::<String>())
    }

    /// A `tabular`, or several with the same header where one would not fit on a page.
    pub fn to_latex(&self) -> String {
        const TALLEST: usize = 32;
        let cell = |cell: &Phrase| match cell.to_text().len() > latex::LINE {
            true => format!("\\parbox[t]{{24em}}{{\\raggedright {}}}", cell.to_latex()),
            false => cell.to_latex(),
        };
        let (texts, cells) = (self.cells(Phrase::to_text), self.cells(cell));
        let columns: String = self.numeric().into_iter().map(|is_right| if is_right { 'r' } else { 'l' }).collect();
        let width = align(&texts, |_| false).iter().map(String::len).max().unwrap_or(0);
        // A row must not begin with what `\\` would take for its argument.
        let line = |row: &Vec<String>| {
            format!("{}{} \\\\\n", if row[0].starts_with('*') { "{}" } else { "" }, row.join(" & "))
        };
        let height =
            |row: usize| texts[row].iter().map(|text| if text.len() > latex::LINE { text.len() / 40 } else { 1 }).max();
        let (mut parts, mut used) = (vec![String::new()], 0);
        for (k, row) in cells.iter().enumerate().skip(1) {
            let height = height(k).unwrap_or(1);
            if used > 0 && used + height > TALLEST {
                parts.push(String::new());
                used = 0;
            }
            used += height;
            parts.last_mut().into_iter().for_each(|part| *part += &line(row));
        }
        let tabular = |body: &String| {
            let table = format!(
                "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}",
                line(&cells[0])
            );
            format!("\\begin{{center}}\n{}\n\\end{{center}}\n", latex::fitted(&table, width))
        };
        parts.iter().map(tabular).collect()
    }
}

/// Rows of cells as lines in which the columns line up.
pub(in crate::report) fn align(rows: &[Vec<String>], is_right: impl Fn(usize) -> bool) -> Vec<String> {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let pad = |(column, cell): (usize, &String)| {
        let space = " ".repeat(widths[column] - cell.chars().count());
        if is_right(column) { space + cell } else { format!("{cell}{space}") }
    };
    rows.iter().map(|row| row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().into()).collect()
}

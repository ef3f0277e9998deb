//! Dimensions by degree, or as a table with a row for each order and a column for each degree.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::code::Language;
use super::{Format, Grid, Output, Page, Phrase, json, worked_example};
use crate::command::{Dimension, Dimensions};
use crate::space::Space;

impl Output for Dimensions {
    const FORMATS: &'static [Format] = Format::GRID_AND_CODE;

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            Format::Sympy | Format::Mathematica => self.to_code(Language::of(format)),
            _ => self.page(format).written(format, self.title.as_deref().unwrap_or("Dimensions")),
        };
        out.write_all(text.as_bytes())
    }
}

pub(super) fn entries_json(entries: &[Dimension]) -> Json {
    let entry = |entry: &Dimension| json!({ "degree": entry.degree, "dimension": entry.dimension, "smoothness": entry.smoothness });
    entries.iter().map(entry).collect()
}

/// A map from each degree to its dimension.
pub(super) fn by_degree(language: &Language, entries: &[Dimension]) -> String {
    language.map(entries.iter().map(|entry| (entry.degree, entry.dimension.to_string())))
}

impl Dimensions {
    fn page(&self, format: Format) -> Page {
        /// The columns that fit across a paper.
        const WIDEST: usize = 13;
        let (mut page, rows) = (Page::default(), self.rows());
        if let Some(interface) = &self.interface {
            let (order, formula) =
                (if rows.len() > 1 { "r = 1 and " } else { "" }, worked_example::dimension_formula(interface));
            page.line(format!("dim = {formula}, for {order}d >= {}", interface.geometry_degree));
        }
        if format == Format::Csv || (format == Format::Text && rows.len() == 1) || self.has_polynomials {
            // One order needs no column of its own.
            let shown = usize::from(rows.len() == 1)..3 + usize::from(self.has_polynomials);
            let mut grid =
                Grid::new(["smoothness", "degree", "dimension", "polynomials"][shown.clone()].iter().copied());
            for entry in self.entries() {
                let cells =
                    [Some(entry.smoothness), Some(entry.degree), Some(entry.dimension), entry.polynomial_degree];
                grid.push(cells[shown.clone()].iter().map(|cell| cell.map_or(Phrase::text("none"), Phrase::number)));
            }
            page.grid(grid);
            return page;
        }
        let columns = rows[0].len();
        let step = if format == Format::Text { columns } else { columns.div_ceil(columns.div_ceil(WIDEST)) };
        for start in (0..columns).step_by(step) {
            let part = start..columns.min(start + step);
            let degrees = rows[0][part.clone()].iter().map(|entry| Phrase::number(entry.degree));
            let mut grid = Grid::new(std::iter::once(Phrase::math("r \\ d", "d")).chain(degrees));
            for row in &rows {
                let name = match (self.space.space, row[0].smoothness) {
                    (Space::Full, order) => Phrase::math(order, &format!("r = {order}")),
                    _ => self.space.to_string().into(),
                };
                grid.push(
                    std::iter::once(name).chain(row[part.clone()].iter().map(|entry| Phrase::number(entry.dimension))),
                );
            }
            page.grid(grid);
        }
        page
    }

    fn to_json(&self) -> Json {
        let mut value = json!({
            "title": self.title, "space": self.space.space.to_string(),
            "smoothness": (self.rows().len() == 1).then_some(self.space.smoothness), "results": entries_json(self.entries()),
        });
        for (k, entry) in self.entries().iter().enumerate() {
            value["results"][k]["nearby"] = json!(entry.nearby);
            if self.has_polynomials {
                value["results"][k]["polynomial_degree"] = json!(entry.polynomial_degree);
            }
        }
        let demands = [
            ("regularity", self.space.regularity.map(super::case::regularity)),
            ("vertex_smoothness", self.space.vertex_smoothness.map(Json::from)),
            ("vanish", self.space.vanish.map(Json::from)),
        ];
        demands.into_iter().filter_map(|(key, given)| Some((key, given?))).for_each(|(key, given)| value[key] = given);
        if let Some(interface) = &self.interface {
            value["dimension_formula"] = json::polynomial(&interface.dimension_polynomial());
        }
        value
    }

    fn to_code(&self, language: &Language) -> String {
        let rows = self.rows().into_iter().map(|row| (row[0].smoothness, by_degree(language, row)));
        let highest =
            |entry: &Dimension| (entry.degree, entry.polynomial_degree.map_or("-1".into(), |m| m.to_string()));
        let polynomials = self.has_polynomials.then(|| {
            let rows = self.rows().into_iter().map(|row| (row[0].smoothness, language.map(row.iter().map(highest))));
            language.comment("The space has the polynomials up to the degree polynomials[r][d].")
                + &language.assign("polynomials", &language.map(rows))
        });
        language.title(self.title.as_deref())
            + &language.comment("The dimension is dimensions[r][d].")
            + &language.assign("dimensions", &language.map(rows))
            + &polynomials.unwrap_or_default()
    }
}

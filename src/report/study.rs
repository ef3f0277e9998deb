//! A convergence study: its table of errors and rates, and their picture.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Format, Grid, Output, Page, Phrase, json, svg, values};
use crate::command::{Level, Study};
use crate::error::Error;
use crate::numeric::Norms;

impl Output for Study {
    const FORMATS: &'static [Format] =
        &[Format::Text, Format::Json, Format::Csv, Format::Latex, Format::LatexFragment, Format::Svg, Format::Markdown];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let text = match format {
            Format::Json => json::pretty(&self.to_json()),
            Format::Svg => self.to_svg()?,
            _ => self.page(format).written(format, self.title.as_deref().unwrap_or("Convergence")),
        };
        out.write_all(text.as_bytes())
    }
}

impl Study {
    fn finest(&self) -> &Level {
        &self.levels()[self.levels().len() - 1]
    }

    fn to_svg(&self) -> Result<String, Error> {
        let rows: Vec<_> = self.levels().iter().filter_map(|level| Some((level.h, level.errors?.to_array()))).collect();
        if rows.is_empty() {
            return Err(Error::new("a load gives no errors to plot", "draw the deflection with --solution FILE"));
        }
        Ok(svg::convergence(&rows, self.rates(rows.len() - 1), self.title.as_deref()))
    }

    fn to_json(&self) -> Json {
        let named = |values: [Option<f64>; 4]| Norms::NAMES.into_iter().zip(values).collect::<Json>();
        let entry = |(k, level): (usize, &Level)| {
            let mut entry = json!({ "level": level.number, "dofs": level.dofs, "h": level.h });
            if let Some(errors) = level.errors {
                Norms::NAMES.into_iter().zip(errors.to_array()).for_each(|(name, error)| entry[name] = json!(error));
                (entry["relative"], entry["rates"]) = (named(level.relative()), named(self.rates(k)));
            }
            entry["values"] = values::to_json(&level.values);
            entry
        };
        let levels: Json = self.levels().iter().enumerate().map(entry).collect();
        json!({ "levels": levels, "values": values::to_json(&self.finest().values) })
    }

    fn page(&self, format: Format) -> Page {
        const SYMBOLS: [&str; 4] = ["\\|e\\|_{L^\\infty}", "\\|e\\|_{L^2}", "\\|e\\|_{H^1}", "\\|e\\|_{H^2}"];
        // With the relative errors too, the table would be too wide for a paper.
        let (finest, with_relative) = (self.finest(), matches!(format, Format::Text | Format::Csv));
        let mut header: Vec<Phrase> = ["level", "dofs", "h"].map(Phrase::from).into();
        for (name, symbol) in Norms::NAMES.iter().zip(SYMBOLS).filter(|_| finest.errors.is_some()) {
            header.push(Phrase::math(name, symbol));
            header.extend(with_relative.then(|| Phrase::Text(format!("{name}_rel"))));
            header.push(Phrase::Typeset(format!("{name}_rate"), "rate".into()));
        }
        header.extend((0..finest.values.len()).map(|k| Phrase::math(format!("value_{k}"), &format!("u_h(p_{{{k}}})"))));
        let cell = |x: Option<f64>, rounded: fn(f64) -> String| {
            Phrase::Number(
                x.map(|x| if format == Format::Csv { format!("{x:?}") } else { rounded(x) }).unwrap_or_default(),
            )
        };
        let (mut grid, short) = (Grid::new(header), |x: Option<f64>| cell(x, |x| format!("{x:.2e}")));
        for (index, level) in self.levels().iter().enumerate() {
            let mut row = vec![Phrase::number(level.number), Phrase::number(level.dofs), short(Some(level.h))];
            for (k, error) in level.errors.into_iter().flat_map(Norms::to_array).enumerate() {
                row.push(short(Some(error)));
                row.extend(with_relative.then(|| short(level.relative()[k])));
                row.push(cell(self.rates(index)[k], |rate| format!("{rate:.2}")));
            }
            row.extend(level.values.iter().map(|found| cell(Some(found.jet.value), |x| format!("{x:.9e}"))));
            grid.push(row);
        }
        let mut page = Page::default();
        page.grid(grid);
        if !finest.values.is_empty() {
            page.gap().line(format!("At level {}:", finest.number)).grid(values::to_grid(&finest.values, format));
        }
        page
    }
}

//! A mesh as a case file, or as the control nets of a paper.

use std::io::{self, Write};

use super::{Format, Output, PlainCase, json, latex};
use crate::command::Model;
use crate::mesh::Domain;

impl<M: Domain> Output for Model<M> {
    const FORMATS: &'static [Format] =
        &[Format::Toml, Format::Json, Format::Text, Format::Latex, Format::LatexFragment];

    fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        Self::check_format(format)?;
        let own = self.mesh.as_either();
        let domain = own.mesh().map_or(own, |mesh| mesh.reading_for_any_space().into());
        let case = || PlainCase::new(self.title(), domain, &self.functionals, &self.expectations);
        let text = match format {
            Format::Json => json::pretty(&case().to_json()),
            Format::Latex | Format::LatexFragment => {
                let (head, tail) = latex::frame(format, self.title().unwrap_or("Control nets"));
                head + &latex::pieces(domain) + tail
            }
            _ => case().to_toml(),
        };
        out.write_all(text.as_bytes())
    }
}

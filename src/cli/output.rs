//! Which format a result is written in, and where to.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use isoglue::{Error, Format, Output, Result};

use super::files::{check_folder, write_to};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    #[value(alias = "tex")]
    Latex,
    #[value(aliases = ["m", "wl"])]
    Mathematica,
    #[value(alias = "py")]
    Sympy,
    Toml,
    Svg,
    Vtu,
    #[value(alias = "md")]
    Markdown,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Csv => Self::Csv,
            FormatName::Latex => Self::Latex,
            FormatName::Mathematica => Self::Mathematica,
            FormatName::Sympy => Self::Sympy,
            FormatName::Toml => Self::Toml,
            FormatName::Svg => Self::Svg,
            FormatName::Vtu => Self::Vtu,
            FormatName::Markdown => Self::Markdown,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// The format; not every command has every one [default: by the extension of -o, or else the command's usual one]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write LaTeX without a preamble, for \input
    #[arg(long)]
    fragment: bool,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Where a result goes, and in which format. It is settled before the work begins.
pub(super) struct Target<'a> {
    pub path: Option<&'a Path>,
    pub format: Format,
}

impl OutputOptions {
    /// The target for a result of this type.
    pub fn target<T: Output>(&self) -> Result<Target<'_>> {
        let path = self.output.as_deref();
        let mut format = match self.format {
            Some(name) => name.into(),
            None => {
                by_extension(path, T::FORMATS)?.unwrap_or(if self.fragment { Format::Latex } else { T::FORMATS[0] })
            }
        };
        if self.fragment {
            if format != Format::Latex {
                return Err(Error::new(
                    format!("--fragment is for LaTeX, not {format}"),
                    "leave it out, or write a .tex file",
                ));
            }
            format = Format::LatexFragment;
        }
        T::check_format(format)?;
        Target::checked(path, format)
    }
}

fn by_extension(path: Option<&Path>, offered: &[Format]) -> Result<Option<Format>> {
    path.map_or(Ok(None), |path| Format::of_file(path, offered))
}

impl<'a> Target<'a> {
    fn checked(path: Option<&'a Path>, format: Format) -> Result<Self> {
        path.map_or(Ok(()), check_folder).map(|()| Self { path, format })
    }

    /// A second output, in one of these formats by its extension.
    pub fn beside(path: Option<&'a Path>, offered: &[Format]) -> Result<Option<Self>> {
        path.map(|_| Self::checked(path, by_extension(path, offered)?.unwrap_or(offered[0]))).transpose()
    }

    pub fn write(&self, result: &impl Output) -> Result<()> {
        write_to(self.path, |out| result.write(self.format, out))
    }
}

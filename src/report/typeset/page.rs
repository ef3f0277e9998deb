//! A result for people, laid out once and written as text, LaTeX, Markdown or CSV.

use super::{Format, Grid, Phrase, align, latex, markdown};
use crate::element::Net;

enum Block {
    /// In LaTeX, lines run together into a paragraph.
    Line(Phrase),
    /// A line that stays one. It is indented if its text is.
    Item(Phrase),
    Gap,
    Heading(Phrase),
    Equations(Vec<Vec<[String; 2]>>),
    Grid(Grid),
    /// A case file, whose nets and a sentence stand for it where it is typeset.
    Case(String, Vec<Net>, Phrase),
}

#[derive(Default)]
pub(in crate::report) struct Page(Vec<Block>);

impl Page {
    /// A page whose text begins with the user's title. A document has it as its heading anyway.
    pub fn titled(title: Option<&str>) -> Self {
        let lines = title.iter().flat_map(|title| [Block::Line(Phrase::aside(title)), Block::Gap]);
        Self(lines.collect())
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.0.push(block);
        self
    }

    pub fn line(&mut self, phrase: impl Into<Phrase>) -> &mut Self {
        self.push(Block::Line(phrase.into()))
    }

    pub fn item(&mut self, phrase: impl Into<Phrase>) -> &mut Self {
        self.push(Block::Item(phrase.into()))
    }

    /// An empty line, unless the page is empty or ends in one.
    pub fn gap(&mut self) -> &mut Self {
        if matches!(self.0.last(), None | Some(Block::Gap)) { self } else { self.push(Block::Gap) }
    }

    pub fn heading(&mut self, phrase: impl Into<Phrase>) -> &mut Self {
        self.gap().push(Block::Heading(phrase.into()))
    }

    /// Equations in our plain notation, one on each line.
    pub fn equations<L: ToString, R: ToString>(&mut self, rows: impl IntoIterator<Item = (L, R)>) -> &mut Self {
        self.equation_rows(rows.into_iter().map(|(left, right)| vec![[left.to_string(), right.to_string()]]).collect())
    }

    pub fn equation_rows(&mut self, rows: Vec<Vec<[String; 2]>>) -> &mut Self {
        self.push(Block::Equations(rows))
    }

    pub fn grid(&mut self, grid: Grid) -> &mut Self {
        self.push(Block::Grid(grid))
    }

    pub fn case(&mut self, file: String, nets: &[Net], caption: Phrase) -> &mut Self {
        self.push(Block::Case(file, nets.into(), caption))
    }

    pub fn append(&mut self, other: Self) -> &mut Self {
        self.0.extend(other.0);
        self
    }

    /// CSV is the first table alone. Only Markdown and a LaTeX document show `title`.
    pub fn written(&self, format: Format, title: &str) -> String {
        match format {
            Format::Csv => self
                .0
                .iter()
                .find_map(|block| if let Block::Grid(grid) = block { Some(grid.to_csv()) } else { None })
                .unwrap_or_default(),
            Format::Latex | Format::LatexFragment => {
                let (head, tail) = latex::frame(format, title);
                head + &self.0.iter().map(Block::to_latex).collect::<String>() + tail
            }
            Format::Markdown => markdown::title(title) + &self.0.iter().map(Block::to_markdown).collect::<String>(),
            _ => self.0.iter().map(Block::to_text).collect(),
        }
    }
}

impl Block {
    fn to_text(&self) -> String {
        match self {
            Self::Line(phrase) | Self::Item(phrase) | Self::Heading(phrase) => phrase.to_text() + "\n",
            Self::Gap => "\n".into(),
            Self::Equations(rows) => {
                let width = |column: usize| rows.iter().map(|row| row[column][0].len()).max().unwrap_or(0);
                let cells = |row: &Vec<[String; 2]>| {
                    let cell = |(k, [left, right]): (usize, &[String; 2])| {
                        format!("{left:0$} = {right}{1}", width(k), if k + 1 < row.len() { "," } else { "" })
                    };
                    row.iter().enumerate().map(cell).collect()
                };
                align(&rows.iter().map(cells).collect::<Vec<_>>(), |_| false)
                    .iter()
                    .map(|line| format!("  {line}\n"))
                    .collect()
            }
            Self::Grid(grid) => grid.to_text(),
            Self::Case(text, ..) => text.clone(),
        }
    }

    fn to_latex(&self) -> String {
        match self {
            Self::Line(phrase) => {
                Some(phrase.to_latex()).filter(|line| !line.is_empty()).map_or(String::new(), |line| line + "\n")
            }
            Self::Item(phrase) => {
                let indent = if phrase.to_text().starts_with(' ') { "\\hspace*{2em}" } else { "" };
                latex::ragged(&format!("{indent}{}", phrase.to_latex().trim_start()))
            }
            Self::Gap => "\n".into(),
            Self::Heading(phrase) => latex::heading(&phrase.to_latex()),
            Self::Equations(rows) => latex::equations(rows),
            Self::Grid(grid) => grid.to_latex(),
            Self::Case(_, nets, caption) => latex::nets(nets) + &caption.to_latex() + "\n",
        }
    }

    fn to_markdown(&self) -> String {
        match self {
            Self::Line(phrase) => phrase.to_markdown().trim_start().to_string() + "\n",
            Self::Item(phrase) => {
                let indent = if phrase.to_text().starts_with(' ') { "&emsp;" } else { "" };
                format!("\n{indent}{}\n\n", phrase.to_markdown().trim_start())
            }
            Self::Gap => "\n".into(),
            Self::Heading(phrase) => markdown::heading(&phrase.to_markdown()),
            Self::Equations(rows) => markdown::equations(rows),
            Self::Grid(grid) => grid.to_markdown(),
            Self::Case(_, nets, caption) => latex::nets_as(nets, markdown::matrix) + &caption.to_markdown() + "\n",
        }
    }
}

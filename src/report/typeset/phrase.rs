//! A piece of a line or a cell of a table, which knows whose words it holds.

use super::{escape, markdown, math};
use crate::interface::Branch;

#[derive(Clone)]
pub(in crate::report) enum Phrase {
    /// Text that stays text, as all of a user's does.
    Text(String),
    /// Our own words, whose formulas LaTeX sets as mathematics.
    Prose(String),
    Number(String),
    /// Text, and the LaTeX that stands for it.
    Typeset(String, String),
    Joined(Vec<Phrase>),
}

impl Phrase {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn number(number: impl ToString) -> Self {
        Self::Number(number.to_string())
    }

    /// Text that LaTeX replaces by a formula.
    pub fn math(text: impl ToString, formula: &str) -> Self {
        Self::Typeset(text.to_string(), format!("${formula}$"))
    }

    /// Words for the terminal, which have no place in a paper.
    pub fn aside(text: impl ToString) -> Self {
        Self::Typeset(text.to_string(), String::new())
    }

    /// A branch as case files name it, which a paper cites instead.
    pub fn branch(branch: Option<Branch>) -> Self {
        match branch {
            Some(branch) => Self::Typeset(branch.to_string(), branch.citation().into()),
            None => Self::Typeset("-".into(), "--".into()),
        }
    }

    /// "Lemma 8 (branch lemma8)", of which a paper needs only the start.
    pub fn citation(branch: Branch) -> Self {
        Self::Typeset(format!("{} (branch {branch})", branch.citation()), branch.citation().into())
    }

    pub fn to_text(&self) -> String {
        match self {
            Self::Number(number) => number.clone(),
            Self::Text(text) | Self::Prose(text) | Self::Typeset(text, _) => escape::plain(text),
            Self::Joined(parts) => parts.iter().map(Self::to_text).collect(),
        }
    }

    pub fn to_csv(&self) -> String {
        match self {
            // The name of a root has a comma.
            Self::Number(number) if number.contains("root(") => format!("\"{number}\""),
            Self::Number(number) => number.clone(),
            _ => escape::csv(&self.to_text()),
        }
    }

    pub fn to_latex(&self) -> String {
        match self {
            Self::Text(text) => escape::latex(text),
            Self::Prose(text) => spaced(text, math::prose),
            Self::Number(number) if number.is_empty() => String::new(),
            Self::Number(number) => format!("${}$", math::formula(number)),
            Self::Typeset(_, latex) => latex.clone(),
            Self::Joined(parts) => parts.iter().map(Self::to_latex).collect(),
        }
    }

    pub fn to_markdown(&self) -> String {
        match self {
            Self::Text(text) => escape::markdown(text),
            Self::Prose(text) => spaced(text, markdown::prose),
            Self::Number(_) | Self::Typeset(..) => markdown::of_latex(&self.to_latex()),
            Self::Joined(parts) => parts.iter().map(Self::to_markdown).collect(),
        }
    }
}

/// Sets words, and keeps a space at either end.
fn spaced(text: &str, set: fn(&str) -> String) -> String {
    let space = |is_there: bool| if is_there { " " } else { "" };
    format!("{}{}{}", space(text.starts_with(' ')), set(text), space(text.ends_with(' ')))
}

impl From<&str> for Phrase {
    fn from(prose: &str) -> Self {
        Self::Prose(prose.into())
    }
}

impl From<String> for Phrase {
    fn from(prose: String) -> Self {
        Self::Prose(prose)
    }
}

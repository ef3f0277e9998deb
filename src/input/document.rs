//! The tree that TOML, JSON and the builder share. Numbers keep their digits, and every node knows where it stands.

use super::Source;
use crate::algebra::Rational;
use crate::algebra::expression::{parse_number, plain_character};
use crate::error::{Error, Result, excerpt, unknown};
use crate::limits::Limit;

/// The newest version of the formats of cases, tables and reports.
const FORMAT: usize = 3;

pub(crate) struct Node<'a> {
    pub position: Position<'a>,
    pub value: Value<'a>,
}

pub(crate) enum Position<'a> {
    /// The byte of a text at which it begins.
    Offset(&'a Source, usize),
    /// Its place among the arguments of a builder, such as `faces[3][1]`.
    Argument(Box<str>),
}

pub(crate) enum Value<'a> {
    Text(String),
    Number(String),
    Boolean(bool),
    List(Vec<Node<'a>>),
    Table(Vec<(String, Node<'a>)>),
    /// Something that no format of ours uses, by its name.
    Other(&'static str),
}

/// A table whose keys are known, in any letter case.
pub(crate) struct Fields<'n, 'a> {
    owner: &'n Node<'a>,
    entries: Vec<(&'static str, &'n Node<'a>)>,
}

impl<'a> Node<'a> {
    pub fn place(&self) -> String {
        match &self.position {
            Position::Offset(source, offset) => source.place(*offset),
            Position::Argument(place) => place.to_string(),
        }
    }

    pub fn error(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error::new(cause, remedy).at(self.place())
    }

    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.place()))
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match &self.value {
            Value::Text(text) => format!("the text \"{}\"", excerpt(text)),
            Value::Number(digits) => format!("the number {}", excerpt(digits)),
            Value::Boolean(value) => value.to_string(),
            Value::List(_) => "a list".into(),
            Value::Table(_) => "a table".into(),
            Value::Other(name) => (*name).into(),
        };
        self.error(format!("found {found}"), format!("write {what} here"))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    /// The characters of a number or a text.
    pub fn scalar(&self, what: &str) -> Result<&str> {
        match &self.value {
            Value::Text(text) | Value::Number(text) => Ok(text),
            _ => Err(self.expected(what)),
        }
    }

    pub fn count<T: std::str::FromStr>(&self) -> Result<T> {
        const WHAT: &str = "a whole number that is not negative";
        let digits = self.scalar(WHAT)?.trim();
        digits.strip_suffix(".0").unwrap_or(digits).parse().map_err(|_| self.expected(WHAT))
    }

    /// A decimal or a fraction.
    pub fn number(&self, digits: Limit) -> Result<Rational> {
        let text = self.scalar("an exact number such as \"-7/30\"")?;
        if text.is_ascii() {
            return self.locate(parse_number(text.trim(), digits));
        }
        self.locate(parse_number(text.chars().map(plain_character).collect::<String>().trim(), digits))
    }

    /// The same, or an irrational number as it is printed.
    pub fn real_number(&self, digits: Limit) -> Result<Rational> {
        match &self.value {
            Value::Text(text) if text.contains('(') => self.locate(Rational::parse_printed(text, digits)),
            _ => self.number(digits),
        }
    }

    pub fn regularity(&self) -> Result<crate::smoothness::KnotRegularity> {
        self.locate(self.scalar("a whole number, or \"max\"")?.parse())
    }

    pub fn boolean(&self) -> Result<bool> {
        match self.value {
            Value::Boolean(value) => Ok(value),
            _ => Err(self.expected("true or false")),
        }
    }

    /// The one of `all` that prints as this text.
    pub fn choice<T: Copy + ToString>(&self, what: &str, all: &[T]) -> Result<T> {
        self.locate(choose(what, self.text()?, all))
    }

    pub fn list(&self, what: &str) -> Result<&[Node<'a>]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected(what)),
        }
    }

    /// The tables of an array of tables. A single table counts as a list of one.
    pub fn tables(&self) -> Result<&[Node<'a>]> {
        if matches!(self.value, Value::Table(_)) {
            Ok(std::slice::from_ref(self))
        } else {
            self.list("a list of tables")
        }
    }

    pub fn entries(&self) -> Result<&[(String, Node<'a>)]> {
        let Value::Table(entries) = &self.value else { return Err(self.expected("a table of keys and values")) };
        let mut seen = std::collections::HashSet::new();
        entries.iter().find(|(key, _)| !seen.insert(key)).map_or(Ok(entries), |(key, node)| Err(node.repeated(key)))
    }

    fn repeated(&self, key: &str) -> Error {
        self.error(format!("the key `{}` is given twice", excerpt(key)), "keep one of them")
    }

    /// Refuses a key that is not among `known`.
    pub fn fields<'n>(&'n self, known: &[&'static str]) -> Result<Fields<'n, 'a>> {
        let fields = self.known_fields(known)?;
        match self.entries()?.iter().find(|(key, _)| !known.iter().any(|name| name.eq_ignore_ascii_case(key.trim()))) {
            Some((key, node)) => node.locate(Err(unknown("key", key, known))),
            None => Ok(fields),
        }
    }

    /// Passes over a key that is not among `known`, unless it looks like a misspelling of one that is missing.
    pub fn known_fields<'n>(&'n self, known: &[&'static str]) -> Result<Fields<'n, 'a>> {
        let mut fields = Fields { owner: self, entries: Vec::new() };
        for (key, node) in self.entries()? {
            match known.iter().find(|name| name.eq_ignore_ascii_case(key.trim())) {
                Some(name) if fields.get(name).is_some() => return Err(node.repeated(key)),
                Some(name) => fields.entries.push((name, node)),
                None => {}
            }
        }
        // A file of a newer format has keys that we do not know, and should say so before any of them is refused.
        if let Some(node) = fields.get("format") {
            match node.count::<usize>()? {
                1..=FORMAT => {}
                0 => return Err(node.error("there is no format 0", "write format = 1")),
                newer => {
                    return Err(node.error(
                        format!("the file has format {newer}, which is newer than this isoglue's format {FORMAT}"),
                        "upgrade isoglue",
                    ));
                }
            }
        }
        let misspells = |key: &str| {
            known.iter().any(|name| {
                fields.get(name).is_none()
                    && name.len() > 4
                    && key.len() < 32
                    && strsim::damerau_levenshtein(key, name) == 1
            })
        };
        match self
            .entries()?
            .iter()
            .find(|(key, _)| fields.get(&key.to_lowercase()).is_none() && misspells(&key.to_lowercase()))
        {
            Some((key, node)) => node.locate(Err(unknown("key", key, known))),
            None => Ok(fields),
        }
    }
}

impl<'n, 'a> Fields<'n, 'a> {
    pub fn get(&self, key: &str) -> Option<&'n Node<'a>> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    pub fn require(&self, key: &str) -> Result<&'n Node<'a>> {
        self.get(key).ok_or_else(|| {
            self.owner
                .error(format!("the key `{key}` is missing"), "add it, or check that this is the right kind of file")
        })
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&'n Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }
}

/// The one of `all` that prints as `name`, in any letter case.
pub(crate) fn choose<T: Copy + ToString>(what: &str, name: &str, all: &[T]) -> Result<T> {
    let names: Vec<String> = all.iter().map(T::to_string).collect();
    names
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name.trim()))
        .map(|k| all[k])
        .ok_or_else(|| unknown(what, name, &names))
}

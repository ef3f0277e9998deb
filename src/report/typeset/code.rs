//! Exact data, described once and written as JSON or as input for SymPy or Mathematica.

use serde_json::{Value as Json, json};

use super::{Format, escape, json};
use crate::algebra::{Notation, NumberField, Polynomial, Rational};
use crate::element::Quotient;

/// How a language spells data. Users' text goes into strings, never into comments or names.
pub(in crate::report) struct Language {
    pub notation: Notation,
    pub list: [&'static str; 2],
    map: [&'static str; 2],
    arrow: &'static str,
    pub string: fn(&str) -> String,
    /// What ends a statement.
    end: &'static str,
    comment: [&'static str; 2],
}

pub(in crate::report) const MATHEMATICA: Language = Language {
    notation: Notation::Mathematica,
    list: ["{", "}"],
    map: ["<|", "|>"],
    arrow: " -> ",
    string: escape::mathematica,
    end: ";",
    comment: ["(* ", " *)"],
};

pub(in crate::report) const PYTHON: Language = Language {
    notation: Notation::Python,
    list: ["[", "]"],
    map: ["{", "}"],
    arrow: ": ",
    string: escape::quoted,
    end: "",
    comment: ["# ", ""],
};

/// `open item, item close`.
fn enclosed([open, close]: [&str; 2], items: impl IntoIterator<Item = String>) -> String {
    format!("{open}{}{close}", items.into_iter().collect::<Vec<_>>().join(", "))
}

impl Language {
    pub fn of(format: Format) -> &'static Self {
        if format == Format::Sympy { &PYTHON } else { &MATHEMATICA }
    }

    /// What must come before exact numbers and these variables. Mathematica needs nothing.
    pub fn preamble(&self, variables: &[&str]) -> String {
        if self.notation != Notation::Python {
            return String::new();
        }
        let symbols: String = variables.iter().map(|name| format!("{name} = Symbol(\"{name}\")\n")).collect();
        format!("from sympy import Add, Rational as R, Symbol\n\n{symbols}")
    }

    /// What must come before that if there are irrational numbers.
    pub fn irrational_preamble(&self, field: NumberField) -> &'static str {
        match self.notation == Notation::Python && !field.is_rational() {
            true => "from sympy import CRootOf, Symbol, cos, pi, sin, sqrt\n",
            false => "",
        }
    }

    pub fn comment(&self, text: &str) -> String {
        format!("{}{text}{}\n", self.comment[0], self.comment[1])
    }

    pub fn assign(&self, name: &str, value: &str) -> String {
        format!("{name} = {value}{}\n", self.end)
    }

    pub fn title(&self, title: Option<&str>) -> String {
        self.assign("title", &(self.string)(title.unwrap_or_default()))
    }

    pub fn list(&self, items: impl IntoIterator<Item = String>) -> String {
        enclosed(self.list, items)
    }

    /// A list with a line for each item.
    pub fn lines(&self, items: impl IntoIterator<Item = String>) -> String {
        let lines: Vec<String> = items.into_iter().map(|item| format!("\n  {item}")).collect();
        format!("{}{}\n{}", self.list[0], lines.join(","), self.list[1])
    }

    pub fn map<K: std::fmt::Display>(&self, entries: impl IntoIterator<Item = (K, String)>) -> String {
        enclosed(self.map, entries.into_iter().map(|(key, value)| format!("{key}{}{value}", self.arrow)))
    }

    /// A map whose keys are strings.
    pub fn record<'a>(&self, entries: impl IntoIterator<Item = (&'a str, String)>) -> String {
        self.map(entries.into_iter().map(|(key, value)| ((self.string)(key), value)))
    }

    pub fn numbers(&self, values: &[Rational]) -> String {
        self.list(values.iter().map(|x| self.notation.number(x)))
    }

    /// In Python even a constant is an object of SymPy, so that it can be divided and substituted into.
    pub fn polynomial(&self, polynomial: &Polynomial, variable: &str) -> String {
        let text = polynomial.written(variable, self.notation);
        let is_bare =
            self.notation == Notation::Python && polynomial.is_constant() && polynomial.coefficient(0).is_integer();
        if is_bare { format!("R({text})") } else { text }
    }

    pub fn datum(&self, datum: &Datum) -> String {
        match datum {
            Datum::Nothing => "None".into(),
            Datum::Integer(value) => value.to_string(),
            Datum::Text(text) => (self.string)(text),
            Datum::Numbers(values) => self.numbers(values),
            Datum::Polynomial(polynomial, variable) => self.polynomial(polynomial, variable),
            Datum::Quotient(Quotient { numerator, denominator }) => {
                format!("({})/({})", self.polynomial(numerator, "v"), self.polynomial(denominator, "v"))
            }
            Datum::List(items) => self.list(items.iter().map(|item| self.datum(item))),
            Datum::Record(entries) => self.record(entries.iter().map(|(key, value)| (*key, self.datum(value)))),
        }
    }
}

pub(in crate::report) enum Datum<'a> {
    Nothing,
    Integer(i64),
    Text(String),
    Numbers(&'a [Rational]),
    /// With its variable.
    Polynomial(Polynomial, &'static str),
    Quotient(&'a Quotient),
    List(Vec<Self>),
    Record(Vec<(&'static str, Self)>),
}

impl Datum<'_> {
    pub fn count(count: usize) -> Self {
        Self::Integer(count as i64)
    }

    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn to_json(&self) -> Json {
        match self {
            Self::Nothing => Json::Null,
            Self::Integer(value) => json!(value),
            Self::Text(text) => json!(text),
            Self::Numbers(values) => json::numbers(values),
            Self::Polynomial(polynomial, _) => json::polynomial(polynomial),
            Self::Quotient(Quotient { numerator, denominator }) => {
                json!({ "numerator": json::polynomial(numerator), "denominator": json::polynomial(denominator) })
            }
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Record(entries) => entries.iter().map(|(key, value)| (*key, value.to_json())).collect(),
        }
    }
}

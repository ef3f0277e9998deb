//! The options that several calls share, read from the attributes of Python objects.

use isoglue::{Error, MeshOptions, Rational, Result, Space, SpaceChoice, Split};
use pyo3::prelude::*;

/// The one of `all` that prints as `name`.
pub fn one_of<T: Copy + ToString>(option: &str, name: &str, all: &[T]) -> Result<T> {
    all.iter().copied().find(|value| value.to_string().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<String> = all.iter().map(T::to_string).collect();
        Error::new(format!("unknown {option} `{name:.60}`"), format!("choose from: {}", names.join(", ")))
    })
}

pub fn optional<T: Copy + ToString>(option: &str, name: Option<String>, all: &[T]) -> Result<Option<T>> {
    name.map(|name| one_of(option, &name, all)).transpose()
}

pub fn numbers(texts: &[String]) -> Result<Vec<Rational>> {
    texts.iter().map(|text| text.parse()).collect()
}

#[derive(FromPyObject)]
pub struct Geometry {
    set: Vec<(String, String)>,
    snap: Option<String>,
    slits: bool,
    nearby: Option<bool>,
    knots: usize,
    refine: usize,
    split: Option<String>,
}

impl Geometry {
    pub fn options(self) -> Result<MeshOptions> {
        let mut options = MeshOptions::default();
        options.set = self.set;
        options.snap = self.snap.map(|text| text.parse()).transpose().map_err(|error: Error| error.at("--snap"))?;
        options.slits = self.slits;
        options.nearby = self.nearby;
        options.knots = self.knots;
        options.refine = self.refine;
        options.split = optional("split", self.split, Split::ALL)?;
        Ok(options)
    }
}

/// A space at some degrees and orders.
#[derive(FromPyObject)]
pub struct Spaces {
    pub degrees: Option<Vec<usize>>,
    pub orders: Vec<usize>,
    space: String,
    regularity: Option<String>,
    vertex_smoothness: Option<usize>,
    vanish: Option<usize>,
    pieces: Option<usize>,
}

impl Spaces {
    /// The space at its first order.
    pub fn choice(&self) -> Result<SpaceChoice> {
        let mut choice = SpaceChoice::default();
        choice.space = one_of("space", &self.space, Space::ALL)?;
        choice.smoothness = self.orders.first().copied().unwrap_or(1);
        choice.regularity =
            self.regularity.as_deref().map(str::parse).transpose().map_err(|error: Error| error.at("--regularity"))?;
        choice.vertex_smoothness = self.vertex_smoothness;
        choice.vanish = self.vanish;
        choice.pieces = self.pieces;
        Ok(choice)
    }

    /// Those that are given, or a named space's usual one. There is at least one.
    pub fn needed_degrees(&self) -> Result<Vec<usize>> {
        let usual = self.choice()?.space.usual_degree().map(|degree| vec![degree]);
        let degrees = self.degrees.clone().or(usual).filter(|degrees| !degrees.is_empty());
        degrees.ok_or_else(|| Error::new("no degree is given", "pass one, as in d=5"))
    }

    pub fn degree(&self) -> Result<usize> {
        Ok(self.needed_degrees()?[0])
    }
}

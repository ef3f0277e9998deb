//! Reads back the JSON of a fuzz report.

use super::{Node, Source, blocks, json};
use crate::algebra::{Polynomial, Rational};
use crate::element::Net;
use crate::error::{Error, Result, plain};
use crate::limits;
use crate::source::Geometry;
use crate::verify::fuzz::{Counterexample, Observation, Report, Table, Tally};

impl Report {
    /// Reads the report of finished shards.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        let source = Source::decode(bytes)?;
        if !source.text.trim_start().starts_with('{') {
            return Err(Error::new("this is not a fuzz report in JSON", "run each shard with --format json"));
        }
        let root = json::parse(&source)?;
        let fields = root.known_fields(&[
            "format",
            "settings",
            "shards",
            "interrupted",
            "pairs",
            "failures",
            "flavours",
            "strata",
            "polynomials",
            "counterexamples",
        ])?;
        let shards = fields.require("shards")?.known_fields(&["of", "done"])?;
        let stratum = |node: &Node| {
            let fields = node.known_fields(&["name", "pairs", "failures"])?;
            Ok((
                fields.require("name")?.text()?.into(),
                Tally { pairs: fields.require("pairs")?.count()?, failures: fields.require("failures")?.count()? },
            ))
        };
        let mut report = Self {
            settings: fields
                .require("settings")?
                .entries()?
                .iter()
                .map(|(name, node)| Ok((name.clone(), node.text()?.into())))
                .collect::<Result<_>>()?,
            shard_count: shards.require("of")?.count()?,
            shards: shards.require("done")?.list("a list of shards")?.iter().map(Node::count).collect::<Result<_>>()?,
            interrupted: fields.require("interrupted")?.boolean()?,
            strata: fields.require("strata")?.tables()?.iter().map(stratum).collect::<Result<_>>()?,
            flavours: fields
                .require("flavours")?
                .entries()?
                .iter()
                .map(|(name, node)| Ok((name.clone(), node.count()?)))
                .collect::<Result<_>>()?,
            table: Table::default(),
            counterexample: fields.require("counterexamples")?.tables()?.first().map(counterexample).transpose()?,
        };
        if report.is_tabulated() {
            for row in fields.require("polynomials")?.tables()? {
                report.table.add(observation(row)?);
            }
        }
        if report.interrupted {
            return Err(Error::new(
                "its run was interrupted, so it lacks some of its shard's samples",
                "run that shard again",
            ));
        }
        let totals = (fields.require("pairs")?.count()?, fields.require("failures")?.count()?);
        if totals != (report.pairs(), report.failures())
            || report.shards.is_empty()
            || report.shards.iter().any(|k| !(1..=report.shard_count).contains(k))
        {
            return Err(Error::new("its totals or shard numbers do not fit the rest of it", "run that shard again"));
        }
        Ok(report)
    }
}

fn nets(node: &Node) -> Result<Vec<Net>> {
    let mut geometry: Geometry = Geometry::default();
    for element in node.tables()? {
        blocks::add_element(&mut geometry, &element.fields(blocks::ELEMENT_KEYS)?)?;
    }
    geometry.check()?;
    let nets = geometry.nets();
    if !nets.iter().flat_map(Net::values).all(Rational::is_rational) {
        let cause = "an example has irrational numbers, which no campaign draws";
        return Err(node.error(cause, "use the report as it was written"));
    }
    Ok(nets)
}

fn observation(node: &Node) -> Result<Observation> {
    let fields =
        node.known_fields(&["stratum", "smoothness", "polynomial", "from", "samples", "example", "element"])?;
    let (polynomial, what) = (fields.require("polynomial")?, "the three coefficients of a polynomial in d");
    let coefficients =
        Some(polynomial.list(what)?).filter(|all| all.len() == 3).ok_or_else(|| polynomial.expected(what))?;
    Ok(Observation {
        stratum: plain(fields.require("stratum")?.text()?),
        smoothness: fields.require("smoothness")?.count()?,
        polynomial: Polynomial::new(coefficients.iter().map(|c| c.number(limits::DIGITS)).collect::<Result<_>>()?),
        from: fields.require("from")?.count::<u32>()? as usize,
        samples: fields.require("samples")?.count()?,
        example: fields.require("example")?.count()?,
        nets: nets(fields.require("element")?)?,
    })
}

fn counterexample(node: &Node) -> Result<Counterexample> {
    let fields = node.known_fields(&["pair", "degree", "smoothness", "dimension", "stratum", "reason", "element"])?;
    Ok(Counterexample {
        pair: fields.require("pair")?.count()?,
        degree: fields.require("degree")?.count()?,
        smoothness: fields.optional("smoothness", Node::count)?.unwrap_or(1),
        dimension: fields.require("dimension")?.count()?,
        stratum: plain(fields.require("stratum")?.text()?),
        reason: plain(fields.require("reason")?.text()?),
        nets: nets(fields.require("element")?)?,
    })
}

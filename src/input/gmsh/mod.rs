//! Gmsh's MSH formats 2.2 and 4.1, in ASCII and binary, after the Gmsh reference manual (4.8), chapter 9.

mod cursor;
mod element;

use std::collections::HashMap;

use cursor::{Binary, Cursor};
use element::Kind;

use super::cells::Cells;
use crate::algebra::Rational;
use crate::algebra::expression::parse_number;
use crate::error::{Error, Result, counted, excerpt};
use crate::limits;
use crate::notice::Notice;
use crate::source::Geometry;

#[derive(Default)]
struct Contents {
    cells: Cells,
    /// The place of each node among those of `cells`, by its tag.
    places: HashMap<i64, usize>,
    is_periodic: bool,
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let mut cursor = Cursor::new(bytes);
    cursor.word().is_ok_and(|word| word == "$MeshFormat")
        && cursor.word().is_ok()
        && cursor.word().is_ok_and(|word| word == "1")
}

pub(super) fn read(bytes: &[u8]) -> Result<(Geometry, Vec<Notice>)> {
    let (mut cursor, mut contents, mut notices) = (Cursor::new(bytes), Contents::default(), Vec::new());
    contents.read_sections(&mut cursor).map_err(|error| cursor.locate(error))?;
    if contents.cells.repeated > 0 {
        let repeated = counted(contents.cells.repeated, "element");
        notices.push(Notice::Note(format!("passed over {repeated} listed again, as for a second physical group")));
    }
    let faces = contents.cells.drop_faces_of_volume();
    if faces > 0 {
        notices.push(Notice::Note(format!(
            "it is a volume, so the reader passes over its {}",
            counted(faces, "2D element")
        )));
    }
    if contents.is_periodic {
        let text = "$Periodic is ignored: the sides that it pairs are boundary, and the space is not periodic";
        notices.push(Notice::Warning(text.into()));
    }
    let remedy = "mesh it with gmsh -2; if the model has physical groups, add a Physical Surface or pass -save_all";
    Ok((contents.cells.geometry(remedy)?, notices))
}

impl Contents {
    fn read_sections(&mut self, cursor: &mut Cursor) -> Result<()> {
        let mut is_version4 = None;
        while let Some(name) = cursor.section() {
            match (name.as_str(), is_version4) {
                ("meshformat", _) => is_version4 = Some(read_format(cursor)?),
                ("nodes", Some(true)) => self.read_nodes4(cursor)?,
                ("nodes", Some(false)) => self.read_nodes2(cursor)?,
                ("elements", Some(true)) => self.read_elements4(cursor)?,
                ("elements", Some(false)) => self.read_elements2(cursor)?,
                ("nodes" | "elements" | "nod", None) => break,
                ("parametricnodes", _) => {
                    return Err(Error::new(
                        "its nodes are parametric",
                        "export it with Mesh.SaveParametric = 0, or as MSH 4.1",
                    ));
                }
                _ => {
                    self.is_periodic |= name == "periodic" && !cursor.clone().size().is_ok_and(|links| links == 0);
                    cursor.skip_section(&name)?;
                    continue;
                }
            }
            cursor.end_section(&name)?;
        }
        is_version4.map(drop).ok_or_else(|| {
            Error::new("it does not begin with $MeshFormat", "export it from Gmsh with -format msh41 or msh22")
        })
    }

    fn read_node(&mut self, cursor: &mut Cursor, tag: i64) -> Result<()> {
        let (point, next) = (vec![cursor.real()?, cursor.real()?, cursor.real()?], self.cells.nodes().len());
        match *self.places.entry(tag).or_insert(next) {
            place if place == next => self.cells.add_node(point),
            place if self.cells.nodes()[place] == point => Ok(()),
            _ => Err(Error::new(format!("node {tag} is given twice, at different points"), "renumber the nodes")),
        }
    }

    /// Reads the nodes of an element, each by `tag`.
    fn read_element(&mut self, number: i64, kind: &Kind, mut tag: impl FnMut() -> Result<i64>) -> Result<()> {
        let tags = (0..kind.node_count()).map(|_| tag()).collect::<Result<Vec<i64>>>()?;
        let place = |k: usize| {
            self.places.get(&tags[k]).copied().ok_or_else(|| {
                Error::new(
                    format!("Gmsh element {number} uses node {}, which is not in $Nodes", tags[k]),
                    "export the mesh again, in one file",
                )
            })
        };
        kind.add_to(&mut self.cells, place)
    }

    fn read_nodes2(&mut self, cursor: &mut Cursor) -> Result<()> {
        let count = cursor.count(Cursor::written_integer)?;
        cursor.line();
        (0..count).try_for_each(|_| cursor.int().and_then(|tag| self.read_node(cursor, tag)))
    }

    fn read_elements2(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (stated, mut found) = (cursor.count(Cursor::written_integer)?, 0);
        cursor.line();
        while found < stated {
            // A binary file gives the type and the number of tags once for a run of elements.
            let run = cursor
                .binary
                .map(|_| Ok((cursor.int()?, cursor.count(Cursor::int)?, cursor.count(Cursor::int)?)))
                .transpose()?;
            for _ in 0..run.map_or(1, |run| run.1) {
                let number = cursor.int()?;
                let (code, tags) = match run {
                    Some((code, _, tags)) => (code, tags),
                    None => (cursor.int()?, cursor.count(Cursor::int)?),
                };
                let kind = Kind::of(code)?;
                (0..tags).try_for_each(|_| cursor.int().map(drop))?;
                self.read_element(number, &kind, || cursor.int())?;
                found += 1;
            }
        }
        Cursor::check_total("elements", stated, found)
    }

    /// Reads the header and the blocks of a section of version 4. `block` gets a block's dimension, its third
    /// number and its count.
    fn read_blocks(
        cursor: &mut Cursor,
        what: &str,
        mut block: impl FnMut(&mut Cursor, i64, i64, usize) -> Result<()>,
    ) -> Result<()> {
        let (blocks, stated, _, _) =
            (cursor.count(Cursor::size)?, cursor.count(Cursor::size)?, cursor.size()?, cursor.size()?);
        let mut found = 0;
        for _ in 0..blocks {
            let (dimension, _, third, count) =
                (cursor.int()?, cursor.int()?, cursor.int()?, cursor.count(Cursor::size)?);
            block(cursor, dimension, third, count)?;
            found += count;
        }
        Cursor::check_total(what, stated, found)
    }

    fn read_nodes4(&mut self, cursor: &mut Cursor) -> Result<()> {
        Self::read_blocks(cursor, "nodes", |cursor, dimension, parametric, count| {
            for tag in (0..count).map(|_| cursor.size()).collect::<Result<Vec<i64>>>()? {
                self.read_node(cursor, tag)?;
                (0..if parametric == 0 { 0 } else { dimension.min(3) }).try_for_each(|_| cursor.real().map(drop))?;
            }
            Ok(())
        })
    }

    fn read_elements4(&mut self, cursor: &mut Cursor) -> Result<()> {
        Self::read_blocks(cursor, "elements", |cursor, _, code, count| {
            let kind = Kind::of(code)?;
            (0..count).try_for_each(|_| self.read_element(cursor.size()?, &kind, || cursor.size()))
        })
    }
}

/// Reads `$MeshFormat`, and returns whether the version is 4.1.
fn read_format(cursor: &mut Cursor) -> Result<bool> {
    let word = cursor.word()?;
    let tenths = parse_number(word, limits::DIGITS).ok().and_then(|version| (version * Rational::from(10)).to_i64());
    let is_version4 = match tenths {
        Some(41) => true,
        Some(20..=22) => false,
        _ => {
            return Err(Error::new(
                format!("MSH version {} is not supported", excerpt(word)),
                "export it from Gmsh with -format msh41 or msh22",
            ));
        }
    };
    let (is_binary, size) = (cursor.written_integer()? != 0, cursor.written_integer()?);
    if is_binary {
        cursor.line();
        cursor.binary = Some(Binary { big_endian: false, size: size as usize });
        match (cursor.int()?, size) {
            (1, 4 | 8) => {}
            (0x0100_0000, 4 | 8) => cursor.binary = Some(Binary { big_endian: true, size: size as usize }),
            _ => {
                return Err(Error::new(
                    "its binary header is damaged",
                    "copy the file without changing line ends, or export it in ASCII",
                ));
            }
        }
    }
    Ok(is_version4)
}

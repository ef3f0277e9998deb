//! The `<interfaces>` and the `<boundary>` of a multi-patch.

use std::collections::{HashMap, HashSet};

use super::xml::Tag;
use crate::error::Result;
use crate::input::nurbs;
use crate::notice::Notice;
use crate::source::{BlockSide, CellBlock, Joints};

/// A side as the file names it, by its patch and its number, and the tag in which it stands.
type Named<'t, 'a> = ([i64; 2], &'t Tag<'a>);

/// The two sides of each interface, one after the other.
fn interfaces<'t, 'a>(tag: &'t Tag<'a>) -> Result<Vec<Named<'t, 'a>>> {
    let numbers = tag.integers()?;
    // Flags for the directions follow the sides: four, or one in older files. The coordinates show them too, and decide.
    let is_record =
        |record: &[i64]| record[3] > 0 && record[1] > 0 && record[4..].iter().all(|flag| (-1..=1).contains(flag));
    let fits = |&length: &usize| numbers.len().is_multiple_of(length) && numbers.chunks(length).all(is_record);
    let length = [8, 5].into_iter().find(fits).ok_or_else(|| {
        tag.error(
            "the interfaces are not in groups of eight numbers",
            "give each a patch, its side, a patch, its side, and four flags of 0 or 1",
        )
    })?;
    Ok(numbers
        .chunks(length)
        .flat_map(|record| [([record[0], record[1]], tag), ([record[2], record[3]], tag)])
        .collect())
}

fn boundary<'t, 'a>(tag: &'t Tag<'a>) -> Result<Vec<Named<'t, 'a>>> {
    match tag.integers()?.as_chunks::<2>() {
        (sides, []) => Ok(sides.iter().map(|&side| (side, tag)).collect()),
        _ => Err(tag.error("the boundary is not in pairs of numbers", "give a patch and its side for each part")),
    }
}

/// Marks the faces that a multi-patch of volumes lists as interfaces. Six flags follow each, and the coordinates decide.
pub(super) fn join_volumes(multipatch: &Tag, ids: &[i64], patches: &mut [CellBlock]) -> Result<()> {
    for tag in multipatch.named("interfaces") {
        if tag.keyword("type") == "contact" {
            return Err(tag.error("a volume has no contact interfaces: faces that coincide are joined", "remove them"));
        }
        let numbers = tag.integers()?;
        let (records, []) = numbers.as_chunks::<10>() else {
            let remedy = "give each a patch, its side, a patch, its side, and six flags";
            return Err(tag.error("the interfaces of volumes are not in groups of ten numbers", remedy));
        };
        for [patch, side] in records.iter().flat_map(|record| [[record[0], record[1]], [record[2], record[3]]]) {
            let missing =
                || tag.error(format!("the <MultiPatch> has no patch {patch}"), "correct the list, or remove it");
            let block = ids.iter().position(|&id| id == patch).ok_or_else(missing)?;
            nurbs::join_face(&mut patches[block], side).map_err(|error| tag.locate(error))?;
        }
    }
    Ok(())
}

/// What a multi-patch says about the patches with these ids.
pub(super) fn joints(multipatch: &Tag, ids: &[i64], notices: &mut Vec<Notice>) -> Result<Joints> {
    let mut warn = |tag: &Tag, text: &str| notices.push(Notice::Warning(format!("{}: {text}", tag.place())));
    let (contacts, lists): (Vec<_>, Vec<_>) =
        multipatch.named("interfaces").partition(|tag| tag.keyword("type") == "contact");
    contacts.first().inspect(|tag| warn(tag, "contact interfaces count as boundary"));
    let joined = lists.into_iter().map(interfaces).collect::<Result<Vec<_>>>()?.concat();
    let mut outer = multipatch.named("boundary").map(boundary).collect::<Result<Vec<_>>>()?.concat();
    outer.extend(contacts.into_iter().map(interfaces).collect::<Result<Vec<_>>>()?.concat());

    let mut blocks: HashMap<i64, usize> = ids.iter().copied().zip(0..).collect();
    let mut all = joined.iter().chain(&outer);
    if let Some(([patch, _], tag)) = all.clone().find(|([patch, _], _)| !blocks.contains_key(patch)) {
        // Some versions of G+Smo wrote positions here, also where the ids do not begin at 0.
        blocks = (0..).zip(0..ids.len()).collect();
        if !all.all(|([patch, _], _)| blocks.contains_key(patch)) {
            return Err(tag.error(format!("the <MultiPatch> has no patch {patch}"), "correct the list, or remove it"));
        }
        warn(
            tag,
            &format!(
                "no patch has the id {patch}, so the interfaces and the boundary are read as counting the patches from 0"
            ),
        );
    }
    let side = |&([patch, number], tag): &Named| nurbs::side(blocks[&patch], number).map_err(|error| tag.locate(error));
    let joined = joined.iter().map(side).collect::<Result<Vec<BlockSide>>>()?;
    let outer = outer.iter().map(side).collect::<Result<HashSet<BlockSide>>>()?;

    if joined.is_empty() {
        // Programs compute the topology of such a file, unless it calls every side boundary.
        return Ok(if outer.len() == 4 * ids.len() { Joints::Listed(Vec::new()) } else { Joints::Unstated });
    }
    // Lists that are complete for some patches and silent on the others were made before those were added.
    let sides: HashSet<&BlockSide> = joined.iter().chain(&outer).collect();
    let mentioned: HashSet<usize> = sides.iter().map(|side| side.block).collect();
    if let Some(block) = (0..ids.len()).find(|block| sides.len() == 4 * mentioned.len() && !mentioned.contains(block)) {
        let text = format!(
            "the interfaces and the boundary leave out patch {}, so they belong to another mesh and are ignored",
            ids[block]
        );
        warn(multipatch, &text);
        return Ok(Joints::Unstated);
    }
    Ok(Joints::Listed(joined.as_chunks::<2>().0.to_vec()))
}

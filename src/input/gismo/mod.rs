//! G+Smo's XML files of tensor-product patches, as its own reader (`gsIO/gsXml*`, `gsReadFile.h`) takes them.

mod patch;
mod topology;
mod xml;

use std::collections::{HashMap, HashSet};

use xml::Tag;

use super::Source;
use crate::error::{Error, Result, counted, excerpt};
use crate::notice::Notice;
use crate::source::Geometry;

pub(super) fn read(source: &Source) -> Result<(Geometry, Vec<Notice>)> {
    let document = xml::parse(source)?;
    let (mut geometry, mut notices, mut elements) = (Geometry::default(), Vec::new(), 0);
    let root = match &document.children[..] {
        [] => return Err(no_patches(&document)),
        [root] => root,
        [_, second, ..] => return Err(second.error("it stands outside the first tag", "put everything in one <xml>")),
    };
    let mut multipatches = root.named("MultiPatch");
    let multipatch = multipatches.next();
    if let Some(second) = multipatches.next() {
        let text = format!("only the first <MultiPatch> is read, as in G+Smo; there is another in {}", second.place());
        notices.push(Notice::Warning(text));
    }
    let patches = match multipatch {
        Some(multipatch) => listed_patches(root, multipatch.child("patches")?, &mut notices)?,
        None => all_patches(root, &mut notices),
    };
    if patches.is_empty() {
        return Err(no_patches(root));
    }
    for (position, tag) in patches.iter().enumerate() {
        let name = match tag.attribute("id") {
            Some(id) => format!("patch {}", excerpt(id)),
            None => format!("patch {position} (without id)"),
        };
        patch::add(tag, &name, &mut geometry, &mut elements).map_err(|error| error.at(name))?;
    }
    notices.extend(patch::warnings(&patches));
    if let Some(multipatch) = multipatch {
        let ids: Vec<i64> = patches.iter().filter_map(|tag| id(tag)).collect();
        match geometry.cells.is_empty() {
            true => geometry.joints = topology::joints(multipatch, &ids, &mut notices)?,
            false => topology::join_volumes(multipatch, &ids, &mut geometry.cells)?,
        }
    }
    Ok((geometry, notices))
}

fn id(tag: &Tag) -> Option<i64> {
    tag.attribute("id")?.parse().ok()
}

/// Says what the file holds instead.
fn no_patches(root: &Tag) -> Error {
    const REMEDY: &str = "give a G+Smo file with TensorBSpline2 or TensorNurbs2 patches";
    if let Some(included) = root.named("xmlfile").next() {
        return included.error(
            format!("it only includes `{}`", excerpt(included.text.trim())),
            "give the file with the patches itself",
        );
    }
    let kinds = [
        ("PlanarDomain", "a <PlanarDomain>, which is a boundary without a parameterization"),
        ("Reference", "a <Reference> of trimmed faces"),
        ("Mesh", "a <Mesh> of polygons, which can be given as OFF"),
        ("Geometry", "curves"),
        ("Basis", "a <Basis> without control points"),
    ];
    match kinds.iter().find_map(|(name, what)| Some((root.named(name).next()?, what))) {
        Some((tag, what)) => tag.error(format!("it has no 2D elements, but {what}"), REMEDY),
        None => Error::new("it has no 2D elements: no <Geometry> patches", REMEDY),
    }
}

/// The geometries of a file without a multi-patch.
fn all_patches<'t, 'a>(root: &'t Tag<'a>, notices: &mut Vec<Notice>) -> Vec<&'t Tag<'a>> {
    let (curves, patches): (Vec<_>, Vec<_>) = root.named("Geometry").partition(|tag| patch::is_curve(tag));
    if !curves.is_empty() {
        notices.push(Notice::Warning(format!("passed over {} beside the patches", counted(curves.len(), "curve"))));
    }
    if let Some(included) = root.named("xmlfile").next() {
        notices.push(Notice::Warning(format!("the included file `{}` is not read", excerpt(included.text.trim()))));
    }
    patches
}

/// The geometries that a multi-patch lists, in its order.
fn listed_patches<'t, 'a>(root: &'t Tag<'a>, list: &Tag, notices: &mut Vec<Notice>) -> Result<Vec<&'t Tag<'a>>> {
    let present = root.named("Geometry").count();
    let ids: Vec<i64> = match (list.keyword("type").as_str(), &list.integers()?[..]) {
        ("id_range", &[first, last]) if first <= last => (first..=last).take(present + 1).collect(),
        ("id_index", ids @ [_, ..]) | ("id_range", ids @ [_]) => ids.to_vec(),
        _ => {
            return Err(list.error(
                "the patches are not listed by id_range or id_index",
                "give the first and the last id, or all ids",
            ));
        }
    };
    let mut by_id: HashMap<i64, Vec<&Tag>> = HashMap::new();
    for (tag, id) in root.named("Geometry").filter_map(|tag| Some((tag, id(tag)?))) {
        by_id.entry(id).or_default().push(tag);
    }
    let mut seen = HashSet::new();
    let find = |id: &i64| match by_id.get(id) {
        Some(tags) if seen.insert(*id) => Ok(tags[0]),
        Some(_) => Err(list.error(format!("patch {id} is listed twice"), "correct the list of patches")),
        None => Err(list.error(format!("there is no <Geometry> with id {id}"), "correct the list of patches")),
    };
    let patches = ids.iter().map(find).collect::<Result<Vec<_>>>()?;
    if let Some((id, later)) = ids.iter().find_map(|id| Some((id, by_id[id].get(1)?))) {
        let text = format!(
            "the id {id} is repeated in {}; the first <Geometry> with an id is read, as in G+Smo",
            later.place()
        );
        notices.push(Notice::Warning(text));
    }
    let unlisted = present - ids.iter().map(|id| by_id[id].len()).sum::<usize>();
    if unlisted > 0 {
        let text = format!("passed over {} that the <MultiPatch> does not list", counted(unlisted, "<Geometry> tag"));
        notices.push(Notice::Warning(text));
    }
    Ok(patches)
}

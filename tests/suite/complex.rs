//! What meshes and volumes share: cracks, cells that meet themselves, and files that keep their topology.

use isoglue::{
    BasisKind, BasisOptions, Case, CaseBuilder, Check, CheckOptions, Content, DimOptions, Domain, Either, Format,
    KnotRegularity, Mesh, MeshOptions, Model, Output, SpaceChoice, Volume,
};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{Folder, Random, assert_mentions, seeded};

/// One quadrilateral whose side u = 1 is its side u = 0, reversed. It is C^1 in its parameters there.
fn moebius() -> Value {
    let middle = [[0, 0], [10, 0], [10, 20], [-10, 20], [-10, 0], [0, 0]];
    let across = [[0, 1], [0, 1], [1, 0], [1, 0], [0, -1], [0, -1]];
    let row = |([x, y], [dy, dz]): ([i64; 2], [i64; 2])| [-1, 1].map(|s| [x, y + s * dy, s * dz]);
    json!({ "element": [{ "points": middle.into_iter().zip(across).map(row).collect::<Vec<_>>() }] })
}

/// A tall rectangle beside three squares, of which only those with a bit in `joined` are its neighbours.
fn t_mesh(joined: usize) -> Value {
    let beside = (1..=3).filter(|k| joined >> (k - 1) & 1 == 1).map(|k| [0, 2, k, 0]);
    json!({
        "vertices": [[0, 0], [1, 0], [1, 3], [0, 3], [2, 0], [2, 1], [1, 1], [2, 2], [1, 2], [2, 3]],
        "faces": [[0, 1, 2, 3], [1, 4, 5, 6], [6, 5, 7, 8], [8, 7, 9, 2]],
        "interfaces": beside.chain([[1, 3, 2, 1], [2, 3, 3, 1]]).collect::<Vec<_>>(),
    })
}

/// Three by three squares, with about a quarter of their interfaces left open.
fn cracked_squares(random: &mut Random) -> Value {
    let vertices: Vec<_> = (0..16).map(|k| [k / 4, k % 4]).collect();
    let faces: Vec<_> = (0..9).map(|k| [0, 4, 5, 1].map(|corner| k / 3 * 4 + k % 3 + corner)).collect();
    let all = (0..6).map(|k| [k, 2, k + 3, 0]).chain((0..9).filter(|k| k % 3 < 2).map(|k| [k, 3, k + 1, 1]));
    json!({ "vertices": vertices, "faces": faces, "interfaces": all.filter(|_| random.below(4) > 0).collect::<Vec<_>>() })
}

/// For each cubic curve, the hexahedron between it and its double, of height 1.
fn walls(curves: &[[[i64; 2]; 4]]) -> Value {
    let layer = |[x, y]: [i64; 2]| [3, 4, 5, 6].map(|radius| [0, 1, 2, 3].map(|z| [x * radius, y * radius, z]));
    json!({ "element": curves.iter().map(|curve| json!({ "points": curve.map(layer) })).collect::<Vec<_>>() })
}

fn half_tubes() -> Value {
    walls(&[[[1, 0], [1, 2], [-1, 2], [-1, 0]], [[1, 0], [1, -2], [-1, -2], [-1, 0]]])
}

/// One hexahedron that closes on itself.
fn tube() -> Value {
    walls(&[[[2, 0], [-4, 8], [-4, -8], [2, 0]]])
}

/// Some of the cubes of a 2 x 2 x 1 block. Two may meet in an edge only.
fn cubes(random: &mut Random) -> Value {
    let vertices: Vec<_> = (0..18).map(|k| [k / 6, k / 2 % 3, k % 2]).collect();
    let firsts = [0, 2, 6, 8].into_iter().filter(|&first| first % 8 == 0 || random.below(2) == 0);
    json!({ "vertices": vertices, "cells": firsts.map(|k| [0, 6, 8, 2, 1, 7, 9, 3].map(|c| k + c)).collect::<Vec<_>>() })
}

fn model(text: &str, refine: usize) -> Model<Either> {
    let mut options = MeshOptions::default();
    options.refine = refine;
    Case::parse("case", text).unwrap().any_model(&options, &()).unwrap()
}

fn count<M: Domain>(model: &Model<M>, space: SpaceChoice, degree: usize, by_definition: bool) -> usize {
    let mut options = DimOptions::new([degree]);
    (options.space, options.by_definition) = (space, by_definition);
    model.count(&options, &()).unwrap()[0].dimension
}

/// The dimension, on which the construction and the definition must agree.
#[track_caller]
fn dim(folder: &Folder, arguments: &str) -> u64 {
    let [built, defined] = ["", "--by-definition"]
        .map(|route| folder.json(&format!("dim {arguments} {route}"))["results"][0]["dimension"].as_u64().unwrap());
    assert_eq!(built, defined, "{arguments}");
    built
}

#[test]
fn a_vertex_rule_joins_two_corners_of_one_element() {
    let folder = Folder::new();
    folder.write("band.json", moebius().to_string());
    // Of the 6 x 6 coefficients a row is shared, and each of the two vertices has one derivative across the seam.
    let space = "band.json -r 0 --vertex-smoothness 1";
    assert_eq!(dim(&folder, &format!("{space} -d 5")), 6 * 5 - 2);
    folder.ok(&format!("basis {space} -d 5 -o table.json"));
    assert_mentions(&folder.ok("check table.json"), &["the 28 functions"]);
    assert_mentions(&folder.ok(&format!("hilbert {space}")), &["d^2 + d - 2"]);
}

#[test]
fn a_crack_between_hanging_vertices_is_written() {
    let folder = Folder::new();
    folder.write("crack.json", t_mesh(0b101).to_string()).ok("convert crack.json -o plain.toml");
    for (degree, expected) in [(4, 60), (5, 96)] {
        assert_eq!(
            ["crack.json", "plain.toml"].map(|file| dim(&folder, &format!("{file} -d {degree}"))),
            [expected; 2]
        );
    }
}

#[test]
fn the_knots_of_refinement_are_written() {
    let folder = Folder::new();
    folder.write("square.toml", "vertices = [[0, 0], [1, 0], [1, 1], [0, 1]]\nfaces = [[0, 1, 2, 3]]");
    folder.ok("convert square.toml --refine 1 -o four.toml");
    // Cubic B-splines on four spans.
    assert_eq!(dim(&folder, "four.toml -d 3 --refine 1 --regularity 2"), 7 * 7);
    let study =
        |levels: &str| folder.run(&format!("project square.toml -d 3 --regularity 2 --exact x --levels {levels}")).err;
    assert_eq!(["0", "0..1", "1..2"].map(|levels| study(levels).contains("changes nothing")), [true, false, false]);
}

#[test]
fn faces_with_the_same_corners_are_one_only_if_they_coincide() {
    let folder = Folder::new();
    folder.write("halves.json", half_tubes().to_string()).write("tube.json", tube().to_string());
    // Around the axis these are periodic cubic splines: C^1 on two spans, and C^0 on one and on two.
    assert_eq!(dim(&folder, "halves.json -d 3"), 4 * 4 * 4);
    assert_eq!(dim(&folder, "tube.json -d 3 -r 0"), 3 * 4 * 4);
    assert_eq!(dim(&folder, "tube.json -d 3 -r 0 --refine 1"), 6 * 7 * 7);
    let nested = walls(&[[[2, 0], [2, 4], [-2, 4], [-2, 0]], [[2, 0], [2, 7], [-2, 7], [-2, 0]]]);
    folder.write("nested.json", nested.to_string()).refuses("dim nested.json -d 3", &["elements 0 and 1"]);
}

#[test]
fn a_face_that_meets_itself_counts_once() {
    let (folder, mut stack) = (Folder::new(), tube());
    let mut upper = stack["element"][0].clone();
    let points = upper["points"].as_array_mut().unwrap().iter_mut().flat_map(|layer| layer.as_array_mut().unwrap());
    points
        .flat_map(|row| row.as_array_mut().unwrap())
        .for_each(|point| point[2] = (point[2].as_i64().unwrap() + 3).into());
    stack["element"].as_array_mut().unwrap().push(upper);
    folder.write("tube.json", tube().to_string()).write("stack.json", stack.to_string());
    // The functions of a plane section times the C^1 cubics on two spans, in place of those on one.
    assert_eq!(dim(&folder, "stack.json -d 3"), dim(&folder, "tube.json -d 3") / 4 * 6);
    // Two layers at each of the four walls leave 2 x 2 coefficients in each of the 5 periodic layers, and none at d = 3.
    assert_eq!(dim(&folder, "tube.json -d 5 -r 0 --vanish 1"), 5 * 2 * 2);
    assert_eq!(dim(&folder, "tube.json -d 3 --vanish 1"), 0);
}

#[test]
fn a_seam_that_nearly_closes_is_snapped_or_refused() {
    let (folder, mut open) = (Folder::new(), tube());
    let last = open["element"][0]["points"][3].as_array_mut().unwrap().iter_mut();
    last.flat_map(|row| row.as_array_mut().unwrap()).for_each(|point| point[1] = "-1e-15".into());
    folder.write("open.json", open.to_string()).refuses("dim open.json -d 3", &["element 0", "nearly closes"]);
    assert_eq!(dim(&folder, "open.json -d 3 -r 0 --snap 1e-9"), 3 * 4 * 4);
}

#[test]
fn an_edge_that_enters_the_cell_at_its_ends_is_refused() {
    let layer = |x: i64| [0, 5, 10].map(|y| [0, 5, 10].map(|z| [x, y, z]));
    let mut poking = [-100, -50, 0].map(layer);
    (poking[2][1][0], poking[2][1][1]) = ([8, 5, 2], [-30, 5, 5]);
    let case = json!({ "element": [{ "points": poking }, { "points": ([0, 5, 10].map(layer)) }] });
    Folder::new().write("poke.json", case.to_string()).refuses("dim poke.json -d 2", &["they overlap"]);
}

#[test]
fn a_gallery_does_not_go_by_labels() {
    let folder = Folder::new();
    for space in ["paper/example1-generic -d 4", "meshes/morgan-scott -d 3", "patches/bilinear-pair -d 3 --knots 1"] {
        let mut table = folder.json(&format!("basis {space}"));
        let outer = folder.json(&format!("basis {space} --no-interior"))["functions"].as_array().unwrap().len();
        for label in ["mine", "mine, element 1"] {
            table["functions"].as_array_mut().unwrap().iter_mut().for_each(|function| function["label"] = label.into());
            let picture = folder.write("table.json", table.to_string()).ok("plot table.json --gallery");
            let drawn =
                (0..table["functions"].as_array().unwrap().len()).filter(|k| picture.contains(&format!(">{k}: mine")));
            assert_eq!(drawn.count(), outer, "{space}");
        }
    }
}

#[test]
fn a_model_changes_its_type_only_to_the_kind_that_it_is() {
    let corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let case = CaseBuilder::new("one").vertices(corners).cells([[0, 1, 2, 3]]).build().unwrap();
    let either = case.any_model(&MeshOptions::default(), &()).unwrap();
    let volume: Model<Volume> = either.clone().into_model().unwrap();
    assert_eq!(count(&Model::from(volume.mesh().clone()), SpaceChoice::default(), 2, false), 10);
    assert_mentions(&either.into_model::<Mesh>().unwrap_err().to_string(), &["one", "it is a volume"]);
}

proptest! {
    #![proptest_config(seeded(36))]

    #[test]
    fn cases_and_tables_keep_the_space(kind in 0usize..6, seed: u64) {
        let random = &mut Random::new(seed);
        let (mut case, degree, most_levels) = match kind {
            0 => (moebius(), 5, 1),
            1 => (t_mesh(random.below(8)), 3, 1),
            2 => (cracked_squares(random), 3, 1),
            3 => (cubes(random), 2, 1),
            4 => (half_tubes(), 3, 0),
            _ => (tube(), 3, 0),
        };
        match random.below(4) {
            0 => case["vanish"] = json!([{ "order": 0, "edges": "boundary" }]),
            1 if kind == 3 => case["smooth"] = json!([{ "order": 2, "vertices": [[0, 0, 0]] }]),
            1 => case["smooth"] = json!([{ "order": 1, "vertices": "all" }]),
            2 => case["smooth"] = json!([{ "order": 1, "vertices": "interior" }]),
            _ => {}
        }
        let (model, mut space) = (model(&case.to_string(), random.below(most_levels + 1)), SpaceChoice::default());
        space.smoothness = random.below(2);
        space.regularity = (random.below(2) == 0).then_some(KnotRegularity::Order(2));
        let expected = count(&model, space, degree, true);
        let converted = self::model(&model.render(Format::Toml).unwrap(), 0);
        prop_assert_eq!([&model, &converted].map(|each| count(each, space, degree, false)), [expected; 2]);
        let mut options = BasisOptions::new(degree);
        (options.space, options.kind) = (space, Some([BasisKind::Local, BasisKind::Mds][random.below(2)]));
        let table = model.basis(&options, &()).unwrap();
        let text = Content::new("table", table.render(Format::Json).unwrap());
        let check = Check::of_table(&text, &CheckOptions::default(), &()).unwrap();
        prop_assert_eq!((table.functions().len(), check.fault()), (expected, None));
    }
}

//! Who is whose neighbour: the file's own word, gaps, slits, and knots that only one side has.

use serde_json::Value;

use crate::support::*;

fn run(line: &str) -> (Value, String) {
    let (name, options) = line.split_once(' ').unwrap();
    let run = Folder::new().run(&format!("dim {:?} {options} --format json", data(&format!("topology/{name}"))));
    assert_eq!(run.status, 0, "{line}\n{}", run.err);
    (serde_json::from_str::<Value>(&run.out).unwrap()["results"][0]["dimension"].take(), run.err)
}

#[test]
fn a_listed_interface_with_a_gap_is_refused_until_it_is_closed() {
    let file = data("topology/gap_listed_interface.xml");
    Folder::new().refuses(&format!("dim {file:?} -d 5"), &["patch 0", "patch 1", "a gap of 1.00e-6", "--snap"]);
    assert_eq!(run("gap_listed_interface.xml -d 5 --snap 1e-5").0, 84);
}

#[test]
fn a_narrow_gap_gets_a_warning_and_a_wide_one_none() {
    assert_mentions(&run("gap.toml -d 5").1, &["warning", "2.00e-6 away", "not joined"]);
    assert_eq!(run("gap.toml -d 5 --snap 1e-5").0, 84);
    let wide = std::fs::read_to_string(data("topology/gap.toml")).unwrap().replace("2.000002", "2.002");
    assert_eq!(Folder::new().write("wide.toml", wide).run("dim wide.toml -d 5").err, "");
}

#[test]
fn sides_that_the_file_keeps_apart_are_joined_with_a_warning_or_stay_apart() {
    for (name, joined, apart) in [("slit.msh", 44, 51), ("slit.xml", 100, 108)] {
        let (dimension, warning) = run(&format!("{name} -d 5"));
        assert_eq!((dimension, run(&format!("{name} -d 5 --slits"))), (joined.into(), (apart.into(), String::new())));
        assert_mentions(&warning, &["warning", "keeps", "apart", "--slits"]);
    }
    assert_mentions(&Folder::new().run("dim paper/example1-generic -d 5 --slits").err, &["--slits changes nothing"]);
}

#[test]
fn a_slit_or_an_overlap_survives_refinement_convert_and_tables() {
    let folder = Folder::new();
    // Each refined triangle alone has 19 cubics. The slit square has four squares of 2 x 2 spans and three interfaces.
    for (name, options, dimension) in [("overlap_refine.toml", "", 57), ("slit.xml", "--slits", 4 * 36 - 3 * 12)] {
        let mesh = format!("{:?} {options} --refine 1", data(&format!("topology/{name}")));
        folder.ok(&format!("convert {mesh} -o plain.toml"));
        for input in [&mesh[..], "plain.toml"] {
            let table = folder.json(&format!("basis {input} -d 3"));
            assert_eq!((&table["dimension"], &table["format"]), (&dimension.into(), &2.into()), "{input}");
            folder.write("table.json", table.to_string()).ok("check table.json");
        }
    }
}

#[test]
fn a_slit_may_be_one_edge_between_two_shared_vertices() {
    // A 2 x 3 grid of squares whose middle row is not joined. Each square has four bilinear functions.
    let squares: Vec<String> = (0..6)
        .map(|k| (k % 2, k / 2))
        .map(|(x, y)| format!("({x},{y}) ({x},{y}+1); ({x}+1,{y}) ({x}+1,{y}+1)"))
        .collect();
    let list = "interfaces = [[0, 2, 1, 0], [4, 2, 5, 0], [0, 3, 2, 1], [2, 3, 4, 1], [1, 3, 3, 1], [3, 3, 5, 1]]\n";
    let folder = Folder::new();
    folder.write("cut.toml", list.to_string() + &case_of(&squares.iter().map(String::as_str).collect::<Vec<_>>()));
    folder.ok("basis cut.toml -d 2 -r 0 -o table.json");
    assert_mentions(&folder.ok("check table.json"), &[&format!("the {} functions", 5 * 7 + 1)]);
}

#[test]
fn a_knot_that_one_patch_has_goes_into_its_neighbours() {
    let (dimension, notice) = run("nonmatching_knots.xml -d 5");
    assert_eq!((dimension, notice.lines().count()), (100.into(), 1));
    assert_mentions(&notice, &["note", "1 knot went into a neighbouring patch"]);
    // The knot 1/4 passes through the middle square, which runs the other way, into the last.
    let row = "[[element]]\npoints = '(1,1) (1,0); (2,1) (2,0)'\n[[element]]\npoints = '(2,0) (3,0); (2,1) (3,1)'\n\
               [[patch]]\nknots = [[0, 0, 1, 1], [0, 0, 1, 4, 4]]\npoints = '(0,0) (0,1/4) (0,1); (1,0) (1,1/4) (1,1)'";
    assert_eq!(Folder::new().write("row.toml", row).json("dim row.toml -d 3")["results"][0]["dimension"], 8 * 6);
}

#[test]
fn tetrahedra_under_faces_get_a_warning() {
    let case = r#"{"vertices": [[-3,6,0],[3,0,3],[-3,-6,0],[0,0,6],[-2,0,-4]], "faces": [[0,1,2,3],[0,1,2,4]]}"#;
    assert_mentions(&Folder::new().write("two.json", case).run("dim two.json -d 2 -r 0").err, &["warning", "`cells`"]);
}

#[test]
fn corners_that_may_count_from_one_get_a_warning() {
    let (plane, space) = ("[[0,0],[1,0],[0,1],[1,1],[0,2]]", "[[0,0,0],[1,0,0],[0,1,0],[0,0,1],[1,1,1]]");
    for (vertices, key, from_zero, from_one) in [
        (plane, "faces", "[[0,1,2],[1,2,3]]", "[[1,2,3],[2,3,4]]"),
        (plane, "polygons", "[[0,1,2]]", "[[1,2,3]]"),
        (space, "cells", "[[0,1,2,3]]", "[[1,2,3,4]]"),
    ] {
        let told = |corners: &str| {
            let case = format!("vertices = {vertices}\n{key} = {corners}");
            let run = Folder::new().write("spare.toml", &case).run("dim spare.toml -d 2");
            assert_eq!(run.status, 0, "{}", run.err);
            run.err
        };
        assert_eq!(told(from_zero), "");
        assert_mentions(&told(from_one), &["warning", "spare.toml", "vertex 0", "subtract 1"]);
    }
}

#[test]
fn the_size_of_a_jump_tells_rounding_from_a_crease() {
    for (height, words) in [("1e-12", ["1.00e-12 radians", "rounding"]), ("1", ["45.0 degrees", "crease"])] {
        let fold =
            format!("vertices = [[0, 0, 0], [0, 1, 0], [1, 0, 0], [-1, 0, {height}]]\nfaces = [[0, 1, 2], [0, 1, 3]]");
        Folder::new().write("fold.toml", fold).refuses("dim fold.toml -d 3", &words);
    }
}

#[test]
fn a_slit_with_a_hanging_vertex_gets_its_warning_too() {
    let (folder, job) = (Folder::new(), format!("dim '{}' -d 3", data("topology/hanging_slit.xml").display()));
    assert_mentions(&folder.run(&job).err, &["--slits keeps them apart"]);
    // A bicubic, and two more that are C^1 with each other.
    assert_eq!(folder.json(&format!("{job} --slits"))["results"][0]["dimension"], 16 + 24);
}

#[test]
fn knots_that_nearly_agree_are_both_kept_with_a_warning() {
    let patch = |knot: &str, x: i32| {
        let rows = [0, x].map(|x| format!("[[{x}, 0], [{x}, \"{knot}\"], [{x}, 1]]")).join(", ");
        format!("[[patch]]\nknots = [[0, 0, 1, 1], [0, 0, \"{knot}\", 1, 1]]\npoints = [{rows}]\n")
    };
    let run = Folder::new()
        .write("near.toml", patch("1/3", 1) + &patch("0.3333333", -1))
        .run("dim near.toml -d 3 --format csv");
    assert_eq!(run.out, format!("degree,dimension\n3,{}\n", 6 * 8));
    assert_mentions(&run.err, &["two knots near", "try --snap 1e-6"]);
}

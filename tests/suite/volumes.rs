//! Tetrahedra and hexahedra: dimensions, bases, cuts, and what is refused.

use isoglue::{
    BasisKind, BasisOptions, Case, Check, CheckOptions, Content, DimOptions, Format, MeshOptions, Model, Output, Volume,
};
use proptest::prelude::*;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::support::{Folder, Random, assert_mentions, builtin_text, seeded};

const TETRAHEDRON: &str = "vertices = [[0, 0, 0], [12, 0, 0], [0, 12, 0], [0, 0, 12]]\ncells = [[0, 1, 2, 3]]\n";

fn model(text: &str) -> Model<Volume> {
    Case::parse("test", text).unwrap().volume_model(&MeshOptions::default(), &()).unwrap()
}

fn dimension(model: &Model<Volume>, order: usize, degree: usize) -> usize {
    let mut options = DimOptions::new([degree]);
    options.space.smoothness = order;
    model.dimensions(&options, &()).unwrap().entries()[0].dimension
}

/// The dimension, on which the construction and the definition must agree.
fn both(folder: &Folder, arguments: &str) -> u64 {
    let [built, defined] = ["", "--by-definition"]
        .map(|route| folder.json(&format!("dim {arguments} {route}"))["results"][0]["dimension"].as_u64().unwrap());
    assert_eq!(built, defined, "{arguments}");
    built
}

/// n^3 cubes of side 100 with their vertices moved by up to `shift`, whole or each as six tetrahedra.
fn grid(n: usize, shift: i64, is_cut: bool) -> String {
    let mut random = Random::new(7);
    let lattice = |n: usize| (0..n * n * n).map(move |k| [k / (n * n), k / n % n, k % n]);
    let vertices: Vec<_> = lattice(n + 1).map(|index| index.map(|i| 100 * i as i64 + random.within(shift))).collect();
    let [x, y, z] = [(n + 1) * (n + 1), n + 1, 1];
    let parts = match is_cut {
        true => [[x, y], [x, z], [y, x], [y, z], [z, x], [z, y]].map(|[a, b]| vec![0, a, a + b, x + y + z]).to_vec(),
        false => vec![vec![0, x, x + y, y, z, x + z, x + y + z, y + z]],
    };
    let shifted =
        |[i, j, k]: [usize; 3]| parts.iter().map(move |part| part.iter().map(|c| c + i * x + j * y + k).collect());
    json!({ "vertices": vertices, "cells": lattice(n).flat_map(shifted).collect::<Vec<Vec<usize>>>() }).to_string()
}

#[test]
fn the_catalog_has_its_dimensions_and_its_tables_pass_the_check() {
    let names: Vec<String> = Case::builtin_names().into_iter().filter(|name| name.starts_with("volumes/")).collect();
    assert_eq!(names.len(), 8);
    names.par_iter().for_each(|name| {
        assert_eq!(Case::builtin(name).unwrap().verify().unwrap().mismatches, [""; 0], "{name}");
        let model = model(&builtin_text(name));
        for (kind, interior) in [(BasisKind::Local, true), (BasisKind::Local, false), (BasisKind::Mds, true)] {
            let mut options = BasisOptions::new(if name.contains("trilinear") { 3 } else { 4 });
            (options.kind, options.interior) = (Some(kind), interior);
            let text = model.basis(&options, &()).unwrap().render(Format::Json).unwrap();
            let check = Check::of_table(&Content::new(name.as_str(), text), &CheckOptions::default(), &()).unwrap();
            assert_eq!(check.fault(), None, "{name}, {kind}");
        }
    });
}

#[test]
fn grids_have_the_known_dimensions() {
    // A separate program gave this from the Taylor series of the pieces along random lines, modulo a prime.
    let moved = Folder::new();
    assert_eq!(both(moved.write("moved.json", grid(2, 9, true)), "moved.json -d 4"), 214);
    // On cubes, these are the tensor products of splines with one knot.
    let cubes = model(&grid(2, 0, false));
    assert_eq!([dimension(&cubes, 0, 2), dimension(&cubes, 1, 2), dimension(&cubes, 2, 3)], [125, 64, 125]);
}

#[test]
fn splits_and_refinement_give_the_published_spaces() {
    let folder = Folder::new();
    folder.write("one.toml", TETRAHEDRON).write("cube.json", grid(1, 0, false));
    assert_eq!(both(&folder, "one.toml --split alfeld -d 5"), 68);
    assert_eq!(both(&folder, "one.toml --split worsey-farin -d 3"), 28);
    // The cubic macro-element has a value and a gradient at each of the 8 vertices, and two derivatives on each of the 19 edges.
    assert_eq!(both(&folder, "volumes/cube-six --split worsey-farin -d 3"), 4 * 8 + 2 * 19);
    assert_eq!(both(&folder, "cube.json --refine 1 -d 2"), 64);
    // The vertices of the second refinement are the domain points of degree 4.
    assert_eq!(both(&folder, "one.toml --refine 2 -r 0 -d 1"), 35);
    assert_eq!(both(&folder, "volumes/quadratic-tetrahedra --refine 1 -r 0 -d 2"), 125);
    folder.refuses("dim cube.json --split alfeld -d 3", &["element 0", "hexahedron"]);
    folder.refuses("dim one.toml --split clough-tocher -d 3", &["for triangles"]);
    folder.refuses("dim meshes/morgan-scott --split alfeld -d 3", &["for tetrahedra"]);
    folder.refuses("dim volumes/quadratic-tetrahedra --split worsey-farin -d 3", &["curved"]);
}

#[test]
fn rules_hold_at_vertices_and_on_the_boundary() {
    let folder = Folder::new();
    folder.write("cubes.json", grid(2, 0, false));
    // Each factor of the tensor product loses a coefficient at both ends.
    assert_eq!(both(&folder, "cubes.json -d 3 --vanish 0"), 4 * 4 * 4);
    // Pieces that agree at a point up to their degree are one polynomial.
    folder.write("ruled.toml", builtin_text("volumes/alfeld") + "\n[[smooth]]\norder = 4\nvertices = [4]\n");
    assert_eq!(both(&folder, "ruled.toml -d 4"), 35);
    // The Hermite tetrahedron has a value and a gradient at the 8 vertices, and a value on each of the 18 faces.
    assert_eq!(both(&folder, "volumes/cube-six -r 0 -d 3 --vertex-smoothness 1"), 4 * 8 + 18);
    for arguments in
        ["trilinear-pair -d 3 --vertex-smoothness 2", "quadratic-tetrahedra -r 0 -d 3 --vertex-smoothness 1 --vanish 0"]
    {
        both(&folder, &format!("volumes/{arguments}"));
        folder.ok(&format!("basis volumes/{arguments} --no-interior -o table.json"));
        assert_mentions(&folder.ok("check table.json"), &["ok"]);
    }
    folder.write("converted.toml", folder.ok("convert ruled.toml"));
    assert_eq!(both(&folder, "converted.toml -d 4"), 35);
}

#[test]
fn both_routes_agree_on_higher_orders_across_curved_faces() {
    let folder = Folder::new();
    // The coordinates and the constants are always there, and on trilinear cells the quadratic polynomials at d = 2.
    assert!(both(&folder, "volumes/trilinear-pair -r 2 -d 2") >= 10);
    assert!(both(&folder, "volumes/quadratic-tetrahedra -r 2 -d 2") >= 4);
}

#[test]
fn a_wrong_table_fails_with_its_face() {
    let folder = Folder::new();
    let mut table = folder.json("basis volumes/alfeld -r 0 -d 2");
    table["smoothness"] = json!(1);
    folder.write("rough.json", table.to_string());
    assert_mentions(&folder.run("check rough.json").out, &["is not C^1", "the face with the corners"]);
    let mut table = folder.json("basis volumes/alfeld -d 2");
    table["functions"].as_array_mut().unwrap().pop();
    table["dimension"] = json!(9);
    folder.write("short.json", table.to_string());
    assert_mentions(&folder.run("check short.json").out, &["do not span", "dimension is 10"]);
    assert_mentions(&folder.ok("basis volumes/alfeld -d 2 --format csv"), &["element,i,j,k,coefficient"]);
}

#[test]
fn formulas_count_cells_faces_edges_and_vertices() {
    let folder = Folder::new();
    let formula = "vertices+(d-1)*edges+(d-1)*(d-2)/2*(interior_faces+boundary_faces)+(d-1)*(d-2)*(d-3)/6*cells";
    folder.write("grid.json", grid(2, 9, true));
    assert_eq!(folder.json(&format!("verify grid.json -r 0 -d 1..4 --formula '{formula}'"))["failures"], 0);
    assert_mentions(
        &folder.run("verify grid.json -r 0 -d 1 --formula interior_vertices").out,
        &["gives 1", "gives 27"],
    );
}

#[test]
fn what_is_no_volume_mesh_is_refused_by_name() {
    let folder = Folder::new();
    let points = "[0,0,0], [4,0,0], [0,4,0], [0,0,4], [0,0,-4], [1,1,1], [2,2,0], [4,4,0], [4,0,4], [4,4,4], [0,4,4], [4,4,1], [4,4,-4]";
    for (cells, parts) in [
        ("[0,1,2,3], [0,1,6,4], [0,6,2,4]", &["hanging node", "(2, 2, 0)"][..]),
        ("[0,1,2,3], [0,1,2,4], [0,1,2,5]", &["three cells", "elements 0, 1 and 2"]),
        ("[0,1,2,3], [0,1,2,5]", &["folds", "same side"]),
        ("[0,1,2,3], [5,9,8,10]", &["overlap", "(1, 1, 1)"]),
        ("[0,1,7,2,3,8,9,10], [0,1,2,4]", &["three corners"]),
        ("[0,1,11,2,3,8,9,10], [0,1,2,4]", &["three corners"]),
        ("[0,1,2,7]", &["element 0", "degenerate"]),
        ("[0,1,7,2,3,8,12,10]", &["element 0", "folds", "(u, v, w) = (1, 1, 0)"]),
        ("[0,1,7,2,3]", &["line 2", "pyramid"]),
        ("[0,1,2,3,8,10]", &["line 2", "prism"]),
        ("[0,1,2,13]", &["no vertex 13"]),
    ] {
        folder.write("bad.toml", format!("vertices = [{points}]\ncells = [{cells}]\n"));
        folder.refuses("dim bad.toml -d 2", parts);
    }
    let mut case = folder.json("convert volumes/quadratic-tetrahedra");
    case["element"][0]["points"][0][0][1][0] = json!("43");
    folder.write("gap.json", case.to_string()).refuses("dim gap.json -d 2", &["differ between the corners"]);
    // x = 3u - 9u^2 + 7u^3 runs backwards in the middle only.
    let layers: Vec<Value> = [0, 1, -1, 1]
        .iter()
        .map(|x| (0..4).map(|j| (0..4).map(|k| json!([x, j, k])).collect::<Value>()).collect())
        .collect();
    folder.write("fold.json", json!({ "element": [{ "points": layers }] }).to_string());
    folder.refuses("dim fold.json -d 3", &["folds", "(u, v, w) = (1/2, "]);
    folder
        .write("mixed.toml", format!("{TETRAHEDRON}faces = [[0, 1, 2]]"))
        .refuses("dim mixed.toml -d 2", &["`faces`"]);
}

#[test]
fn commands_and_options_for_meshes_refuse_a_volume() {
    let folder = Folder::new();
    folder.write("free.toml", TETRAHEDRON.replacen("12", "\"t\"", 1) + "[parameters]\nt = 3\n");
    for line in [
        "hilbert free.toml",
        "loci free.toml --free t",
        "sweep free.toml --vary t --from 1 --to 2 -d 3",
        "project free.toml -d 3 --exact x",
    ] {
        folder.refuses(line, &["it is a volume"]);
    }
    for option in ["--space bell", "--slits", "--polynomials"] {
        folder.refuses(&format!("dim free.toml -d 5 {option}"), &["volume"]);
    }
    folder.ok("basis free.toml -d 1 --set t=5 -o table.json");
    folder.refuses("eval table.json --function 0 --at 0,0", &["at parameters only"]);
    folder.refuses("eval table.json --function 0 --at-parameter 0,1,1,0", &["not in the unit tetrahedron"]);
    folder.refuses("plot table.json -o table.svg", &["volume cannot be drawn as SVG"]);
}

#[test]
fn the_limits_of_volumes_hold() {
    let folder = Folder::new();
    folder.refuses("dim volumes/alfeld -d 41", &["limit of 40"]);
    folder.refuses("dim volumes/alfeld -d 3 -r 17", &["limit of 16"]);
    folder.refuses("dim volumes/trilinear-pair -d 3 -r 5", &["not affine", "limit of 4"]);
    folder.refuses("dim volumes/alfeld -d 3 --refine 5", &["limit of 100000"]);
    folder.write("high.json", json!({ "element": [{ "points": vec![vec![vec![[0, 0, 0]; 5]; 5]; 5] }] }).to_string());
    folder.refuses("dim high.json -d 4", &["limit of 3"]);
}

/// A file of Gmsh with these nodes, and cells of one type.
fn gmsh(nodes: &[[f64; 3]], code: usize, cells: &[Vec<usize>]) -> String {
    let listed: String = nodes.iter().zip(1..).map(|([x, y, z], k)| format!("{k} {x:.15} {y:.15} {z:.15}\n")).collect();
    let tags = |cell: &Vec<usize>| cell.iter().map(|k| format!(" {}", k + 1)).collect::<String>();
    let elements: String = cells.iter().zip(1..).map(|(cell, k)| format!("{k} {code} 0{}\n", tags(cell))).collect();
    let (head, counts) = ("$MeshFormat\n2.2 0 8\n$EndMeshFormat", [nodes.len(), cells.len()]);
    format!("{head}\n$Nodes\n{}\n{listed}$EndNodes\n$Elements\n{}\n{elements}$EndElements\n", counts[0], counts[1])
}

#[test]
fn rounded_nodes_of_gmsh_go_back_onto_straight_cells() {
    let (folder, [a, b, c]) = (Folder::new(), [2f64, 3., 5.].map(f64::sqrt));
    let mut nodes = vec![[0.0, 0.0, 0.0], [a, 0.0, 0.1], [0.2, b, 0.0], [c / 7.0, a / 3.0, c], [b / 9.0, c / 5.0, -b]];
    let mut middles = std::collections::HashMap::new();
    let cells = [[0, 1, 2, 3], [1, 0, 2, 4]].map(|corners: [usize; 4]| {
        let middle = |[k, l]: [usize; 2]| {
            *middles.entry(1 << corners[k] | 1 << corners[l]).or_insert_with(|| {
                nodes.push([0, 1, 2].map(|c| (nodes[corners[k]][c] + nodes[corners[l]][c]) / 2.0));
                nodes.len() - 1
            })
        };
        [&corners[..], &[[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]].map(middle)].concat()
    });
    folder.write("pair.msh", gmsh(&nodes, 11, &cells));
    // The cubics, and the square of the face's equation times the linear polynomials.
    assert_eq!(both(&folder, "pair.msh -d 3"), 20 + 4);
    assert!(both(&folder, "pair.msh -d 3 --snap 0") < 24);
}

#[test]
fn faces_that_rounding_took_out_of_one_plane_get_a_warning() {
    let [s, c] = [0.7f64.sin(), 0.7f64.cos()];
    let turned = |[x, y, z]: [f64; 3]| [c * x - s * y + 0.1f64.sqrt(), s * x + c * y + 0.3f64.sqrt(), z];
    let nodes = [[0., 0., 0.], [0., 0., 1.], [1., 0., 0.], [0., 1., 0.], [-1.7, 0., 0.], [0., -1.3, 0.]].map(turned);
    let cells: Vec<Vec<usize>> = (0..4).map(|k| vec![0, 1, 2 + k, 2 + (k + 1) % 4]).collect();
    let run = Folder::new().write("edge.msh", gmsh(&nodes, 4, &cells)).run("dim edge.msh -d 2");
    assert_mentions(&run.err, &["12 estimated"]);
}

#[test]
fn trivariate_patches_are_cut_at_their_knots_and_joined() {
    let folder = Folder::new();
    // Two boxes side by side. The knot at y = 1/3 is in v in the first, and in w in the second.
    let first = "1 1 1\n2 3 2\n0 0 1 1\n0 0 0.3333333 1 1\n0 0 1 1\n0 1 0 1 0 1 0 1 0 1 0 1\n0 0 1 1 3 3 0 0 1 1 3 3\n0 0 0 0 0 0 1 1 1 1 1 1\n";
    let second = "1 1 1\n2 2 3\n0 0 1 1\n0 0 1 1\n0 0 0.3333333 1 1\n1 2 1 2 1 2 1 2 1 2 1 2\n0 0 0 0 1 1 1 1 3 3 3 3\n0 0 1 1 0 0 1 1 0 0 1 1\n";
    let ones = "1 1 1 1 1 1 1 1 1 1 1 1\n";
    let text = format!(
        "# nurbs mesh v.2.1\n3 3 2 1 1\nPATCH 1\n{first}{ones}PATCH 2\n{second}{ones}INTERFACE 1\n1 2\n2 1\n-1 1 1\n"
    );
    folder.write("boxes.txt", &text);
    // Tensor products of C^1 quadratic splines.
    assert_eq!([both(&folder, "boxes.txt -d 2"), both(&folder, "boxes.txt -d 2 --knots 1")], [4 * 4 * 3, 6 * 6 * 4]);
    folder.write("apart.txt", text.replace("1 2 1 2 1 2 1 2 1 2 1 2", "1.01 2 1.01 2 1.01 2 1.01 2 1.01 2 1.01 2"));
    folder.refuses("dim apart.txt -d 2", &["patch 1", "lists an interface"]);
    folder.write("weighted.txt", text.replacen(ones, "2 1 1 1 1 1 1 1 1 1 1 1\n", 1));
    folder.refuses("dim weighted.txt -d 2", &["rational volume"]);
    let basis = r#"<Basis type="BSplineBasis"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>"#.repeat(3);
    let patch = |x: usize| {
        let points: String = (0..8).map(|k| format!("{} {} {} ", x + k % 2, k / 2 % 2, k / 4)).collect();
        format!(
            r#"<Geometry type="TensorBSpline3" id="{x}"><Basis>{basis}</Basis><coefs geoDim="3">{points}</coefs></Geometry>"#
        )
    };
    let list = r#"<MultiPatch><patches type="id_range">0 1</patches><interfaces>0 2 1 1 0 1 2 1 1 1</interfaces></MultiPatch>"#;
    let text = format!("<xml>{}{}{list}</xml>", patch(0), patch(1));
    assert_eq!(both(folder.write("cubes.xml", &text), "cubes.xml -d 2"), 4 * 3 * 3);
    folder
        .write("wrong.xml", text.replace("0 2 1 1", "0 4 1 1"))
        .refuses("dim wrong.xml -d 2", &["lists an interface"]);
    folder.refuses("dim volumes/alfeld -d 2 --knots 1", &["tetrahedron"]);
}

#[test]
fn evaluation_differentiates_by_the_coordinates_of_space() {
    // The cell is x = u, y = v, z = w (1 + u), and the function is w = z / (1 + x).
    let layers =
        |entry: fn(usize, usize, usize) -> Value| json!([0, 1].map(|i| [0, 1].map(|j| [0, 1].map(|k| entry(i, j, k)))));
    let table = json!({
        "format": 2, "degree": 1, "smoothness": 1, "dimension": 1,
        "element": [{ "points": layers(|i, j, k| json!([i, j, k * (1 + i)])) }],
        "functions": [{ "pieces": [{ "element": 0, "coefficients": layers(|_, _, k| json!(k)) }] }],
    });
    let found =
        Folder::new().write("t.json", table.to_string()).json("eval t.json --function 0:2 --at-parameter 0,1,1/3,1/2");
    assert_eq!(found["values"][0]["point"], json!(["1", "1/3", "1"]));
    let hessian = [["1/2", "0", "-1/2"], ["0", "0", "0"], ["-1/2", "0", "0"]];
    assert_eq!(
        found["values"][0]["exact"],
        json!({ "value": "1", "gradient": ["-1/2", "0", "1"], "hessian": hessian })
    );
}

#[test]
fn classify_counts_and_gives_the_gluing_functions() {
    let folder = Folder::new();
    let found = folder.write("grid.json", grid(2, 0, false)).json("classify grid.json -d 2");
    let counts = ["hexahedra", "interior_faces", "interior_edges", "interior_vertices", "boundary_vertices"];
    assert_eq!(counts.map(|key| found[key].as_u64().unwrap()), [8, 12, 6, 1, 26]);
    // Across the plane z = 0, the first cell leaves along (0, 0, 1 + v) and the second along -2 times that.
    let top = "[0,0,0], [1,0,0], [1,1,0], [0,1,0], [0,0,1], [1,0,2], [1,1,2], [0,1,1]";
    let cells = "cells = [[0,1,2,3,4,5,6,7], [0,1,2,3,8,9,10,11]]";
    folder.write("pair.toml", format!("vertices = [{top}, [0,0,-2], [1,0,-4], [1,1,-4], [0,1,-2]]\n{cells}"));
    assert_mentions(
        &folder.ok("classify pair.toml"),
        &["alpha_1 = v + 1", "alpha_2 = -2 v - 2", "beta_1  = 0", "gamma   = v + 1"],
    );
}

#[test]
fn the_small_cells_of_a_picture_fill_the_volume_and_carry_the_values() {
    let folder = Folder::new();
    // A mirrored tetrahedron, whose first function is the barycentric coordinate of the origin.
    folder
        .write("one.toml", TETRAHEDRON.replace("0, 1, 2, 3", "0, 2, 1, 3"))
        .ok("plot one.toml -d 1 --function 0 -o one.vtu");
    let text = folder.read("one.vtu");
    let array = |mark: &str| -> Vec<f64> {
        let body = text.split_once(mark).unwrap().1.split_once('>').unwrap().1.split_once('<').unwrap().0;
        body.split_whitespace().map(|word| word.parse().unwrap()).collect()
    };
    let (points, values, corners) = (array("NumberOfComponents"), array("Name=\"0: "), array("connectivity"));
    assert_eq!((points.len(), corners.len()), (3 * values.len(), 4 * 8 * 8 * 8));
    assert!(
        points.chunks(3).zip(values).all(|(at, value)| (at.iter().sum::<f64>() / 12.0 + value - 1.0).abs() < 1e-12)
    );
    for cell in corners.chunks(4) {
        let [a, b, c] =
            [1, 2, 3].map(|k| [0, 1, 2].map(|c| points[3 * cell[k] as usize + c] - points[3 * cell[0] as usize + c]));
        let determinant: f64 =
            (0..3).map(|k| a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3])).sum();
        assert!((determinant - 1.5f64.powi(3)).abs() < 1e-9);
    }
}

#[test]
fn the_regularity_holds_across_knots_as_far_as_the_geometry_has_it() {
    let folder = Folder::new();
    let corners = "[0,0,0], [4,0,0], [4,4,0], [0,4,0], [0,0,4], [4,0,4], [5,6,7], [0,4,4]";
    folder.write("one.toml", format!("vertices = [{corners}]\ncells = [[0,1,2,3,4,5,6,7]]"));
    // On one patch, the space is the tensor product of the splines in each direction.
    assert_eq!(both(&folder, "one.toml --knots 1 -d 3"), 6 * 6 * 6);
    assert_eq!(both(&folder, "one.toml --refine 1 -d 3 --regularity max"), 5 * 5 * 5);
    folder.write("cut.toml", folder.ok("convert one.toml --knots 2"));
    assert_eq!(both(&folder, "cut.toml -r 0 -d 2 --regularity 1"), 5 * 5 * 5);
    assert_eq!(folder.json("dim one.toml --refine 2 -r 0 -d 2 --regularity 1")["results"][0]["dimension"], 6 * 6 * 6);
    folder.ok("basis one.toml --knots 1 -r 0 -d 2 --regularity 1 -o table.json");
    assert_mentions(&folder.ok("check table.json"), &["ok: the 64 functions"]);
    // Two unit cubes are one smooth patch if their spans are equally wide, and else one with a kink.
    let mut case = folder.write("grid.json", grid(2, 0, false)).json("convert grid.json");
    case["element"].as_array_mut().unwrap().truncate(2);
    for (end, dimension) in [(2, 3 * 3 * 4), (3, 3 * 3 * 5)] {
        case["grid"] = json!([{ "breaks": [[0, 1], [0, 1], [0, 1, end]], "elements": [[[0, 1]]] }]);
        assert_eq!(both(folder.write("pair.json", case.to_string()), "pair.json -r 0 -d 2 --regularity 1"), dimension);
    }
    assert_mentions(&folder.run("dim pair.json -r 0 -d 2 --regularity 1").err, &["only C^0"]);
    case["grid"][0]["elements"] = json!([[[1, 0]]]);
    folder.write("pair.json", case.to_string()).refuses("dim pair.json -d 2", &["elements 1 and 0", "knot"]);
}

/// The net of a cell after one of its symmetries.
fn turned(layers: &Value, random: &mut Random) -> Value {
    let n = layers.as_array().unwrap().len() - 1;
    let is_cube = layers[n].as_array().unwrap().len() > 1;
    let mut axes: Vec<usize> = (0..if is_cube { 3 } else { 4 }).collect();
    (1..axes.len()).for_each(|k| axes.swap(k, random.below(k + 1)));
    let flips = [0; 3].map(|_| is_cube && random.below(2) == 1);
    let point = |i: usize, j: usize, k: usize| {
        let own = [i, j, k, n.saturating_sub(i + j + k)];
        let [a, b, c] = [0, 1, 2].map(|m| if flips[m] { n - own[axes[m]] } else { own[axes[m]] });
        layers[a][b][c].clone()
    };
    let up_to = |taken: usize| 0..=if is_cube { n } else { n - taken };
    up_to(0)
        .map(|i| up_to(i).map(|j| up_to(i + j).map(|k| point(i, j, k)).collect::<Value>()).collect::<Value>())
        .collect()
}

proptest! {
    #![proptest_config(seeded(9))]

    #[test]
    fn dimensions_stay_when_cells_are_turned_mirrored_or_reordered(which in 0usize..3, seed: u64) {
        // The cases expect these values, and the program that gave 214 above gives them too.
        let (name, degree, expected) = [("cube-six", 3, 34), ("quadratic-tetrahedra", 4, 16), ("trilinear-edge", 2, 22)][which];
        let text = model(&builtin_text(&format!("volumes/{name}"))).render(Format::Json).unwrap();
        let (mut case, mut random): (Value, _) = (serde_json::from_str(&text).unwrap(), Random::new(seed));
        let cells = case["element"].as_array_mut().unwrap();
        (1..cells.len()).for_each(|k| cells.swap(k, random.below(k + 1)));
        cells.iter_mut().for_each(|cell| cell["points"] = turned(&cell["points"], &mut random));
        let mut options = DimOptions::new([degree]);
        options.by_definition = seed % 2 == 0;
        prop_assert_eq!(model(&case.to_string()).dimensions(&options, &()).unwrap().get(1, degree), Some(expected));
    }
}

/// Two unit cubes, each with its own eight vertices, under a map of the cube's number and a point.
fn two_cubes(image: impl Fn(usize, [f64; 3]) -> [f64; 3]) -> String {
    let corner = |k: usize| [k / 8 + usize::from(matches!(k % 4, 1 | 2)), k % 4 / 2, k % 8 / 4].map(|x| x as f64);
    let vertices: Vec<_> = (0..16).map(|k| image(k / 8, corner(k))).collect();
    json!({ "vertices": vertices, "cells": [Vec::from_iter(0..8), Vec::from_iter(8..16)] }).to_string()
}

#[test]
fn what_the_user_may_not_have_meant_is_told() {
    let folder = Folder::new();
    let told = |case: String| folder.write("cubes.json", case).run("dim cubes.json -d 2");
    let exact = told(two_cubes(|_, point| point));
    assert!(exact.err.contains("does not join elements 0 and 1") && !exact.err.contains("rounding"), "{}", exact.err);
    let (sine, cosine) = 0.4f64.sin_cos();
    let turned = told(two_cubes(|_, [x, y, z]| [cosine * x - sine * y + 0.7, sine * x + cosine * y, z]));
    assert_mentions(&turned.err, &["rounding may decide the dimension", &format!("{} estimated", 4 * 3 * 3)]);
    for (gap, status) in [(1e-5, 0), (5e-7, 2)] {
        let run = told(two_cubes(|cube, [x, y, z]| [x + gap * cube as f64, y, z]));
        assert!(run.status == status && run.err.contains("are not joined"), "{}", run.err);
    }
    let bow =
        "vertices = [[0,0,0], [1,0,0], [0,1,0], [0,0,1], [-1,0,0], [0,-1,0], [0,0,-1]]\ncells = [[0,1,2,3], [0,4,5,6]]";
    folder.write("bow.toml", bow).refuses("dim bow.toml -d 3 --vertex-smoothness 1", &["no faces join", "(0, 0, 0)"]);
}

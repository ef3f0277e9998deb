//! Irrational coordinates and weights, through every command.

use isoglue::{BasisKind, Case, Mesh, Net, Rational, Splines, classify};
use num_rational::BigRational;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// The entries a and b of the similarity `(x, y) -> (a x - b y, b x + a y)`.
const SIMILARITIES: [[&str; 2]; 4] = [
    ["sqrt(2)", "(1 + sqrt(2))/3"],
    ["sqrt(3)/2", "sqrt(2)/5"],
    ["root(x^3 - x - 1, 1)", "1/3"],
    ["1/2", "sqrt(1 + sqrt(5))"],
];

/// The image of nested points under an affine map: a similarity after a shear, and a shift unless they are vectors.
fn map_points(points: &mut Value, [a, b]: &[Rational; 2], shear: &Rational, is_vector: bool) {
    let Some(items) = points.as_array_mut() else { return };
    if items[0].is_array() {
        return items.iter_mut().for_each(|item| map_points(item, &[a.clone(), b.clone()], shear, is_vector));
    }
    let old: Vec<Rational> = items.iter().map(|x| q(x.as_str().unwrap())).collect();
    let (x, y) = (&old[0] + shear * &old[1], &old[1]);
    let shift = if is_vector { Rational::from(0) } else { b.clone() };
    let new = [a * &x - b * y + shift, b * &x + a * y].into_iter().chain(old.get(2).map(|z| z + b * &x));
    *items = new.map(|x| json!(x.to_string())).collect();
}

/// A built-in case with its expectations, after such a map. Only a similarity keeps the paper's branches.
fn image(folder: &Folder, name: &str, which: usize) -> String {
    let mut case = folder.json(&format!("convert {name}"));
    let entries = SIMILARITIES[which].map(q);
    let shear = if case["expect"].to_string().contains("branch") { q("0") } else { entries[0].clone() };
    case.get_mut("vertices").into_iter().for_each(|points| map_points(points, &entries, &shear, false));
    for key in ["element", "smooth", "vanish", "functional"] {
        for table in case.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten() {
            for part in ["points", "edges", "vertices", "at", "along"] {
                table
                    .get_mut(part)
                    .into_iter()
                    .for_each(|points| map_points(points, &entries, &shear, part == "along"));
            }
        }
    }
    case.to_string()
}

#[test]
fn an_irrational_affine_image_of_a_catalog_case_has_its_dimensions() {
    let mut random = Random::new(1);
    let drawn = Case::builtin_names().into_iter().filter(|name| name.starts_with("strata/") && random.below(22) == 0);
    let each_kind = [
        "meshes/morgan-scott",
        "higher/smoother-degree2-tq",
        "rational/projective-tq-c-9-eq31-dw-1-gcd0",
        "patches/bilinear-star",
        "published/mvv-round-corner",
        "spaces/hanging-vertex",
        "spaces/morgan-scott-super",
        "spaces/polygon-grid",
        "volumes/octahedron-regular",
        "volumes/trilinear-pair",
    ];
    let names: Vec<String> = drawn.chain(each_kind.map(String::from)).collect();
    names.par_iter().enumerate().for_each(|(number, name)| {
        let folder = Folder::new();
        folder.write("image.json", image(&folder, name, number % SIMILARITIES.len()));
        assert_eq!(folder.json("verify image.json")["failures"], 0, "{name}");
        let has_series = !["volumes/", "hanging", "polygon"].iter().any(|part| name.contains(part));
        let commands = if has_series { &["dim -d 4", "hilbert"][..] } else { &["dim -d 3"] };
        for command in commands {
            let [image, own] = ["image.json", name].map(|case| folder.ok(&format!("{command} {case} --format csv")));
            assert_eq!(image, own, "{command} {name}");
        }
    });
}

#[test]
fn the_tables_of_the_catalog_pass_check_and_a_changed_root_does_not() {
    ["annulus", "icosahedron", "morgan-scott-sheared", "pentagon"].par_iter().for_each(|name| {
        let folder = Folder::new();
        folder.ok(&format!("basis algebraic/{name} -d 2 -o table.json"));
        folder.ok("check table.json");
        let mut table: Value = serde_json::from_str(&folder.read("table.json")).unwrap();
        assert_eq!(table["format"], 3);
        // A function times an irrational number of another field is as good.
        let scale = |value: &mut Value, factor: &str| *value = json!(format!("({})*{factor}", value.as_str().unwrap()));
        let functions = table["functions"].as_array_mut().unwrap();
        let widest = functions.iter_mut().max_by_key(|function| function["pieces"].as_array().unwrap().len()).unwrap();
        let mut pieces = widest["pieces"].as_array_mut().unwrap().iter_mut();
        pieces.by_ref().for_each(|piece| visit_numbers(&mut piece["coefficients"], &|x| scale(x, "sqrt(7)")));
        folder.write("scaled.json", table.to_string()).ok("check scaled.json");
        let functions = table["functions"].as_array_mut().unwrap();
        let widest = functions.iter_mut().max_by_key(|function| function["pieces"].as_array().unwrap().len()).unwrap();
        visit_numbers(&mut widest["pieces"][0]["coefficients"], &|x| scale(x, "(1 + sqrt(7)/10^40)"));
        assert_eq!(folder.write("broken.json", table.to_string()).run("check broken.json").status, 1, "{name}");
    });
}

fn visit_numbers(nested: &mut Value, change: &dyn Fn(&mut Value)) {
    match nested.as_array_mut() {
        Some(items) => items.iter_mut().for_each(|item| visit_numbers(item, change)),
        None => change(nested),
    }
}

/// The triangles around the centre of a regular polygon.
fn fan(corners: usize) -> String {
    let vertices = (0..corners).map(|k| format!(r#"["cos(2*pi*{k}/{corners})", "sin(2*pi*{k}/{corners})"]"#));
    let faces: Vec<[usize; 3]> = (0..corners).map(|k| [0, 1 + k, 1 + (k + 1) % corners]).collect();
    format!("vertices = [[0, 0], {}]\nfaces = {faces:?}\n", vertices.collect::<Vec<_>>().join(", "))
}

/// Schumaker (1979) gives the dimension on a star from its numbers of edges and of slopes.
#[test]
fn regular_polygons_have_schumakers_dimensions() {
    for corners in [3, 4, 5, 6, 7, 8, 9, 12] {
        let (mesh, slopes) = (parse(fan(corners)).unwrap(), if corners % 2 == 0 { corners / 2 } else { corners });
        for (order, degree) in [(1usize, 3), (3, 5)] {
            let excess: usize = (1..=degree - order).map(|j| (order + j + 1).saturating_sub(j * slopes)).sum();
            let expected =
                (order + 1) * (order + 2) / 2 + corners * (degree - order) * (degree - order + 1) / 2 + excess;
            assert_eq!(Splines::new(&mesh, degree).smoothness(order).dimension().unwrap(), expected, "{corners}");
        }
    }
}

#[test]
fn nets_from_different_fields_make_one_mesh() {
    let triangle = |corners: [[&str; 2]; 3]| {
        let [a, b, c] = corners.map(|point| point.map(q));
        Net::from_rows(&[vec![a, b], vec![c]]).unwrap()
    };
    let mesh = Mesh::new(vec![
        triangle([["0", "0"], ["0", "sqrt(2) + sqrt(3)"], ["sqrt(5)", "1"]]),
        triangle([["0", "0"], ["0", "sqrt(5 + 2*sqrt(6))"], ["-sqrt(3)", "1"]]),
    ])
    .unwrap();
    // Two straight triangles share the 6 quadratics, and one more has the square of their line.
    assert_eq!(Splines::new(&mesh, 2).dimension().unwrap(), 7);
    for kind in [BasisKind::Hermite, BasisKind::Parameters, BasisKind::Syzygy, BasisKind::Local, BasisKind::Mds] {
        let basis = Splines::new(&mesh, 3).kind(kind).basis().unwrap();
        assert_eq!(basis.check().unwrap(), None);
    }
    assert_eq!(classify::<Rational>(&mesh).unwrap()[0].dimension(2), Some(7));
    assert_mentions(&classify::<BigRational>(&mesh).unwrap_err().to_string(), &["irrational"]);
}

#[test]
fn signs_are_exact_far_below_any_float() {
    // The convergent 665857/470832 exceeds the root of 2 by 2e-12, and its 8th power that of 16.
    let quad =
        |corner: &str| format!("vertices = [[0, 0], [32, 0], [{corner:?}, 16], [0, 32]]\nfaces = [[0, 1, 2, 3]]");
    assert!(parse(quad("16 + (665857/470832 - sqrt(2))^9")).is_ok());
    assert_mentions(&parse(quad("16 - (665857/470832 - sqrt(2))^9")).unwrap_err().to_string(), &["folds"]);
}

#[test]
fn splits_functionals_pictures_and_solvers_take_irrational_meshes() {
    let folder = Folder::new();
    let corners = r#"vertices = [[0, 0], [1, 0], ["1/2", "sqrt(3)/2"]]
faces = [[0, 1, 2]]
"#;
    folder.write("one.toml", corners).write("fan.toml", fan(6));
    // The elements of Clough and Tocher, and of Powell and Sabin.
    for (options, dimension) in
        [("--split clough-tocher -d 3", 12), ("--split powell-sabin-6 -d 2", 9), ("--split powell-sabin-12 -d 2", 12)]
    {
        assert_eq!(folder.json(&format!("dim one.toml {options}"))["results"][0]["dimension"], dimension);
    }
    let functionals = "[[functional]]\nat = 0\n[[functional]]\nat = [\"sqrt(2)/2\", 0]\n[[functional]]\nat = 2\nalong = [[0, \"sqrt(5)\"]]";
    folder.write("dual.toml", format!("{corners}{functionals}")).ok("basis dual.toml -d 1 --basis nodal -o dual.json");
    // The second function is x over the root of 1/2.
    let found = folder.json("eval dual.json --function 1 --at-parameter '0,root(x^3 - 2, 1)/4,0'");
    assert_eq!(found["values"][0]["exact"]["gradient"], json!(["sqrt(2)", "0"]));
    folder.ok("basis fan.toml --space argyris -d 5 -o argyris.json");
    folder.ok("check argyris.json");
    folder.ok("plot argyris.json --function 0 -o function.svg");
    for options in ["fan.toml -d 5 --space argyris", "fan.toml -d 3", "algebraic/morgan-scott-sheared -d 2 --refine 1"]
    {
        let study = folder.json(&format!("project {options} --exact '(x*x - 3*x*y)/100' --levels 0"));
        assert!(study["levels"][0]["linf"].as_f64().unwrap() < 1e-10, "{options}");
    }
}

#[test]
fn numbers_are_written_in_each_notation_and_read_back() {
    let folder = Folder::new();
    for (format, number) in [
        ("toml", "\"(1 + sqrt(5))/4\""),
        ("latex", "\\frac{1 + \\sqrt{5}}{4}"),
        ("mathematica", "(1 + Sqrt[5])/4"),
        ("sympy", "from sympy import CRootOf, Symbol, cos, pi, sin, sqrt"),
    ] {
        let command = if format == "toml" { "convert" } else { "basis -d 2" };
        assert_mentions(&folder.ok(&format!("{command} algebraic/pentagon --format {format}")), &[number]);
    }
    let case = "vertices = [[0, 0], [\"p\", 0], [\"cos(2*pi/7)\", \"p^2\"]]\nfaces = [[0, 1, 2]]\n[parameters]\np = { root = \"x^3 - x - 1\", near = 1.3 }";
    let written = folder.write("case.toml", case).ok("convert case.toml");
    assert_mentions(&written, &["format = 3", "\"root(x^3 - x - 1, 1.324717)^2\"", "\"cos(2*pi/7)\""]);
    assert_eq!(parse(written).unwrap().nets(), parse(case).unwrap().nets());
    assert_mentions(&folder.ok("convert case.toml --set 'p=root(x^2 - 4, 1)+sqrt(2)'"), &["\"2 + sqrt(2)\""]);
    // Irrational numbers that cancel leave a file that every release reads.
    folder
        .write("plain.toml", "vertices = [[0, 0], [\"sqrt(2)*sqrt(8)\", 0], [0, \"cos(pi/3)\"]]\nfaces = [[0, 1, 2]]");
    assert_mentions(&folder.ok("convert plain.toml"), &["format = 1"]);
}

#[test]
fn what_is_no_real_algebraic_number_of_a_small_field_is_refused() {
    for (number, cause) in [
        ("sqrt(1 - sqrt(2))", "not real"),
        ("(-8)^(1/3)", "negative"),
        ("root(x^2 + 1, 0)", "no real root"),
        ("root(x^2 - 2, 0)", "ambiguous"),
        ("root((x - 1)*(x - 2), 1.5)", "ambiguous"),
        ("root(x*y, 1)", "one variable"),
        ("root(3, 1)", "constant"),
        ("root(x^33 - 2, 1)", "limit of 32"),
        ("root(x^999 - 2, 1)", "limit of 64"),
        ("cos(2*pi/101)", "limit of 32"),
        ("sin(pi/10^30)", "limit of 32"),
        ("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13)", "limit of 32"),
        ("cos(1)", "multiple of pi"),
        ("cos(sqrt(2)*pi)", "multiple of pi"),
        ("pi", "not algebraic"),
        ("cos(pi*pi)", "not algebraic"),
        ("2^sqrt(2)", "exponent"),
        ("1/(sqrt(8) - 2*sqrt(2))", "division by zero"),
        ("tan(pi/2)", "division by zero"),
        ("exp(1)", "unknown function"),
    ] {
        let error = parse(format!("vertices = [[0, 0], [1, 0], [0, {number:?}]]\nfaces = [[0, 1, 2]]")).unwrap_err();
        assert_mentions(&error.to_string(), &["line 1", cause]);
    }
}

#[test]
fn what_takes_rational_numbers_only_says_so() {
    let folder = Folder::new();
    let knots = "[[patch]]\nknots = [[0, 0, \"sqrt(2)\", \"sqrt(2)\"], [0, 0, 1, 1]]\npoints = [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]";
    folder.write("knots.toml", knots);
    for line in [
        "dim knots.toml -d 2",
        "dim meshes/morgan-scott -d 2 --snap 'sqrt(2)/100'",
        "loci paper/example1-generic --free x2,y2 --set 'x1=sqrt(2)/2'",
        "loci paper/example1-generic --free x2,y2 --set 'x2=-sqrt(2)/2'",
        "sweep paper/example1-generic --vary y2 --from 0 --to 1 -d 5 --set 'x1=sqrt(2)/2'",
        "sweep meshes/morgan-scott-family --vary t --from 0 --to 'sqrt(2)' -d 2",
    ] {
        folder.refuses(line, &["irrational"]);
    }
    let refusal = Case::builtin("algebraic/pentagon").unwrap().draft(&Default::default(), &()).err().unwrap();
    assert_mentions(refusal.cause(), &["irrational"]);
}

#[test]
fn a_sweep_saves_its_irrational_special_cases() {
    let folder = Folder::new();
    let family = "paper/example1-generic --set x1=17/20,y1=3/5,x2=-3/5 --vary y2 --from 0 --to 1 -d 5";
    let sweep = folder.json(&format!("sweep {family} --save ."));
    let regular =
        sweep["special"].as_array().unwrap().iter().enumerate().filter(|(_, found)| found["geometry"] == "regular");
    let mut irrational = 0;
    for (number, special) in regular {
        let file = format!("special-{number}.toml");
        assert_eq!(folder.json(&format!("dim {file} -d 5"))["results"][0]["dimension"], special["dimension"]);
        assert_eq!(folder.json(&format!("verify {file}"))["failures"], 0);
        irrational += usize::from(folder.read(&file).contains("format = 3"));
    }
    assert!(irrational > 0);
}

/// The values are those of the exact cases in the catalog, and the estimate of the torus as it is rounded.
#[test]
fn the_circles_and_the_icosahedron_of_a_file_become_exact() {
    for (name, options, dimension, root) in [
        ("annulus.xml", "-r 3 -d 3", 12, "sqrt(2)/2"),
        ("torus.xml", "-d 3", 64, "sqrt(2)/2"),
        ("icosahedron.msh", "-r 2 -d 4", 43, "(1 + sqrt(5))/2"),
    ] {
        let run = Folder::new().run(&format!("dim {:?} {options} --format json", data(&format!("rounded/{name}"))));
        let result = &serde_json::from_str::<Value>(&run.out).unwrap()["results"][0];
        assert_eq!([&result["dimension"], &result["nearby"]], [dimension; 2], "{name}");
        assert_mentions(&run.err, &["recognized square roots", root]);
    }
}

#[test]
fn snapping_recognizes_roots_that_share_a_small_field() {
    let folder = Folder::new();
    let triangle = |[x, y]: [f64; 2]| format!("OFF\n3 1 0\n0 0 0\n1 0 0\n{x} {y} 0\n3 0 1 2\n");
    let [two, three, five] = [2.0, 3.0, 5.0].map(f64::sqrt);
    for (corner, expected) in [
        ([0.5, three / 2.0], Some("sqrt(3)/2")),
        ([-7.0 * two / 30.0, (1.0 + five) / 2.0], Some("(1 + sqrt(5))/2")),
        ([0.1f64.exp(), three / 2.0], None),
        ([0.5, three / 2.0 + 1e-8], None),
        ([two + 1.0, three + five], None),
    ] {
        let run = folder.write("one.off", triangle(corner)).run("convert one.off");
        assert_eq!([&run.out, &run.err].map(|text| text.contains("sqrt")), [expected.is_some(); 2], "{corner:?}");
        assert_mentions(&run.out, expected.as_slice());
        assert!(!folder.ok("convert one.off --snap 0").contains("sqrt"));
    }
}

#[test]
fn a_file_with_rounded_roots_can_still_be_edited() {
    let case = || Case::read(data("rounded/annulus.xml")).unwrap();
    let weights_are_rational = |mesh: &Mesh| {
        mesh.nets()
            .iter()
            .filter_map(Net::weight)
            .flat_map(|weights| weights.rows().flatten())
            .all(Rational::is_rational)
    };
    assert!(!weights_are_rational(&case().mesh().unwrap()));
    assert!(weights_are_rational(case().draft(&Default::default(), &()).unwrap().model().mesh()));
}

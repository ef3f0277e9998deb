//! The estimate on rounded input, and the guard that keeps snapping from lowering a dimension.

use isoglue::{Case, Rational, Splines};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

const WARNING: &str = "rounding may decide the dimension";

/// The proved and the estimated dimensions of a `dim`, and what it told.
struct Counted {
    proved: Vec<u64>,
    nearby: Vec<Option<u64>>,
    told: String,
}

#[track_caller]
fn dim(folder: &Folder, arguments: &str) -> Counted {
    let run = folder.run(&format!("dim {arguments} --format json"));
    assert_eq!(run.status, 0, "{arguments}\n{}", run.err);
    let results = run.out.parse::<Value>().unwrap()["results"].as_array().unwrap().clone();
    assert!(results.iter().all(|result| result.get("nearby").is_some()));
    Counted {
        proved: results.iter().map(|result| result["dimension"].as_u64().unwrap()).collect(),
        nearby: results.iter().map(|result| result["nearby"].as_u64()).collect(),
        told: run.err,
    }
}

fn rounded(name: &str) -> String {
    format!("{:?}", data(&format!("rounded/{name}")))
}

/// The values are those of the exact geometry: Morgan and Scott's 7, Macaulay2's for the icosahedron, and the counts
/// of the definition with square roots for the others.
#[test]
fn rounded_files_get_the_dimension_that_was_meant_and_one_warning() {
    for (name, options, meant, place) in [
        ("morgan-scott-turned.msh", "-d 2", &[7][..], "across the mesh"),
        ("icosahedron.msh", "-r 2 -d 4 --snap 0", &[43], "around the vertex (0, 0, 0)"),
        ("annulus.xml", "-r 3 -d 3 --snap 0", &[12], "across the mesh"),
        ("annulus-turned.xml", "-r 2 -d 2..5", &[9, 16, 40, 72], "The difference lies"),
        ("six-digits.off", "-d 2", &[8], "around the vertex (100.089, 100.218)"),
        ("edge-star-turned.msh", "-d 2", &[12], "around the edge"),
    ] {
        let found = dim(&Folder::new(), &format!("{} {options}", rounded(name)));
        assert_eq!(found.nearby, meant.iter().copied().map(Some).collect::<Vec<_>>(), "{name}");
        assert_eq!(found.told.matches("warning:").count(), 1, "{}", found.told);
        let numbers = format!("{} is proved and {} estimated", found.proved[0], meant[0]);
        assert_mentions(&found.told, &[WARNING, &numbers, "a gap of", place, "give its exact numbers"]);
    }
}

#[test]
fn exact_input_has_no_estimate_unless_it_is_asked_for() {
    let (folder, example) = (Folder::new(), "paper/example1-generic -d 6 --set x2=11/180");
    let nearby = |options: &str| dim(&folder, &format!("{example},{options}")).nearby[0];
    assert_eq!([nearby("y2=809/1800"), nearby("y2=809/1800 --nearby")], [None, Some(63)]);
    // Eleven digits, and twelve.
    assert_eq!([nearby("y2=0.44944444444"), nearby("y2=0.449444444444")], [None, Some(63)]);
    assert_eq!([nearby("y2=0.44944444444 --nearby"), nearby("y2=0.449444444444 --no-nearby")], [Some(63), None]);
    assert_eq!(dim(&folder, &format!("{} -d 2 --no-nearby", rounded("morgan-scott-turned.msh"))).told, "");
}

#[test]
fn a_position_that_is_neither_rounding_nor_far_from_it_is_undecided() {
    let at = |y2: &str| dim(&Folder::new(), &format!("paper/example1-generic -d 6 --set x2=11/180,y2={y2}"));
    let (near, far) = (at("0.4494444444344441"), at("0.4494444344444441"));
    assert_eq!((near.proved[0], near.nearby[0]), (61, None));
    assert_mentions(&near.told, &["undecided", "61 is proved", "interface of elements 0 and 1"]);
    assert_eq!((far.nearby[0], far.told.as_str()), (Some(61), ""));
}

#[test]
fn every_command_that_counts_warns() {
    let (folder, file) = (Folder::new(), rounded("morgan-scott-turned.msh"));
    for command in [
        "hilbert",
        "basis -d 2",
        "basis -d 2 --basis mds",
        "classify -d 2",
        "verify",
        "verify -d 2.. --formula schumaker",
        "project -d 2 --exact x",
        "plot -d 2 --gallery",
    ] {
        let run = folder.run(&format!("{command} {file}"));
        assert_eq!(run.err.matches("6 is proved and 7 estimated at r = 1, d = 2").count(), 1, "{command}: {}", run.err);
    }
    for command in ["basis -d 2", "verify -d 2"] {
        let run = folder.run(&format!("{command} {}", rounded("edge-star-turned.msh")));
        assert_mentions(&run.err, &["11 is proved and 12 estimated"]);
    }
}

#[test]
fn a_surface_that_is_smooth_to_its_rounding_gets_the_estimate_in_its_refusal() {
    let folder = Folder::new();
    for command in ["dim -d 3", "basis -d 3", "hilbert", "verify -d 3"] {
        let run = folder.run(&format!("{command} {} --snap 0", rounded("torus.xml")));
        assert_eq!(run.status, 2);
        assert_mentions(&run.err, &["not G^1", "an estimate of its dimension", "64 at r = 1, d = 3"]);
    }
    // A crease of 1e-7 is no rounding of a double.
    let creased = case_of(&[
        "(0, 0, 0) (0, 1, 0); (1, 0, 0) (1, 1, 0)",
        "(0, 0, 0) (0, 1, 0); (-1, 0, 1.234567890123456e-7) (-1, 1, 0)",
    ]);
    let run = folder.write("creased.toml", creased).run("dim creased.toml -d 3");
    assert!(run.status == 2 && !run.err.contains("estimate"), "{}", run.err);
}

#[test]
fn a_reading_that_snapping_would_lower_is_kept() {
    let folder = Folder::new();
    for (name, literal) in [("cone-sheared.msh", 11), ("edge-star-exact.msh", 12)] {
        let found = dim(&folder, &format!("{} -d 2", rounded(name)));
        assert_eq!(found.proved, [literal]);
        assert_mentions(&found.told, &["snapping would lower the dimension"]);
        assert_eq!(dim(&folder, &format!("{} -d 2 --by-definition", rounded(name))).proved, [literal]);
        folder.ok(&format!("basis {} -d 2 -o table.json", rounded(name)));
        folder.ok("check table.json");
        assert_eq!(folder.read("table.json").parse::<Value>().unwrap()["dimension"], literal);
    }
}

/// Morgan and Scott's mesh under an exact shear, of which snapping takes some numbers for thirds and not others.
#[test]
fn the_guard_holds_for_bases_series_cuts_and_converted_cases() {
    let folder = Folder::new();
    let mut case = folder.json("convert meshes/morgan-scott");
    map_points(&mut case, &|point| {
        let [x, y] = [0, 1].map(|c| q(point[c].as_str().unwrap()));
        json!([&x * q("1.3333333333333333") + &y * q("0.30052932"), y].map(|x| x.to_string()))
    });
    folder.write("sheared.json", case.to_string());
    assert_mentions(&dim(&folder, "sheared.json -d 2 --snap 1e-9").told, &["from 7 to 6"]);
    assert_eq!(folder.json("basis sheared.json -d 2 --snap 1e-9")["dimension"], 7);
    assert_eq!(folder.json("hilbert sheared.json --snap 1e-9")["results"][0]["below"], json!([1, 3, 7]));
    folder.ok("convert sheared.json --snap 1e-9 -o converted.toml");
    assert_eq!(dim(&folder, "converted.toml -d 2").proved, [7]);
    let [snapped, literal] = ["1e-9", "0"].map(|tolerance| {
        let mut case = Case::read(folder.path("sheared.json")).unwrap();
        case.set_snap(q(tolerance)).unwrap();
        Splines::new(&case.mesh().unwrap().refined(1).unwrap(), 2).dimension().unwrap()
    });
    assert!(snapped >= literal);
}

/// Replaces every point of a case, those of its rules too.
fn map_points(case: &mut Value, image: &dyn Fn(&Value) -> Value) {
    match case {
        Value::Array(items) if items.first().is_some_and(Value::is_string) => *case = image(case),
        Value::Array(items) => items.iter_mut().for_each(|item| map_points(item, image)),
        Value::Object(entries) => {
            let has_points = |key: &str| ["element", "points", "vertices", "smooth", "vanish", "edges"].contains(&key);
            entries.iter_mut().filter(|(key, _)| has_points(key)).for_each(|(_, value)| map_points(value, image));
        }
        _ => {}
    }
}

/// A built-in case after a rotation, a scaling and a shift, with so many digits.
fn turned_case(folder: &Folder, name: &str, angles: [f64; 2], digits: usize) -> String {
    let mut case = folder.json(&format!("convert {name}"));
    case.as_object_mut().unwrap().retain(|key, _| key != "functional");
    map_points(&mut case, &|point| {
        let exact = point.as_array().unwrap().iter().map(|x| x.as_str().unwrap().parse::<Rational>().unwrap());
        let mut at: Vec<f64> = exact.map(|x| x.to_f64()).collect();
        for (first, (sine, cosine)) in angles.map(f64::sin_cos).into_iter().enumerate().take(at.len() - 1) {
            let [x, y] = [at[first], at[first + 1]];
            (at[first], at[first + 1]) = (cosine * x - sine * y, sine * x + cosine * y);
        }
        at.iter().map(|x| format!("{:.*e}", digits - 1, x * std::f64::consts::SQRT_2 + angles[0].cos())).collect()
    });
    case.to_string()
}

/// Of every kind: pairs in each branch, meshes, surfaces, weights, patches, rules, polygons, splits and volumes.
const KINDS: [(&str, &str); 20] = [
    ("paper/example1-generic", "-d 2,5 -r 1..3"),
    ("paper/example2-generic", "-d 2,5 -r 1..3"),
    ("paper/example3-generic", "-d 2,5 -r 1..3"),
    ("higher/degree3-tq", "-d 3,6 -r 1,2"),
    ("higher/smoother-degree2-qq", "-d 3,6 -r 1..3"),
    ("meshes/morgan-scott", "-d 2..4 -r 1,2"),
    ("meshes/crossed-grid", "-d 2,4 --vertex-smoothness 2"),
    ("meshes/tensor-grid", "-d 3,5 -r 1,2 --vanish 1"),
    ("published/tohaneanu", "-d 4,5 -r 2"),
    ("published/clough-tocher", "-d 2,3 --split powell-sabin-12"),
    ("published/mvv-round-corner", "-d 4"),
    ("rational/annulus", "-d 3 -r 1,2"),
    ("rational/projective-qq-c-9-eq28-dw-2-gcd1", "-d 3,5"),
    ("patches/bilinear-pair", "-d 4 --knots 2 --regularity 2"),
    ("spaces/morgan-scott-super", "-d 3..5"),
    ("spaces/polygon-grid", "-d 3,4"),
    ("spaces/t-mesh", "-d 3,4 --snap 1e-9"),
    ("volumes/octahedron-regular", "-d 2,3 -r 1,2"),
    ("volumes/worsey-farin", "-d 3 --vertex-smoothness 2"),
    ("volumes/trilinear-pair", "-d 3"),
];

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn a_turned_and_rounded_case_gives_its_dimension_or_warns_with_it(angles in [0.1..6.0, 0.1..6.0], stratum: prop::sample::Index) {
        let strata: Vec<String> = Case::builtin_names().into_iter().filter(|name| name.starts_with("strata/")).collect();
        let folder = Folder::new();
        for (name, options) in KINDS.into_iter().chain([(stratum.get(&strata).as_str(), "-d 2..6")]) {
            let exact = dim(&folder, &format!("{name} {options}")).proved;
            folder.write("turned.json", turned_case(&folder, name, angles, 16));
            let run = folder.run(&format!("dim turned.json {options}"));
            if run.err.contains("the surface is not G^") {
                assert_mentions(&run.err, &[&format!("an estimate of its dimension is {} at", exact[0])]);
                continue;
            }
            let found = dim(&folder, &format!("turned.json {options}"));
            prop_assert_eq!(&found.nearby, &exact.iter().copied().map(Some).collect::<Vec<_>>(), "{}: {}", name, found.told);
            prop_assert_eq!(found.told.contains(WARNING), found.proved != exact, "{}: {}", name, found.told);
        }
    }

    #[test]
    fn generic_rounded_meshes_raise_no_alarm(angle in 0.1..6.0f64, seed in 0u64..1_000) {
        let folder = Folder::new();
        for (cells, is_curved) in [(Cells::Triangles, false), (Cells::Mixed, false), (Cells::Mixed, true)] {
            for digits in [6, 16] {
                let mut random = Random::new(seed);
                let mut case: Value = isoglue::Output::render(&isoglue::Model::from(grid(2, cells, is_curved, seed)), isoglue::Format::Json).unwrap().parse().unwrap();
                // Whole coordinates are special by chance, so they are bent first.
                let bend = random.within(100) as f64 / 1e5 + 2e-3;
                map_points(&mut case, &|point| {
                    let [x, y] = [0, 1].map(|c| q(point[c].as_str().unwrap()).to_f64());
                    json!([x + 3.0 * (angle + y / 17.0).sin(), y + bend * x * x].map(|x| format!("{:.*e}", digits - 1, x)))
                });
                let found = dim(folder.write("generic.json", case.to_string()), "generic.json -d 2,3,5 -r 1,2 --nearby");
                prop_assert_eq!(found.told, "");
                prop_assert_eq!(found.nearby, found.proved.into_iter().map(Some).collect::<Vec<_>>());
            }
        }
    }
}

/// Straight interfaces of slightly curved elements have true conditions down to 1e-20.
#[test]
fn a_mesher_s_curved_mesh_raises_no_alarm() {
    let found = dim(&Folder::new(), &format!("{:?} -d 5 -r 1,2", data("disk_tri_o2.msh")));
    assert!(!found.told.contains("warning"), "{}", found.told);
    assert_eq!(found.nearby, found.proved.into_iter().map(Some).collect::<Vec<_>>());
}

#[test]
fn floats_of_single_precision_are_known_by_their_bits() {
    let (sine, cosine) = 0.7f64.sin_cos();
    let vertex = |[x, y]: [f64; 2]| {
        let [x, y] = [cosine * x - sine * y, sine * x + cosine * y].map(|c| f64::from(c as f32));
        format!("{x:?} {y:?} 0\n")
    };
    // The symmetric split of Morgan and Scott, which has one quadratic more than the six polynomials.
    let vertices = [[0., 0.], [12., 0.], [0., 12.], [5., 5.], [2., 5.], [5., 2.]].map(vertex).concat();
    let file = format!("OFF\n6 7 0\n{vertices}3 3 4 5\n3 0 5 4\n3 1 3 5\n3 2 4 3\n3 0 1 5\n3 1 2 3\n3 2 0 4\n");
    let counted = dim(Folder::new().write("single.off", file), "single.off -d 2");
    assert_eq!((counted.proved, counted.nearby), (vec![6], vec![Some(7)]));
}

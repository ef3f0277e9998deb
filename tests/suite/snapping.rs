//! Snapping restores what rounding destroyed, and destroys nothing.

use isoglue::{Branch, Case, Mesh, Rational, Splines, classify};
use proptest::prelude::*;
use serde_json::json;

use crate::support::*;

fn dimension(mesh: &Mesh, degree: usize, smoothness: usize) -> usize {
    Splines::new(mesh, degree).smoothness(smoothness).dimension().unwrap()
}

fn read(name: &str) -> Mesh {
    Case::read(data(name)).unwrap().mesh().unwrap()
}

fn snapped(case: &str, tolerance: &str) -> Result<Mesh, isoglue::Error> {
    let mut case = Case::parse("case", case)?;
    case.set_snap(q(tolerance)).and_then(|()| case.mesh())
}

#[test]
fn rounded_files_have_the_dimension_that_was_meant_and_no_warning() {
    // Tensor-product counts, or those of Morgan and Scott (1975) on straight triangles.
    for (name, expected) in [
        ("snap_c1_patch.xml", 60),
        ("snap_breaks_patch.xml", 60),
        ("snap_breaks_surface.xml", 60),
        ("snap_exact_cross.msh", 44),
        ("offset_order1.msh", 331),
        ("offset_order2.msh", 331),
        ("grid_2x2_rotated.msh", 100),
        ("grid_4x4_millimetre.msh", 324),
        ("flat_z_rounded.msh", 31),
    ] {
        let run = Folder::new().run(&format!("dim {:?} -d 5 --format csv", data(&format!("rounded/{name}"))));
        assert_eq!(run.out, format!("degree,dimension\n5,{expected}\n"), "{name}");
        assert!(run.err.lines().count() <= 1 && !run.err.contains("warning"), "{}", run.err);
    }
    let [ascii, binary] = ["ascii", "binary"].map(|form| dimension(&read(&format!("rounded/ell_{form}.msh")), 5, 1));
    assert_eq!(ascii, binary);
}

#[test]
fn refined_and_graded_patches_keep_their_tensor_product_counts() {
    let counts = [
        ("annulus_one_knot.xml", 3, 2, 5 * 4),
        ("annulus_4x4.txt", 3, 1, 10 * 10),
        ("rings_scaled_weights.xml", 3, 1, 6 * 4),
        ("rings_one_with_a_knot.xml", 3, 1, 6 * 6),
        ("graded.txt", 3, 1, 14 * 4),
        ("graded.xml", 3, 1, 28 * 4),
        ("turned_rectangles.xml", 4, 1, 14 * 8),
    ];
    for (name, degree, smoothness, count) in counts {
        assert_eq!(dimension(&read(&format!("rounded/{name}")), degree, smoothness), count, "{name}");
    }
}

#[test]
fn a_knot_line_that_is_nearly_smoother_gets_a_warning() {
    let (folder, job) = (Folder::new(), format!("dim '{}' -d 3", data("rounded/six_digits.xml").display()));
    assert_mentions(&folder.run(&job).err, &["24 estimated", "try --snap 1e-"]);
    assert_eq!(folder.json(&format!("{job} --snap 1e-4"))["results"][0]["dimension"], 6 * 4);
}

#[test]
fn a_mesh_in_another_coordinate_plane_is_planar() {
    let run = Folder::new().run(&format!("project {:?} -d 2 --exact x*y", data("rounded/square_in_xz.msh")));
    assert_eq!(run.status, 0);
    assert_mentions(&run.err, &["note", "x and z are read as the plane"]);
}

#[test]
fn snapping_makes_straight_edges_straight_and_says_so() {
    for name in ["disk_tri_o2.msh", "plate_hole_mixed_o2_q8.msh", "plate_hole_mixed_o2_q9.msh"] {
        let parabolas = |mesh: &Mesh| {
            let interfaces = classify::<Rational>(mesh).unwrap();
            interfaces.iter().filter(|interface| interface.branch() >= Some(Branch::Proposition5Part1)).count()
        };
        let (mut case, mut notices) = (Case::read(data(name)).unwrap(), String::new());
        assert_eq!(parabolas(&case.mesh_with_notices(|notice| notices += notice).unwrap()), 0, "{name}");
        assert_mentions(&notices, &["snapping moved", "by at most"]);
        case.set_snap(q("0")).unwrap();
        assert!(parabolas(&case.mesh().unwrap()) > 40, "{name}");
    }
}

#[test]
fn a_slanted_boundary_is_put_on_its_lines() {
    let mesh = read("rotated_square.msh");
    let points: std::collections::BTreeSet<Vec<Rational>> = mesh.nets().iter().flat_map(rows_of).flatten().collect();
    let on_first_side = |point: &&Vec<Rational>| (point[1].to_f64() - point[0].to_f64() * 0.3f64.tan()).abs() < 1e-6;
    let side: Vec<&Vec<Rational>> = points.iter().filter(on_first_side).collect();
    assert!(side.len() > 5 && side.iter().all(|point| &point[0] * &side[1][1] == &point[1] * &side[1][0]));
}

#[test]
fn a_case_is_snapped_only_on_request() {
    let folder = Folder::new();
    folder.write("near.toml", builtin_text("paper/example3-generic").replace("(0, 1/2)", "(1e-12, 1/2)"));
    assert_mentions(&folder.ok("classify near.toml"), &["Case (c)"]);
    assert_mentions(&folder.ok("classify near.toml --snap 1e-9"), &["Case (a)"]);
    let gap = builtin_text("paper/example1-generic").replacen("(0, 1) ", "(1e-13, 1) ", 1);
    folder
        .write("gap.toml", gap.replacen("(0, 1)\n", "(1e-13, 1)\n", 1).replacen("(1/4, 1/2)", "(1/4 + 1e-13, 1/2)", 1));
    folder.refuses("dim gap.toml -d 6", &["--snap"]);
    assert_eq!(folder.json("dim gap.toml -d 6 --snap 1e-9")["results"][0]["dimension"], 61);
}

#[test]
fn a_nearly_special_interface_gets_one_warning() {
    // At x2 = 11/180 and y2 = 809/1800, Example 1 has two more functions.
    let warning = |y2: &str| Folder::new().run(&format!("dim paper/example1-generic -d 6 --set x2=11/180,y2={y2}")).err;
    assert_mentions(&warning("0.449444444444"), &["interface of elements 0 and 1", "63 estimated", "--snap"]);
    assert_eq!(
        (warning("0.449444444444").lines().count(), warning("809/1800"), warning("0.4494")),
        (1, String::new(), String::new())
    );
}

#[test]
fn a_file_with_few_digits_gets_a_warning_with_the_tolerance_that_helps() {
    let (folder, case) =
        (Folder::new(), lattice(3, false, [1.0, 1.0], |[x, y]| turn([x, y], 0.4).map(|x| (x * 1e5).round() / 1e5)));
    assert_mentions(
        &folder.write("grid.json", case).run("dim grid.json -d 3 --nearby").err,
        &["64 estimated", "try --snap 1e-"],
    );
    assert_eq!(folder.json("dim grid.json -d 3 --snap 1e-4")["results"][0]["dimension"], 64);
}

fn turn([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()]
}

/// The image of an n x n grid whose steps grow by these factors, in doubles.
fn lattice(n: usize, is_cut: bool, growth: [f64; 2], image: impl Fn([f64; 2]) -> [f64; 2]) -> String {
    let along = |k: usize, factor: f64| (0..k).map(|step| factor.powi(step as i32)).sum::<f64>();
    let vertices: Vec<_> = (0..=n)
        .flat_map(|i| (0..=n).map(move |j| [i, j]))
        .map(|at| image([0, 1].map(|c| along(at[c], growth[c]))))
        .collect();
    let faces = (0..n).flat_map(|i| (0..n).map(move |j| i * (n + 1) + j)).flat_map(|k| {
        match [k, k + n + 1, k + n + 2, k + 1] {
            [a, b, c, d] if is_cut => vec![vec![a, b, c], vec![a, c, d]],
            square => vec![square.to_vec()],
        }
    });
    json!({ "vertices": vertices, "faces": faces.collect::<Vec<_>>() }).to_string()
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_turned_scaled_and_moved_grid_keeps_its_dimensions(
        angle in 0.0..6.0, size in -6i32..6, offset in 0i32..7, kind in 0usize..4, growth in [1.05..1.4, 0.7..0.95],
    ) {
        let (is_cut, growth) = (kind == 0, [[1.0; 2], [1.0; 2], [1.0, growth[1]], growth][kind]);
        let image = |point| turn(point, angle).map(|x| (x + 10f64.powi(offset) / 3.1) * 10f64.powi(size));
        let (mesh, exact) = (snapped(&lattice(4, is_cut, growth, image), "1e-9").unwrap(), parse(lattice(4, is_cut, [1.0; 2], |point| point)).unwrap());
        for (degree, smoothness) in [(2, 1), (4, 1), (4, 2)] {
            prop_assert_eq!(dimension(&mesh, degree, smoothness), dimension(&exact, degree, smoothness));
        }
    }

    #[test]
    fn lines_that_cross_anywhere_make_singular_vertices(angle in 0.0..6.0, tilt in [0.02..0.1, 0.02..0.1], growth in [1.05..1.3, 0.8..0.95]) {
        // A projective map keeps the lines and no ratio on them.
        let image = |[x, y]: [f64; 2]| turn([x, y].map(|t| t / (1.0 + tilt[0] * x + tilt[1] * y)), angle);
        let summary = Folder::new().write("grid.json", lattice(4, false, growth, image)).ok("classify grid.json --snap 1e-9");
        prop_assert!(summary.contains("9 interior, 9 of them singular"), "{}", summary);
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    /// Affine maps keep the dimension. These have long entries, some of them a rounding error away from a fraction, so
    /// that snapping is tempted to move some points of an exact configuration and not others.
    #[test]
    fn snapping_never_gives_a_lower_dimension_than_the_literal_reading(which: prop::sample::Index, entries in prop::collection::vec(0usize..8, 6)) {
        const NUMBERS: [&str; 8] =
            ["0", "0.3333333333333333", "0.1428571428571428", "0.2071067811865476", "0.25", "1e-13", "0.30052932", "-0.2000000000000001"];
        let is_chosen = |name: &String| ["strata/", "meshes/", "published/t", "rational/"].iter().any(|folder| name.starts_with(folder));
        let mut names: Vec<String> = Case::builtin_names().into_iter().filter(is_chosen).collect();
        names.extend(vec!["meshes/morgan-scott".into(); 30]);
        let mut case = Folder::new().json(&format!("convert {}", which.get(&names)));
        let m: Vec<Rational> = entries.iter().map(|&k| q(NUMBERS[k])).collect();
        let rows = case["element"].as_array_mut().unwrap().iter_mut().flat_map(|element| element["points"].as_array_mut().unwrap());
        for point in rows.flat_map(|row| row.as_array_mut().unwrap()) {
            let [x, y] = [0, 1].map(|c| q(point[c].as_str().unwrap()));
            *point = json!([&x + &m[0] * &x + &m[1] * &y + &m[2], &y + &m[3] * &x + &m[4] * &y + &m[5]].map(|x| x.to_string()));
        }
        let [literal, moved] = ["0", "1e-9"].map(|tolerance| snapped(&case.to_string(), tolerance).unwrap());
        for (degree, smoothness) in [(2, 1), (4, 1), (4, 2)] {
            prop_assert!(dimension(&moved, degree, smoothness) >= dimension(&literal, degree, smoothness), "{} at d = {}, r = {}", which.get(&names), degree, smoothness);
        }
    }
}

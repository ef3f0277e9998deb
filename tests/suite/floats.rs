//! Evaluation, pictures, and the papers' experiments.

use isoglue::{BasisKind, Case, Function, Rational, Space, Spline, Splines};
use serde_json::Value;

use crate::support::*;

const FUNCTION_39: &str = "'4*cos(2*x/3)*sin(2*y/3)'";

fn last_level(command: &str) -> Value {
    Folder::new().json(command)["levels"].as_array_mut().unwrap().pop().unwrap()
}

/// Bounds each rate of the last step from both sides.
#[track_caller]
fn assert_rates(command: &str, expected: &[(&str, usize)], [below, above]: [f64; 2]) {
    let rates = &last_level(command)["rates"];
    for &(norm, order) in expected {
        let rate = rates[norm].as_f64().unwrap();
        assert!(
            (order as f64 - below..=order as f64 + above).contains(&rate),
            "{command}: the {norm} rate is {rate}, not {order}"
        );
    }
}

#[test]
fn argyris_rates() {
    for p in 5..=7 {
        assert_rates(
            &format!("interpolate domains/mixed --space argyris -d {p} --exact {FUNCTION_39} --levels 1..2"),
            &[("linf", p + 1), ("l2", p + 1)],
            [0.25, 0.25],
        );
    }
    assert_rates(
        &format!("biharmonic domains/mixed --space argyris --exact {FUNCTION_39} --levels 3..4"),
        &[("l2", 6), ("h1", 5), ("h2", 4)],
        [0.15, 0.35],
    );
    assert_rates(
        &format!("project domains/mixed --space argyris --exact {FUNCTION_39} --levels 3..4"),
        &[("l2", 6)],
        [0.25, 0.25],
    );
    assert_rates(
        &format!("interpolate domains/triangles --space bell --exact {FUNCTION_39} --levels 2..3"),
        &[("l2", 5)],
        [0.25, 0.25],
    );
}

#[test]
fn brenner_sung_rates() {
    for p in 3..=5 {
        let orders = [("l2", p + 1), ("h1", p), ("h2", p - 1)];
        assert_rates(
            &format!("biharmonic domains/quads --space brenner-sung -d {p} --exact {FUNCTION_39} --levels 2..3"),
            &orders,
            [0.3, 0.45],
        );
        let exact = "'(x^3 + 5*y^2 - 10*y^3 + y^4)^2 / 4'";
        assert_rates(
            &format!(
                "biharmonic domains/trapezoids-8 --then domains/trapezoids-16 --space brenner-sung -d {p} --exact {exact}"
            ),
            &orders,
            [0.3, 0.45],
        );
    }
}

#[test]
fn clough_tocher_rates() {
    for d in 4..=6 {
        let command = |mesh: &str| {
            format!("interpolate domains/{mesh} --space clough-tocher -d {d} --exact {FUNCTION_39} --levels 2..3")
        };
        assert_rates(&command("triangles"), &[("linf", d + 1)], [0.25, 0.25]);
        assert_rates(&command("curved-triangles"), &[("linf", d)], [0.0, 1.6]);
    }
}

#[test]
fn the_full_space_on_curved_mixed_meshes() {
    assert_rates(
        &format!("project paper/example1-generic -d 5 --exact {FUNCTION_39} --levels 2..3"),
        &[("l2", 6)],
        [0.6, 0.4],
    );
    // The space holds the quadratic polynomials from d = 4 on, where its peeled basis is badly conditioned.
    for command in ["project", "biharmonic"] {
        let level = last_level(&format!("{command} meshes/mixed-curved -d 4 --exact 'x*y - y^2 + x' --levels 1"));
        assert!(level["relative"]["h2"].as_f64().unwrap() < 1e-10, "{level}");
    }
}

/// The unit square as a grid of triangles, turned and then rounded to floats, so that its lines are not quite straight.
fn turned_grid(cells: usize) -> String {
    let ((sin, cos), side) = (0.3f64.sin_cos(), cells + 1);
    let vertex = |k: usize| {
        let [x, y] = [k / side, k % side].map(|index| index as f64 / cells as f64);
        [cos * x - sin * y, sin * x + cos * y]
    };
    let corners = (0..cells * cells).map(|k| k + k / cells);
    let faces: Vec<_> = corners.flat_map(|k| [[k, k + side, k + side + 1], [k, k + side + 1, k + 1]]).collect();
    format!("vertices = {:?}\nfaces = {faces:?}", (0..side * side).map(vertex).collect::<Vec<_>>())
}

/// The grid on these lines, with each cell cut in two.
fn triangles_between(xs: &[&str], ys: &[&str]) -> String {
    let vertices: Vec<_> = xs.iter().flat_map(|x| ys.iter().map(move |y| [x, y])).collect();
    let corners = (0..vertices.len() - ys.len()).filter(|k| (k + 1) % ys.len() > 0);
    let faces: Vec<_> =
        corners.flat_map(|k| [[k, k + ys.len(), k + ys.len() + 1], [k, k + ys.len() + 1, k + 1]]).collect();
    format!("vertices = {vertices:?}\nfaces = {faces:?}")
}

#[test]
fn rates_without_a_local_basis() {
    // The space holds the quadratic polynomials, and its pieces are quartic: the order lies between 3 and 5.
    let curved = "meshes/mixed-curved -d 4 --exact 'sin(x/100 + y/70)'";
    assert_rates(&format!("project {curved} --levels 2..3"), &[("l2", 4)], [0.5, 0.5]);
    assert_rates(&format!("biharmonic {curved} --levels 1..2"), &[("l2", 4)], [0.5, 1.3]);
    // On three directions and below d = 3r + 2, the order is d and not d + 1.
    let square = "domains/square-triangles --exact 'sin(3*x + 2*y)' -d 5 -r 2 --levels 2..3";
    assert_rates(&format!("project {square}"), &[("linf", 5), ("h2", 3)], [0.3, 0.3]);
    assert_rates(&format!("biharmonic {square}"), &[("l2", 5), ("h2", 3)], [0.5, 0.2]);
}

#[test]
fn cubics_on_rounded_meshes() {
    let (folder, cubic) = (Folder::new(), "'x^3 - 2*x*y^2 + y'");
    folder.write("grid.toml", turned_grid(4));
    let gmsh = format!("{:?}", data("rotated_square.msh"));
    // Schumaker's lower bound, 3 V_b + 2 V_i + 1, which cubics attain here.
    for (command, mesh, dimension) in
        [("project", "grid.toml", 67), ("project", &gmsh, 273), ("biharmonic", &gmsh, 273)]
    {
        let level = folder.json(&format!("{command} {mesh} -d 3 --exact {cubic}"))["levels"][0].take();
        assert!(level["relative"]["h2"].as_f64().unwrap() < 1e-11, "{level}");
        assert_eq!(level["dofs"], dimension);
    }
    folder.refuses(&format!("biharmonic grid.toml -d 3 --exact {cubic}"), &["nearly clamped", "--snap"]);
}

#[test]
fn boundary_data_are_fitted_to_rounding() {
    let folder = Folder::new();
    folder.write("graded.toml", triangles_between(&["0", "1e-3", "1/2", "1"], &["0", "1e-3", "1/2", "1"]));
    for (mesh, polynomial) in [("graded.toml", "1 + x*y + x^2 - 2*y^2"), ("spaces/polygon-grid", "1 + x - 2*y")] {
        let level = folder.json(&format!("biharmonic {mesh} -d 5 --exact '{polynomial}'"))["levels"][0].take();
        assert!(level["relative"]["linf"].as_f64().unwrap() < 1e-9, "{mesh}: {level}");
    }
}

#[test]
fn a_tiny_load_gives_a_tiny_deflection() {
    let deflection = |load: &str| {
        let command = format!("biharmonic domains/square-triangles -d 5 --refine 1 --load {load} --at 0.5,0.5");
        Folder::new().json(&command)["values"][0]["value"].as_f64().unwrap()
    };
    assert!((deflection("1e-200") / deflection("1") / 1e-200 - 1.0).abs() < 1e-12);
    Folder::new().refuses("project domains/square-quad -d 2 --exact '1e-170*x^3'", &["range of floats"]);
}

#[test]
fn a_kink_of_rounding_in_the_boundary_is_refused_with_a_basis_too() {
    let vertices = "[[0, 0], [0, 0.5], [0, 1], [0.5, -1e-17], [0.5, 0.5], [0.5, 1], [1, 0], [1, 0.5], [1, 1]]";
    let folder = Folder::new();
    folder.write(
        "kink.toml",
        format!("vertices = {vertices}\nfaces = [[0, 3, 4, 1], [1, 4, 5, 2], [3, 6, 7, 4], [4, 7, 8, 5]]"),
    );
    folder.refuses("biharmonic kink.toml -d 5 --exact '1 + x*y'", &["nearly clamped", "--snap"]);
    let snapped = folder.json("biharmonic kink.toml -d 5 --exact '1 + x*y' --snap 1e-9");
    assert!(snapped["levels"][0]["linf"].as_f64().unwrap() < 1e-12);
}

#[test]
fn a_plate_with_a_sliver_gets_a_warning_or_is_refused() {
    let folder = Folder::new();
    let plate = |width: &str| {
        folder
            .write("strip.toml", triangles_between(&["0", "1/2", &format!("1/2 + {width}"), "1"], &["0", "1/2", "1"]));
        "biharmonic strip.toml -d 4 --load 1 --at 0.375,0.5"
    };
    assert!(!folder.run(plate("1e-4")).err.contains("so thin"));
    assert_mentions(&folder.run(plate("1e-6")).err, &["warning", "so thin"]);
    folder.refuses(plate("1e-9"), &["so thin", "widen"]);
}

#[test]
fn one_element_is_integrated_well() {
    // By the Legendre expansion of x^6 on [0, 1], whose coefficients are (2k + 1) 6!^2 / ((6 - k)! (7 + k)!).
    let squared_error: f64 = 1.0 / 13.0 - [1.0 / 49.0, 27.0 / 784.0, 125.0 / 7056.0].iter().sum::<f64>();
    let result = Folder::new().json("project domains/square-quad -d 2 --exact 'x^6' --at 0,0.5");
    assert!((result["levels"][0]["l2"].as_f64().unwrap() - squared_error.sqrt()).abs() < 1e-13);
    assert!((result["values"][0]["value"].as_f64().unwrap() - 5.0 / 42.0).abs() < 1e-13);
}

#[test]
fn a_basis_that_is_dependent_in_floats_is_left_aside() {
    let basis = Splines::new(&parse(turned_grid(4)).unwrap(), 3).basis().unwrap();
    let cubic = Function::parse("x^3 - 2*x*y^2 + y").unwrap();
    assert!(Spline::project(&basis, &cubic).unwrap().errors(&cubic).unwrap().0.h2 < 1e-11);
}

#[test]
fn clamped_plates() {
    let deflection = |arguments: &str| {
        Folder::new().json(&format!("biharmonic {arguments} --load 1"))["values"][0]["value"].as_f64().unwrap()
    };
    let (sin, cos) = 0.3f64.sin_cos();
    let rotated = format!("{:?} --at {},{}", data("rotated_square.msh"), (cos - sin) / 2.0, (cos + sin) / 2.0);
    for mesh in ["domains/square-triangles --refine 4 --at 0.5,0.5", &rotated] {
        assert!((deflection(&format!("{mesh} --space argyris")) - 0.001_265_32).abs() < 5e-9, "{mesh}");
    }
    assert!(
        (deflection(&format!("{:?} --space clough-tocher --at 0,0", data("disk_tri_o2.msh"))) * 64.0 - 1.0).abs()
            < 0.005
    );
}

#[test]
fn the_error_does_not_stall_even_far_from_the_origin() {
    let exact = Function::parse("(sin(pi*x) * sin(pi*y))^2").unwrap();
    for (offset, level) in [(0, 5), (0, 6), (1000, 5), (1000, 6)] {
        let square = format!(
            "vertices = [[{offset}, {offset}], [{0}, {offset}], [{0}, {0}], [{offset}, {0}]]\nfaces = [[0, 1, 2], [0, 2, 3]]",
            offset + 1
        );
        let basis =
            Splines::new(&parse(square).unwrap().refined(level).unwrap(), 5).space(Space::Argyris).basis().unwrap();
        assert!(Spline::biharmonic(&basis, &exact).unwrap().errors(&exact).unwrap().0.l2 < 1e-9);
    }
}

#[test]
fn derivatives_of_typed_functions() {
    let (x, y) = (0.7f64, 1.3f64);
    let jet = Function::parse("-x^2 + exp(x*y)/y + log(x)*sqrt(y) + y^x").unwrap().jet([x, y]).unwrap();
    let e = (x * y).exp();
    let expected = [
        -x * x + e / y + x.ln() * y.sqrt() + y.powf(x),
        -2.0 * x + e + y.sqrt() / x + y.powf(x) * y.ln(),
        x * e + 0.5 / (x * y.sqrt()) + y.powf(x - 1.0) * (1.0 + x * y.ln()),
    ];
    assert!(
        [jet.value, jet.gradient[0], jet.hessian[1]]
            .iter()
            .zip(expected)
            .all(|(found, wanted)| (found - wanted).abs() < 1e-13),
        "{jet:?}"
    );
}

#[test]
fn norms_of_a_known_function() {
    let basis =
        Splines::new(&builtin("domains/trapezoids-2"), 5).space(Space::Argyris).kind(BasisKind::Nodal).basis().unwrap();
    let zero = Spline::interpolate(&basis, &Function::parse("0").unwrap()).unwrap();
    let (norms, _) = zero.errors(&Function::parse("x*y").unwrap()).unwrap();
    let expected = [1.0, 1.0 / 9.0, 1.0 / 9.0 + 2.0 / 3.0, 1.0 / 9.0 + 2.0 / 3.0 + 2.0];
    assert!(
        [norms.linf, norms.l2, norms.h1, norms.h2]
            .iter()
            .zip(expected)
            .all(|(norm, square)| (norm * norm - square).abs() < 1e-12),
        "{norms:?}"
    );
}

#[test]
fn floats_at_physical_points_agree_with_exact_values() {
    let mesh = Case::builtin("higher/degree3-tq").unwrap().mesh().unwrap();
    let basis = Splines::new(&mesh, 5).basis().unwrap();
    let function = basis
        .combination(&(0..basis.functions().len() as i64).map(|k| Rational::new(k % 5 - 2, 3)).collect::<Vec<_>>())
        .unwrap();
    for (piece, at) in [(0, ["1/3", "1/2"]), (0, ["1", "0"]), (1, ["1", "1/7"]), (1, ["1/100", "9/10"])] {
        let at = at.map(q);
        let exact = basis.evaluate(&function, piece, &at).unwrap();
        let found = Spline::new(&basis, &function)
            .at([0, 1].map(|c| mesh.nets()[piece].coordinates()[c].evaluate(&at).to_f64()))
            .unwrap();
        let pairs = [
            (found.value, &exact.value),
            (found.gradient[1], &exact.gradient[1]),
            (found.hessian[1], &exact.hessian[1]),
        ];
        assert!(pairs.iter().all(|(float, exact)| (float - exact.to_f64()).abs() < 1e-10 * (1.0 + float.abs())));
    }
}

#[test]
fn eval_and_what_it_refuses() {
    let folder = Folder::new();
    folder.ok("basis domains/square-triangles --space argyris -o table.json");
    let values =
        folder.json("eval table.json --function 4:3 --function 1 --at 0,0 --at-parameter 0,0,0")["values"].take();
    assert_eq!(values[0]["hessian"][0][1].as_f64().map(f64::round), Some(3.0));
    assert_eq!(values[1]["exact"].to_string(), r#"{"value":"0","gradient":["1","0"],"hessian":[["0","3"],["3","0"]]}"#);
    folder.refuses("eval table.json --function 0 --at 1.001,0.5", &["outside the mesh"]);
    folder.refuses("eval table.json --function 99 --at 0,0", &["no function `99`"]);
    folder.refuses("eval table.json --function 0 --at-parameter 0,1,1", &["outside the triangle"]);
}

#[test]
fn a_function_that_is_not_finite_is_an_error() {
    for (command, function) in [
        ("project --exact", "1/(x - 0.3137)"),
        ("interpolate --exact", "log(x)"),
        ("biharmonic --exact", "sqrt(x - 2)"),
        ("biharmonic --load", "1/((x - 0.31)^2 + (y - 0.77)^2)"),
        ("project --exact", "exp(9999*x)"),
    ] {
        Folder::new().refuses(
            &format!("{command} '{function}' domains/square-triangles --space argyris --refine 1"),
            &["not finite"],
        );
    }
    Folder::new().ok("project --exact '1/(x^2 - 2*x + 1.01)' domains/square-triangles --space argyris");
}

#[test]
fn pictures_are_well_formed() {
    let folder = Folder::new();
    let texts = |svg: &str| {
        roxmltree::Document::parse(svg)
            .unwrap()
            .descendants()
            .filter_map(|node| node.text().filter(|_| node.has_tag_name("text")))
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_mentions(&texts(&folder.ok("plot paper/example2-dashed")), &["Proposition 5 (2)"]);
    assert_eq!(texts(&folder.ok("plot paper/example1-generic -d 6 --gallery")).matches("max = ").count(), 11);
    folder.ok("project domains/square-quad -d 3 --exact 'x^2*y' --levels 1 --solution square.vtu");
    let text = folder.read("square.vtu");
    let document = roxmltree::Document::parse(&text).unwrap();
    let arrays: Vec<Vec<f64>> = document
        .descendants()
        .filter(|node| node.has_tag_name("DataArray"))
        .map(|node| node.text().unwrap().split_whitespace().map(|x| x.parse().unwrap()).collect())
        .collect();
    assert!(
        arrays[0].len() > 100
            && arrays[0]
                .iter()
                .zip(arrays[2].chunks(3))
                .all(|(value, point)| (value - point[0] * point[0] * point[1]).abs() < 1e-12)
    );
}

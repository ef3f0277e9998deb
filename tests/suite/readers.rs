//! Gmsh and G+Smo files, and snapping.

use isoglue::{Branch, Case, Mesh, Rational, Splines, classify};

use crate::support::*;

fn read(name: &str) -> Mesh {
    Case::read(data(name)).unwrap().mesh().unwrap()
}

#[test]
fn the_l_shape_is_the_same_in_every_format() {
    // The dimensions are the ranks of the definition over FLINT, on the converted mesh.
    for form in ["v22", "v22bin", "v22_twogroups", "v41", "v41bin"] {
        let mesh = read(&format!("lshape_mixed_o1_{form}.msh"));
        assert_eq!(
            (mesh.nets().len(), [3, 5].map(|degree| Splines::new(&mesh, degree).dimension().unwrap())),
            (34, [101, 483]),
            "{form}"
        );
    }
    Folder::new()
        .refuses(&format!("dim {:?} -d 3", data("lshape_v41_curves_only.msh")), &["no 2D elements", "gmsh -2"]);
}

#[test]
fn straight_cubic_elements_become_the_bilinear_ones() {
    let (cubic, linear) = (
        read("cubic_mixed.msh"),
        parse("vertices = [[0,0], [4,1], [5,5], [-1,3], [8,2]]\nfaces = [[0,1,2,3], [1,4,2]]").unwrap(),
    );
    assert_eq!((cubic.nets()[0].degree(), cubic.geometry_degree()), (3, 1));
    assert_eq!(
        classify::<Rational>(&cubic).unwrap()[0].alpha_tilde(),
        classify::<Rational>(&linear).unwrap()[0].alpha_tilde()
    );
}

#[test]
fn an_element_passes_through_its_nodes() {
    let nodes = ["0 0", "4 0", "4 4", "0 4", "2 -0.3", "4.1 2", "1.9 4", "0.2 2.1"];
    let listed: String = nodes.iter().zip(1..).map(|(node, tag)| format!("{tag} {node} 0\n")).collect();
    let mesh = parse(format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{listed}$EndNodes\n$Elements\n1\n1 16 0 1 2 3 4 5 6 7 8\n$EndElements\n")).unwrap();
    for (node, at) in nodes.iter().zip([[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [2, 1], [1, 2], [0, 1]]) {
        let point = mesh.nets()[0].coordinates().iter().map(|patch| patch.evaluate(&at.map(|k| Rational::new(k, 2))));
        assert!(point.eq(node.split(' ').map(q)), "{node}");
    }
    // A serendipity element has no term u^2 v^2.
    let fourth_difference = |c: usize| {
        (0..9).fold(q("0"), |sum, k| {
            sum + &mesh.nets()[0].coordinates()[c][(k / 3, k % 3)]
                * Rational::from([1, -2, 1][k / 3] * [1, -2, 1][k % 3])
        })
    };
    assert_eq!([0, 1].map(fourth_difference), [q("0"), q("0")]);
}

#[test]
fn snapping_makes_straight_edges_straight_and_says_so() {
    for name in ["disk_tri_o2.msh", "plate_hole_mixed_o2_q8.msh", "plate_hole_mixed_o2_q9.msh"] {
        let parabolas = |mesh: &Mesh| {
            classify::<Rational>(mesh)
                .unwrap()
                .iter()
                .filter(|interface| interface.branch() >= Some(Branch::Proposition5Part1))
                .count()
        };
        let (mut case, mut notices) = (Case::read(data(name)).unwrap(), String::new());
        assert_eq!(parabolas(&case.mesh_with_notices(|notice| notices += notice).unwrap()), 0, "{name}");
        assert_mentions(&notices, &["to make edges straight, by at most"]);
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
    let run = folder.run("classify near.toml");
    assert_mentions(&(run.out + &run.err), &["Case (c)", "1.00e-12 away from a straight edge"]);
    assert_mentions(&folder.ok("classify near.toml --snap 1e-9"), &["Case (a)"]);
    folder.write(
        "gap.toml",
        builtin_text("paper/example1-generic")
            .replacen("(0, 1) ", "(1e-13, 1) ", 1)
            .replacen("(0, 1)\n", "(1e-13, 1)\n", 1)
            .replacen("(1/4, 1/2)", "(1/4 + 1e-13, 1/2)", 1),
    );
    folder.refuses("dim gap.toml -d 6", &["--snap"]);
    assert_eq!(folder.json("dim gap.toml -d 6 --snap 1e-9")["results"][0]["dimension"], 61);
}

pub fn gismo(kind: &str, knots: [(usize, &str); 2], coefs: &str) -> String {
    let direction = |k: usize| {
        format!(
            "<Basis type=\"BSplineBasis\" index=\"{k}\"><KnotVector degree=\"{}\">{}</KnotVector></Basis>",
            knots[k].0, knots[k].1
        )
    };
    let tensor = format!("<Basis type=\"TensorBSplineBasis2\">{}{}</Basis>", direction(0), direction(1));
    let basis = if kind == "TensorNurbs2" {
        format!("<Basis type=\"TensorNurbsBasis2\">{tensor}<weights>1 1 1 0.5</weights></Basis>")
    } else {
        tensor
    };
    format!(
        " <?xml version=\"1.0\"?>\n<xml><Geometry type=\"{kind}\" id=\"1\">{basis}<coefs geoDim=\"3\">{coefs}</coefs></Geometry></xml>"
    )
}

/// x = u and y = v (1 + u^2), on knots with 1/3 inside: the control points are the blossoms.
pub fn gismo_example() -> String {
    gismo(
        "TensorBSpline2",
        [(2, "0 0 0 1/3 1 1 1"), (1, "0 0 1 1")],
        "0 0 0  1/6 0 0  2/3 0 0  1 0 0\n0 1 0  1/6 1 0  2/3 4/3 0  1 2 0",
    )
}

#[test]
fn a_b_spline_patch_splits_into_its_bezier_elements() {
    let (case, mut notices) = (Case::parse("patch.xml", gismo_example()).unwrap(), String::new());
    let mesh = case.mesh_with_notices(|notice| notices += notice).unwrap();
    assert_mentions(&notices, &["into 2 Bézier elements"]);
    let point = |element: usize| {
        mesh.nets()[element].coordinates().iter().map(|patch| patch.evaluate(&[q("1/2"), q("1/4")])).collect::<Vec<_>>()
    };
    assert_eq!([point(0), point(1)], [[q("1/6"), q("(1 + 1/36) / 4")], [q("2/3"), q("(1 + 4/9) / 4")]]);
}

#[test]
fn g_smo_files_that_are_refused() {
    let (folder, linear) = (Folder::new(), [(1, "0 0 1 1"); 2]);
    folder
        .write("a.xml", gismo("TensorNurbs2", linear, "0 0 0 1 0 0 0 1 0 1 1 0"))
        .refuses("dim a.xml -d 3", &["patch 1", "NURBS", "fit the geometry"]);
    folder
        .write("a.xml", gismo("TensorBSpline2", linear, "0 0 0 1 0 0"))
        .refuses("dim a.xml -d 3", &["call for 4 points"]);
    folder.write("a.xml", gismo("BSpline", linear, "")).refuses("dim a.xml -d 3", &["no 2D"]);
}

#[test]
fn convert_writes_the_mesh_that_was_read() {
    let folder = Folder::new();
    for format in ["toml", "json"] {
        let case = folder.ok(&format!("convert {:?} --format {format}", data("plate_hole_mixed_o2_q8.msh")));
        assert_eq!(parse(case).unwrap().nets(), read("plate_hole_mixed_o2_q8.msh").nets());
    }
}

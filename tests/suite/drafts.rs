//! Editing a mesh gives what editing its file gives, and a point that snaps lands where its locus says.

use isoglue::{
    Branch, Case, Draft, Edit, Format, KnotRegularity, Mesh, MeshOptions, Output, Rational, RationalPoints,
    SpaceChoice, Splines, classify,
};
use serde_json::Value;

use crate::support::*;

fn draft(case: Case) -> Draft {
    case.draft(&MeshOptions::default(), &()).unwrap()
}

fn builtin_draft(name: &str) -> Draft {
    draft(Case::builtin(name).unwrap())
}

fn typed(text: &str) -> Draft {
    draft(Case::parse("input", text).unwrap())
}

fn at(x: &str, y: &str) -> [Rational; 2] {
    [q(x), q(y)]
}

fn point(draft: &Draft, x: &str, y: &str) -> usize {
    draft.points().iter().position(|point| *point == at(x, y)).unwrap()
}

fn scene(draft: &Draft) -> Value {
    serde_json::from_str(&draft.scene(&SpaceChoice::default(), 4).unwrap().render(Format::Json).unwrap()).unwrap()
}

fn saved(draft: &Draft) -> String {
    draft.model().render(Format::Toml).unwrap()
}

fn dimension(mesh: &Mesh, degree: usize) -> usize {
    Splines::new(mesh, degree).dimension().unwrap()
}

#[test]
fn a_shared_point_moves_in_both_nets() {
    let (pair, text) = (builtin_draft("paper/example1-generic"), builtin_text("paper/example1-generic"));
    assert_eq!(pair.points().len(), 6 + 9 - 3);
    let moved = pair.edited(&[Edit::Move(point(&pair, "1/4", "1/2"), at("1/5", "3/5"))]).unwrap();
    assert_eq!(moved.model().mesh().nets(), parse(text.replace("(1/4, 1/2)", "(1/5, 3/5)")).unwrap().nets());
    // What the file says of its mesh is not said of another.
    assert!(saved(&pair).contains("[[expect]]") && !saved(&moved).contains("[[expect]]"));
    assert!(moved.model().title().unwrap().ends_with("(edited)"));
    assert_eq!(saved(&pair.edited(&[Edit::Move(0, at("0", "0")), Edit::Vertex(0, None)]).unwrap()), saved(&pair));
}

#[test]
fn every_kind_of_mesh_keeps_its_space_when_all_points_shift() {
    let files = ["cubic_mixed.msh", "plate_hole_mixed_o2_q8.msh", "half_ring.xml", "half_ring.txt", "mixed.obj"];
    let names = ["rational/annulus", "patches/bilinear-star", "spaces/polygon-grid", "spaces/t-mesh"];
    let names = names.into_iter().chain(["spaces/curved-mixed-orders", "spaces/morgan-scott-super"]);
    let cases = files.map(|name| Case::read(data(name))).into_iter().chain(names.map(Case::builtin));
    for case in cases.map(Result::unwrap) {
        let (mesh, draft) = (case.mesh().unwrap(), draft(case));
        assert_eq!(draft.model().mesh().nets(), mesh.nets());
        let shift = |(k, [x, y]): (usize, [Rational; 2])| Edit::Move(k, [x + q("1/3"), y * q("2")]);
        let shifted = draft.edited(&draft.points().into_iter().enumerate().map(shift).collect::<Vec<_>>()).unwrap();
        assert_eq!(dimension(&parse(saved(&shifted)).unwrap(), 3), dimension(&mesh, 3), "{}", saved(&draft));
    }
}

#[test]
fn a_patch_moves_by_its_own_points_and_stays_smooth() {
    let patch = |middle: &str| {
        format!(
            "[[patch]]\nknots = [[0, 0, 0, 1, 2, 2, 2], [0, 0, 1, 1]]\nweights = [[1, 1], [2, 1], [1, 3], [1, 1]]\n\
             points = '(0,0) (0,1); {middle} (1,1); (2,0) (2,1); (3,0) (3,1)'"
        )
    };
    let before = typed(&patch("(1,0)"));
    let after = before.edited(&[Edit::Move(point(&before, "1", "0"), at("1", "-1/2"))]).unwrap();
    let expected = parse(patch("(1,-1/2)")).unwrap();
    assert_eq!(after.model().mesh().nets(), expected.nets());
    let smooth = |mesh| Splines::new(mesh, 3).smoothness(0).regularity(KnotRegularity::Max).dimension().unwrap();
    assert_eq!(smooth(after.model().mesh()), smooth(&expected));
}

#[test]
fn rules_follow_their_edges_when_polygons_are_cut_anew() {
    let file = |corner: &str, rules: &str| {
        format!(
            "vertices = [[0, 0], [4, 0], [4, 4], [0, 4], {corner}, [8, 0], [8, 4], [4, 8]]\n\
             polygons = [[0, 1, 2, 3, 4], [1, 5, 6, 2], [3, 2, 6, 7]]\n{rules}"
        )
    };
    let before = typed(&file("[-1, 2]", "[[smooth]]\norder = 2\nedges = [[2, 6]]"));
    let number = |list: &str, key: &str, wanted: Value| {
        scene(&before)[list].as_array().unwrap().iter().position(|each| each[key] == wanted).unwrap()
    };
    let edge = |a: [&str; 2], b: [&str; 2]| {
        let is_it = |edge: &Value| [[a, b], [b, a]].iter().any(|ends| edge["ends"] == serde_json::json!(ends));
        scene(&before)["edges"].as_array().unwrap().iter().position(is_it).unwrap()
    };
    let edits = [
        Edit::Cut(edge(["4", "0"], ["4", "4"])),
        Edit::Edge(edge(["0", "4"], ["-1", "2"]), Some(0)),
        Edit::Vertex(number("vertices", "exact", serde_json::json!(["0", "4"])), Some(2)),
        // Now the corner is reflex, and no triangle can have it in its middle.
        Edit::Move(point(&before, "-1", "2"), at("3", "2")),
    ];
    let rules = "[[smooth]]\norder = 2\nedges = [[2, 6]]\nvertices = [3]\n[[smooth]]\norder = -1\nedges = [[1, 2]]\n\
                 [[vanish]]\norder = 0\nedges = [[3, 4]]";
    let (after, expected) = (before.edited(&edits).unwrap(), Case::parse("input", file("[3, 2]", rules)).unwrap());
    assert_eq!(saved(&after), expected.model(&MeshOptions::default(), &()).unwrap().render(Format::Toml).unwrap());
}

#[test]
fn a_move_never_changes_the_topology() {
    let mesh = typed(
        "vertices = [[0, 0], [2, 0], [2, 4], [0, 4], [4, 0], [4, 2], [2, 2], [4, 4]]\n\
         faces = [[0, 1, 2, 3], [1, 4, 5, 6], [6, 5, 7, 2]]",
    );
    let hanging = point(&mesh, "2", "2");
    assert!(mesh.edited(&[Edit::Move(hanging, at("2", "3"))]).is_ok());
    assert!(["3", "1"].iter().all(|x| mesh.edited(&[Edit::Move(hanging, at(x, "2"))]).is_err()));
    let opened = mesh.edited(&[Edit::Move(hanging, at("3", "2"))]).unwrap_err();
    assert_mentions(opened.remedy(), &["hanging vertex"]);
    // The two lips of a slit are two points, and an open fan must not close.
    let mut options = MeshOptions::default();
    options.slits = true;
    let (slit, joined) =
        (Case::read(data("topology/slit.msh")).unwrap(), draft(Case::read(data("topology/slit.msh")).unwrap()));
    assert_eq!(slit.draft(&options, &()).unwrap().points().len(), joined.points().len() + 1);
    let fan =
        typed("vertices = [[0, 0], [2, 0], [-1, 2], [-1, -2], [2, -1]]\nfaces = [[0, 1, 2], [0, 2, 3], [0, 3, 4]]");
    let closed = fan.edited(&[Edit::Move(point(&fan, "2", "-1"), at("2", "0"))]);
    assert_mentions(closed.unwrap_err().cause(), &["would join sides"]);
}

#[test]
fn a_fold_is_found_where_it_is() {
    let square = typed("vertices = [[0, 0], [4, 0], [4, 4], [0, 4]]\nfaces = [[0, 1, 2, 3]]");
    let edits = [Edit::Move(point(&square, "4", "4"), at("1", "1"))];
    assert_mentions(square.edited(&edits).unwrap_err().cause(), &["folds"]);
    // det J of a bilinear map is least at the reflex corner.
    let folds = square.folds(&edits);
    assert_eq!((folds.len(), folds[0].element, folds[0].at, folds[0].regions.len()), (1, 0, [1.0, 1.0], 1));
    assert!(square.folds(&[Edit::Move(0, at("-1", "0"))]).is_empty());
}

#[test]
fn the_papers_line_and_point_catch_a_point() {
    let pair = builtin_draft("paper/example1-generic");
    let (number, reach) = (point(&pair, "-1/2", "2/3"), q("1/40"));
    let loci = pair.loci(number).unwrap();
    let dropped = |x, y| {
        let to = loci.snap(&at(x, y), &reach).unwrap();
        let mesh = pair.edited(&[Edit::Move(number, to.clone())]).unwrap().model().mesh().clone();
        (classify::<Rational>(&mesh).unwrap()[0].branch(), dimension(&mesh, 6), to)
    };
    let (branch, count, [x, y]) = dropped("-0.2", "0.65");
    assert_eq!((branch, count, q("225") * x + q("300") * y), (Some(Branch::Lemma9), 61, q("154")));
    assert_eq!(dropped("0.06", "0.46"), (Some(Branch::Lemma8), 63, at("11/180", "809/1800")));
    assert_eq!(loci.snap(&at("-1/2", "1/2"), &reach), None);
}

/// Its x is that of one zero and its y that of another. An equation has the value -1.51 there, and huge coefficients.
#[test]
fn a_point_between_two_close_zeros_is_on_no_locus() {
    let tracks = builtin_draft("strata/qq-c-9-eq28-dw-1-gcd2").loci(4).unwrap().tracks([[0.0, 1.0]; 2]).unwrap();
    let is_near = |&[x, y]: &[f64; 2]| (x - 0.600_075_8).abs() < 1e-6 && (y - 0.6).abs() < 1e-9;
    assert!(!tracks.is_empty() && !tracks.iter().flat_map(|track| &track.irrational_points).any(is_near));
}

#[test]
fn snapped_points_have_the_dimension_of_their_loci_by_the_definition() {
    let (mut checked, mut curved, mut absent) = (0, 0, 0);
    let names = ["paper/example2-generic", "paper/example1-generic", "strata/tt-c-8-dw-3-gcd0"];
    for (pair, numbers) in names.map(builtin_draft).iter().zip([[1, 3], [3, 4], [0, 3]]) {
        for number in numbers {
            let (loci, centre) = (pair.loci(number).unwrap(), pair.points()[number].each_ref().map(Rational::to_f64));
            let size =
                scene(pair)["bounds"][0].as_array().unwrap().iter().map(|x| x.as_f64().unwrap().abs()).sum::<f64>();
            for track in loci.tracks(centre.map(|x| [x - size / 2.0, x + size / 2.0])).unwrap() {
                absent += usize::from(track.rational_points == Some(RationalPoints::Absent));
                let samples = track.lines.concat().into_iter().step_by(40);
                for near in samples.filter(|_| track.rational_points == Some(RationalPoints::Dense)) {
                    let to = loci.snap(&near.map(|x| q(&x.to_string())), &q(&(size / 200.0).to_string())).unwrap();
                    let Ok(moved) = pair.edited(&[Edit::Move(number, to.clone())]) else { continue };
                    let found = Splines::new(moved.model().mesh(), 4).dimension_by_definition().unwrap();
                    for locus in loci.holding_at(&to) {
                        let stated = loci.loci().special()[locus].dimension.clone().unwrap().evaluate(&q("4"));
                        assert_eq!(stated, Rational::from(found as i64), "{to:?}");
                        checked += 1;
                        curved += usize::from(locus == track.locus && track.holds.equations[0].contains('^'));
                    }
                }
            }
        }
    }
    assert!(checked > 10 && curved > 0 && absent > 0, "{checked} {curved} {absent}");
}

#[test]
fn refusals() {
    let refusal = |name: &str| Case::open(name).unwrap().draft(&MeshOptions::default(), &()).unwrap_err().to_string();
    assert_mentions(&refusal("volumes/alfeld"), &["volumes/alfeld", "volume"]);
    let surface = Case::parse("input", case_of(&["(0,0,0) (0,1,0); (1,0,1)"])).unwrap();
    assert_mentions(surface.draft(&MeshOptions::default(), &()).unwrap_err().cause(), &["surface"]);
    let large = format!("vertices = [[0, 0], [1, 0], [0, 1]]\nfaces = [{}]", "[0, 1, 2],".repeat(5001));
    let large = Case::parse("input", large).unwrap().draft(&MeshOptions::default(), &());
    assert_mentions(large.unwrap_err().cause(), &["above the limit of 5000"]);
    let pair = builtin_draft("paper/example1-generic");
    let boundary = scene(&pair)["edges"].as_array().unwrap().iter().position(|edge| edge["interface"].is_null());
    let edits = [
        (vec![Edit::Move(12, at("0", "0"))], "no control point 12"),
        (vec![Edit::Edge(6, None)], "no edge 6"),
        (vec![Edit::Vertex(5, None)], "no vertex 5"),
        (vec![Edit::Vertex(0, Some(33))], "above the limit"),
        (vec![Edit::Edge(0, Some(33))], "above the limit"),
        (vec![Edit::Cut(boundary.unwrap())], "on the boundary"),
        (vec![Edit::Vertex(0, None); 10_001], "the number of edits"),
    ];
    edits.iter().for_each(|(edits, cause)| assert_mentions(pair.edited(edits).unwrap_err().cause(), &[cause]));
    let without_loci = [
        (pair.edited(&[Edit::Vertex(0, Some(2))]).unwrap(), "own smoothness"),
        (builtin_draft("rational/pair-tt"), "weights"),
        (builtin_draft("higher/degree3-tt"), "above 2"),
        (builtin_draft("meshes/morgan-scott"), "not two elements"),
    ];
    without_loci.iter().for_each(|(draft, cause)| assert_mentions(draft.loci(0).err().unwrap().cause(), &[cause]));
}

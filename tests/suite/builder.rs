//! Cases that are built without text, and the operations on a model.

use isoglue::{
    Argument, Case, CaseBuilder, DimOptions, Format, Functional, KnotRegularity, MeshOptions, Model, Output, Rule,
    Split, Volume,
};

use crate::support::{assert_mentions, q};

fn model(builder: &CaseBuilder) -> Model {
    builder.build().unwrap().model(&MeshOptions::default(), &()).unwrap()
}

fn volume(builder: &CaseBuilder) -> Model<Volume> {
    builder.build().unwrap().volume_model(&MeshOptions::default(), &()).unwrap()
}

/// The C^1 space of a degree, with this regularity at knots.
fn space(degree: usize, regularity: Option<usize>) -> DimOptions {
    let mut options = DimOptions::new([degree]);
    options.space.regularity = regularity.map(KnotRegularity::Order);
    options
}

fn dimension(model: &Model, degree: usize, regularity: Option<usize>) -> usize {
    model.dimensions(&space(degree, regularity), &()).unwrap().entries()[0].dimension
}

fn volume_dimension(model: &Model<Volume>, degree: usize, regularity: Option<usize>) -> usize {
    model.dimensions(&space(degree, regularity), &()).unwrap().entries()[0].dimension
}

fn square() -> CaseBuilder {
    CaseBuilder::new("square").vertices([[0, 0], [1, 0], [1, 1], [0, 1]])
}

#[test]
fn a_built_case_is_its_file() {
    let file = r#"
        title = "Every kind"
        vertices = [[0, 0], [1, 0], [1, 1], [0, 1]]
        faces = [[0, 1, 2], [0, 2, 3]]
        parameters = { a = "b/2", b = 4 }
        element = [
            { points = [[[1, 0], [1, 1]], [["a", 0.1]]] },
            { points = [[[5, 0], [5, 1]], [[6, 0]]], weights = [[1, 2], ["1/3"]] },
        ]
        patch = [
            { knots = [[0, 0, 1, 3, 3], [0, 0, 1, 1]], points = [[[7, 0], [7, 1]], [[8, 0], [8, 1]], [[9, 0], [9, 1]]] },
            { knots = [[0, 0, 1, 1], [0, 0, 1, 1]], points = [[[7, 2], [7, 3]], [[8, 2], [8, 3]]], weights = [[1, 2], [3, 4]] },
        ]
        smooth = [{ order = -1, edges = [[0, 2]] }, { order = 2, vertices = [3] }, { order = 1, vertices = "interior" }]
        vanish = [{ order = 0, edges = [[0, 1]] }]
        functional = [{ at = 0, along = [[1, 0]] }]
        expect = [{ dimension = { 2 = 99 } }]"#;
    let built = square()
        .title("Every kind")
        .faces([[0, 1, 2]])
        .faces([[0, 2, 3]])
        .parameter("a", "b/2")
        .parameter("b", 4)
        .element([vec![[1.into(), 0.into()], [1.into(), 1.into()]], vec![["a".into(), Argument::from(0.1)]]])
        .rational_element([vec![[5, 0], [5, 1]], vec![[6, 0]]], [vec![q("1"), q("2")], vec![q("1/3")]])
        .patch([vec![0, 0, 1, 3, 3], vec![0, 0, 1, 1]], (7..10).map(|x| [[x, 0], [x, 1]]))
        .rational_patch([[0, 0, 1, 1]; 2], [[[7, 2], [7, 3]], [[8, 2], [8, 3]]], [[1, 2], [3, 4]])
        .rule(Rule::Edges(None, vec![[vec![0, 0], vec![1, 1]]]))
        .rule(Rule::Vertices(2, vec![vec![0, 1]]))
        .rule(Rule::<i32>::InteriorVertices(1))
        .rule(Rule::Vanish(0, vec![[vec![0, 0], vec![1, 0]]]))
        .functional([0, 0], [[1, 0]])
        .key("expect", [Argument::table([("dimension", Argument::table([("2", 99.into())]))])]);
    let read = Case::parse("file", file).unwrap().model(&MeshOptions::default(), &()).unwrap();
    assert_eq!(model(&built).render(Format::Toml), read.render(Format::Toml));
    assert_eq!(dimension(&model(&square().polygons([[0, 1, 2, 3]])), 3, None), 10);
}

#[test]
fn a_refusal_names_the_argument() {
    let triangle = || square().faces([[0, 1, 2]]);
    let deep = (0..100).fold(Argument::from(0), |inner, _| [inner].into());
    let refusals = [
        (triangle().faces([[0, 4, 3]]), ["faces[1][1]", "no vertex 4"]),
        (triangle().vertices([[0.0, f64::NAN]]), ["vertices[4][1]", "not a number"]),
        (triangle().vertices([["t", "0"]]), ["vertices[4][0]", "unknown parameter `t`"]),
        (triangle().parameter("2x", 1), ["parameters.2x", "name of a parameter"]),
        (triangle().parameter("a", 1).parameter("a", 2), ["parameters.a", "twice"]),
        (triangle().rational_element([[[2, 0], [2, 1]]; 2], [[1, 1]]), ["elements[0].weights", "weights"]),
        (triangle().patch([[0, 1]; 2], [[[2, 0], [2, 1]]; 2]), ["patches[0].knots[0]", "B-splines"]),
        (triangle().rule(Rule::Vertices(2, vec![vec![5, 5]])), ["smooth[0].vertices", "no vertex (5, 5)"]),
        (triangle().key("facse", [0]), ["facse", "did you mean `faces`"]),
        (triangle().key("expect", deep), ["expect[0][0]", "nesting"]),
        (square(), ["the arguments", "`faces` is missing"]),
    ];
    for (builder, parts) in refusals {
        let error = builder.build().and_then(|case| case.mesh()).unwrap_err();
        assert_eq!(error.file(), Some("square"));
        assert_mentions(&error.to_string(), &parts);
    }
}

/// With n spans, the cubics of regularity 2 have n + 3 B-splines in a direction, and one of them is not 0 at each end.
#[test]
fn knots_and_rules_survive_in_any_order() {
    let (square, zero) = (model(&square().faces([[0, 1, 2, 3]])), [Rule::VanishOnBoundary(0)]);
    let early = square.with_rules(&zero).unwrap().with_knots(2).unwrap().with_refinement(1).unwrap();
    let late = square.with_refinement(1).unwrap().with_rules(&zero).unwrap().with_knots(2).unwrap();
    assert_eq!([dimension(&early, 3, Some(2)), dimension(&late, 3, Some(2))], [7 * 7; 2]);
}

#[test]
fn cracks_and_functionals_survive() {
    let fan = CaseBuilder::new("fan")
        .vertices([[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]])
        .faces((1..5).map(|k| [0, k, k + 1]))
        .functional([0, 1], []);
    let mut options = MeshOptions::default();
    options.slits = true;
    let fan = fan.build().unwrap().model(&options, &()).unwrap();
    let lip = [("order", 0.into()), ("edges", [[[0, 0], [1, 0]]].into()), ("elements", [3].into())];
    let additions = CaseBuilder::new("lip").key("vanish", [Argument::table(lip)]).functional([0, 0], [[1, 0]]);
    let ruled = fan.with_additions(&additions).unwrap().with_functionals([Functional::at([q("0"), q("0")], &[])]);
    // A cubic, and three coefficients more across each of three edges. A trace takes four.
    assert_eq!(dimension(&ruled, 3, None), 10 + 3 * 3 - 4);
    // Clough-Tocher: three values at each of six vertices, and one on each of nine edges.
    assert_eq!(dimension(&fan.with_split(Split::CloughTocher).unwrap(), 3, None), 3 * 6 + 9);
    assert_eq!(ruled.with_refinement(1).unwrap().with_split(Split::CloughTocher).unwrap().functionals().len(), 3);
    assert_mentions(&fan.with_additions(&square()).unwrap_err().to_string(), &["unknown key `vertices`"]);
}

#[test]
fn a_volume_is_built_cut_and_ruled() {
    let layer = |i: i32| (0..2).map(move |j| (0..2).map(move |k| [i, j, k]));
    let cube = volume(&CaseBuilder::new("cube").curved_cell([layer(0), layer(1)]));
    let zero = [Rule::VanishOnBoundary(0)];
    let early = cube.with_rules(&zero).unwrap().with_knots(1).unwrap();
    let late = cube.with_refinement(1).unwrap().with_rules(&zero).unwrap();
    assert_eq!([volume_dimension(&early, 3, Some(2)), volume_dimension(&late, 3, Some(2))], [3 * 3 * 3; 2]);
    let functional = CaseBuilder::new("more").functional([0, 0], []);
    assert_mentions(&cube.with_additions(&functional).unwrap_err().to_string(), &["cube", "no functionals"]);

    let corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let tetrahedron = volume(&CaseBuilder::new("tetrahedron").vertices(corners).cells([[0, 1, 2, 3]]));
    // Foucart and Sorokina, as in `volumes/alfeld`.
    assert_eq!(volume_dimension(&tetrahedron.with_split(Split::Alfeld).unwrap(), 5, None), 68);
    // Of the continuous linear functions, only the one at the centre would vanish on the boundary, and it is not C^1.
    assert_eq!(
        volume_dimension(&tetrahedron.with_rules(&zero).unwrap().with_split(Split::Alfeld).unwrap(), 1, None),
        0
    );
}

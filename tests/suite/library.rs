//! What a front end needs of the library: input from memory, notices, a way to stop, and tables by r and d.

use std::sync::Mutex;

use isoglue::{
    BasisOptions, Campaign, Check, CheckOptions, Content, DimOptions, Format, Model, Origin, Output, Points, Progress,
    Report, Shape, Verification, VerifyOptions,
};
use serde_json::json;

use crate::support::*;

#[derive(Default)]
struct Listener {
    notices: Mutex<Vec<String>>,
    stops: bool,
}

impl Progress for Listener {
    fn note(&self, text: &str) {
        self.notices.lock().unwrap().push(text.into());
    }
    fn warn(&self, text: &str) {
        self.note(text);
    }
    fn should_stop(&self) -> bool {
        self.stops
    }
}

#[test]
fn a_table_is_checked_and_evaluated_without_a_file() {
    let basis = Model::from(builtin("paper/example1-generic")).basis(&BasisOptions::new(6), &()).unwrap();
    let table = Content::new("table", basis.render(Format::Json).unwrap());
    assert_eq!(Check::of_table(&table, &CheckOptions::default(), &()).unwrap().fault(), None);
    let mut points = Points::default();
    points.push_parameter(1, [q("0"), q("0")]);
    // The first function is dual to the value at the start of the interface.
    assert_eq!(basis.values(&basis.functions()[0], &points).unwrap().values[0].exact.as_ref().unwrap().value, q("1"));
    assert_mentions(&basis.render(Format::Svg).unwrap_err().to_string(), &["does not write svg", "sympy"]);
}

#[test]
fn a_catalog_in_memory_keeps_going_after_bad_input() {
    let origins =
        [builtin_text("paper/example1-generic"), "x".into()].map(|text| Origin::Memory(Content::new("typed", text)));
    let mut options = VerifyOptions::default();
    options.degrees = Some(vec![3]);
    options.formula = Some("d".into());
    let verification = Verification::run(&origins, &options, &()).unwrap();
    assert_eq!((verification.mismatched(), verification.unreadable()), (1, 1));
}

#[test]
fn filtered_shards_merge_into_the_campaign() {
    let campaign = Campaign::new(3, 20).degrees([2]).dimensions_only().kinds([[Shape::Quad, Shape::Triangle]]);
    let written = |campaign: Campaign| campaign.run().unwrap().render(Format::Json).unwrap();
    let shards = [1, 2].map(|k| Content::new("shard", written(campaign.clone().shard(k, 2).unwrap())));
    let (merged, listener) = (Report::merged(&shards, &()).unwrap(), Listener::default());
    assert!(merged.strata().all(|(name, _)| name.starts_with("tq")));
    assert_eq!(merged.render(Format::Json).unwrap(), written(campaign));
    Report::merged(&shards[..1], &listener).unwrap();
    assert_mentions(&listener.notices.lock().unwrap()[0], &["1 of the campaign's 2 shards"]);
}

#[test]
fn a_listener_can_stop_a_call() {
    let stop = Listener { stops: true, ..Listener::default() };
    let error = Model::from(builtin("meshes/morgan-scott")).dimensions(&DimOptions::new([2]), &stop).unwrap_err();
    assert_mentions(error.cause(), &["stopped"]);
    assert!(Verification::run(&Origin::gather(&["paper"]).unwrap(), &VerifyOptions::default(), &stop).is_err());
}

#[test]
fn a_table_by_order_and_degree() {
    // C^0 counts the domain points of 6 vertices, 12 edges and 7 triangles. Up to d = r there are only polynomials.
    let (folder, command) = (Folder::new(), "dim meshes/morgan-scott -r 0..2 -d 0..2");
    let expected = [[1, 6, 18], [1, 3, 7], [1, 3, 6]];
    let entries = || (0..3).flat_map(|r| (0..3).map(move |d| (r, d, expected[r][d])));
    let entry = |(r, d, n)| json!({ "degree": d, "dimension": n, "smoothness": r, "nearby": null });
    let results: Vec<_> = entries().map(entry).collect();
    assert_eq!(folder.json(command)["results"], json!(results));
    let lines: String = entries().map(|(r, d, n)| format!("{r},{d},{n}\n")).collect();
    assert_eq!(folder.ok(&format!("{command} --format csv")), format!("smoothness,degree,dimension\n{lines}"));
    let run = folder.run(command);
    assert_eq!(run.out, "r \\ d  0  1   2\n0      1  6  18\n1      1  3   7\n2      1  3   6\n");
    assert_mentions(&run.err, &["note:", "below the geometry degree 1"]);
    folder.refuses("basis meshes/morgan-scott -r 0..2 -d 2", &["single order"]);
    folder.refuses("dim meshes/morgan-scott -r 0..33 -d 2", &["limit of 32"]);
}

#[test]
fn morgan_scott_at_a_high_order() {
    assert_eq!(Folder::new().json("dim meshes/morgan-scott -r 10 -d 22")["results"][0]["dimension"], 393);
}

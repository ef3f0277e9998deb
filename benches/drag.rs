//! The time from a step of a drag to its answer, through the server of `explore` on loopback.

#[allow(dead_code)]
#[path = "../tests/suite/explore/client.rs"]
mod client;

use divan::Bencher;
use serde_json::{Value, json};

fn main() {
    divan::main();
}

/// Drags the middle point of Example 1's quadrilateral across and along the line of Lemma 9, with snapping. Each step
/// asks for the picture and then for these results, one after another.
fn drag(bencher: Bencher, results: &[Value]) {
    const POINT: usize = 7;
    let server = client::Server::start(&["paper/example1-generic"]);
    // The page finds the loci once, when the point is chosen.
    server.call("loci", &json!({ "source": 0, "point": POINT }));
    let mut steps = (0..60).map(|k| [format!("{}/100", k - 50), format!("{}/100", 88 - 3 * k / 4 + k % 7)]).cycle();
    bencher.bench_local(|| {
        let step =
            json!({ "source": 0, "degree": 6, "smoothness": 1, "point": POINT, "to": steps.next(), "reach": "0.03" });
        let moved = server.call("scene", &step);
        assert!(moved["scene"].is_string(), "{moved}");
        for result in results {
            let mut fields =
                json!({ "source": 0, "degree": 6, "smoothness": 1, "points": { POINT.to_string(): moved["to"] } });
            fields.as_object_mut().unwrap().extend(result.as_object().unwrap().clone());
            server.call("result", &fields);
        }
    });
}

fn dimension_and_example() -> Vec<Value> {
    vec![
        json!({ "command": "dim", "format": "json" }),
        json!({ "command": "classify", "format": "text", "interface": 0 }),
    ]
}

#[divan::bench(sample_count = 120)]
fn picture_dimension_and_worked_example(bencher: Bencher) {
    drag(bencher, &dimension_and_example());
}

#[divan::bench(sample_count = 120)]
fn with_the_formula_and_the_table(bencher: Bencher) {
    let table = json!({ "command": "dim", "format": "json", "degrees": [2, 9], "orders": [0, 2] });
    drag(bencher, &[dimension_and_example(), vec![json!({ "command": "hilbert", "format": "text" }), table]].concat());
}

//! The rules of `docs/architecture.md`, checked on the source.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::support::root;

/// The command line is compiled here as part of another crate, so the compiler holds it to the public API.
#[allow(dead_code)]
#[path = "../../src/cli/mod.rs"]
mod cli;

const LAYERS: [&str; 18] = [
    "algebra",
    "bernstein",
    "complex",
    "smoothness",
    "element",
    "mesh",
    "source",
    "interface",
    "space",
    "series",
    "verify",
    "family",
    "numeric",
    "nearby",
    "input",
    "command",
    "report",
    "cli",
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] })
        .filter(|path| !path.ends_with("tests.rs"))
        .collect()
}

fn layer_files(folder: &str) -> Vec<PathBuf> {
    let files = sources(&root().join("src").join(folder));
    assert!(!files.is_empty());
    files
}

fn assert_free_of(folder: &str, forbidden: &[String]) {
    for file in layer_files(folder) {
        let text = std::fs::read_to_string(&file).unwrap();
        assert_eq!(forbidden.iter().find(|word| text.contains(word.as_str())), None, "{}", file.display());
    }
}

fn imports(layers: &[&str]) -> Vec<String> {
    layers.iter().map(|layer| format!("crate::{layer}")).chain(["crate::{".into()]).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    for (k, layer) in LAYERS.iter().enumerate() {
        assert_free_of(layer, &imports(&LAYERS[k + 1..]));
    }
}

#[test]
fn the_folders_inside_a_layer_make_no_circle() {
    // The released trait `Field` has methods on polynomials, so the numbers that implement it name them.
    assert_free_of("algebra/number", &imports(&["algebra::expression", "algebra::linear"]));
    assert_free_of("algebra/expression", &imports(&["algebra::polynomial", "algebra::linear"]));
    assert_free_of("algebra/polynomial", &imports(&["algebra::linear"]));
    assert_free_of("report/typeset", &[imports(&["command"]), vec!["super::super".into()]].concat());
}

#[test]
fn the_definition_shares_only_algebra_and_geometry() {
    let constructions = LAYERS.iter().position(|&layer| layer == "interface").unwrap();
    let shared = vec!["super::super".into(), "FaceOperator".into()];
    assert_free_of("verify/definition", &[imports(&LAYERS[constructions..]), shared].concat());
    for construction in ["interface", "space"] {
        assert_free_of(construction, &["Reparameterization".into()]);
    }
}

#[test]
fn the_exact_layers_have_floats_only_in_known_places() {
    let converting = ["algebra/mod.rs", "algebra/number/mod.rs", "algebra/number/rational.rs"];
    let measuring = ["algebra/polynomial/roots.rs", "mesh/mod.rs", "source/jitter.rs"];
    let wording = ["element/point.rs", "element/regularity.rs", "mesh/surface.rs", "source/snap/doubts.rs"];
    let searching = ["element/curve.rs", "mesh/volume/contact.rs"];
    let source = root().join("src");
    let known = [&converting[..], &measuring, &wording, &searching].concat();
    let has_floats = |file: &PathBuf| {
        let text = std::fs::read_to_string(file).unwrap();
        text.contains("f64") || text.contains("f32")
    };
    let exact = LAYERS.iter().take_while(|&&layer| layer != "numeric");
    let found = exact.flat_map(|layer| layer_files(layer)).filter(has_floats);
    assert_eq!(found.collect::<BTreeSet<_>>(), known.iter().map(|file| source.join(file)).collect());
}

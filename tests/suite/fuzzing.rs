//! `fuzz` and `merge`.

use isoglue::{Campaign, Case};
use serde_json::Value;

use crate::catalog::COROLLARY_11;
use crate::support::*;

fn strata(report: &Value) -> Vec<&str> {
    report["strata"].as_array().unwrap().iter().map(|stratum| stratum["name"].as_str().unwrap()).collect()
}

#[test]
fn it_reaches_exactly_the_strata_of_the_catalog_and_corollary_11_holds() {
    let report = Campaign::new(1, 3000).degrees([2, 5]).dimensions_only().formula(COROLLARY_11).unwrap().run().unwrap();
    let catalog: Vec<String> =
        Case::builtin_names().iter().filter_map(|name| name.strip_prefix("strata/").map(String::from)).collect();
    assert_eq!(report.strata().map(|stratum| stratum.0).collect::<Vec<_>>(), catalog);
    assert_eq!((report.pairs(), report.failures()), (3000, 0));
}

#[test]
fn bases_hold_at_every_geometry_degree() {
    let report = Folder::new().json("fuzz --seed 2 --count 500 -d 1..6 --geometry-degree 1..4");
    assert_eq!(report["failures"], 0);
    assert_mentions(&strata(&report).into_iter().collect::<Vec<_>>().join(" "), &["degree3", "degree4", "uncoupled"]);
}

#[test]
fn filters_restrict_the_pairs() {
    let folder = Folder::new();
    assert!(
        strata(&folder.json("fuzz --count 60 -d 3 --kinds tq --branch lemma9"))
            .iter()
            .all(|name| name.starts_with("tq-c-9"))
    );
    assert!(strata(&folder.json("fuzz --count 60 -d 3 --case b")).iter().all(|name| name.contains("-b-5-")));
    folder.refuses("fuzz --case a --branch lemma8", &["no pair satisfies"]);
    folder.refuses("fuzz --shard 0/4", &["I from 1 to N"]);
}

#[test]
fn a_wrong_formula_gives_a_small_case_that_verify_fails_on() {
    let (folder, formula) = (Folder::new(), "--formula 'D0 + 2*d - 1'");
    let run = folder.run(&format!("fuzz --count 50 -d 3..6 --check dimension {formula} --format json"));
    let found = &serde_json::from_str::<Value>(&run.out).unwrap()["counterexamples"][0];
    assert_eq!((run.status, found["degree"].as_u64()), (1, Some(3)));
    let file = found["file"].as_str().unwrap();
    let mesh = parse(folder.read(file)).unwrap();
    assert!(
        mesh.nets().iter().flat_map(rows_of).flatten().flatten().all(|x| x.to_f64().abs() <= 20.0),
        "{}",
        folder.read(file)
    );
    assert_eq!(
        [folder.run(&format!("verify {file} {formula}")).status, folder.run(&format!("verify {file}")).status],
        [1, 0]
    );
}

#[test]
fn merged_shards_equal_the_single_run() {
    let (folder, campaign) = (
        Folder::new(),
        "fuzz --seed 7 --count 203 -d 2,4 --check dimension --formula 'D0 + 2*d + 1 - m1 - m2 + floor(deg_gamma / 3)'",
    );
    for shard in 1..=4 {
        folder.run(&format!("{campaign} --shard {shard}/4 --jobs {shard} -o {shard}.json"));
    }
    for format in ["json", "text"] {
        let (merged, single) = (
            folder.run(&format!("merge 3.json 1.json 4.json 2.json --format {format}")),
            folder.run(&format!("{campaign} --format {format}")),
        );
        assert_eq!((merged.status, merged.out), (1, single.out));
    }
    folder.refuses("merge 1.json 2.json 1.json", &["overlaps", "shard 1/4"]);
    folder.run(&format!("{} --shard 2/4 -o seed.json", campaign.replace("seed 7", "seed 8")));
    folder.refuses("merge 1.json seed.json", &["seed.json", "its seed is `8`"]);
    folder.run(&format!("{campaign} --shard 2/3 -o thirds.json"));
    folder.refuses("merge 1.json thirds.json", &["one of 3 shards"]);
}

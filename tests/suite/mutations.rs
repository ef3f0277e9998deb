//! Truncated and mutated files give an error or a result, and never a panic or a hang.

use std::sync::LazyLock;

use isoglue::{
    Case, Check, CheckOptions, Content, Error, Format, Function, MeshOptions, Origin, Output, Points, Rational, Report,
    Table, Verification, VerifyOptions,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::readers::{gismo_example, text};
use crate::support::*;

const TOKENS: [&str; 20] = [
    "",
    "0",
    "-1",
    "/0",
    "1e999",
    "99999999999999999999",
    "(",
    ")",
    "[",
    "]",
    "{",
    "\"",
    "\\",
    "\n",
    ",",
    ";",
    "<",
    "$",
    "é",
    "\u{2212}",
];

type Edits = (Vec<(Index, usize, u8)>, Option<Index>);

fn edits() -> impl Strategy<Value = Edits> {
    (vec((any::<Index>(), 0usize..4, any::<u8>()), 0..3), proptest::option::weighted(0.2, any::<Index>()))
}

fn mutated(original: &[u8], (changes, cut): &Edits) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for &(place, removed, choice) in changes {
        let start = place.index(bytes.len() + 1);
        let inserted = if choice < 200 {
            TOKENS[usize::from(choice) % TOKENS.len()].as_bytes().to_vec()
        } else {
            vec![choice.wrapping_mul(37)]
        };
        bytes.splice(start..(start + removed).min(bytes.len()), inserted);
    }
    bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
    bytes
}

/// Each replaces a run of digits by another of the same text, or by an extreme one. The result mostly stays well-formed,
/// and so gets past the syntax to the counts, the indices and the geometry.
fn renumberings() -> impl Strategy<Value = Vec<[Index; 2]>> {
    vec(any::<[Index; 2]>(), 1..3)
}

fn renumbered(original: &[u8], changes: &[[Index; 2]]) -> Vec<u8> {
    const EXTREME: [&[u8]; 8] = [b"0", b"1", b"2", b"3", b"13", b"4294967296", b"18446744073709551615", b"-1"];
    let mut runs: Vec<&[u8]> = original.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect();
    let numbers: Vec<usize> = (0..runs.len()).filter(|&k| runs[k][0].is_ascii_digit()).collect();
    for [place, choice] in changes {
        let own = numbers.iter().map(|&k| runs[k]);
        let all: Vec<&[u8]> = own.chain(EXTREME.into_iter().cycle().take(numbers.len().max(8))).collect();
        runs[*place.get(&numbers)] = all[choice.index(all.len())];
    }
    runs.concat()
}

/// Both kinds of mutation of one of some samples.
fn mutants<'a>(samples: &'a [impl AsRef<[u8]> + Sync]) -> impl Strategy<Value = Vec<u8>> + 'a {
    let sample = |which: Index| which.get(samples).as_ref();
    prop_oneof![
        (any::<Index>(), edits()).prop_map(move |(which, edits)| mutated(sample(which), &edits)),
        (any::<Index>(), renumberings()).prop_map(move |(which, changes)| renumbered(sample(which), &changes)),
    ]
}

#[track_caller]
fn assert_explained<T>(result: Result<T, Error>) {
    if let Err(error) = result {
        assert!(error.file() == Some("input") && !error.remedy().is_empty(), "{error}");
    }
}

/// A case or mesh file of any kind, as `convert` writes it.
fn converted(bytes: &[u8]) -> Result<String, Error> {
    let (case, options) = (Case::parse("input", bytes)?, MeshOptions::default());
    match case.is_volume() {
        true => case.volume_model(&options, &())?.render(Format::Toml),
        false => case.model(&options, &())?.render(Format::Toml),
    }
}

fn checked(table: &[u8]) -> Result<String, Error> {
    Check::of_table(&Content::new("input", table), &CheckOptions::default(), &())?.render(Format::Text)
}

/// A report on its own, and joined with the other shard of its campaign.
fn merged(report: &[u8]) -> Result<String, Error> {
    let both = [&REPORTS[0][..], report].map(|bytes| Content::new("input", bytes));
    let alone = Report::merged(&both[1..], &())?;
    alone.render(Format::Latex)?;
    Report::merged(&both, &()).unwrap_or(alone).render(Format::Json)
}

fn verified(formula: &[u8]) -> Result<String, Error> {
    let mut options = VerifyOptions::default();
    let formula = String::from_utf8_lossy(formula);
    // A floor with a long period takes minutes to reach the limit on the cases of a proof for all degrees.
    options.all_degrees_from = (!formula.contains("floor")).then_some(2);
    (options.degrees, options.formula) = (Some(vec![1, 2]), Some(formula.into()));
    let pair = Content::new("input", case_of(&["(0,0) (0,1); (1,0)", "(0,0) (0,1); (-1,0)"]));
    Verification::run(&[Origin::Memory(pair)], &options, &())?.render(Format::Text)
}

const FORMULAS: [&str; 4] = [
    "D0 + 2*d + min(sigma1 - deg_alpha1, sigma2 - deg_alpha2) + kappa",
    "schumaker <= dim < binom(d+2, 2) + binom(d, 2)*interior_edges + 1",
    "dim != max((3*d + 1)/4, abs(7 - d))^2 / 5",
    "dim ≥ floor((3*d + 1)/4) - (-1)^d",
];

/// Tables with every key of formats 1 and 2, on meshes and on volumes.
static TABLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let spaces = [
        ("listed.toml", "-d 3 -r 0 --regularity 1 --basis mds"),
        ("rules.toml", "-d 1 -r 0"),
        ("patches.toml", "-d 2"),
        ("cubes.xml", "-d 1 -r 0 --basis mds"),
        ("boxes.txt", "-d 1"),
        ("cells.toml", "-d 4"),
    ];
    let table = |(name, space)| format!("basis {:?} {space} --format json", data(&format!("samples/{name}")));
    let written = spaces.map(|space| Folder::new().ok(&table(space)).into_bytes());
    written.into_iter().chain([text("format1/table.json").into_bytes()]).collect()
});

/// Two shards with a table of polynomials, a counterexample on patches, and format 1.
static REPORTS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let campaigns = [
        "-r 1..2 --count 4 -d 3 --kinds tt --case a --tabulate --shard 1/2",
        "-r 1..2 --count 4 -d 3 --kinds tt --case a --tabulate --shard 2/2",
        "--meshes patches --straight --count 2 -d 2 --formula 0",
    ];
    let written =
        campaigns.map(|options| Folder::new().run(&format!("fuzz --check dimension --format json {options}")).out);
    written.into_iter().chain([text("format1/report.json")]).map(String::into_bytes).collect()
});

static MESHES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let files = [
        "format1/case.json",
        "format1/case.toml",
        "cubic_mixed.msh",
        "lshape_mixed_o1_v22.msh",
        "lshape_mixed_o1_v22bin.msh",
        "lshape_mixed_o1_v41bin.msh",
        "quartic_mixed.msh",
        "periodic.msh",
        "base64.xml",
        "knots_uniform.xml",
        "half_ring.xml",
        "half_ring.txt",
        "mixed.off",
        "mixed.obj",
        "samples/rules.toml",
        "samples/patches.toml",
        "samples/listed.toml",
        "samples/cells.toml",
        "samples/tetrahedra.msh",
        "samples/hexahedron.msh",
        "samples/boxes.txt",
        "samples/cubes.xml",
    ];
    let texts = [builtin_text("paper/example1-generic"), builtin_text("meshes/morgan-scott-family"), gismo_example()];
    files.iter().map(|name| std::fs::read(data(name)).unwrap()).chain(texts.map(String::into_bytes)).collect()
});

#[test]
fn the_samples_are_valid_before_they_are_mutated() {
    MESHES.iter().for_each(|sample| drop(converted(sample).unwrap()));
    TABLES.iter().for_each(|sample| drop(checked(sample).unwrap()));
    REPORTS.iter().for_each(|sample| drop(merged(sample).unwrap()));
    FORMULAS.iter().for_each(|sample| drop(verified(sample.as_bytes()).unwrap()));
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn cases_and_meshes(bytes in mutants(&MESHES)) {
        assert_explained(converted(&bytes));
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn tables(bytes in mutants(&TABLES)) {
        assert_explained(checked(&bytes));
    }

    #[test]
    fn reports(bytes in mutants(&REPORTS)) {
        assert_explained(merged(&bytes));
    }

    #[test]
    fn formulas(bytes in mutants(&FORMULAS)) {
        prop_assert!(verified(&bytes).err().is_none_or(|error| !error.remedy().is_empty()));
    }

    #[test]
    fn points_in_cells(bytes in mutants(&["element,u,v,w\n1,0.25,1/2,1\n0,0,0,1e-3\n"])) {
        static TABLE: LazyLock<Table> = LazyLock::new(|| Table::parse("table", &TABLES[3]).unwrap());
        let (Table::OnVolume(basis), mut points) = (&*TABLE, Points::default()) else { panic!("it is on a volume") };
        let read = points.parse_cell_parameters(&[""; 0], Some(&Content::new("input", bytes)));
        assert_explained(read.and_then(|()| basis.values(&basis.functions()[0], &points)));
    }

    #[test]
    fn expressions(edits in edits()) {
        let text = String::from_utf8_lossy(&mutated(b"-\\frac{1}{4} * (2.5e-3 + 7)^2 / 3", &edits)).into_owned();
        if let (Ok(exact), Ok(jet)) = (text.parse::<Rational>(), Function::parse(&text).and_then(|function| function.jet([0.0; 2]))) {
            prop_assert!(text.contains("999") || (exact.to_f64() - jet.value).abs() <= 1e-9 * jet.value.abs().max(1.0), "{}", text);
        }
    }
}

#[test]
fn a_mesh_file_that_is_cut_short_never_loses_an_element_silently() {
    // OBJ has no counts, so it cannot show a cut between its lines.
    for name in ["half_ring.txt", "half_ring.xml", "mixed.off", "periodic.msh"] {
        let (whole, expected) = (text(name), parse(text(name)).unwrap());
        for mesh in (0..whole.len()).filter_map(|length| parse(&whole[..length]).ok()) {
            assert_eq!(mesh.nets(), expected.nets(), "{name}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn point_lists(edits in edits()) {
        let folder = Folder::new();
        folder.write("points.csv", mutated(b"Title\nx;y\n0,5;0,25\n\"-0,5\";3/4\n", &edits));
        let run = folder.run(&format!("eval {:?} --function 0 --points points.csv", data("format1/table.json")));
        prop_assert!(run.status <= 2, "{}", run.err);
    }
}

/// A request of `explore` is answered or refused with a reason, and the server goes on.
#[cfg(feature = "explore")]
#[test]
fn requests() {
    use crate::explore::client::{Answer, Server};

    const CALLS: [(&str, &str); 5] = [
        ("open", "{\"name\":\"a\"}\nvertices = [[0, 0], [1, 0], [0, 1]]\nfaces = [[0, 1, 2]]"),
        ("scene", r#"{"source":0,"degree":2,"smoothness":1,"point":2,"to":["3*(1/4)","0.1"],"reach":"1e-1"}"#),
        ("scene", r#"{"source":0,"degree":2,"smoothness":1,"edges":{"0":1,"1":-1},"vertices":{"2":null,"3":2}}"#),
        ("loci", r#"{"source":0,"point":2,"points":{"0":["-1/9","0"]},"window":[[-1,2],[0,1.5]]}"#),
        ("result", r#"{"source":0,"command":"dim","format":"csv","degree":2,"smoothness":0,"orders":[0,1]}"#),
    ];
    let folder = Folder::new();
    folder.write("pair.toml", case_of(&["(0,0) (0,1); (1,0)", "(0,0) (0,1); (-1,0)"]));
    let server = Server::start(&[folder.path("pair.toml").to_str().unwrap()]);
    let assert_answered = |answer: Answer| {
        assert!(answer.status == 200 || (answer.status < 500 && answer.body.contains("remedy")), "{}", answer.body)
    };
    for (name, body) in CALLS {
        assert_eq!(server.post(name, body).status, 200, "{body}");
        proptest!(seeded(100), |(bytes in mutants(&[body]))| assert_answered(server.post(name, bytes)));
    }
    let whole = [server.request("start", b"{}")];
    proptest!(seeded(300), |(bytes in mutants(&whole))| {
        let stream = server.send(&bytes);
        stream.shutdown(std::net::Shutdown::Write).unwrap();
        assert_answered(Answer::read(stream));
    });
}

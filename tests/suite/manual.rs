//! The commands in the README, the docs and `--help` run, and print what the pages show.
//!
//! In a `console` block, a line that begins with `$ isoglue` is run and the lines after it are expected, with `...`
//! for any number of lines. A block whose first line is `# file: NAME` is saved for the commands after it.

use rayon::prelude::*;

use crate::support::*;

/// Floats may differ in their last digits from one processor to the next.
fn lines_agree(shown: &str, found: &str) -> bool {
    let words_agree = |(a, b): (&str, &str)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(x), Ok(y)) if a.contains('.') => (x - y).abs() <= 0.02 * x.abs() + 1e-13,
        _ => a == b,
    };
    shown.split_whitespace().count() == found.split_whitespace().count()
        && shown.split_whitespace().zip(found.split_whitespace()).all(words_agree)
}

fn agrees(shown: &[&str], found: &[&str]) -> bool {
    match (shown, found) {
        (["...", rest @ ..], _) => (0..=found.len()).any(|skipped| agrees(rest, &found[skipped..])),
        ([first, rest @ ..], [line, others @ ..]) => lines_agree(first, line) && agrees(rest, others),
        _ => shown.is_empty() && found.is_empty(),
    }
}

fn run_page(page: &str) -> usize {
    let (folder, mut commands) = (Folder::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some(name) = body.lines().next().and_then(|line| line.strip_prefix("# file: ")) {
            folder.write(name, body);
        }
        for exchange in format!("\n{body}").split("\n$ isoglue ").skip(1).filter(|_| language == "console") {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let run = folder.run(command);
            let printed = run.out + &run.err;
            assert!(
                agrees(&shown.lines().collect::<Vec<_>>(), &printed.lines().collect::<Vec<_>>()),
                "isoglue {command}\nprinted:\n{printed}"
            );
            assert!(run.status != 2 || shown.contains("error:"), "isoglue {command}\n{printed}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_pages_show_what_the_commands_print() {
    let docs = root()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let pages: Vec<_> = docs.chain([root().join("README.md")]).collect();
    assert!(pages.par_iter().map(|path| run_page(&std::fs::read_to_string(path).unwrap())).sum::<usize>() > 30);
}

#[test]
fn every_command_has_an_example_that_runs() {
    let folder = Folder::new();
    let overview = folder.ok("--help");
    let listed = overview
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    let names: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert_eq!(names.len(), 18 + usize::from(cfg!(feature = "explore")));
    for name in names {
        let help = folder.ok(&format!("{name} --help"));
        let examples: Vec<&str> = help.lines().filter_map(|line| line.strip_prefix("  isoglue ")).collect();
        assert!(examples.iter().any(|example| example.starts_with(name)), "{name}");
        // Those of `explore` serve until they are interrupted, and run among its own tests.
        examples.iter().filter(|_| name != "explore").for_each(|example| drop(folder.ok(example)));
    }
}

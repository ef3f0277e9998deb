//! Pipes, files, interrupts, and users' text in the output.

use std::process::Stdio;

use crate::support::*;

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("basis paper/example1-generic -d 20")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn standard_input_is_a_file() {
    let folder = Folder::new();
    let output = folder
        .command("dim - -d 3 --format csv")
        .stdin(std::fs::File::open(data("lshape_mixed_o1_v41bin.msh")).unwrap())
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"degree,dimension\n3,101\n");
    assert!(!output.stderr.contains(&0x1b), "no colour off a terminal");
}

#[cfg(unix)]
mod unix {
    use std::io::Write;
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use crate::support::*;

    fn signal(name: &str, child: &Child) {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success());
    }

    fn files(folder: &Folder) -> usize {
        folder.path("").read_dir().unwrap().count()
    }

    #[test]
    fn a_failed_write_leaves_the_old_file() {
        let folder = Folder::new();
        folder.write("table.json", "old");
        // A limit on the size of files fails a write half way, as a full disk does.
        let script = format!(
            "trap '' XFSZ; ulimit -f 8; exec {:?} basis paper/example1-generic -d 9 -o table.json",
            env!("CARGO_BIN_EXE_isoglue")
        );
        let output = Command::new("sh").args(["-c", &script]).current_dir(folder.path("")).output().unwrap();
        assert_mentions(&String::from_utf8_lossy(&output.stderr), &["table.json", "cannot be written"]);
        assert_eq!((output.status.code(), folder.read("table.json"), files(&folder)), (Some(2), "old".into(), 1));
    }

    #[test]
    fn an_interrupt_leaves_the_old_file() {
        let folder = Folder::new();
        let mut child =
            folder.write("table.txt", "old").command("basis domains/square-quad -d 100 -o table.txt").spawn().unwrap();
        while files(&folder) == 1 {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(1));
        }
        signal("INT", &child);
        assert_eq!(
            (child.wait().unwrap().code(), folder.read("table.txt"), files(&folder)),
            (Some(130), "old".into(), 1)
        );
    }

    #[test]
    fn a_hang_up_is_ignored_under_nohup() {
        let folder = Folder::new();
        // The case arrives through a pipe and is larger than its buffer, so the program runs when the signal comes.
        let mut child = Command::new("nohup")
            .args([env!("CARGO_BIN_EXE_isoglue"), "dim", "-", "-d", "6", "-o", "dim.csv"])
            .current_dir(folder.path(""))
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all((builtin_text("paper/example1-generic") + &"\n".repeat(1 << 21)).as_bytes()).unwrap();
        signal("HUP", &child);
        std::thread::sleep(Duration::from_millis(200));
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(0));
        assert_eq!(folder.read("dim.csv"), "degree,dimension\n6,61\n");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn standard_input_is_not_replaced() {
        let folder = Folder::new();
        let case =
            std::fs::File::open(folder.write("case.toml", builtin_text("paper/example1-generic")).path("case.toml"));
        let output = folder.command("convert - -o case.toml").stdin(case.unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
    }

    #[test]
    fn an_interrupted_campaign_reports_what_it_has() {
        let folder = Folder::new();
        // On a busy machine the signal may come before the campaign has begun.
        let report = [1, 5, 25].into_iter().find_map(|seconds| {
            let child = folder
                .command("fuzz --count 1000000000 -d 2 --check dimension --format json")
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            std::thread::sleep(Duration::from_secs(seconds));
            signal("INT", &child);
            serde_json::from_slice::<serde_json::Value>(&child.wait_with_output().unwrap().stdout)
                .ok()
                .filter(|report| report["pairs"] != 0)
        });
        assert_eq!(report.as_ref().unwrap()["interrupted"], true);
        folder.write("part.json", report.unwrap().to_string()).refuses("merge part.json", &["interrupted"]);
    }
}

#[test]
fn a_title_stays_text() {
    let (folder, title) = (Folder::new(), r#"=1+1 <b> & \input{x} 100% "q" *) é"#);
    let case = builtin_text("paper/example1-generic");
    folder.write("=a.toml", format!("title = '{title}'{}", &case[case.find('\n').unwrap()..]));
    for command in ["basis =a.toml -d 2", "loci =a.toml --free x2,y2"] {
        assert_eq!(folder.json(command)["title"], title);
        let written = |format: &str| folder.ok(&format!("{command} --format {format}"));
        assert_mentions(&written("text"), &[title]);
        assert_mentions(
            &written("latex"),
            &[
                r"\section*{=1+1 \textless{}b\textgreater{} \& \textbackslash{}input\{x\} 100\% \textquotedbl{}q\textquotedbl{} *) é}",
            ],
        );
        assert_mentions(
            &written("markdown"),
            &[r#"#### =1+1 &#60;b&#62; &#38; <span>&#92;</span>input{x} 100% "q" &#42;) é"#, "$"],
        );
        assert_mentions(&written("sympy"), &[r#"title = "=1+1 <b> & \\input{x} 100% \"q\" *) é""#]);
        assert_mentions(&written("mathematica"), &[r#"title = "=1+1 <b> & \\input{x} 100% \"q\" *) \:00e9";"#]);
    }
    for command in ["plot =a.toml", "plot =a.toml -d 2 --function 0", "loci =a.toml --free x2,y2 --format svg"] {
        let svg = folder.ok(command);
        assert_eq!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .descendants()
                .find(|node| node.has_tag_name("title"))
                .unwrap()
                .text(),
            Some(title)
        );
    }
    assert_eq!(isoglue::Case::parse("converted", folder.ok("convert =a.toml")).unwrap().title(), Some(title));
    assert_mentions(&folder.ok("verify =a.toml --format csv"), &["\n'=a.toml,lemma8"]);
}

#[test]
fn no_result_replaces_its_own_input() {
    let (folder, case) = (Folder::new(), builtin_text("paper/example1-generic"));
    folder.write("case.toml", &case).refuses("convert case.toml -o ./case.toml", &["would replace"]);
    assert_eq!(folder.read("case.toml"), case);
    folder.ok("basis case.toml -d 3 -o table.json");
    folder.refuses("check table.json --output=table.json", &["would replace"]);
    std::fs::create_dir(folder.path("cases")).unwrap();
    folder.ok("convert case.toml -o cases/case.json");
    folder.refuses("verify cases -o cases/case.json", &["would replace"]);
    folder.ok("verify cases -d 2 -o cases/report.csv");
    folder.refuses("loci case.toml --free x2,y2 -o loci.svg --plot ./loci.svg", &["two results"]);
}

#[test]
fn an_extension_must_name_a_format_of_the_result() {
    let folder = Folder::new();
    folder.refuses("basis paper/example1-generic -d 2 -o x.pdf", &["x.pdf", ".json", ".tex", ".py"]);
    folder.refuses("convert paper/example1-generic -o x.msh", &[".toml or .json"]);
    folder.refuses("dim paper/example1-generic -d 2 -o x.svg", &[".csv"]);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 0);
    for name in ["x.txt", "x", "x.1 --format text"] {
        folder.ok(&format!("dim paper/example1-generic -d 6 -o {name}"));
        assert_mentions(&folder.read(name.split(' ').next().unwrap()), &["61"]);
    }
}

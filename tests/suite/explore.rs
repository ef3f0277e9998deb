//! The server of `explore`: whom it answers, what it refuses, and what it stops. `tests/page` tests the page.

pub mod client;

use std::net::{Shutdown, TcpListener};

use serde_json::{Value, json};

use self::client::{Answer, Server};
use crate::support::*;

#[track_caller]
fn assert_refused(answer: Answer, status: u16, cause: &str) {
    assert_eq!(answer.status, status, "{}", answer.body);
    let error = &serde_json::from_str::<Value>(&answer.body).unwrap()["error"];
    assert_mentions(error["message"].as_str().unwrap(), &[cause]);
    assert_ne!(error["remedy"].as_str().unwrap(), "");
}

/// Sends a request in which HOST, PORT and TOKEN stand for the server's, and `|` for the end of a line.
fn raw(server: &Server, request: &str) -> Answer {
    let port = server.host.split(':').nth(1).unwrap();
    let request = request.replace("HOST", &server.host).replace("PORT", port).replace("TOKEN", &server.token);
    let stream = server.send(request.replace('|', "\r\n").as_bytes());
    stream.shutdown(Shutdown::Write).unwrap();
    Answer::read(stream)
}

fn dim(more: Value) -> Value {
    let mut fields = json!({ "source": 0, "command": "dim", "format": "csv", "degree": 6, "smoothness": 1 });
    fields.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    fields
}

#[test]
fn only_its_own_page_is_answered() {
    let server = Server::start(&[]);
    assert!(server.host.starts_with("127.0.0.1:") && server.token.len() == 32);
    assert_ne!(Server::start(&["meshes/morgan-scott"]).token, server.token);
    for headers in ["Host: HOST", "host: localhost:PORT|Origin: http://localhost:PORT"] {
        let page = raw(&server, &format!("GET /TOKEN/ HTTP/1.1|{headers}||"));
        assert_mentions(&page.head, &["200 OK", "default-src 'none'", "frame-ancestors 'none'", "nosniff"]);
        assert!(page.body.contains("<title>isoglue") && !page.head.contains("Access-Control"));
    }
    let nearly = format!("/{}x/", &server.token[..31]);
    for path in ["/", "/main.js", "//", "/TOKEN", "/TOKEN0/", "/?TOKEN", "/x/../TOKEN/", &nearly] {
        assert_refused(raw(&server, &format!("GET {path} HTTP/1.1|Host: HOST||")), 403, "token");
    }
    let hosts =
        ["", "Host: site.test:PORT|", "Host: localhost|", "Host: HOST.site.test|", "Host: HOST|Host: site.test|"];
    for host in hosts {
        assert_refused(raw(&server, &format!("GET /TOKEN/ HTTP/1.1|{host}|")), 403, "foreign Host");
    }
    for origin in ["http://site.test", "null", "https://HOST", "http://HOST0", "http://HOST|Origin: http://site.test"] {
        let request = format!("POST /TOKEN/start HTTP/1.1|Host: HOST|Origin: {origin}|Content-Length: 2||{{}}");
        assert_refused(raw(&server, &request), 403, "foreign Origin");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_loopback_only() {
    let server = Server::start(&[]);
    let port = format!(":{:04X}", server.host.split(':').nth(1).unwrap().parse::<u16>().unwrap());
    let sockets =
        ["tcp", "tcp6"].map(|table| std::fs::read_to_string(format!("/proc/net/{table}")).unwrap_or_default());
    let rows = sockets.iter().flat_map(|table| table.lines()).map(|row| row.split_whitespace().collect::<Vec<_>>());
    let listening: Vec<_> = rows.filter(|row| row[3] == "0A" && row[1].ends_with(&port)).map(|row| row[1]).collect();
    assert_eq!(listening, [format!("{:08X}{port}", u32::from_ne_bytes([127, 0, 0, 1]))]);
}

#[test]
fn malformed_and_large_requests_are_refused() {
    let server = Server::start(&[]);
    let post = |rest: &str| format!("POST /TOKEN/start HTTP/1.1|Host: HOST|{rest}");
    let requests = [
        ("hello||".into(), 400, "malformed"),
        (post("Content-Le"), 400, "within its head"),
        (post("Content-Length: 9||{}"), 400, "within its body"),
        (post(&"A: b|".repeat(101)), 400, "too many headers"),
        (post(&format!("Cookie: {}||", "a".repeat(33_000))), 431, "above the limit of 32768"),
        (post("|"), 411, "length"),
        (post("Content-Length: -2||{}"), 411, "length"),
        (post("Content-Length: 2|Content-Length: 3||{}"), 411, "length"),
        (post("Content-Length: 2|Transfer-Encoding: chunked||{}"), 411, "length"),
        (post("Content-Length: 99999999999999999999999||"), 413, "above the limit"),
        ("GET /TOKEN/start HTTP/1.1|Host: HOST||".into(), 405, "method"),
        ("PUT /TOKEN/main.js HTTP/1.1|Host: HOST||".into(), 405, "method"),
    ];
    requests.iter().for_each(|(request, status, cause)| assert_refused(raw(&server, request), *status, cause));
    assert_refused(server.post("open", vec![b' '; (16 << 20) + 1]), 413, "above the limit of 16777216");

    let server = Server::start(&[]);
    let waiting: Vec<_> = (0..64).map(|_| server.send(b"")).collect();
    assert_refused(Answer::read(server.send(b"")), 503, "connections");
    drop(waiting);
}

#[test]
fn a_request_that_stalls_is_refused() {
    let server = Server::start(&[]);
    let request = server.request("start", b"{}");
    let stalled = [0, 10, request.len() - 1].map(|sent| server.send(&request[..sent]));
    assert_eq!(server.post("start", "{}").status, 200);
    stalled.into_iter().for_each(|stream| assert_refused(Answer::read(stream), 408, "over 20 s"));
}

#[test]
fn no_request_names_a_file() {
    let (server, folder) = (Server::start(&[]), Folder::new());
    let path = folder.write("case.toml", builtin_text("meshes/morgan-scott")).path("case.toml");
    // Tests run in the project's folder, where the relative ones exist.
    for name in [path.to_str().unwrap(), "cases/meshes/morgan-scott.toml", "../cases/meshes/morgan-scott", "-"] {
        assert_refused(server.post("open", json!({ "name": name }).to_string()), 422, "unknown built-in case");
    }
    for name in [path.to_str().unwrap(), "Cargo.toml", "../Cargo.toml", "page/main.js"] {
        assert_refused(raw(&server, &format!("GET /TOKEN/{name} HTTP/1.1|Host: HOST||")), 404, "no such page");
    }
    // The name of an upload is only a label, and a result is only ever the answer.
    let upload = format!("{}\n{}", json!({ "name": path }), builtin_text("paper/example3-generic"));
    assert_eq!(server.post("open", upload).status, 200);
    let output = dim(json!({ "output": folder.path("out.csv") }));
    assert_refused(server.post("result", output.to_string()), 422, "unknown key `output`");
    assert!(!folder.path("out.csv").exists() && folder.read("case.toml") == builtin_text("meshes/morgan-scott"));
}

#[test]
fn the_limits_and_refusals_of_the_library_hold() {
    let server = Server::start(&[]);
    let many: serde_json::Map<_, _> = (0..10_001).map(|k| (k.to_string(), Value::Null)).collect();
    let calls = [
        (json!({ "degree": 101 }), "the degree is 101, above the limit"),
        (json!({ "degrees": [0, u64::MAX] }), "above the limit"),
        (json!({ "degrees": [3, 2] }), "increasing"),
        (json!({ "smoothness": 33 }), "the smoothness is 33"),
        (json!({ "orders": [0, 33] }), "the smoothness is 33"),
        (json!({ "regularity": "101" }), "the regularity is 101"),
        (json!({ "degree": -1 }), "degree: it is not a whole number"),
        (json!({ "degree": null }), "`degree` is missing"),
        (json!({ "points": { "3": ["9^9^9", "0"] } }), "the exponent"),
        (json!({ "points": { "3": ["7".repeat(2001), "0"] } }), "the number of digits"),
        (json!({ "points": { "3": [0.1, 0.2] } }), "it is not text"),
        (json!({ "points": { "3": ["-9", "0"] } }), "folds"),
        (json!({ "points": { "12": ["0", "0"] } }), "no control point 12"),
        (json!({ "edges": { "0": -2 } }), "whole number"),
        (json!({ "vertices": many }), "the number of edits"),
        (json!({ "source": 1 }), "not among the last 32"),
        (json!({ "command": "verify" }), "unknown command"),
        (json!({ "format": "svg" }), "does not write svg"),
        (json!({ "command": "classify", "interface": 1 }), "no interface 1"),
    ];
    for (more, cause) in calls {
        assert_refused(server.post("result", dim(more).to_string()), 422, cause);
    }
    assert_refused(server.post("result", "[".repeat(100_000)), 422, "no JSON object");
    assert_refused(server.post("loci", r#"{"source":0,"point":8,"window":[[1,0],[0,1]]}"#), 422, "increasing");
    assert_refused(server.post("open", "{\"name\":\"a.toml\"}\n[[element]]\npoints = 1"), 422, "a.toml: element 0");
    assert_refused(server.post("open", r#"{"name":"volumes/alfeld"}"#), 422, "volume");
    assert_eq!(server.call("result", &dim(json!({})))["text"], "degree,dimension\n6,61\n");
    (0..33).for_each(|_| drop(server.call("open", &json!({ "name": "meshes/morgan-scott" }))));
    assert_refused(server.post("result", dim(json!({ "source": 1 })).to_string()), 422, "not among the last 32");
    assert_eq!(server.call("result", &dim(json!({ "source": 2, "degree": 2 })))["text"], "degree,dimension\n2,7\n");
}

#[test]
fn a_call_ends_when_its_client_hangs_up() {
    let server = Server::start(&["higher/degree4-qq"]);
    // This would take hours.
    let slow = dim(json!({ "degree": 100, "smoothness": 32 }));
    let stream = server.send(&server.request("result", slow.to_string().as_bytes()));
    assert_eq!(
        server.call("result", &dim(json!({ "degree": 4, "smoothness": 0 })))["text"],
        "degree,dimension\n4,45\n"
    );
    stream.shutdown(Shutdown::Write).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(120))).unwrap();
    assert_refused(Answer::read(stream), 422, "stopped");
    assert_eq!(server.post("start", "{}").status, 200);
}

#[test]
fn the_command_line() {
    let server = Server::start(&["paper/example1-generic", "--set", "x2=11/180,y2=809/1800"]);
    assert_eq!(server.call("result", &dim(json!({})))["text"], "degree,dimension\n6,63\n");
    let (folder, refined) = (Folder::new(), Server::start(&["meshes/morgan-scott", "--refine", "3"]));
    let source = &refined.call("start", &json!({}))["source"];
    assert_mentions(source["too_large"]["message"].as_str().unwrap(), &["448, above the limit of 200"]);
    let expected = folder.ok("dim meshes/morgan-scott --refine 3 -d 2 --format csv");
    assert_eq!(refined.call("result", &dim(json!({ "degree": 2 })))["text"], expected);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    folder.refuses(&format!("explore --no-open --port {}", taken.local_addr().unwrap().port()), &["cannot listen"]);
    folder.refuses("explore --no-open volumes/alfeld", &["volume"]);
    folder.refuses("explore --no-open missing.toml", &["no such file"]);
}

//! A running `isoglue explore`, and requests to it. The benchmark of a drag uses this too.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub struct Server {
    pub process: Child,
    /// As in `127.0.0.1:8000`.
    pub host: String,
    pub token: String,
}

pub struct Answer {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Server {
    pub fn start(words: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isoglue"));
        command.args(["explore", "--no-open"]).args(words).stdout(Stdio::piped()).stderr(Stdio::null());
        let (mut process, mut address) = (command.spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let parts: Vec<&str> = address.split('/').collect();
        Self { process, host: parts[2].into(), token: parts[3].into() }
    }

    pub fn send(&self, request: &[u8]) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request).unwrap();
        stream
    }

    pub fn request(&self, name: &str, body: &[u8]) -> Vec<u8> {
        let Self { host, token, .. } = self;
        let head = format!("POST /{token}/{name} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}\r\n\r\n", body.len());
        [head.as_bytes(), body].concat()
    }

    pub fn post(&self, name: &str, body: impl AsRef<[u8]>) -> Answer {
        Answer::read(self.send(&self.request(name, body.as_ref())))
    }

    /// The JSON of a call that must succeed.
    #[track_caller]
    pub fn call(&self, name: &str, fields: &Value) -> Value {
        let answer = self.post(name, fields.to_string());
        assert_eq!(answer.status, 200, "{}", answer.body);
        serde_json::from_str(&answer.body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Answer {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }
}

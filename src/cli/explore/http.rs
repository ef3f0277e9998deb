//! As much of HTTP/1.1 as one page needs: a request of bounded size, an answer, and the end of the connection.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

use isoglue::{Error, limits};
use serde_json::{Value as Json, json};

/// How long a client may take to send a request, or to read an answer.
const PATIENCE: Duration = Duration::from_secs(20);

/// The page loads nothing but its own files, and no other page may frame it or learn its address.
const POLICY: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\nReferrer-Policy: same-origin\r\nX-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\nConnection: close\r\n";

pub struct Response {
    status: u16,
    kind: &'static str,
    body: Vec<u8>,
}

pub fn error_json(error: &Error) -> Json {
    let parts: Vec<&str> = [error.file(), error.place(), Some(error.cause())].into_iter().flatten().collect();
    json!({ "message": parts.join(": "), "remedy": error.remedy() })
}

impl Response {
    pub fn file(kind: &'static str, body: &[u8]) -> Self {
        Self { status: 200, kind, body: body.into() }
    }

    pub fn json(value: &Json) -> Self {
        Self { status: 200, kind: "application/json", body: value.to_string().into() }
    }

    pub fn refusal(status: u16, error: &Error) -> Self {
        Self { status, ..Self::json(&json!({ "error": error_json(error) })) }
    }

    pub fn refused(status: u16, cause: &str, remedy: &str) -> Self {
        Self::refusal(status, &Error::new(cause, remedy))
    }

    pub fn write(&self, mut stream: &TcpStream) -> io::Result<()> {
        let Self { status, kind, body } = self;
        let reason = if *status == 200 { "OK" } else { "Refused" };
        let head = format!(
            "HTTP/1.1 {status} {reason}\r\nContent-Type: {kind}; charset=utf-8\r\nContent-Length: {}\r\n{POLICY}\r\n",
            body.len()
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(&[head.as_bytes(), body].concat())?;
        stream.shutdown(Shutdown::Write)
    }
}

/// A connection whose reads all end by one deadline.
pub struct Timed<'a>(&'a TcpStream, Instant);

impl<'a> Timed<'a> {
    pub fn new(stream: &'a TcpStream) -> Self {
        Self(stream, Instant::now() + PATIENCE)
    }

    /// Closing on unread bytes would reset the connection, and the client might never see the refusal.
    pub fn drain(&mut self) {
        _ = io::copy(self, &mut io::sink());
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.1.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.0.set_read_timeout(Some(left))?;
        self.0.read(buffer)
    }
}

/// A request whose body is not read yet, so that a stranger's never is.
pub struct Request {
    pub method: String,
    pub path: String,
    headers: Vec<(String, String)>,
    /// What came with the head.
    begun: Vec<u8>,
}

fn malformed(cause: &str) -> Response {
    Response::refused(400, cause, "use the page")
}

fn cut_short(part: &str, error: Option<io::Error>) -> Response {
    match error.map(|error| error.kind()) {
        Some(io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock) => Response::refused(
            408,
            &format!("the request takes over {} s to arrive", PATIENCE.as_secs()),
            "send it again",
        ),
        _ => malformed(&format!("the request ends within its {part}")),
    }
}

impl Request {
    pub fn read(from: &mut impl Read) -> Result<Self, Response> {
        const MOST_HEADERS: usize = 100;
        let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
        loop {
            match from.read(&mut chunk) {
                Ok(count) if count > 0 => bytes.extend(&chunk[..count]),
                read => return Err(cut_short("head", read.err())),
            }
            let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            let parsed =
                head.parse(&bytes).map_err(|error| malformed(&format!("the request is malformed: {error}")))?;
            let length = if let httparse::Status::Complete(length) = parsed { length } else { bytes.len() };
            limits::REQUEST_HEAD.check(length).map_err(|error| Response::refusal(431, &error))?;
            if parsed.is_complete() {
                let header = |each: &httparse::Header| {
                    (each.name.to_ascii_lowercase(), String::from_utf8_lossy(each.value).into())
                };
                return Ok(Self {
                    method: head.method.unwrap_or_default().into(),
                    path: head.path.unwrap_or_default().into(),
                    headers: head.headers.iter().map(header).collect(),
                    begun: bytes[length..].into(),
                });
            }
        }
    }

    /// Every value of a header, by its name in lower case.
    pub fn header(&self, name: &str) -> Vec<&str> {
        self.headers.iter().filter(|header| header.0 == name).map(|header| header.1.as_str()).collect()
    }

    pub fn body(&self, from: &mut impl Read) -> Result<Vec<u8>, Response> {
        let length = match (&self.header("content-length")[..], &self.header("transfer-encoding")[..]) {
            ([digits], []) if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                digits.parse().unwrap_or(u64::MAX)
            }
            _ => {
                return Err(Response::refused(411, "the request does not state its length", "send one Content-Length"));
            }
        };
        limits::REQUEST_BODY.check(length).map_err(|error| Response::refusal(413, &error))?;
        let mut body = Vec::new();
        match self.begun.chain(from).take(length).read_to_end(&mut body) {
            Ok(count) if count as u64 == length => Ok(body),
            read => Err(cut_short("body", read.err())),
        }
    }
}

/// Whether the client has hung up, and so wants no answer.
pub fn is_abandoned(stream: &TcpStream) -> bool {
    let mut reader = stream;
    let read = stream.set_nonblocking(true).and_then(|()| reader.read(&mut [0; 4096]));
    _ = stream.set_nonblocking(false);
    read.map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |count| count == 0)
}

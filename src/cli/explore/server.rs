//! Who may ask, what is served, and the end of a call that nobody waits for. No request names a file of this machine.

use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::Duration;

use isoglue::{Error, Result, Workers, limits};

use super::calls::{CALLS, Call, Session, locked};
use super::http::{self, Request, Response, Timed};

const FILES: [(&str, &str, &[u8]); 6] = [
    ("", "text/html", include_bytes!("page/index.html")),
    ("style.css", "text/css", include_bytes!("page/style.css")),
    ("main.js", "text/javascript", include_bytes!("page/main.js")),
    ("model.js", "text/javascript", include_bytes!("page/model.js")),
    ("canvas.js", "text/javascript", include_bytes!("page/canvas.js")),
    ("panels.js", "text/javascript", include_bytes!("page/panels.js")),
];

pub struct Server {
    port: u16,
    token: String,
    session: Session,
    jobs: Option<usize>,
    /// Each call has workers of its own, so that it can be stopped alone. These have finished theirs.
    idle: Mutex<Vec<Workers>>,
}

impl Server {
    pub fn new(port: u16, session: Session, jobs: Option<usize>) -> Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .map_err(|error| Error::new(format!("the system gives no random numbers: {error}"), "try again"))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(bytes)), session, jobs, idle: Mutex::default() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    pub fn serve(&self, listener: &TcpListener) {
        let open = &AtomicUsize::new(0);
        std::thread::scope(|scope| {
            for stream in listener.incoming().flatten() {
                if let Err(error) = limits::CONNECTIONS.check(open.load(Ordering::SeqCst) + 1) {
                    _ = Response::refusal(503, &error).write(&stream);
                    continue;
                }
                open.fetch_add(1, Ordering::SeqCst);
                scope.spawn(move || {
                    let mut reader = Timed::new(&stream);
                    _ = self.answer(&stream, &mut reader).unwrap_or_else(|refusal| refusal).write(&stream);
                    reader.drain();
                    open.fetch_sub(1, Ordering::SeqCst);
                });
            }
        });
    }

    /// The path after the token. Another site can make a browser send a request here, but not with these headers.
    fn admit<'a>(&self, request: &'a Request) -> Result<&'a str, Response> {
        let refused = |cause: &str| Response::refused(403, cause, "open the address that `isoglue explore` printed");
        // A browser leaves out the usual port.
        let port = if self.port == 80 { String::new() } else { format!(":{}", self.port) };
        let host = match request.header("host")[..] {
            [host] if ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}{port}")) => host,
            _ => return Err(refused("the request is for a foreign Host")),
        };
        if request.header("origin").iter().any(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Err(refused("the request comes from a foreign Origin"));
        }
        let (token, rest) = request.path.strip_prefix('/').and_then(|path| path.split_once('/')).unwrap_or_default();
        // The time that this takes does not tell how much of a guess was right.
        let difference = token.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        if token.len() != self.token.len() || difference != 0 {
            return Err(refused("the address lacks the token"));
        }
        Ok(rest)
    }

    fn answer(&self, stream: &TcpStream, reader: &mut Timed) -> Result<Response, Response> {
        let request = Request::read(reader)?;
        let name = self.admit(&request)?;
        let (file, call) = (FILES.iter().find(|file| file.0 == name), CALLS.iter().find(|call| call.0 == name));
        match (request.method.as_str(), file, call) {
            ("GET", Some((_, kind, body)), _) => Ok(Response::file(kind, body)),
            ("POST", _, Some(&(_, call))) => self.call(call, &request.body(reader)?, stream),
            (_, None, None) => Err(Response::refused(404, "there is no such page", "use the page")),
            _ => Err(Response::refused(405, "the method does not suit the address", "GET a file, and POST a call")),
        }
    }

    /// The page hangs up on a request when the next one replaces it, and so does a browser when the page is closed.
    fn call(&self, call: Call, body: &[u8], stream: &TcpStream) -> Result<Response, Response> {
        const WATCH: Duration = Duration::from_millis(10);
        let spare = locked(&self.idle).pop();
        let workers =
            spare.map_or_else(|| Workers::new(self.jobs), Ok).map_err(|error| Response::refusal(503, &error))?;
        let (running, finished) = mpsc::channel::<()>();
        let outcome = std::thread::scope(|scope| {
            let thread = scope.spawn(|| {
                let _until_the_end = running;
                workers.run(|| call(&self.session, body))
            });
            while finished.recv_timeout(WATCH) == Err(mpsc::RecvTimeoutError::Timeout) {
                if http::is_abandoned(stream) {
                    workers.stop();
                }
            }
            thread.join()
        });
        locked(&self.idle).extend((!workers.is_stopped()).then_some(workers));
        match outcome {
            Ok(answer) => answer.map(|value| Response::json(&value)).map_err(|error| Response::refusal(422, &error)),
            Err(_) => Err(Response::refused(500, "isoglue failed on this request", "download the case, and report it")),
        }
    }
}

/// The refusals that no request can bring about.
#[cfg(test)]
mod tests {
    use isoglue::{Case, MeshOptions};

    use super::super::calls::Source;
    use super::*;

    fn server(jobs: usize) -> Server {
        let case = Case::builtin("meshes/morgan-scott").unwrap();
        let source = Source::new("mesh", &(), |progress| case.draft(&MeshOptions::default(), progress));
        Server::new(0, Session::new(source.unwrap()), Some(jobs)).unwrap()
    }

    /// What a client reads after a call.
    fn answer(server: &Server, call: Call) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (stream, _) = listener.accept().unwrap();
        server.call(call, b"{}", &stream).unwrap_or_else(|refusal| refusal).write(&stream).unwrap();
        std::io::read_to_string(client).unwrap()
    }

    #[test]
    fn a_panic_ends_its_own_call_only() {
        let server = server(1);
        let failed = answer(&server, |_, _| panic!("a fault"));
        assert!(failed.starts_with("HTTP/1.1 500") && failed.contains("isoglue failed on this request"), "{failed}");
        assert!(answer(&server, CALLS[0].1).starts_with("HTTP/1.1 200"));
    }

    #[test]
    fn a_call_without_threads_is_refused() {
        let refused = answer(&server(0), CALLS[0].1);
        assert!(refused.starts_with("HTTP/1.1 503") && refused.contains("--jobs"), "{refused}");
    }
}

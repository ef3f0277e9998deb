//! `isoglue explore`: a page on the loopback interface, and the server that answers it.

mod calls;
mod fields;
mod http;
mod server;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use clap::Args;
use isoglue::{Case, Error, Format, MeshOptions, Output, Progress, Result};

use self::calls::{Session, Source};
use super::Outcome;
use super::console::{self, Bar};
use super::options::Geometry;

/// Drag control points in the browser, and watch the cases and the dimension change
#[derive(Args)]
#[command(after_help = "Examples:\n  isoglue explore\n  isoglue explore meshes/morgan-scott --no-open")]
pub(super) struct Explore {
    /// A case or mesh file, - for standard input, or a built-in case
    #[arg(default_value = "paper/example1-generic")]
    mesh: PathBuf,
    /// The port on 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    geometry: Geometry,
}

impl Explore {
    /// A mesh that is cut is edited as `convert` writes it.
    fn source(&self) -> Result<Source> {
        let (name, options) = (self.mesh.display().to_string(), self.geometry.options()?);
        let case = Case::open(&self.mesh)?;
        let read = |progress: &dyn Progress| match options.cuts() && !case.is_volume() {
            true => Case::parse(&name, case.model(&options, progress)?.render(Format::Toml)?)?
                .draft(&MeshOptions::default(), progress),
            false => case.draft(&options, progress),
        };
        Source::new(&name, &Bar::new(), read)
    }

    pub fn run(self, jobs: Option<usize>) -> Result<Outcome> {
        let session = Session::new(self.source()?);
        let refused = |error: std::io::Error| {
            Error::new(format!("the server cannot listen: {error}"), "choose another port, or leave it out")
                .at("--port")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port.unwrap_or(0))).map_err(refused)?;
        let server = server::Server::new(listener.local_addr().map_err(refused)?.port(), session, jobs)?;
        let address = server.address();
        super::files::write_to(None, |out| writeln!(out, "{address}"))?;
        console::note("the page is served until Ctrl-C");
        if !self.no_open {
            std::thread::spawn(move || open_browser(&address));
        }
        server.serve(&listener);
        Ok(Outcome::Fine)
    }
}

fn open_browser(address: &str) {
    let (program, first): (_, &[&str]) = match std::env::consts::OS {
        "macos" => ("open", &[]),
        "windows" => ("cmd", &["/C", "start", ""]),
        _ => ("xdg-open", &[]),
    };
    let mut command = Command::new(program);
    command.args(first).arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    if !command.status().is_ok_and(|status| status.success()) {
        console::note("no browser could be opened; open the address above in one");
    }
}

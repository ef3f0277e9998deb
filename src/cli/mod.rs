//! The command line, a file for each command. It parses, calls the public API once, and writes.

mod basis;
mod cases;
mod check;
mod classify;
mod console;
mod convert;
mod dim;
mod eval;
#[cfg(feature = "explore")]
mod explore;
mod files;
mod fuzz;
mod hilbert;
mod loci;
mod merge;
mod options;
mod output;
mod plot;
mod signals;
mod study;
mod sweep;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use isoglue::{Error, Result, limits};

/// Exact dimensions and bases of smooth splines on curved Bézier meshes, NURBS patches, polygons and volumes.
#[derive(Parser)]
// Wrapping would break the examples for whoever copies them.
#[command(name = "isoglue", version, term_width = 0)]
#[command(
    after_help = "Example:\n  isoglue classify paper/example1-generic -d 6\n\nExit status: 0 fine, 1 a check failed, 2 bad input or usage, 130 interrupted."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The number of threads [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", display_order = 900)]
    jobs: Option<usize>,
}

#[derive(Subcommand)]
enum Command {
    Classify(classify::Classify),
    Dim(dim::Dim),
    Hilbert(hilbert::HilbertCommand),
    Basis(basis::BasisCommand),
    Check(check::CheckCommand),
    Verify(verify::Verify),
    Fuzz(fuzz::Fuzz),
    Merge(merge::Merge),
    Convert(convert::Convert),
    Loci(loci::LociCommand),
    Sweep(sweep::SweepCommand),
    Eval(eval::Eval),
    Plot(plot::PlotCommand),
    Interpolate(study::Interpolate),
    Project(study::Project),
    Biharmonic(study::Biharmonic),
    #[cfg(feature = "explore")]
    Explore(explore::Explore),
    Cases(cases::Cases),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  isoglue completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// How a command that understood its input ended.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Fine = 0,
    CheckFailed = 1,
    BadInput = 2,
    Interrupted = 130,
}

/// Runs the command line on the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(status_of(std::env::args_os()))
}

/// Runs a command line, whose first word names the program. It takes over the process's signals, and may end it.
pub fn status_of(words: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let matches = Arguments::command().get_matches_from(words);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = files::check_nothing_is_lost(&matches).and_then(|()| run(arguments)).unwrap_or_else(|error| {
        console::error(&error);
        Outcome::BadInput
    });
    outcome as u8
}

fn run(arguments: Arguments) -> Result<Outcome> {
    signals::handle();
    if let Some(jobs) = arguments.jobs {
        limits::JOBS.check(jobs)?;
        let refused = |cause: String| Error::new(cause, "pass a --jobs from 1 to the number of cores");
        if jobs == 0 {
            return Err(refused("--jobs is 0".into()));
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(jobs)
            .build_global()
            .map_err(|error| refused(format!("the threads cannot be started: {error}")))?;
    }
    match arguments.command {
        Command::Classify(command) => command.run(),
        Command::Dim(command) => command.run(),
        Command::Hilbert(command) => command.run(),
        Command::Basis(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Fuzz(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Loci(command) => command.run(),
        Command::Sweep(command) => command.run(),
        Command::Eval(command) => command.run(),
        Command::Plot(command) => command.run(),
        Command::Interpolate(command) => command.run(),
        Command::Project(command) => command.run(),
        Command::Biharmonic(command) => command.run(),
        #[cfg(feature = "explore")]
        Command::Explore(command) => command.run(arguments.jobs),
        Command::Cases(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "isoglue", &mut script);
            files::write_to(None, |out| out.write_all(&script)).map(|()| Outcome::Fine)
        }
    }
}

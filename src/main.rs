//! The `isoglue` command line.

fn main() -> std::process::ExitCode {
    isoglue::cli::main()
}

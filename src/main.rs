//! The `isoglue` command line.

/// Exact arithmetic allocates many short lists, and spends a quarter of its instructions in the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    isoglue::cli::main()
}

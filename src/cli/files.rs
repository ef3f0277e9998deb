//! The files that results go to. One is replaced whole or not at all, and a closed pipe is no error.

use std::collections::HashSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use isoglue::{Error, Result};

use super::signals::UNFINISHED;

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn check_folder(path: &Path) -> Result<()> {
    if folder_of(path).is_dir() && !path.is_dir() {
        return Ok(());
    }
    Err(Error::new(
        "it cannot be written: it is a folder, or its folder does not exist",
        "name a file in an existing folder",
    )
    .in_file(path.display()))
}

/// Writes to a file, or to standard output.
pub(super) fn write_to(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let buffered = |target: &mut dyn Write| {
        let mut buffer = BufWriter::with_capacity(1 << 16, target);
        write(&mut buffer).and_then(|()| buffer.flush())
    };
    let path = path.filter(|&path| path != Path::new("-"));
    let result = match path {
        None => buffered(&mut io::stdout().lock()),
        // A device or a pipe cannot be replaced, only written to.
        Some(path) if fs::metadata(path).is_ok_and(|found| !found.is_file()) => {
            fs::File::create(path).and_then(|mut device| buffered(&mut device))
        }
        Some(path) => replace(&fs::canonicalize(path).unwrap_or_else(|_| path.into()), buffered),
    };
    match result.map_err(io::Error::downcast::<Error>) {
        Err(Ok(refusal)) => Err(refusal),
        Err(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            let remedy = "check the free space and the permissions; an existing file is as it was";
            Err(Error::new(format!("it cannot be written: {error}"), remedy)
                .in_file(path.map_or("standard output".into(), |path| path.display().to_string())))
        }
        _ => Ok(()),
    }
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let remember =
        |temporary: Option<&Path>| UNFINISHED.lock().iter_mut().for_each(|slot| **slot = temporary.map(PathBuf::from));
    let existing = fs::metadata(path).ok().map(|found| found.permissions());
    if existing.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // Created like any other file, and not with the private mode of a temporary one.
    let mut temporary =
        tempfile::Builder::new().prefix(".isoglue-").make_in(folder_of(path), |name| fs::File::create_new(name))?;
    remember(Some(temporary.path()));
    let finish = || {
        existing.map_or(Ok(()), |permissions| temporary.as_file().set_permissions(permissions))?;
        write(temporary.as_file_mut())?;
        temporary.as_file().sync_all()?;
        temporary.persist(path).map(drop).map_err(|failure| failure.error)
    };
    let result = finish();
    remember(None);
    result
}

/// The one name of a regular file, or of one that is yet to be made. Devices and pipes have none.
fn identity(path: &Path) -> Option<PathBuf> {
    match path.canonicalize() {
        Ok(found) => found.is_file().then_some(found),
        Err(_) => Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?)),
    }
}

/// Refuses to write a result over one of the command's own input files.
pub(super) fn check_is_no_input<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let Some(written) = identity(output).filter(|_| output.is_file() && output != Path::new("-")) else {
        return Ok(());
    };
    // The shell may have connected standard input to a file.
    let read = |input: &Path| identity(if input == Path::new("-") { Path::new("/dev/stdin") } else { input });
    if inputs.into_iter().any(|input| read(input).as_ref() == Some(&written)) {
        let refusal = Error::new("the result would replace this input", "write it under another name");
        return Err(refusal.in_file(output.display()));
    }
    Ok(())
}

/// Refuses a command line on which a result would replace an input or another result.
pub(super) fn check_nothing_is_lost(matches: &clap::ArgMatches) -> Result<()> {
    const WRITTEN: [&str; 3] = ["output", "plot", "solution"];
    let Some((_, matches)) = matches.subcommand() else { return Ok(()) };
    let paths = |is_written: bool| {
        let options = matches.ids().filter(move |id| WRITTEN.contains(&id.as_str()) == is_written);
        options
            .filter_map(|id| matches.try_get_many::<PathBuf>(id.as_str()).ok().flatten())
            .flatten()
            .map(PathBuf::as_path)
    };
    let mut taken = HashSet::new();
    for output in paths(true).filter(|&path| path != Path::new("-")) {
        check_is_no_input(output, paths(false))?;
        if identity(output).is_some_and(|name| !taken.insert(name)) {
            return Err(
                Error::new("two results would be written to it", "give each its own name").in_file(output.display())
            );
        }
    }
    Ok(())
}

/// Another run's file of the same name is not overwritten.
pub(super) fn save(name: &Path, text: &str) -> Result<PathBuf> {
    let mut names = std::iter::once(name.into()).chain((2..).map(|k| name.with_extension(format!("{k}.toml"))));
    let is_free = |path: &PathBuf| std::fs::read(path).map_or(true, |old| old == text.as_bytes());
    let path = names.find(is_free).unwrap_or(name.into());
    write_to(Some(&path), |out| out.write_all(text.as_bytes()))?;
    Ok(path)
}

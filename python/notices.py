#!/usr/bin/env python3
"""Writes licenses/NOTICES.txt, with the licence of every crate that the wheel links, from the crates' own files.

Run it when a dependency is added. With --check it only fails if a crate is missing there.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
NOTICES = HERE / "licenses" / "NOTICES.txt"
HEAD = """\
isoglue is under the MIT or the Apache-2.0 licence, at your option: see LICENSE-MIT and LICENSE-APACHE. Its native
module also contains Rust's standard library, under the same terms, and the crates below.

The malachite crates, Copyright Mikhail Hogrefe, are under the GNU Lesser General Public License, version 3: see
LGPL-3.0.txt and GPL-3.0.txt. Parts of them are adapted from GMP and MPFR, Copyright Free Software Foundation, Inc.,
and from FLINT, Copyright the FLINT authors. isoglue uses them unchanged and links them statically. To link another
version, take the source of isoglue, name yours under [patch.crates-io] in Cargo.toml, and run `cargo update
malachite-base malachite-nz malachite-q` and `pip install .`. Cargo.lock gives the version of each crate, whose source
is on crates.io. Whoever passes this wheel on must also offer the source of isoglue.

Where a crate offers the MIT licence among others, that is the one taken.
"""


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], cwd=HERE, check=True, stdout=subprocess.PIPE).stdout.decode()


def linked() -> set[tuple[str, str]]:
    """The names and versions, on every system for which a wheel may be built."""
    targets = "x86_64-unknown-linux-gnu", "aarch64-apple-darwin", "x86_64-pc-windows-msvc"
    options = ["--package=isoglue-python", "--edges=normal,no-proc-macro", "--prefix=none"]
    tree = cargo("tree", *options, *(f"--target={each}" for each in targets))
    return {
        (name, version) for name, version in re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE) if "isoglue" not in name
    }


def texts(package: Any) -> list[str]:
    folder = Path(package["manifest_path"]).parent
    files = sorted(
        path for path in folder.iterdir() if re.match("licen[sc]e|copying|copyright|notice", path.name, re.IGNORECASE)
    )
    files = [each for path in files for each in (sorted(path.iterdir()) if path.is_dir() else [path])]
    if "LGPL" in package["license"]:
        return ["See the top of this file."]
    if "MIT" in package["license"] and any("mit" in path.name.lower() for path in files):
        files = [path for path in files if not re.search("apache|zlib|unlicense", path.name, re.IGNORECASE)]
    authors = ", ".join(re.sub(" <.*", "", each) for each in package["authors"]) or "its authors"
    found = [path.read_text("utf-8").strip() for path in files]
    return found or [f"Copyright {authors}. The crate has no licence file; the terms are the usual ones of that name."]


def main() -> str | None:
    crates = linked()
    if sys.argv[1:] == ["--check"]:
        missing = {name for name, _ in crates} - set(
            re.findall(r"^Crate: (\S+)", NOTICES.read_text("utf-8"), re.MULTILINE)
        )
        return f"run python/notices.py: the notices lack {', '.join(sorted(missing))}" if missing else None
    users, wording = defaultdict[str, set[str]](set), dict[str, str]()
    for package in json.loads(cargo("metadata", "--format-version=1"))["packages"]:
        for text in texts(package) if (package["name"], package["version"]) in crates else []:
            key = " ".join(text.split())
            wording.setdefault(key, "\n".join(line.rstrip() for line in text.splitlines()))
            users[key].add(f"Crate: {package['name']} ({package['license']})")
    sections = sorted("\n".join([*sorted(names), "", wording[key], ""]) for key, names in users.items())
    NOTICES.write_text(f"\n{'-' * 80}\n".join([HEAD, *sections]), "utf-8")
    return None


if __name__ == "__main__":
    sys.exit(main())

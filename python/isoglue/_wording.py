"""The library's messages name the command's flags. Here they become Python's keywords and calls."""

import os
import re

from ._errors import Error

# What Python says in another way. Any other `--some-flag` is the keyword `some_flag=`.
_PHRASES = {
    "`isoglue dim --set`": "`mesh.with_parameters().dim()`",
    "`isoglue convert --knots`": "`mesh.with_knots().save()`",
    "`isoglue eval --at-parameter`": "`function.at()`",
    "`isoglue basis MESH -d D --format json`": '`mesh.basis(d).save("table.json")`',
    "`isoglue plot -o FILE.vtu`": '`function.plot().save("FILE.vtu")`',
    "`isoglue check`, `eval` or `plot`": "`isoglue.check()` or `isoglue.load_basis()`",
    "`isoglue convert`": "`mesh.save()`",
    "hilbert gives": "`mesh.hilbert()` gives",
    "dim -d": "mesh.dimensions() with -d",
    "run each shard with --format json": "save the report of each shard as .json",
    "--at-parameter": "function.at()",
    "--solution FILE": "study.solution.plot()",
    "--shard I/N": "shard=(I, N)",
    "with --set": "with with_parameters()",
    "with --function, as in 0..19": "with basis.plot(range(20))",
}
_RENAMED = {"basis": "kind", "from": "start", "to": "stop", "set": "parameters", "function": "functions"}
_SWITCHES = {"slits", "nearby", "polynomials", "by-definition", "straight", "tabulate"}
_FUNCTIONS = {"cases", "check", "fuzz", "merge", "verify"}
_TABLES = {"element": "elements", "patch": "patches", "functional": "functionals"}
# A flag's value is a number, a range, a placeholder in capitals, or one of these. Other words are the sentence's own.
_CHOICES = (
    r"full|argyris|bell|brenner-sung|clough-tocher|powell-sabin-\d+|alfeld|worsey-farin|max"
    r"|hermite|parameters|syzygy|local|mds|nodal|bspline"
)
_FLAG = (
    r"(?<![^\s(])(?:--(?P<long>[a-z]+(?:-[a-z]+)*)|-(?P<short>[dr]))(?![\w/=-]|\.\w)"
    rf"(?: (?:(?P<first>\d+)\.\.(?P<last>\d+)|(?P<value>\d+(?:[./]\d+)?(?:e-?\d+)?|[A-Z]+)|(?P<choice>{_CHOICES}))\b)?"
)
# A message quotes what the user wrote, and the calls of other programs.
_WORDS = re.compile(rf"""`isoglue (?P<command>[a-z]+) ?(?P<flags>[^`]*)`|(?P<quoted>`[^`]*`|"[^"]*")|{_FLAG}""")


def _keyword(found: re.Match[str]) -> str:
    flag = found["long"] or found["short"]
    name = _RENAMED.get(flag, flag.removeprefix("no-").replace("-", "_"))
    if flag in _SWITCHES or flag.startswith("no-"):
        return f"{name}={flag in _SWITCHES}" + found[0].removeprefix(f"--{flag}")
    if found["first"]:
        return f"{name}=range({found['first']}, {int(found['last']) + 1})"
    return f'{name}="{found["choice"]}"' if found["choice"] else f"{name}={found['value'] or ''}"


def _translated(found: re.Match[str]) -> str:
    if found["command"]:
        keywords = ", ".join(map(_keyword, re.finditer(_FLAG, found["flags"])))
        return f"`{'isoglue' if found['command'] in _FUNCTIONS else 'mesh'}.{found['command']}({keywords})`"
    return found["quoted"] or _keyword(found)


def _advice(text: str) -> str:
    """For a remedy or a notice, which may suggest another command."""
    for phrase, replacement in _PHRASES.items():
        text = re.sub(rf"(?<![^\s(]){re.escape(phrase)}", replacement, text)
    return _WORDS.sub(_translated, text)


def _statement(text: str) -> str:
    """For a cause, in which every quotation is the user's."""
    return _WORDS.sub(lambda found: found[0] if found["command"] else _translated(found), text)


def notice(text: str) -> str:
    """A note, a warning, or an error as text. It may begin with the name of a file, which stays as it is."""
    heads = (text[: colon.start()] for colon in re.finditer(": ", text))
    name = next((head for head in heads if os.path.exists(head) or re.search(r"\.[A-Za-z]\w{1,4}$", head)), "")
    return name + _advice(text[len(name) :])


def refusal(cause: str, remedy: str, file: str | None, place: str | None) -> Error:
    """The native half makes every error through this."""
    if file == "Mesh":
        remedy = re.sub(r"(?:an? )?\[\[(\w+)\]\]", lambda table: _TABLES.get(table[1], table[1]) + "=", remedy)
    if place and place.startswith("-"):
        # A flag, and then what the user gave it.
        flag, _, given = place.partition(" ")
        place = f"the parameter {given}" if flag == "--set" else f"{_advice(flag)} {given}".rstrip()
    elif place:
        place = _statement(place)
    return Error(_statement(cause), _advice(remedy), file, place)

"""Python's values as RON. Nothing here knows the case's schema; the solver's reader judges that."""

import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real

from ._errors import CaseError

# The start of a list, a map, a struct, a kind with content or a quoted string, or a whole keyword.
# No formula begins like this. A kind without content needs no rule: it may stand in quotes.
RON = re.compile(r'\s*([\[{"]|\(\s*(\w+\s*:|\))|[A-Z]\w*\s*\(|(None|true|false)\s*$)')
# The fields that hold free text, whatever that looks like.
TEXTS = ("title", "name")
# The one section whose keys are the user's own.
MAP = "parameters"
# The reader's own limit, which also stops a dictionary that holds itself.
DEEPEST = 32


def to_ron(value: object, path: Sequence[str] = ()) -> str:
    """`value`, which stands at `path` in a case, with each field on a line of its own."""
    if len(path) > DEEPEST:
        raise _refusal(path, f"values are nested deeper than {DEEPEST}", "check for a circle")
    # NumPy's scalars and arrays, and pandas's columns, give Python's own values this way.
    if callable(to_list := getattr(value, "tolist", None)):
        value = to_list()
    match value:
        case None:
            return "None"
        case bool():
            return "true" if value else "false"
        case Integral():
            return str(int(value))
        case Real():
            return repr(float(value))
        case str():
            is_text = bool(path) and path[-1] in TEXTS and not re.fullmatch('".*"', value)
            return value if RON.match(value) and not is_text else _quoted(value)
        case os.PathLike():
            return _quoted(os.fsdecode(value))
        case Mapping():
            return _section(value, path)
        case list() | tuple() | range():
            items = (to_ron(item, [*path, str(index)]) for index, item in enumerate(value))
            return f"[{', '.join(items)}]"
    raise _refusal(
        path,
        f"a value of type {type(value).__name__} cannot stand in a case",
        "give a number, a bool, None, a string, a list, an array or a dictionary",
    )


def _section(entries: Mapping[object, object], path: Sequence[str]) -> str:
    """A map, a kind or a struct."""
    fields: dict[str, object] = {}
    for key, value in entries.items():
        if not isinstance(key, str):
            raise _refusal(path, f"the key {key!r} is not a string", "use the name of a field")
        fields[key] = value
    is_map = list(path) == [MAP]
    if not is_map and len(fields) == 1 and (kind := next(iter(fields)))[:1].isupper():
        return _kind(kind, fields[kind], path)
    lines = "".join(
        f"{_quoted(key) if is_map else key}: {to_ron(value, [*path, key])},\n"
        for key, value in fields.items()
    )
    return f"{{\n{lines}}}" if is_map else f"(\n{lines})"


def _kind(name: str, content: object, path: Sequence[str]) -> str:
    """As in `--set`, a kind's name is not part of the path."""
    if content is None or (isinstance(content, Mapping) and not content):
        return name
    if isinstance(content, Mapping):
        return name + to_ron(content, path)
    return f"{name}({to_ron(content, [*path, '0'])})"


def _quoted(text: str) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f]", lambda found: f"\\u{{{ord(found[0]):x}}}", escaped) + '"'


def _refusal(path: Sequence[str], problem: str, remedy: str) -> CaseError:
    field = ".".join(path)
    return CaseError(f"{field}{': ' if field else ''}{problem}\n  help: {remedy}", field)

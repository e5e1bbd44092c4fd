"""A form from the page, as an edit of one measurement.

The page sends only what has changed. A field that is there but blank takes its option away.
"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from starlette.datastructures import FormData
from starlette.exceptions import HTTPException

from phyg.acquisition.stored.app_folder import Version
from phyg.acquisition.tables.choices import COLUMNS, READING
from phyg.methods.core.catalogue import default_method
from phyg.options import Option
from phyg.web.app.bringing import as_upload, attach, store
from phyg.web.app.tables import name_of_copy
from phyg.web.app.tools import Tool, analyser_named
from phyg.web.app.views import PARTS, REASON
from phyg.web.app.workspace import EDITED_COPY, Workspace
from phyg.web.forms import attached_in, texts_in
from phyg.web.server import text_in

LONGEST_TEXT = 20_000  # characters in one part of a report: about five pages
_LEFT_OUT = re.compile(r"[1-9][0-9]{0,5}(:[1-9][0-9]{0,3})?")


def with_data(version: Version, form: FormData, workspace: Workspace) -> Version:
    if (method := text_in(form, "method")) and method != version.method:
        version = _with_method(version, method, workspace)
    options = analyser_named(version.method).options if version.method else READING
    texts = texts_in(form, options)
    attached = attach(workspace.folder, attached_in(form, options))
    version = replace(
        version,
        options=_unsent(version.options, form) | texts,
        attached=_unsent(version.attached, form) | attached,
    )
    if (place := text_in(form, "without_file")).isdecimal():
        version = _without_file(version, int(place[:9]), options)
    if "table" in form:
        copy = as_upload(name_of_copy(version.files[0].name), text_in(form, "table"))
        version = replace(version, files=store(workspace.folder, [copy], EDITED_COPY))
    if "left_out" in form:
        version = replace(version, left_out=_left_out_in(text_in(form, "left_out")))
    return version


def with_writing(version: Version, form: FormData) -> Version:
    names = (name for name in form if name in PARTS or name.startswith(REASON))
    typed = {name: text_in(form, name).replace("\r\n", "\n")[:LONGEST_TEXT] for name in names}
    writing = {**version.writing, **typed}
    return replace(version, writing={name: text for name, text in writing.items() if text})


def _unsent(values: Mapping[str, str], form: FormData) -> dict[str, str]:
    return {name: value for name, value in values.items() if name not in form}


def _with_method(version: Version, name: str, workspace: Workspace) -> Version:
    """An option stays only if both have the very same one: a name may mean two things.

    The roles of the columns never do, since each method has its own.
    """
    new = analyser_named(name)
    old = analyser_named(version.method) if version.method else default_method()
    same = {one.name for one in new.options if one in old.options and one is not COLUMNS}
    options = {option: text for option, text in version.options.items() if option in same}
    attached = {option: path for option, path in version.attached.items() if option in same}
    place = workspace.place() if isinstance(old, Tool) and not isinstance(new, Tool) else {}
    return replace(version, method=name, options=place | options, attached=attached)


def _without_file(version: Version, place: int, options: Sequence[Option]) -> Version:
    """Its own value of each option goes with it."""
    files, texts = list(version.files), dict(version.options)
    if len(files) < 2 or place >= len(files):
        return version
    for name in (option.name for option in options if option.many and option.name in texts):
        if len(values := texts[name].split(";")) == len(files):
            texts[name] = ";".join(values[:place] + values[place + 1 :]).strip()
    del files[place]
    return replace(version, files=tuple(files), options=texts)


def _left_out_in(text: str) -> dict[str, str]:
    try:
        sent = json.loads(text)
        return {key: str(cell) for key, cell in sent.items() if _LEFT_OUT.fullmatch(key)}
    except (ValueError, AttributeError, RecursionError):
        raise HTTPException(400) from None

"""The ways in which data become measurements of the workspace."""

import io
from collections.abc import Mapping, Sequence
from contextlib import suppress

from phyg.acquisition.stored.app_folder import StoredFile, Version
from phyg.errors import PhygError
from phyg.methods.core.recognise import recognise
from phyg.options import Given
from phyg.simulation import examples
from phyg.web.app.folder import WorkFolder
from phyg.web.app.tools import Analyser, Tool
from phyg.web.app.workspace import Workspace
from phyg.web.server import Upload


def store(
    folder: WorkFolder, uploads: Sequence[Upload], kind: str = "upload"
) -> tuple[StoredFile, ...]:
    place = folder.store.new_place(kind)
    try:
        return tuple(map(folder.stored, folder.store.add(uploads, place)))
    except PhygError:
        folder.store.discard(place)
        raise


def attach(folder: WorkFolder, uploads: Mapping[str, Upload]) -> dict[str, str]:
    return {name: store(folder, [upload])[0].path for name, upload in uploads.items()}


def as_upload(name: str, text: str) -> Upload:
    return name, io.BytesIO(text.encode(errors="replace"))


def first_version(
    workspace: Workspace,
    files: Sequence[StoredFile],
    analyser: Analyser | None,
    options: Mapping[str, str] | None = None,
) -> Version:
    """It has the place and the author of earlier work, so that they are typed once."""
    place = {} if isinstance(analyser, Tool) else workspace.place()
    writing = {"author": author} if (author := workspace.author()) else {}
    name = analyser.name if analyser else ""
    return Version(tuple(files), name, {**place, **(options or {})}, writing=writing)


def bring(
    workspace: Workspace,
    uploads: Sequence[Upload],
    analyser: Analyser | None = None,
    options: Mapping[str, str] | None = None,
) -> list[int]:
    """One measurement, or one for each file if the method takes one file at a time."""
    files = store(workspace.folder, uploads)
    likely = analyser
    if likely is None and len(files) > 1:
        with suppress(PhygError):  # the measurement will say what is wrong
            likely = recognise(workspace.folder.files_of(Version(files)), Given()).method
    apart = likely is not None and (isinstance(likely, Tool) or likely.one_file)
    groups = [(file,) for file in files] if apart else [files]
    return [workspace.add(first_version(workspace, one, analyser, options)) for one in groups]


def bring_example(workspace: Workspace, name: str) -> int:
    files = store(workspace.folder, [as_upload(f"simulated-{name}.csv", examples.example(name))])
    options = {**examples.OPTIONS[name], "reference": examples.TRUE_G}
    texts = {option: f"{value:g}" for option, value in options.items()}
    return workspace.add(Version(files, options=texts), simulated=True)

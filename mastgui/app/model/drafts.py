"""The copy of a session that outlives a crash: a saved comparison, and a note of its files."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from engine.runtime.control import Control
from mastgui.app.model import inputs
from mastgui.app.model.saving import as_state
from mastgui.app.model.stamps import stamp_of
from mastgui.app.model.state import Document, State, TreeChoice
from mastgui.common import InputError
from mastgui.formats.io.atomic import write_text
from mastgui.outputs.saved import Saved, load_comparison, save_comparison
from mastgui.outputs.saved.shapes import Malformed, record

_LARGE_SET_NODES = 2_000_000


@dataclass(frozen=True)
class Files:
    paths: tuple[str, ...] = ()
    stamp: str = ""
    index: int = 0


@dataclass(frozen=True)
class Note:
    """What a saved comparison leaves out, because it holds only on this computer."""

    title: str = ""
    modified: bool = False
    document: Files = Files()
    sources: tuple[Files, Files] = (Files(), Files())


def note_of(state: State) -> Note:
    first, second = (
        Files(tuple(map(str, each.paths)), each.stamp, each.index) if each else Files()
        for each in state.sources
    )
    document = state.document
    saved_in = Files((str(document.path),), document.stamp) if document.path else Files()
    return Note(state.title, state.is_modified, saved_in, (first, second))


def without_large_sets(state: State) -> State:
    """Copying a whole posterior after each edit would cost more than reading it again once."""

    def light(source: TreeChoice | None) -> TreeChoice | None:
        if source and source.stamp and source.count * source.tree.node_count > _LARGE_SET_NODES:
            return replace(source, trees=None)
        return source

    return replace(state, sources=(light(state.sources[0]), light(state.sources[1])))


def write_draft(path: Path, saved: Saved, note: Note, control: Control) -> None:
    save_comparison(saved, path, control)
    write_text(path.with_suffix(".json"), [json.dumps(asdict(note))])


def read_note(path: Path) -> Note:
    try:
        return record(json.loads(path.with_suffix(".json").read_bytes()), Note, "note")
    except (OSError, ValueError, RecursionError, Malformed):
        return Note(modified=True)


def read_draft(path: Path, control: Control) -> tuple[Saved, State]:
    saved, note = load_comparison(path, control), read_note(path)
    state, sets = as_state(saved), {}
    for side, (source, files) in enumerate(zip(state.sources, note.sources, strict=True)):
        assert source is not None
        paths = tuple(map(Path, files.paths))
        source = replace(source, paths=paths, stamp=files.stamp)
        if source.trees is None and paths and stamp_of(paths) == files.stamp:
            with suppress(InputError):
                if paths not in sets:
                    sets[paths] = inputs.read_paths(paths, control).trees
                source = replace(source, trees=sets[paths], index=files.index)
        state = state.with_source(side, source)
    if note.document.paths:
        document = Document(Path(note.document.paths[0]), note.document.stamp)
        state = replace(state, document=document)
        document.saved = State() if note.modified else state
    return saved, state


def remove_draft(path: Path) -> None:
    for each in (path, path.with_suffix(".json")):
        with suppress(OSError):
            each.unlink()

"""PhyloXML: nested `clade` elements."""

import math
from dataclasses import dataclass, field, replace

from engine.runtime.control import Control
from mastgui.common import InputError
from mastgui.formats.builder import TreeBuilder, number, with_supports_from_labels
from mastgui.formats.io.file_text import FileText
from mastgui.phylogeny import Phylogeny

_NAME_PATHS = (
    ("clade", "name"),
    ("taxonomy", "scientific_name"),
    ("taxonomy", "code"),
    ("taxonomy", "common_name"),
    ("sequence", "name"),
    ("sequence", "symbol"),
    ("sequence", "accession"),
    ("taxonomy", "id"),
)
"""Where a clade's name may stand, best first."""
_RANKS: dict[tuple[str, ...], int] = {path: rank for rank, path in enumerate(_NAME_PATHS)}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(slots=True)
class _Clade:
    node: int
    name_rank: int = len(_NAME_PATHS)
    confidences: list[str] = field(default_factory=list)


class PhyloxmlReader:
    format = "phyloxml"

    def __init__(self, source: FileText, control: Control) -> None:
        self.source = source
        self.control = control
        self.trees: list[Phylogeny | InputError] = []
        self._begin({}, 1)

    def _begin(self, attributes: dict[str, str], line: int) -> None:
        self.builder = TreeBuilder(self.source.title, self.control)
        self.clades: list[_Clade] = []
        self.several: dict[int, str] = {}
        self.name = ""
        self.rooted = _BOOLEANS.get(attributes.get("rooted", "").strip().lower())
        self.line = line
        self.fault: InputError | None = None

    def start(self, path: list[str], attributes: dict[str, str], line: int) -> None:
        tag = path[-1]
        if tag == "phylogeny" and not self.clades:
            self._begin(attributes, line)
        elif tag == "clade":
            if not self.clades and self.builder.parent:
                self.fault = self.source.error("the phylogeny has a second root clade", line)
            parent = self.clades[-1].node if self.clades else -1
            length = number(attributes.get("branch_length"))
            self.clades.append(_Clade(self.builder.add(parent, "", length)))
        elif tag == "clade_relation" and attributes.get("type") == "network_connection":
            self._report_link(line)

    def _report_link(self, line: int) -> None:
        if len(self.source.notices) < 5:
            self.source.notice(f"a network link in tree {len(self.trees) + 1} was ignored", line)

    def end(self, path: list[str], text: str) -> None:
        place = tuple(path[-2:])
        if path[-1] == "clade":
            self._take_confidences(self.clades.pop())
        elif self.clades:
            self._take_field(self.clades[-1], place, text)
        elif path[-1] == "phylogeny":
            self.trees.append(self._finish())
        elif place == ("phylogeny", "name"):
            self.name = text

    def _take_field(self, clade: _Clade, place: tuple[str, ...], text: str) -> None:
        rank = _RANKS.get(place, len(_NAME_PATHS))
        if text and rank < clade.name_rank:
            self.builder.names[clade.node] = text
            clade.name_rank = rank
        elif place == ("clade", "branch_length"):
            self.builder.lengths[clade.node] = number(text.replace(",", "."))
        elif place == ("clade", "confidence") and not math.isnan(number(text)):
            clade.confidences.append(text)

    def _take_confidences(self, clade: _Clade) -> None:
        if clade.confidences:
            self.builder.supports[clade.node] = number(clade.confidences[-1])
        if len(clade.confidences) > 1 and clade.node < len(self.builder.parent) - 1:
            self.several[clade.node] = "/".join(f"{float(text):g}" for text in clade.confidences)

    def _finish(self) -> Phylogeny | InputError:
        if self.fault or not self.builder.parent:
            return self.fault or self.source.error("the phylogeny has no clade", self.line)
        tree = with_supports_from_labels(self.builder.finish(self.name, self.rooted), self.control)
        if not self.several:
            return tree
        texts = tree.support_texts or ("",) * tree.node_count
        merged = tuple(self.several.get(node, text) for node, text in enumerate(texts))
        return replace(tree, support_texts=merged)

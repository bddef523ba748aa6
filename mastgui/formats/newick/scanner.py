"""One Newick tree to flat arrays, without recursion and without the GIL."""

import math
import re
from typing import Any

import cython
import numpy as np

from engine.runtime.control import Control
from mastgui.formats.io import limits
from mastgui.formats.newick.labels import LabelLexer
from mastgui.formats.newick.lexer import Fault

_NAN = math.nan
_QUOTE_OR_COMMENT = re.compile(rb"['\"\[]")
_CHUNK = 1 << 15  # Nodes between looks at the control, and in one call that holds the GIL.

# A node's fields in `spans`. A text is a start and a stop.
_NAME = 0
_SUPPORT = 2
_QUOTE = 4  # The quote around the name, negated if backslashes escape it; 0 for none.
_FIELDS = 5


class Scanner(LabelLexer):
    """Fills `parent`, `lengths` and `supports` up to `count`, and notes what it met on the way."""

    def __init__(self, data: bytes | bytearray, start: int, stop: int, control: Control) -> None:
        LabelLexer.__init__(self, data, stop)
        self.start = start
        self.control = control
        with cython.nogil:
            room = self.count_marks()
        # Only quotes and comments can make the count too high.
        if room > limits.MAX_NODES and not _QUOTE_OR_COMMENT.search(data, start, stop):
            self.fail_on_size(start)
        self.room = min(room, limits.MAX_NODES)
        self.parent = np.empty(self.room, np.intc).data
        self.lengths: Any = np.empty(self.room).data
        self.supports: Any = np.empty(self.room).data
        self.spans = np.empty(_FIELDS * self.room, np.longlong).data
        self.numbers_are_names = False
        self.reset()

    def reset(self) -> None:
        self.count = 0
        self.comma_lengths = 0  # How many lengths could have a decimal comma.
        self.top_label = 0.0  # The largest number that stood as an inner label.
        self.several_supports = False
        self.forget_labels()
        self.closed = self.named = self.measured = False

    def count_marks(self) -> int:
        """An upper bound on the number of nodes."""
        marks = 1
        for at in range(self.start, self.stop):
            marks += self.data[at] | 4 == ord(",")  # True of "(" too.
        return marks

    def scan(self) -> None:
        self.reset()
        with cython.nogil:
            self.walk()

    def walk(self) -> int:
        at = self.skip_blanks(self.start)
        node = self.add_node(-1, at)
        while at < self.stop:
            byte = self.data[at]
            if byte in b"(,)":
                node = self.step(node, at)
                at += 1
            elif byte == ord(":"):
                at = self.read_length(node, at)
            elif byte == ord("[") and not (self.is_blank_leaf() and self.starts_genus(at)):
                at = self.read_comment(node, at)
            elif byte in b"{<" and (self.measured or self.named or self.starts_tag(at)):
                at = self.tag_end(at)
            else:
                at = self.read_label(node, at)
            at = self.skip_blanks(at)
        if node:
            self.fail(self.stop, b"unbalanced brackets: the tree ends with a '(' still open")
        return 0

    def is_blank_leaf(self) -> bool:
        return not (self.closed or self.named or self.measured)

    def step(self, node: int, at: int) -> int:
        """The node that a parenthesis or a comma leads to."""
        byte = self.data[at]
        if byte == ord("("):
            if self.closed or self.measured:
                self.fail(at, b"a comma or a semicolon is missing before '('")
            if self.named:
                self.fail(at, b"'(' follows a name: add a comma, or put the name in quotes")
            return self.add_node(node, at)
        if byte == ord(","):
            if node == 0:
                self.fail(at, b"unbalanced brackets: a comma outside all parentheses")
            return self.add_node(self.parent[node], at)
        if node == 0:
            self.fail(at, b"unbalanced brackets: a ')' closes nothing")
        self.closed = True
        self.named = self.measured = False
        return self.parent[node]

    def add_node(self, parent: int, at: int) -> int:
        node = self.count
        if node == self.room:
            self.fail_on_size(at)
        if node % _CHUNK == _CHUNK - 1:
            self.control.poll()
            self.control.progress = node / (self.room + 1.0)
        self.count += 1
        self.parent[node] = parent
        self.lengths[node] = _NAN
        self.supports[node] = _NAN
        for field in range(_FIELDS):
            self.spans[_FIELDS * node + field] = 0
        self.closed = self.named = self.measured = False
        return node

    def fail_on_size(self, at: int) -> int:
        with cython.gil:
            raise Fault(at, f"the tree has more nodes than the limit of {limits.MAX_NODES:,}")

    def note_text(self, node: int, field: int, start: int, stop: int) -> None:
        self.spans[_FIELDS * node + field] = start
        self.spans[_FIELDS * node + field + 1] = stop

    def read_length(self, node: int, colon: int) -> int:
        at = self.skip_blanks(colon + 1)
        while self.peek(at) == ord("["):  # BEAST puts a branch's annotation before its length.
            at = self.skip_blanks(self.read_comment(node, at))
        comma = self.decimal_comma(at, False)
        self.comma_lengths += comma >= 0
        end = self.number_end(at, comma if self.decimal_commas else -1)
        if end == at:
            end = self.no_number_end(at)
        if self.peek(self.skip_blanks(end)) not in b",):;[{<#$":
            end = self.wrapped_number_end(at)
        if not self.measured:
            self.lengths[node] = self.value if -1e308 < self.value < 1e308 else _NAN
        elif not self.closed and not self.marked:
            self.fail(colon, b"a second ':' follows a name: a name with a colon needs quotes")
        self.measured = True
        return end

    def read_label(self, node: int, at: int) -> int:
        if self.data[at] in b"#$" and (self.measured or self.named):
            return self.plain_end(at + 1, True)  # PAML's mark on a branch.
        if self.data[at] == ord("]"):
            self.fail(at, b"unbalanced brackets: a ']' closes nothing")
        if self.data[at] == ord(";"):
            self.fail(at, b"a semicolon inside the tree: a name with one needs quotes")
        if self.measured or self.named:
            self.fail(at, b"a comma is missing, or a name needs quotes")
        self.named = True
        close = self.quote_end(at) if self.data[at] in b"'\"" else -1
        if close >= 0:
            quote = self.data[at]
            self.spans[_FIELDS * node + _QUOTE] = -quote if self.backslashes else quote
            self.take_label(node, at + 1, close)
            return close + 1
        end = self.plain_end(at, self.closed)
        self.check_plain(at, end)
        self.take_label(node, at, self.trimmed(at, end))
        return end

    def take_label(self, node: int, start: int, end: int) -> None:
        """Part a label into its name and its support."""
        if self.closed and not self.numbers_are_names:
            after = self.supports_end(start)
            if after == end and end > start:
                self.take_support(node, start, end)
                self.top_label = max(self.top_label, self.value)
                return
            if start < after < end and self.data[after] == ord(":"):  # GTDB's `100:g__Name`.
                self.take_support(node, start, after)
                start = after + 1
            elif self.peek(start) == ord("[") and self.data[end - 1] == ord("]"):
                if self.read_annotation(node, start, end):  # ASTRAL's `[pp1=1.0;...]`.
                    return
            elif self.has_word(start, b"node"):  # IQ-TREE's `Node7/95/100`.
                slash = self.digits_end(start + 4)
                if self.peek(slash) == ord("/") and self.supports_end(slash + 1) == end:
                    self.take_support(node, slash + 1, end)
                    end = slash
        self.note_text(node, _NAME, start, end)

    def take_support(self, node: int, start: int, end: int) -> None:
        self.supports[node] = self.value
        self.note_text(node, _SUPPORT, start, end)
        for at in range(start, end):
            if self.data[at] == ord("/"):
                self.several_supports = True

    def read_comment(self, node: int, at: int) -> int:
        end = self.comment_end(at)
        if self.data[end - 1] != ord("]"):
            self.fail(at, b"unbalanced brackets: a '[' is never closed")
        if self.closed and not self.edge_numbers and not self.has_support(node):
            after = self.supports_end(at + 1)
            if after == at + 1 or after != end - 1:
                self.read_annotation(node, at, end)
            elif node and (self.measured or self.number_end(at + 1, -1) == after):
                # RAxML's `[95]`. At the root it is PHYLIP's weight of the tree, and before the
                # length `[0.1/0.2]` holds the lengths of IQ-TREE's mixture classes.
                self.take_support(node, at + 1, after)
        return end

    def has_support(self, node: int) -> bool:
        return self.spans[_FIELDS * node + _SUPPORT + 1] > 0

    def read_annotation(self, node: int, start: int, end: int) -> bool:
        """Take the first support among `key=value` pairs. Return whether there were any pairs."""
        key = start + 1
        pairs = False
        for at in range(start + 1, end):
            byte = self.data[at]
            if byte in b"&,:;":
                key = at + 1
            elif byte == ord("="):
                pairs = True
                if self.is_support_key(key, at):
                    value = at + 1 + (self.peek(at + 1) == ord('"'))
                    after = self.supports_end(value)
                    if after > value and self.peek(after) in b'",:;]':
                        self.take_support(node, value, after)
                        break
        return pairs

    def names(self) -> list[str]:
        return self.texts(_NAME)

    def support_texts(self) -> list[str]:
        return self.texts(_SUPPORT)

    def texts(self, field: int) -> list[str]:
        texts: list[str] = []
        for first in range(0, self.count, _CHUNK):
            last = min(first + _CHUNK, self.count)
            size = last - first
            for node in range(first, last):
                size += self.spans[_FIELDS * node + field + 1] - self.spans[_FIELDS * node + field]
            joined = bytearray(size)
            out = joined
            with cython.nogil:
                self.control.poll()
                size = self.join_texts(field, first, last, out)
            texts += joined[: size - 1].decode("utf-8", "replace").split("\n")
        return texts

    def join_texts(self, field: int, first: int, last: int, out: bytearray) -> int:
        """Copy the texts without their escapes, each followed by a line feed. Return the size."""
        size = 0
        for node in range(first, last):
            at = self.spans[_FIELDS * node + field]
            end = self.spans[_FIELDS * node + field + 1]
            style = self.spans[_FIELDS * node + _QUOTE]
            quote = max(style, -style)
            while at < end:
                byte = self.data[at]
                if byte in b"'\"\\" and at + 1 < end and self.is_escape(at, quote, style <= 0):
                    at += 1
                    byte = self.data[at]
                if byte not in b"\r\n":
                    out[size] = max(byte, 32)
                    size += 1
                at += 1
            out[size] = ord("\n")
            size += 1
        return size

    def is_escape(self, at: int, quote: int, backslashes: bool) -> bool:
        if self.data[at] == ord("\\"):
            return backslashes and self.data[at + 1] == (quote or ord("'"))
        return quote != 0 and self.data[at] == quote and self.data[at + 1] == quote

"""Finding where each tree of a Newick or NEXUS file lies, in one quick pass that parses none."""

import cython
import numpy as np

from engine.runtime.arrays import LongArray, grown, longs
from engine.runtime.control import Control
from mastgui.formats.io import limits
from mastgui.formats.newick.lexer import Lexer

_TREE = 0
_CUT_OFF = 1  # A tree that stops short, with no semicolon.
_TEXT = 2  # A NEXUS command, or lines of a Newick file that are no tree.
_OPEN_COMMENT = 3  # It hides the rest of the file.
TREE, CUT_OFF, TEXT, OPEN_COMMENT = _TREE, _CUT_OFF, _TEXT, _OPEN_COMMENT


def split(data: bytes | bytearray, start: int, nexus: bool, control: Control) -> LongArray:
    """A row (kind, head, body, stop) for each statement. A tree's head has its name and marks."""
    splitter = Splitter(data, nexus, control)
    with cython.nogil:
        if nexus:
            splitter.split_nexus(start)
        else:
            splitter.split_newick(start)
    return np.asarray(splitter.rows)[: 4 * splitter.count].astype(np.int64).reshape(-1, 4)


class Splitter(Lexer):
    def __init__(self, data: bytes | bytearray, nexus: bool, control: Control) -> None:
        Lexer.__init__(self, data, len(data))
        self.nexus = nexus
        self.control = control
        self.rows = longs(64)
        self.count = 0
        self.limit = limits.MAX_STATEMENTS
        self.one_a_line = False

    def emit(self, kind: int, head: int, body: int, stop: int) -> int:
        self.control.poll()
        self.control.progress = stop / (self.stop + 1.0)
        if self.count == self.limit:
            self.fail(head, b"the file has more trees and commands than can be read")
        row = 4 * self.count
        if row == len(self.rows):
            with cython.gil:
                self.rows = grown(self.rows, row + 4)
        self.rows[row] = kind
        self.rows[row + 1] = head
        self.rows[row + 2] = body
        self.rows[row + 3] = stop
        self.count += 1
        return stop

    def skip_filler(self, at: int) -> int:
        """Pass the blanks, comments and spare semicolons between statements."""
        while True:
            at = self.skip_blanks(at)
            if at < self.stop and self.data[at] == ord(";"):
                at += 1
            elif self.peek(at) == ord("["):
                end = self.comment_end(at)
                if self.data[end - 1] != ord("]"):
                    self.emit(_OPEN_COMMENT, at, at, end)
                at = end
            else:
                return at

    def split_newick(self, head: int) -> int:
        at = self.skip_filler(head)
        while at < self.stop:
            body = at if self.data[at] == ord("(") else self.tree_on_line(at)
            head = self.take_text(at) if body < 0 else self.take_tree(head, body)
            at = self.skip_filler(head)
        return 0

    def take_text(self, at: int) -> int:
        end = self.line_end(at)
        if self.count and self.rows[4 * self.count - 4] == _TEXT:
            self.count -= 1
            at = self.rows[4 * self.count + 1]
        return self.emit(_TEXT, at, at, end)

    def tree_on_line(self, start: int) -> int:
        """Where a tree starts on a line such as `gene1 = (a,b);`, or -1 if the line is prose."""
        remark = self.follows_semicolon(start)
        if self.peek(start) in b"#>" or self.has_word(start, b"//"):
            return -1
        if remark and self.peek(start) in b"/*<%":  # As in PAML's own examples.
            return -1
        body = self.first_bracket(start)
        if self.peek(body) not in b"()":
            return -1
        before = body - 1
        while before > start and self.data[before] <= 32:
            before -= 1
        if self.data[body] == ord(")") or self.data[before] == ord(","):
            # A tree that lost its start. Parsing it says so.
            return start if self.reads_as_tree(start, True) else -1
        if self.data[body - 1] in b" \t=:;]\"'":
            return (
                body if self.reads_as_tree(body, remark and self.data[before] != ord("=")) else -1
            )
        return body if self.is_tree_name(start, body) and self.reads_as_tree(body, True) else -1

    def follows_semicolon(self, at: int) -> bool:
        """Whether a tree ended earlier on this line."""
        while at > 0 and self.data[at - 1] in b" \t":
            at -= 1
        return at > 0 and self.data[at - 1] == ord(";")

    def is_tree_name(self, start: int, body: int) -> bool:
        """Whether this is a tree's name as ape writes it, `gene1((a,b),c);`, and no call."""
        at = start
        while at < body and self.data[at] not in b" \t,:=":
            at += 1
        if at < body:
            return False
        at += 1
        while self.peek(at) not in b"():;\r\n":
            at += 1
        return self.peek(at) == ord(":") or (
            self.peek(at) == ord("(") and self.data[at - 1] in b"(,"
        )

    def first_bracket(self, at: int) -> int:
        """The first parenthesis of the line, or else its end."""
        while at < self.stop and self.data[at] not in b"()\r\n":
            at += 1
        return at

    def reads_as_tree(self, at: int, must_end: bool) -> bool:
        """Whether the rest of the line is more like a tree than like a remark in brackets."""
        depth = 0
        comma = nested = False
        last = ord(" ")
        while self.peek(at) not in b";\r\n":
            byte = self.data[at]
            depth += (byte == ord("(")) - (byte == ord(")"))
            comma = comma or byte == ord(",")
            nested = nested or depth > 1
            if byte > 32:
                last = byte
            at += 1
        if at < self.stop and self.data[at] == ord(";"):
            return comma and (nested or last in b")]" or self.is_digit(at - 1))
        return comma and not must_end and (nested or (depth > 0 and last == ord(",")))

    def take_tree(self, head: int, body: int) -> int:
        """Emit the tree that starts at `body`, and return the position after it."""
        depth = line_depth = 0
        restart = -1  # The start of this line, while it could be a whole tree after a cut-off one.
        sound = one_line = True
        last = ord("(")
        at = body
        while at < self.stop:
            byte = self.data[at]
            if byte > ord(";") and byte != ord("["):
                if byte == ord("t") and self.nexus and self.resumes_chain(at):
                    return self.emit(_CUT_OFF if depth > 0 else _TREE, head, body, at)
                last = byte
            elif byte in b"(),":
                depth += (byte == ord("(")) - (byte == ord(")"))
                level = depth - (byte == ord(","))
                sound = sound and level >= 0
                if level < line_depth:
                    restart = -1
                last = byte
            elif byte == ord(";") and (depth <= 0 or self.ends_statement(at)):
                break
            elif byte == ord("["):
                at = self.tree_comment_end(at) - 1
            elif byte in b"'\"" and last in b"(,)":
                at = max(at, self.quote_end(at))
                last = byte
            elif byte in b"\r\n":
                after = self.skip_blanks(at)
                if self.breaks_tree(after, depth, sound):
                    return self.emit(_CUT_OFF if depth > 0 else _TREE, head, body, at)
                fresh = self.one_a_line or last not in b"(,"
                restart = after if fresh and self.peek(after) in b"([" else -1
                line_depth = depth
                one_line = False
                at = after - 1
            elif byte > 32:
                last = byte
            at += 1
        if depth > 0 and at == self.stop:
            return self.emit(_CUT_OFF, head, body, at)
        if depth > 0 and depth == line_depth and restart >= 0 and not self.nexus:
            return self.emit(_CUT_OFF, head, body, restart)
        self.one_a_line = one_line
        return self.emit(_TREE, head, body, at)

    def tree_comment_end(self, at: int) -> int:
        """As `comment_end`, for a log that breaks off between `[` and `&`."""
        if self.peek(at + 1) in b"\r\n" and self.starts_anew(self.skip_blanks(at + 1)):
            return at + 1
        return self.comment_end(at)

    def resumes_chain(self, at: int) -> bool:
        """Whether MrBayes or BEAST went on here, in the line at which it had stopped."""
        return self.has_word(at, b"tree gen.") or self.has_word(at, b"tree state_")

    def ends_statement(self, semicolon: int) -> bool:
        """Whether a semicolon inside parentheses ends a damaged tree, and is no part of a name."""
        at = semicolon + 1
        while self.peek(at) in b" \t":
            at += 1
        return self.peek(at) in b"\r\n([;" or self.starts_tree_command(at)

    def breaks_tree(self, at: int, depth: int, sound: bool) -> bool:
        """Whether the line that starts here is no longer part of the tree before it."""
        if at >= self.stop or self.starts_tree_command(at):
            return True
        if depth == 0 and sound:
            return self.peek(at) not in b";:,)"
        return self.nexus and (self.has_word(at, b"end;") or self.has_word(at, b"#nexus"))

    def split_nexus(self, at: int) -> int:
        at = self.skip_filler(at)
        while at < self.stop:
            word = at + (self.data[at] in b"uU")
            if self.has_word(at, b"#nexus"):
                at += 6
            elif self.has_word(word, b"tree") and self.peek(word + 4) in b" \t\r\n*['=;":
                at = self.take_tree_command(at)
            else:
                at = self.emit(_TEXT, at, at, self.command_end(at, False))
            at = self.skip_filler(at)
        return 0

    def take_tree_command(self, head: int) -> int:
        body = self.command_end(head, True)
        if self.peek(body) == ord("("):
            return self.take_tree(head, body)
        if body == self.stop or self.data[body] != ord(";"):
            return self.emit(_CUT_OFF, head, head, body)
        # A tree of one leaf has no parenthesis, and a careless one no equals sign.
        end = body
        body = head
        while body < end and self.data[body] not in b"=(":
            if self.data[body] == ord("'"):
                body = self.word_quote_end(body)
            body += 1
        body = self.skip_blanks(min(end, body + (self.peek(body) == ord("="))))
        while self.peek(body) == ord("["):
            body = self.skip_blanks(self.comment_end(body))
        return self.emit(_TREE, head, min(body, end), end)

    def command_end(self, at: int, is_tree: bool) -> int:
        """The end of a NEXUS command, or for a tree the first parenthesis after an equals sign."""
        equals = False
        while at < self.stop and self.data[at] != ord(";"):
            byte = self.data[at]
            if byte == ord("(") and equals and is_tree:
                break
            if byte == ord("="):
                equals = True
            elif byte == ord("["):
                end = self.tree_comment_end(at) if is_tree else self.comment_end(at)
                if self.data[end - 1] != ord("]") and not is_tree:
                    self.emit(_OPEN_COMMENT, at, at, end)
                at = end - 1
            elif byte in b"'\"" and (at == 0 or self.data[at - 1] in b" \t\r\n=,(]*"):
                at = self.word_quote_end(at)
            elif byte in b"\r\n":
                self.control.poll()
                after = self.skip_blanks(at)
                if self.starts_tree_command(after) or (is_tree and self.has_word(after, b"end;")):
                    break
                at = after - 1
            at += 1
        return at

    def word_quote_end(self, at: int) -> int:
        """The quote that closes a word of a command, or `at` if this is a stray one."""
        end = self.standard_quote_end(at)
        if end < self.stop and self.peek(end + 1) in b" \t\r\n=,;()[:":
            return end
        return at

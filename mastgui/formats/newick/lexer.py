"""Blanks, comments and quotes in Newick and NEXUS text.

The text is UTF-8 bytes. Every method takes a position and most return one.
"""

import cython


class Fault(Exception):
    """The text is malformed. The arguments are the position and the cause."""


class Lexer:
    def __init__(self, data: bytes | bytearray, stop: int) -> None:
        self.data = data
        self.stop = stop
        self.flat_comments = False
        self.backslashes = False

    def fail(self, at: int, cause: bytes) -> int:
        with cython.gil:
            raise Fault(at, bytes(cause).decode())

    def peek(self, at: int) -> int:
        """The byte at a position. Past the end it is a semicolon, which ends anything."""
        if at >= self.stop:
            return ord(";")
        return self.data[at]

    def is_digit(self, at: int) -> bool:
        return ord("0") <= self.peek(at) <= ord("9")

    def has_word(self, at: int, word: bytes) -> bool:
        """Whether the lower-case `word` stands here, in any case."""
        index = 0
        while word[index] != 0 if cython.compiled else index < len(word):
            byte = self.peek(at + index)
            if ord("A") <= byte <= ord("Z"):
                byte += 32
            if byte != word[index]:
                return False
            index += 1
        return True

    def skip_blanks(self, at: int) -> int:
        """Control characters and no-break spaces are blanks too."""
        while True:
            byte = self.peek(at)
            if byte <= 32:
                at += 1
            elif byte == 0xC2 and self.peek(at + 1) == 0xA0:
                at += 2
            else:
                return at

    def line_end(self, at: int) -> int:
        while at < self.stop and self.peek(at) not in b"\r\n":
            at += 1
        return at

    def starts_tree_command(self, at: int) -> bool:
        """Whether `tree NAME =` stands here."""
        if self.peek(at) in b"uU":
            at += 1
        if not self.has_word(at, b"tree") or self.peek(at + 4) not in b" \t":
            return False
        at += 5
        while self.peek(at) not in b"=[,():;\r\n":
            at += 1
        return self.peek(at) == ord("=") or self.has_word(at - 1, b" [")

    def comment_end(self, at: int) -> int:
        """The position after the comment, which was closed if `]` comes before that position."""
        if self.peek(at + 1) == ord("&"):
            return self.annotation_end(at)
        depth = 1
        first_end = end = at + 1
        while depth and end < self.stop:
            byte = self.data[end]
            end += 1
            if byte == ord("[") and not self.flat_comments:
                depth += 1
            elif byte == ord("]"):
                depth -= 1
                if first_end == at + 1:
                    first_end = end
        if depth and first_end > at + 1:
            # The writer did not nest its comments. Remembering that keeps reading linear.
            self.flat_comments = True
            return first_end
        return end

    def annotation_end(self, at: int) -> int:
        """As `comment_end`, for `[&...]`. A log may break off in one and go on with a new tree."""
        depth = 0
        while at < self.stop:
            byte = self.data[at]
            if byte == ord("["):
                depth += 1
            elif byte == ord("]"):
                depth -= 1
                if depth == 0:
                    return at + 1
            elif byte in b"\r\n":
                after = self.skip_blanks(at)
                if self.starts_anew(after):
                    return at
                at = after - 1
            at += 1
        return at

    def starts_anew(self, at: int) -> bool:
        """Whether a line starts as one would after a tree."""
        if self.peek(at) == ord("("):
            return True
        return self.starts_tree_command(at) or self.has_word(at, b"end;")

    def standard_quote_end(self, at: int) -> int:
        """The closing quote, where quotes inside are doubled; `stop` if there is none."""
        quote = self.data[at]
        at += 1
        while at < self.stop:
            if self.data[at] == quote:
                if self.peek(at + 1) != quote:
                    return at
                at += 1
            at += 1
        return self.stop

    def quote_end(self, at: int) -> int:
        """The quote that closes a name in a tree, or -1.

        The standard reading comes first. Where that makes no sense, quotes inside the name are bare
        or follow a backslash, and `backslashes` is set.
        """
        end = self.standard_quote_end(at)
        standard = end < self.stop and self.ends_name(end)
        self.backslashes = False
        if standard and self.data[end - 1] != ord("\\"):
            return end
        loose_end = self.loose_quote_end(at, standard)
        if standard and loose_end <= end:
            return end
        self.backslashes = True
        return loose_end

    def loose_quote_end(self, at: int, wary: bool) -> int:
        """The first unescaped quote of the line that can end a name, unless another name opens."""
        quote = self.data[at]
        last = quote
        for end in range(at + 1, self.stop):
            byte = self.data[end]
            if byte in b"\r\n":
                break
            if byte == quote and self.data[end - 1] != ord("\\"):
                if self.ends_name(end) and not (wary and last in b"(,)"):
                    return end
                if wary or last in b"(,)]" or (last == quote and self.data[end - 1] <= 32):
                    break
            if byte > 32:
                last = byte
        return -1

    def ends_name(self, quote: int) -> bool:
        """Whether what follows this quote may follow a name."""
        after = self.skip_blanks(quote + 1)
        if self.peek(after) in b",):;" or self.has_word(after, b"[&"):
            return True
        if self.data[quote - 1] == ord("\\"):
            return False
        return self.peek(after) in b"[{<#$" or self.peek(quote + 1) in b"\r\n"

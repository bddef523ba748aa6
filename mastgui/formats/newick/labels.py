"""Where an unquoted label ends, though people leave brackets, colons and line ends in it."""

from mastgui.formats.newick.values import ValueLexer


class LabelLexer(ValueLexer):
    """Each `..._in_name` method gives the last position of that part of a name, or -1."""

    def __init__(self, data: bytes | bytearray, stop: int) -> None:
        ValueLexer.__init__(self, data, stop)
        self.edge_numbers = False  # jplace's `{7}` and `[7]`.
        self.forget_labels()

    def forget_labels(self) -> None:
        self.marked = False  # Some name has `#`, `$`, `{` or a typographic quote.
        self.wrapped = False  # Some name goes on after a line end.
        self.punctuated = False  # Some name has a colon, a semicolon or parentheses.

    def plain_end(self, at: int, inner: bool) -> int:
        """The end of an unquoted label, of a leaf or of an `inner` node."""
        part = at
        while True:
            byte = self.peek(at)
            if byte == ord(",") and inner and self.decimal_commas:
                if self.decimal_comma(part, True) != at:
                    return at
            elif byte in b"([:;" and not inner:
                end = self.mark_in_name(at)
                if end < 0:
                    return at
                self.punctuated = self.punctuated or byte != ord("[")
                at = end
            elif byte in b"(),:;[]" or (byte in b"{<" and self.starts_tag(at)):
                return at
            elif byte == ord("/"):
                part = at + 1
            elif byte in b"#${" or (byte == 0xE2 and self.peek(at + 1) == 0x80):
                self.marked = True
            elif byte in b"\r\n":
                at = self.wrap_end(at) - 1
            at += 1

    def mark_in_name(self, start: int) -> int:
        if start >= self.stop:
            return -1
        if self.data[start] == ord(":"):
            return self.colon_in_name(start)
        if self.data[start] == ord(";"):
            return self.semicolon_in_name(start)
        end = self.words_end(start + 1)
        if self.data[start] == ord("("):  # `A/Oslo/7(H1N1)`
            return end if self.peek(end) == ord(")") and end > start + 1 else -1
        if self.peek(end) != ord("]"):
            return -1
        # `p53_[Homo]_2` and `p53_[Homo]` are names, but `p53[Homo]` ends in a comment.
        goes_on = self.peek(self.skip_blanks(end + 1)) not in b"(),:;[]{#$"
        return end if goes_on or (start > 0 and self.data[start - 1] == ord("_")) else -1

    def colon_in_name(self, colon: int) -> int:
        """`BOLD:AAB12` or `chr1:100-200`, if the colon of a length follows."""
        start = colon + 1
        if self.is_digit(start):
            dash = self.digits_end(start)
            if self.peek(dash) != ord("-") or not self.is_digit(dash + 1):
                return -1
        elif not ord("a") <= self.peek(start) | 32 <= ord("z"):
            return -1
        end = self.words_end(start)
        if self.peek(end) == ord("("):  # The strand, as in `chr1:100-200(+)`.
            end = max(end, self.mark_in_name(end) + 1)
        return end - 1 if self.peek(end) == ord(":") else -1

    def semicolon_in_name(self, semicolon: int) -> int:
        """`Otu1;size=5;`, as USEARCH and VSEARCH name sequences."""
        at = semicolon + 1
        while ord("a") <= self.peek(at) <= ord("z"):
            at += 1
        if at > semicolon + 1:
            return at if self.peek(at) == ord("=") else -1
        return semicolon if self.punctuated and self.peek(at) in b":,)" else -1

    def words_end(self, at: int) -> int:
        while self.peek(at) not in b"(),:;[]&\r\n":
            at += 1
        return at

    def starts_genus(self, bracket: int) -> bool:
        """Whether this is no comment but a name as NCBI marks it: `[Candida] glabrata`."""
        at = bracket + 2
        while ord("a") <= self.peek(at) <= ord("z"):
            at += 1
        if not ord("A") <= self.peek(bracket + 1) <= ord("Z") or self.peek(at) != ord("]"):
            return False
        return self.peek(at + 1) in b"_ " and ord("a") <= self.peek(at + 2) <= ord("z")

    def starts_tag(self, at: int) -> bool:
        """Whether jplace's `{7}` or Mesquite's `<color = 3>` follows a name here."""
        if self.data[at] == ord("{"):
            return self.edge_numbers
        at += 1
        while self.peek(at) not in b"<>=():;[\r\n":
            at += 1
        return self.has_word(at - 1, b" = ")

    def tag_end(self, start: int) -> int:
        at = start
        while self.peek(at) not in b"}>();":
            at += 1
        if self.peek(at) not in b"}>":
            self.fail(start, b"unbalanced brackets: a '{' or '<' is never closed")
        return at + 1

    def wrap_end(self, at: int) -> int:
        """Pass a line end in a label. An indented line after it is more likely a new name."""
        after = self.skip_blanks(at)
        if self.peek(after) not in b"(),:;[]":
            if self.data[after - 1] not in b"\r\n":
                self.fail(after, b"a comma is missing between two names")
            self.wrapped = True
        return after

    def check_plain(self, start: int, end: int) -> int:
        """An unquoted name may start with a quoted part, as `'Chlorella' sp.` does."""
        if self.data[start] in b"'\"":
            quotes = 0
            for at in range(start, end):
                quotes += self.data[at] == self.data[start]
            if quotes != 2:
                self.fail(start, b"a quote is never closed, or a comma is missing after it")
        return 0

    def trimmed(self, start: int, end: int) -> int:
        while end > start:
            if self.data[end - 1] <= 32:
                end -= 1
            elif self.data[end - 1] == 0xA0 and self.data[end - 2] == 0xC2:
                end -= 2
            else:
                break
        return end

"""Blanks, comments, quotes and numbers in Newick and NEXUS text.

The text is UTF-8 bytes. Every method takes a position and most return one.
"""

from array import array

import cython

_DIGITS = 18  # As many as a 64-bit integer holds.
_REACH = 280  # The largest power of ten in the table; products with it stay finite.


def _powers_of_ten() -> "array[float]":
    """Each power as the nearest float, followed by what that float misses."""
    table = array("d")
    for exponent in range(-_REACH, _REACH + 1):
        top, bottom = 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
        near_top, near_bottom = (top / bottom).as_integer_ratio()
        table.append(top / bottom)
        table.append((top * near_bottom - near_top * bottom) / (bottom * near_bottom))
    return table


_POWERS = _powers_of_ten()


class Fault(Exception):
    """The text is malformed. The arguments are the position and the cause."""


class Lexer:
    def __init__(self, data: bytes | bytearray, stop: int) -> None:
        self.data = data
        self.stop = stop
        self.flat_comments = False
        self.backslashes = False
        self.value = 0.0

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
        self.backslashes = end == self.stop or not self.ends_name(end)
        if not self.backslashes:
            return end
        quote = self.data[at]
        last = quote
        for end in range(at + 1, self.stop):
            byte = self.data[end]
            if byte in b"\r\n":
                break
            if byte == quote and self.data[end - 1] != ord("\\"):
                if self.ends_name(end):
                    return end
                if last in b"(,)]" or (last == quote and self.data[end - 1] <= 32):
                    break  # This quote opens the next name.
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
        return self.peek(after) in b"[{#$" or self.peek(quote + 1) in b"\r\n"

    def number_end(self, at: int, comma: int) -> int:
        """Read a number into `value`, or return `at`. A decimal comma may stand at `comma`.

        C's strtod would follow the locale, which Qt sets.
        """
        start = at
        negative = self.peek(at) == ord("-")
        if self.peek(at) in b"+-":
            at += 1
        mantissa = digits = exponent = 0
        seen = fraction = False
        while True:
            if self.is_digit(at):
                seen = True
                if digits < _DIGITS:
                    mantissa = 10 * mantissa + (self.data[at] - ord("0"))
                    digits += mantissa > 0
                    exponent -= fraction
                else:
                    exponent += not fraction
            elif not fraction and (self.peek(at) == ord(".") or at == comma):
                fraction = True
            else:
                break
            at += 1
        if not seen:
            return start
        end = self.exponent_end(at)
        self.value = _scaled(mantissa, exponent + self.exponent_between(at, end))
        if negative:
            self.value = -self.value
        return end

    def digits_end(self, at: int) -> int:
        while self.is_digit(at):
            at += 1
        return at

    def exponent_end(self, at: int) -> int:
        if self.peek(at) not in b"eE":
            return at
        digits = at + 2 if self.peek(at + 1) in b"+-" else at + 1
        return self.digits_end(digits) if self.is_digit(digits) else at

    def exponent_between(self, start: int, end: int) -> int:
        exponent = 0
        for at in range(start, end):
            if self.is_digit(at) and exponent < 10_000:
                exponent = 10 * exponent + (self.data[at] - ord("0"))
        return -exponent if self.peek(start + 1) == ord("-") else exponent


def _scaled(mantissa: int, exponent: int) -> float:
    """mantissa × 10^exponent, with twice a float's precision until the last rounding."""
    rest = 1.0
    if not -_REACH <= exponent <= _REACH:
        within = _REACH if exponent > 0 else -_REACH
        rest = _POWERS[2 * (_REACH + max(-_REACH, min(exponent - within, _REACH)))]
        exponent = within
    power = _POWERS[2 * (_REACH + exponent)]
    power_error = _POWERS[2 * (_REACH + exponent) + 1]
    digits = cython.cast(cython.double, mantissa)
    digits_error = mantissa - cython.cast(cython.longlong, digits)
    product = digits * power
    error = _product_error(digits, power, product) + digits * power_error + digits_error * power
    result: float = (product + error) * rest
    return result


def _product_error(first: float, second: float, product: float) -> float:
    """What rounding took from a product, by Dekker's splitting into halves."""
    first_high = _high_half(first)
    second_high = _high_half(second)
    first_low = first - first_high
    second_low = second - second_high
    error = first_high * second_high - product
    return error + first_high * second_low + first_low * second_high + first_low * second_low


def _high_half(value: float) -> float:
    spread = 134217729.0 * value
    return spread - (spread - value)

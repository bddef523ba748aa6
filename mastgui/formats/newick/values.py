"""Branch lengths and support values, in every way that programs and people write them."""

import math
from array import array

import cython

from mastgui.formats.newick.lexer import Lexer

_NAN = math.nan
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


class ValueLexer(Lexer):
    """A method that reads a number leaves it in `value`."""

    def __init__(self, data: bytes | bytearray, stop: int) -> None:
        Lexer.__init__(self, data, stop)
        self.value = 0.0
        self.decimal_commas = False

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
            byte = self.data[at] if at < self.stop else 0
            if ord("0") <= byte <= ord("9"):
                seen = True
                if digits < _DIGITS:
                    mantissa = 10 * mantissa + (byte - ord("0"))
                    digits += mantissa > 0
                    exponent -= fraction
                else:
                    exponent += not fraction
            elif not fraction and (byte == ord(".") or at == comma):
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

    def no_number_end(self, at: int) -> int:
        """Pass one of the ways in which programs write that there is no length."""
        self.value = _NAN
        word = at + (self.peek(at) in b"+-")
        if self.has_word(word, b"infinity"):
            return word + 8
        if self.has_word(word, b"none") or self.has_word(word, b"null"):
            return word + 4
        if self.has_word(word, b"nan") or self.has_word(word, b"inf"):
            return word + 3
        if self.has_word(word, b"na"):
            return word + 2
        return at + (self.peek(at) == ord("?"))

    def wrapped_number_end(self, start: int) -> int:
        """Read a length that a line end splits. Anything else that is no plain number fails."""
        end = start
        while self.peek(end) not in b",():;[{":
            end += 1
        with cython.gil:
            self.value = _joined_number(bytes(self.data[start:end]))
        if self.value != self.value:
            self.fail(start, b"what follows ':' is not a branch length, or a name needs quotes")
        return end

    def decimal_comma(self, at: int, in_label: bool) -> int:
        """The comma of a number such as `0,25` that starts here, or -1."""
        at += self.peek(at) == ord("-")
        comma = self.digits_end(at)
        if comma == at or self.peek(comma) != ord(",") or not self.is_digit(comma + 1):
            return -1
        after = self.peek(self.skip_blanks(self.exponent_end(self.digits_end(comma + 1))))
        if in_label:
            return comma if after in b":/" else -1
        return comma if after in b",);[{" else -1

    def supports_end(self, start: int) -> int:
        """Read `95`, `95%` or `87.5/96`, of which parts may be absent. The last is the `value`."""
        at = start
        last = _NAN
        found = False
        while True:
            end = self.number_end(at, self.decimal_comma(at, True) if self.decimal_commas else -1)
            if end > at:
                last = self.value
                found = True
                at = end + (self.peek(end) == ord("%"))
            elif self.has_word(at, b"na") or self.peek(at) == ord("-"):
                at = max(at + 1, self.no_number_end(at))
            if self.peek(at) != ord("/"):
                break
            at += 1
        self.value = last
        return at if found and -1e308 < last < 1e308 else start

    def summed_end(self, brace: int) -> int:
        """SIMMAP's `{A,0.1:B,0.2}` gives the time in each state. The `value` is their sum."""
        at = brace
        total = _NAN
        while self.peek(at) not in b"}();":
            at += 1
            if self.data[at - 1] == ord(","):
                start = self.skip_blanks(at)
                if self.number_end(start, -1) > start:
                    total = self.value + (total if total == total else 0.0)
        if self.peek(at) != ord("}"):
            self.fail(brace, b"unbalanced brackets: a '{' is never closed")
        self.value = total
        return at + 1

    def support_key(self, key: int, equals: int) -> int:
        """The key's place in `formats.supports.KEYS`, or -1."""
        if equals - key == 1:
            return 7 if self.has_word(key - 1, b":b=") else -1
        first = self.peek(key) | 32
        if first == ord("p"):
            return self.among(key, b"posterior= prob= pp1= pp= ", 0)
        if first == ord("b"):
            return self.among(key, b"bootstrap= bs= ", 5)
        if self.has_word(key, b"localpp="):
            return 4
        if self.peek(key) != ord('"'):
            return self.among(key, b"support= confidence= label= ", 8)
        if self.has_word(key, b'"consensus support(%)"='):  # Geneious, as are the next three.
            return 11
        if self.has_word(key, b'"bootstrap proportion"='):
            return 12
        if self.has_word(key, b'"posterior probability"='):
            return 13
        return 14 if self.has_word(key, b'"fasttree support value"=') else -1

    def among(self, at: int, words: bytes, first: int) -> int:
        """Which of the `words` stands here, counted from `first`, or -1. A space ends each."""
        index = start = 0
        same = True
        while words[index] != 0 if cython.compiled else index < len(words):
            if words[index] != ord(" "):
                same = same and self.peek(at + index - start) | 32 == words[index]
            elif same:
                return first
            else:
                first += 1
                start = index + 1
                same = True
            index += 1
        return -1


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


def _joined_number(text: bytes) -> float:
    try:
        plain = text.translate(None, b"\r\n").replace("−".encode(), b"-")
        return math.nan if b"_" in plain else float(plain)
    except ValueError:
        return math.nan

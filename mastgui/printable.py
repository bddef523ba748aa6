"""Users' text on one line, without the control characters by which it could drive a terminal."""


def printable(text: str, filler: str = " ") -> str:
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else filler for char in text)

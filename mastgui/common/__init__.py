"""What every layer uses: the release, the error that users see, safe text and work in chunks."""

VERSION = "0.1.0"


class InputError(ValueError):
    """A file, name or option cannot be used. The text is one line, fit to show as it is."""

"""The one kind of error that users see as a message."""


class InputError(ValueError):
    """A file, name or option cannot be used. The text is one line, fit to show as it is."""

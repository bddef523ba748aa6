"""The picture on a page, and the page in a file. `files` is the way in."""

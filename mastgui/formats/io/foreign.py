"""Naming what a file holds when it is not trees."""

import re

_IMAGE = "an image, not a tree file; use the Newick or NEXUS file that it was drawn from"
_PLAIN = "save the tree or the table as plain text"
_SIGNATURES = (
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0|%!PS", _IMAGE),
    (rb"%PDF-", "a PDF document, not a tree file; use the file that the tree was drawn from"),
    (rb"PK\x03\x04.*xl/", "a workbook, which is read only as a table, and not from a pipe"),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", "a workbook; save it as CSV, TSV or .xlsx"),
    (rb"PK\x03\x04.*(word/|opendocument\.text)|\xd0\xcf\x11\xe0", f"an office document; {_PLAIN}"),
    (rb"\{\\rtf", f"a rich-text document; {_PLAIN}"),
    (rb"PK\x03\x04|7z\xbc\xaf|Rar!\x1a|.{257}ustar(  )?\0", "an archive; unpack it first"),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard; unpack it first, or use gzip, bzip2 or xz"),
)
_ALIGNMENT = "not a tree; infer a tree from it first"
_TEXTS = (
    (r"\A\s*>.*[\r\n]+[A-Za-z*?.-]+\s", f"a FASTA alignment or sequence file, {_ALIGNMENT}"),
    (r"\A\s*\d+[ \t]+\d+[ \t\w]*[\r\n]+\s*[^\s(]", f"a PHYLIP alignment, {_ALIGNMENT}"),
    (r"\A\s*(CLUSTAL|MUSCLE|# STOCKHOLM|#(?i:mega)\b)", f"an alignment, {_ALIGNMENT}"),
    (r"\A@.*[\r\n]+[A-Za-z]+[\r\n]+\+", f"a FASTQ file, {_ALIGNMENT}"),
    (r"\A(LOCUS  |##fileformat=VCF)", f"a file of sequences or variants, {_ALIGNMENT}"),
    (r"\A\s*\d+[ \t]*[\r\n]+\S+[ \t]+0(\.0*)?\s", f"a distance matrix, {_ALIGNMENT}"),
    (r"\Aversion \S+git-lfs", "a Git LFS pointer; download the file that it stands for"),
)
XML_ROOTS = {
    "svg": _IMAGE,
    "html": "a web page, not a tree file; download the raw file",
    "beast": "a BEAST input file; use the trees that the run wrote",
}
NETWORK = "this is a network, not a tree"


def binary_kind(head: bytes) -> str | None:
    """What a file is if it is no plain text, with advice."""
    for signature, kind in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            return kind
    # A run that crashed may leave zeros after its last tree, so only the start counts.
    start = head[:512].rstrip(b"\0\x1a") or head[:512]
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", start)) > len(start) // 50:
        return "a binary file, not a tree file"
    return None


def text_kind(head: str) -> str | None:
    """What a text is if it starts like sequence data, with advice."""
    return next((kind for pattern, kind in _TEXTS if re.match(pattern, head[:4096] + "\n")), None)

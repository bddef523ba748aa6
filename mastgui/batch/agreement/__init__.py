"""The taxa on which all the trees of a set agree.

`choice` says which trees count, `census` which taxa they have, and `labelling` readies them for the
engine. `agreeing` returns a `result`, with the notices of `advice`.
"""

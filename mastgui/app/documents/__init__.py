"""Keeping the user's work: saving it, asking before it is lost, recovery, and changed files."""

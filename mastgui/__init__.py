"""The script API. Importing it loads no Qt."""

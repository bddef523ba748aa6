"""The widgets around the picture, one a module."""

"""The menus and their actions, one menu a module."""

"""What the menus and the toolbar do, one group of actions a module."""

"""Taking the result away: the actions, and the dialog that shapes a figure."""

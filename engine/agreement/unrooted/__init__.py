"""The maximum agreement subtree of unrooted trees: the search for the best two roots."""

"""The Groups page of the side panel, and the card that says why a selection disagrees."""

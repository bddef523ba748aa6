"""The Statistics page of the side panel: `page` stacks one section from each other module."""

"""The 3-D view of the double bottom in the page."""

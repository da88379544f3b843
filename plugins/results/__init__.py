"""What each job returns: typed objects whose fields are the keys of its JSON file."""

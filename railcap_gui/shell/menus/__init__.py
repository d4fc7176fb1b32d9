"""One module a group of menu items or a bar of the window. Each defines CONTROL."""

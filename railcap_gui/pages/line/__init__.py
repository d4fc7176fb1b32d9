"""The Line, Traffic and Capacity pages, one module each; `selection` serves two of them."""

"""One module a foreign file format. Each defines FORMAT."""

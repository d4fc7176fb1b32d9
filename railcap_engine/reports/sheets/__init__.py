"""One module a report sheet. Each defines SHEET."""

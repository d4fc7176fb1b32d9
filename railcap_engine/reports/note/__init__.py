"""The calculation note to sign: one document, for the preview, the printer, PDF and Word.

`structure` is the note as plain data, and `assembly` makes it from a report.
"""

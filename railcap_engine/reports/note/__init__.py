"""The calculation note to sign: one document, for the preview, the printer, PDF and Word.

`structure` is the note as plain data, and `assembly` makes it from a report. `conclusion` and
`reservations` draft its first two pages, `chapters/` a section for each study, and `appendices`
and `sources` the rest. `numbering` turns a `draft` into final items, and on the way `statements`
takes out whatever is meant only for the screen.
"""

"""Results as documents, for the screen, the printer, a workbook and the terminal.

`document` and `chart` define the blocks, and `terminal` prints them as text. `catalogue` lists the
sheets and gathers their problems, `notes` words problems and caveats, `inputs` tabulates the
data, and `report` chooses the sheets. `note/` makes them into the one document to sign.
`typesetting/` writes formulas as an engineer does. Each other folder
holds one subject's blocks, sheet and JSON.
"""

"""Each study as a section of the note: what was calculated, how, and the finding.

A module chooses among its subject's blocks, and yields nothing for a study with no result.
`catalogue` finds a sheet's module; `scenario` sets a scenario beside its base.
"""

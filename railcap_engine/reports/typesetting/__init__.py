"""A figure's working as an engineer writes it: symbol = formula = numbers = value, and "where".

`statement` makes it from the figure's expression, in the language of the moment. `formula` reads
that expression, `series` finds the sums to write as Σ, `digits` chooses the digits to put in, and
`symbols` keeps one meaning to a symbol. The result is a tree of `notation`, which `plain_text`,
the Word export and the window each set their own way.
"""

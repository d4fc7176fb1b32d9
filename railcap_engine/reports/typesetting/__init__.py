"""A figure's working as an engineer writes it: symbol = formula = numbers = value, and "where".

statement    one figure's working, in the language of the moment
steps        a whole working, with nothing said twice
formula      reads the figure's expression; `writing` writes it in `notation`
series       finds the sums to write as Σ
digits       chooses the digits of the numbers put in
symbols      keeps one meaning to a symbol
notation     the small tree that `plain_text`, the Word export and the window each set their own way
"""

"""How a field is declared, typed and measured."""

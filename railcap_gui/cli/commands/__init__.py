"""One module a command. Each defines COMMAND."""

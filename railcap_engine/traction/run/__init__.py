"""The run over the profile."""

"""The kinds of measure, and what each does to a project.

declaration      the traits that a kind can declare
kinds            every kind with its traits
line_measures, train_measures, limit_measure, setting_measure
                 the functions that the kinds name
section_split    splits a section at a new loop
line_stretch     finds the sections between two stations
barriers         what a no-building stretch makes impossible
edits            small project edits that measures share
value_text       values that are stored as text
"""

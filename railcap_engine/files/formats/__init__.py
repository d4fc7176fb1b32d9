"""Other programs' file formats. Each format's module defines FORMAT.

railtoolkit  trains, vehicles and running paths
ttobench     tracks
documents    loading and checking, for both
"""

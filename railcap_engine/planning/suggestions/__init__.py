"""What would help: the measures that RailCap tries by itself.

remedies   the measures of each kind that could relieve what limits
search     tries them as scenarios, ranks them, and makes one a scenario
"""

"""Scenarios, their comparison and the staged plan.

measures/     the kinds of measure, and what each does to a project
scenarios/    applying, editing, describing and checking a scenario
plan/         the search for the cheapest staged plan
comparison    the base and every scenario side by side
proof         whether a train graph bears out each scenario and each stage of the plan
way_out       a variant that passes the checks, where those that reach the forecast fail one
forecast      the demand of each year, and the first year that is short
sensitivity   which inputs move the carrying capacity most
problems      errors in the planning tables
"""

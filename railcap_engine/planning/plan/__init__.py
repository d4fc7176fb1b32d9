"""The staged plan of least cost.

cheapest_plan   `staged_plan` and its result
candidates      what the plan may choose from
combinations    tries combinations of candidates
fast_capacity   a combination's carrying capacity, with no working
year_schedule   chooses the combination for each year
"""

from railcap_engine.public_names import load_on_first_use

__getattr__ = load_on_first_use(
    __name__, {"cheapest_plan": ("staged_plan", "plan_lacks", "Plan", "PlanYear", "Investment")}
)

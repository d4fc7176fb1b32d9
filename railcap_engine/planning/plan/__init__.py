"""The staged plan of least cost."""

from railcap_engine.public_names import load_on_first_use

__getattr__ = load_on_first_use(
    __name__, {"cheapest_plan": ("staged_plan", "plan_lacks", "Plan", "PlanYear", "Investment")}
)

"""From a demand history to a policy for each item, with a back-test and warnings.

::

    from inventory_course import planning

    plan = planning.make_plan(planning.read_demand("sales.csv"), planning.read_items("items.csv"))
    plan.save("policies.xlsx")
"""

from inventory_course.planning.plan import Plan, make_plan
from inventory_course.planning.readers import ReadError, read_demand, read_items
from inventory_course.planning.rules import Rule

__all__ = ["Plan", "ReadError", "Rule", "make_plan", "read_demand", "read_items"]

"""From a demand history to a policy for each item, with a back-test and warnings.

::

    import inventorylib as inv
    from inventorylib import planning

    plan = planning.make_plan(inv.read_demand("sales.csv"), inv.read_items("items.csv"))
    plan.save("policies.xlsx")
"""

from inventorylib.planning.plan import Plan, make_plan
from inventorylib.planning.rules import Rule

__all__ = ["Plan", "Rule", "make_plan"]

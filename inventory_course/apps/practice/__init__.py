"""Practice for those who study alone: fresh variants, and a record that steers them."""

from inventory_course.apps.practice.dealer import Dealer

__all__ = ["Practice"]


class Practice(Dealer):
    """Endless variants of the course's problems, leaning towards the topics that you miss.

    Progress is kept in the file ``record``. A ``seed`` makes the deal repeatable.
    """

    def panel(self) -> None:
        """Show a panel that does all of this with menus, boxes and buttons."""
        from inventory_course.apps.practice.panel import STAND_IN, Panel
        from inventory_course.widgets import live

        live.show(STAND_IN, lambda: Panel(self).box)

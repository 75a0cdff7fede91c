"""The parts that pictures and explorers are written with; see docs/writing-explorers.md."""

from inventory_course.widgets.colours import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from inventory_course.widgets.controls import Choice, Levels, Slider, Step, Toggle
from inventory_course.widgets.explorers import Explorer, Update, explorer
from inventory_course.widgets.pictures import Picture, picture, plot
from inventory_course.widgets.scene import Scene
from inventory_course.widgets.style import label, percent, subplots, thousands

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Choice",
    "Explorer",
    "Levels",
    "Picture",
    "Scene",
    "Slider",
    "Step",
    "Toggle",
    "Update",
    "explorer",
    "label",
    "percent",
    "picture",
    "plot",
    "subplots",
    "thousands",
]

"""The parts that pictures and explorers are written with; see docs/writing-explorers.md."""

from inventorylib.explore.kit.controls import Choice, Levels, Slider, Step, Toggle
from inventorylib.explore.kit.explorers import Explorer, Update, explorer
from inventorylib.explore.kit.pictures import Picture, picture, plot
from inventorylib.explore.kit.scene import Scene
from inventorylib.explore.kit.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    label,
    percent,
    subplots,
    thousands,
)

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

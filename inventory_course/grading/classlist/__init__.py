"""The people of the whole term, each one person whatever every download calls them."""

from inventory_course.grading.classlist.students import SETTINGS, ClassList, Student, class_list

__all__ = ["SETTINGS", "ClassList", "Student", "class_list"]

"""An nbgrader setting that bears on marks is followed, or else named at the start of the run."""

import pytest

from inventory_course.grading.ignored_settings import ignored_settings
from inventory_course.grading.marking import limits_of


def notices(quiz, line):
    with (quiz.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(f"\n{line}\n")
    return ignored_settings(quiz.course())


@pytest.mark.parametrize(
    ("setting", "how"),
    [
        ("Autograde.autograde_preprocessors", " = ['mine.Marker']"),
        ("Autograde.sanitize_preprocessors", ".append('mine.Cleaner')"),
        ("Autograde.pre_convert_hook", " = lambda **_: None"),
        ("BaseConverter.post_convert_hook", " = 'mine.hook'"),
        ("ExecutePreprocessor.kernel_name", " = 'other'"),
        ("IgnorePattern.enabled", " = True"),
        ("CourseDirectory.student_id_exclude", " = 'ann'"),
    ],
)
def test_a_setting_that_is_not_followed_is_named(quiz, setting, how):
    [notice] = notices(quiz, f"c.{setting}{how}")
    assert f"sets {setting}, which" in notice


def test_followed_and_default_settings_draw_no_notice(quiz):
    assert notices(quiz, "c.Execute.timeout = 5\nc.Autograde.create_student = True") == []


def test_the_user_s_own_configuration_lies_beneath_the_folder_s(quiz, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path))
    settings = "c.Execute.timeout = 77\nc.CourseDirectory.course_id = 'other'"
    (tmp_path / "nbgrader_config.py").write_text(settings, encoding="utf-8")
    course = quiz.course()
    assert (limits_of(course).seconds, course.directory.course_id) == (77, "inventory")

"""Read a date and time that was written for people, in one of many languages, into a file's name.

Such a name holds no colon, so 9:04 is ``904``.
"""

import re
from datetime import datetime

from inventory_course.lms.base import name_words

_MONTHS = (
    "january janvier enero janeiro januari januar gennaio ocak ionawr يناير",
    "february février febrero fevereiro februari febbraio şubat chwefror فبراير",
    "march mars marzo março maart mrt märz mrz marts mart mawrth مارس",
    "april avril abril aprile nisan ebrill أبريل",
    "may mai mayo maio mei maj maggio mayıs مايو",
    "june juin junio junho juni giugno haziran mehefin يونيو",
    "july juillet julio julho juli luglio temmuz gorffennaf يوليو",
    "august août agosto augustus augusti ağustos awst أغسطس",
    "september septembre septiembre setembro settembre eylül medi سبتمبر",
    "october octobre octubre outubro oktober ottobre ekim hydref أكتوبر",
    "november novembre noviembre novembro kasım tachwedd نوفمبر",
    "december décembre diciembre dezembro dezember dicembre aralık rhagfyr ديسمبر",
)
_MONTH_OF = {word: n for n, names in enumerate(_MONTHS, 1) for word in name_words(names)}
_MORNING = re.compile(rf"\b(?:a ?m|fm|oo|yb|ص)\b|午前|上午|{name_words('오전')[0]}")
_AFTERNOON = re.compile(rf"\b(?:p ?m|em|os|yh|م)\b|午後|下午|{name_words('오후')[0]}")


def read_time(text: str) -> datetime | None:
    """The time, unless the text has none or could mean two, as ``3-1-2026 904`` could."""
    plain = " ".join(name_words(re.sub(r"\(\d+\)", "", text)))
    words, numbers = re.findall(r"[^\W\d]+", plain), re.findall(r"\d+", plain)
    months = {_month(word) for word in words} - {0}
    try:
        if months:
            [month] = months
            day, year = sorted(map(int, numbers[:2]))
        else:
            year, month, day = _numeric_date(*map(int, numbers[:3]))
        hour, minute = _clock(numbers[2 if months else 3 :], " ".join(words))
        return datetime(year, month, day, hour, minute) if 1990 < year < 2200 else None
    except (ValueError, TypeError):  # too few numbers, or one that is out of range
        return None


def _month(word: str) -> int:
    """The month that this is the name of, or is short for. Otherwise 0."""
    fitting = {n for name, n in _MONTH_OF.items() if len(word) > 2 and name.startswith(word)}
    return fitting.pop() if len(fitting) == 1 else 0


def _numeric_date(first: int, second: int, third: int) -> tuple[int, int, int]:
    if first > 31:
        return first, second, third
    month, day = sorted((first, second))
    if month < day <= 12:
        raise ValueError("either could be the month")
    return third, month, day


def _clock(numbers: list[str], words: str) -> tuple[int, int]:
    if len(numbers) == 1:
        numbers = [numbers[0][:-2], numbers[0][-2:]]
    hour, minute = map(int, numbers[:2])
    if _AFTERNOON.search(words):
        return hour % 12 + 12, minute
    if _MORNING.search(words) and hour == 12:
        return 0, minute
    return hour, minute

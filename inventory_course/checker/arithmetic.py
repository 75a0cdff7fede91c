"""Works out one typed number or sum. The text is only ever parsed, and never run as code."""

import ast
import math
import operator
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import inventorylib as inv
from inventory_course.checker.forms import FormError

MOST_TOKENS = 80
HOW = "Type a number such as 12.5, or a calculation such as 3 * sqrt(2)."
ONE_ONLY = (
    "This looks like more than one number. Type one, with no space after a decimal comma, or put "
    "+ - * or / between them."
)
_TOO_LARGE = "This is too large to be an answer. Check the powers and the zeros."

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "ln": math.log,
    "exp": math.exp,
    "ppf": NormalDist().inv_cdf,
    "cdf": NormalDist().cdf,
    "pdf": NormalDist().pdf,
    "normal_loss": inv.normal_loss,
    "normal_loss_inverse": inv.normal_loss_inverse,
}
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
_SIGNS = {"-": "−–—‐‑‒", "*": "×·⋅∙∗✕", "/": "÷⁄∕", "'": "’‘ʼ٬", ".": "٫。", ",": "،、", "%": "٪"}
_SIGNS |= {"(": "[{", ")": "]}", "=": "≈"}
_PLAIN_SIGNS = str.maketrans({sign: plain for plain, signs in _SIGNS.items() for sign in signs})
_RESPELLINGS = {
    r"\*\*": "^",
    r"√": " sqrt ",
    r"\b(?:np|numpy|math)\.log\b": "ln",
    r"\b(?:np|numpy|math|inv|stats|norm)\.(?=[a-z])": "",
    r"(?<=[\d)%])\s*x\s*(?=[\d(.]|sqrt)": "*",
    r"(?<![a-z])(?:percentage points?|per ?cent|pct)\b": "%",
}
_CURRENCY = r"(?:us|[acr])?\$|(?<![a-z])(?:tl|try|usd|eur|gbp|chf|inr|krw|jpy|cny|rs\.?|kr\.?)"
_SCALES = {"%": 0.01, "k": 1e3, "thousand": 1e3, "million": 1e6}
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<before>%\s*)?
        (?P<digits>[.,]?\d+(?:[.,]\d+|[ '_]\d{3}(?!\d))*(?:\.(?![\d.]))?)
        (?P<exponent>e[-+]?\d+)?
        (?:\s*(?P<scale>%|(?:k|thousand|million)\b))?
      | (?P<word>[^\W\d]+)
      | (?P<sign>\S)
    )""",
    re.VERBOSE,
)
_NOT_UNITS = re.compile(
    r"\b(?:[a-zα-ω]|pi|sigma|mu|lambda|sqrt|ln|log|exp|squared?|cubed|root|half|halves|thirds?"
    r"|quarters?|dozens?|plus|minus|times|or"
    r"|hundreds?|thousands?|millions?|billions?|mil|mio|mn|bn|lakhs?|cents?)\b"
    r"|[百千万萬億亿백천만억]"
)


@dataclass(frozen=True)
class Sum:
    """What some text comes to."""

    value: float
    working: str  # the calculation as it was understood; empty for a lone number
    percent: bool  # whether it is a lone number with a % sign
    unit: str  # the words after it, which play no part


def figure(value: float) -> str:
    """A number as it is shown back to the reader."""
    return f"{value + 0:.10g}".replace("-", "−")


def normalised(text: str) -> str:
    """The text in lower case, with the digits and signs of any keyboard made plain."""

    def power(match: re.Match[str]) -> str:
        return f"^({unicodedata.normalize('NFKC', match[0])})"

    def mixed(match: re.Match[str]) -> str:
        return f"({match[1] or 0}+{unicodedata.normalize('NFKC', match[2])})"

    # These two come first, or NFKC would make 62 of 6² and 11/2 of 1½.
    text = re.sub(r"[⁺⁻]?[⁰¹²³⁴-⁹]+", power, text)
    text = re.sub(r"(?:(\d+) ?)?([¼-¾⅐-⅞])", mixed, text)
    text = unicodedata.normalize("NFKC", text).lower().translate(_PLAIN_SIGNS)
    seen = (c for c in text if unicodedata.category(c) != "Cf")
    return " ".join("".join(str(unicodedata.decimal(c, c)) for c in seen).split())


def _number(digits: str, decimal_mark: str) -> str:
    """Digits as Python writes them. ``decimal_mark`` settles only what is open, such as 1,234."""
    digits = digits.removesuffix(".")
    for mark in (decimal_mark, "," if decimal_mark == "." else "."):
        whole, _, decimals = digits.partition(mark)
        grouped = re.fullmatch(r"[1-9]\d{0,2}([., '_])(?:\d{2,3}\1)*\d{3}", whole)
        if (grouped or re.fullmatch(r"\d*", whole)) and re.fullmatch(r"\d*", decimals):
            return re.sub(r"\D", "", whole) + "." + decimals
    raise FormError(
        f"The marks in “{digits}” are not clear. Type it with one decimal point and nothing "
        "between the thousands, like 1234.5."
    )


def _without_unit(text: str) -> tuple[str, str]:
    """The calculation alone, and the words that followed it."""
    text = re.sub(r"^(?:about|around|approx\w*\.?|~)", "", text)
    for spelling, plain in _RESPELLINGS.items():
        text = re.sub(spelling, plain, text)
    text = re.sub(rf"(?:{_CURRENCY})(?=\s*[-\d(.])", "", text)
    text = "".join(" " if unicodedata.category(c) == "Sc" else c for c in text)
    text = text.strip(" \"'").rstrip(". ")
    text = re.sub(r"\s*\(([^\W\d]{2}[^\d()]*)\)$", r" \1", text)  # as in 96 (loaves)
    ending = re.search(r"[\d)%](?:\s*(?:k|thousand|million)\b)?([ /]*[^\W\d][^\d()%+*^]*)$", text)
    if ending is None or re.fullmatch(r" ?(?:k|thousand|million)", ending[1]):
        return text, ""
    unit = ending[1].strip()
    if doubt := _NOT_UNITS.search(re.sub(r"\ba (?=\w)", "", unit)):
        raise FormError(f"“{doubt[0]}” may change the number, so use digits for it. {HOW}")
    return text[: ending.start(1)], unit


def _tokens(text: str, decimal_mark: str) -> list[float | str]:
    """The numbers, functions and signs of a calculation."""
    tokens: list[float | str] = []
    for match in _TOKEN.finditer(text):
        if match["digits"]:
            number = float(_number(match["digits"], decimal_mark) + (match["exponent"] or ""))
            number *= _SCALES.get("%" if match["before"] else match["scale"], 1)
            if number > 1e100:
                raise FormError(_TOO_LARGE)
            tokens.append(float(f"{number:.15g}"))
        elif match["word"] in _FUNCTIONS or match["sign"] in tuple("+-*/^()"):
            tokens.append(match["word"] or match["sign"])
        elif match["word"] == "log":
            raise FormError("“log” has two meanings. Type ln for the natural logarithm.")
        elif match["sign"] in (",", ";") and tokens:
            raise FormError(ONE_ONLY)
        else:
            raise FormError(f"“{match['word'] or match['sign']}” is not a number. {HOW}")
    if len(tokens) > MOST_TOKENS:
        raise FormError("This calculation is too long. Work out a part of it first.")
    return tokens


def _spelled_out(tokens: list[float | str]) -> list[float | str]:
    """The tokens with what people leave out: the * of 2(3 + 4), and the brackets of √6."""
    full: list[float | str] = []
    for token in tokens:
        last = full[-1] if full else ""
        is_number = isinstance(token, float)
        if is_number and isinstance(last, float):
            raise FormError(ONE_ONLY)
        if (last == ")" or isinstance(last, float)) and (token == "(" or token in _FUNCTIONS):
            full.append("*")
        full += ["(", token, ")"] if is_number and last in _FUNCTIONS else [token]
    if full.count("(") != full.count(")"):
        raise FormError("The brackets do not match. Each ( needs a ) after it.")
    return full


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=float(number)):
            return number
        case ast.UnaryOp(op, operand):
            return _OPERATORS[type(op)](_value(operand))
        case ast.BinOp(left, op, right):
            return _OPERATORS[type(op)](_value(left), _value(right))
        case ast.Call(ast.Name(name), [argument], []):
            return float(_FUNCTIONS[name](_value(argument)))
    raise SyntaxError


def _worked_out(tokens: list[float | str]) -> float:
    source = " ".join(map(str, tokens)).replace("^", "**")
    try:
        value = _value(ast.parse(source, mode="eval").body)
    except SyntaxError:
        raise FormError(f"A number or a sign is missing here. {HOW}") from None
    except ZeroDivisionError:
        raise FormError("This divides by 0. Check what comes after each /.") from None
    except OverflowError:
        raise FormError(_TOO_LARGE) from None
    except ValueError:
        raise FormError(
            "This has no value. Look for the root or logarithm of a negative number, or for a "
            "probability that is not between 0 and 1."
        ) from None
    if not abs(value) <= 1e100:
        raise FormError(_TOO_LARGE)
    return float(f"{value:.15g}")


def _written(tokens: list[float | str]) -> str:
    """A calculation as it is shown back to the reader."""
    signs = {"+": " + ", "-": " − ", "*": " × ", "/": " / "}
    text = "".join(figure(t) if isinstance(t, float) else signs.get(t, t) for t in tokens)
    return re.sub(r"(^|[(^ ]) ([−+]) ", r"\1\2", text)


def calculate(text: str, decimal_mark: str = ".") -> Sum:
    """The value of normalised text, or a FormError that says how to correct it."""
    *before, last = text.strip("= ").split("=")  # as in Q = 200, or 10 * 7 = 70
    if any(re.search(r"\d.*(?:;|,\D|\band\b)|\d [a-z] ?$", piece) for piece in before):
        raise FormError(ONE_ONLY)
    text, unit = _without_unit(last.strip())
    tokens = _spelled_out(_tokens(text, decimal_mark))
    value = _worked_out(tokens)
    lone = len(tokens) == 1 or (len(tokens) == 2 and tokens[0] in ("+", "-"))
    return Sum(value, "" if lone else _written(tokens), lone and "%" in text, unit)

"""Formulas that compute a value and print themselves, so the two cannot drift apart."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache

_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"min": min, "max": max, "sqrt": math.sqrt}
_CONSTANTS = {"pi": math.pi}
_NAME = re.compile(r"\b[A-Za-z_]\w*")


@lru_cache(maxsize=512)
def _parse(expression: str) -> ast.expr:
    return ast.parse(expression.strip(), mode="eval").body


def symbols_in(expression: str) -> set[str]:
    """The names that an expression needs values for. Raises SyntaxError."""
    names = {node.id for node in ast.walk(_parse(expression)) if isinstance(node, ast.Name)}
    return names - set(_FUNCTIONS) - set(_CONSTANTS)


def evaluate(expression: str, symbols: Mapping[str, float]) -> float:
    """The value of arithmetic with min, max, sqrt and pi. Anything else is a SyntaxError."""

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name) if name not in _FUNCTIONS:
                return float(symbols[name]) if name in symbols else _CONSTANTS[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value(operand)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.Call(func=ast.Name(id=name), args=args, keywords=[]) if (
                name in _FUNCTIONS and args and (name == "sqrt") == (len(args) == 1)
            ):
                return _FUNCTIONS[name](*map(value, args))
        raise SyntaxError(f"cannot work out {ast.unparse(node)!r}")

    return value(_parse(expression))


def figure(value: float) -> str:
    """Four significant digits, and no exponent for large numbers."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


class Worksheet:
    """Named values, and the steps by which the derived ones were found."""

    def __init__(self, **symbols: float) -> None:
        self.symbols = symbols
        self.steps: list[str] = []

    def let(self, name: str, expression: str) -> float:
        value = evaluate(expression, self.symbols)
        sides = dict.fromkeys([name, expression, self.substitute(expression), figure(value)])
        self.steps.append(" = ".join(sides))
        self.symbols[name] = value
        return value

    def let_positive(self, name: str, expression: str) -> float:
        """For a factor or an area that turns negative far outside its rule's range."""
        negative = evaluate(expression, self.symbols) < 0
        return self.let(name, f"max({expression}, 0)" if negative else expression)

    def substitute(self, expression: str) -> str:
        def number(name: re.Match[str]) -> str:
            return figure(self.symbols[name[0]]) if name[0] in self.symbols else name[0]

        return _NAME.sub(number, expression)

"""Numbers and pieces as text, for the pages, the cut list and the terminal."""

import math


def number(value: float | None) -> str:
    """With two decimals, or as many more as a small number needs, and no trailing zeros."""
    if value is None:
        return "\N{EN DASH}"
    decimals = max(2, 3 - math.floor(math.log10(abs(value)))) if value else 2
    text = f"{value:,.{decimals}f}"
    whole, fraction = text.split(".")
    fraction = fraction.rstrip("0")
    return f"{whole}.{fraction:0<2}" if fraction else whole


def percent(share: float) -> str:
    return f"{share * 100:.{2 if 0 < share < 0.01 else 1}f} %"


def pieces(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} \N{MULTIPLICATION SIGN} {name}" for name, count in counts.items())

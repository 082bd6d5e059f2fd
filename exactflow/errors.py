"""The exceptions that exactflow raises. Infeasible and unbounded are results, not errors."""

from collections.abc import Iterable


class ExactflowError(Exception):
    """The root of every exception that exactflow raises."""


class InputError(ExactflowError, ValueError):
    """Input that cannot be used. The message gives the place and the cause."""


class InternalError(ExactflowError):
    """A fault in exactflow itself, such as a result that the verifier rejected."""


def quote(value: object) -> str:
    """Show a user's value in a message: escaped, and shortened in the middle if it is long."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # Python refuses to print very long integers.
        return f"a very long {type(value).__name__}"
    return text if len(text) <= 70 else f"{text[:45]}...{text[-20:]}"


def suggest(word: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    from difflib import get_close_matches

    choices = list(known)
    nearest = get_close_matches(str(word).lower(), choices, n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else f"expected one of {', '.join(choices)}"

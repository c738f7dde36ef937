"""Marks the texts that a report shows in its own language."""


class Wording(str):
    """An English text that the catalogues translate. Until it is shown, it is that English text.

    Joining it to another text loses the mark, so a sentence must be marked whole. A user's text
    never has the mark, and so is never translated.
    """

    context: str = ""


def tr(text: str, context: str = "") -> Wording:
    """Marks a literal for translation. `context` tells apart two meanings of one English word."""
    marked = Wording(text)
    marked.context = context
    return marked


def plural(one: str, many: str) -> tuple[str, str]:
    """Marks the two literals of a sentence that depends on a count, to be said later."""
    return one, many


def marked_as(text: str, *known: Wording) -> str:
    """Returns the known wording that equals the text, or else the text as it is."""
    return next((one for one in known if one == text), text)

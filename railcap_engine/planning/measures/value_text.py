"""Values that measures and typed changes store as text: how they are stored and shown."""

from railcap_engine.i18n import Label, in_language, joined, tr
from railcap_engine.model.fields.declaration import Field
from railcap_engine.model.fields.values import BadValue, parse_value, value_label


def shown_value(field: Field | None, text: str) -> Label:
    """A value that is stored as text, in the user's language."""
    try:
        return value_label(field, parse_value(field, text)) if field else text
    except BadValue:
        return text


def stored_value(field: Field | None, text: str) -> str:
    """Typed text as it is stored: the same whichever language it was typed in."""
    with in_language("en"):
        return str(shown_value(field, text))


def assignment_text(field: Field | None, key: str, text: str) -> Label:
    """Such as "Net ratio = 0.7". A field that no longer exists goes by its key."""
    return joined((field.heading if field else key, shown_value(field, text) or tr("empty")), " = ")

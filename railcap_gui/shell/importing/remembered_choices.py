"""The user's choices, kept from one import to the next by the layout of the table."""

import json

from railcap_engine.files.importing.remarks import ONCE, Answers
from railcap_gui.widgets.common import preferences

_KEY = "import_choices"
_MOST_KEPT = 1000


def remembered_answers() -> dict[str, str]:
    try:
        stored = json.loads(str(preferences().value(_KEY, "{}")))
        return {str(key): str(answer) for key, answer in stored.items()}
    except (ValueError, AttributeError):
        return {}


def remember_answers(answers: Answers) -> None:
    lasting = [(key, answer) for key, answer in answers.items() if not key.startswith(ONCE)]
    preferences().setValue(_KEY, json.dumps(dict(lasting[-_MOST_KEPT:])))

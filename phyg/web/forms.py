"""A method's record as the fields of a page, and a form's fields as the method's options."""

from collections.abc import Collection, Iterable
from typing import Any

from starlette.datastructures import FormData

from phyg.acquisition.tables.choices import COLUMNS, SHEET, TRANSPOSE, UNIT
from phyg.coverage_options import COVERAGE
from phyg.errors import UsageError
from phyg.methods.core.catalogue import methods
from phyg.methods.core.options import PLACE
from phyg.methods.core.record import Method
from phyg.options import Option, require_known
from phyg.report.language import say
from phyg.sentences import OptionName
from phyg.web.grid import empty_grid
from phyg.web.server import Upload, text_in, uploads_in

_SET_IN_A_GRID = (COLUMNS, SHEET, TRANSPOSE, UNIT)


def texts_in(form: FormData, options: Iterable[Option]) -> dict[str, str]:
    """What was typed for these options. A blank field is not given, and none is ever a path."""
    texts = {}
    for option in options:
        sent = (one.strip() for one in form.getlist(option.name) if isinstance(one, str))
        if typed := [text for text in sent if text]:
            if option.takes == "file":
                raise UsageError(
                    "option",
                    "{name} must be sent as a file, not named by its path.",
                    name=OptionName(option.name),
                )
            texts[option.name] = "; ".join(typed) if option.many else typed[-1]
    return texts


def attached_in(form: FormData, options: Iterable[Option]) -> dict[str, Upload]:
    """The file that was sent for each option that takes one."""
    files = (option.name for option in options if option.takes == "file")
    return {name: upload for name in files for upload in uploads_in(form, name)}


def names_given(form: FormData, others: Collection[str]) -> list[str]:
    """The fields that are filled in, apart from `others`. One that is no option is refused."""
    names = [name for name in form if name not in others]
    require_known((option for one in methods().values() for option in one.options), names)
    return [name for name in names if text_in(form, name).strip() or uploads_in(form, name)]


def of_a_student(method: Method) -> list[Option]:
    """In a class, the place and the coverage are the teacher's."""
    return [option for option in method.options if option not in (*PLACE, *COVERAGE)]


def method_data(method: Method, options: Iterable[Option]) -> dict[str, Any]:
    """What a page needs to offer a method, with a field for each of these options."""
    live, table = method.live, method.table
    typed_times = table.time if table else None  # a page takes them as a table
    return {
        "name": method.name,
        "label": say(method.label),
        "summary": say(method.summary),
        "equipment": say(method.equipment),
        "precision": say(method.precision),
        "outline": [say(step) for step in method.outline],
        "steps": [say(step) for step in method.steps],
        "grid": empty_grid(method),
        "fields": [field_data(option, method) for option in options if option is not typed_times],
        "live": live
        and {
            "preparation": say(live.preparation),
            "again": say(live.again),
            "varies": live.varies and live.varies.name,
        },
    }


def field_data(option: Option, method: Method | None = None) -> dict[str, Any]:
    table, live = (method.table, method.live) if method else (None, None)
    choices = {"True": say("yes"), "False": say("no")} if option.takes == "yes_or_no" else {}
    return {
        "name": option.name,
        "label": say(option.label) + (f" ({option.unit})" if option.unit else ""),
        "type": {"switch": "checkbox", "file": "file"}.get(str(option.takes), "text"),
        "choices": choices or {value: say(label) for value, label in option.choices.items()},
        "placeholder": option.example and say("e.g. {example}", example=option.example),
        "many": option.many,
        "needed": option.needed,
        "prominent": option.prominent,
        "place": option in PLACE,
        "count": table is not None and option is table.count,
        "live": live is not None and option in live.options,
        "in_table": table is not None and option is table.distance,
        "in_grid": option in _SET_IN_A_GRID,
    }

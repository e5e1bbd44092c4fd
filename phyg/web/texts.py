"""The fixed words of the pages. Templates and scripts hold none, so that all can be translated."""

from collections.abc import Mapping

from phyg.report.language import say
from phyg.sentences import phrase

_SHARED = {
    "title": phrase("Measuring g together"),
    "offline": phrase(
        "The teacher's computer does not answer. Check the Wi-Fi; this page keeps trying."
    ),
    "missing": phrase(
        "There is nothing at this address. Scan the QR code again, or open the address that "
        "phyg printed."
    ),
    "cancel": phrase("Cancel"),
    "full_result": phrase("The full answer"),
    "close": phrase("Close"),
    "remove": phrase("Remove"),
    "finish": phrase("Finish measuring"),
    "address": phrase("The address that phyphox shows"),
    "local_g_line": phrase("local g"),
    "report": phrase("Report"),
    "save_report": phrase("Save the report"),
    "figure": phrase("Figure"),
    "histogram_file": phrase("Histogram"),
    "more": phrase("More"),
    "not_counted": phrase("not counted"),
    "use_try": phrase("Use it"),
    "leave_try": phrase("Leave it out"),
    "histogram": phrase("The readings scatter about their mean"),
    "falling": phrase("s/√N falls; the full uncertainty does not"),
    "readings": phrase("readings"),
    "normal": phrase("normal curve"),
    "per_bin": phrase("n (readings per bin)"),
    "u_full": phrase("full budget"),
}
_PAGES = {
    "single": {
        "title": phrase("Measure g"),
        "offline": phrase("The capture has ended. Its result is in the terminal."),
    },
    "student": {
        "step_join": phrase('Fill this in, and press "Use this phone" to join.'),
        "step_name": phrase("Type your name. You join when you send your data, below."),
        "your_name": phrase("Your name"),
        "use_phone": phrase("Use this phone"),
        "joined_before": phrase("I have joined before"),
        "namesake": phrase(
            "Your name was already in the class. If that entry is yours, you can continue with it."
        ),
        "asking": phrase(
            "Ask the teacher to give you your earlier entry. Your request is shown on the board."
        ),
        "same_student": phrase("Correct my name"),
        "other_student": phrase("I am another student, using this browser"),
        "upload": phrase("Upload an export"),
        "upload_hint": phrase(
            'Or record the same steps in phyphox on your own. Then choose "Export data" in its '
            "menu, and save the file."
        ),
        "or_type": phrase("or type times from a stopwatch"),
        "send_table": phrase("Send the table"),
        "empty_table": phrase("The table is empty. Type your readings into it."),
        "in_grid": phrase("Your table is also open lower on this page, where you can correct it."),
        "send_again": phrase("Send again"),
        "correct": phrase("Correct it"),
        "save_correction": phrase("Save the correction"),
        "round": phrase("Round"),
        "step_return": phrase(
            "Look for your name on the board. Come back to this page when the teacher tells you to."
        ),
        "again": phrase("Try again"),
    },
    "teacher": {
        "offline": phrase("phyg class is not running. Run the same command again to resume."),
        "no_secret": phrase("Open the teacher's address that phyg class printed."),
        "start_all": phrase("Start all"),
        "stop_all": phrase("Stop all"),
        "add_phone": phrase("Add a phone"),
        "add": phrase("Add"),
        "next_round": phrase("New round"),
        "round_hint": phrase(
            "The rounds so far are kept. Phones that have joined start at once; for a pendulum, "
            "once they have a length."
        ),
        "begin": phrase("Start"),
        "all_rounds": phrase("All rounds"),
        "rounds_title": phrase("Each round should contain g, in a narrower interval than the last"),
        "reopen": phrase("Reopen for a late group"),
        "close_round": phrase("Close this round"),
        "undo": phrase("Undo"),
        "redo": phrase("Redo"),
        "leave_out": phrase("Leave out of this round"),
        "put_back": phrase("Put back"),
        "merge": phrase("Merge"),
        "merge_into": phrase("This is the same student as"),
        "merge_hint": phrase(
            "The two become one entry, with the name chosen here. If both have a result in a "
            "round, the result of the one who joined later counts. Results at different lengths "
            "are combined."
        ),
        "allow": phrase("Yes, merge them"),
        "refuse": phrase("No"),
        "code": phrase("QR code"),
        "class_report": phrase("Class report"),
        "aside": phrase("set aside or left out"),
        "name": phrase("Name"),
        "hide_names": phrase("Hide names"),
        "table_xlsx": phrase("Table (Excel)"),
        "table_csv": phrase("Table (CSV)"),
        "scan": phrase("Scan to join"),
        "enlarge": phrase("Enlarge the code"),
        "local_g": phrase("Local g"),
        "within": phrase("s/√N of a phone"),
        "between": phrase("s between phones"),
        "birge": phrase("Birge ratio"),
        "basic": phrase("Textbook's answer"),
        "full": phrase("Full answer"),
        "empty": phrase("Each phone will appear here as soon as it has a result."),
        "phone": phrase("phone"),
        "class": phrase("class"),
        "outlier": phrase("outlier, kept"),
        "copy": phrase("copy, not counted"),
        "rename": phrase("Rename"),
        "remove_hint": phrase(
            'The entry is removed from every round. For one bad result, use "Leave out of this '
            'round" instead. Undo brings it back.'
        ),
    },
}


def texts_for(page: str, more: Mapping[str, str] | None = None) -> dict[str, str]:
    """`more` are the phrases of a page that keeps its own."""
    return {
        key: say(text) for key, text in {**_SHARED, **_PAGES.get(page, {}), **(more or {})}.items()
    }

"""The fixed words of the pages. Templates and scripts hold none, so that all can be translated."""

from collections.abc import Mapping

from phyg.report.language import say
from phyg.sentences import phrase

_SHARED = {
    "title": phrase("Measuring g together"),
    "offline": phrase(
        "The teacher's computer does not answer. Check the Wi-Fi; this page retries."
    ),
    "missing": phrase(
        "There is nothing at this address. Scan the QR code again, or open the address that "
        "phyg printed."
    ),
    "cancel": phrase("Cancel"),
    "full_result": phrase("g, by the full budget"),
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
        "offline": phrase("The capture has ended. Its report is in the terminal."),
    },
    "student": {
        "welcome": phrase("Your phone can feel gravity. Measure g, and compare it with the class."),
        "your_name": phrase("Your name"),
        "use_phone": phrase("Use this phone"),
        "use_phone_hint": phrase("The class reads your phone live, through the phyphox app."),
        "otherwise": phrase("or"),
        "upload": phrase("Upload an export"),
        "upload_hint": phrase(
            'Or record the same steps in phyphox on your own. Then choose "Export data" in its '
            "menu, and save the file."
        ),
        "times": phrase("Times from a stopwatch, in seconds"),
        "send_times": phrase("Send the times"),
        "round": phrase("Round"),
        "step_return": phrase("Watch for your name on the board. Come back here when told to."),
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
        "rounds_title": phrase("Each round should hold g, more tightly than the last"),
        "accept": phrase("Take the shorter try"),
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
        "basic": phrase("Basic budget"),
        "full": phrase("Full budget"),
        "empty": phrase("Each phone will appear here as soon as it has a result."),
        "phone": phrase("phone"),
        "class": phrase("class"),
        "outlier": phrase("outlier, kept"),
        "copy": phrase("copy, not counted"),
        "rename": phrase("Rename"),
        "remove_hint": phrase("The entry leaves the results. Its recordings stay in the folder."),
    },
}


def texts_for(page: str, more: Mapping[str, str] | None = None) -> dict[str, str]:
    """`more` are the phrases of a page that keeps its own."""
    return {
        key: say(text) for key, text in {**_SHARED, **_PAGES.get(page, {}), **(more or {})}.items()
    }

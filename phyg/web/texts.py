"""The fixed words of the pages. Templates and scripts hold none, so that all can be translated."""

from phyg.report.language import phrase, say

_SHARED = {
    "title": phrase("Measuring g together"),
    "offline": phrase(
        "The teacher's computer does not answer. Check the Wi-Fi; this page retries."
    ),
    "missing": phrase("There is no class at this address. Scan the QR code again."),
    "cancel": phrase("Cancel"),
    "full_result": phrase("g, by the full budget"),
    "basic_result": phrase("The steady reading, by the basic budget"),
    "histogram": phrase("The readings scatter about their mean"),
    "falling": phrase("s/√N falls; the full uncertainty does not"),
    "readings": phrase("readings"),
    "normal": phrase("normal curve"),
    "per_bin": phrase("n (readings per bin)"),
    "u_full": phrase("full budget"),
}
_PAGES = {
    "single": {
        "title": phrase("g from a phone at rest"),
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
            'In phyphox, record "Acceleration with g" for a minute with the phone on the table. '
            'Then choose "Export data" in the menu, and save the file.'
        ),
        "step_open": phrase('Switch to phyphox, and open "Acceleration with g".'),
        "step_remote": phrase(
            'In its menu, choose "Allow remote access" (iPhone: "Enable remote access").'
        ),
        "step_rest": phrase("Lay the phone on the table, and leave it there with phyphox showing."),
        "step_return": phrase("Watch for your name on the board. Come back here when told to."),
        "finish": phrase("Finish measuring"),
        "again": phrase("Try again"),
    },
    "teacher": {
        "offline": phrase("phyg class is not running. Run the same command again to resume."),
        "no_secret": phrase("Open the teacher's address that phyg class printed."),
        "start_all": phrase("Start all"),
        "stop_all": phrase("Stop all"),
        "add_phone": phrase("Add a phone"),
        "add": phrase("Add"),
        "address": phrase("The address that phyphox shows"),
        "name": phrase("Name"),
        "hide_names": phrase("Hide names"),
        "table_xlsx": phrase("Table (Excel)"),
        "table_csv": phrase("Table (CSV)"),
        "scan": phrase("Scan to join"),
        "enlarge": phrase("Enlarge the code"),
        "local_g": phrase("Local g"),
        "local_g_line": phrase("local g"),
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
        "remove": phrase("Remove"),
        "remove_hint": phrase("The entry leaves the results. Its recordings stay in the folder."),
        "close": phrase("Close"),
    },
}


def texts_for(page: str) -> dict[str, str]:
    return {key: say(text) for key, text in (_SHARED | _PAGES.get(page, {})).items()}

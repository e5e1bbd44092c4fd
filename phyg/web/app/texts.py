"""The fixed words of the app's pages, and what each symbol means."""

from phyg.report.language import say
from phyg.sentences import phrase

APP = {
    "title": phrase("Measure g"),
    "offline": phrase("phyg app is not running. Start it again, and open its new address."),
    "drop_here": phrase("Drop a recording here"),
    "drop_hint": phrase(
        "An export from phyphox, or a table of times. Several files or a folder work too."
    ),
    "choose_files": phrase("Choose files"),
    "choose_folder": phrase("Choose a folder"),
    "live": phrase("Live phone"),
    "from_phone": phrase("Send from the phone"),
    "type_table": phrase("Type a table"),
    "examples": phrase("Or try a simulated example:"),
    "table": phrase("table"),
    "table_hint": phrase("Paste it from a spreadsheet, or type it. Put the units in the headers."),
    "measure": phrase("Measure"),
    "working": phrase("Working…"),
    "inbox_hint": phrase(
        "Scan this with the phone, on the same Wi-Fi, and choose the export. Files are accepted "
        "only while this window is open."
    ),
    "start": phrase("Start"),
    "experiment": phrase("Experiment"),
    "simulated": phrase("simulated"),
    "place": phrase("Your place, to compare with local g"),
    "no_place": phrase("Give your latitude to compare with local g."),
    "known": phrase("What is known about g"),
    "improve": phrase("To do better"),
    "series": phrase("Drag along the time to choose the readings"),
    "untimed": phrase("The readings in their order"),
    "used": phrase("used"),
    "left_out": phrase("left out"),
    "whole": phrase("Let phyg choose again"),
    "budget": phrase("Uncertainty budget"),
    "tap": phrase("Tap an underlined symbol to see what it means."),
    "take_away": phrase("Take it away"),
    "report_title": phrase("Title of the report"),
    "author": phrase("Author"),
    "data": phrase("Data"),
    "command": phrase("The same in a terminal"),
    "copy_command": phrase("Copy"),
    "sitting": phrase("Your results"),
    "no_results": phrase("Each result will appear here, beside the others."),
    "no_result": phrase("no result yet"),
    "file": phrase("file"),
    "panel_histogram": phrase("Histogram"),
    "panel_series": phrase("Against time"),
    "panel_allan": phrase("Allan deviation"),
    "panel_budget": phrase("Uncertainty budget"),
    "panel_poses": phrase("Poses"),
    "panel_amplitude": phrase("Amplitude"),
    "panel_phase": phrase("Phase"),
    "panel_line": phrase("Line"),
    "panel_residuals": phrase("Residuals"),
    "panel_trials": phrase("Each trial"),
    "panel_release": phrase("Release"),
    "panel_impact": phrase("Impact"),
    "axis": "g ± U (m/s²)",
}
SEND = {
    "title": phrase("Send a recording"),
    "offline": phrase("The computer no longer accepts files. Open its code again, and scan it."),
    "send_hint": phrase('In phyphox choose "Export data", and save the file. Then choose it here.'),
    "choose_files": phrase("Choose files"),
    "sent": phrase("It has arrived. Look at the computer."),
}
_SYMBOLS = {
    "g": phrase("g is the acceleration of free fall where you are."),
    "N": phrase("N is the number of readings that were used."),
    "n": phrase("n is the number of repeats."),
    "s": phrase("s is the standard deviation: how far single readings scatter about their mean."),
    "u": phrase(
        "u is a standard uncertainty: the likely size of an error, as one standard deviation."
    ),
    "u_A": phrase("u_A = s/√N is the uncertainty of the mean that comes from the scatter alone."),
    "u_c": phrase("u_c combines all the components: the root of the sum of their squares."),
    "U": phrase("U = k·u_c is the half-width of the interval that should hold the true value."),
    "k": phrase("k is the coverage factor: about 2 for 95 %, and more if u itself is unsure."),
    "ν": phrase(
        "ν is the degrees of freedom: how much evidence there is for a u. ∞ is full trust."
    ),
    "ν_eff": phrase("ν_eff is the degrees of freedom of u_c. It sets k."),
    "δ": phrase("δ is the sensor's step: the smallest change that it can show."),
    "z": phrase(
        "z is the difference from local g, in standard uncertainties. Up to k is agreement."
    ),
    "A": phrase("Type A: found from the scatter of these readings."),
    "B": phrase("Type B: found from other knowledge, such as what other phones read."),
    "L": phrase("L is the length from the pivot to the centre of mass."),
    "R": phrase("R is the radius of gyration: how far the bob's mass lies from its own centre."),
    "T": phrase("T is the period: the time of one swing, there and back."),
    "T₀": phrase("T₀ is the period that a very small swing would have."),
    "θ₀": phrase("θ₀ is the amplitude: the largest angle from the vertical."),
    "h": phrase("h is the height of the fall."),
    "t": phrase("t is the time as it was measured."),
    "t₀": phrase("t₀ is the time that the fall would take from rest, in a vacuum."),
    "|a|": phrase("|a| is the size of the acceleration that the phone reads."),
}


def symbols() -> dict[str, str]:
    return {symbol: say(meaning) for symbol, meaning in _SYMBOLS.items()}

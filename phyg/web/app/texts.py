"""The fixed words of the app's pages, and what each symbol means."""

from phyg.report.language import say
from phyg.sentences import phrase

APP = {
    "title": phrase("Measure g"),
    "offline": phrase(
        "phyg app is not running. Start it again; this page keeps trying to connect."
    ),
    "working": phrase("Working…"),
    "saved": phrase("saved"),
    "saving": phrase("saving…"),
    "unsaved": phrase("NOT saved"),
    "new": phrase("New measurement"),
    # The first screen
    "drop_here": phrase("Drop your data here"),
    "drop_hint": phrase(
        "An export from phyphox, or a table of times. Several files or a folder work too."
    ),
    "choose_files": phrase("Choose files"),
    "choose_folder": phrase("Choose a folder"),
    "from_phone": phrase("Send from the phone"),
    "inbox_hint": phrase(
        "Scan this with the phone, on the same Wi-Fi, and choose the export. Files are accepted "
        "only while this window is open."
    ),
    "examples": phrase("Or try a simulated example:"),
    "table": phrase("table"),
    "choose_method": phrase("No data yet? Choose an experiment"),
    "equipment": phrase("You need"),
    "precision": phrase("Best uncertainty"),
    "steps": phrase("Steps"),
    "type_table": phrase("Type a table"),
    "live": phrase("Live phone"),
    "start": phrase("Start"),
    "other_tables": phrase("Any other lab table"),
    # The data
    "data": phrase("Data"),
    "undo": phrase("Undo"),
    "redo": phrase("Redo"),
    "experiment": phrase("Experiment"),
    "simulated": phrase("simulated"),
    "measure": phrase("Measure"),
    "left_out": phrase("What you left out, and why"),
    "reason": phrase("Your reason, for the report"),
    "place": phrase("Your location, to compare with local g"),
    "more_options": phrase("More options"),
    # The result
    "result": phrase("Result"),
    "no_result_yet": phrase("The result appears here as soon as there are enough data."),
    "textbook": phrase("The textbook's answer"),
    "full": phrase("The full answer"),
    "drag": phrase("Drag along the time axis to choose the readings"),
    "whole": phrase("Let phyg choose again"),
    "tap_point": phrase("Tap a point to leave it out, or to put it back."),
    "budget": phrase("Uncertainty budget"),
    "tap": phrase("Tap an underlined symbol to see what it means."),
    "more_plots": phrase("More plots"),
    "all_figures": phrase("All the numbers"),
    "file": phrase("file"),
    # The report
    "print": phrase("Open to print"),
    "own_words": phrase(
        "You write these parts yourself. If you leave one empty, the report shows only its heading."
    ),
    "report_title": phrase("Title of the report"),
    "author": phrase("Author"),
    "aim": phrase("Aim"),
    "aim_hint": phrase("What did you want to find out?"),
    "apparatus": phrase("Apparatus"),
    "apparatus_hint": phrase("What did you use, and what is the resolution of each instrument?"),
    "procedure": phrase("Procedure"),
    "procedure_hint": phrase("What did you do, step by step?"),
    "conclusions": phrase("Conclusions"),
    "conclusions_hint": phrase("What does the result show, and what limits its accuracy?"),
    "other_files": phrase("Figure, data and command"),
    "command": phrase("The same in a terminal"),
    "copy_command": phrase("Copy"),
    # A class, and the end
    "teach": phrase("For a class"),
    "teach_hint": phrase(
        "Students join with their phones, on the same Wi-Fi, and you project the board."
    ),
    "class_name": phrase("Name of a new class"),
    "firewall": phrase(
        "The phones must be able to reach this computer. If Windows or macOS asks whether phyg or "
        "Python may accept connections, allow it. On Windows, tick public networks too: a school's "
        "Wi-Fi often counts as public."
    ),
    "start_class": phrase("Start the class"),
    "open_board": phrase("Open the board"),
    "resume": phrase("Resume"),
    "end_class": phrase("End"),
    "quit": phrase("Quit"),
    "quit_hint": phrase(
        "A class or a live phone is still running. If you quit, it ends. Its data are kept."
    ),
    "ended": phrase("phyg has ended, and you can close this page."),
    # The list
    "measurements": phrase("Your measurements"),
    "removed": phrase("Removed"),
    "restore": phrase("Bring back"),
    "delete": phrase("Delete permanently"),
    "delete_hint": phrase(
        "Delete the removed measurements, with phyg's copies of their data? This cannot be undone."
    ),
    "axis": "g ± U (m/s²)",
}
SEND = {
    "title": phrase("Send a recording"),
    "offline": phrase(
        "The computer no longer accepts files. Show the QR code on it again, and scan it."
    ),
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
    "u_c": phrase("u_c combines all the components: the square root of the sum of their squares."),
    "U": phrase("U = k·u_c is the half-width of the interval that should contain the true value."),
    "k": phrase(
        "k is the coverage factor, which multiplies u_c to give U. It is about 2 for 95 %, and "
        "more if u itself is not well known."
    ),
    "ν": phrase(
        "ν is the number of degrees of freedom: how much evidence there is for a u. ∞ means that u "
        "is known exactly."
    ),
    "ν_eff": phrase("ν_eff is the effective number of degrees of freedom of u_c. It determines k."),
    "δ": phrase("δ is the sensor's step: the smallest change that it can show."),
    "z": phrase(
        "z is the difference from local g, divided by its standard uncertainty. The result agrees "
        "if z is between −k and k."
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
    "|a|": phrase("|a| is the magnitude of the acceleration that the phone reads."),
}


def symbols() -> dict[str, str]:
    return {symbol: say(meaning) for symbol, meaning in _SYMBOLS.items()}

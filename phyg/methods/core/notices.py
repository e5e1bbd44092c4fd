"""The sentences for warnings about a recording itself. Each method has its own besides."""

from phyg.report.notices import TABLE_NOTICES
from phyg.sentences import phrase

RECORDING_NOTICES = {
    **TABLE_NOTICES,
    "columns_assumed": phrase(
        "The columns are not named, and {columns} are used because they contain g. If you meant "
        "other columns, name them with {option.columns}."
    ),
    "rows_dropped": phrase(
        "Rows left out because they are empty, unreadable or incomplete: {rows}."
    ),
    "no_time": phrase("The data have no times; the readings are taken as evenly spaced."),
    "time_jumps_back": phrase(
        "Time jumps back by {seconds:.1f} s, as if two runs had been joined. "
        "The readings are used in the order of the file."
    ),
    "time_unit_assumed": phrase(
        "The time column has no unit. From the size of its steps, the unit is taken as {unit}."
    ),
    "unit_ignored": phrase(
        "The readings are about 9.8, so they are taken as m/s², in spite of {option.unit:g}."
    ),
    "unit_settled": phrase("The Recording is in m/s² already, so the unit g is not applied to it."),
    "header_contradicted": phrase(
        "The header says that g was removed, but the readings still include it, so they are used."
    ),
    "metadata_ignored": phrase(
        "The meta folder describes a shorter run than this one, so it is ignored."
    ),
    "several_recordings": phrase(
        'There is more than one recording here. Only the first, "{used}", is used. Choose another '
        "with {option.sheet} or {option.columns}."
    ),
    "phone_cleared": phrase(
        "The data on the phone were cleared, which ended the capture. "
        "The readings captured until then are used."
    ),
    "experiment_changed": phrase(
        "Another experiment was opened on the phone, which ended the capture. "
        "The readings captured until then are used."
    ),
    "phone_lost": phrase(
        "The phone stopped sending readings before the end. Those captured until then are used; "
        "any later ones are still on the phone, and can be exported there."
    ),
    "readings_missed": phrase(
        "The phone's experiment keeps only its latest readings, and {seconds:.1f} s of them were "
        'lost before phyg could download them. "Acceleration with g" keeps them all.'
    ),
    "capture_unfinished": phrase(
        "This capture was interrupted before its end. The readings saved until then are used."
    ),
    "capture_not_saved": phrase(
        "The capture's file could not be written completely ({reason}). This result uses every "
        "reading; to keep them, export them on the phone."
    ),
    "capture_metadata_ignored": phrase(
        "The .meta file beside this one is damaged or belongs to other readings, so it is ignored."
    ),
}

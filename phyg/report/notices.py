"""The sentences for warnings about a table, whichever command reads it."""

from phyg.sentences import phrase

TABLE_NOTICES = {
    "unit_chosen": phrase(
        "{columns} was read in {unit}: no unit is stated, and this one fits best. To give another, "
        "use {option.columns}."
    ),
    "units_assumed": phrase("No unit is stated for: {columns}. The numbers are read in {units}."),
    "roles_assumed": phrase(
        "The headers do not say what each column contains. Only one choice fits the numbers, and "
        "it is used: {option.columns:{columns}}."
    ),
    "table_turned": phrase(
        "The table is horizontal, so its rows were read as columns. If it is not, add "
        "{option.transpose:False}."
    ),
    "merged_cells": phrase("Each empty cell of {column} is given the number above it."),
    "times_left_out": phrase(
        "Times left out because their row has no length or height: {count}. Write it in every row."
    ),
    "comma_as_decimal": phrase(
        "The comma in {text} is taken as a decimal mark. If it marks thousands, add "
        "{option.decimal:point}."
    ),
    "numbers_as_names": phrase(
        "The names of the DataFrame's columns are all numbers. If they are readings, they were "
        "not used: read the file again in pandas, with header=None."
    ),
    "header_assumed": phrase(
        "Line {line} is taken as the names of the columns, though it contains numbers. If they are "
        "readings, add {option.header:False}."
    ),
    "summary_row": phrase(
        'Line {line} is left out: its label, "{text}", shows that it is not a reading.'
    ),
    "summary_rows": phrase(
        '{count} rows are left out as summaries. The first is line {line}, marked "{text}".'
    ),
    "label_kept": phrase(
        'Line {line} is marked "{text}", but it is not a summary of the other rows. It is used as '
        "a reading; if it is not one, leave it out with {option.rows}."
    ),
    "below_summary": phrase(
        "The rows below the summary in line {line} have no label. They are used as readings; if "
        "they are not, leave them out with {option.rows}."
    ),
    "summary_unlabelled": phrase(
        "Line {line} is separate from the others, and equals the sum or the mean of the readings "
        "above. It is used as a reading; if it is not one, leave it out with {option.rows}."
    ),
    "summary_suspected": phrase(
        "Line {line} equals the sum or the mean of the readings above. It is used as a reading; "
        "delete it if it is not one."
    ),
    "stacked_tables": phrase(
        "The header is repeated in line {line}. The rows below it are used too; to use only one "
        "table, use {option.rows}."
    ),
    "text_row": phrase('Line {line} is left out: it contains the text "{text}".'),
    "empty_cells": phrase("Rows left out because a number is missing: {count}, at line {lines}."),
    "last_row_cut": phrase(
        "The last row seems incomplete, and is left out. If it is complete, end it with a line "
        "break."
    ),
}

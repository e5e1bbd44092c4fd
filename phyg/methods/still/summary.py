"""A phone at rest in the terminal."""

from collections import Counter

from phyg.methods.core.measurement import UNIT, Measurement
from phyg.methods.core.words import by_the_textbook, compared, known_about_g, legend
from phyg.methods.resting.words import SENSOR_COMPONENTS
from phyg.methods.still.diagnostics import histogram
from phyg.methods.still.model import StillDetails
from phyg.methods.still.words import REASONS, STEP_SOURCES, advice, difference, parts, provenance
from phyg.report import numbers
from phyg.report.budgets import side_by_side
from phyg.report.document import Block, Paragraph, Sketch, spaced
from phyg.report.language import number, say


def summary(measurement: Measurement[StillDetails]) -> list[Block]:
    readings, basic, still = parts(measurement)
    full = measurement.full
    counts, edges = histogram(still.magnitude, readings.resolution)
    lowest, highest = number(edges[0], ".3f"), number(edges[-1], ".3f")
    sketch = Sketch(counts.tolist(), f"|a| {lowest}", f"{highest} {UNIT}")
    budgets = {say("textbook: u"): basic, say("full: u"): full}
    return spaced(
        [known_about_g(full), _textbook_answer(measurement)],
        [*provenance(measurement), *compared(measurement)],
        [sketch, Paragraph(_what_was_used(measurement), "note")],
        [side_by_side(budgets, SENSOR_COMPONENTS, say("u in m/s²")), legend()],
        [Paragraph(f"{difference(measurement)} {say(advice(full))}")],
    )


def _textbook_answer(measurement: Measurement[StillDetails]) -> Paragraph:
    readings, basic, _ = parts(measurement)
    rows = [f"u_A = s/√N = {numbers.uncertainty(readings.u_a)}"]
    if "resolution" in basic:
        rows.append(f"{say('resolution')} {numbers.uncertainty(basic['resolution'].u)}")
    return by_the_textbook(basic, say("mean"), ", ".join(rows))


def _what_was_used(measurement: Measurement[StillDetails]) -> str:
    readings, _, _ = parts(measurement)
    phone = measurement.recordings[0].device.name
    facts = [say("N = {n} of {total}", n=readings.n, total=readings.n_total)]
    if readings.rate_hz:
        facts.append(f"{numbers.figures(readings.rate_hz, 3)} Hz")
    facts.append(f"s = {numbers.figures(readings.s)} {UNIT}")
    if readings.resolution and readings.resolution_source:
        origin = say(STEP_SOURCES[readings.resolution_source])
        step = say("step δ = {step}", step=numbers.figures(readings.resolution))
        facts.append(f"{step} {UNIT} ({origin})")
    source = f"{measurement.source} ({phone})" if phone else measurement.source
    text = f"{source}: {'; '.join(facts)}."
    if not readings.dropped:
        return text
    if len(readings.dropped) <= 3 and readings.rate_hz:
        dropped = [
            f"{number(d.start, '.1f')}–{number(d.end, '.1f')} s ({say(REASONS[d.reason])})"
            for d in readings.dropped
        ]
    else:
        totals: Counter[str] = Counter()
        for stretch in readings.dropped:
            totals[stretch.reason] += stretch.n
        dropped = [
            say("{n} readings ({reason})", n=n, reason=say(REASONS[reason]))
            for reason, n in totals.most_common()
        ]
    return f"{text} {say('Left out: {stretches}.', stretches='; '.join(dropped))}"

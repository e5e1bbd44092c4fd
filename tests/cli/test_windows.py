import sys


def test_windows_echoes_a_number_with_a_comma(run, monkeypatch):
    run("stats", "1,5", "2")  # so that nothing is first imported under another platform's name
    monkeypatch.setattr(sys, "platform", "linux")
    assert not run("stats", "9,5", "9,12").err
    monkeypatch.setattr(sys, "platform", "win32")
    assert "9.5  9.12" in run("stats", "9,5", "9,12").err
    assert not run("stats", "9.05", "9.12").err


def test_a_quotation_mark_in_a_path_is_explained(run):
    done = run("analyze", 'my folder" --json')
    assert done.status == 1 and "backslash" in done.err

"""`midyear compile` prints SQL that is fit to read, and that gives the published rows."""

from support import command


def test_compile_shows_any_query_formatted_and_it_gives_the_published_rows(demo):
    listed = {line.split()[0] for line in command("compile", demo.folder).stdout.splitlines()}
    assert {
        "audit.totals_add_up",
        "keys.crude_rates",
        "cells.survival",
        "sums.survival",
        "release.smr",
        "meta.attrition",
    } <= listed
    assert "crude_rates" in command("compile", demo.folder, "audit.totals_add_up").stdout
    assert command("compile", demo.folder, "audit.absent").returncode == 2
    sql = command("compile", demo.folder, "release.denominators").stdout
    assert max(map(len, sql.splitlines())) <= 120
    assert demo.rows(f"from (\n{sql}\n) order by all") == demo.rows("from release.denominators order by all")

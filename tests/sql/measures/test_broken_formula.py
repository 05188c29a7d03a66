"""`midyear check` runs the shipped models, so a wrong formula in one makes it fail."""

import pytest

from midyear import DataError
from midyear.checks import examples
from midyear.commands import check


@pytest.mark.slow
@pytest.mark.parametrize(
    ("example", "model", "right", "wrong"),
    [
        ("measures-lecture-examples", "comparison_effects.sql", "nullif(n1, 0) - c", "nullif(n1, 0) + c"),
        (
            "measures-prevalence-odds",
            "prevalence_terms.sql",
            "then population - ill_on_day end",
            "then population end",
        ),
        ("measures-quantifying", "ranked_frequencies.sql", "sum(weight * observed)", "sum(observed)"),
    ],
)
def test_check_fails(monkeypatch, break_model, capsys, example, model, right, wrong):
    break_model(model, right, wrong)
    folders = examples.example_folders()
    monkeypatch.setattr(examples, "example_folders", lambda: [f for f in folders if f.name == example])
    with pytest.raises(DataError, match="do not reproduce"):
        check.command()
    assert any("FAIL" in line and "computed" in line for line in capsys.readouterr().out.splitlines())

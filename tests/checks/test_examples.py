import pytest
from support import first_quick

from midyear.checks.examples import Answer, Comparison, compare, example_folders

LIGHTEST_FIRST = sorted(example_folders(), key=lambda folder: folder.name != "measures-screening")


@pytest.mark.parametrize("folder", first_quick(LIGHTEST_FIRST), ids=lambda folder: folder.name)
def test_the_models_give_the_printed_answers(folder):
    comparisons = compare(folder)
    assert comparisons
    assert [(c.answer.what, c.computed) for c in comparisons if not c.agrees] == []


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("7.1", 7.149, True),
        ("7.10", 7.149, False),
        ("9,510", 9510.4, True),
        (".788", 0.7875, True),
        ("0", None, False),
    ],
)
def test_agreement_is_at_the_printed_precision(printed, computed, agrees):
    assert Comparison(Answer(what="", sql="", printed=printed), computed).agrees == agrees

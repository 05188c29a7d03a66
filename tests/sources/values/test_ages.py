import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from midyear.sources.values import parse_ages
from midyear.sources.values.parsed import OPEN_AGE, ColumnError

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
SPELLINGS = {
    (0, 1): ["<1", "< 1 year", "Under 1", "Y_LT1", "0-11 months", "28-364 days", "<12 months", "<28 days"],
    (0, 5): ["Under 5", "0-4", "4 and under", "[0,5)", "0 to <5", "Aged 0 to 4", "Under 5 years"],
    (1, 2): ["12-23 months"],
    (40, 50): ["40s", "40's"],
    (85, OPEN_AGE): ["85+", "85 and over", "85+ years", "85 years and older", "≥85", "Y_GE85", "85-999"],
    (0, None): ["0", "0,5", "0.99", "11 months", "364 D", "51 w", "5 h", "00 years"],
    (1, None): ["1", "Y1", "12 m", "365 days", "1y 11m", "1.999"],
}


def values(labels):
    return [parsed.value or parsed.state for parsed in parse_ages(labels)]


@pytest.mark.parametrize(("band", "labels"), SPELLINGS.items())
def test_spellings(band, labels):
    assert values(labels) == [band] * len(labels)


@seeded
@given(
    st.integers(0, 100),
    st.integers(0, 25),
    st.sampled_from(["{}-{}", "{} – {}", "{:02} to {:02} years", "Y{}-{}", "Age {}-{} yrs", "{} a {} años"]),
)
def test_a_band_includes_its_last_age(first, more, style):
    assert values([style.format(first, first + more)]) == [(first, first + more + 1)]


@seeded
@given(st.lists(st.text("0123456789.,-+<>#[) ymds²٣", max_size=10) | st.text(), max_size=4))
@pytest.mark.slow
def test_any_text_gets_a_verdict(labels):
    try:
        bands = [parsed.value for parsed in parse_ages(labels) if parsed.state == "ok"]
    except ColumnError as error:
        assert error.label in labels
    else:
        assert all(0 <= low < (high or OPEN_AGE) for low, high in bands)


def test_an_open_band_takes_its_start_from_its_neighbour():
    assert values(["80-84", "Over 85"])[1] == (85, OPEN_AGE)
    assert values(["81-85", ">85"])[1] == (86, OPEN_AGE)
    assert values(["Y98", "Y99", "Y_OPEN"])[2] == (100, OPEN_AGE)


def test_what_is_no_age():
    labels = ["-4", "999", "9-5", "adult", "All ages", "Not Stated", "NS", "", " months"]
    assert values(labels) == ["bad"] * 4 + ["total", "unknown", "unknown", "blank", "blank"]


@pytest.mark.parametrize("label", ["05-Sep", "Oct-14", "2021-05-09", "5/9/2021", "44325", "05. Sep"])
def test_bands_that_became_dates_are_refused(label):
    with pytest.raises(ColumnError, match="spreadsheet"):
        parse_ages(["0-4", label])


@pytest.mark.parametrize(
    ("band", "labels"),
    [
        ((0, 1), ["unter 1 Jahr", "Moins d'un an", "Menos de 1 año", "Menores de un año", "(-Inf,0]"]),
        (
            (0, 5),
            ["(-1,4]", "[0,4]", "(-0.001, 4.0]", "bis unter 5 Jahre", "Moins de 5 ans", "[0-4]", "Under5"],
        ),
        ((7, None), ["7-Jährige", "7 ans", "7 años", "7 ans révolus", "[7]"]),
        (
            (5, 10),
            ["(4,9]", "[5, 10)", "5 bis unter 10 Jahre", "5- bis 9-Jährige", "De 5 à 9 ans", "De 5 a 9 años"],
        ),
        ((5, 10), ["Entre 5 y 9 años", "From 5 to 9 years", "5_9", "Age at time of death, 5 to 9 years"]),
        (
            (85, OPEN_AGE),
            ["(84,Inf]", "[85,1e+03)", "85 Jahre und älter", "85 ans ou plus", "85 y más años", "85_plus"],
        ),
    ],
)
def test_other_languages_and_intervals(band, labels):
    assert values(labels) == [band] * len(labels)

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from midyear.sources.values import parse_dates, parse_years
from midyear.sources.values.parsed import ColumnError

CHRISTMAS = date(2021, 12, 25)
seeded = settings(derandomize=True, deadline=None, max_examples=100, database=None)


def values(labels, **options):
    return [parsed.value or parsed.state for parsed in parse_dates(labels, **options)]


@pytest.mark.parametrize(
    "label",
    [
        *("2021-12-25", " 2021/12/25 ", "2021.12.25", "20211225", "20211225.0", "20211225T233000Z"),
        *("2021-12-25T23:30:00-05:00", "2021-12-25 00:00:00.000", "2021-12-25 23:30:00 UTC"),
        *("25/12/2021", "12/25/2021", "25.12.2021", "25122021", "12/25/21", "12/25/2021 11:30 PM"),
        *("25 Dec 2021", "25-Dec-21", "December 25th, 2021", "Saturday, 25 December 2021", "2021-Dec-25"),
        *("25DEC2021", "25DEC2021:23:30:00", "25 décembre 2021", "25. Dezember 2021"),
        *("44555", "44555.98"),  # 44197 is 1 January 2021
    ],
)
def test_spellings_of_one_day(label):
    assert values([label]) == [CHRISTMAS]


@seeded
@given(
    st.lists(st.dates(date(1901, 1, 1), date(2099, 12, 31)), max_size=8),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y %H:%M", "%Y%m%d", "%d%b%Y", "%B %d, %Y"]),
)
def test_a_column_is_read_rightly_or_refused(days, style):
    labels = [day.strftime(style) for day in days]
    try:
        assert values(labels) == days
    except ColumnError:
        assert all(day.day <= 12 for day in days)
    assert values(labels, date_format=style) == days
    assert values([*labels, CHRISTMAS.strftime(style)]) == [*days, CHRISTMAS]


@seeded
@given(st.lists(st.text("0123456789-/.: TZ+,decmar²٣", max_size=22) | st.text(), max_size=4))
@pytest.mark.slow
def test_any_text_gets_a_verdict(labels):
    try:
        assert len(parse_dates(labels)) == len(parse_years(labels)) == len(labels)
    except ColumnError as error:
        assert error.label in labels


@pytest.mark.parametrize(
    "labels", [["03/04/2021", "11/12/2021"], ["25/12/2021", "12/25/2021"], ["21-03-04"], ["03042021"]]
)
def test_an_order_that_nothing_settles_is_refused(labels):
    with pytest.raises(ColumnError, match="date_format"):
        parse_dates(labels)


def test_the_order_does_not_matter_when_day_and_month_agree():
    assert values(["01/01/2021", "07/07/2021"]) == [date(2021, 1, 1), date(2021, 7, 7)]


def test_one_slip_among_many_is_only_a_bad_value():
    labels = [f"{day}/{month}/2021" for day in range(13, 29) for month in range(1, 13)]
    assert values([*labels, "12/25/2021", "3/4/2021"])[-2:] == ["bad", date(2021, 4, 3)]


@pytest.mark.parametrize(
    ("label", "style"), [("25/12/21", None), ("25-Dec-21", None), ("1/2/21", "%d/%m/%y")]
)
def test_two_digit_years_of_birth_are_not_guessed(label, style):
    with pytest.raises(ColumnError, match="century"):
        parse_dates([label], date_format=style, birth=True)


def test_decimal_years_are_the_nearest_day():
    assert values(["2004.5", "1945.0", "1950"]) == [date(2004, 7, 2), date(1945, 1, 1), date(1950, 1, 1)]


def test_what_is_no_date():
    labels = ["2021-12-25", "2021-02-30", "2021", "2021-03", "9999-12-31", "99", "", "NA"]
    assert values(labels)[1:] == ["bad"] * 5 + ["blank", "unknown"]


def test_years():
    parsed = parse_years(["2020 ", "2020.0", "2020 (provisional)", "2019/20", "20", "Total"])
    assert [year.value or year.state for year in parsed] == [2020, 2020, 2020, "bad", "bad", "total"]

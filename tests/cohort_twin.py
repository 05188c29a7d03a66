"""A cohort study worked out one day at a time in plain Python, and random cohorts to try it on."""

import datetime
from collections import Counter, defaultdict
from dataclasses import dataclass, field

DAY = datetime.timedelta(1)
ENDINGS = {"a": ("a", "either"), "b": ("b", "either")}
OUTCOMES = '{ a = ["a"], b = ["b"], either = ["a", "b"] }'
BREAKS = {"since_entry": [0, 0.5, 1, 2], "since_dose": [1, 2]}


@dataclass
class Person:
    name: str
    birth: datetime.date | None
    dose: datetime.date | None
    rows: list = field(default_factory=list)  # entry, exit, outcome, site
    exposures: list = field(default_factory=list)  # date, smoking
    events: list = field(default_factory=list)  # date, outcome


@dataclass
class Study:
    included: bool
    lag: int = 0
    washout: int | str | None = None  # None: there is no events source
    start: datetime.date | None = None
    end: datetime.date | None = None

    @property
    def outcomes(self):
        return ["a", "b", "either", *(["event"] if self.washout is not None else [])]

    def config(self):
        lines = [
            '[cohort]\nby = ["site", "smoking"]\ntime_unit = "days"\ncompeting = ["c"]',
            f"outcomes = {OUTCOMES}\nage_breaks = {list(range(1, 12))}\nlag_days = {self.lag}",
            f'exit_day = "{"included" if self.included else "excluded"}"',
            f'scales.since_entry = {{ origin = "entry_date", breaks = {BREAKS["since_entry"]} }}',
            f'scales.since_dose = {{ origin = "dose", breaks = {BREAKS["since_dose"]} }}',
            "life_table_breaks = [0, 30, 365, 366, 900]",
        ]
        lines += [f"washout_days = {self.washout!r}"] * (self.washout is not None)
        lines += [f"{key} = {day}" for key, day in (("start", self.start), ("end", self.end)) if day]
        return "\n".join(lines)


def random_person(draw, name, years):
    """Dates cluster on birthdays, New Years, the end of February and each other."""
    year = draw.choice(years)
    born = datetime.date(year - draw.randrange(4, 9), 1, 1) + draw.randrange(366) * DAY
    born = draw.choice(
        [
            born,
            born,
            born.replace(month=1, day=1),
            born.replace(month=3, day=1),
            datetime.date(year // 100 * 100 - 4, 2, 29),
        ]
    )
    born = (
        min(born, datetime.date(year - 2, 12, 31)) if draw.random() < 0.9 else datetime.date(year - 2, 12, 31)
    )
    used = []

    def day():
        y = year + draw.randrange(-1, 2)
        new_year = datetime.date(y, 1, 1)
        marks = [new_year, datetime.date(y, 3, 1), datetime.date(y, born.month, 1) + (born.day - 1) * DAY]
        marks += [
            new_year + draw.randrange(365) * DAY,
            *used[-3:],
            *(d + draw.choice([30, 365, 366]) * DAY for d in used[:2]),
        ]
        used.append(max(born, draw.choice(marks) + draw.choice([-1, 0, 0, 0, 1]) * DAY))
        return used[-1]

    person = Person(name, born if draw.random() < 0.9 else None, None)
    for _ in range(draw.choice([1, 1, 2, 3, 4])):
        person.rows.append((*sorted([day(), day()]), draw.choice("000abc"), draw.choice("xy")))
    person.dose = draw.choice([None, day(), day() - 500 * DAY])
    person.exposures = sorted({day(): draw.choice(["no", "yes"]) for _ in range(draw.randrange(4))}.items())
    person.events = [day() for _ in range(draw.randrange(5))]
    return person


def files(people, study):
    def text(header, rows):
        return "\n".join([header, *(",".join("" if v is None else str(v) for v in row) for row in rows)])

    found = {
        "cohort": text(
            "person_id,birth_date,dose,entry_date,exit_date,outcome,site",
            [(p.name, p.birth, p.dose, *row) for p in people for row in p.rows],
        ),
        "exposures": text("person_id,date,smoking", [(p.name, *e) for p in people for e in p.exposures]),
    }
    if study.washout is not None:
        found["events"] = text("person_id,event_date", [(p.name, day) for p in people for day in p.events])
    return found


class History:
    """One person's days at risk and events. An event is (when, day, quarter): the instant, and its cell's time."""

    def __init__(self, person, study):
        self.person, self.study = person, study
        self.shift = DAY * study.included
        self.opens = study.start or datetime.date.min
        self.closes = study.end + self.shift if study.end else datetime.date.max
        self.rows = sorted(person.rows, key=lambda row: (row[0], -row[1].toordinal(), row[3]))
        self.first_entry = self.rows[0][0]
        self.sites = {}  # for each day followed
        self.entries = {}  # the same for days on which a row starts
        for entry, left, _, site in self.rows:
            if self.opens <= entry <= (study.end or entry):
                self.entries.setdefault(entry, site)
            day = max(entry, self.opens)
            while day < min(left + self.shift, self.closes):
                self.sites.setdefault(day, site)
                day += DAY

    def exits(self, values):
        found = {}
        for entry, left, value, _ in self.rows:
            when = left + self.shift
            if value in values and when == entry and self.opens <= when <= self.closes:
                found.setdefault(when, (when, when, 0))
            elif value in values and entry < when and self.opens < when <= self.closes:
                found[when] = (when, when - DAY, 7)
        return sorted(found.values())

    def spans(self, day):
        return any(entry < day < left for entry, left, *_ in self.rows)

    def washed_out(self, day):
        days = 10**5 if self.study.washout == "forever" else self.study.washout
        return any(0 <= (day - self.shift - event).days < days for event in self.person.events)

    def events(self, outcome):
        if outcome != "event":
            return self.exits([value for value, outcomes in ENDINGS.items() if outcome in outcomes])
        found = []
        for when in sorted({day + self.shift for day in self.person.events}):
            if self.washed_out(when - DAY):
                continue
            if when - DAY in self.sites:
                found.append((when, when - DAY, 7))
            elif when in self.entries and not self.study.included and not self.spans(when):
                found.append((when, when, 0))
        return found

    def days(self, outcome):
        return [day for day in self.sites if outcome != "event" or not self.washed_out(day)]

    def cell(self, day, eighth):
        """The cell of one eighth of a day, since half a year is 182⅝ days. None if it is left out."""
        born, bands = self.person.birth, []
        age = born and day.year - born.year - ((day.month, day.day) < (born.month, born.day))
        for origin, breaks in zip((self.first_entry, self.person.dose), BREAKS.values(), strict=True):
            years = ((day - origin).days + eighth / 8) / 365.25 if origin else -1
            if 0 <= years < breaks[0]:
                return None
            bands.append(max((b for b in breaks if b <= years), default=None))
        values = [value for date, value in self.person.exposures if (day - date).days >= self.study.lag]
        site = self.sites.get(day) or self.entries[day]
        return (
            None if age == 0 else (site, (["Unknown", *values])[-1], age and min(age, 11), day.year, *bands)
        )


def person_time(people, study):
    """{(outcome, site, smoking, age, year, since_entry, since_dose): count} for events and for days."""
    events, days = Counter(), Counter()
    for history in (History(person, study) for person in people):
        parts = defaultdict(Counter)
        for day in history.sites:
            first, last = history.cell(day, 0), history.cell(day, 7)
            parts[day].update({first: 8} if first == last else [history.cell(day, i) for i in range(8)])
        for outcome in study.outcomes:
            for day in history.days(outcome):
                for cell, eighths in parts[day].items():
                    if cell:
                        days[outcome, *cell] += eighths / 8
            for _, day, eighth in history.events(outcome):
                if cell := history.cell(day, eighth):
                    events[outcome, *cell] += 1
    return events, days


def first_events(people, study, outcome):
    """For each person: their first site, the times t at which they were at risk over (t − 1, t], and any event."""
    for history in (History(person, study) for person in people):
        own = [when for when, *_ in history.events(outcome)]
        ending = min([*own, *(when for when, *_ in history.exits("abc"))], default=datetime.date.max)
        times = {(day - history.first_entry).days + 1 for day in history.days(outcome) if day < ending}
        yield history.rows[0][3], times, (ending - history.first_entry).days if ending in own else None

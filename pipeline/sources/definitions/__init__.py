"""For each subject: its sources' columns, and the names that its templates need beyond the config."""

from . import cohort, measures, rates

SUBJECTS = (rates, cohort, measures)
